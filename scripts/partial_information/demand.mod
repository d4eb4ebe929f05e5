// Firms set prices with news of demand, or of last period's output.
var d y p s late;
varexo u v w;

model(linear);
  d = 0.8*d(-1) + u;
  y = d - 0.6*p + 0.3*y(-1) + v;
  p = 0.7*p(+1) + 0.4*y;
  s = d + w;
  late = y(-1);
end;

shocks;
  var u; stderr 1;
  var v; stderr 0.5;
  var w; stderr 0.7;
end;

stoch_simul(order=1);
