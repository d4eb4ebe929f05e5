// The stochastic growth model, in which households see only the return on capital.
//
// Source: Baxter, Graham and Wright (2007), "The endogenous Kalman filter", section 4.3, in the
// quarterly calibration of Campbell (1994). growth.toml is the same economy as matrices.
//
// A high return may mean good technology or scarce capital, and households never learn which.
// That doubles the variance of consumption, from 5.38 to 10.52. Seeing output would be enough.
//
//   infoset run examples/growth.mod
//   infoset reveal examples/growth.mod
//   infoset reveal examples/growth.mod --agents-observe y

// Each variable is 100 times a logarithm, net of trend growth, so deviations are in percent.
var c $c$ (long_name='consumption')
    y $y$ (long_name='output')
    r $r$ (long_name='gross return on capital')
    k $k$ (long_name='capital at the end of the period')
    a $a$ (long_name='technology');

varexo e (long_name='technology shock');

parameters alpha phi sigma delta g rbar beta;

alpha = 0.667;  // labour's share
phi   = 0.95;   // persistence of technology
sigma = 1;      // intertemporal elasticity of substitution
delta = 0.025;  // depreciation
g     = 0.005;  // trend growth
rbar  = 0.015;  // net return in the steady state
beta  = (1 + g)^(1/sigma)/(1 + rbar);

model;
  # capital = exp(k(-1)/100);

  [name='Euler', chooses='c']
  1 = beta*exp(r(+1)/100)*((1 + g)*exp((c(+1) - c)/100))^(-1/sigma);

  [name='production']
  exp(y/100) = exp(a/100)^alpha*capital^(1 - alpha);

  [name='return']
  exp(r/100) = (1 - alpha)*exp(y/100)/capital + 1 - delta;

  [name='accumulation']
  (1 + g)*exp(k/100) = (1 - delta)*capital + exp(y/100) - exp(c/100);

  [name='technology']
  a = phi*a(-1) + e;
end;

// The steady state in closed form, which `steady` confirms.
initval;
  a = 0;
  r = 100*log(1 + rbar);
  k = 100*log((1 - alpha)/(rbar + delta))/alpha;
  y = (1 - alpha)*k;
  c = 100*log(exp(y/100) - (g + delta)*exp(k/100));
end;

steady;

shocks;
  var e; stderr 1;
end;

// With partial_information, varobs is also what households see.
varobs r;

stoch_simul(order=1, partial_information, irf=60);
