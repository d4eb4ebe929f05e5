function [ys, params, check] = hours_steadystate(ys, exo, M_, options_)
for i = 1:M_.param_nbr
  eval([M_.param_names{i} ' = M_.params(' int2str(i) ');']);
end
h = 1/3;
a = 0;
k = fzero(@(k) beta*(alpha*(k/h)^(alpha - 1) + 1 - delta) - 1, [1 50], optimset('TolX', 1e-14));
c = k^alpha*h^(1 - alpha) - delta*k;
weight = (1 - alpha)*(k/h)^alpha*(1 - h)/c;
params = NaN(M_.param_nbr, 1);
for i = 1:M_.param_nbr
  eval(['params(' int2str(i) ') = ' M_.param_names{i} ';']);
end
ys = [c; k; h; a];
check = 0;
