// A New Keynesian economy with shocks to demand, costs and the interest rule.
var y pi i g u;
varexo eg eu ei;

model(linear);
  y = y(+1) - (i - pi(+1)) + g;
  pi = 0.99*pi(+1) + 0.1*y + u;
  i = 0.7*i(-1) + 0.3*(1.5*pi + 0.5*y) + ei;
  g = 0.8*g(-1) + eg;
  u = 0.5*u(-1) + eu;
end;

shocks;
  var eg; stderr 1;
  var eu; stderr 0.5;
  var ei; stderr 0.25;
end;

stoch_simul(order=1);
