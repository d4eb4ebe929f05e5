//! The analytical example: §3, footnote 24 and Appendices F.1 and F.2.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset::nalgebra::dmatrix;
use infoset::{EndogenousFilter, Matrix};
use infoset_oracles::agents;
use infoset_oracles::dense::spectral_radius;
use infoset_oracles::random::{Draws, RandomEconomy};
use proptest::prelude::*;

use super::{economy, identity};
use crate::assert_close;

/// The parameters of (24)–(26).
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub lambda: f64,
    pub mu: f64,
    pub h: f64,
    pub eta: f64,
    pub s: f64,
    pub r: f64,
}

/// Here `P_k = 3` and `β̃_k = 1/2`, so `β_k = 2/5`, and capital and its error both have the root 1/2.
pub const ROUND: Example = Example {
    lambda: 1.0,
    mu: 1.0,
    h: 1.0,
    eta: 0.5,
    s: 1.5,
    r: 3.0,
};

/// Roots of either sign on both sides of the unit circle, and a `μ` that meets Assumption 1.
pub fn examples() -> impl Strategy<Value = Example> {
    any::<u64>().prop_map(|seed| {
        let mut draws = Draws::new(seed);
        let (lambda, eta) = (draws.uniform(-2.0, 2.0), draws.uniform(0.05, 1.0));
        Example {
            lambda,
            mu: (lambda - draws.uniform(-0.95, 0.95)) / eta,
            h: draws.uniform(-0.9, 3.0),
            eta,
            s: 10.0_f64.powf(draws.uniform(-2.0, 2.0)),
            r: 10.0_f64.powf(draws.uniform(-2.0, 2.0)),
        }
    })
}

impl Example {
    pub fn matrices(self) -> RandomEconomy {
        RandomEconomy {
            transition: dmatrix![self.lambda, 0.0; 0.0, 0.0],
            loading: dmatrix![self.s.sqrt(), 0.0; 0.0, self.r.sqrt()],
            indicators: dmatrix![1.0, 1.0],
            choices_on_states: dmatrix![-self.mu; 0.0],
            choices_on_indicators: dmatrix![self.h],
            rule: dmatrix![self.eta, 0.0],
        }
    }

    pub fn filter(self) -> EndogenousFilter {
        economy(&self.matrices()).filter().unwrap()
    }

    /// `P_k` and `β̃_k` as in Appendix F.1.
    pub fn closed_form(self) -> (f64, f64) {
        let (signal, square) = (self.s / self.r, self.lambda.powi(2));
        let p =
            (signal + square - 1.0 + ((1.0 - square - signal).powi(2) + 4.0 * signal).sqrt()) / 2.0;
        (p * self.r, p / (p + 1.0))
    }

    /// The variance of the innovation in `k̂`, from the moments of that AR(1).
    fn innovation_variance(self) -> f64 {
        let estimate = self
            .filter()
            .outcomes(&dmatrix![0.0, 0.0], &dmatrix![1.0, 0.0])
            .unwrap();
        let lags = estimate.moments().unwrap().autocovariances(1).unwrap();
        lags[0][0] - lags[1][0].powi(2) / lags[0][0]
    }
}

#[test]
fn section_2_7_it_is_a_zero_gain_that_cannot_be_a_solution() {
    let example = Example {
        lambda: 2.0,
        h: 0.0,
        s: 0.0,
        r: 1.0,
        ..ROUND
    };
    assert_abs_diff_eq!(example.filter().gain()[0], 0.75, epsilon = 1e-12);
    assert_abs_diff_eq!(example.filter().error_persistence(), 0.5, epsilon = 1e-12);
    let model = example.matrices();
    let ignoring = (identity(2) - dmatrix![0.0; 1.0] * model.indicators) * model.transition;
    assert_abs_diff_eq!(spectral_radius(&ignoring), 2.0, epsilon = 1e-9);
}

#[test]
fn after_eq_27_and_in_f_2_the_gain_is_beta_tilde() {
    let filter = ROUND.filter();
    assert_close(&dmatrix![0.4; 0.4], filter.gain(), 1e-12);
    let model = ROUND.matrices();
    let run = agents::response(&model, &agents::settled(&model, 100).gain, 0, 2);
    let errors = run.states - run.estimates;
    // The print gives λ(1 − β_k) = 0.6 and β_k + β_w = 1.
    assert_abs_diff_eq!(errors[(1, 0)] / errors[(0, 0)], 0.5, epsilon = 1e-12);
    assert_abs_diff_eq!(filter.error_persistence(), 0.5, epsilon = 1e-12);
    assert_abs_diff_eq!(filter.parallel_gain().sum(), 1.0, epsilon = 1e-12);
}

#[test]
fn before_eq_29_full_information_capital_needs_an_inverse() {
    let model = Example { s: 1.0, ..ROUND }.matrices();
    let run = agents::response(&model, &agents::settled(&model, 100).gain, 0, 3);
    // The print gives 1, −1/2, 0.
    assert_close(
        &dmatrix![1.0; 0.5; 0.25],
        &run.full_information.select_columns(&[0]),
        1e-14,
    );
}

#[test]
fn eq_28_needs_the_modulus_of_lambda_and_its_limit_can_be_negative() {
    let gain = |lambda, h| {
        Example {
            lambda,
            h,
            r: 1e18,
            ..ROUND
        }
        .filter()
        .gain()[0]
    };
    assert_abs_diff_eq!(gain(-2.0, 0.0), 0.75, epsilon = 1e-9);
    assert_abs_diff_eq!(gain(2.0, -4.0), -1.5, epsilon = 1e-9);
}

#[test]
fn footnote_24_needs_an_explosive_root() {
    assert_abs_diff_eq!(ROUND.innovation_variance(), ROUND.s, epsilon = 1e-12);
    assert_abs_diff_eq!(
        Example {
            lambda: 0.0,
            ..ROUND
        }
        .innovation_variance(),
        0.5,
        epsilon = 1e-12
    );
}

#[test]
fn appendix_f_1_mu_is_the_ratio_of_consumption_to_capital() {
    // K⁺ = (1 − δ)K + K^α − C at K = 1, with α = 1/2 and δ = 2/5, so C = 3/5.
    let next = |k: f64, c: f64| (0.6 * k.exp() + (0.5 * k).exp() - 0.6 * c.exp()).ln();
    let lambda = (next(1e-6, 0.0) - next(-1e-6, 0.0)) / 2e-6;
    let mu = -(next(0.0, 1e-6) - next(0.0, -1e-6)) / 2e-6;
    assert_abs_diff_eq!(lambda, 1.1, epsilon = 1e-8);
    assert_abs_diff_eq!(mu, 0.6, epsilon = 1e-8);
    let is_stationary = |mu| {
        let joint = Example {
            lambda,
            mu,
            ..ROUND
        }
        .filter()
        .joint_process()
        .unwrap();
        joint.moments().unwrap().is_stationary(0)
    };
    assert!(is_stationary(mu));
    // The other sign, and footnote 31's 1 − λ with either sign.
    assert!(!is_stationary(-mu) && !is_stationary(1.0 - lambda) && !is_stationary(lambda - 1.0));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn section_3_the_filter_has_the_closed_forms_of_appendices_f_1_and_f_2(example in examples()) {
        let (filter, (p, tilde)) = (example.filter(), example.closed_form());
        let parallel_gain = dmatrix![tilde; 1.0 - tilde];
        assert_close(&dmatrix![p, 0.0; 0.0, example.r], filter.prediction_covariance(), 1e-9);
        assert_close(&parallel_gain, filter.parallel_gain(), 1e-9);
        assert_close(&(parallel_gain / (1.0 + example.h * example.eta * tilde)), filter.gain(), 1e-9);
        assert_close(&(dmatrix![1.0, -1.0; -1.0, 1.0] * (1.0 - tilde) * p), filter.error_covariance(), 1e-9);
        assert_close(&(dmatrix![1.0, 0.0; -1.0, 0.0] * example.lambda * (1.0 - tilde)), &filter.error_transition(), 1e-9);
    }

    #[test]
    fn eq_27_is_the_joint_process_of_capital_and_its_error(example in examples()) {
        let (Example { lambda, mu, eta, s, r, .. }, (_, tilde)) = (example, example.closed_form());
        let joint = example.filter().joint_process().unwrap();
        let transition = dmatrix![lambda - mu * eta, 0.0, mu * eta, 0.0; 0.0, 0.0, lambda * (1.0 - tilde), 0.0];
        assert_close(&transition, &joint.transition().select_rows(&[0, 2]), 1e-9);
        let loading = dmatrix![s.sqrt(), 0.0; (1.0 - tilde) * s.sqrt(), -tilde * r.sqrt()];
        assert_close(&loading, &joint.shock_loading().select_rows(&[0, 2]), 1e-9);
    }

    #[test]
    fn eqs_28_and_67_are_the_limits_as_the_noise_grows(example in examples()) {
        let filter = Example { r: 1e18 * example.s, ..example }.filter();
        let Example { lambda, h, eta, .. } = example;
        let excess = (lambda * lambda - 1.0).max(0.0);
        assert_abs_diff_eq!(filter.parallel_gain()[0], excess / (1.0 + excess), epsilon = 1e-8);
        assert_abs_diff_eq!(filter.gain()[0], excess / (1.0 + excess + h * eta * excess), epsilon = 1e-8);
        assert_abs_diff_eq!(filter.error_persistence(), lambda.abs().min(lambda.abs().recip()), epsilon = 1e-8);
    }

    #[test]
    fn eq_29_capital_departs_from_full_information_by_an_ar_2(example in examples(), seed: u64) {
        let (Example { lambda, mu, eta, s, r, .. }, (_, tilde)) = (example, example.closed_form());
        let shocks = Draws::new(seed).matrix(30, 2);
        let run = agents::history(&example.matrices(), example.filter().parallel_gain(), &shocks);
        let strays = run.states.column(0) - run.full_information.column(0);
        let (g, a) = (lambda - mu * eta, lambda * (1.0 - tilde));
        let formula = Matrix::from_fn(28, 1, |t, _| {
            let news = (1.0 - tilde) * s.sqrt() * shocks[(t + 1, 0)] - tilde * r.sqrt() * shocks[(t + 1, 1)];
            (g + a) * strays[t + 1] - g * a * strays[t] + mu * eta * news
        });
        assert_close(&formula, &Matrix::from_column_slice(28, 1, &strays.as_slice()[2..]), 1e-9);
    }

    #[test]
    fn footnote_24_the_estimate_has_larger_innovations_exactly_when_capital_is_explosive(example in examples()) {
        let (variance, (p, tilde)) = (example.innovation_variance(), example.closed_form());
        assert_relative_eq!(variance, example.s + (example.lambda.powi(2) - 1.0) * (1.0 - tilde) * p, max_relative = 1e-6);
        prop_assert!(if example.lambda.abs() > 1.0 { variance > example.s } else { variance <= example.s }, "{}", variance);
    }
}
