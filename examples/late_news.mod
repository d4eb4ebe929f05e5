// Prices that are set on late and noisy data.
//
// The numbers are illustrative.
//
// Firms learn output a quarter late, and read a survey that measures today's demand with noise.
// So prices respond too little to demand at first, and also respond to the survey's errors.
//
//   infoset run examples/late_news.mod
//   infoset reveal examples/late_news.mod
//   infoset irf examples/late_news.mod --set sigma_survey=2
//   infoset irf examples/late_news.mod --agent 'firms observes y(-1), d(-1)'
//
// Dynare takes the next line for a comment, and so solves the model under full information.
// infoset: agent firms observes y(-1), d + noise(sigma_survey)

var pi (long_name='inflation')
    y  (long_name='output')
    d  (long_name='persistent demand');

varexo e_d (long_name='shock to persistent demand')
       e_y (long_name='passing shock to spending');

parameters beta kappa alpha rho sigma_survey;

beta  = 0.99;  // discount factor
kappa = 0.1;   // slope of the Phillips curve
alpha = 0.5;   // fall in spending for each point of inflation
rho   = 0.85;  // persistence of demand

sigma_survey = 1;

model(linear);
  [name='Phillips curve', chooses='pi']
  pi = beta*pi(+1) + kappa*y;

  [name='spending']
  y = d - alpha*pi + e_y;

  [name='demand']
  d = rho*d(-1) + e_d;
end;

shocks;
  var e_d; stderr 1;
  var e_y; stderr 0.5;
end;

stoch_simul(order=1, irf=20);
