//! Points that have no likelihood, and models and data that can have none.

use infoset_estimate::Cause;
use infoset_model::{Likelihood, Matrix};

use crate::likelihood::some_data;
use crate::{AR, assert_mentions, model};

#[test]
fn each_failure_has_its_cause() {
    use Cause::*;
    let nan = f64::NAN;
    #[rustfmt::skip]
    let cases = [
        ("y = a*y(+1) + e; x = u;", "", 2.0, Indeterminate, "indeterminate"),
        ("y = a*y(-1) + e; x = u;", "", 2.0, NoStableSolution, "no stable solution"),
        ("y = 1 + a*y(-1) + e; x = u;", "", 1.0, NoSteadyState, "no steady state"),
        ("y = 1 + 0.7*y(-1) + (a - 0.7)*y(-2) + e; x = u;", "", 1.0, NoSteadyState, "no steady state"),
        ("y^2 = a + e; x = u;", "initval; y = 1; end;", -1.0, NoSteadyState, "equation 1"),
        ("y = zero*log(a) + e; x = u;", "", -1.0, NoSteadyState, "not a real number"),
        ("y = a + e; x = u;", "steady_state_model; y = sqrt(a^2); end;", -1.0, NoSteadyState, "do not solve"),
        ("y^2 = a + e; x = u;", "steady_state_model; y = sqrt(a); end;", -1.0, NoSteadyState, "`y` is not a real"),
        ("y = a + e; x = 1 + u;", "stoch_simul(loglinear);", -1.0, NoSteadyState, "positive steady state"),
        ("[dynamic] y = y(-1) + a - 0.5 + e; [static] y = 0; x = u;", "", 1.0, NoSteadyState, "`[dynamic]`"),
        ("y = e; x = y + a*u;", "", 0.0, StochasticSingularity, "determines `x` exactly"),
        ("y = a*y(-1) + e; x = u;", "", 1.0, UnitRoot, "1 unit root(s) at these values, but 0"),
        ("y = y(-1) + e; x = a*x(-1) + u;", "", 1.0 - 1e-7, UnitRoot, "2 unit root(s) at these values, but 1"),
        ("y = sqrt(a + e); x = u;", "", 0.0, Other, "no finite derivative"),
        ("y = a*e; x = u;", "", nan, Other, "`a` is NaN"),
    ];
    for (equations, rest, value, cause, part) in cases {
        let model = model(&format!(
            "var y x; varexo e u; parameters a zero; zero = 0; a = 0.5; model; {equations} end;
            shocks; var e = 1; var u = 1; end; varobs y x; estimated_params; a, 0.5; end; {rest}"
        ));
        let likelihood = Likelihood::new(&model, some_data(&model), None).unwrap();
        assert!(likelihood.at(&[0.5]).is_ok() && likelihood.is_compiled_at(&[0.5]));
        let rejection = likelihood.at(&[value]).expect_err(equations);
        assert_eq!(rejection.cause(), cause, "{equations} {rejection}");
        assert!(rejection.to_string().contains(part), "{rejection}");
        assert_eq!(likelihood.at(&[]).unwrap_err().cause(), Other);
    }
}

/// In the growth of an AR(1) that counts as a trend, the diffuse likelihood is higher by `−log(1 − ρ)`.
#[test]
fn the_likelihood_has_no_spike_where_a_persistence_reaches_one() {
    for (start, lower) in [(0.5, 0.0), (1.0 - 1e-7, 0.0), (1.0, 0.0), (1.0, 0.9995)] {
        let model = model(&format!(
            "var g y; varexo e; parameters rho; model; g = rho*g(-1) + e; y = g - g(-1); end;
            shocks; var e = 1; end; varobs y; estimated_params; rho, {start}, {lower}, 1; end;"
        ));
        let data = Matrix::from_column_slice(5, 1, &[1.0, 2.0, 0.5, 3.0, 1.0]);
        let noise = data
            .map(|y| -0.5 * (std::f64::consts::TAU.ln() + y * y))
            .sum();
        let likelihood = Likelihood::new(&model, data, None).unwrap();
        for gap in [1e-4, 1e-5, 3e-6, 1.5e-6, 0.0] {
            assert!((likelihood.at(&[1.0 - gap]).unwrap() - noise).abs() < 1e-9 + 10.0 * gap);
        }
        for gap in [9e-7, 1e-7, 1e-9] {
            assert_eq!(
                likelihood.at(&[1.0 - gap]).unwrap_err().cause(),
                Cause::UnitRoot
            );
        }
    }
}

#[test]
fn covariances_must_be_possible() {
    let model = model(
        "var y x; varexo e u v; model; y = e + v; x = u; end; varobs y x;
        shocks; var e = 1; var u = 1; var v = 1; corr u, v = 0.9; var x = 1; var y, x = 0.5; end;
        estimated_params; corr e, u, 0; stderr v, 1; stderr y, 1; end;",
    );
    let likelihood = Likelihood::new(&model, some_data(&model), None).unwrap();
    for possible in [[0.4, 1.0, 1.0], [1.0, 0.0, 0.5]] {
        assert!(likelihood.at(&possible).is_ok());
    }
    for values in [
        [0.5, 1.0, 1.0],
        [1.5, 0.0, 1.0],
        [0.0, -1.0, 1.0],
        [0.0, 1e200, 1.0],
        [0.0, 1.0, 0.4],
    ] {
        let cause = likelihood.at(&values).unwrap_err().cause();
        assert_eq!(cause, Cause::InvalidCovariance, "{values:?}");
    }
}

#[test]
fn the_response_of_agents_must_not_cancel_their_news() {
    let model = model(
        "var x s; varexo e; parameters a;
        model; x = 0.5*x(-1) + e; s = x - a*EXPECTATION(0)(x); end;
        shocks; var e = 1; end; varobs x; estimated_params; a, 0.5; end;",
    );
    let seen = ["s".to_owned()];
    let likelihood = Likelihood::new(&model, some_data(&model), Some(&seen)).unwrap();
    assert!(likelihood.at(&[0.5]).is_ok());
    let cause = likelihood.at(&[1.0]).unwrap_err().cause();
    assert_eq!(cause, Cause::NoAgentsFilter);
}

#[test]
fn a_start_without_a_steady_state_does_not_rule_out_other_points() {
    let model = model(
        "var y; varexo e; parameters a; model; y = 1 + a*y(-1) + e; end;
        shocks; var e = 1; end; varobs y; estimated_params; a, 1; end;",
    );
    let likelihood = Likelihood::new(&model, some_data(&model), None).unwrap();
    assert!(likelihood.at(&[1.0]).is_err() && likelihood.at(&[0.5]).is_ok());
}

#[test]
fn what_no_value_could_cure_is_an_error() {
    let column = |x: f64| Matrix::from_column_slice(2, 1, &[1.0, x]);
    let planner = |objective: &str| {
        format!(
            "var p x; varexo u; model; p = 0.9*p(+1) + x + u; end; varobs p;
            planner_objective {objective}; ramsey_model(planner_discount=0.9);"
        )
    };
    #[rustfmt::skip]
    let cases = [
        (AR.replace("varobs y;", ""), column(1.0), None, "`varobs`"),
        (AR.replace("rho = 0.5;", ""), column(1.0), None, "`rho` has no value"),
        (AR.replace("stderr 2", "stderr inf"), column(1.0), None, "the variance of `e`"),
        (format!("{AR}estimated_params; rho; end;"), column(1.0), None, "starting value"),
        (AR.to_owned(), Matrix::zeros(2, 2), None, "a column for each of `y`"),
        (AR.to_owned(), Matrix::zeros(0, 1), None, "at least one row"),
        (AR.to_owned(), column(f64::INFINITY), None, "`y` is inf in period 2"),
        (format!("{AR}estimation(loglinear);"), column(0.0), None, "`logdata`"),
        (AR.to_owned(), column(1.0), Some("Y"), "did you mean `y`"),
        (planner("p^2 + x^2"), column(1.0), None, "linear-quadratic planner"),
        (planner("p^4 + x^2"), column(1.0), Some("p"), "only under full information"),
    ];
    for (text, data, seen, part) in cases {
        let seen = seen.map(|name| vec![name.to_owned()]);
        let error = Likelihood::new(&model(&text), data, seen.as_deref()).expect_err(part);
        assert_mentions(&error, part);
    }
    let calibrated = Likelihood::new(&model(AR), column(1.0), None).unwrap();
    assert!(calibrated.at(&[]).is_ok());
    assert!(calibrated.with_presample(3).at(&[]).is_err());
}
