// A medium-sized model of the US economy, with seven shocks and seven series as data.
//
// Source: Smets and Wouters (2007), "Shocks and frictions in US business cycles", American Economic
// Review 97(3). The values below are plausible round numbers, and the priors are conventional ones.
// Neither they nor the results have been checked against the article or its authors' programs.
//
// Households have habits, investment is costly to adjust, and prices and wages are sticky and
// partly indexed. The central bank responds to the gap between output and what it would be with
// flexible prices and wages and constant markups. That second economy has the suffix `_flex`.
//
//   infoset run examples/smets_wouters.mod
//   infoset likelihood examples/smets_wouters.mod --data data/us-smets-wouters.csv
//   infoset estimate examples/smets_wouters.mod --data data/us-smets-wouters.csv

@#ifndef measurement_errors
  @#define measurement_errors = false
@#endif
@#define economies = ["", "_flex"]

// Percentage deviations from the path of balanced growth, at quarterly rates.
@#for s in economies
var y@{s}     // output
    c@{s}     // consumption
    i@{s}     // investment
    q@{s}     // value of capital
    k@{s}     // capital at the end of the quarter
    u@{s}     // its utilisation
    ks@{s}    // its services
    rent@{s}  // their rental rate
    h@{s}     // hours
    w@{s}     // real wage
    rr@{s};   // real interest rate
@#endfor

var pi   (long_name='inflation')
    R    (long_name='nominal interest rate')
    mu_p (long_name='price markup')
    mu_w (long_name='wage markup')

    a      (long_name='productivity')
    b      (long_name='demand for consumption, from a lower risk premium')
    g      (long_name='exogenous spending')
    v      (long_name='efficiency of investment')
    m      (long_name='monetary disturbance')
    push_p (long_name='pressure on prices')
    push_w (long_name='pressure on wages')

    ygr     (long_name='output growth, percent a quarter')
    cgr     (long_name='consumption growth, percent a quarter')
    igr     (long_name='investment growth, percent a quarter')
    wgr     (long_name='real wage growth, percent a quarter')
    lnh     (long_name='100 times log hours')
    pinfobs (long_name='inflation, percent a quarter')
    robs    (long_name='interest rate, percent a quarter');

varexo e_a e_b e_g e_v e_m e_p e_w;

parameters delta spending_share wage_markup curvature_p curvature_w
           sigma_c habit sigma_h adjustment utilisation alpha price_markup
           calvo_p calvo_w index_p index_w
           rho_R psi_pi psi_gap psi_growth
           mean_growth mean_inflation mean_hours impatience
           rho_a rho_b rho_g rho_v rho_m rho_p rho_w ma_p ma_w g_on_a;

// Not estimated.
delta          = 0.025;  // depreciation
spending_share = 0.18;   // exogenous spending over output
wage_markup    = 1.5;    // gross, in the steady state
curvature_p    = 10;     // of the Kimball aggregator of goods
curvature_w    = 10;     // and of labour

sigma_c      = 1.4;   // inverse of the intertemporal elasticity of substitution
habit        = 0.7;
sigma_h      = 1.9;   // inverse of the elasticity of labour supply
adjustment   = 5.5;   // curvature of the cost of changing investment
utilisation  = 0.55;  // cost of changing utilisation: 0 is free, 1 is prohibitive
alpha        = 0.2;   // share of capital
price_markup = 1.6;   // gross; also one plus fixed costs over output

calvo_p = 0.65;  // chance that a price is not reset
calvo_w = 0.75;  // and a wage
index_p = 0.25;  // their indexation to past inflation
index_w = 0.6;

rho_R      = 0.8;  // interest rate smoothing
psi_pi     = 2;    // response to inflation
psi_gap    = 0.1;  // to the output gap
psi_growth = 0.2;  // and to its change

mean_growth    = 0.43;  // percent a quarter
mean_inflation = 0.8;   // percent a quarter
mean_hours     = 0;
impatience     = 0.16;  // rate of time preference, percent a quarter

rho_a = 0.95;  rho_b = 0.2;  rho_g = 0.97;  rho_v = 0.7;  rho_m = 0.15;
rho_p = 0.9;   ma_p  = 0.75;
rho_w = 0.97;  ma_w  = 0.88;
g_on_a = 0.5;  // spending includes net exports, which move with productivity

model(linear);
  // The steady state.
  # growth     = 1 + mean_growth/100;
  # discount   = growth^(-sigma_c)/(1 + impatience/100);
  # forward    = discount*growth;
  # rental     = 1/discount - 1 + delta;
  # wage       = (1 - alpha)*((alpha/rental)^alpha/price_markup)^(1/(1 - alpha));
  # k_over_y   = price_markup*(alpha*wage/((1 - alpha)*rental))^(1 - alpha);
  # i_over_y   = (growth - 1 + delta)*k_over_y;
  # c_over_y   = 1 - spending_share - i_over_y;
  # pay_over_c = (1 - alpha)/alpha*rental*k_over_y/(wage_markup*c_over_y);

  # memory     = habit/growth;
  # c_on_rate  = (1 - memory)/((1 + memory)*sigma_c);
  # i_on_q     = 1/((1 + forward)*growth^2*adjustment);
  # survival   = (1 - delta)/growth;
  # slope_p    = (1 - calvo_p)*(1 - forward*calvo_p)/(calvo_p*(1 + (price_markup - 1)*curvature_p));
  # slope_w    = (1 - calvo_w)*(1 - forward*calvo_w)/(calvo_w*(1 + (wage_markup - 1)*curvature_w));

@#for s in economies
  [name='resources@{s}']
  y@{s} = c_over_y*c@{s} + i_over_y*i@{s} + rental*k_over_y*u@{s} + g;

  [name='consumption@{s}']
  c@{s} = (memory*c@{s}(-1) + c@{s}(+1) + (1 - 1/sigma_c)*pay_over_c*(h@{s} - h@{s}(+1)))/(1 + memory)
          - c_on_rate*rr@{s} + b;

  [name='investment@{s}']
  i@{s} = (i@{s}(-1) + forward*i@{s}(+1))/(1 + forward) + i_on_q*q@{s} + v;

  [name='value of capital@{s}']
  q@{s} = discount*((1 - delta)*q@{s}(+1) + rental*rent@{s}(+1)) - rr@{s} + b/c_on_rate;

  [name='accumulation@{s}']
  k@{s} = survival*k@{s}(-1) + (1 - survival)*(i@{s} + v/i_on_q);

  [name='utilisation@{s}']
  utilisation*u@{s} = (1 - utilisation)*rent@{s};

  [name='capital services@{s}']
  ks@{s} = k@{s}(-1) + u@{s};

  [name='production@{s}']
  y@{s} = price_markup*(alpha*ks@{s} + (1 - alpha)*h@{s} + a);

  [name='factor mix@{s}']
  rent@{s} + ks@{s} = w@{s} + h@{s};
@#endfor

  [name='price markup']
  mu_p = a + alpha*(ks - h) - w;

  [name='constant price markup']
  w_flex = a + alpha*(ks_flex - h_flex);

  [name='wage markup']
  mu_w = w - sigma_h*h - (c - memory*c(-1))/(1 - memory);

  [name='constant wage markup']
  w_flex = sigma_h*h_flex + (c_flex - memory*c_flex(-1))/(1 - memory);

  [name='prices']
  pi = (index_p*pi(-1) + forward*pi(+1) - slope_p*mu_p)/(1 + forward*index_p) + push_p;

  [name='wages']
  w = (w(-1) - pi + index_w*pi(-1) + forward*(w(+1) + pi(+1) - index_w*pi) - slope_w*mu_w)/(1 + forward)
      + push_w;

  [name='real interest rate']
  rr = R - pi(+1);

  [name='policy rule']
  R = rho_R*R(-1) + (1 - rho_R)*(psi_pi*pi + psi_gap*(y - y_flex))
      + psi_growth*(y - y_flex - y(-1) + y_flex(-1)) + m;

  a = rho_a*a(-1) + e_a;
  b = rho_b*b(-1) + e_b;
  g = rho_g*g(-1) + e_g + g_on_a*e_a;
  v = rho_v*v(-1) + e_v;
  m = rho_m*m(-1) + e_m;
  push_p = rho_p*push_p(-1) + e_p - ma_p*e_p(-1);
  push_w = rho_w*push_w(-1) + e_w - ma_w*e_w(-1);

  // The data's columns, in their own units.
  ygr     = mean_growth + y - y(-1);
  cgr     = mean_growth + c - c(-1);
  igr     = mean_growth + i - i(-1);
  wgr     = mean_growth + w - w(-1);
  lnh     = mean_hours + h;
  pinfobs = mean_inflation + pi;
  robs    = (100 + mean_inflation)/discount - 100 + R;
end;

varobs ygr cgr igr wgr lnh pinfobs robs;

shocks;
  var e_a; stderr 0.45;
  var e_b; stderr 0.24;
  var e_g; stderr 0.52;
  var e_v; stderr 0.45;
  var e_m; stderr 0.24;
  var e_p; stderr 0.14;
  var e_w; stderr 0.24;
@#if measurement_errors
  @#for series in ["ygr", "cgr", "igr", "wgr", "lnh", "pinfobs", "robs"]
  var @{series}; stderr 0.1;
  @#endfor
@#endif
end;

// Name, start, bounds where they are needed, family of the prior, and its mean and standard deviation.
estimated_params;
  sigma_c,        1.4,  0.1,  5,   normal_pdf,    1.5,   0.375;
  habit,          0.7,             beta_pdf,      0.7,   0.1;
  sigma_h,        1.9,  0,    10,  normal_pdf,    2,     0.75;
  adjustment,     5.5,  0.1,  15,  normal_pdf,    4,     1.5;
  utilisation,    0.55,            beta_pdf,      0.5,   0.15;
  alpha,          0.2,  0.01, 0.9, normal_pdf,    0.3,   0.05;
  price_markup,   1.6,  1,    3,   normal_pdf,    1.25,  0.125;
  calvo_p,        0.65,            beta_pdf,      0.5,   0.1;
  calvo_w,        0.75,            beta_pdf,      0.5,   0.1;
  index_p,        0.25,            beta_pdf,      0.5,   0.15;
  index_w,        0.6,             beta_pdf,      0.5,   0.15;
  rho_R,          0.8,             beta_pdf,      0.75,  0.1;
  psi_pi,         2,               normal_pdf,    1.5,   0.25;
  psi_gap,        0.1,             normal_pdf,    0.125, 0.05;
  psi_growth,     0.2,             normal_pdf,    0.125, 0.05;
  mean_growth,    0.43,            normal_pdf,    0.4,   0.1;
  mean_inflation, 0.8,             gamma_pdf,     0.625, 0.1;
  mean_hours,     0,               normal_pdf,    0,     2;
  impatience,     0.16,            gamma_pdf,     0.25,  0.1;
  rho_a,          0.95,            beta_pdf,      0.5,   0.2;
  rho_b,          0.2,             beta_pdf,      0.5,   0.2;
  rho_g,          0.97,            beta_pdf,      0.5,   0.2;
  rho_v,          0.7,             beta_pdf,      0.5,   0.2;
  rho_m,          0.15,            beta_pdf,      0.5,   0.2;
  rho_p,          0.9,             beta_pdf,      0.5,   0.2;
  rho_w,          0.97,            beta_pdf,      0.5,   0.2;
  ma_p,           0.75,            beta_pdf,      0.5,   0.2;
  ma_w,           0.88,            beta_pdf,      0.5,   0.2;
  g_on_a,         0.5,             normal_pdf,    0.5,   0.25;
  stderr e_a,     0.45,            inv_gamma_pdf, 0.1,   2;
  stderr e_b,     0.24,            inv_gamma_pdf, 0.1,   2;
  stderr e_g,     0.52,            inv_gamma_pdf, 0.1,   2;
  stderr e_v,     0.45,            inv_gamma_pdf, 0.1,   2;
  stderr e_m,     0.24,            inv_gamma_pdf, 0.1,   2;
  stderr e_p,     0.14,            inv_gamma_pdf, 0.1,   2;
  stderr e_w,     0.24,            inv_gamma_pdf, 0.1,   2;
end;

stoch_simul(order=1, irf=20) ygr lnh pinfobs robs;
