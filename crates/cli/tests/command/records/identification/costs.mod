// A growth model with two costs of adjustment, which act on consumption and investment only through
// (phi + theta)/(1 + theta) and u/(1 + theta). There is no estimated_params, and nothing uses `spare`.
var c i k a lambda q; varexo e u; parameters alpha beta delta rho phi theta spare;
alpha = 0.36; beta = 0.98; delta = 0.05; rho = 0.8; phi = 1.5; theta = 0.7; spare = 2;
model;
  # s = alpha*beta*delta/(1 - beta + beta*delta);
  # y = exp(a)*k(-1)^alpha;
  # y_next = exp(a(+1))*k^alpha;
  y^(1 + theta) = (1 - s)*(c/(1 - s))^(1 + theta) + s*(i/s)^(1 + theta);
  exp(u)/c = lambda*(c/((1 - s)*y))^theta;
  q*(i/(delta*k))^(-phi) = lambda*(i/(s*y))^theta;
  q = beta*(lambda(+1)*alpha*y_next/k + q(+1)*(1 - delta)*(k(+1)/k)^phi);
  k^(1 - phi) = delta*(i/delta)^(1 - phi) + (1 - delta)*k(-1)^(1 - phi);
  a = rho*a(-1) + e;
end;
initval;
  k = (alpha*beta/(1 - beta + beta*delta))^(1/(1 - alpha));
  i = delta*k; c = k^alpha - i; lambda = 1/c; q = lambda;
end;
shocks; var e; stderr 0.01; var u; stderr 0.02; end;
varobs c i;
identification(nograph, no_identification_strength, ar=4);
