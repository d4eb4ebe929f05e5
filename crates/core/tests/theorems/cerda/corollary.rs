//! The Corollary: Problem 1, solved by Bayes' rule, against Problem 2, solved by the recursion.

use infoset::{CerdaPath, Matrix, Vector};
use infoset_oracles::cerda::Period;
use infoset_oracles::dense::largest;
use infoset_oracles::gaussian_sum::conditional_means;
use infoset_oracles::grid_filter::{Outcome, rational_path, scalar_period};
use infoset_oracles::mixture::Mixture;
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

use super::model;
use crate::assert_close;

/// Both problems for a random time-varying scalar model, under the same shocks.
fn solve(
    seed: u64,
    lags: usize,
    count: usize,
    laws: &[Mixture; 2],
) -> (Vec<Period>, Vec<Outcome>, CerdaPath) {
    let mut draws = Draws::new(seed);
    let mut signed = |low: f64, high: f64| draws.uniform(low, high) * draws.normal().signum();
    let period = |t: usize| {
        let (mean, transition, weights) = if t < lags.max(1) {
            (signed(0.0, 2.0), 0.0, Vec::new())
        } else {
            (
                0.0,
                signed(0.2, 1.2),
                (0..lags).map(|_| signed(0.1, 0.9) / lags as f64).collect(),
            )
        };
        scalar_period(
            mean,
            transition,
            &weights,
            signed(0.7, 1.4),
            signed(0.5, 1.5),
            signed(0.5, 2.0),
        )
    };
    let periods: Vec<Period> = (0..count).map(period).collect();
    let shocks = Vector::from_fn(2 * count, |i, _| laws[i % 2].draw(&mut draws));
    let u = Matrix::from_fn(count, 1, |t, _| periods[t].shock_factor[0] * shocks[2 * t]);
    let v = Matrix::from_fn(count, 1, |t, _| {
        periods[t].noise_factor[0] * shocks[2 * t + 1]
    });
    let (rational, linear) = (
        rational_path(&periods, laws, &shocks),
        model(&periods, lags).propagate(&u, &v).unwrap(),
    );
    (periods, rational, linear)
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn corollary_with_gaussian_noise_problems_1_and_2_coincide(seed: u64, lags in 0..4usize) {
        let (_, rational, linear) = solve(seed, lags, 6, &[Mixture::normal(), Mixture::normal()]);
        for (t, outcome) in rational.iter().enumerate() {
            let belief = &linear.estimates.filtered[t];
            assert_close(
                &dmatrix![outcome.state, outcome.mean, outcome.variance],
                &dmatrix![linear.states[t], belief.mean[0], belief.covariance[0]],
                1e-9,
            );
            prop_assert_eq!(outcome.expectations.len(), linear.estimates.expectations[t].len());
            for (rational, linear) in outcome.expectations.iter().zip(&linear.estimates.expectations[t]) {
                assert_close(&dmatrix![*rational], &dmatrix![linear[0]], 1e-9);
            }
        }
    }

    #[test]
    fn corollary_with_other_noise_problems_1_and_2_differ(seed: u64, lags in 1..3usize, shift in 2.0..4.0, scale in 2.0..3.0) {
        let laws = [Mixture::contaminated(0.2, shift, 1.0), Mixture::contaminated(0.2, 0.0, scale)];
        let (periods, rational, linear) = solve(seed, lags, 4, &laws);
        let states = Matrix::from_fn(4, 1, |t, _| rational[t].state);
        prop_assert!(largest(&(states - linear.states)) > 1e-6);

        // The gap is not the grid's error: a second route gives the same conditional expectations.
        let series = |read: fn(&Outcome) -> f64| -> Vec<Matrix> { rational.iter().map(|outcome| dmatrix![read(outcome)]).collect() };
        let exact = conditional_means(&periods, &laws, &series(|o| o.settled), &series(|o| o.observation));
        for (exact, on_grid) in exact.iter().zip(series(|o| o.mean)) {
            assert_close(exact, &on_grid, 1e-9);
        }
    }
}

#[test]
fn corollary_needs_the_noise_to_be_jointly_gaussian() {
    let normal = Mixture::normal();
    let model = model(&[scalar_period(0.0, 0.0, &[], 1.0, 1.0, 2.0)], 1);
    let recursion = |z: f64| model.filter(&dmatrix![z]).unwrap().filtered[0].mean[0];
    let grid = || (-100..=100).map(|i| f64::from(i) * 0.1);

    // v = ±2y on the toss of a coin is N(0, 4), and uncorrelated with y. Then z is 3y or −y.
    let mean = |f: &dyn Fn(f64, f64) -> f64| -> f64 {
        grid()
            .map(|y| 0.05 * normal.density(y) * (f(y, 2.0 * y) + f(y, -2.0 * y)))
            .sum()
    };
    assert_close(
        &dmatrix![0.0, 4.0],
        &dmatrix![mean(&|y, v| y * v), mean(&|_, v| v * v)],
        1e-12,
    );
    let conditional = |z: f64| {
        let (same, opposite) = (normal.density(z / 3.0) / 3.0, normal.density(z));
        (same * z / 3.0 - opposite * z) / (same + opposite)
    };
    let squared_error = |estimate: &dyn Fn(f64) -> f64| mean(&|y, v| (y - estimate(y + v)).powi(2));
    assert_close(&dmatrix![0.8], &dmatrix![squared_error(&recursion)], 1e-12);
    assert!(squared_error(&conditional) < 0.5);
    assert_close(
        &dmatrix![0.2, -0.544],
        &dmatrix![recursion(1.0), conditional(1.0)],
        1e-3,
    );

    // With v independent of y, and so jointly Gaussian with it, Bayes' rule gives the recursion.
    let weight = |y: f64| normal.density(y) * normal.density((1.0 - y) / 2.0);
    let bayes = grid().map(|y| y * weight(y)).sum::<f64>() / grid().map(weight).sum::<f64>();
    assert_close(&dmatrix![bayes], &dmatrix![recursion(1.0)], 1e-12);
}
