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

  [name='permanent part']
  x - x(-1) = rho*(x(-1) - x(-2)) + permanent;

  [name='transitory part']
  z = rho*z(-1) + transitory;

  [name='signal']
  s = x + noise;

  // EXPECTATION(0) is the consumers' estimate, given a and s up to this period.
  [name='consumption']
  c = EXPECTATION(0)(x + rho/(1 - rho)*(x - x(-1)));

  da = a - a(-1);
  dc = c - c(-1);
end;

// The first two are in the ratio that makes productivity a random walk.
shocks;
  var permanent;  stderr (1 - rho)*sigma_u;
  var transitory; stderr sqrt(rho)*sigma_u;
  var noise;      stderr sigma_nu;
end;

// The econometrician does not see the signal.
varobs da dc;

stoch_simul(order=1, irf=20, conditional_variance_decomposition=[1 4 8 12]) a c da dc;
