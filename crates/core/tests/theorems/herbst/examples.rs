//! The ARMA model and the regression with drifting coefficients, equations (29)–(34).

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset::nalgebra::{dmatrix, dvector};
use infoset::{Matrix, Prior, StateSpace, TimeVarying, Vector};
use infoset_oracles::dense::column;
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use infoset_oracles::time_series::{DriftingRegression, arma_log_density, arma_variance};
use proptest::prelude::*;

use crate::assert_close;

/// The log density of `y[1..]` given `y[0]` by (30) and (31), with the intercept `rho · y[t−1]`.
fn filtered_density(parameters: [f64; 3], rho: f64, y: &[f64]) -> f64 {
    let [_, theta, sigma] = parameters;
    let shocks = StateSpace::new(
        dmatrix![0.0, 0.0; 1.0, 0.0],
        dmatrix![sigma; 0.0],
        dmatrix![1.0, theta],
    )
    .unwrap();
    let periods = y.windows(2).map(|pair| {
        shocks
            .clone()
            .with_observation_intercept(dvector![rho * pair[0]])
            .unwrap()
    });
    let share = sigma * sigma / arma_variance(parameters);
    let prior = Prior::new(
        dvector![share * y[0], 0.0],
        &dmatrix![sigma * sigma * (1.0 - share), 0.0; 0.0, 0.0],
    )
    .unwrap();
    TimeVarying::new(periods.collect())
        .unwrap()
        .log_likelihood(&prior, &Matrix::from_column_slice(y.len() - 1, 1, &y[1..]))
        .unwrap()
}

fn conditional_density(parameters: [f64; 3], y: &[f64]) -> f64 {
    arma_log_density(parameters, y) - arma_log_density(parameters, &y[..1])
}

#[test]
fn herbst_arma_intercept_must_use_phi() {
    let (parameters, y) = ([0.5, 0.0, 1.0], [2.0, 1.0]);
    for rho in [-0.5, 0.0, 0.5, 0.9] {
        let shortfall = conditional_density(parameters, &y) - filtered_density(parameters, rho, &y);
        assert_abs_diff_eq!(shortfall, 2.0 * (rho - 0.5_f64).powi(2), epsilon = 1e-13);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn herbst_eqs_30_and_31_give_the_arma_likelihood_invertible_or_not(seed: u64, phi in -0.99..0.99, theta in -3.0..3.0, sigma in 0.1..10.0) {
        let (parameters, y) = ([phi, theta, sigma], Draws::new(seed).vector(12));
        assert_relative_eq!(conditional_density(parameters, y.as_slice()), filtered_density(parameters, phi, y.as_slice()), epsilon = 1e-9, max_relative = 1e-9);
    }

    #[test]
    fn herbst_eqs_32_and_33_filter_coefficients_that_follow_any_autoregression(seed: u64, k in 1..4usize) {
        let mut draws = Draws::new(seed);
        let (t, c, drift, start) = (draws.transition(k, 1.0), draws.vector(k), draws.basis(k), draws.vector(k));
        let (x, y, total) = (draws.matrix(6, k), draws.matrix(6, 1), 6 * (k + 1));
        let mut beta = Affine::shocks(&Matrix::zeros(k, 0), 0, total).shifted(&start);
        let (mut periods, mut observations) = (Vec::new(), Vec::new());
        for i in 0..6 {
            let row = x.rows(i, 1).into_owned();
            beta = beta.mapped(&t).shifted(&c).plus(&Affine::shocks(&drift, i * (k + 1), total));
            observations.push(beta.mapped(&row).plus(&Affine::shocks(&dmatrix![1.0], i * (k + 1) + k, total)));
            periods.push(StateSpace::new(t.clone(), drift.clone(), row).unwrap().with_state_intercept(c.clone()).unwrap().with_measurement_errors(&dmatrix![1.0]).unwrap());
        }
        let filtered = TimeVarying::new(periods).unwrap().filter(&Prior::known(start).unwrap(), &y).unwrap();
        let (mean, covariance) = Sample::new(&observations, &y, total).project(&beta);
        assert_close(&column(&mean), &column(&filtered.states[5].mean), 1e-8);
        assert_close(&covariance, &filtered.states[5].covariance, 1e-8);
    }

    #[test]
    fn herbst_eq_34_smoothed_random_walk_coefficients_are_stacked_least_squares(seed: u64, k in 1..4usize, noise in 0.1..3.0) {
        let mut draws = Draws::new(seed);
        let (x, y, drift) = (draws.matrix(10, k), draws.matrix(10, 1), Vector::from_fn(k, |_, _| draws.uniform(0.01, 2.0)));
        let period = |t| StateSpace::new(Matrix::identity(k, k), Matrix::from_diagonal(&drift), x.rows(t, 1).into_owned()).unwrap().with_measurement_errors(&dmatrix![noise * noise]).unwrap();
        let model = TimeVarying::new((0..10).map(period).collect()).unwrap();
        let prior = Prior::diffuse(&model.periods()[0]).unwrap();
        let (smoothed, stacked) = (model.smooth(&prior, &y).unwrap().states, DriftingRegression::new(&x, y.as_slice(), noise, drift.as_slice()));
        assert_close(&stacked.coefficients, &Matrix::from_fn(10, k, |t, j| smoothed[t].mean[j]), 1e-8);
        assert_close(&stacked.standard_errors, &Matrix::from_fn(10, k, |t, j| smoothed[t].standard_deviations()[j]), 1e-8);
        assert_abs_diff_eq!(stacked.log_likelihood, model.log_likelihood(&prior, &y).unwrap(), epsilon = 1e-8);
    }
}
