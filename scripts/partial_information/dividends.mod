// An asset whose dividend has a lasting part and a passing one, with a noisy signal of the first.
var p d x z s;
varexo u v w;

model(linear);
  p = 0.95*p(+1) + 0.95*d(+1);
  d = x + z;
  x = 0.9*x(-1) + u;
  z = 0.3*z(-1) + v;
  s = x + w;
end;

shocks;
  var u; stderr 0.5;
  var v; stderr 1;
  var w; stderr 2;
end;

stoch_simul(order=1);
