//! Productivity, the consumers' problem, and its solution in six states.

use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{gap, largest};
use nalgebra::dmatrix;
use proptest::prelude::*;

use super::economy::{A, BENCHMARK, C, EMPLOYMENT, GROWTH, consumers, models, observing};
use crate::assert_close;

/// The variance of `Δa` and its first eight autocovariances.
fn growth_autocovariances(rho_x: f64, rho_z: f64, epsilon: f64, eta: f64) -> Vec<f64> {
    let model = StateSpace::new(
        dmatrix![rho_x, 0.0, 0.0; 0.0, rho_z, 0.0; 0.0, 1.0, 0.0],
        dmatrix![epsilon, 0.0; 0.0, eta; 0.0, 0.0],
        dmatrix![1.0, 1.0, -1.0],
    );
    model
        .unwrap()
        .moments()
        .unwrap()
        .autocovariances(8)
        .unwrap()
        .iter()
        .map(|lag| lag[0])
        .collect()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn productivity_growth_has_the_printed_autocovariances(
        rho_x in -0.95..0.95_f64, rho_z in -0.95..0.95_f64, epsilon in 0.1..3.0_f64, eta in 0.1..3.0_f64,
    ) {
        let (permanent, transitory) = (epsilon.powi(2) / (1.0 - rho_x.powi(2)), eta.powi(2) / (1.0 + rho_z));
        for (lag, computed) in (0..).zip(growth_autocovariances(rho_x, rho_z, epsilon, eta)) {
            let printed = match lag {
                0 => permanent + 2.0 * transitory,
                _ => rho_x.powi(lag) * permanent - rho_z.powi(lag - 1) * (1.0 - rho_z) * transitory,
            };
            prop_assert!((printed - computed).abs() < 1e-9);
        }
    }

    #[test]
    fn productivity_is_a_random_walk_under_both_conditions_and_not_under_one(model in models()) {
        let (rho, variance) = (model.rho, model.sigma_u.powi(2));
        let growth = observing(model, &[GROWTH]).moments().unwrap().autocovariances(8).unwrap();
        prop_assert!((growth[0][0] / variance - 1.0).abs() < 1e-9);
        prop_assert!(largest(growth[1..].iter().flatten()) < 1e-9 * variance);
        prop_assert!(growth_autocovariances(rho, rho, 2.0 * (1.0 - rho), rho.sqrt())[1] > 1e-3);
        prop_assert!(largest(&growth_autocovariances(rho, rho / 2.0, 1.0 - rho, rho.sqrt())[1..]) > 1e-3);
    }

    #[test]
    fn consumption_is_the_limit_of_the_forecasts_of_productivity(model in models(), seed: u64) {
        let ([a, b, c, d], rho) = (model.matrices(), model.rho);
        let seen = StateSpace::new(a, b, c).unwrap().with_noise_loading(d).unwrap();
        let prior = Prior::known(Vector::zeros(3)).unwrap();
        let data = seen.simulate(&prior, 5, seed).unwrap().observations;
        let now = seen.filter(&prior, &data).unwrap().states.remove(4).mean;
        let horizon = (25.0 / (1.0 - rho)) as usize;
        let forecast = seen.forecast(&prior, &data, horizon).unwrap();
        let second = (1.0 + rho + rho.powi(2)) * now[0] - (1.0 + rho) * rho * now[1];
        let third = (1.0 + rho + rho.powi(2) + rho.powi(3)) * now[0] - rho * (1.0 + rho + rho.powi(2)) * now[1];
        assert_close(
            &dmatrix![second, third, (now[0] - rho * now[1]) / (1.0 - rho)],
            &dmatrix![forecast.states[1].mean[0], forecast.states[2].mean[0], forecast.observations[horizon - 1].mean[0]],
            1e-8,
        );
    }

    #[test]
    fn the_six_state_form_has_the_responses_of_the_general_solution(model in models()) {
        let responses = observing(model, &[A, C, EMPLOYMENT]).impulse_responses(20).unwrap();
        for (expected, computed) in model.responses(20).iter().zip(&responses) {
            assert_close(&(dmatrix![1.0, 0.0; 0.0, 1.0; -1.0, 1.0] * expected), computed, 1e-8);
        }
    }
}

#[test]
fn the_benchmark_has_the_gain_impact_and_variance_shares_recorded_from_numpy() {
    assert_close(
        &dmatrix![0.1211416926, 0.2412351568; 0.081852812, 0.202092942; 0.8788583074, -0.2412351568],
        &consumers(BENCHMARK).gain().rows(0, 3).into_owned(),
        1e-9,
    );
    assert_close(
        &dmatrix![0.07303, 0.6324317, 0.0; 0.0732854, 0.2797254, 0.4994643],
        &observing(BENCHMARK, &[A, C]).impulse_responses(1).unwrap()[0],
        1e-7,
    );
    let shares = observing(BENCHMARK, &[C])
        .variance_decomposition(12)
        .unwrap();
    assert_close(&dmatrix![0.0161244, 0.2349162, 0.7489593], &shares[0], 1e-7);
    assert_close(
        &dmatrix![0.8321610, 0.0456470, 0.1221920],
        &shares[11],
        1e-7,
    );
}

/// The first autocorrelation of `Δc`, from the responses of `c` to the three shocks.
fn growth_autocorrelation(levels: &[Matrix]) -> f64 {
    let changes: Vec<Matrix> = std::iter::once(levels[0].clone())
        .chain(levels.windows(2).map(|pair| &pair[1] - &pair[0]))
        .collect();
    changes
        .windows(2)
        .map(|pair| pair[0].dot(&pair[1]))
        .sum::<f64>()
        / changes.iter().map(Matrix::norm_squared).sum::<f64>()
}

#[test]
fn consumption_needs_todays_estimate_of_yesterdays_x() {
    let (rho, (gain, _)) = (BENCHMARK.rho, BENCHMARK.steady_filter());
    let states = BENCHMARK.state_responses(&gain, 400);
    let corrected: Vec<Matrix> = states
        .iter()
        .map(|state| (state.rows(3, 1) - state.rows(4, 1) * rho) / (1.0 - rho))
        .collect();
    let earlier = std::iter::once(Matrix::zeros(6, 3)).chain(states.clone());
    let printed: Vec<Matrix> = states
        .iter()
        .zip(earlier)
        .map(|(state, last)| (state.rows(3, 1) - last.rows(3, 1) * rho) / (1.0 - rho))
        .collect();

    let solved = observing(BENCHMARK, &[C])
        .impulse_responses(1)
        .unwrap()
        .remove(0);
    assert_close(&solved, &corrected[0], 1e-9);
    assert!(growth_autocorrelation(&corrected).abs() < 1e-9);
    assert!((printed[0][2] - 1.970).abs() < 1e-3 && (solved[2] - 0.499).abs() < 1e-3);
    assert!((growth_autocorrelation(&printed) + 0.476).abs() < 1e-3);
}

#[test]
fn the_six_state_form_needs_the_gain_of_the_update_and_not_of_the_forecast() {
    let ([a, _, c, _], (gain, _)) = (BENCHMARK.matrices(), BENCHMARK.steady_filter());
    let solved = observing(BENCHMARK, &[A, C]).impulse_responses(2).unwrap();
    // Consumers see productivity, so their estimates of its components must add up to it.
    let misperceived =
        |state: &Matrix| largest(&(c.rows(0, 1) * (state.rows(3, 3) - state.rows(0, 3))));

    let corrected = BENCHMARK.state_responses(&gain, 2);
    assert!(corrected.iter().all(|state| misperceived(state) < 1e-12));
    assert_close(&solved[1], &(BENCHMARK.observation() * &corrected[1]), 1e-9);
    let printed = BENCHMARK.state_responses(&(a * gain), 2);
    assert!((misperceived(&printed[0]) - 0.054).abs() < 1e-3);
    assert!(gap(&solved[1], &(BENCHMARK.observation() * &printed[1])) > 0.01);
}
