// Two observables around linear trends, one of which is estimated. Each variant has other options.
@#ifndef variant
  @#define variant = "plain"
@#endif
var x y z w;
varexo e u;
parameters rho g level;
rho = 0.6; g = 0.2; level = 1;
@#if variant == "prefilter"
level = 0;
@#endif
model(linear);
  x = rho*x(-1) - 0.2*x(-2) + e + 0.3*u(-1);
  y = level + x + 0.4*y(+1);
  z = 0.5*z(-1) + 0.2*x + u;
  w = x - z;
end;
shocks;
  var e; stderr 0.7;
  var u; stderr 0.4;
  var y; stderr 0.3;
end;
varobs y z;
observation_trends;
  y (g);
  z (g^2 - 0.1);
end;
estimated_params;
  rho, 0.5, beta_pdf, 0.6, 0.15;
  g, 0.3, gamma_pdf, 0.25, 0.1;
  stderr e, 0.8, inv_gamma_pdf, 0.7, 0.3;
end;
options_.riccati_tol = 0;
estimation(datafile=sample, first_obs=3, nobs=12, mode_compute=0, mh_replic=0, smoother, forecast=3, nograph, plot_priors=0,
  consider_all_endogenous
@#if variant == "prefilter"
  , prefilter=1
@#elseif variant == "wide"
  , lik_init=2, presample=1
@#endif
);
shock_decomposition(parameter_set=prior_mode, nograph);
