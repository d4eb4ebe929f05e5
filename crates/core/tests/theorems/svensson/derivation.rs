//! The steps of §2, §3 and Appendix B that lead from the model to its filter.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Block, Matrix, PolicyModel, PolicyOutcome};
use infoset_oracles::dense::{inverse, largest, lyapunov, spectral_radius, symmetric_eigen};
use infoset_oracles::policy::Problem;
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::RandomModel;
use crate::assert_close;

/// A block on `(X[t|t], Ξ[t−1])`, when the estimates are right.
fn certain(outcome: &PolicyOutcome, block: Block) -> Matrix {
    let response = outcome.response(block);
    stack![
        response.on_states + response.on_estimates,
        response.on_multipliers
    ]
}

#[test]
fn section_2_g_gives_the_estimate_of_x_and_not_x() {
    // X is white noise, x = X, and Z = X + v. Both shocks have unit variance.
    let outcome = PolicyModel::new(
        dmatrix![0.0, 0.0; -1.0, 1.0],
        dmatrix![0.0; 0.0],
        dmatrix![0.0],
        &dmatrix![1.0],
    )
    .and_then(|model| model.with_loss(dmatrix![0.0, 0.0], dmatrix![1.0], &dmatrix![1.0], 0.9))
    .and_then(|model| model.with_indicators(dmatrix![1.0, 0.0], &dmatrix![1.0]))
    .and_then(|model| model.discretion())
    .unwrap();
    let economy = outcome
        .equilibrium(&[Block::Predetermined, Block::Forward])
        .unwrap();
    let [actual, estimated] = [economy.variables(), economy.estimates()]
        .map(|process| process.unwrap().impulse_responses(1).unwrap().remove(0));
    let printed = certain(&outcome, Block::Forward) * estimated.rows(0, 1);
    assert_close(&dmatrix![0.5, 0.5], &printed, 1e-12);
    assert_close(&dmatrix![1.0, 0.0], &actual.rows(1, 1).into_owned(), 1e-12);
    assert_close(&printed, &estimated.rows(1, 1).into_owned(), 1e-12);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_7_12_and_26_to_28_certainty_equivalence_the_rules_ignore_indicators_and_variances(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let (x, z) = (model.states, model.instruments.nrows());
        let other = RandomModel {
            shock_covariance: draws.covariance(x, x),
            indicators: (draws.matrix(4, z), draws.matrix(4, z)),
            noise_covariance: draws.covariance(4, 4),
            ..model.clone()
        };
        for (one, two) in model.regimes().iter().zip(other.regimes()) {
            for block in [Block::Instruments, Block::Forward, Block::Multipliers] {
                assert_close(&certain(one, block), &certain(&two, block), 1e-10);
                assert_close(&one.response(block).on_states, &two.response(block).on_states, 1e-10);
            }
        }
    }

    #[test]
    fn eqs_18_20_32_and_34_give_j_m_psi_and_lambda(seed: u64) {
        let model = RandomModel::new(&mut Draws::new(seed));
        let x = model.states;
        for outcome in model.regimes() {
            let (forward, policy) = (outcome.response(Block::Forward), outcome.response(Block::Instruments));
            let g = &forward.on_states + &forward.on_estimates;
            let terms = |(one, two): &(Matrix, Matrix)| stack![
                one.columns_range(x..) * &forward.on_estimates + two.columns(0, x) + two.columns_range(x..) * &g,
                (one + two).columns_range(x..) * &forward.on_multipliers
            ];
            let computed = |block| {
                let response = outcome.response(block);
                stack![response.on_estimates, response.on_multipliers]
            };
            let next = terms(&model.dynamics) + &model.instruments * stack![policy.on_estimates, policy.on_multipliers];
            assert_close(&next.rows(0, x).into_owned(), &computed(Block::NextPredetermined), 1e-9);
            assert_close(&terms(&model.indicators), &computed(Block::Indicators), 1e-9);
        }
    }

    #[test]
    fn eqs_21_to_23_35_and_36_hold_along_the_responses(seed: u64) {
        for outcome in RandomModel::noisy(&mut Draws::new(seed)).regimes() {
            let responses = |block| outcome.equilibrium(&[block]).unwrap().estimates().unwrap().impulse_responses(5).unwrap();
            let [estimates, indicators, multipliers] = [Block::Predetermined, Block::Indicators, Block::Multipliers].map(responses);
            let (next, seen) = (outcome.response(Block::NextPredetermined), outcome.response(Block::Indicators));
            let (mut forecast, mut promise) = (&estimates[0] * 0.0, &multipliers[0] * 0.0);
            for t in 0..5 {
                let news = &indicators[t] - &seen.on_states * &forecast - &seen.on_estimates * &estimates[t] - &seen.on_multipliers * &promise;
                assert_close(&(forecast + outcome.gain() * news), &estimates[t], 1e-7);
                forecast = (&next.on_states + &next.on_estimates) * &estimates[t] + &next.on_multipliers * promise;
                promise = multipliers[t].clone();
            }
        }
    }

    #[test]
    fn appendix_b_the_gain_on_the_actual_innovations_is_b_9_and_b_13(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        for outcome in model.regimes() {
            let (k, h, seen) = (outcome.gain(), outcome.response(Block::NextPredetermined).on_states, outcome.response(Block::Indicators));
            let ((x, n), l, m) = (k.shape(), seen.on_states, seen.on_estimates);
            let (identity, echo) = (Matrix::identity(x, x), Matrix::identity(n, n) + &m * &k);
            let sigma_omega = &h * &k * &model.noise_covariance * (&h * &k).transpose() + &model.shock_covariance;
            let p = lyapunov(&(h * (&identity - &k * &l)), &sigma_omega);
            let (loading, sigma_nu) = (&echo * l, &echo * &model.noise_covariance * echo.transpose());
            let computed = outcome.updating_equation().on_indicators;
            assert_close(&p, &outcome.filter().prediction_covariance().view((0, 0), (x, x)).into_owned(), 1e-7);
            assert_close(&(&p * loading.transpose() * inverse(&(&loading * &p * loading.transpose() + sigma_nu))), &computed, 1e-6);
            assert_close(&(&k * inverse(&echo)), &computed, 1e-7);
            // The two identities quoted under (B.13).
            let undo = inverse(&(&identity + &k * &m));
            assert_close(&(&undo * k), &computed, 1e-7);
            assert_close(&undo, &(identity - computed * m), 1e-7);
        }
    }

    #[test]
    fn section_3_the_multiplier_sums_past_estimates(seed: u64) {
        let model = RandomModel::new(&mut Draws::new(seed));
        let outcome = model.model().commitment().unwrap();
        let law = outcome.response(Block::Multipliers);
        let responses = |block| outcome.equilibrium(&[block]).unwrap().estimates().unwrap().impulse_responses(6).unwrap();
        let (estimates, multipliers) = (responses(Block::Predetermined), responses(Block::Multipliers));
        let (mut sum, mut weight) = (&multipliers[0] * 0.0, law.on_estimates);
        for estimate in estimates.iter().rev() {
            sum += &weight * estimate;
            weight = &law.on_multipliers * weight;
        }
        assert_close(&sum, &multipliers[5], 1e-8);
        prop_assert!(spectral_radius(&law.on_multipliers) * model.discount.sqrt() < 1.0);
    }

    /// The policymaker takes (28) and later policy as given. The library's `Ξ` multiplies the lower
    /// block of (1), so the multiplier in (29) is `Ω'Ξ`.
    #[test]
    fn eq_29_with_the_modified_loss_discretion_keeps_to_the_commitment(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let (outcome, x, forward) = (model.model().commitment().unwrap(), model.states, model.lead.nrows());
        let plain = model.problem();
        let widened = |matrix: Matrix| matrix.insert_columns(x, forward, 0.0).insert_rows(x, forward, 0.0);
        let mut problem = Problem { dynamics: widened(plain.dynamics), loss: widened(plain.loss), ..plain };
        problem.dynamics.view_mut((x, 0), (forward, x + forward)).copy_from(&certain(&outcome, Block::Multipliers));
        let (f, g) = (certain(&outcome, Block::Instruments), certain(&outcome, Block::Forward));
        let step = draws.matrix(f.nrows(), f.ncols());
        let [stay, up, down] = [0.0, 1.0, -1.0].map(|sign| {
            let today = &f + &step * sign;
            let chosen = problem.period_outcome(&g, &today);
            let promise = chosen.rows(x, forward).transpose() * &model.lead * chosen.rows(x + forward, forward);
            problem.value_of_deviation(&g, &f, &today) + (&promise + promise.transpose()) / 2.0
        });
        assert_close(&up, &down, 1e-7);
        prop_assert!(symmetric_eigen(&(&up - stay)).0.iter().all(|&x| x > -1e-8 * largest(&up)));
    }
}
