// A growth model with labour, whose gross return and output growth are matched to `int` and `ygr`
// of data/us-small-nk.csv. `variant` and `moved` are as in linear.mod.
var y c k n a ygr int;
varexo e;
parameters alpha beta delta rho chi trend;
alpha = 0.33; beta = 0.99; delta = 0.025; rho = 0.9; chi = 1.8; trend = 0.5;

model;
  y = exp(a)*k(-1)^alpha*n^(1 - alpha);
  k = (1 - delta)*k(-1) + y - c;
  1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
  chi*c/(1 - n) = (1 - alpha)*y/n;
  a = rho*a(-1) + (1 - rho)*0.1 + e;
  ygr = trend + 100*log(y/y(-1));
  int = 2 + 400*(alpha*y/k(-1) - delta);
end;

@#if variant == "closed"
steady_state_model;
  a = 0.1;
  n = 0.3;
  ratio = (1/beta - 1 + delta)/alpha;
  k = n*(exp(a)/ratio)^(1/(1 - alpha));
  y = ratio*k;
  c = y - delta*k;
  chi = (1 - alpha)*y/n*(1 - n)/c;
  ygr = trend;
  int = 2 + 400*(1/beta - 1);
end;
@#else
initval;
  y = 1.1; c = 0.85; k = 10; n = 0.32; a = 0.1; ygr = 0.5; int = 6;
end;
@#endif

@#if variant == "loglinear" || variant == "logdata"
varobs int;
@#else
varobs ygr int;
@#endif

shocks;
  var e; stderr 0.006;
end;

estimated_params;
  alpha, 0.33;
  beta, 0.99;
  stderr e, 0.006;
  stderr int, 1;
end;

@#if moved
estimated_params_init;
  alpha, 0.4;
  beta, 0.987;
  stderr e, 0.008;
  stderr int, 1.3;
end;
@#endif

estimation(datafile='data.csv', mode_compute=0, cova_compute=0, nograph
@#if variant == "loglinear" || variant == "logdata"
  , loglinear
@#endif
@#if variant == "logdata"
  , logdata
@#endif
);
