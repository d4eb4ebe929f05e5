//! Population and estimated VARs.

use infoset::nalgebra::{dmatrix, dvector, stack};
use infoset::{Error, Matrix, Prior, StateSpace, Var};
use infoset_oracles::dense::{column, inverse, largest, least};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;
use crate::state_space::random_model;

#[test]
fn a_var_in_levels_with_a_unit_root_is_its_own_population_var() {
    let var = Var::new(
        dvector![0.3, 0.1],
        vec![dmatrix![1.2, 0.0; 0.3, 0.7], dmatrix![-0.2, 0.0; 0.0, 0.0]],
        dmatrix![1.0, 0.5; 0.5, 1.25],
    )
    .unwrap();
    let model = var.state_space(&dmatrix![1.0, 0.0; 0.5, 1.0]).unwrap();
    let found = model.population_var(3).unwrap();
    for (expected, computed) in var
        .coefficients()
        .iter()
        .chain([&Matrix::zeros(2, 2)])
        .zip(found.coefficients())
    {
        assert_close(expected, computed, 1e-10);
    }
    assert_close(var.covariance(), found.covariance(), 1e-10);
    assert_close(&column(var.intercept()), &column(found.intercept()), 1e-10);
    assert!(model.population_var(0).is_err() && var.long_run_impact().is_err());
}

#[test]
fn a_repeated_observable_has_a_population_var_but_no_estimate() {
    let model = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0; 2.0]).unwrap();
    assert_close(
        &dmatrix![0.5, 0.0; 1.0, 0.0],
        &model.population_var(2).unwrap().coefficients()[0],
        1e-12,
    );
    let data = model
        .simulate(&Prior::stationary(&model).unwrap(), 50, 1)
        .unwrap()
        .observations;
    assert!(matches!(
        Var::estimate(&data, 1),
        Err(Error::CollinearRegressors {
            variable: 1,
            lag: 1,
            ..
        })
    ));
    assert!(matches!(
        Var::estimate(&data, 20),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn bootstrap_bands_have_the_asymptotic_width_in_a_long_sample() {
    let model = StateSpace::new(dmatrix![0.6], dmatrix![2.0], dmatrix![1.0]).unwrap();
    let mut data = model
        .simulate(&Prior::stationary(&model).unwrap(), 2000, 1)
        .unwrap()
        .observations;
    data[700] = f64::NAN;
    let fit = Var::estimate(&data, 1).unwrap();
    let bands = fit
        .bootstrap(|var| Ok(var.coefficients().to_vec()), 0.9, 1000, 1)
        .unwrap();
    let (estimate, error) = (fit.var().coefficients()[0][0], (0.64_f64 / 2000.0).sqrt());
    // A 5% quantile of 1000 normal draws has a standard error of 0.067 standard deviations.
    assert!(((estimate - bands.lower[0][0]) / error - 1.645).abs() < 0.3);
    assert!(((bands.upper[0][0] - estimate) / error - 1.645).abs() < 0.3);
}

#[test]
fn long_run_identification_keeps_the_covariance_near_a_unit_root_or_if_it_is_singular() {
    for covariance in [dmatrix![1.0, 0.3; 0.3, 2.0], dmatrix![1.0, 2.0; 2.0, 4.0]] {
        for gap in [1e-3, 1e-6, 1e-9] {
            let lag = dmatrix![0.75, 0.25; 0.25, 0.75].add_scalar(-gap / 2.0);
            let var = Var::new(dvector![0.0, 0.0], vec![lag], covariance.clone()).unwrap();
            let impact = var.long_run_impact().unwrap();
            assert_close(&covariance, &(&impact * impact.transpose()), 1e-13);
            // The persistent direction is the sum, so the second shock must all but leave it alone.
            assert!(impact.column(1).sum().abs() < 10.0 * gap);
        }
    }
}

#[test]
fn a_long_population_var_in_growth_rates_ignores_the_trend_in_levels() {
    // Δx = 0.9 Δx⁻ + ε, with the level and its lag as the states, in any basis.
    for seed in 0..20 {
        let basis = Draws::new(seed).basis(2);
        let back = inverse(&basis);
        let model = StateSpace::new(
            &basis * dmatrix![1.9, -0.9; 1.0, 0.0] * &back,
            &basis * dmatrix![1.0; 0.0],
            dmatrix![1.0, -1.0] * back,
        )
        .and_then(|model| model.with_state_intercept(basis * dvector![0.2, 0.0]))
        .and_then(|model| model.with_measurement_errors(&dmatrix![1.0]))
        .unwrap();
        let growth = StateSpace::new(dmatrix![0.9], dmatrix![1.0], dmatrix![1.0])
            .and_then(|model| model.with_state_intercept(dvector![0.2]))
            .and_then(|model| model.with_measurement_errors(&dmatrix![1.0]))
            .unwrap();
        let [expected, computed] = [growth, model].map(|model| model.population_var(150).unwrap());
        assert_close(expected.covariance(), computed.covariance(), 1e-10);
        assert_close(
            &column(expected.intercept()),
            &column(computed.intercept()),
            1e-10,
        );
        for (expected, computed) in expected.coefficients().iter().zip(computed.coefficients()) {
            assert_close(expected, computed, 1e-10);
        }
    }
}

#[test]
fn a_long_population_var_of_an_explosive_state_has_the_steady_forecast_variance() {
    let model = StateSpace::new(dmatrix![1.5], dmatrix![1.0], dmatrix![1.0])
        .and_then(|model| model.with_measurement_errors(&dmatrix![1.0]))
        .unwrap();
    // The state's error variance solves P² − 2.25 P − 1 = 0.
    let steady = 1.0 + f64::midpoint(2.25, (2.25_f64.powi(2) + 4.0).sqrt());
    assert_close(
        &dmatrix![steady],
        model.population_var(100).unwrap().covariance(),
        1e-12,
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_population_var_solves_the_yule_walker_equations(seed: u64, states in 1..5usize) {
        let model = random_model(&mut Draws::new(seed), states, 2, 3, 0.9);
        let (moments, var) = (model.moments().unwrap(), model.population_var(2).unwrap());
        let gamma = moments.autocovariances(2).unwrap();
        let cross = stack![gamma[1], gamma[2]];
        let slopes = &cross * inverse(&stack![gamma[0], gamma[1]; gamma[1].transpose(), gamma[0]]);
        assert_close(&slopes, &stack![var.coefficients()[0], var.coefficients()[1]], 1e-7);
        assert_close(&(&gamma[0] - &slopes * cross.transpose()), var.covariance(), 1e-7);
        let mean = Matrix::from_fn(2, 1, |i, _| moments.mean(i).unwrap());
        assert_close(&(&mean - slopes * stack![mean; mean]), &column(var.intercept()), 1e-6);
    }

    #[test]
    fn least_squares_skips_gaps_and_solves_the_normal_equations(seed: u64, n in 1..4usize, order in 0..3usize) {
        let mut data = Draws::new(seed).matrix(40, n);
        data[(17, 0)] = f64::NAN;
        let fit = Var::estimate(&data, order).unwrap();
        prop_assert_eq!(fit.periods().len(), 39 - 2 * order);
        for (row, &t) in fit.periods().iter().enumerate() {
            let explained = (1..).zip(fit.var().coefficients()).fold(fit.var().intercept().clone(), |sum, (lag, a)| sum + a * data.row(t - lag).transpose());
            prop_assert!(largest(&(data.row(t) - explained.transpose() - fit.residuals().row(row))) < 1e-12);
        }
        prop_assert!(largest(&fit.residuals().row_sum()) < 1e-10);
        for lag in 1..=order {
            let lagged: Vec<usize> = fit.periods().iter().map(|t| t - lag).collect();
            prop_assert!(largest(&data.select_rows(&lagged).tr_mul(fit.residuals())) < 1e-10);
        }
    }

    #[test]
    fn long_run_identification_gives_triangular_cumulated_responses(seed: u64, n in 1..4usize) {
        let mut draws = Draws::new(seed);
        let lags = vec![draws.matrix(n, n).normalize() * 0.5, draws.matrix(n, n).normalize() * 0.3];
        let var = Var::new(draws.vector(n), lags, draws.covariance(n, n + 2)).unwrap();
        let impact = var.long_run_impact().unwrap();
        assert_close(var.covariance(), &(&impact * impact.transpose()), 1e-9);
        let total: Matrix = var.state_space(&impact).unwrap().impulse_responses(250).unwrap().iter().sum();
        assert_close(&total.lower_triangle(), &total, 1e-9);
        prop_assert!(least(&total.diagonal()) > 0.0);
    }
}
