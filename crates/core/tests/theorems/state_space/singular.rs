//! Observations that the model determines exactly, and priors that it never resolves.

use approx::assert_abs_diff_eq;
use infoset::nalgebra::{dmatrix, dvector};
use infoset::{Error, Matrix, Prior, StateSpace};

use crate::assert_close;

fn autoregression(observation: Matrix) -> StateSpace {
    StateSpace::new(dmatrix![0.8], dmatrix![2.0], observation).unwrap()
}

#[test]
fn a_repeated_observable_adds_nothing() {
    let (once, twice) = (
        autoregression(dmatrix![1.0]),
        autoregression(dmatrix![1.0; 3.0]),
    );
    let prior = Prior::stationary(&once).unwrap();
    let data = twice.simulate(&prior, 30, 1).unwrap().observations;
    let filtered = twice.filter(&prior, &data).unwrap();
    assert_eq!(filtered.redundant_observations, 30);
    assert_abs_diff_eq!(
        filtered.log_likelihood(),
        once.log_likelihood(&prior, &data.columns(0, 1).into_owned())
            .unwrap(),
        epsilon = 1e-10
    );
}

#[test]
fn data_that_break_an_identity_are_named() {
    let model = autoregression(dmatrix![1.0; 3.0]);
    let error = model
        .log_likelihood(
            &Prior::stationary(&model).unwrap(),
            &dmatrix![1.0, 3.0; 1.0, 3.1],
        )
        .unwrap_err();
    let Error::StochasticSingularity {
        period: 1,
        observable: 1,
        determined_by,
        discrepancy,
        ..
    } = error
    else {
        panic!("{error}")
    };
    assert_eq!(determined_by, [0]);
    assert_abs_diff_eq!(discrepancy, 0.1, epsilon = 1e-12);
}

/// Inverting either signal alone would double or triple the rounding error every period.
#[test]
fn redundant_observations_keep_rounding_errors_from_growing() {
    let lags = Matrix::from_fn(3, 3, |i, j| f64::from(i == j + 1));
    let model = StateSpace::new(
        lags,
        dmatrix![1.0; 0.0; 0.0],
        dmatrix![1.0, 2.3, 0.0; 1.0, 0.0, 9.1],
    )
    .unwrap();
    let prior = Prior::stationary(&model).unwrap();
    let path = model.simulate(&prior, 500, 1).unwrap();
    let (filtered, smoothed) = (
        model.filter(&prior, &path.observations).unwrap(),
        model.smooth(&prior, &path.observations).unwrap(),
    );
    assert_abs_diff_eq!(
        filtered.states[499].mean,
        path.states.row(499).transpose(),
        epsilon = 1e-10
    );
    assert!((0..500).all(|t| (smoothed.shocks[t].mean[0] - path.shocks[t]).abs() < 1e-9));
}

#[test]
fn an_unobserved_random_walk_keeps_an_infinite_variance() {
    let model = StateSpace::new(
        Matrix::identity(2, 2),
        Matrix::identity(2, 2),
        dmatrix![1.0, 0.0],
    )
    .unwrap();
    let smoothed = model
        .smooth(
            &Prior::diffuse(&model).unwrap(),
            &dmatrix![1.0; f64::NAN; 4.0],
        )
        .unwrap();
    assert_abs_diff_eq!(smoothed.states[1].mean[0], 2.5, epsilon = 1e-14);
    assert_abs_diff_eq!(smoothed.states[1].covariance[(0, 0)], 0.5, epsilon = 1e-14);
    assert_eq!(smoothed.states[1].covariance[(1, 1)], f64::INFINITY);
}

#[test]
fn a_prior_can_describe_the_first_period_itself() {
    let model = autoregression(dmatrix![1.0])
        .with_measurement_errors(&dmatrix![1.0])
        .unwrap();
    let prior = Prior::new(dvector![2.0], &dmatrix![3.0])
        .unwrap()
        .about_first_period();
    let first = &model.filter(&prior, &dmatrix![6.0]).unwrap().states[0];
    assert_abs_diff_eq!(first.mean[0], 5.0, epsilon = 1e-14);
    assert_abs_diff_eq!(first.covariance[0], 0.75, epsilon = 1e-14);
}

#[test]
fn a_joint_covariance_correlates_state_and_measurement_noise() {
    let model = StateSpace::from_joint_covariance(
        dmatrix![0.0],
        dmatrix![1.0],
        &dmatrix![4.0, -1.0; -1.0, 1.0],
    )
    .unwrap();
    let filtered = model
        .filter(&Prior::stationary(&model).unwrap(), &dmatrix![2.0])
        .unwrap();
    // Cov(s, y) = 4 − 1 and Var y = 4 − 2 + 1.
    assert_close(&dmatrix![1.0], &filtered.gains[0], 1e-14);
    assert_close(&dmatrix![1.0], &filtered.states[0].covariance, 1e-14);
}

#[test]
fn an_identity_holds_to_rounding_under_a_diffuse_prior() {
    let constants = StateSpace::new(
        Matrix::identity(2, 2),
        Matrix::zeros(2, 0),
        dmatrix![1.0, 0.0; 0.0, 1.0; 1.0, 1.0],
    )
    .unwrap();
    let prior = Prior::diffuse(&constants).unwrap();
    let filtered = constants.filter(&prior, &dmatrix![0.1, 0.2, 0.3]).unwrap();
    assert_eq!(filtered.redundant_observations, 1);
    assert!(matches!(
        constants.filter(&prior, &dmatrix![0.1, 0.2, 0.300_001]),
        Err(Error::StochasticSingularity { .. })
    ));
}

#[test]
fn a_copy_of_an_observable_is_counted_if_it_agrees_and_refused_if_not_in_any_units() {
    for unit in [1e-7, 1.0, 1e7] {
        let model = StateSpace::new(dmatrix![0.5], dmatrix![unit], dmatrix![1.0; 1.0]).unwrap();
        let densities = |last: f64| model.log_densities(&(dmatrix![1.0, 1.0; 2.0, last] * unit));
        assert_eq!(densities(2.0).unwrap().redundant_observations, 2);
        assert!(matches!(
            densities(2.001),
            Err(Error::StochasticSingularity { period: 1, .. })
        ));
    }
}
