//! The slides on Orphanides: Taylor rules in estimates and in raw indicators.

use infoset::nalgebra::dmatrix;
use infoset::{SimpleRule, Start};
use infoset_oracles::interest_rules::Calibration;
use infoset_oracles::minimise::minimise;
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::instrument_rules::model;
use crate::assert_close;

/// `i = 1.5 π + gap · (y − ȳ[t|t])`, or with `ỹ` for the estimate if `raw`.
fn taylor(gap: f64, raw: bool) -> SimpleRule {
    let indicator = gap * f64::from(raw);
    SimpleRule::new()
        .on_estimates(dmatrix![indicator - gap, 0.0, 0.0, 0.0, 0.0, 1.5, gap])
        .on_indicators(dmatrix![-indicator, 0.0])
}

fn reference(rho: f64, noise: f64) -> Calibration {
    Calibration {
        kappa: 0.05,
        delta: 0.99,
        lambda: 0.25,
        sigma: 1.0,
        gamma: 0.9,
        rho,
        variances: [0.25, 1.0, noise],
    }
}

/// The best response to the gap, checked against Newton's method on the closed-form loss.
fn best_response(noise: f64, raw: bool) -> f64 {
    let parameters = reference(0.35, noise);
    let found = model(&parameters)
        .best_coefficients(|gap| taylor(gap[0], raw), &[0.5], Start::Timeless)
        .unwrap()[0];
    let expected = minimise(
        |gap| parameters.mean_loss(&parameters.taylor_outcome(1.5, gap[0], raw)),
        infoset::nalgebra::dvector![0.1],
    );
    assert_close(&dmatrix![expected[0]], &dmatrix![found], 1e-4);
    found
}

#[test]
fn noise_calls_for_prudence_towards_a_raw_indicator_and_not_towards_an_estimate() {
    let raw = [0.01, 1.0, 100.0, 1000.0].map(|noise| best_response(noise, true));
    assert!(raw[0] > raw[1] && raw[1] > raw[2]);
    // It ends up inversely proportional to the noise variance.
    assert!((raw[2] / raw[3] / 10.0 - 1.0).abs() < 0.25);
    assert!(best_response(100.0, false) > 3.0);
}

#[test]
fn the_best_simple_rule_is_not_certainty_equivalent_even_in_estimates() {
    assert!((best_response(0.01, false) - best_response(100.0, false)).abs() > 0.01);
}

#[test]
fn the_output_indicator_has_a_negative_value_if_cost_push_shocks_are_persistent() {
    for (rho, helps) in [(0.35, true), (0.99, false)] {
        let parameters = reference(rho, 1.0);
        let with = model(&parameters);
        let without = with
            .clone()
            .with_indicators(dmatrix![0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0], &dmatrix![0.0])
            .unwrap();
        let [with, without] = [with, without].map(|model| {
            model
                .discretion()
                .unwrap()
                .loss(Start::Timeless)
                .unwrap()
                .total
        });
        let weight = 0.25 - (0.05 * parameters.discretionary_inflation()).powi(2) * 1.01;
        let fall = reference(rho, 1e100).error_variance() - parameters.error_variance();
        assert_close(
            &dmatrix![weight * fall / 2.0],
            &dmatrix![without - with],
            1e-6,
        );
        assert_eq!(without > with, helps);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn taylor_rules_in_estimates_and_raw_indicators_have_their_closed_form_losses(seed: u64, raw: bool, gap in 0.0..3.0) {
        let parameters = Calibration::random(&mut Draws::new(seed));
        let loss = model(&parameters).under_rule(&taylor(gap, raw)).unwrap().loss(Start::Timeless).unwrap();
        assert_close(&dmatrix![parameters.mean_loss(&parameters.taylor_outcome(1.5, gap, raw))], &dmatrix![loss.total], 1e-8);
    }
}
