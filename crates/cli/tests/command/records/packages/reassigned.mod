// A parameter that changes between the smoother and the decomposition.
var y z;
varexo e u;
parameters rho;
rho = 0.5;
model(linear);
  y = rho*y(-1) + e + z;
  z = u;
end;
shocks;
  var e; stderr 1;
  var u; stderr 0.5;
end;
varobs y z;
calib_smoother(datafile=sample);
rho = 0.9;
shock_decomposition(nograph);
