// Flexible prices, set by firms that each have a noisy reading of nominal spending.
// infoset: agent firm observes q + private_noise(sigma)
var q own_price p y;
varexo u;
parameters xi sigma;

xi    = 0.15;  // response of the desired relative price to output
sigma = 2;     // private noise

model(linear);
  q = q(-1) + u;
  y = q - p;

  [agent='firm', chooses='own_price']
  own_price = p + xi*(q - p);

  [average]
  p = own_price;
end;

shocks;
  var u; stderr 1;
end;
