// Consumption driven by news about future productivity, and by noise in that news.
//
// Source: Franco (2020), "Non 'recoverable' shocks", lecture slides on the model of Blanchard,
// L'Huillier and Lorenzoni.
//
// Productivity is a random walk, made of a part that builds up and a part that dies out. Consumers
// see the sum, and a noisy signal of the first part. They spend what they expect productivity to
// be in the long run, so noise explains 75% of the surprise in consumption on impact.
//
//   infoset run examples/news_and_noise.mod
//   infoset reveal examples/news_and_noise.mod
//   infoset irf examples/news_and_noise.mod --set sigma_nu=0.1
//   infoset compare examples/news_and_noise.mod --data data/us-news-and-noise.csv --prefilter
//
// Dynare takes the next line for a comment, and so solves the model under full information.
// infoset: agents_observe a s

var a  (long_name='productivity')
    x  (long_name='its permanent part')
    z  (long_name='its transitory part')
    s  (long_name='signal of the permanent part')
    c  (long_name='consumption')
    da (long_name='growth of productivity')
    dc (long_name='growth of consumption');

varexo permanent transitory noise;

parameters rho sigma_u sigma_nu;

rho      = 0.891;  // persistence of both parts
sigma_u  = 0.67;   // standard deviation of productivity growth
sigma_nu = 0.89;   // standard deviation of the noise

model(linear);
  [name='productivity']
  a = x + z;

  // The two shocks are in the ratio that makes productivity a random walk.
  [name='permanent part']
  x - x(-1) = rho*(x(-1) - x(-2)) + (1 - rho)*sigma_u*permanent;

  [name='transitory part']
  z = rho*z(-1) + sqrt(rho)*sigma_u*transitory;

  [name='signal']
  s = x + sigma_nu*noise;

  // EXPECTATION(0) is the consumers' estimate, given a and s up to this period.
  [name='consumption']
  c = EXPECTATION(0)(x + rho/(1 - rho)*(x - x(-1)));

  da = a - a(-1);
  dc = c - c(-1);
end;

// Their sizes are in the equations, so that they follow the parameters in estimation.
shocks;
  var permanent;  stderr 1;
  var transitory; stderr 1;
  var noise;      stderr 1;
end;

// The econometrician does not see the signal.
varobs da dc;

// Name, start, family of the prior, and its mean and standard deviation.
estimated_params;
  rho,      0.891, beta_pdf,  0.8, 0.1;
  sigma_u,  0.67,  gamma_pdf, 1,   0.5;
  sigma_nu, 0.89,  gamma_pdf, 1,   1;
end;

stoch_simul(order=1, irf=20, conditional_variance_decomposition=[1 4 8 12]) a c da dc;
