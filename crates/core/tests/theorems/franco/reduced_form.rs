//! The model's VAR, its long-run identification, and what it can recover.

use infoset::{Matrix, Prior, Var, Vector};
use infoset_oracles::dense::{largest, symmetric_eigen};
use infoset_oracles::long_run::estimated_impact;
use infoset_oracles::six_state::SixState;
use nalgebra::dmatrix;
use proptest::prelude::*;

use super::economy::{A, BENCHMARK, C, EMPLOYMENT, GROWTH, S, models, observing};
use crate::assert_close;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn productivity_and_consumption_follow_the_printed_var_of_order_one(model in models()) {
        let var = observing(model, &[A, C]).population_var(3).unwrap();
        assert_close(&model.var_coefficients(), &var.coefficients()[0], 1e-7);
        prop_assert!(largest(var.coefficients()[1..].iter().flatten()) < 1e-7);
        assert_close(&model.surprise_covariance(), var.covariance(), 1e-8);
    }

    #[test]
    fn past_consumption_predicts_productivity_although_its_own_past_does_not(model in models()) {
        let error = |variables| observing(model, variables).population_var(2).unwrap().covariance()[0] / model.sigma_u.powi(2);
        let (alone, joint) = (error(&[A][..]), error(&[A, C][..]));
        prop_assert!((alone - 1.0).abs() < 1e-9);
        prop_assert!(joint < 1.0 - 1e-6);
    }

    #[test]
    fn with_a_perfect_signal_the_var_has_the_printed_innovations(model in models()) {
        let economy = observing(SixState { sigma_nu: 0.0, ..model }, &[A, C]);
        let (epsilon, eta) = ((1.0 - model.rho) * model.sigma_u, model.rho.sqrt() * model.sigma_u);
        let mut printed = dmatrix![epsilon, eta, 0.0; epsilon / (1.0 - model.rho), 0.0, 0.0];
        for response in economy.impulse_responses(10).unwrap() {
            assert_close(&printed, &response, 1e-9);
            printed = model.var_coefficients() * printed;
        }
    }

    #[test]
    fn with_a_useless_signal_consumption_is_productivity_but_the_coefficients_stay(model in models()) {
        let noisy = |ratio: f64| SixState { sigma_nu: ratio * model.sigma_u, ..model };
        let variance = |ratio| observing(noisy(ratio), &[EMPLOYMENT]).moments().unwrap().variance(0).unwrap();
        prop_assert!((variance(1e3) / variance(1e4) - 100.0).abs() < 0.1);
        let var = observing(noisy(1e4), &[A, C]).population_var(1).unwrap();
        assert_close(&Matrix::from_element(2, 2, model.sigma_u.powi(2)), var.covariance(), 1e-6);
        assert_close(&model.var_coefficients(), &var.coefficients()[0], 1e-6);
    }

    #[test]
    fn the_identified_permanent_shock_is_the_surprise_in_consumption(model in models(), lags in 1..4_usize) {
        let var = observing(model, &[GROWTH, EMPLOYMENT]).population_var(lags).unwrap();
        let impact = var.long_run_impact().unwrap() * dmatrix![1.0, 0.0; 0.0, -1.0];
        let responses = var.state_space(&impact).unwrap().impulse_responses(12).unwrap();
        let mut level = Matrix::zeros(2, 2);
        for (expected, response) in model.identified_responses(12).iter().zip(responses) {
            level += dmatrix![1.0, 0.0; 1.0, 0.0] * &response;
            assert_close(expected, &(&level + dmatrix![0.0, 0.0; 0.0, 1.0] * response), 1e-7);
        }
    }

    #[test]
    fn productivity_signal_and_consumption_have_two_independent_innovations(model in models()) {
        let var = observing(model, &[A, S, C]).population_var(2).unwrap();
        let (mut variances, _) = symmetric_eigen(var.covariance());
        variances.sort_by(f64::total_cmp);
        prop_assert!(variances[0].abs() < 1e-9 * variances[1]);
        assert_close(&model.steady_filter().1, &var.covariance().view((0, 0), (2, 2)).into_owned(), 1e-8);
    }

    #[test]
    fn without_noise_current_data_recover_both_shocks(model in models()) {
        let recovery = observing(SixState { sigma_nu: 0.0, ..model }, &[A, C]).recovery().unwrap();
        prop_assert_eq!(&recovery.invertible()[..2], [true, true]);
    }

    #[test]
    fn with_noise_no_shock_is_recovered_even_from_later_data(model in models(), with_signal: bool) {
        let recovery = observing(model, &[A, C, S][..2 + usize::from(with_signal)]).recovery().unwrap();
        prop_assert_eq!(recovery.invertible(), [false; 3]);
        prop_assert_eq!(recovery.recoverable(), [false; 3]);
        for (shock, hidden) in model.hidden_variances().into_iter().enumerate() {
            prop_assert!((recovery.eventual_error_covariance()[(shock, shock)] - hidden).abs() < 1e-8);
        }
        for (errors, shares) in recovery.error_covariances(6).unwrap().iter().zip(model.explained_shares(6)) {
            prop_assert!((0..3).all(|shock| (errors[(shock, shock)] + shares[shock] - 1.0).abs() < 1e-8));
        }
    }
}

#[test]
fn the_estimated_long_run_impact_agrees_with_the_normal_equations() {
    let economy = observing(BENCHMARK, &[GROWTH, EMPLOYMENT]);
    let start = Prior::known(Vector::zeros(economy.states())).unwrap();
    for lags in 1..=6 {
        let data = economy
            .simulate(&start, 200, lags as u64)
            .unwrap()
            .observations;
        let fit = Var::estimate(&data, lags).unwrap();
        assert_close(
            &estimated_impact(&data, lags),
            &fit.var().long_run_impact().unwrap(),
            1e-9,
        );
    }
}
