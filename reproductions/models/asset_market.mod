// An asset whose supply has a persistent and a transitory part. The price mixes the two, so it does
// not reveal either, and traders must forecast what other traders will learn from it.
// infoset: agent trader observes p, theta + private_noise(sigma_eta)
var theta valuation p;
varexo u epsilon;
parameters beta rho sigma_u sigma_eta;

beta      = 0.95;  // discount factor
rho       = 0.9;   // persistence of supply
sigma_u   = 0.05;  // its innovations
sigma_eta = 0.1;   // private noise

model(linear);
  theta = rho*theta(-1) + u;

  [agent='trader', chooses='valuation']
  valuation = beta*p(+1);

  [average]
  p = valuation - theta - epsilon;
end;

shocks;
  var u;       stderr sigma_u;
  var epsilon; stderr 1;
end;
