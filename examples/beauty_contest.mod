// A beauty contest: each of a continuum of players wants to be near the fundamental and near the rest.
//
// The numbers are illustrative.
//
// Each player has only a private signal. The average action is a weighted sum of average
// expectations of every order, and each order moves more slowly than the one before. Its response
// is (1 - g/rho)/((1 - g L)(1 - rho L)), where g + 1/g = rho + 1/rho + (1 - alpha)/(rho sigma^2).
//
//   infoset run examples/beauty_contest.mod
//   infoset irf examples/beauty_contest.mod --variables theta --shocks e --orders 3
//   infoset moments examples/beauty_contest.mod --set alpha=0.9
//
// Dynare takes the next line for a comment, and so solves the model under full information.
// infoset: agent player observes theta + private_noise(sigma)

var theta  (long_name='fundamental')
    action (long_name='action of one player')
    crowd  (long_name='average action');

varexo e (long_name='shock to the fundamental');

parameters alpha rho sigma;

alpha = 0.5;  // weight on the others' actions
rho   = 0.9;  // persistence of the fundamental
sigma = 2;    // standard deviation of the private noise

model(linear);
  [name='best response', agent='player', chooses='action']
  action = (1 - alpha)*theta + alpha*crowd;

  [name='aggregation', average]
  crowd = action;

  [name='fundamental']
  theta = rho*theta(-1) + e;
end;

shocks;
  var e; stderr 1;
end;

stoch_simul(order=1, irf=20);
