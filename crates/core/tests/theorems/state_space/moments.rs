//! Moments, responses, variance decompositions and simulation.

use approx::assert_abs_diff_eq;
use infoset::nalgebra::{dmatrix, dvector};
use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{column, inverse, largest, lyapunov};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::random_model;
use crate::assert_close;

#[test]
fn a_simulation_is_seeded_and_has_the_population_moments() {
    let model = StateSpace::new(dmatrix![0.5], dmatrix![3.0_f64.sqrt()], dmatrix![1.0])
        .unwrap()
        .with_state_intercept(dvector![1.0])
        .unwrap();
    let prior = Prior::stationary(&model).unwrap();
    let path = |periods, seed| model.simulate(&prior, periods, seed).unwrap().observations;
    assert_eq!(path(10, 7), path(20, 7).rows(0, 10));
    assert_ne!(path(10, 7), path(10, 8));
    // Four standard errors each, along one path and across first periods.
    let long = path(100_000, 1);
    assert_abs_diff_eq!(long.mean(), 2.0, epsilon = 4.0 * (12.0 / 1e5_f64).sqrt());
    assert_abs_diff_eq!(
        long.variance(),
        4.0,
        epsilon = 4.0 * (32.0 * 5.0 / 3.0 / 1e5_f64).sqrt()
    );
    let first = Vector::from_fn(10_000, |seed, _| path(1, seed as u64)[0]);
    assert_abs_diff_eq!(
        first.variance(),
        4.0,
        epsilon = 4.0 * (32.0 / 1e4_f64).sqrt()
    );
}

#[test]
fn a_small_random_walk_is_not_hidden_by_a_large_cycle() {
    let model = StateSpace::new(
        dmatrix![1.0, 0.0; 0.0, 0.5],
        dmatrix![1e-6, 0.0; 0.0, 1e6],
        dmatrix![1.0, 1.0; 0.0, 1.0],
    )
    .unwrap();
    let moments = model.moments().unwrap();
    assert!(!moments.is_stationary(0) && moments.is_stationary(1));
}

#[test]
fn an_observable_whose_terms_cancel_has_no_variance_to_share() {
    let model = StateSpace::new(
        Matrix::identity(2, 2) * 0.7,
        dmatrix![0.1, 0.7; 0.3, 2.1],
        dmatrix![3.0, -1.0],
    )
    .unwrap();
    let moments = model.moments().unwrap();
    assert_eq!(moments.variance(0), Some(0.0));
    assert_eq!(moments.variance_shares().unwrap(), [Some(Vector::zeros(2))]);
}

/// `(1 − ρL)ᵖ y = 1 + ε`. Rounding the coefficients alone moves the answers by up to 1e-6.
#[test]
fn autoregressions_with_clustered_roots_have_their_moments() {
    for (order, rho) in [(3, 0.99_f64), (4, 0.99), (5, 0.95), (6, 0.9), (8, 0.8)] {
        let (mut polynomial, mut response) = (Vector::zeros(order + 1), Vector::zeros(20_000));
        (polynomial[0], response[0]) = (1.0, 1.0);
        for _ in 0..order {
            (1..=order)
                .rev()
                .for_each(|j| polynomial[j] -= rho * polynomial[j - 1]);
            (1..response.len()).for_each(|t| response[t] += rho * response[t - 1]);
        }
        let transition = Matrix::from_fn(order, order, |i, j| {
            if i == 0 {
                -polynomial[j + 1]
            } else {
                f64::from(i == j + 1)
            }
        });
        let first = Matrix::identity(order, 1);
        let covariance =
            infoset::linalg::lyapunov(&transition, &(&first * first.transpose())).unwrap();
        let moments = StateSpace::new(transition, first.clone(), first.transpose())
            .and_then(|model| model.with_state_intercept(first.column(0).into_owned()))
            .and_then(|model| model.moments())
            .unwrap();
        let variance = response.norm_squared();
        let ratios = dmatrix![
            moments.mean(0).unwrap() / response.sum(),
            moments.variance(0).unwrap() / variance,
            covariance[(0, 0)] / variance
        ];
        assert_close(&Matrix::repeat(1, 3, 1.0), &ratios, 1e-5);
    }
}

/// `x⁺ = x + z − 2ε` and `z⁺ = z/2 + ε`, so that `x + 2z` never moves.
#[test]
fn a_shock_whose_permanent_effect_cancels_leaves_the_level_stationary() {
    let model = StateSpace::new(
        dmatrix![1.0, 1.0; 0.0, 0.5],
        dmatrix![-2.0; 1.0],
        Matrix::identity(2, 2),
    )
    .unwrap();
    let covariance = &model.moments().unwrap().autocovariances(0).unwrap()[0];
    assert_close(&(dmatrix![4.0, -2.0; -2.0, 1.0] / 0.75), covariance, 1e-12);
}

/// Large models take other routes to their roots, factors, inverses and variance shares.
#[test]
fn a_large_model_has_the_moments_of_its_summed_responses() {
    let model = random_model(&mut Draws::new(1), 120, 3, 20, 0.9);
    assert_abs_diff_eq!(
        infoset::linalg::spectral_radius(model.transition()).unwrap(),
        0.9,
        epsilon = 1e-10
    );
    let squares: Matrix = model
        .impulse_responses(300)
        .unwrap()
        .iter()
        .map(|response| response.map(|x| x * x))
        .sum();
    let moments = model.moments().unwrap();
    for (i, shares) in moments.variance_shares().unwrap().into_iter().enumerate() {
        let variance = squares.row(i).sum();
        approx::assert_relative_eq!(moments.variance(i).unwrap(), variance, max_relative = 1e-10);
        assert_abs_diff_eq!(
            shares.unwrap(),
            squares.row(i).transpose() / variance,
            epsilon = 1e-9
        );
    }
}

#[test]
fn a_unit_root_that_nothing_moves_is_known_in_the_long_run() {
    let model = StateSpace::new(
        Matrix::identity(2, 2),
        dmatrix![1.0; 0.0],
        Matrix::identity(2, 2),
    )
    .unwrap();
    let variances = |prior: Prior| prior.distribution().unwrap().covariance.diagonal();
    assert_eq!(
        variances(Prior::long_run(&model).unwrap()),
        dvector![f64::INFINITY, 0.0]
    );
    assert_eq!(
        variances(Prior::diffuse(&model).unwrap()),
        dvector![f64::INFINITY, f64::INFINITY]
    );
}

#[test]
fn hodrick_prescott_cycles_have_the_integral_of_the_filtered_spectrum() {
    use infoset::Root;
    for (roots, lambda) in [
        ([0.0, 0.0], 1600.0),
        ([0.9, -0.5], 6.25),
        ([1.0, 0.3], 1600.0),
        ([1.0, 1.0], 129_600.0),
    ] {
        let transition = dmatrix![roots[0] + roots[1], -roots[0] * roots[1]; 1.0, 0.0];
        let model = StateSpace::new(transition, dmatrix![2.0; 0.0], dmatrix![1.0, 0.0])
            .unwrap()
            .with_measurement_errors(&dmatrix![0.25])
            .unwrap();
        let moments = model
            .hodrick_prescott_cycle(lambda)
            .unwrap()
            .moments()
            .unwrap();
        for lag in 0..2 {
            let density = |k: u32| {
                let frequency = std::f64::consts::PI * (f64::from(k) + 0.5) / 4000.0;
                let z = Root::new(frequency.cos(), frequency.sin());
                let penalty = lambda * (1.0 - z).norm_sqr().powi(2);
                let spectrum =
                    4.0 / ((1.0 - roots[0] * z) * (1.0 - roots[1] * z)).norm_sqr() + 0.25;
                (penalty / (1.0 + penalty)).powi(2) * spectrum * (frequency * f64::from(lag)).cos()
                    / 4000.0
            };
            approx::assert_relative_eq!(
                moments.covariance(0, 0, lag).unwrap(),
                (0..4000).map(density).sum::<f64>(),
                max_relative = 1e-7
            );
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn moments_and_variance_shares_are_sums_over_impulse_responses(seed: u64, states in 1..5usize, radius in 0.0..0.9) {
        let model = random_model(&mut Draws::new(seed), states, 2, 3, radius);
        let (t, r, z) = (model.transition(), model.shock_loading(), model.observation());
        let (moments, responses) = (model.moments().unwrap(), model.impulse_responses(400).unwrap());
        assert_close(&(z * r + model.noise_loading()), &responses[0], 1e-12);
        assert_close(&(z * t * t * t * r), &responses[3], 1e-10);
        for (lag, computed) in moments.autocovariances(2).unwrap().iter().enumerate() {
            let expected: Matrix = responses[lag..].iter().zip(&responses).map(|(later, earlier)| later * earlier.transpose()).sum();
            assert_close(&expected, computed, 1e-9);
            assert_close(&expected, &Matrix::from_fn(2, 2, |i, j| moments.covariance(i, j, lag as u32).unwrap()), 1e-9);
        }
        let state = Prior::stationary(&model).unwrap().distribution().unwrap();
        let mean = inverse(&(Matrix::identity(states, states) - t)) * model.state_intercept();
        assert_close(&column(&mean), &column(&state.mean), 1e-9);
        assert_close(&lyapunov(t, &(r * r.transpose())), &state.covariance, 1e-9);
        assert_close(&column(&(z * mean + model.observation_intercept())), &Matrix::from_fn(2, 1, |i, _| moments.mean(i).unwrap()), 1e-9);

        let shares = model.variance_decomposition(400).unwrap();
        let two_step = responses[0].row(0).map(|x| x * x) + responses[1].row(0).map(|x| x * x);
        prop_assert!(largest(&(shares[1].row(0) - &two_step / two_step.sum())) < 1e-12);
        for (i, limit) in moments.variance_shares().unwrap().into_iter().enumerate() {
            prop_assert!(largest(&(shares[399].row(i).transpose() - limit.unwrap())) < 1e-9);
        }
    }

    /// The states are `x[t]` and `x[t−1]`, with `Δx` an AR(1) with drift, and an AR(1) `z`.
    #[test]
    fn growth_rates_have_moments_although_levels_do_not(seed: u64, rho in -0.95..0.95_f64, mixed: bool) {
        let mut draws = Draws::new(seed);
        let basis = draws.units(3) * if mixed { draws.basis(3) } else { Matrix::identity(3, 3) };
        let back = inverse(&basis);
        let transition = &basis * dmatrix![1.0 + rho, -rho, 0.0; 1.0, 0.0, 0.0; 0.0, 0.0, 0.5] * &back;
        let observation = dmatrix![1.0, 0.0, 1.0; 1.0, -1.0, 0.0; 0.0, 0.0, 1.0] * back;
        let model = StateSpace::new(transition, &basis * dmatrix![1.0, 0.0; 0.0, 0.0; 0.0, 3.0], observation).unwrap();
        let model = model.with_state_intercept(basis * dvector![2.0, 0.0, 0.0]).unwrap();
        let moments = model.moments().unwrap();
        prop_assert_eq!((moments.mean(0), moments.variance(0)), (None, None));
        prop_assert!(moments.autocovariances(0).is_err() && Prior::stationary(&model).is_err());
        let expected = dmatrix![2.0 / (1.0 - rho), 1.0 / (1.0 - rho * rho), rho / (1.0 - rho * rho), 12.0];
        let computed = [moments.mean(1), moments.variance(1), moments.covariance(1, 1, 1), moments.variance(2)];
        assert_close(&expected, &Matrix::from_row_slice(1, 4, &computed.map(Option::unwrap)), 1e-8);

        let first = &model.forecast(&Prior::diffuse(&model).unwrap(), &Matrix::zeros(0, 3), 1).unwrap().observations[0];
        prop_assert_eq!(first.covariance[(0, 0)], f64::INFINITY);
        assert_close(&expected.columns(0, 2).into_owned(), &dmatrix![first.mean[1], first.covariance[(1, 1)]], 1e-8);
    }
}
