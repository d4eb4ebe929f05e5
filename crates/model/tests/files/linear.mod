// A small New Keynesian model for data/us-small-nk.csv. `variant` chooses what is estimated and how.
// With `moved`, the starts are the point at which Dynare's likelihood is recorded.
var y pi R g z ygr infl int;
varexo e_R e_g e_z;
parameters tau kappa psi1 psi2 rho_R rho_g rho_z rA piA gammaQ;
tau = 2.09; kappa = 0.98; psi1 = 2.25; psi2 = 0.65; rho_R = 0.81; rho_g = 0.98; rho_z = 0.93;
rA = 0.34; piA = 3.16; gammaQ = 0.51;

model(linear);
  # beta = 1/(1 + rA/400);
  y = y(+1) - (R - pi(+1) - z(+1))/tau + g - g(+1);
  pi = beta*pi(+1) + kappa*(y - g);
  R = rho_R*R(-1) + (1 - rho_R)*(psi1*pi + psi2*(y - g)) + e_R;
  g = rho_g*g(-1) + e_g;
  z = rho_z*z(-1) + e_z;
@#if variant == "prefilter"
  ygr = y - y(-1) + z;
  infl = 4*pi;
  int = 4*R;
@#else
  ygr = gammaQ + y - y(-1) + z;
  infl = piA + 4*pi;
  int = piA + rA + 4*gammaQ + 4*R;
@#endif
end;

varobs ygr infl int;

shocks;
  var e_R; stderr 0.19;
  var e_g; stderr 0.65;
  var e_z; stderr 0.24;
@#if variant == "kept"
  corr e_R, e_g = 0.3;
  var e_g, e_z = -0.04;
  var ygr; stderr 0.1;
  var infl; stderr 0.3;
  corr ygr, infl = -0.4;
@#endif
@#if variant == "correlations"
  var int; stderr 0.4;
@#endif
end;

estimated_params;
  tau, 2;
  stderr e_g, 0.6;
  rA, 0.3;
@#if variant == "kept" || variant == "correlations"
  stderr infl, 0.3;
@#endif
@#if variant == "correlations"
  corr e_z, e_R, 0;
  corr infl, int, 0;
@#endif
end;

@#if moved
estimated_params_init;
  tau, 2.6;
  stderr e_g, 0.8;
  rA, 0.7;
@#if variant == "kept" || variant == "correlations"
  stderr infl, 0.5;
@#endif
@#if variant == "correlations"
  corr e_R, e_z, -0.35;
  corr infl, int, 0.6;
@#endif
end;
@#endif

estimation(datafile='data.csv', mode_compute=0, cova_compute=0, nograph
@#if variant == "presample"
  , presample=4
@#endif
@#if variant == "window"
  , first_obs=11, nobs=50
@#endif
@#if variant == "prefilter"
  , prefilter=1, first_obs=5, nobs=60, presample=3
@#endif
);
