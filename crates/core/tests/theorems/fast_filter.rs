//! The fast routes to the likelihood, against the square-root filter and the textbook ones.

mod handover;
mod memory;

use std::f64::consts::TAU;

use infoset::nalgebra::{self, dmatrix, stack};
use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{inverse, lyapunov};
use infoset_oracles::kalman;
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use proptest::prelude::*;

use crate::state_space::random_model;

/// The periods taken by Chandrasekhar's recursions, the covariance filter and the square-root
/// filter, and those with a steady gain, once the value has matched the square-root filter's.
#[track_caller]
fn checked_routes(
    model: &StateSpace,
    prior: Option<&Prior>,
    data: &Matrix,
    presample: usize,
    tolerance: f64,
) -> ([usize; 3], usize) {
    let long_run = Prior::long_run(model).unwrap();
    let filtered = model.filter(prior.unwrap_or(&long_run), data).unwrap();
    let expected: f64 = filtered.log_densities[presample..].iter().sum();
    let (value, routes) = model.traced_log_likelihood(prior, data, presample).unwrap();
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} against {expected} by {routes:?}"
    );
    (
        [routes.chandrasekhar, routes.covariance, routes.square_root],
        routes.steady,
    )
}

/// A model with intercepts and correlated noise, which is far from singular.
fn noisy_model(draws: &mut Draws, states: usize, observables: usize, radius: f64) -> StateSpace {
    random_model(draws, states, observables, observables, radius)
        .with_measurement_errors(&Matrix::identity(observables, observables))
        .unwrap()
}

fn simulated(model: &StateSpace, periods: usize, seed: u64) -> Matrix {
    let prior = Prior::long_run(model).unwrap();
    model.simulate(&prior, periods, seed).unwrap().observations
}

/// Removes a cell in the period `first`, and a quarter of the later ones.
fn with_gaps(draws: &mut Draws, mut data: Matrix, first: usize) -> Matrix {
    let column = draws.count(0, data.ncols() - 1);
    data[(first, column)] = f64::NAN;
    for cell in data.rows_range_mut(first..).iter_mut() {
        if draws.count(0, 3) == 0 {
            *cell = f64::NAN;
        }
    }
    data
}

/// The log density of the periods after `presample`, from the joint normal distribution of all.
fn stacked_log_density(
    model: &StateSpace,
    mean: &Vector,
    factor: &Matrix,
    data: &Matrix,
    presample: usize,
) -> f64 {
    let total = factor.ncols() + data.nrows() * model.shocks();
    let mut state = Affine::shocks(factor, 0, total).shifted(mean);
    let observe = |period| {
        let start = factor.ncols() + period * model.shocks();
        state = (state.mapped(model.transition()))
            .plus(&Affine::shocks(model.shock_loading(), start, total))
            .shifted(model.state_intercept());
        (state.mapped(model.observation()))
            .plus(&Affine::shocks(model.noise_loading(), start, total))
            .shifted(model.observation_intercept())
    };
    let observations: Vec<Affine> = (0..data.nrows()).map(observe).collect();
    Sample::new(&observations, data, total).log_density()
        - Sample::new(&observations[..presample], data, total).log_density()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_long_run_likelihood_is_the_stacked_density_given_the_presample(seed: u64, states in 1..6usize, observables in 1..4usize, radius in 0.0..0.99, presample in 0..=12usize, complete in 0..=12usize) {
        let mut draws = Draws::new(seed);
        let model = StateSpace::new(draws.transition(states, radius), draws.matrix(states, states + observables), draws.matrix(observables, states))
            .and_then(|new| new.with_noise_loading(draws.matrix(observables, states + observables)))
            .and_then(|new| new.with_state_intercept(draws.vector(states)))
            .and_then(|new| new.with_observation_intercept(draws.vector(observables)))
            .unwrap();
        let (t, r) = (model.transition(), model.shock_loading());
        let mean = inverse(&(Matrix::identity(states, states) - t)) * model.state_intercept();
        let factor = lyapunov(t, &(r * r.transpose())).cholesky().unwrap().l();
        let mut data = simulated(&model, 12, seed);
        if complete < 12 {
            data = with_gaps(&mut draws, data, complete);
        }
        let expected = stacked_log_density(&model, &mean, &factor, &data, presample);
        prop_assert!((model.long_run_log_likelihood(&data, presample).unwrap() - expected).abs() < 1e-9);
        for prior in [None, Some(&Prior::stationary(&model).unwrap())] {
            prop_assert_eq!(checked_routes(&model, prior, &data, presample, 1e-9).0, [complete, 12 - complete, 0]);
        }
    }

    #[test]
    fn the_covariance_filter_gives_the_stacked_density_from_any_finite_prior(seed: u64, states in 1..6usize, observables in 1..4usize, radius in 0.0..1.2) {
        let mut draws = Draws::new(seed);
        let model = noisy_model(&mut draws, states, observables, radius);
        let rank = draws.count(0, states);
        let (mean, factor) = (draws.vector(states), draws.matrix(states, rank));
        let prior = Prior::new(mean.clone(), &(&factor * factor.transpose())).unwrap();
        let data = with_gaps(&mut draws, model.simulate(&prior, 12, seed).unwrap().observations, 0);
        let expected = stacked_log_density(&model, &mean, &factor, &data, 0);
        prop_assert!((model.log_likelihood(&prior, &data).unwrap() - expected).abs() < 1e-9);
        prop_assert_eq!(checked_routes(&model, Some(&prior), &data, 0, 1e-9).0, [0, 12, 0]);
    }

    #[test]
    fn the_fast_routes_do_not_depend_on_units(seed: u64, states in 1..7usize, observables in 1..4usize, extreme: bool) {
        let mut draws = Draws::new(seed);
        let model = noisy_model(&mut draws, states, observables, 0.9);
        let mut units = |size| draws.units(size).map(|x| if extreme { x.powi(6) } else { x });
        let (s, y) = (units(states), units(observables));
        let back = Matrix::from_diagonal(&s.diagonal().map(f64::recip));
        let changed = StateSpace::new(&s * model.transition() * &back, &s * model.shock_loading(), &y * model.observation() * &back)
            .and_then(|changed| changed.with_noise_loading(&y * model.noise_loading()))
            .and_then(|changed| changed.with_state_intercept(&s * model.state_intercept()))
            .and_then(|changed| changed.with_observation_intercept(&y * model.observation_intercept()))
            .unwrap();
        let data = with_gaps(&mut draws, simulated(&model, 60, seed), 45);
        let rescaled = Matrix::from_fn(60, observables, |t, k| data[(t, k)] * y[(k, k)]);
        let jacobian: f64 = (0..data.len()).filter(|&at| !data[at].is_nan()).map(|at| y[(at / 60, at / 60)].ln()).sum();
        let expected = model.filter(&Prior::stationary(&model).unwrap(), &data).unwrap().log_likelihood() - jacobian;
        let (value, routes) = changed.traced_log_likelihood(None, &rescaled, 0).unwrap();
        prop_assert!((value - expected).abs() < 1e-9, "{value} {expected}");
        prop_assert_eq!((routes.chandrasekhar, routes.covariance), (45, 15));
    }
}

#[test]
fn every_padded_shape_gives_the_square_root_filters_likelihood() {
    let mut draws = Draws::new(1);
    let small = (1..=14).flat_map(|states| (1..=9).map(move |observables| (states, observables)));
    let tall = (15..=42).map(|states| (states, 1 + states % 11));
    for (states, observables) in small.chain(tall).chain([(2, 30), (70, 13)]) {
        let model = noisy_model(&mut draws, states, observables, 0.8);
        let data = with_gaps(&mut draws, simulated(&model, 22, 1), 18);
        assert_eq!(checked_routes(&model, None, &data, 1, 1e-9).0, [18, 4, 0]);
    }
}

#[test]
fn a_model_without_memory_has_independent_periods() {
    let model = StateSpace::new(
        Matrix::zeros(2, 2),
        dmatrix![2.0, 0.0; 1.0, 3.0],
        Matrix::identity(2, 2),
    )
    .unwrap();
    let data = dmatrix![2.0, 1.0; 0.0, 3.0; 4.0, f64::NAN];
    let expected = -0.5 * (5.0 * TAU.ln() + 1.0 + 1.0 + 4.0) - (6.0_f64 * 6.0 * 2.0).ln();
    assert!((model.long_run_log_likelihood(&data, 0).unwrap() - expected).abs() < 1e-13);
    assert_eq!(checked_routes(&model, None, &data, 0, 1e-13).0, [2, 1, 0]);
}

#[test]
fn blocks_of_zeros_and_states_that_do_not_matter_are_skipped() {
    let mut draws = Draws::new(2);
    for size in [1, 3, 8, 13] {
        let mut block = |radius| draws.transition(size, radius);
        let (errors, states, totals, link) = (block(0.7), block(0.9), block(1.0), block(0.5));
        // The last two groups are static, and a trend that nothing depends on.
        let none = Matrix::zeros(size, size);
        let transition =
            stack![errors, 0, 0, 0; link, states, 0, 0; 0, link, none, 0; link, 0, link, totals];
        let mut observation = draws.matrix(3, 4 * size);
        observation.columns_mut(3 * size, size).fill(0.0);
        let model = StateSpace::new(transition, draws.matrix(4 * size, 5), observation).unwrap();
        let data = with_gaps(&mut draws, simulated(&model, 30, 2), 25);
        assert_eq!(checked_routes(&model, None, &data, 0, 1e-9).0, [25, 5, 0]);
    }
}

#[test]
fn steady_gains_give_the_textbook_filters_likelihood_over_long_samples() {
    const PERIODS: usize = 3000;
    for seed in 0..8 {
        let mut draws = Draws::new(seed);
        let (states, n) = (draws.count(1, 6), draws.count(2, 3));
        let (t, r, z) = (
            draws.transition(states, 0.95),
            draws.matrix(states, 2),
            draws.matrix(n, states),
        );
        let (q, h) = (&r * r.transpose(), draws.covariance(n, n + 2));
        let model = StateSpace::new(t.clone(), r, z.clone())
            .and_then(|model| model.with_measurement_errors(&h))
            .unwrap();
        // One series starts late or pauses, and one period is lost.
        let mut data = simulated(&model, PERIODS, seed);
        let pause = if seed % 2 == 0 { 0 } else { 1000 };
        data.view_mut((pause, 0), (1000, 1)).fill(f64::NAN);
        data.row_mut(2500).fill(f64::NAN);

        let (mut belief, mut expected) = ((Vector::zeros(states), lyapunov(&t, &q)), 0.0);
        for row in data.row_iter() {
            belief = kalman::predict(&belief, &t, &q);
            let seen: Vec<usize> = (0..n).filter(|&k| !row[k].is_nan()).collect();
            if seen.is_empty() {
                continue;
            }
            let (z, h, y) = (
                z.select_rows(&seen),
                h.select_rows(&seen).select_columns(&seen),
                row.transpose().select_rows(&seen),
            );
            let (variance, surprise) = (&z * &belief.1 * z.transpose() + &h, &y - &z * &belief.0);
            expected -= 0.5
                * ((&variance * TAU).determinant().ln()
                    + surprise.dot(&(inverse(&variance) * &surprise)));
            belief = kalman::update(&belief, &z, &h, &y);
        }
        let (value, routes) = model.traced_log_likelihood(None, &data, 0).unwrap();
        assert!((value - expected).abs() < 1e-8, "{value} {expected}");
        assert_eq!(
            (routes.chandrasekhar, routes.covariance),
            (pause, PERIODS - pause)
        );
        // The gain settles four times, each within the 300 periods in which 0.95²ᵗ falls to 1e-13.
        assert!(routes.steady > PERIODS - 4 * 300, "{routes:?}");
    }
}

#[test]
fn a_gain_that_never_settles_is_followed_to_the_end() {
    // The difference of a stationary series has a zero on the unit circle, so errors die like 1/t.
    // The second series settles at once, and its part of the change must not linger.
    let model = StateSpace::new(
        dmatrix![0.6, 0.0, 0.0; 1.0, 0.0, 0.0; 0.0, 0.0, 0.01],
        dmatrix![1.0, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 1.0, 0.0],
        dmatrix![1.0, -1.0, 0.0; 0.0, 0.0, 1.0],
    )
    .and_then(|model| model.with_noise_loading(dmatrix![0.0, 0.0, 0.0; 0.0, 0.0, 1.0]))
    .unwrap();
    let data = simulated(&model, 5000, 3);
    assert_eq!(
        checked_routes(&model, None, &data, 0, 1e-8),
        ([5000, 0, 0], 0)
    );
}

#[test]
fn a_change_that_takes_many_periods_to_be_seen_is_not_dropped() {
    // A seasonal moving average: the forecast variance moves only every twentieth period.
    let lags = Matrix::from_fn(21, 21, |i, j| f64::from(i == j + 1));
    let mut observation = Matrix::identity(1, 21);
    observation[20] = 0.9;
    let model = StateSpace::new(lags, Matrix::identity(21, 1), observation).unwrap();
    let data = simulated(&model, 100, 4);
    assert_eq!(
        checked_routes(&model, None, &data, 0, 1e-10),
        ([100, 0, 0], 0)
    );
    let wide = Prior::new(Vector::zeros(21), &Matrix::identity(21, 21)).unwrap();
    assert_eq!(
        checked_routes(&model, Some(&wide), &data, 0, 1e-10),
        ([0, 100, 0], 0)
    );
}

#[test]
fn models_without_measurement_errors_take_the_fast_route() {
    for seed in 0..100 {
        let mut draws = Draws::new(seed);
        let observables = draws.count(1, 4);
        let (states, radius) = (draws.count(observables, 9), draws.uniform(0.3, 0.98));
        let model = StateSpace::new(
            draws.transition(states, radius),
            draws.basis(states).columns(0, observables).into_owned(),
            draws.basis(states).rows(0, observables).into_owned(),
        )
        .unwrap();
        let data = simulated(&model, 80, seed);
        assert_eq!(
            checked_routes(&model, None, &data, 4, 1e-8).0,
            [80, 0, 0],
            "{seed}"
        );
    }
}
