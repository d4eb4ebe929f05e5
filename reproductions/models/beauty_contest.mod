// A beauty contest. Each player wants to be near both the fundamental and the average action.
// infoset: agent player observes xi + private_noise(sigma)
var xi own_action action;
varexo u;
parameters rho alpha sigma;

rho   = 0.9;  // persistence of the fundamental
alpha = 0.5;  // weight on the average action
sigma = 2;    // private noise

model(linear);
  xi = rho*xi(-1) + u;

  [agent='player', chooses='own_action']
  own_action = (1 - alpha)*xi + alpha*action;

  [average]
  action = own_action;
end;

shocks;
  var u; stderr 1;
end;
