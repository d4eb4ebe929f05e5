//! The exact gradient, against extrapolated differences of the likelihood.

mod random;

use infoset::Selection;
use infoset_model::{Declarations, Likelihood, Matrix, Model, Parameter};
use infoset_oracles::random::Draws;

use crate::likelihood::{LINEAR, NONLINEAR, small, some_data, starts, step};
use crate::model;

const SMALL: (&str, &str) = (
    include_str!("../../../../../examples/new_keynesian.mod"),
    include_str!("../../../../../data/us-small-nk.csv"),
);
const MEDIUM: (&str, &str) = (
    include_str!("../../../../../examples/smets_wouters.mod"),
    include_str!("../../../../../data/us-smets-wouters.csv"),
);

/// A central difference of the fourth order.
fn difference(likelihood: &Likelihood, values: &[f64], k: usize, step: f64) -> Option<f64> {
    let at = |steps: f64| {
        let mut point = values.to_vec();
        point[k] += steps * step;
        likelihood.at(&point).ok()
    };
    Some((8.0 * (at(1.0)? - at(-1.0)?) - (at(2.0)? - at(-2.0)?)) / (12.0 * step))
}

/// The largest error in the gradient, at the better of two steps. It is relative to the entry, or to
/// a thousandth of the likelihood's size. `None` if a point nearby has no likelihood.
#[track_caller]
fn error(likelihood: &Likelihood, values: &[f64]) -> Option<f64> {
    let mut gradient = vec![f64::NAN; values.len()];
    let found = likelihood.gradient(values, &mut gradient);
    let expected = likelihood.at(values);
    assert_eq!(found.is_ok(), expected.is_ok(), "{found:?} {expected:?}");
    let (value, size) = (found.ok()?, expected.as_ref().ok()?.abs() + 10.0);
    assert!((value - expected.ok()?).abs() < 1e-9 * size);
    assert!(gradient.iter().all(|x| x.is_finite()));
    let mut worst = 0.0_f64;
    for (k, slope) in gradient.iter().enumerate() {
        let at = |share: f64| {
            let expected = difference(likelihood, values, k, share * values[k].abs().max(0.1))?;
            Some((slope - expected).abs() / (expected.abs() + 1e-3 * size))
        };
        let first = at(1e-4)?;
        worst = worst.max(if first < 1e-7 {
            first
        } else {
            first.min(at(1e-5)?).min(at(1e-3)?)
        });
    }
    Some(worst)
}

#[track_caller]
fn assert_exact(likelihood: &Likelihood, values: &[f64], label: &str) {
    let error = error(likelihood, values).unwrap();
    assert!(error < 1e-6, "{label}: {error:e}");
    assert!(likelihood.is_exact_at(values), "{label}");
    assert!(likelihood.has_gradient(), "{label}");
}

fn informed(model: &Model, seen: &str, data: Matrix) -> Likelihood {
    let given = match seen {
        "" => Declarations::default(),
        seen => Declarations::default().agents_observe(seen),
    };
    Likelihood::with_agents(&model.with_agents(&given).unwrap(), data).unwrap()
}

fn example(text: &str, csv: &str, errors: bool) -> (Model, Matrix) {
    let rows: Vec<Vec<&str>> = csv
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    let data = Matrix::from_fn(rows.len(), rows[0].len() - 1, |t, j| {
        rows[t][j + 1].parse().unwrap()
    });
    (
        model(&format!("@#define measurement_errors = {errors}\n{text}")),
        data,
    )
}

#[test]
fn the_examples_have_exact_gradients() {
    for ((text, csv), errors, seen) in [
        (SMALL, false, ""),
        (SMALL, true, ""),
        (SMALL, true, "R, pi"),
        (SMALL, true, "ygr, infl, int"),
        (MEDIUM, false, ""),
        (MEDIUM, false, "c, i, w, pi, R"),
        (MEDIUM, true, "y, pi, R"),
    ] {
        let (model, data) = example(text, csv, errors);
        assert_exact(&informed(&model, seen, data), &starts(&model), seen);
    }
}

#[test]
fn a_medium_model_may_have_gaps() {
    let (model, mut data) = example(MEDIUM.0, MEDIUM.1, false);
    for place in [(3, 0), (4, 6), (5, 2), (60, 3), (155, 1)] {
        data[place] = f64::NAN;
    }
    for seen in ["", "c, i, w, pi, R"] {
        assert_exact(&informed(&model, seen, data.clone()), &starts(&model), seen);
    }
}

#[test]
fn every_kind_of_steady_state_and_covariance_is_differentiated() {
    for (text, variant) in [
        (LINEAR, "plain"),
        (LINEAR, "kept"),
        (LINEAR, "correlations"),
        (NONLINEAR, "search"),
        (NONLINEAR, "closed"),
        (NONLINEAR, "loglinear"),
    ] {
        let model = step(text, variant, false).model;
        let values = starts(&step(text, variant, true).model);
        assert_exact(&informed(&model, "", some_data(&model)), &values, variant);
    }
    for (equations, rest) in crate::likelihood::STEADY_STATES {
        let model = small(equations, rest);
        assert_exact(
            &informed(&model, "", some_data(&model)),
            &[0.3, 1.2, 2.0],
            equations,
        );
    }
}

fn noise(periods: usize, observables: usize) -> Matrix {
    Draws::new(7).matrix(periods, observables)
}

/// The likelihood drops states that cancel or that nothing reaches, but their slopes are not zero.
#[test]
fn states_that_are_idle_at_one_point_still_count() {
    for (equations, seen, values) in [
        ("y = a*y(-1) + e; x = b*y + u;", "", [0.0, 1.0, 1.5]),
        ("y = a*y(-1) + e - b*e(-1); x = u;", "", [0.5, 0.5, 1.5]),
        ("y = a*y(+1) + x + e; x = b*x(-1) + u;", "", [0.0, 0.7, 1.5]),
        ("y = a*x(-2) + e; x = b*x(-1) + u;", "", [0.0, 0.7, 1.5]),
        (
            "y = a*y(+1) + x + e; x = b*x(-1) + u;",
            "x + noise(1)",
            [0.0, 0.7, 1.5],
        ),
        (
            "y = a*y(+1) + x + e; x = b*x(-1) + u;",
            "x + noise(1)",
            [0.5, 0.0, 1.5],
        ),
        (
            "y = 0.5*y(+1) + x + e; x = b*x(-1) + u;",
            "x + a*e",
            [0.0, 0.7, 1.5],
        ),
    ] {
        let likelihood = informed(&small(equations, ""), seen, noise(40, 2));
        assert_exact(&likelihood, &values, equations);
        let mut gradient = [0.0; 3];
        likelihood.gradient(&values, &mut gradient).unwrap();
        assert!(gradient.iter().filter(|x| x.abs() > 0.01).count() >= 2);
    }
}

#[test]
fn trends_and_moving_averages_with_any_root_are_exact() {
    for equations in [
        "y = e - b*e(-1); x = a*y + u;",
        "y = e - e(-1) + a*(u - u(-1)); x = b*u;",
        "y = 2*y(-1) - y(-2) + e; x = b*y + a*x(-1) + u;",
        "y = -y(-1) + e + b*u; x = x(-1) + a*y + u;",
        "y = y(-4) + e; x = b*y(-1) + a*x(-1) + u;",
    ] {
        for presample in [0, 1, 45] {
            let likelihood = informed(&small(equations, ""), "", noise(90, 2));
            assert_exact(
                &likelihood.with_presample(presample),
                &[0.3, 1.7, 2.0],
                equations,
            );
        }
    }
}

#[test]
fn observation_trends_and_a_wide_start_are_differentiated() {
    for equations in [
        "y = a*y(-1) + e; x = b + y + 0.5*x(+1) + u;",
        "y = y(-1) + e; x = a*x(-1) + b*y + u;",
    ] {
        let model = model(&format!(
            "var y x; varexo e u; parameters a b; a = 0.5; b = 1; model; {equations} end;
            shocks; var u = 1; end; varobs y x; observation_trends; y (a*b/10); end;
            estimated_params; a, 0.5; b, 1; stderr e, 1; stderr y, 1; stderr x, 1; corr x, y, 0; end;"
        ));
        for (periods, presample, gap) in [(1, 0, 1), (50, 0, 9), (50, 1, 0), (50, 4, 50)] {
            for (is_wide, prefilter) in [(false, false), (false, true), (true, false)] {
                let mut data = noise(periods, 2);
                data[gap] = f64::NAN;
                let mut likelihood = informed(&model, "", data)
                    .with_presample(presample)
                    .with_first_obs(5)
                    .with_prefilter(prefilter);
                if is_wide {
                    likelihood = likelihood.with_initial_variance(10.0).unwrap();
                }
                assert_exact(&likelihood, &[0.3, 1.2, 2.0, 0.7, 0.4, 0.3], equations);
            }
        }
    }
}

#[test]
fn the_gradient_does_not_depend_on_units() {
    for own in ["a", "1"] {
        for seen in ["", "x + noise(UNIT)"] {
            let gradient = |unit: f64| {
                let equations = format!(
                    "y = {own}*y(-1) + e; x = 0.5*x(+1) + 0.2*a*x(-1) + {unit:e}*(b*y + u);"
                );
                let mut data = noise(40, 2);
                data.column_mut(1).scale_mut(unit);
                let seen = seen.replace("UNIT", &format!("{unit:e}"));
                let likelihood = informed(&small(&equations, ""), &seen, data).with_presample(1);
                let mut gradient = [0.0; 3];
                likelihood
                    .gradient(&[0.6, 1.2, 2.0], &mut gradient)
                    .unwrap();
                gradient
            };
            for unit in [1e-6, 1e6] {
                for (found, expected) in gradient(unit).iter().zip(gradient(1.0)) {
                    assert!(
                        (found / expected - 1.0).abs() < 1e-6,
                        "{own} {seen} {unit}: {found} {expected}"
                    );
                }
            }
        }
    }
}

/// Far from the mode, persistences are extreme and the observables need not be invertible.
#[test]
fn draws_from_a_medium_models_prior_have_exact_gradients() {
    let (model, data) = example(MEDIUM.0, MEDIUM.1, false);
    let parameters = model.estimated_parameters().unwrap();
    for seen in ["", "c, i, w, pi, R"] {
        let (likelihood, mut draws, mut count) =
            (informed(&model, seen, data.clone()), Draws::new(1), 0);
        for k in 0..parameters.len() {
            let draw = |parameter: &Parameter| {
                parameter
                    .prior()
                    .unwrap()
                    .quantile(draws.uniform(0.02, 0.98))
            };
            let values: Vec<f64> = parameters.iter().map(draw).collect();
            let mut gradient = values.clone();
            let Ok(value) = likelihood.gradient(&values, &mut gradient) else {
                assert!(likelihood.at(&values).is_err());
                continue;
            };
            // The likelihood has only ten digits out here, so the steps are long.
            let error = |share: f64| {
                let expected = difference(&likelihood, &values, k, share * values[k].abs())?;
                Some((gradient[k] - expected).abs() / (expected.abs() + 1e-2 * value.abs()))
            };
            let errors = [1e-2, 1e-3].map(error);
            assert!(
                errors.iter().flatten().any(|&x| x < 1e-5),
                "{seen} {k}: {errors:?}"
            );
            count += usize::from(likelihood.is_exact_at(&values));
        }
        assert!(count >= 33, "{seen}: {count}");
    }
}

/// Agents never learn the level `p`. That is harmless unless something depends on it.
#[test]
fn a_trend_that_agents_miss_is_exact_if_it_affects_nothing() {
    for (term, a, is_exact) in [
        ("a*x(-1)", 0.3, true),
        ("a*(p(-1) - p(-2))", 0.0, false),
        ("a*p", 0.3, false),
    ] {
        let model = model(&format!(
            "var x p c; varexo e; parameters a b;
            model; x = b*x(-1) + e; p = p(-1) + x; [chooses='c'] c = 0.5*c(+1) + x + {term}; end;
            varobs x c; estimated_params; a, 0.3; b, 0.5; stderr e, 1; stderr c, 1; end;"
        ));
        let likelihood = informed(&model, "x + noise(1)", noise(50, 2)).with_presample(2);
        let values = [a, 0.6, 1.2, 0.8];
        assert_eq!(likelihood.is_exact_at(&values), is_exact, "{term}");
        let error = error(&likelihood, &values).unwrap();
        assert!(error < 1e-5, "{term}: {error:e}");
    }
}

#[test]
fn the_revealing_equilibrium_has_the_gradient_of_full_information() {
    let model = small("y = a*y(+1) + x + e; x = b*x(-1) + u;", "");
    let likelihood = informed(&model, "y, x", noise(30, 2)).with_selection(Selection::Revealing);
    assert_exact(&likelihood, &[0.3, 0.7, 2.0], "revealing");
}

#[test]
fn differences_serve_where_the_exact_route_does_not() {
    let dispersed = model(
        "var x a mean; varexo e; parameters r;
        // infoset: agent firm observes x + private_noise(1)
        model; x = 0.7*x(-1) + e; [chooses='a'] a = (1 - r)*x + r*mean; [average] mean = a; end;
        varobs mean; estimated_params; r, 0.5; stderr e, 1; end;",
    );
    let planner = model(
        "var c k z; varexo e; parameters alpha;
        model; c + k = exp(z)*k(-1)^alpha; z = 0.8*z(-1) + e; end;
        initval; c = 0.5; k = 0.3; end; varobs c; planner_objective log(c);
        ramsey_model(planner_discount=0.95); estimated_params; alpha, 0.3; stderr e, 1; end;",
    );
    let special = model(
        "var y; varexo e; parameters b k; model; y = k + e; end;
        steady_state_model; k = gamma(b); y = k; end;
        varobs y; estimated_params; b, 2.5; stderr e, 1; end;",
    );
    for model in [dispersed, planner, special] {
        let likelihood = informed(&model, "", some_data(&model));
        assert!(!likelihood.has_gradient());
        let error = error(&likelihood, &starts(&model)).unwrap();
        assert!(error < 1e-5, "{error:e}");
    }
}

/// At a correlation of one, the shocks' factor has lost a column, and the far side has no likelihood.
#[test]
fn a_point_on_the_edge_gets_a_one_sided_difference() {
    let model = model(
        "var y; varexo e u; model; y = e + u; end; shocks; var e = 1; var u = 1; end;
        varobs y; estimated_params; corr e, u, 0.5; end;",
    );
    let likelihood = informed(&model, "", Matrix::repeat(1, 1, 3.0));
    assert!(likelihood.has_gradient() && !likelihood.is_exact_at(&[1.0]));
    let mut gradient = [0.0];
    likelihood.gradient(&[1.0], &mut gradient).unwrap();
    // The variance is v = 2 + 2ρ, and the slope is (9/v − 1)/v.
    assert!((gradient[0] - 1.25 / 4.0).abs() < 1e-7, "{gradient:?}");
    assert!(likelihood.gradient(&[1.1], &mut gradient).is_err());
    assert!(likelihood.gradient(&[0.5], &mut []).is_err());
    assert!(likelihood.gradient(&[f64::NAN], &mut gradient).is_err());
}
