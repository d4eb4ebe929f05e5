//! The opening derivation of the Kalman filter, and its start for a process with a trend.

use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{column, gap, inverse, largest};
use infoset_oracles::kalman;
use infoset_oracles::random::Draws;
use infoset_oracles::six_state::SixState;
use infoset_oracles::stacked::{Affine, Sample};
use nalgebra::{dmatrix, dvector};
use proptest::prelude::*;

use super::economy::{BENCHMARK, models};
use crate::assert_close;

const PERIODS: usize = 6;

/// Runs the slides' recursion, with the corrected last step, beside the library's filter.
fn follow_the_slides(seed: u64, noisy: bool) {
    let mut draws = Draws::new(seed);
    let states = draws.count(2, 4);
    let seen = draws.count(1, states);
    let (a, b) = (draws.transition(states, 0.9), draws.basis(states));
    let c = draws.basis(states).rows(0, seen).into_owned();
    let r = draws.covariance(seen, seen) * f64::from(noisy);
    let model = StateSpace::new(a.clone(), b.clone(), c.clone())
        .unwrap()
        .with_measurement_errors(&r)
        .unwrap();
    let (mut mean, start) = (draws.vector(states), draws.basis(states));
    let mut sigma = &start * start.transpose();
    let data = draws.matrix(PERIODS, seen);
    let filtered = model
        .filter(
            &Prior::new(mean.clone(), &sigma)
                .unwrap()
                .about_first_period(),
            &data,
        )
        .unwrap();
    for t in 0..PERIODS {
        assert_close(
            &column(&mean),
            &column(&filtered.predicted_states[t].mean),
            1e-8,
        );
        assert_close(&sigma, &filtered.predicted_states[t].covariance, 1e-8);
        let variance = &c * &sigma * c.transpose() + &r;
        assert_close(
            &column(&(&c * &mean)),
            &column(&filtered.predicted_observations[t].mean),
            1e-8,
        );
        assert_close(
            &variance,
            &filtered.predicted_observations[t].covariance,
            1e-8,
        );

        let (x, weight) = (
            data.row(t).transpose(),
            &sigma * c.transpose() * inverse(&variance),
        );
        assert_close(
            &column(&(&mean + &weight * (&x - &c * &mean))),
            &column(&filtered.states[t].mean),
            1e-8,
        );
        assert_close(
            &(&sigma - &weight * &c * &sigma),
            &filtered.states[t].covariance,
            1e-8,
        );

        let k = &a * weight;
        let closed = &a - &k * &c;
        mean = &closed * mean + &k * x;
        sigma = &closed * sigma * closed.transpose() + &b * b.transpose() + &k * &r * k.transpose();
    }
}

/// The consumers' state space, and `Σ∞` and `Σ*`.
fn diffuse_start(model: SixState) -> (StateSpace, Matrix, Matrix) {
    let [a, b, c, d] = model.matrices();
    let q0 = b[(2, 1)].powi(2) / (1.0 - model.rho.powi(2));
    (
        StateSpace::new(a, b, c)
            .unwrap()
            .with_noise_loading(d)
            .unwrap(),
        Matrix::from_diagonal(&dvector![1.0, 1.0, 0.0]),
        Matrix::from_diagonal(&dvector![0.0, 0.0, q0]),
    )
}

fn exact_prior(finite: &Matrix) -> Prior {
    Prior::new(Vector::zeros(3), finite)
        .unwrap()
        .with_diffuse_directions(Matrix::identity(3, 2))
        .unwrap()
        .about_first_period()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_linear_projection_leaves_an_error_orthogonal_to_the_data(seed: u64) {
        let mut draws = Draws::new(seed);
        let (factor, c) = (draws.basis(4), draws.basis(4).rows(0, 2).into_owned());
        let model = StateSpace::new(Matrix::zeros(4, 4), factor.clone(), c.clone()).unwrap();
        let filtered = model.filter(&Prior::known(Vector::zeros(4)).unwrap(), &draws.matrix(1, 2)).unwrap();
        let (alpha, z) = (&filtered.gains[0], c * &factor);
        assert_close(&Matrix::zeros(4, 2), &((&factor - alpha * &z) * z.transpose()), 1e-9);
        assert_close(&(factor * z.transpose() * inverse(&(&z * z.transpose()))), alpha, 1e-9);
    }

    #[test]
    fn updating_a_projection_is_projecting_on_old_and_new_data_at_once(seed: u64) {
        let mut draws = Draws::new(seed);
        let (y, both, shocks) = (draws.matrix(2, 5), draws.basis(5), draws.vector(5));
        let (z, w) = (both.rows(0, 2).into_owned(), both.rows(2, 2).into_owned());
        let on_z = z.transpose() * inverse(&(&z * z.transpose())) * &z;
        let (y_error, w_error) = (&y - &y * &on_z, &w - &w * &on_z);
        let updated = (&y * on_z + y_error * w_error.transpose() * inverse(&(&w_error * w_error.transpose())) * w_error) * &shocks;

        let seen = both.rows(0, 4).into_owned();
        let data = column(&(&seen * shocks)).transpose();
        let (at_once, _) = Sample::new(&[Affine::shocks(&seen, 0, 5)], &data, 5).project(&Affine::shocks(&y, 0, 5));
        assert_close(&column(&at_once), &column(&updated), 1e-9);
        let model = StateSpace::new(Matrix::zeros(5, 5), Matrix::identity(5, 5), seen).unwrap();
        let filtered = model.filter(&Prior::known(Vector::zeros(5)).unwrap(), &data).unwrap();
        assert_close(&column(&updated), &column(&(y * &filtered.states[0].mean)), 1e-9);
    }

    #[test]
    fn the_slides_recursion_is_the_kalman_filter(seed: u64) {
        follow_the_slides(seed, false);
    }

    #[test]
    fn with_noise_the_slides_recursion_gains_r_and_k_r_k(seed: u64) {
        follow_the_slides(seed, true);
    }

    #[test]
    fn the_slides_diffuse_start_also_forgets_growth_and_settles_at_the_same_filter(model in models(), seed: u64) {
        let (consumers, _, mut finite) = diffuse_start(model);
        let data = Draws::new(seed).matrix(20 + (15.0 / (1.0 - model.rho)) as usize, 2);
        let printed = consumers.filter(&exact_prior(&finite), &data).unwrap();
        let found = consumers.filter(&Prior::diffuse(&consumers).unwrap(), &data).unwrap();
        // One period reveals x, but x₋₁ only if Δx has a proper prior.
        prop_assert!(printed.states[0].covariance[(1, 1)].is_infinite());
        prop_assert!(printed.states[1].covariance.iter().chain(&found.states[0].covariance).all(|x| x.is_finite()));
        for filtered in [&printed, &found] {
            assert_close(&model.steady_filter().0, filtered.gains.last().unwrap(), 1e-8);
        }

        // There is one unit root. `Prior::diffuse` leaves Δx its stationary variance.
        finite[(1, 1)] = consumers.shock_loading()[(0, 0)].powi(2) / (1.0 - model.rho.powi(2));
        let level_only = exact_prior(&finite).with_diffuse_directions(dmatrix![1.0; 1.0; 0.0]).unwrap();
        for (by_hand, found) in consumers.filter(&level_only, &data).unwrap().states.iter().zip(&found.states) {
            assert_close(&column(&by_hand.mean), &column(&found.mean), 1e-8);
            assert_close(&by_hand.covariance, &found.covariance, 1e-8);
        }
    }
}

#[test]
fn a_large_kappa_approaches_the_exact_diffuse_filter_like_its_inverse() {
    let (consumers, infinite, finite) = diffuse_start(BENCHMARK);
    let [a, b, c, d] = BENCHMARK.matrices();
    let data = Draws::new(1).matrix(PERIODS, 2);
    let exact = consumers
        .filter(&exact_prior(&finite), &data)
        .unwrap()
        .states
        .remove(PERIODS - 1);
    let error = |kappa: f64| {
        let mut predicted = (Vector::zeros(3), &infinite * kappa + &finite);
        let mut updated = predicted.clone();
        for row in data.row_iter() {
            updated = kalman::update(&predicted, &c, &(&d * d.transpose()), &row.transpose());
            predicted = kalman::predict(&updated, &a, &(&b * b.transpose()));
        }
        largest(&[
            gap(&column(&exact.mean), &column(&updated.0)),
            gap(&exact.covariance, &updated.1),
        ])
    };
    assert!(error(1e5) < 1e-4);
    assert!((error(1e3) / error(1e5) - 100.0).abs() < 1.0);
}

#[test]
fn the_riccati_step_has_its_transposes_misplaced() {
    let (identity, c) = (Matrix::identity(2, 2), dmatrix![1.0, 1.0; 0.0, 1.0]);
    let model = StateSpace::new(identity.clone(), identity.clone(), c.clone()).unwrap();
    let prior = Prior::new(Vector::zeros(2), &identity)
        .unwrap()
        .about_first_period();
    let filtered = model.filter(&prior, &Matrix::zeros(2, 2)).unwrap();
    let (next, k) = (
        &filtered.predicted_states[1].covariance,
        c.transpose() * inverse(&(&c * c.transpose())),
    );

    let printed = (&identity - &k * c.transpose()) * (&identity - &c * k.transpose()) + &identity;
    assert_close(&dmatrix![3.0, -1.0; -1.0, 2.0], &printed, 1e-12);
    assert!(gap(next, &printed) > 1.0);
    let closed = &identity - k * c;
    assert_close(next, &(&closed * closed.transpose() + &identity), 1e-12);
    assert_close(&identity, next, 1e-12);
}
