//! The Kalman filter, the likelihood and forecasts, equations (14)–(28).

use std::f64::consts::TAU;

use approx::assert_abs_diff_eq;
use infoset::nalgebra::{dmatrix, dvector, stack};
use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{column, inverse, largest};
use infoset_oracles::kalman::{predict, update};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

/// A model with intercepts and measurement errors, and the covariance of those errors.
fn random_model(draws: &mut Draws, states: usize, observables: usize) -> (StateSpace, Matrix) {
    let noise =
        draws.covariance(observables, observables) + Matrix::identity(observables, observables);
    let model = StateSpace::new(
        draws.transition(states, 0.9),
        draws.matrix(states, 2),
        draws.matrix(observables, states),
    )
    .and_then(|model| model.with_state_intercept(draws.vector(states)))
    .and_then(|model| model.with_observation_intercept(draws.vector(observables)))
    .and_then(|model| model.with_measurement_errors(&noise));
    (model.unwrap(), noise)
}

#[test]
fn herbst_eq_26_is_a_density_only_with_the_inverse_of_f() {
    let model = StateSpace::new(dmatrix![0.0], dmatrix![2.0], dmatrix![1.0]).unwrap();
    let prior = Prior::stationary(&model).unwrap();
    let f = model
        .filter(&prior, &dmatrix![0.0])
        .unwrap()
        .predicted_observations[0]
        .covariance[0];
    let density = |weight: f64, y: f64| (-0.5 * weight * y * y).exp() / (TAU * f).sqrt();
    let mass = |weight| {
        (-200..=200)
            .map(|i| 0.1 * density(weight, 0.1 * f64::from(i)))
            .sum::<f64>()
    };
    assert_abs_diff_eq!(mass(f), 0.25, epsilon = 1e-12);
    assert_abs_diff_eq!(mass(1.0 / f), 1.0, epsilon = 1e-12);
    assert_abs_diff_eq!(
        model.log_likelihood(&prior, &dmatrix![1.0]).unwrap(),
        density(1.0 / f, 1.0).ln(),
        epsilon = 1e-14
    );
}

#[test]
fn herbst_eq_27_needs_sums_from_zero_and_a_shock_for_each_date() {
    let model = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0])
        .unwrap()
        .with_state_intercept(dvector![1.0])
        .unwrap();
    let shocks = dmatrix![1.0; 2.0];
    let reached = model.propagate(&dvector![0.0], &shocks).unwrap().states[1];
    let sum = |first: usize, shock: &dyn Fn(usize) -> f64| {
        (first..2)
            .map(|s| 0.5_f64.powi(s as i32) * (1.0 + shock(s)))
            .sum::<f64>()
    };
    assert_eq!((reached, sum(0, &|s| shocks[1 - s])), (4.0, 4.0));
    assert_eq!((sum(1, &|_| shocks[0]), sum(0, &|_| shocks[0])), (1.0, 3.0));
}

#[test]
fn herbst_forecast_variance_needs_the_transpose() {
    let t = dmatrix![0.0, 1.0; 0.0, 0.0];
    let model = StateSpace::new(t.clone(), Matrix::zeros(2, 1), dmatrix![1.0, 0.0]).unwrap();
    let prior = Prior::new(Vector::zeros(2), &Matrix::identity(2, 2)).unwrap();
    let variance = &model
        .forecast(&prior, &Matrix::zeros(0, 1), 1)
        .unwrap()
        .states[0]
        .covariance;
    assert_close(&(&t * t.transpose()), variance, 1e-14);
    assert_abs_diff_eq!(largest(&(variance - &t * &t)), 1.0, epsilon = 1e-14);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn herbst_eqs_16_and_17_give_the_conditional_distribution(seed: u64, hidden in 1..4usize, seen in 1..4usize) {
        let mut draws = Draws::new(seed);
        let n = hidden + seen;
        let (mean, factor, y) = (draws.vector(n), draws.basis(n), draws.vector(seen));
        let sigma = &factor * factor.transpose();
        let model = StateSpace::new(Matrix::zeros(n, n), factor, stack![Matrix::zeros(seen, hidden), Matrix::identity(seen, seen)]).unwrap().with_state_intercept(mean.clone()).unwrap();
        let filtered = model.filter(&Prior::known(Vector::zeros(n)).unwrap(), &column(&y).transpose()).unwrap();
        let cross = sigma.view((0, hidden), (hidden, seen));
        let slope = cross * inverse(&sigma.view((hidden, hidden), (seen, seen)).into_owned());
        let belief = &filtered.states[0];
        assert_close(&column(&(mean.rows(0, hidden) + &slope * (y - mean.rows(hidden, seen)))), &column(&belief.mean.rows(0, hidden).into_owned()), 1e-10);
        assert_close(&(sigma.view((0, 0), (hidden, hidden)) - slope * cross.transpose()), &belief.covariance.view((0, 0), (hidden, hidden)).into_owned(), 1e-10);
    }

    #[test]
    fn herbst_eqs_18_to_26_are_the_filter_and_its_likelihood(seed: u64, states in 1..5usize, observables in 1..4usize) {
        let mut draws = Draws::new(seed);
        let (model, h) = random_model(&mut draws, states, observables);
        let (z, d, r) = (model.observation(), model.observation_intercept(), model.shock_loading());
        let (mut belief, data) = ((draws.vector(states), draws.covariance(states, states)), draws.matrix(6, observables));
        let filtered = model.filter(&Prior::new(belief.0.clone(), &belief.1).unwrap(), &data).unwrap();
        for t in 0..6 {
            let mut predicted = predict(&belief, model.transition(), &(r * r.transpose()));
            predicted.0 += model.state_intercept();
            let forecast = (z * &predicted.0 + d, z * &predicted.1 * z.transpose() + &h);
            belief = update(&predicted, z, &h, &(data.row(t).transpose() - d));
            for (printed, computed) in [(&predicted, &filtered.predicted_states[t]), (&forecast, &filtered.predicted_observations[t]), (&belief, &filtered.states[t])] {
                assert_close(&column(&printed.0), &column(&computed.mean), 1e-9);
                assert_close(&printed.1, &computed.covariance, 1e-9);
            }
            let (error, f) = (data.row(t).transpose() - forecast.0, forecast.1);
            let increment = -0.5 * (observables as f64 * TAU.ln() + f.determinant().ln() + error.dot(&(inverse(&f) * &error)));
            assert_abs_diff_eq!(increment, filtered.log_densities[t], epsilon = 1e-8);
        }
    }

    #[test]
    fn herbst_eq_28_is_the_forecast_at_every_horizon(seed: u64, states in 1..5usize, observables in 1..4usize) {
        let mut draws = Draws::new(seed);
        let (model, noise) = random_model(&mut draws, states, observables);
        let (prior, data, z) = (Prior::stationary(&model).unwrap(), draws.matrix(3, observables), model.observation());
        let last = &model.filter(&prior, &data).unwrap().states[2];
        for (h, forecast) in (1..).zip(model.forecast(&prior, &data, 5).unwrap().observations) {
            let power = |s| model.transition().pow(s);
            let (mut mean, mut variance) = (power(h) * &last.mean, power(h) * &last.covariance * power(h).transpose());
            for s in 0..h {
                let response = power(s) * model.shock_loading();
                mean += power(s) * model.state_intercept();
                variance += &response * response.transpose();
            }
            assert_close(&column(&(z * mean + model.observation_intercept())), &column(&forecast.mean), 1e-9);
            assert_close(&(z * variance * z.transpose() + &noise), &forecast.covariance, 1e-9);
        }
    }
}
