% Prints dynare.txt from Dynare's own functions. With its matlab folder, and the folders
% distributions and missing/stats within it, on the path:  octave -q dynare.m > dynare.txt
%
% A line is: family, mean, deviation, third, fourth, then three times a value and its log density.
1;

function show(family, m, s, third, fourth, density)
  printf('%s %.17g %.17g %.17g %.17g', family, m, s, third, fourth);
  reach = min(s, 0.4 * (m - max(third, -Inf)));
  for x = m + [-1, 0.1, 0.9] * reach
    printf(' %.17g %.17g', x, density(x));
  end
  printf('\n');
end

show('normal', 0.4, 0.2, NaN, NaN, @(x) lpdfnorm(x, 0.4, 0.2));
for p = [2 0.5 0; 0.5 0.5 0; 0.25 1 0; 1.5 0.25 1; 100 0.5 0]'
  [a, b] = gamma_specification(p(1), p(2)^2, p(3), 'x');
  show('gamma', p(1), p(2), p(3), NaN, @(x) lpdfgam(x - p(3), a, b));
end
for p = [0.5 0.2 0 1; 0.99 0.002 0 1; 0.5 0.4 0 1; 0 0.3 -1 1; 2 0.5 1 5]'
  [a, b] = beta_specification(p(1), p(2)^2, p(3), p(4), 'x');
  show('beta', p(1), p(2), p(3), p(4), @(x) lpdfgbeta(x, a, b, p(3), p(4)));
end
for p = [0.5 0.26; 0.1 2; 0.01 Inf; 1 0.02]'
  [s, nu] = inverse_gamma_specification(p(1), p(2)^2, 0, 1, false, 'x');
  show('inverse_gamma', p(1), p(2), 0, NaN, @(x) lpdfig1(x, s, nu));
  [s, nu] = inverse_gamma_specification(p(1), p(2)^2, 0, 2, false, 'x');
  show('inverse_gamma_2', p(1), p(2), 0, NaN, @(x) lpdfig2(x, s, nu));
end
for p = [1 0.3; 0.4 0.7]'
  [shape, scale] = weibull_specification(p(1), p(2)^2, 0, 'x');
  show('weibull', p(1), p(2), 0, NaN, @(x) lpdfgweibull(x, shape, scale));
end
[~, ~, low, high] = uniform_specification(1, 0.5, NaN, NaN);
show('uniform', 1, 0.5, NaN, NaN, @(x) priordens(x, 5, low, high, low, high, 1));
