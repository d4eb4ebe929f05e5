//! Ramsey problems that are not linear-quadratic, against closed forms and conditions derived by hand.

use super::{assert_close, assert_mentions, failure, file, linearize, model, response, warnings};

const ALPHA: f64 = 0.3;
const BETA: f64 = 0.95;

/// Growth with log utility and full depreciation, where the planner saves the share `alpha*beta`.
fn growth(start: &str) -> String {
    format!(
        "var c k z; varexo e; parameters alpha beta output; alpha = {ALPHA}; beta = {BETA};
        model; # y = exp(z)*k(-1)^alpha; c + k = y; z = 0.8*z(-1) + e; end;
        {start}
        planner_objective log(c);
        ramsey_model(instruments=(k), planner_discount=beta);"
    )
}

const GUESS: &str = "initval; c = 0.5; k = 0.3; end;";
const CONDITIONAL: &str =
    "steady_state_model; z = 0; output = k^alpha; c = output - k; end; initval; k = 0.3; end;";

fn capital() -> f64 {
    (ALPHA * BETA).powf(1.0 / (1.0 - ALPHA))
}

#[test]
fn the_planner_of_a_growth_model_saves_a_constant_share() {
    let (k, c) = (capital(), capital().powf(ALPHA) - capital());
    let in_logs: Vec<f64> = (1..=8)
        .map(|t| (0.8_f64.powi(t) - ALPHA.powi(t)) / (0.8 - ALPHA))
        .collect();
    let complete = "steady_state_model; k = (alpha*beta)^(1/(1 - alpha)); c = k^alpha - k; end;";
    for start in [GUESS, CONDITIONAL, complete, ""] {
        for instruments in ["instruments=(k), ", ""] {
            let text = growth(start).replace("instruments=(k), ", instruments);
            let system = linearize(&text);
            assert!(system.planner.is_none() && system.current.is_square());
            assert_eq!(
                system.variables[system.declared..],
                ["multiplier#1", "multiplier#2"]
            );
            assert_close(&system.steady_state.as_slice()[..4], &[c, k, 0.0, -1.0 / c]);
            for (name, level) in [("c", c), ("k", k)] {
                let expected: Vec<f64> = in_logs.iter().map(|x| x * level).collect();
                assert_close(&response(&system, name, 8), &expected);
            }
            assert_eq!(warnings(&text), [""; 0]);
        }
    }
}

#[test]
fn the_sign_and_scale_of_the_objective_do_not_matter() {
    for start in [GUESS, CONDITIONAL] {
        for objective in ["-log(c)", "1e-7*log(c)", "1e7*log(c)"] {
            let model = model(&growth(start).replace("log(c)", objective));
            assert_close(&[model.steady_state().unwrap()[1]], &[capital()]);
        }
    }
}

#[test]
fn parameters_and_later_commands_follow_the_optimal_instruments() {
    let file = file(&(growth(CONDITIONAL) + "steady; check;"));
    let steps: Vec<_> = file.steps().map(Result::unwrap).collect();
    assert_eq!(steps.len(), 2);
    for step in steps {
        let output = capital().powf(ALPHA);
        assert_close(step.model.parameter_values(), &[ALPHA, BETA, output]);
        let levels = step.model.steady_state().unwrap();
        assert_close(levels.as_slice(), &[output - capital(), capital(), 0.0]);
    }
}

#[test]
fn loglinear_leaves_the_multipliers_in_levels() {
    let text = growth(GUESS)
        .replace("exp(z)", "z")
        .replace("z = 0.8*z(-1)", "log(z) = 0.8*log(z(-1))")
        .replace("c = 0.5;", "c = 0.5; z = 1;");
    let system = linearize(&(text + "stoch_simul(order=1, loglinear);"));
    assert_close(&response(&system, "c", 2), &[1.0, 0.8 + ALPHA]);
}

#[test]
fn long_leads_and_lags_give_the_conditions_derived_by_hand() {
    let constraint = "p = 0.3*p(+2)*exp(0.1*x) + 0.2*p(-2) + 0.5*x + e + 0.4*e(-1)*x;";
    let derived = linearize(&format!(
        "var p x; varexo e; model; {constraint} end;
        planner_objective p^2/2 + exp(x) - 2*x; ramsey_model(planner_discount=0.9);"
    ));
    let by_hand = linearize(&format!(
        "var p x m; varexo e; model; {constraint}
        p + m - 0.3*m(-2)*exp(0.1*x(-2))/0.81 - 0.2*0.81*m(+2);
        exp(x) - 2 - m*(0.03*p(+2)*exp(0.1*x) + 0.5 + 0.4*e(-1)); end;"
    ));
    assert!(by_hand.steady_state[2].abs() > 0.1);
    assert_close(
        &derived.steady_state.as_slice()[..3],
        &by_hand.steady_state.as_slice()[..3],
    );
    for (ours, theirs) in [("p", "p"), ("x", "x"), ("multiplier#1", "m")] {
        assert_close(
            &response(&derived, ours, 10),
            &response(&by_hand, theirs, 10),
        );
    }
}

const PHILLIPS: &str = "var p x; varexo u; model; p = 0.9*p(+1) + 0.5*x + u; end;";

#[test]
fn a_loss_with_the_same_curvature_gives_the_linear_quadratic_policy() {
    // Under commitment x[t] = root*(x[t-1] - 0.5*u[t]), with 0.9*root^2 - 2.15*root + 1 = 0.
    let root = (2.15 - (2.15_f64.powi(2) - 3.6).sqrt()) / 1.8;
    let expected: Vec<f64> = (1..=6).map(|t| -0.5 * root.powi(t)).collect();
    for block in ["", "steady_state_model; p = 5*x; end;"] {
        let system = linearize(&format!(
            "{PHILLIPS} {block} initval; x = 0.1; end;
            planner_objective cosh(p) + cosh(x); ramsey_policy(planner_discount=0.9);"
        ));
        assert_close(&response(&system, "x", 6), &expected);
    }
}

#[test]
fn only_derived_conditions_require_full_information() {
    assert!(model(&growth(GUESS)).requires_full_information());
    assert!(!model(super::AR).requires_full_information());
    let quadratic = model(&format!(
        "{PHILLIPS} planner_objective p^2 + x^2; ramsey_model;"
    ));
    assert!(!quadratic.requires_full_information());
    assert!(quadratic.linearize().unwrap().planner.is_some());
}

#[test]
fn a_point_that_is_infeasible_or_not_optimal_is_refused() {
    let fixed = growth("steady_state_model; k = 0.3; c = k^alpha - k; end;");
    for text in [
        fixed.clone(),
        fixed.replace("log(c)", "1e-12*log(c)"),
        fixed + "steady(nocheck);",
    ] {
        assert_mentions(&failure(&text), "the planner's condition for `k`");
    }
    let infeasible = growth(&CONDITIONAL.replace("output - k", "output + 1"));
    assert_mentions(&failure(&infeasible), "do not solve the equations");
    for block in ["", "steady_state_model; y = x; end;"] {
        let unbounded = format!(
            "var y x; model; y = x; end; {block} initval; x = 1; y = 1; end;
            planner_objective log(y); ramsey_model;"
        );
        assert_mentions(&failure(&unbounded), "no steady state");
    }
}

#[test]
fn what_the_conditions_cannot_express_is_refused() {
    for (from, to, message) in [
        ("= y;", "= EXPECTATION(-1)(y);", "`EXPECTATION` is not"),
        ("z = 0.8", "[static] z = 0; [dynamic] z = 0.8", "`[static]`"),
        ("var c", "var idle c", "instruments"),
        ("log(c)", "alpha", "depends on no variable"),
        ("ramsey_model", "discretionary_policy", "not linear"),
    ] {
        assert_mentions(&failure(&growth(GUESS).replace(from, to)), message);
    }
    let idle = "var p x idle; model; p = exp(x); end; planner_objective p^2; ramsey_model;";
    assert_mentions(&failure(idle), "depends on `idle`");
}
