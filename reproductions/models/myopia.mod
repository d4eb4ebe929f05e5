// A forward-looking game. An action depends on the player's own next action, and on everyone else's.
// infoset: agent player observes xi + private_noise(sigma)
var xi own_action action;
varexo u;
parameters rho beta gamma sigma;

rho   = 0.9;  // persistence of the fundamental
beta  = 0.6;  // weight on the player's own next action
gamma = 0.3;  // and on the next average action
sigma = 2;    // private noise

model(linear);
  xi = rho*xi(-1) + u;

  [agent='player', chooses='own_action']
  own_action = xi + beta*own_action(+1) + gamma*action(+1);

  [average]
  action = own_action;
end;

shocks;
  var u; stderr 1;
end;
