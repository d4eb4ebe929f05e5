//! The fingerprint changes with the likelihood, and with nothing else.

use infoset_model::{ModelFile, Settings};

use crate::{file, model};

const FILE: &str = "var y k (long_name='Capital') c; varexo e u; varexo_det d;
parameters rho scale unused share; predetermined_variables k;
rho = 0.5; scale = 2/3; unused = 1;
model;
  # half = scale/2;
  [name='output'] y = exp(e)*y(-1)^rho*k^-half;
  [dynamic] k(+1) - (1 - share)*k - share*exp(u);
  [static] k = 1;
  c = EXPECTATION(-1)(y)/STEADY_STATE(y) + 1e-7*d;
end;
steady_state_model; share = scale/4; y = 1; k = 1; c = 1; end;
initval; d = 2; end;
shocks; var e = 4; var u; stderr 0.1; corr e, u = 0.3; var y = 1; var c = 9; var y, c = 0.5; end;
varobs y c;
estimated_params; rho, beta_pdf, 0.5, 0.1; stderr e, gamma_pdf, 1, 1; end;
estimation(loglinear, datafile=d);";

const PLANNER: &str = "var p x; varexo u; parameters b; b = 0.9;
trend_var(growth_factor = 1+b) A; var(deflator=A) w;
model; p = b*p(+1) + x + u; w = A*p; end; initval; x = 1; end;
planner_objective p^2 + x^2; discretionary_policy(instruments=(x), planner_discount=b);";

/// Stored checkpoints hold the hash of this text: if the test fails, change the code.
#[test]
fn the_text_is_pinned() {
    let expected = "var y k c
varexo e u
varexo_det d
varobs y c
predetermined k
local half = scale/2
equation y = exp(e)*y(-1)^rho*k^-half
dynamic k(1) - (1 - share)*k - share*exp(u) = 0
static k = 1
equation c = EXPECTATION(-1)(y)/STEADY_STATE(y) + 1e-7*d
steady share = scale/4
steady y = 1
steady k = 1
steady c = 1
estimated rho
estimated stderr e
stderr u = 1.00000000000e-1
corr e,u = 3.00000000000e-1
stderr y = 1.00000000000e0
stderr c = 3.00000000000e0
covariance y,c = 5.00000000000e-1
scale = 6.66666666667e-1
initval d = 2.00000000000e0
loglinear
";
    assert_eq!(model(FILE).fingerprint(), expected);
    let expected = "var p x w
varexo u
growth_factor A = 1 + b
deflator w = A
equation p = b*p(1) + x + u
equation w = A*p
objective p^2 + x^2
b = 9.00000000000e-1
initval x = 1.00000000000e0
discretion discount = 9.00000000000e-1
instrument x
";
    assert_eq!(model(PLANNER).fingerprint(), expected);
}

#[test]
fn it_changes_with_whatever_the_likelihood_depends_on() {
    let original = model(FILE).fingerprint();
    for (old, new) in [
        ("2/3", "0.66666666"),
        ("y(-1)^rho", "y(-2)^rho"),
        ("scale/2", "scale/3"),
        ("scale/4", "scale/5"),
        ("stderr 0.1", "stderr 0.2"),
        ("corr e, u = 0.3", "var e, u = 0.06"),
        ("var c = 9", "var c = 8"),
        ("varobs y c", "varobs c y"),
        (" predetermined_variables k;", ""),
        ("d = 2", "d = 3"),
        ("stderr e, gamma", "stderr u, gamma"),
        ("loglinear, ", ""),
        ("loglinear", "loglinear, logdata"),
        ("estimation", "steady(nocheck); estimation"),
    ] {
        let changed = model(&FILE.replace(old, new)).fingerprint();
        assert_ne!(changed, original, "{new}");
    }
}

#[test]
fn it_ignores_everything_else() {
    let original = model(FILE).fingerprint();
    for (old, new) in [
        (";", " ; // a comment\n"),
        ("y(-1)^rho", "\n@#define lag = 1\n( y(-@{lag}) ) ^ rho"),
        ("[name='output']", ""),
        ("'Capital'", "'Machines'"),
        ("unused = 1", "unused = 2"),
        ("rho = 0.5", "rho = 0.6"),
        ("var e = 4", "var e = 5"),
        ("beta_pdf, 0.5", "beta_pdf, 0.6"),
        ("datafile=d);", "mh_replic=5); stoch_simul;"),
        ("estimation", "steady; check; estimation"),
    ] {
        let changed = model(&FILE.replace(old, new)).fingerprint();
        assert_eq!(changed, original, "{new}");
    }
    let renamed = ModelFile::parse("other.mod", FILE.as_bytes(), &Settings::default());
    assert_eq!(renamed.unwrap().model().unwrap().fingerprint(), original);
    let at_command = file(FILE).estimation().unwrap().unwrap().model;
    let moved = at_command.with_estimates(&[0.1, 0.2]).unwrap();
    assert_eq!(moved.fingerprint(), original);
}
