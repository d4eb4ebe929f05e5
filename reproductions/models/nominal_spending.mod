// How growth in nominal spending divides into inflation and growth in output, when firms set
// flexible prices on a noisy reading of spending. The data are measured from their means.
// infoset: agent firm observes q + private_noise(sigma)
var dq        (long_name='growth of nominal spending')
    q         (long_name='nominal spending')
    own_price (long_name='price of one firm, net of supply')
    p         (long_name='price level, net of supply')
    z         (long_name='inflation due to supply, which all firms know')
    ygr       (long_name='output growth, percent a quarter')
    pinfobs   (long_name='inflation, percent a quarter');
varexo u e;
parameters xi rho rho_z sigma;

// With private noise only sigma^2/xi is identified, and otherwise xi has no effect.
xi    = 0.15;  // response of the desired relative price to output
rho   = 0.4;   // persistence of growth in spending
rho_z = 0.7;   // and of supply
sigma = 4;     // noise

model(linear);
  dq = rho*dq(-1) + u;
  q = q(-1) + dq;
  z = rho_z*z(-1) + e;

  [agent='firm', chooses='own_price']
  own_price = p + xi*(q - p);

  [average]
  p = own_price;

  pinfobs = p - p(-1) + z;
  ygr = dq - pinfobs;
end;

varobs ygr pinfobs;

shocks;
  var u; stderr 0.8;
  var e; stderr 0.3;
end;

estimated_params;
  rho,      0.4, beta_pdf,      0.5, 0.2;
  rho_z,    0.7, beta_pdf,      0.5, 0.2;
  sigma,    4,   gamma_pdf,     5,   3;
  stderr u, 0.8, inv_gamma_pdf, 0.5, 1;
  stderr e, 0.3, inv_gamma_pdf, 0.5, 1;
end;
