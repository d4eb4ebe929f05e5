//! The compiled likelihood, against Dynare, reference values and the plain route.

use infoset::linalg::covariance_factor;
use infoset::{LinearModel, Prior};
use infoset_estimate::Parameter;
use infoset_model::{Command, Likelihood, Matrix, Model, ModelFile, Settings, Step};
use proptest::prelude::*;

use crate::{model, seeded};

pub const LINEAR: &str = include_str!("../files/linear.mod");
pub const NONLINEAR: &str = include_str!("../files/nonlinear.mod");

/// The US series with these names.
fn us_data(names: &[String]) -> Matrix {
    let text = include_str!("../../../../data/us-small-nk.csv");
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    Matrix::from_fn(rows.len() - 1, names.len(), |t, j| {
        let column = rows[0].iter().position(|name| *name == names[j]);
        rows[t + 1][column.unwrap()].parse().unwrap()
    })
}

/// Positive numbers with no pattern, and a few gaps.
pub fn some_data(model: &Model) -> Matrix {
    Matrix::from_fn(12, model.observables().len(), |t, j| {
        match (t + 3 * j) % 7 {
            5 => f64::NAN,
            _ => 1.5 + ((t * t + 5 * j) as f64).sin(),
        }
    })
}

pub fn step(text: &str, variant: &str, moved: bool) -> Step {
    let settings = Settings::default()
        .define("variant", &format!("\"{variant}\""))
        .define("moved", &moved.to_string());
    let file = ModelFile::parse("test.mod", text.as_bytes(), &settings).unwrap();
    file.estimation().unwrap().unwrap()
}

pub fn starts(model: &Model) -> Vec<f64> {
    let parameters = model.estimated_parameters().unwrap();
    parameters.iter().map(Parameter::start).collect()
}

/// By `linearize`, QZ and the textbook filter on every variable.
///
/// It is conditional on the first period, whose density under a unit root depends on the states' units.
pub fn plainly(model: &Model, data: &Matrix, seen: Option<&[String]>) -> Option<f64> {
    let system = model.linearize().ok()?;
    let n = system.variables.len();
    let picking = |names: &[String]| {
        Matrix::from_fn(names.len(), n, |i, j| {
            f64::from(system.variables[j] == names[i])
        })
    };
    let shock = &system.shock * covariance_factor(&system.shock_covariance).ok()?;
    let [lag, current, lead] = [&system.lag, &system.current, &system.lead].map(Matrix::clone);
    let equations = LinearModel::new(lag, current, lead, shock).ok()?;
    let equations = equations.with_current_expectations(&system.expected).ok()?;
    let observed = picking(model.observables());
    let process = match seen {
        None => equations.solve().ok()?.state_space(observed.clone()),
        Some(seen) => {
            let solution = equations.solve_observing(&picking(seen)).ok()?;
            let whole = solution.equilibrium.variables().ok()?;
            whole.observing(&observed * whole.observation())
        }
    };
    let process = process
        .and_then(|process| process.with_observation_intercept(observed * &system.steady_state))
        .and_then(|process| process.with_measurement_errors(&system.measurement_covariance))
        .ok()?;
    let in_units = |x: f64| {
        if model.takes_logs_of_data() {
            x.ln()
        } else {
            x
        }
    };
    let prior = Prior::long_run(&process).ok()?;
    let up_to = |periods| {
        let filtered = process.filter(&prior, &data.rows(0, periods).map(in_units));
        Some(filtered.ok()?.log_likelihood())
    };
    Some(up_to(data.nrows())? - up_to(1)?)
}

#[track_caller]
fn assert_near(computed: f64, expected: f64, tolerance: f64) {
    assert!(
        (computed - expected).abs() <= tolerance * expected.abs().max(1.0),
        "computed {computed}, expected {expected}"
    );
}

/// Requires the plain route's answer, and tells whether the compiled route gave it.
#[track_caller]
fn check(model: &Model, data: &Matrix, seen: Option<&[String]>, values: &[f64]) -> bool {
    let likelihood = Likelihood::new(model, data.clone(), seen)
        .unwrap()
        .with_presample(1);
    let expected = plainly(&model.with_estimates(values).unwrap(), data, seen).unwrap();
    assert_near(likelihood.at(values).unwrap(), expected, 1e-9);
    likelihood.is_compiled_at(values)
}

/// The values are Dynare 5.3's and statsmodels', which agree.
#[test]
fn the_small_model_has_the_reference_log_likelihoods() {
    let names =
        "tau,kappa,psi1,psi2,rho_R,rho_g,rho_z,rA,piA,gammaQ,stderr e_R,stderr e_g,stderr e_z";
    let lines: String = names.split(',').flat_map(|name| [name, ", 0.5;"]).collect();
    let head = LINEAR.split("estimated_params;").next().unwrap();
    let errors = "var ygr; stderr 0.1160; var infl; stderr 0.2942; var int; stderr 0.4476;";
    #[rustfmt::skip]
    let points = [
        [2.09, 0.98, 2.25, 0.65, 0.81, 0.98, 0.93, 0.34, 3.16, 0.51, 0.19, 0.65, 0.24],
        [3.26, 0.89, 1.88, 0.53, 0.76, 0.98, 0.89, 0.19, 3.29, 0.73, 0.20, 0.58, 0.29],
    ];
    for (errors, expected) in [
        ("", [-292.22986529, -303.53300918]),
        (errors, [-306.20734723, -313.89745670]),
    ] {
        let text =
            format!("{head} shocks; {errors} end; estimated_params; {lines} end; estimation;");
        let model = step(&text, "plain", false).model;
        let likelihood = Likelihood::new(&model, us_data(model.observables()), None).unwrap();
        for (point, expected) in points.iter().zip(expected) {
            assert!(likelihood.is_compiled_at(point));
            assert_near(likelihood.at(point).unwrap(), expected, 1e-10);
        }
    }
}

/// Recorded from Dynare 5.3 by `scripts/record_dynare_likelihoods.py`.
#[test]
fn samples_covariances_and_nonlinear_models_agree_with_dynare() {
    for (text, variant, expected) in [
        (LINEAR, "plain", -293.1242807214),
        (LINEAR, "presample", -274.0881436943),
        (LINEAR, "window", -183.4934462898),
        (LINEAR, "prefilter", -206.4094867948),
        (LINEAR, "kept", -286.0402563866),
        (LINEAR, "correlations", -307.7179041708),
        (NONLINEAR, "search", -317.5071481576),
        (NONLINEAR, "closed", -317.8983042900),
        (NONLINEAR, "loglinear", -100.7874564577),
        (NONLINEAR, "logdata", -596.2130939982),
    ] {
        let Step { command, model, .. } = step(text, variant, false);
        let Command::Estimation(options) = command else {
            panic!("{command:?}")
        };
        let data = us_data(model.observables());
        let first = options.sample.first_obs.unwrap_or(1) - 1;
        let data = data.rows(first, options.sample.nobs.unwrap_or(data.nrows() - first));
        let likelihood = Likelihood::new(&model, data.into_owned(), None)
            .unwrap()
            .with_presample(options.presample)
            .with_prefilter(options.sample.prefilter);
        let point = starts(&step(text, variant, true).model);
        assert!(point != starts(&model) && likelihood.is_compiled_at(&point));
        assert_near(likelihood.at(&point).unwrap(), expected, 1e-9);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_compiled_route_agrees_with_the_plain_one(
        case in prop::sample::select(vec![
            (LINEAR, "plain"), (LINEAR, "kept"), (LINEAR, "correlations"),
            (NONLINEAR, "search"), (NONLINEAR, "closed"), (NONLINEAR, "loglinear"),
        ]),
        weights in prop::collection::vec(-0.3..1.5, 6),
    ) {
        let model = step(case.0, case.1, false).model;
        let ends = starts(&model).into_iter().zip(starts(&step(case.0, case.1, true).model));
        let values: Vec<f64> = ends.zip(weights).map(|((a, b), weight)| a + weight * (b - a)).collect();
        prop_assert!(check(&model, &some_data(&model), None, &values));
    }
}

/// A model of `y` and `x` in which `a`, `b` and the size of `e` are estimated.
pub fn small(equations: &str, rest: &str) -> Model {
    model(&format!(
        "var y x; varexo e u; parameters a b zero; zero = 0; a = 0.5; b = 1;
        model; {equations} end; {rest}
        shocks; var u = 1; end; varobs y x; estimated_params; a, 0.5; b, 1; stderr e, 1; end;"
    ))
}

/// Equations for [`small`], and what follows them.
pub const STEADY_STATES: [(&str, &str); 11] = [
    ("y = a*y(-2) + e(-1); x = b*y(+2) + u;", ""),
    ("y = b + a*x(-1) + e; x = 1 + 0.3*y + u;", ""),
    ("y = b + e + u; x = a*y(-1)/STEADY_STATE(y) + u;", ""),
    ("y = y(-1) + e; x = b + a*(y - y(-1)) + u;", ""),
    ("y = y(-1) + e; x = b + a*y + u;", ""),
    ("y = y(-1) + e; x = a*y + b*u;", "initval; y = 0; end;"),
    ("y = b + a*y(-1) + e; x = y*u;", "initval; u = 2; end;"),
    ("log(y) = a*log(x(-1)) + e; x = b + sqrt(y) + u;", ""),
    (
        "y = a*y(-1) + (x - b)^2 + e; x = b + y + u;",
        "initval; x = 1; end;",
    ),
    ("[dynamic] y = y(-1) + e; [static] y = b; x = a*y + u;", ""),
    (
        "y = b + a*y(-1) + e; x = u;",
        "steady_state_model; y = 7; end; steady(nocheck);",
    ),
];

#[test]
fn every_kind_of_steady_state_is_compiled() {
    for (equations, rest) in STEADY_STATES {
        let model = small(equations, rest);
        let is_compiled = check(&model, &some_data(&model), None, &[0.3, 1.2, 2.0]);
        assert!(is_compiled, "{equations}");
    }
}

#[test]
fn what_is_not_compiled_still_has_the_right_value() {
    // The root is one at this point alone.
    let equations = "y = 0.5*y(-1) + a*x(-1) + b + e; x = 0.5*x(-1) + 0.25*y(-1) - b/2 + u;";
    let edge = small(equations, "");
    assert!(!check(&edge, &some_data(&edge), None, &[1.0, 1.2, 2.0]));
    let ramsey = model(
        "var c k z; varexo e; parameters alpha;
        model; c + k = exp(z)*k(-1)^alpha; z = 0.8*z(-1) + e; end;
        initval; c = 0.5; k = 0.3; end; varobs c; planner_objective log(c);
        ramsey_model(planner_discount=0.95); estimated_params; alpha, 0.3; stderr e, 1; end;",
    );
    assert!(!check(&ramsey, &some_data(&ramsey), None, &[0.35, 2.0]));
}

#[test]
fn agents_may_see_less_than_everything() {
    let model = model(
        "var x s c; varexo e u; parameters rho;
        model; x = rho*x(-1) + e; s = x + u; c = 1 + EXPECTATION(0)(x) + 0.5*c(+1); end;
        shocks; var e = 1; end; varobs x c;
        estimated_params; rho, 0.5; stderr u, 1; stderr c, 1; end;",
    );
    let (data, seen, values) = (some_data(&model), ["s".to_owned()], [0.8, 2.0, 0.3]);
    assert!(check(&model, &data, Some(&seen), &values));
    assert!(check(&model, &data, None, &values));
    let at = |seen| {
        Likelihood::new(&model, data.clone(), seen)
            .unwrap()
            .at(&values)
    };
    assert!((at(Some(&seen)).unwrap() - at(None).unwrap()).abs() > 1.0);
}

#[test]
fn prefilter_measures_each_series_from_its_own_mean() {
    let model = small("y = b + a*y(-1) + e; x = u;", "");
    let mut data = some_data(&model);
    let likelihood = Likelihood::new(&model, data.clone(), None).unwrap();
    for mut series in data.column_iter_mut() {
        let present: Vec<f64> = series.iter().copied().filter(|x| !x.is_nan()).collect();
        series.add_scalar_mut(-present.iter().sum::<f64>() / present.len() as f64);
    }
    let expected = plainly(
        &model.with_estimates(&[0.3, 0.0, 2.0]).unwrap(),
        &data,
        None,
    );
    let computed = likelihood
        .with_presample(1)
        .with_prefilter(true)
        .at(&[0.3, 9.0, 2.0]);
    assert_near(computed.unwrap(), expected.unwrap(), 1e-10);
}

#[test]
fn a_value_depends_on_no_earlier_call_and_no_other_thread() {
    let model = step(NONLINEAR, "search", false).model;
    let new = || Likelihood::new(&model, some_data(&model), None).unwrap();
    let points = [0.4, 0.2, 0.3].map(|alpha| [alpha, 0.98, 0.01, 1.0]);
    let shared = new();
    std::thread::scope(|scope| {
        let threads = points.each_ref().map(|x| scope.spawn(|| shared.at(x)));
        for (thread, point) in threads.into_iter().zip(&points) {
            assert_eq!(thread.join().unwrap().unwrap(), new().at(point).unwrap());
        }
    });
}
