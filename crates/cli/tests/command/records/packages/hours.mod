// A growth model whose MATLAB file sets the weight on leisure so that hours are a third.
var c k h a;
varexo e u;
parameters alpha beta delta weight;
alpha = 0.33; beta = 0.99; delta = 0.025;
model;
  1/c = beta/c(+1)*(alpha*exp(a(+1))*(k/h(+1))^(alpha - 1) + 1 - delta);
  weight*c/(1 - h) = (1 - alpha)*exp(a + u)*(k(-1)/h)^alpha;
  c + k = exp(a)*k(-1)^alpha*h^(1 - alpha) + (1 - delta)*k(-1);
  a = 0.9*a(-1) + e;
end;
sizes = chol([4 1; 1 1])/100;
M_.Sigma_e = sizes'*sizes;
stoch_simul(order=1, irf=4, nograph);
