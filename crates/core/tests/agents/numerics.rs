//! Smoothness, units, the tolerance and failure.

use infoset::{Error, Matrix, Vector};

use crate::economies::*;

#[test]
fn the_likelihood_is_smooth_and_repeatable() {
    let data = Matrix::from_fn(200, 1, |t, _| {
        (0.7 * t as f64).sin() + (0.013 * (t * t) as f64).cos()
    });
    let likelihood = |noise: f64| {
        let process = asset_market(0.95, noise)
            .continuum(&[1, 3])
            .process(&[3])
            .unwrap();
        process.long_run_log_likelihood(&data, 0).unwrap()
    };
    let values: Vec<f64> = (0..40)
        .map(|i| likelihood(0.1 + 1e-4 * f64::from(i)))
        .collect();
    for v in values.windows(5) {
        let fourth = v[0] - 4.0 * v[1] + 6.0 * v[2] - 4.0 * v[3] + v[4];
        assert!(
            fourth.abs() < 1e-6 && (v[1] - v[0]).abs() > 1e-4,
            "{fourth} in {v:?}"
        );
    }
    assert_eq!(likelihood(0.1), values[0]);
}

#[test]
fn units_do_not_matter() {
    let units = Matrix::from_diagonal(&Vector::from(vec![1e7, 1e-6, 3e3, 1e-9]));
    let weights = Matrix::from_diagonal(&Vector::from(vec![1e-5, 1e8, -7e-7, 1e4]));
    let inertia = game(1.0, 2.0, &[(0.15, "xi"), (0.85, "a")]);
    for (equations, seen) in [(asset_market(0.95, 0.1), &[1, 3][..]), (inertia, &[1])] {
        let mut changed = equations.clone();
        changed
            .matrices
            .iter_mut()
            .for_each(|x| *x = &weights * &*x);
        changed.matrices[..4].iter_mut().for_each(|x| *x *= &units);
        let [given, changed] = [equations, changed].map(|x| x.continuum(seen).solve().unwrap());
        let back = changed
            .variables
            .observing(&units * changed.variables.observation());
        assert_same_responses(&back.unwrap(), &given.variables, 1e-9);
        let orders = [given, changed].map(|x| x.approximation.map(|reached| reached.order));
        assert_eq!(orders[0], orders[1]);
    }
}

#[test]
fn the_error_falls_with_the_order_and_tells_the_distance() {
    let solve = |tolerance| {
        let model = asset_market(0.95, 0.1).continuum(&[1, 3]);
        model.with_tolerance(tolerance).unwrap().solve().unwrap()
    };
    let (best, mut order) = (solve(1e-8), 0);
    for tolerance in [10.0, 1e-2, 1e-5] {
        let solution = solve(tolerance);
        let reached = solution.approximation.unwrap();
        assert!(
            reached.order > order && reached.error <= 1e-3 * tolerance,
            "{reached:?}"
        );
        assert_same_responses(&solution.variables, &best.variables, 10.0 * reached.error);
        order = reached.order;
    }
}

#[test]
fn a_tolerance_out_of_reach_is_an_error() {
    let model = asset_market(0.95, 0.1)
        .continuum(&[1, 3])
        .with_tolerance(1e-20)
        .unwrap();
    let cause = model.solve().unwrap_err();
    assert!(
        matches!(cause, Error::AgentsUnsettled { error, .. } if error > 1e-20 && error < 1e-10),
        "{cause}"
    );
}

#[test]
fn an_economy_without_an_equilibrium_is_an_error() {
    // Capital explodes unless consumption responds to it, and the agent sees nothing.
    let equations = Equations::new(
        "k c",
        "u",
        &[
            &[(-1.0, "k"), (1.2, "k-"), (-1.0, "c"), (1.0, "u")],
            &[(-1.0, "c"), (0.5, "k-")],
        ],
    );
    let model = equations.seen_by(&[&[]]).with_choice(1, 0, 1).unwrap();
    for cause in [model.solve().unwrap_err(), model.process(&[0]).unwrap_err()] {
        assert!(
            matches!(cause, Error::AgentsUnsettled { error, .. } if error > 1e-2),
            "{cause}"
        );
    }
}

#[test]
fn the_market_is_solved_across_its_parameters() {
    for beta in [0.5, 0.95, 0.995] {
        for noise in [1e-3, 0.1, 1.0, 100.0] {
            let solution = asset_market(beta, noise)
                .continuum(&[1, 3])
                .solve()
                .unwrap();
            let error = solution.approximation.map_or(0.0, |reached| reached.error);
            assert!(error <= 1e-9, "{error} at {beta} and {noise}");
        }
    }
}
