//! Declarations, expressions, timing and shocks.

use infoset_model::{ModelFile, Settings};
use nalgebra::dmatrix;

use crate::{AR, assert_close, linearize, model, response, warnings};

fn value(expression: &str) -> f64 {
    let text =
        format!("var y; parameters a b p; a = 2; b = 3; p = {expression}; model; y = p; end;");
    model(&text).parameter_values()[2]
}

#[test]
fn expressions_have_dynares_precedence_and_numbers() {
    for (expression, expected) in [
        ("-a^2", -4.0),
        ("a^-1*b", 1.5),
        ("-a^-b", -0.125),
        ("a-b-1", -2.0),
        ("12/a/b", 2.0),
        ("a*-b", -6.0),
        ("a--b", 5.0),
        ("+a", 2.0),
        ("1d-3", 0.001),
        (".5+5.", 5.5),
        ("1.E+2", 100.0),
        ("a<b == 1", 1.0),
        ("1+a>=b", 1.0),
        ("a!=b", 1.0),
        ("EXP(0) + Ln(1)", 1.0),
        ("min(a, inf)", 2.0),
        ("sign(0)", 0.0),
        ("cbrt(-8)", -2.0),
        ("normcdf(1.959963984540054)", 0.975),
        ("normcdf(b, b, a)", 0.5),
        ("norminv(0.975)", 1.959963984540054),
        ("normpdf(b, b, a)*sqrt(2*pi)", 0.5),
        ("gamma(5) + floor(2.5)", 26.0),
        ("a /* one */ + // two\n b % three\n", 5.0),
    ] {
        assert_close(&[value(expression)], &[expected]);
    }
}

#[test]
fn declarations_keep_tex_names_and_long_names() {
    let model = model(
        r"VAR y $y_t$ (long_name='Output (real), in %; // all', sector='a'), c ${\hat c}$ n;
          var y; VarExo e, u; model_local_variable m $m$;
          Model; # m = 2; y = m*e; END;
          model; [name='second'] c = u; n; end;",
    );
    let [y, c, n] = model.variables() else {
        panic!("three variables")
    };
    assert_eq!(y.long_name.as_deref(), Some("Output (real), in %; // all"));
    assert_eq!(c.tex_name.as_deref(), Some(r"{\hat c}"));
    assert_eq!((n.name.as_str(), &n.tex_name), ("n", &None));
    assert_eq!(
        model.linearize().unwrap().equations[1].0,
        "equation 2 (second)"
    );
}

#[test]
fn files_saved_on_windows_give_the_same_system() {
    let text = format!("// Modèle\n{AR}").replace('\n', "\r\n");
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let marked = format!("\u{feff}{text}").into_bytes();
    for bytes in [latin, marked] {
        let file = ModelFile::parse("test.mod", &bytes, &Settings::default()).unwrap();
        assert_eq!(
            file.model().unwrap().linearize().unwrap().lag,
            dmatrix![-0.5]
        );
    }
}

#[test]
fn long_leads_and_lags_shift_the_response() {
    let system = linearize(
        "var a back ahead news; varexo e; parameters rho; rho = 0.5;
         model; a(0) = rho(+1)*a(-1) + e; back = a(-3); ahead = a(3); news = e(-2) + 7*e(+1); end;",
    );
    assert_eq!(
        system.variables[4..],
        ["a(-1)", "a(-2)", "a(+1)", "a(+2)", "e", "e(-1)"]
    );
    assert_close(&response(&system, "back", 5), &[0.0, 0.0, 0.0, 1.0, 0.5]);
    assert_close(&response(&system, "ahead", 2), &[0.125, 0.0625]);
    assert_close(&response(&system, "news", 4), &[0.0, 0.0, 1.0, 0.0]);
}

#[test]
fn differences_and_distributed_lags_expand() {
    let system = linearize(
        "var a d l m; varexo e; parameters w_lag_1 w_lag_2 w_lag_3; w_lag_1 = 2; w_lag_2 = 3; w_lag_3 = 5;
         model; a = e; d = diff(diff(a)); l = adl(a, 'w', [1 3]); m = adl(a, 'w', 2); end;",
    );
    assert_close(&response(&system, "d", 4), &[1.0, -2.0, 1.0, 0.0]);
    assert_close(&response(&system, "l", 4), &[0.0, 2.0, 0.0, 5.0]);
    assert_close(&response(&system, "m", 4), &[0.0, 2.0, 3.0, 0.0]);
}

#[test]
fn past_expectations_know_nothing_of_later_shocks() {
    let system = linearize(
        "var a x z w; varexo e;
         model; a = 0.5*a(-1) + e; x = EXPECTATION(-2)(a); z = EXPECTATION(-1)(a(+1) + a(-1) + e);
         w = EXPECTATION(-1)(EXPECTATION(0)(a(-1))); end;",
    );
    assert_close(&response(&system, "x", 4), &[0.0, 0.0, 0.25, 0.125]);
    assert_close(&response(&system, "z", 3), &[0.0, 1.25, 0.625]);
    assert_close(&response(&system, "w", 3), &[0.0, 1.0, 0.5]);
}

#[test]
fn what_is_expected_of_the_present_or_past_goes_through_the_expected_matrix() {
    let now = linearize("var a x; varexo e; model; a = e; x = 3*EXPECTATION(0)(a - 2*a(-1)); end;");
    assert_eq!(
        now.expected,
        dmatrix![0.0, 0.0, 0.0; 0.0, 0.0, -3.0; 0.0, 0.0, 0.0]
    );
    assert_eq!(
        (now.current[(2, 0)], now.current[(2, 2)], now.lag[(2, 0)]),
        (1.0, -1.0, -2.0)
    );

    let past = linearize("var a x; varexo e; model; a = e; x = EXPECTATION(-1)(a(-1)); end;");
    assert_eq!(past.variables[2], "E[a]");
    assert_eq!(
        (past.expected[(2, 0)], past.lag[(1, 2)], past.lag[(1, 0)]),
        (1.0, -1.0, 0.0)
    );
}

#[test]
fn predetermined_variables_are_dated_by_when_they_are_chosen() {
    let system = linearize(
        "var k y; varexo e; predetermined_variables k; model; # s = k; k(+1) = 0.5*s + e; y = k; end;",
    );
    assert_close(&response(&system, "k", 2), &[1.0, 0.5]);
    assert_close(&response(&system, "y", 2), &[0.0, 1.0]);
}

#[test]
fn the_steady_state_operator_is_a_constant() {
    let system = linearize(
        "var y gap; varexo e; model; y = 4 + e; gap = y/STEADY_STATE(y(+1)) + steady_state(y^2); end; initval; y = 1; end;",
    );
    assert_close(system.steady_state.as_slice(), &[4.0, 17.0]);
    assert_close(&response(&system, "gap", 1), &[0.25]);
}

#[test]
fn deflated_variables_match_the_model_detrended_by_hand() {
    let rest = "log(g) = 0.02 + e; end; initval; g = 1; k = 1; z = 1; end;";
    let by_hand = linearize(&format!(
        "var g k z; varexo e; model; k = 0.5*k(-1)/g + 1; z = k(+1)*g(+1)/k; {rest}"
    ));
    let deflated = linearize(&format!(
        "var g; varexo e; trend_var(growth_factor=g) A; var(deflator=A) k; var z;
         model; k = 0.5*k(-1) + A; z = k(+1)/k; {rest}"
    ));
    assert_close(
        deflated.steady_state.as_slice(),
        by_hand.steady_state.as_slice(),
    );
    assert_close(&response(&deflated, "z", 4), &response(&by_hand, "z", 4));

    let logs = linearize(
        "log_trend_var(log_growth_factor=0.1) T; var(log_deflator=T) x; model; x = 0.5*x(-2) + 0.5*T; end;",
    );
    assert_close(&[logs.steady_state[0]], &[-0.2]);
}

#[test]
fn loglinear_gives_the_elasticities_of_the_exact_growth_model() {
    let system = linearize(
        "var c k a; varexo e; parameters alpha beta; alpha = 0.3; beta = 0.95;
         model; 1/c = beta*alpha*a(+1)*k^(alpha-1)/c(+1); c + k = a*k(-1)^alpha; a = 2^0.5*a(-2)^0.5*exp(e); end;
         initval; c = 1; k = 0.5; a = 1.5; end; stoch_simul(order=1, loglinear);",
    );
    // A fixed share of output is saved.
    assert_close(
        &[system.steady_state[1]],
        &[(0.3_f64 * 0.95 * 2.0).ln() / 0.7],
    );
    assert_close(&response(&system, "k", 3), &[1.0, 0.3, 0.59]);
}

const THREE: &str = "var x y; varexo a b c; model; x = a + b; y = c; end; varobs x y;";

#[test]
fn shocks_blocks_add_up_and_correlations_wait_for_variances() {
    let system = linearize(&format!(
        "{THREE} shocks; corr a, b = 0.5; var a; stderr 2; var b = 9; end;
         shocks; var c = 1; var c, a = -0.5; var y; stderr 0.5; var x = 1; corr x, y = 0.2; end;"
    ));
    assert_eq!(
        system.shock_covariance,
        dmatrix![4.0, 3.0, -0.5; 3.0, 9.0, 0.0; -0.5, 0.0, 1.0]
    );
    assert_eq!(system.measurement_covariance, dmatrix![1.0, 0.1; 0.1, 0.25]);
}

#[test]
fn overwrite_forgets_earlier_shocks() {
    let system = linearize(&format!(
        "{THREE} shocks; var a = 4; end; shocks(overwrite); var b = 1; end;"
    ));
    assert_close(
        system.shock_covariance.diagonal().as_slice(),
        &[0.0, 1.0, 0.0],
    );
}

#[test]
fn sigma_e_is_either_triangle() {
    for triangle in ["[4 (2*0.5) 0; 9 -1; 1]", "[4; 1, 9; 0 -1 1]"] {
        let system = linearize(&format!("{THREE} Sigma_e = {triangle};"));
        assert_eq!(
            system.shock_covariance,
            dmatrix![4.0, 1.0, 0.0; 1.0, 9.0, -1.0; 0.0, -1.0, 1.0]
        );
    }
}

#[test]
fn a_parameter_that_is_set_moves_those_computed_from_it() {
    let text = "var y; parameters a b; a = 1; b = 2*a; a = 3; model; y = b; end;";
    let file = ModelFile::parse(
        "test.mod",
        text.as_bytes(),
        &Settings::default().set("a", 5.0),
    )
    .unwrap();
    assert_eq!(file.model().unwrap().parameter_values(), [5.0, 10.0]);
}

#[test]
fn estimated_params_fill_only_what_is_not_calibrated() {
    let text = "var y; varexo e; parameters a b c d f; a = 1; model; y = a + b + c + d + f + e; end;
        estimated_params; a, 9; b, 2, 0, 5, normal_pdf, 9, 1; c, GAMMA_PDF, 3, 1; d, uniform_pdf, , , 3, 5; f, 9;
        stderr e, 0.5, inv_gamma_pdf, 1, inf; end;
        estimated_params_init; f, 5; end; estimated_params_bounds; a, 0, 10; end;";
    assert_eq!(model(text).parameter_values(), [1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(linearize(text).shock_covariance, dmatrix![0.25]);
    assert!(warnings(text)[0].contains("`f`, `b`, `c`, `d`, `stderr e`"));
}

#[test]
fn change_type_turns_a_parameter_into_a_variable() {
    let model = model(
        "var y; parameters a; change_type(var) a; change_type(parameters) y; y = 6; model; y = 2*a; end;",
    );
    assert_close(model.steady_state().unwrap().as_slice(), &[3.0]);
}
