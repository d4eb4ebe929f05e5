// The equilibrium conditions of Herbst's New Keynesian model, in levels and detrended by technology.
// The steady state is left to the solver. There can be several, so it starts near the printed one.
var y pi R g z c;
varexo e_R e_g e_z;
parameters tau nu phi beta gamma pi_star g_star psi1 psi2 rho_R rho_g rho_z;

tau     = 2.09;            // inverse of the intertemporal elasticity
nu      = 0.1;             // inverse of the elasticity of demand
phi     = 18.9;            // cost of adjusting prices
beta    = 1/(1 + 0.34/400);
gamma   = 1.0051;          // gross trend growth
pi_star = 1 + 3.16/400;    // the inflation target
g_star  = 1/(1 - 0.15);    // output over private spending
psi1    = 2.25;
psi2    = 0.65;
rho_R   = 0.81;
rho_g   = 0.98;
rho_z   = 0.93;

model;
  # discount = beta*(c(+1)/c)^(-tau);
  # flexible_output = (1 - nu)^(1/tau)*g;
  # desired_rate = gamma/beta*pi_star*(pi/pi_star)^psi1*(y/flexible_output)^psi2;

  [name='Euler equation']
  1 = discount*R/(gamma*z(+1)*pi(+1));

  [name='price setting']
  1 = phi*(pi - pi_star)*((1 - 1/(2*nu))*pi + pi_star/(2*nu))
      - phi*discount*y(+1)/y*(pi(+1) - pi_star)*pi(+1) + (1 - c^tau)/nu;

  [name='policy rule']
  R = desired_rate^(1 - rho_R)*R(-1)^rho_R*exp(e_R);

  log(g) = (1 - rho_g)*log(g_star) + rho_g*log(g(-1)) + e_g;
  log(z) = rho_z*log(z(-1)) + e_z;

  [name='market clearing']
  y = c + (1 - 1/g)*y + phi/2*(pi - pi_star)^2*y;
end;

initval;
  c  = 1.001*(1 - nu)^(1/tau);
  y  = 0.999*g_star*c;
  pi = pi_star;
  R  = 1.001*gamma/beta*pi_star;
  g  = 1.001*g_star;
  z  = 0.999;
end;
