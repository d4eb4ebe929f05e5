// An asset market in which traders learn from the price.
//
// It is Singleton's (1987) market, in Nimark's calibration.
//
// The asset's supply has a persistent part and a passing one. Each trader sees the price and a
// private signal of the persistent part, and must forecast what the others will pay tomorrow. No
// finite state is exact, so `solve` reports the order of its approximation and the error.
//
//   infoset run examples/asset_market.mod
//   infoset solve examples/asset_market.mod --tolerance 1e-3
//   infoset irf examples/asset_market.mod --variables theta --shocks lasting --orders 4
//
// Dynare takes the next two lines for comments, and so solves the model under full information.
// infoset: agent trader observes p, signal
// infoset: idiosyncratic mistake

var p      (long_name='price')
    value  (long_name='valuation of one trader')
    theta  (long_name='persistent supply')
    signal (long_name='signal of one trader');

varexo lasting (long_name='shock to persistent supply')
       passing (long_name='passing supply')
       mistake (long_name='error in the signal');

parameters beta rho;

beta = 0.95;  // discount factor
rho  = 0.9;   // persistence of supply

model(linear);
  [name='valuation', agent='trader', chooses='value']
  value = beta*p(+1);

  // The more traders must hold, the further the price falls below their average valuation.
  [name='market clearing', average]
  p = value - (theta + passing);

  [name='supply']
  theta = rho*theta(-1) + lasting;

  [name='signal']
  signal = theta + mistake;
end;

shocks;
  var lasting; stderr 0.05;
  var passing; stderr 1;
  var mistake; stderr 0.1;
end;

stoch_simul(order=1, irf=20);
