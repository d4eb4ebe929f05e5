// A central bank that knows less than the public.
//
// The economy and its illustrative numbers are those of potential_output.mod.
//
// The public sees everything. The bank sees inflation and a noisy measure of potential output, and
// sets output so that its targeting rule under discretion holds in expectation. Inflation carries
// what the public knows, so the bank's errors depend on its own policy: change lambda to see it.
//
//   infoset run examples/informed_public.mod
//   infoset reveal examples/informed_public.mod
//   infoset reveal examples/informed_public.mod --set lambda=0.02
//
// Dynare takes the next line for a comment, and so solves the model under full information.
// infoset: agent bank observes pi, ybar + noise(sigma_theta)

var pi   $\pi$       (long_name='inflation')
    y    $y$         (long_name='output')
    gap  $y-\bar{y}$ (long_name='output gap')
    ybar $\bar{y}$   (long_name='potential output')
    nu   $\nu$       (long_name='cost push');

varexo eta     (long_name='shock to potential output')
       epsilon (long_name='cost-push shock');

parameters delta kappa lambda gamma rho sigma_theta;

delta  = 0.99;  // discount factor
kappa  = 0.05;  // slope of the Phillips curve
lambda = 0.25;  // weight of the output gap in the bank's loss
gamma  = 0.9;   // persistence of potential output
rho    = 0.35;  // persistence of the cost push

sigma_theta = 1;  // standard deviation of the bank's measurement error

model(linear);
  [name='targeting rule', agent='bank', chooses='y']
  gap = -kappa/lambda*pi;

  // No agent is named here, so the lead is the fully informed public's.
  [name='Phillips curve']
  pi = delta*pi(+1) + kappa*gap + nu;

  [name='output gap']
  gap = y - ybar;

  [name='potential output']
  ybar = gamma*ybar(-1) + eta;

  [name='cost push']
  nu = rho*nu(-1) + epsilon;
end;

shocks;
  var eta;     stderr 0.5;
  var epsilon; stderr 1;
end;

stoch_simul(order=1, irf=20);
