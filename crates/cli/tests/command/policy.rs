//! A planner in a model file, against Svensson's closed forms.

use crate::{Desk, assert_near};

const KAPPA: f64 = 0.05;
const LAMBDA: f64 = 0.25;
const DELTA: f64 = 0.99;
const RHO: f64 = 0.35;

fn model(target: f64, command: &str) -> Desk {
    Desk::with(&format!(
        "var ybar nu pi y signal; varexo eta eps theta;
         model(linear);
           ybar = 0.9*ybar(-1) + eta; nu = {RHO}*nu(-1) + eps; signal = ybar + theta;
           pi = {DELTA}*pi(+1) + {KAPPA}*(y - ybar) + nu;
         end;
         shocks; var eta = 0.25; var eps = 1; var theta = 1; end;
         planner_objective pi^2 + {LAMBDA}*(y - ybar - {target})^2;
         {command}"
    ))
}

const DISCRETION: &str = "discretionary_policy(instruments=(y), planner_discount=0.99);";
const COMMITMENT: &str = "ramsey_model(instruments=(y), planner_discount=0.99); stoch_simul;";

#[test]
fn inflation_responds_to_the_estimated_cost_push_shock_as_on_the_slides() {
    let middle = 1.0 + DELTA + KAPPA * KAPPA / LAMBDA;
    let mu = (middle - (middle * middle - 4.0 * DELTA).sqrt()) / (2.0 * DELTA);
    for (command, g) in [
        (
            DISCRETION,
            LAMBDA / (KAPPA * KAPPA + LAMBDA * (1.0 - DELTA * RHO)),
        ),
        (COMMITMENT, mu / (1.0 - DELTA * RHO * mu)),
    ] {
        let desk = model(0.0, command);
        assert_near(&desk.json("irf model.mod")["irf"]["eps"]["pi"][0], g, 1e-9);
        // The gains k₂₂ and k₁₁ were computed with NumPy.
        let irf = desk.json("irf model.mod --agents-observe signal,pi");
        assert_near(&irf["irf"]["eps"]["pi"][0], g * 0.999_311_956, 1e-8);
        assert_near(
            &irf["estimates"]["irf"]["theta"]["ybar"][0],
            0.346_499_555_7,
            1e-8,
        );
        assert!(
            desk.json("solve model.mod --agents-observe signal,pi")["loss"]["timeless"]["filtering"]
                .as_f64()
                .unwrap() > 0.0
        );
    }
}

#[test]
fn an_output_target_gives_an_inflation_bias_only_under_discretion() {
    let bias = LAMBDA * KAPPA / (KAPPA * KAPPA + LAMBDA * (1.0 - DELTA));
    assert_near(
        &model(1.0, DISCRETION).json("moments model.mod")["mean"]["pi"],
        bias,
        1e-7,
    );
    assert_near(
        &model(1.0, COMMITMENT).json("moments model.mod")["mean"]["pi"],
        0.0,
        1e-9,
    );
}

#[test]
fn a_nonlinear_ramsey_problem_is_solved_under_full_information_only() {
    // With log utility and full depreciation, capital is the share αβ of output.
    let desk = Desk::with(
        "var c k z; varexo e;
         model; c + k = exp(z)*k(-1)^0.3; z = 0.9*z(-1) + e; end;
         initval; k = 0.2; c = 0.4; end;
         shocks; var e = 1; end;
         planner_objective log(c);
         ramsey_model(instruments=(k), planner_discount=0.95);",
    );
    assert_near(
        &desk.json("solve model.mod")["steady_state"]["k"],
        0.285_f64.powf(1.0 / 0.7),
        1e-9,
    );
    desk.refuses(
        "solve model.mod --agents-observe c",
        &["only under full information"],
    );
}

#[test]
fn partial_information_needs_to_know_the_instruments() {
    let desk = model(0.0, "ramsey_model(planner_discount=0.99); stoch_simul;");
    assert_near(&desk.json("irf model.mod")["irf"]["eta"]["y"][0], 0.5, 1e-9);
    desk.refuses("irf model.mod --agents-observe signal,pi", &["instruments"]);
}
