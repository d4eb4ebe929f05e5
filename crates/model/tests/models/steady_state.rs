//! Steady states, given or searched for.

use infoset_model::ErrorKind;
use infoset_oracles::dense::largest;
use proptest::prelude::*;

use crate::{assert_close, assert_mentions, failure, file, linearize, model, seeded};

fn steady(text: &str) -> Vec<f64> {
    linearize(text).steady_state.as_slice().to_vec()
}

/// A business-cycle model whose productivity is `scale`, and its steady state.
fn business_cycle(scale: f64) -> (String, [f64; 4]) {
    let text = format!(
        "var y c k n; parameters A; A = {scale};
         model; 1/c = 0.99/c(+1)*(0.36*y(+1)/k + 0.975); y = k(-1)^0.36*(A*n)^0.64;
         k = y - c + 0.975*k(-1); 2*c/(1 - n) = 0.64*y/n; end;"
    );
    let capital = 0.36 / (1.0 / 0.99 - 0.975);
    let consumption = 1.0 - 0.025 * capital;
    let n = 0.64 / (0.64 + 2.0 * consumption);
    let y = scale * n * f64::powf(capital, 0.36 / 0.64);
    (text, [y, consumption * y, capital * y, n])
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_rough_guess_is_enough_in_any_units(errors in prop::array::uniform3(-2.0..2.0_f64), n in 0.05..0.95, power in -3..9) {
        let (text, expected) = business_cycle(10.0_f64.powi(power));
        let [y, c, k] = [0, 1, 2].map(|i| expected[i] * errors[i].exp());
        let found = steady(&format!("{text} initval; y = {y}; c = {c}; k = {k}; n = {n}; end;"));
        let ratios: Vec<f64> = found.iter().zip(expected).map(|(a, b)| a / b).collect();
        assert_close(&ratios, &[1.0; 4]);
    }
}

#[test]
fn no_guess_at_all_can_be_enough() {
    let (text, expected) = business_cycle(1.0);
    assert_close(&steady(&text), &expected);
}

#[test]
fn tiny_levels_are_found_and_zeros_are_exact() {
    let found = steady(
        "var c m r x z; model; m = c^-2; m = 0.99*m(+1)*r; c = 1e7*r^2; x = 0.3*sin(z); 2*(exp(z) - 1) = x; end;
         initval; c = 2e7; m = 1; r = 1; x = 0.1; z = 0.2; end;",
    );
    assert_close(
        &[found[1] * 1e14, found[2]],
        &[0.99_f64.powi(4), 1.0 / 0.99],
    );
    assert_eq!(found[3..], [0.0, 0.0]);
}

#[test]
fn a_unit_root_keeps_its_initial_value() {
    let found = steady(
        "var a y; varexo e; model; a = a(-1) + e; log(y) = a; end; initval; a = 2; y = 1; end;",
    );
    assert_close(&found, &[2.0, 2.0_f64.exp()]);
    let found = steady(
        "var p w i; model; p = p(-1) + i; w = p + 3; i = 0.5*i(-1); end; initval; i = 1; end;",
    );
    assert_close(&[found[1] - found[0], found[2]], &[3.0, 0.0]);
    assert!(found[0].abs() < 4.0);
}

#[test]
fn a_drifting_unit_root_has_no_steady_state() {
    for equations in [
        "x = x(-1) + 1; z = 0;",
        "x = 0.7*x(-1) + 0.2*x(-2) + 0.1*x(-3) + 1; z = 0;",
        "x = 0.7*x(-1) + 0.3*z(-1) + 1; z = 0.1*x(-1) + 0.9*z(-1);",
    ] {
        assert_eq!(
            failure(&format!("var x z; model; {equations} end;")).kind(),
            ErrorKind::SteadyState
        );
    }
}

#[test]
fn a_residual_that_only_fades_is_not_a_solution() {
    let error = failure(
        "var z c;\nmodel; z = 1;\n[name='Euler'] 1/c = 0.9/c(+1); end; initval; c = 1; end;",
    );
    assert_mentions(&error, "equation 2 (Euler), line 3");
}

#[test]
fn exogenous_variables_may_rest_away_from_zero() {
    let system = linearize(
        "var y; varexo e; varexo_det d; model; y = e^2*d(+1) + e(-1); end; initval; e = 3; d = 2; end;",
    );
    assert_close(system.steady_state.as_slice(), &[21.0, 3.0]);
    assert_close(system.shock.as_slice(), &[-12.0, 1.0]);
}

#[test]
fn static_equations_replace_dynamic_ones() {
    let text = |drift| {
        format!("var a y; model; [dynamic] a = a(-1) + {drift}; y = 2*a; [static] a = 4; end;")
    };
    assert_close(&steady(&text(0)), &[4.0, 8.0]);
    assert_mentions(&failure(&text(1)), "`[dynamic]`");
}

const CALIBRATED: &str = "var y n; parameters target chi later; target = 0.5;
    model; chi*n = 1; y = n^2; end;
    steady_state_model; n = target; inverse = 1/n; chi = inverse; y = n; y = y*n; end;";

#[test]
fn steady_state_model_sets_parameters_and_follows_new_values() {
    let model = model(CALIBRATED);
    assert_eq!(model.parameter_values()[1], 2.0);
    let other = model
        .with_parameter_values(&[0.25, f64::NAN, f64::NAN])
        .unwrap();
    assert_close(other.steady_state().unwrap().as_slice(), &[0.0625, 0.25]);
    assert_eq!(other.linearize().unwrap().current[(0, 1)], 4.0);
    assert!(model.with_parameter_values(&[]).is_err());
}

#[test]
fn later_statements_see_what_steady_found() {
    let model = model(&format!(
        "{CALIBRATED} steady; later = chi + y; stoch_simul;"
    ));
    assert_eq!(model.parameter_values()[2], 2.25);
}

#[test]
fn a_failed_steady_does_not_pass_its_guess_on() {
    let text = "var y; parameters a; a = -1; model; y^2 = a; end; initval; y = 2; end; steady; a = y; stoch_simul;";
    assert_mentions(&file(text).model().unwrap_err(), "no steady state");
}

#[test]
fn steady_state_model_is_checked_unless_nocheck() {
    let text = "var y z; model; y = 1; z = 2; end; steady_state_model; y = 1; end;";
    let error = failure(text);
    assert_mentions(&error, "equation 2, line 1: -2.000e0");
    assert_mentions(&error, "does not set `z`");
    assert_eq!(
        model(text).residuals().unwrap()[1],
        ("equation 2".to_owned(), -2.0)
    );
    assert_eq!(steady(&format!("{text} steady(nocheck);")), [1.0, 0.0]);
}

#[test]
fn histval_is_measured_from_the_steady_state() {
    let text = "var y z; varexo e; model; y = 1 + 0.25*y(-1) + 0.25*y(-3) + e(-1); z = y; end;";
    assert_eq!(largest(&model(text).initial_deviations().unwrap()), 0.0);
    let model = model(&format!(
        "{text} histval; y(0) = 5; y(-1) = 3; e(0) = 0.5; end;"
    ));
    assert_eq!(
        model.linearize().unwrap().variables,
        ["y", "z", "y(-1)", "y(-2)", "e"]
    );
    assert_close(
        model.initial_deviations().unwrap().as_slice(),
        &[3.0, 0.0, 1.0, -2.0, 0.5],
    );
}
