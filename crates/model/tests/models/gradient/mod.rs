//! The exact gradient, against extrapolated differences of the likelihood.

mod random;

use infoset::Selection;
use infoset_model::{Declarations, Likelihood, Matrix, Model};
use infoset_oracles::random::Draws;

use crate::likelihood::{LINEAR, NONLINEAR, small, some_data, starts, step};
use crate::model;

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
    let small = (
        include_str!("../../../../../examples/new_keynesian.mod"),
        include_str!("../../../../../data/us-small-nk.csv"),
    );
    let medium = (
        include_str!("../../../../../examples/smets_wouters.mod"),
        include_str!("../../../../../data/us-smets-wouters.csv"),
    );
    for ((text, csv), errors, seen) in [
        (small, false, ""),
        (small, true, ""),
        (small, true, "R, pi"),
        (small, true, "ygr, infl, int"),
        (medium, false, ""),
        (medium, false, "c, i, w, pi, R"),
        (medium, true, "y, pi, R"),
    ] {
        let (model, data) = example(text, csv, errors);
        assert_exact(&informed(&model, seen, data), &starts(&model), seen);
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
        for presample in [0, 1, 30] {
            let likelihood = informed(&small(equations, ""), "", noise(60, 2));
            assert_exact(
                &likelihood.with_presample(presample),
                &[0.3, 1.7, 2.0],
                equations,
            );
        }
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
