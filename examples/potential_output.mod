// Optimal monetary policy when potential output cannot be seen.
//
// Source: Svensson (2006), slides on the Kalman filter and on Svensson and Woodford's "Indicator
// variables for optimal policy", section 5. The slides give no numbers; these are illustrative.
//
// The central bank and the public see inflation and a noisy measure of potential output. The bank
// sets output, under discretion unless the macro variable `commitment` is true.
//
//   infoset run examples/potential_output.mod
//   infoset run examples/potential_output.mod -D commitment=true
//   infoset irf examples/potential_output.mod --set sigma_theta=3
//
// Dynare takes the next line for a comment, and so solves the problem under full information.
// infoset: agents_observe ytilde pi

@#ifndef commitment
  @#define commitment = false
@#endif

var pi     $\pi$       (long_name='inflation')
    y      $y$         (long_name='output')
    gap    $y-\bar{y}$ (long_name='output gap')
    ybar   $\bar{y}$   (long_name='potential output')
    nu     $\nu$       (long_name='cost push')
    ytilde $\tilde{y}$ (long_name='measured potential output');

varexo eta     (long_name='shock to potential output')
       epsilon (long_name='cost-push shock')
       theta   (long_name='measurement error');

parameters delta kappa lambda gamma rho sigma_eta sigma_epsilon sigma_theta;

delta  = 0.99;  // discount factor
kappa  = 0.05;  // slope of the Phillips curve
lambda = 0.25;  // weight of the output gap in the loss
gamma  = 0.9;   // persistence of potential output
rho    = 0.35;  // persistence of the cost push

sigma_eta     = 0.5;
sigma_epsilon = 1;
sigma_theta   = 1;

model(linear);
  // No `chooses` tag: as in the source, inflation moves with the true gap and cost push, which is
  // why it is worth watching. The command warns of such an equation, in case that was not meant.
  [name='Phillips curve (41)']
  pi = delta*pi(+1) + kappa*gap + nu;

  [name='output gap']
  gap = y - ybar;

  [name='potential output (43)']
  ybar = gamma*ybar(-1) + eta;

  [name='cost push (44)']
  nu = rho*nu(-1) + epsilon;

  [name='indicator (46)']
  ytilde = ybar + theta;
end;

shocks;
  var eta;     stderr sigma_eta;
  var epsilon; stderr sigma_epsilon;
  var theta;   stderr sigma_theta;
end;

// The period loss (45).
planner_objective (pi^2 + lambda*gap^2)/2;

@#if commitment
  ramsey_model(instruments=(y), planner_discount=delta);
  stoch_simul(order=1, irf=20) pi y gap ybar nu;
@#else
  discretionary_policy(instruments=(y), planner_discount=delta, irf=20) pi y gap ybar nu;
@#endif
