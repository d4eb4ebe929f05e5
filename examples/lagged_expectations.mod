// A variable that depends on what was expected of it one and two periods ago.
//
// Source: Cerdá (1988), "Generalization of the Kalman filter for a kind of rational expectations
// models", equations (2.1) and (2.2), with p = 2, one variable and constant coefficients. The paper
// gives no numbers; these are illustrative.
//
// Agents see y only through noise. Their expectations move y, but are known to them, so their
// errors are those of the model without expectations, whatever B1 and B2 are (Theorem 1).
//
//   infoset run examples/lagged_expectations.mod
//   infoset irf examples/lagged_expectations.mod --set B1=0 --set B2=0
//
// Dynare takes the next line for a comment, and so solves the model under full information.
// infoset: agents_observe z

var y (long_name='state')
    z (long_name='measurement');

varexo u (long_name='shock to the state')
       v (long_name='measurement noise');

parameters A B1 B2 M R V;

// y is stationary if |A| < |1 - B1 - B2| and |A| < 1.
A  = 0.5;  // weight of last period's value
B1 = 0.2;  // weight of the expectation formed one period ago
B2 = 0.1;  // and two periods ago
M  = 1;    // weight of y in the measurement
R  = 1;    // variance of u
V  = 1;    // variance of v

model(linear);
  [name='state (2.1)']
  y = A*y(-1) + B1*EXPECTATION(-1)(y) + B2*EXPECTATION(-2)(y) + u;

  [name='measurement (2.2)']
  z = M*y + v;
end;

shocks;
  var u = R;
  var v = V;
end;

varobs z;

stoch_simul(order=1, irf=20);
