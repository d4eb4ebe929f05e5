//! Franco's lecture from "Matching moments" on, in the lecture's own matrices.

use approx::assert_abs_diff_eq;
use infoset::nalgebra::{dmatrix, stack};
use infoset::{Filtered, Matrix, Prior, Smoothed, StateSpace, Vector, linalg};
use infoset_oracles::dense::{column, inverse};
use infoset_oracles::six_state::SixState;
use proptest::prelude::*;

use crate::{assert_close, seeded};

/// The consumers' model of `(a, s)`, and the econometrician's of `(a, c)`, with `σ_u = 1`.
fn models(rho: f64, sigma_nu: f64) -> (StateSpace, StateSpace) {
    let lecture = SixState {
        rho,
        sigma_u: 1.0,
        sigma_nu,
    };
    let (transition, loading) = lecture.system(&lecture.steady_filter().0);
    let econometrician = StateSpace::new(transition, loading, lecture.observation());
    let [a, b, c, d] = lecture.matrices();
    let consumers = StateSpace::new(a, b, c).and_then(|model| model.with_noise_loading(d));
    (consumers.unwrap(), econometrician.unwrap())
}

/// `Cov(y[t], y[t − lag])` for `y = (Δa, Δc, c − a)`, as a sum of products of impulse responses.
fn autocovariance(model: &StateSpace, lag: usize) -> Matrix {
    let mut levels = vec![Matrix::zeros(2, 3)];
    levels.extend(model.impulse_responses(250).unwrap());
    let responses: Vec<Matrix> = (levels.windows(2))
        .map(|pair| stack![&pair[1] - &pair[0]; pair[1].row(1) - pair[1].row(0)])
        .collect();
    (responses[lag..].iter().zip(&responses))
        .map(|(late, early)| late * early.transpose())
        .sum()
}

/// The population slope of `a[t+j] − a[t]` on `c − a` in period `t − delay`.
fn slope(model: &StateSpace, j: usize, delay: usize) -> f64 {
    let covariance: f64 = (1..=j)
        .map(|k| autocovariance(model, k + delay)[(0, 2)])
        .sum();
    covariance / autocovariance(model, 0)[(2, 2)]
}

/// The filter and the smoother on eight simulated periods.
fn inference(model: &StateSpace, seed: u64) -> (Matrix, Filtered, Smoothed) {
    let n = model.states();
    let prior = Prior::new(Vector::zeros(n), &Matrix::identity(n, n)).unwrap();
    let data = model.simulate(&prior, 8, seed).unwrap().observations;
    let (filtered, smoothed) = (model.filter(&prior, &data), model.smooth(&prior, &data));
    (data, filtered.unwrap(), smoothed.unwrap())
}

#[test]
fn moment_matching_with_the_printed_lag_understates_the_slope() {
    let (_, model) = models(0.5, 1.0);
    // The slide has 1 − ρʲ, which is 1/2 and 3/4.
    assert_abs_diff_eq!(slope(&model, 1, 1), 0.25, epsilon = 1e-10);
    assert_abs_diff_eq!(slope(&model, 2, 1), 0.375, epsilon = 1e-10);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn moment_matching_the_slope_on_current_consumption_is_one_less_rho_to_the_j(
        rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64, j in 1_usize..6,
    ) {
        let (_, model) = models(rho, sigma_nu);
        assert_abs_diff_eq!(slope(&model, j, 0), 1.0 - rho.powi(j as i32), epsilon = 1e-8);
    }

    #[test]
    fn moment_matching_the_variance_of_productivity_growth_gives_both_shocks(
        rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64,
    ) {
        let (_, model) = models(rho, sigma_nu);
        let (variance, b) = (autocovariance(&model, 0)[(0, 0)], model.shock_loading());
        assert_abs_diff_eq!(b[(0, 0)].powi(2), variance * (1.0 - rho).powi(2), epsilon = 1e-10);
        assert_abs_diff_eq!(b[(2, 1)].powi(2), variance * rho, epsilon = 1e-10);
    }

    #[test]
    fn moment_matching_the_correlation_of_the_innovations_rises_with_the_noise(
        rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64,
    ) {
        let correlation = |sigma_nu: f64| {
            let v = autocovariance(&models(rho, sigma_nu).1, 0);
            v[(0, 1)] / ((v[(0, 0)] - (1.0 - rho).powi(2) * v[(2, 2)]) * v[(1, 1)]).sqrt()
        };
        let without_noise = (1.0 - rho) / ((1.0 - rho).powi(2) + rho).sqrt();
        assert_abs_diff_eq!(correlation(0.0), without_noise, epsilon = 1e-9);
        prop_assert!([without_noise, correlation(sigma_nu), correlation(1.1 * sigma_nu), 1.0].is_sorted());
    }

    /// Consumers see `a`, so `x + z − x̂ − ẑ` is zero without error.
    #[test]
    fn the_printed_smoother_inverts_a_singular_matrix(rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64) {
        let (_, model) = models(rho, sigma_nu);
        let prior = Prior::new(Vector::zeros(6), &Matrix::identity(6, 6)).unwrap();
        for predicted in model.filter(&prior, &Matrix::zeros(8, 2)).unwrap().predicted_states {
            let identity = dmatrix![1.0; 0.0; 1.0; -1.0; 0.0; -1.0];
            assert_close(&Matrix::zeros(6, 1), &(&predicted.covariance * identity), 1e-12);
            prop_assert!(linalg::rank(&predicted.covariance).unwrap() < 6);
        }
    }

    #[test]
    fn the_smoother_of_durbin_and_koopman_holds_for_the_econometricians_six_states(
        rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64, seed: u64,
    ) {
        let (_, model) = models(rho, sigma_nu);
        let (data, filtered, smoothed) = inference(&model, seed);
        let (a, c, mut r) = (model.transition(), model.observation(), Vector::zeros(6));
        for (t, predicted) in filtered.predicted_states.iter().enumerate().rev() {
            let weight = c.transpose() * inverse(&(c * &predicted.covariance * c.transpose()));
            let gain = a * &predicted.covariance * &weight;
            r = weight * (data.row(t).transpose() - c * &predicted.mean) + (a - gain * c).tr_mul(&r);
            let mean = &predicted.mean + &predicted.covariance * &r;
            assert_close(&column(&mean), &column(&smoothed.states[t].mean), 1e-7);
        }
    }

    #[test]
    fn the_printed_smoother_holds_for_the_consumers_three_states(
        rho in 0.1..0.9_f64, sigma_nu in 0.1..5.0_f64, seed: u64,
    ) {
        let (model, _) = models(rho, sigma_nu);
        let (_, filtered, smoothed) = inference(&model, seed);
        let mut mean = filtered.states[7].mean.clone();
        for t in (0..7).rev() {
            let (now, next) = (&filtered.states[t], &filtered.predicted_states[t + 1]);
            let j = &now.covariance * model.transition().transpose() * inverse(&next.covariance);
            mean = &now.mean + j * (mean - &next.mean);
            assert_close(&column(&mean), &column(&smoothed.states[t].mean), 1e-7);
        }
    }
}
