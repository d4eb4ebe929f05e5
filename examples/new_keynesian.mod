// The small New Keynesian model, with US output growth, inflation and interest rates as data.
//
// Source: Herbst, "Intro to DSGE + State Space Models", lecture slides.
//
// Agents see everything unless you say otherwise. At these parameters the log-likelihood of the
// 80 quarters from 1983Q1 is -292.2299, or -306.2073 with measurement errors.
//
//   infoset run examples/new_keynesian.mod
//   infoset likelihood examples/new_keynesian.mod --data data/us-small-nk.csv
//   infoset likelihood examples/new_keynesian.mod --data data/us-small-nk.csv -D measurement_errors=true
//   infoset smooth examples/new_keynesian.mod --data data/us-small-nk.csv
//   infoset estimate examples/new_keynesian.mod --data data/us-small-nk.csv

@#ifndef measurement_errors
  @#define measurement_errors = false
@#endif

// The first six are percentage deviations from the steady state, at quarterly rates.
var y    (long_name='output, net of technology')
    c    (long_name='consumption, which is also the output gap')
    pi   (long_name='inflation')
    R    (long_name='nominal interest rate')
    g    (long_name='government demand')
    z    (long_name='growth of technology')
    ygr  (long_name='output growth, percent a quarter')
    infl (long_name='inflation, percent a year')
    int  (long_name='interest rate, percent a year');

varexo e_R (long_name='monetary shock')
       e_g (long_name='demand shock')
       e_z (long_name='technology shock');

parameters tau kappa psi1 psi2 rho_R rho_g rho_z rA piA gammaQ sigma_R sigma_g sigma_z;

tau    = 2.09;  // inverse of the intertemporal elasticity of substitution
kappa  = 0.98;  // slope of the Phillips curve
psi1   = 2.25;  // response of the interest rate to inflation
psi2   = 0.65;  // and to the output gap
rho_R  = 0.81;  // interest rate smoothing
rho_g  = 0.98;  // persistence of demand
rho_z  = 0.93;  // persistence of technology growth
rA     = 0.34;  // rate of time preference, percent a year
piA    = 3.16;  // mean inflation, percent a year
gammaQ = 0.51;  // mean growth, percent a quarter

sigma_R = 0.19;
sigma_g = 0.65;
sigma_z = 0.24;

model(linear);
  # discount = 400/(400 + rA);

  [name='Euler', chooses='c']
  tau*(c(+1) - c) = R - pi(+1) - z(+1);

  [name='Phillips curve', chooses='pi']
  pi = kappa*c + discount*pi(+1);

  [name='spending']
  y = c + g;

  [name='policy rule']
  R = (1 - rho_R)*(psi1*pi + psi2*c) + rho_R*R(-1) + e_R;

  [name='demand']
  g = rho_g*g(-1) + e_g;

  [name='technology']
  z = rho_z*z(-1) + e_z;

  // The data's columns, in their own units.
  ygr  = y - y(-1) + z + gammaQ;
  infl = 4*pi + piA;
  int  = 4*(R + gammaQ) + rA + piA;
end;

varobs ygr infl int;

shocks;
  var e_R; stderr sigma_R;
  var e_g; stderr sigma_g;
  var e_z; stderr sigma_z;
@#if measurement_errors
  var ygr;  stderr 0.1160;
  var infl; stderr 0.2942;
  var int;  stderr 0.4476;
@#endif
end;

// Name, start, family of the prior, and its mean and standard deviation, or else its support.
estimated_params;
  tau,        2.09, gamma_pdf,     2,    0.5;
  kappa,      0.98, uniform_pdf,   ,     ,     0, 1;
  psi1,       2.25, gamma_pdf,     1.5,  0.25;
  psi2,       0.65, gamma_pdf,     0.5,  0.25;
  rho_R,      0.81, uniform_pdf,   ,     ,     0, 1;
  rho_g,      0.98, uniform_pdf,   ,     ,     0, 1;
  rho_z,      0.93, uniform_pdf,   ,     ,     0, 1;
  rA,         0.34, gamma_pdf,     0.5,  0.5;
  piA,        3.16, gamma_pdf,     7,    2;
  gammaQ,     0.51, normal_pdf,    0.4,  0.2;
  stderr e_R, 0.19, inv_gamma_pdf, 0.5,  0.26;
  stderr e_g, 0.65, inv_gamma_pdf, 1.25, 0.65;
  stderr e_z, 0.24, inv_gamma_pdf, 0.63, 0.33;
end;

stoch_simul(order=1, irf=20) ygr infl int;
