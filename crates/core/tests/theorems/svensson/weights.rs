//! §4: ideal indicators, the backward solution, and the weights on exact and useless indicators.

use infoset::nalgebra::dmatrix;
use infoset::{Block, Matrix, PolicyModel, PolicyOutcome};
use infoset_oracles::dense::{inverse, largest, spectral_radius};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::RandomModel;
use crate::assert_close;

/// `X⁺ = h X + i + u` with the given `Var u`, and a loss that stabilises `X` only if it is explosive.
fn scalar(h: f64, shock_variance: f64) -> PolicyModel {
    PolicyModel::new(
        dmatrix![h],
        dmatrix![1.0],
        Matrix::zeros(0, 0),
        &dmatrix![shock_variance],
    )
    .and_then(|model| model.with_loss(dmatrix![0.0], dmatrix![1.0], &dmatrix![1.0], 1.0))
    .unwrap()
}

/// `H = K = 1/2`, `J = 0`, `L = 1` and the given `M`.
fn circular(m: f64) -> PolicyOutcome {
    scalar(0.5, 0.875)
        .with_indicators(dmatrix![1.0], &dmatrix![1.0])
        .and_then(|model| model.with_estimates_in_indicators(dmatrix![m]))
        .and_then(|model| model.discretion())
        .unwrap()
}

/// The responses of a block's estimate. Indicators and instruments are their own estimates.
fn estimated(outcome: &PolicyOutcome, block: Block, periods: usize) -> Vec<Matrix> {
    outcome
        .equilibrium(&[block])
        .unwrap()
        .estimates()
        .unwrap()
        .impulse_responses(periods)
        .unwrap()
}

/// `Q₁` and `(I + KM)⁻¹K`, as printed.
fn backward_solution(outcome: &PolicyOutcome) -> (Matrix, Matrix) {
    let (k, next, seen) = (
        outcome.gain(),
        outcome.response(Block::NextPredetermined),
        outcome.response(Block::Indicators),
    );
    let identity = Matrix::identity(k.nrows(), k.nrows());
    let undo = inverse(&(&identity + &k * seen.on_estimates));
    (
        &undo * (identity - &k * seen.on_states) * (next.on_states + next.on_estimates),
        undo * k,
    )
}

/// The model with a first indicator added: `X₁` plus independent noise.
fn with_direct_indicator(model: &RandomModel, noise: f64) -> RandomModel {
    let mut wider = model.clone();
    wider.indicators = (
        wider.indicators.0.insert_row(0, 0.0),
        wider.indicators.1.insert_row(0, 0.1),
    );
    wider.noise_covariance = wider
        .noise_covariance
        .insert_row(0, 0.0)
        .insert_column(0, 0.0);
    (wider.indicators.0[(0, 0)], wider.noise_covariance[(0, 0)]) = (1.0, noise);
    wider
}

#[test]
fn section_4_the_brace_must_close_after_k_z() {
    let outcome = circular(2.0);
    let (estimates, seen) = (
        estimated(&outcome, Block::Predetermined, 2),
        estimated(&outcome, Block::Indicators, 2),
    );
    // (I + KM)⁻¹ = 1/2 and (I − KL)(H + J) = 1/4.
    assert_close(
        &((&estimates[0] * 0.25 + &seen[1] * 0.5) * 0.5),
        &estimates[1],
        1e-12,
    );
    assert_close(&(&seen[0] * 0.25), &estimates[0], 1e-12);
    let printed = outcome.gain() * &seen[0];
    assert_close(
        &dmatrix![1.0, 0.5],
        &dmatrix![printed[1], estimates[0][1]],
        1e-12,
    );
}

#[test]
fn section_4_the_backward_solution_can_diverge_in_a_stationary_economy() {
    let outcome = circular(-1.75);
    let economy = outcome
        .equilibrium(&[Block::Predetermined, Block::Indicators])
        .unwrap();
    assert!(spectral_radius(economy.variables().unwrap().transition()) < 0.51);
    let (q, impact) = backward_solution(&outcome);
    assert_close(&dmatrix![2.0, 4.0], &dmatrix![q[0], impact[0]], 1e-10);
    let weights = outcome
        .filter()
        .observable_weights(&dmatrix![1.0, 0.0], 11)
        .unwrap();
    assert_close(&dmatrix![4096.0], &weights[10], 1e-9);
}

#[test]
fn section_4_an_exact_indicator_need_not_get_unit_weight_if_another_is_exact_too() {
    for noise in [1.0, 1e-4, 1e-8] {
        let model = scalar(0.5, 1.0)
            .with_indicators(dmatrix![1.0; 1.0], &dmatrix![noise, 0.0; 0.0, 0.0])
            .unwrap();
        assert_close(
            &dmatrix![0.0, 1.0],
            &model.discretion().unwrap().gain(),
            1e-9,
        );
    }
}

#[test]
fn section_4_the_only_indicator_of_an_explosive_state_is_never_useless() {
    let gain = |indicators: Matrix, noises: Matrix| {
        scalar(2.0, 1.0)
            .with_indicators(indicators, &noises)
            .unwrap()
            .discretion()
            .unwrap()
            .gain()[0]
    };
    for noise in [1e10, 1e14] {
        approx::assert_abs_diff_eq!(gain(dmatrix![1.0], dmatrix![noise]), 0.75, epsilon = 1e-9);
        approx::assert_abs_diff_eq!(
            gain(dmatrix![1.0; 1.0], dmatrix![noise, 0.0; 0.0, 1.0]),
            0.0,
            epsilon = 1e-9
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eq_37_the_news_in_the_ideal_indicators_is_the_same_under_any_policy(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        let regimes = model.regimes();
        let news = |outcome: &PolicyOutcome| {
            let (seen, x) = (outcome.response(Block::Indicators), model.states);
            let [estimates, indicators, multipliers, forecasts] =
                [Block::Predetermined, Block::Indicators, Block::Multipliers, Block::NextPredetermined].map(|block| estimated(outcome, block, 4));
            let ideal = |t: usize| &indicators[t] - &seen.on_estimates * &estimates[t];
            let later = (1..4).map(|t| ideal(t) - &seen.on_multipliers * &multipliers[t - 1] - &seen.on_states * forecasts[t - 1].rows(0, x));
            std::iter::once(ideal(0)).chain(later).collect::<Vec<Matrix>>()
        };
        let (first, l) = (news(&regimes[0]), regimes[0].response(Block::Indicators).on_states);
        assert_close(&(&l * &model.shock_covariance * l.transpose() + &model.noise_covariance), &(&first[0] * first[0].transpose()), 1e-7);
        for (expected, computed) in first.iter().zip(news(&regimes[regimes.len() - 1])) {
            assert_close(expected, &computed, 1e-7);
        }
    }

    /// From a known start the sum is finite, and holds whether or not `Q_τ` dies out.
    #[test]
    fn section_4_estimates_and_policy_are_the_backward_sums_of_the_indicators(seed: u64) {
        let Some(outcome) = RandomModel::noisy(&mut Draws::new(seed)).discretion() else { return Ok(()) };
        let ((q, mut weight), f) = (backward_solution(&outcome), outcome.response(Block::Instruments).on_estimates);
        let [estimates, seen, policy] = [Block::Predetermined, Block::Indicators, Block::Instruments].map(|block| estimated(&outcome, block, 3));
        let rule = f.clone().resize_horizontally(outcome.filter().gain().nrows(), 0.0);
        let (mut sum, mut size) = (&estimates[0] * 0.0, 1.0_f64);
        for (indicators, computed) in seen.iter().rev().zip(outcome.filter().observable_weights(&rule, 3).unwrap()) {
            assert_close(&(&f * &weight), &computed, 1e-7);
            sum += &weight * indicators;
            size = largest((weight.abs() * indicators.abs()).iter().chain([&size]));
            weight = &q * weight;
        }
        // Explosive weights give large terms that cancel, so rounding is relative to the terms.
        assert_close(&(&sum / size), &(&estimates[2] / size), 1e-10);
        assert_close(&(f * sum / size), &(&policy[2] / size), 1e-10);
    }

    #[test]
    fn section_4_an_exact_indicator_alone_updates_its_variable(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        for noise in [1e-12 * model.shock_covariance[(0, 0)], 0.0] {
            let outcome = with_direct_indicator(&model, noise).model().commitment().unwrap();
            let row = outcome.gain().rows(0, 1).into_owned();
            assert_close(&Matrix::identity(1, row.ncols()), &row, 1e-7);
            prop_assert!(outcome.filter().error_covariance()[(0, 0)] <= 1.001 * noise + 1e-20);
        }
    }

    /// The other indicators detect every root of `H`, explosive or not.
    #[test]
    fn section_4_an_infinitely_noisy_indicator_is_as_good_as_none(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        let without = model.model().commitment().unwrap();
        let noise = 1e12 * largest(without.filter().prediction_covariance());
        let with = with_direct_indicator(&model, noise).model().commitment().unwrap();
        assert_close(&without.gain().insert_column(0, 0.0), &with.gain(), 1e-7);
    }
}
