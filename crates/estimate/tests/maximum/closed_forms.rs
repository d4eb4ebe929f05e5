//! Models whose estimates and standard errors are known exactly.

use approx::assert_abs_diff_eq;
use infoset_estimate::{Parameter, Precision, Search};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;
use infoset_oracles::{Matrix, Vector};
use proptest::prelude::*;

use crate::{assert_estimate, maximise, normal, seeded};

/// Fits a regression from zero coefficients, compares it with least squares, and counts evaluations.
fn check_regression(regressors: &Matrix, y: &Vector, units: &Vector) -> usize {
    let (count, k) = regressors.shape();
    let slopes = (0..k).map(|i| Parameter::new(format!("b{i}"), 0.0));
    let search = Search::new(slopes.chain([Parameter::new("sigma", 1.0).at_least(0.0)]));
    let maximum = maximise(search, |theta| {
        let slopes = Vector::from_column_slice(&theta[..k]).component_div(units);
        normal(count, (y - regressors * slopes).norm_squared(), theta[k])
    })
    .unwrap();

    let spread = inverse(&regressors.tr_mul(regressors));
    let slopes = &spread * regressors.tr_mul(y);
    let sigma = (y - regressors * &slopes).norm() / (count as f64).sqrt();
    let error = |i: usize| sigma * spread[(i, i)].sqrt() * units[i];
    for i in 0..k {
        assert_estimate(&maximum, i, slopes[i] * units[i], error(i), 1e-5);
    }
    assert_estimate(
        &maximum,
        k,
        sigma,
        sigma / (2.0 * count as f64).sqrt(),
        1e-5,
    );
    assert_abs_diff_eq!(
        maximum.covariance(0, k - 1).unwrap(),
        sigma * sigma * spread[(0, k - 1)] * units[0] * units[k - 1],
        epsilon = 1e-5 * error(0) * error(k - 1)
    );
    assert!(maximum.flat_directions().is_empty() && maximum.remaining_distance() < 1e-5);
    maximum.evaluations()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_normal_sample_gives_its_mean_and_deviation_in_any_units(seed: u64) {
        let mut draws = Draws::new(seed);
        let (count, unit) = (draws.count(5, 200), draws.units(1)[0]);
        let sample = draws.vector(count).add_scalar(draws.uniform(-100.0, 100.0)) * unit;
        let squares = |mean: f64| sample.add_scalar(-mean).norm_squared();
        let search = Search::new([Parameter::new("mean", 0.0), Parameter::new("sigma", 1.0).at_least(0.0)]);
        let maximum = maximise(search, |theta| normal(count, squares(theta[0]), theta[1])).unwrap();
        let (mean, root) = (sample.mean(), (count as f64).sqrt());
        let sigma = squares(mean).sqrt() / root;
        assert_estimate(&maximum, 0, mean, sigma / root, 1e-5);
        assert_estimate(&maximum, 1, sigma, sigma / root / 2.0_f64.sqrt(), 1e-5);
    }

    #[test]
    fn a_regression_gives_least_squares_in_any_units(seed: u64) {
        let mut draws = Draws::new(seed);
        let k = draws.count(1, 6);
        let regressors = draws.matrix(40, k) * draws.basis(k);
        let y = &regressors * draws.vector(k) + draws.vector(40);
        check_regression(&regressors, &y, &draws.units(k).diagonal());
    }

    /// The maximum is planted: slopes that point out of the range hold their parameters on the bounds.
    #[test]
    fn a_quadratic_is_maximised_on_the_planted_bounds(seed: u64) {
        let mut draws = Draws::new(seed);
        let n = draws.count(1, 8);
        let (factor, units) = (draws.basis(n), draws.units(n).diagonal());
        let curvature = factor.tr_mul(&factor);
        let (mut top, mut slope, mut parameters) = (Vector::zeros(n), Vector::zeros(n), Vec::new());
        for i in 0..n {
            let width = 10.0_f64.powf(draws.uniform(-0.5, 2.0));
            let places = |draws: &mut Draws| [0.0, width, width * draws.uniform(0.01, 0.99)];
            let (place, push) = (draws.count(0, 2), draws.uniform(0.01, 5.0));
            (top[i], slope[i]) = (places(&mut draws)[place], [-push, push, 0.0][place]);
            let start = places(&mut draws)[draws.count(0, 2)] * units[i];
            parameters.push(Parameter::new(format!("x{i}"), start).at_least(0.0).at_most(width * units[i]));
        }
        let maximum = maximise(Search::new(parameters), |theta| {
            assert!(theta.iter().all(|&value| value >= 0.0));
            let gap = Vector::from_column_slice(theta).component_div(&units) - &top;
            slope.dot(&gap) - 0.5 * (&factor * gap).norm_squared()
        })
        .unwrap();
        let free: Vec<usize> = (0..n).filter(|&i| slope[i] == 0.0).collect();
        let covariance = inverse(&curvature.select_rows(&free).select_columns(&free));
        for (k, &i) in free.iter().enumerate() {
            assert_estimate(&maximum, i, top[i] * units[i], covariance[(k, k)].sqrt() * units[i], 1e-5);
        }
        for i in (0..n).filter(|&i| slope[i] != 0.0) {
            let side = if slope[i] < 0.0 { Precision::AtLowerBound } else { Precision::AtUpperBound };
            let estimate = &maximum.estimates()[i];
            prop_assert_eq!((estimate.value, estimate.precision), (top[i] * units[i], side));
            prop_assert_eq!(maximum.covariance(i, i), None);
        }
    }
}

#[test]
fn forty_correlated_parameters_in_mixed_units_take_under_fifty_thousand_evaluations() {
    let mut draws = Draws::new(1);
    let regressors = draws.matrix(120, 1) * draws.matrix(1, 39) * 3.0 + draws.matrix(120, 39);
    let y = &regressors * draws.vector(39) + draws.vector(120);
    let evaluations = check_regression(&regressors, &y, &draws.units(39).diagonal());
    assert!(evaluations < 50_000, "{evaluations}");
}

/// `y ~ N(mean, 1 + σ²)`. The slope in `σ` is zero at `σ = 0`, whether or not that is the maximum.
#[test]
fn a_standard_deviation_stays_at_zero_only_if_the_sample_has_no_excess_variance() {
    for (spread, start) in [(0.5, 0.0), (0.5, 3.0), (2.0, 0.0), (2.0, 3.0)] {
        let sample = Vector::from_fn(50, |t, _| 7.0 + if t % 2 == 0 { spread } else { -spread });
        let search = Search::new([
            Parameter::new("mean", 0.0),
            Parameter::new("sigma", start).at_least(0.0),
        ]);
        let maximum = maximise(search, |theta| {
            normal(
                50,
                sample.add_scalar(-theta[0]).norm_squared(),
                theta[1].hypot(1.0),
            )
        })
        .unwrap();
        assert_estimate(&maximum, 0, 7.0, spread.max(1.0) / 50.0_f64.sqrt(), 1e-6);
        if spread < 1.0 {
            let sigma = &maximum.estimates()[1];
            assert_eq!(
                (sigma.value, sigma.precision),
                (0.0, Precision::AtLowerBound)
            );
        } else {
            assert_estimate(&maximum, 1, 3.0_f64.sqrt(), 0.4 / 3.0_f64.sqrt(), 1e-6);
        }
    }
}
