// Price setters see everything. The central bank sees inflation and a noisy measure of potential
// output, and sets output so that it expects its first-order condition under discretion to hold.
// infoset: agent bank observes pi, ybar + noise(sigma_theta)
var pi y ybar nu;
varexo eta epsilon;
parameters delta kappa lambda gamma rho sigma_eta sigma_epsilon sigma_theta;

delta  = 0.99;  // discount factor
kappa  = 0.05;  // slope of the Phillips curve
lambda = 0.25;  // the bank's weight on the output gap
gamma  = 0.9;   // persistence of potential output
rho    = 0.35;  // and of the cost-push shock

sigma_eta     = 0.5;
sigma_epsilon = 1;
sigma_theta   = 1;

model(linear);
  [name='Phillips curve']
  pi = delta*pi(+1) + kappa*(y - ybar) + nu;

  [agent='bank', chooses='y']
  lambda*(y - ybar) = -kappa*pi;

  ybar = gamma*ybar(-1) + eta;
  nu = rho*nu(-1) + epsilon;
end;

shocks;
  var eta;     stderr sigma_eta;
  var epsilon; stderr sigma_epsilon;
end;
