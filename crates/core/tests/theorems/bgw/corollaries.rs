//! Corollaries 4, 5 and 7, Definition 8 and (30), with the assumptions that they need.

use approx::assert_abs_diff_eq;
use infoset::linalg::{eigenvalues, spectral_radius};
use infoset::nalgebra::{Complex, dmatrix, stack};
use infoset::{Economy, EndogenousFilter, Matrix, Revelation, StateSpace};
use infoset_oracles::agents;
use infoset_oracles::dense::{self, inverse, largest};
use infoset_oracles::random::{Draws, RandomEconomy};
use infoset_oracles::riccati;
use proptest::prelude::*;

use super::{Case, cases, economy, identity};
use crate::assert_close;

/// The case with one more state: a random walk that feeds the others and that choices do not move.
/// A change of basis then hides which state it is.
fn with_a_random_walk(case: &Case) -> RandomEconomy {
    let (model, mut draws, r) = (&case.model, case.draws(), case.shape.states);
    let (one, choices) = (identity(1), model.rule.nrows());
    let (feeds, seen, acted_on) = (
        draws.matrix(r, 1),
        draws.matrix(case.shape.indicators, 1),
        draws.matrix(choices, 1),
    );
    let basis = draws.basis(r + 1);
    let back = inverse(&basis);
    RandomEconomy {
        transition: &basis * stack![model.transition, feeds; 0, one] * &back,
        loading: &basis * stack![model.loading, 0; 0, one],
        indicators: stack![model.indicators, seen] * &back,
        choices_on_states: &basis * model.choices_on_states.clone().insert_row(r, 0.0),
        choices_on_indicators: model.choices_on_indicators.clone(),
        rule: stack![model.rule, acted_on] * back,
    }
}

/// The responses of `ξ − ξ*`, from (22) and (9).
fn departures(filter: &EndogenousFilter, periods: usize) -> Vec<Matrix> {
    let (economy, r) = (filter.economy(), filter.error_covariance().nrows());
    let informed = StateSpace::new(
        economy.full_information_transition(),
        economy.shock_loading().clone(),
        identity(r),
    )
    .unwrap();
    let actual = filter
        .outcomes(&identity(r), &Matrix::zeros(r, r))
        .unwrap()
        .impulse_responses(periods)
        .unwrap();
    actual
        .into_iter()
        .zip(informed.impulse_responses(periods).unwrap())
        .map(|(actual, informed)| actual - informed)
        .collect()
}

/// The oracle's own gain. With `n > s` there are many, not all stable, so it takes the solver's.
fn stable_gain(case: &Case, periods: usize) -> Matrix {
    if case.shape.indicators > case.shape.shocks {
        case.filter().parallel_gain().clone()
    } else {
        agents::settled(&case.model, periods).gain
    }
}

fn peak(responses: &[Matrix]) -> f64 {
    largest(responses.iter().flatten())
}

/// The largest modulus of a root of `G`, by the oracle.
fn full_information_radius(model: &RandomEconomy) -> f64 {
    dense::spectral_radius(&(&model.transition + &model.choices_on_states * &model.rule))
}

/// `k⁺ = 2k + z` with white-noise `z`, seen as `2k + z`.
fn revealed_explosive_capital() -> EndogenousFilter {
    let economy = Economy::from_loading(
        dmatrix![2.0, 1.0; 0.0, 0.0],
        dmatrix![0.0; 1.0],
        dmatrix![2.0, 1.0],
    );
    economy.unwrap().filter().unwrap()
}

#[test]
fn assumption_1_needs_the_modulus_of_the_roots() {
    let last_response = |root: f64| {
        let economy = Economy::new(
            dmatrix![1.0, 0.0; 0.0, 0.0],
            identity(2),
            dmatrix![1.0, 1.0],
        )
        .unwrap();
        let economy = economy
            .with_choices(dmatrix![root - 1.0; 0.0], dmatrix![0.0], dmatrix![1.0, 0.0])
            .unwrap();
        let joint = economy.filter().unwrap().joint_process().unwrap();
        joint.impulse_responses(41).unwrap()[40][(0, 0)].abs()
    };
    // Both have a real part below one.
    assert!(last_response(-2.0) > 1e11);
    assert!(last_response(-0.5) < 1e-11);
}

#[test]
fn assumption_2_must_hold_for_the_left_eigenvector_and_not_the_row() {
    // x⁺ = x + k and k⁺ = k − c/2 + u, with c = k̂. Agents see x exactly, and so k one period late.
    let model = RandomEconomy {
        transition: dmatrix![1.0, 1.0; 0.0, 1.0],
        loading: dmatrix![0.0; 1.0],
        indicators: dmatrix![1.0, 0.0],
        choices_on_states: dmatrix![0.0; -0.5],
        choices_on_indicators: dmatrix![0.0],
        rule: dmatrix![0.0, 1.0],
    };
    let filter = economy(&model).filter().unwrap();
    assert!(filter.error_persistence() < 1e-6);
    assert_close(&dmatrix![1.0; 0.0], &departures(&filter, 80)[79], 1e-12);
    let run = agents::response(&model, &agents::settled(&model, 10).gain, 0, 80);
    assert_abs_diff_eq!(
        run.states[(79, 0)] - run.full_information[(79, 0)],
        1.0,
        epsilon = 1e-12
    );
}

#[test]
fn cor_7_beta_k_can_be_zero_although_capital_is_explosive() {
    let filter = revealed_explosive_capital();
    assert_close(&dmatrix![0.0; 1.0], filter.gain(), 1e-14);
    assert_close(
        &Matrix::zeros(2, 2),
        &filter.error_transition().pow(2),
        1e-13,
    );
    let (f, h) = (filter.economy().transition(), filter.economy().indicators());
    let iterated = riccati::filter_after(f, &dmatrix![0.0, 0.0; 0.0, 1.0], h, identity(2), 20);
    assert_close(&iterated.gain, filter.gain(), 1e-12);
}

#[test]
fn def_8_p_equal_to_q_does_not_imply_that_m_is_zero() {
    // §3 with λ = 0 and S = R = 1.
    let filter = Economy::new(Matrix::zeros(2, 2), identity(2), dmatrix![1.0, 1.0])
        .unwrap()
        .filter()
        .unwrap();
    assert_close(&identity(2), filter.prediction_covariance(), 1e-14);
    assert_close(
        &dmatrix![0.5, -0.5; -0.5, 0.5],
        filter.error_covariance(),
        1e-14,
    );
    assert_eq!(filter.revelation(), Revelation::Never);
}

#[test]
fn eq_30_can_raise_one_variance_and_lower_another() {
    // The explosive first state and the stable second are each seen with noise.
    let (zero, one) = (Matrix::zeros(2, 2), identity(2));
    let economy = Economy::new(
        stack![dmatrix![1.5, 0.0; 0.0, 0.5], 0; 0, zero],
        identity(4),
        stack![one, one],
    )
    .unwrap();
    let filter = economy.filter().unwrap();
    let innovations = filter.prediction_covariance() - filter.error_covariance();
    // Both are one under full information.
    assert!(innovations[(0, 0)] > 1.5 && innovations[(1, 1)] < 0.7);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn cor_4_the_economy_is_stationary_when_g_is_stable_whatever_f_is(case in cases()) {
        let (model, filter, r) = (&case.model, case.filter(), case.shape.states);
        let periods = agents::horizon(filter.error_persistence().max(full_information_radius(model)));
        let gain = stable_gain(&case, periods);
        let mut covariance = Matrix::zeros(r, r);
        for shock in 0..case.shape.shocks {
            let states = agents::response(model, &gain, shock, periods).states;
            covariance += states.tr_mul(&states);
        }
        let moments = filter.outcomes(&identity(r), &Matrix::zeros(r, r)).unwrap().moments().unwrap();
        assert_close(&covariance, &moments.autocovariances(0).unwrap()[0], 1e-6);
    }

    #[test]
    fn cor_4_a_unit_root_in_g_stays_a_unit_root(case in cases()) {
        let joint = economy(&with_a_random_walk(&case)).filter().unwrap().joint_process().unwrap();
        assert_abs_diff_eq!(spectral_radius(joint.transition()).unwrap(), 1.0, epsilon = 1e-6);
    }

    #[test]
    fn cor_5_responses_return_to_full_information_even_after_permanent_shocks(case in cases()) {
        let model = with_a_random_walk(&case);
        let filter = economy(&model).filter().unwrap();
        // Repeated squaring reaches the long run however slow the error is.
        let far = |matrix: &Matrix, root: f64| matrix.pow(agents::horizon(root) as u32);
        let root = filter.error_persistence().max(full_information_radius(&case.model));
        let (joint, r) = (filter.joint_process().unwrap(), model.transition.nrows());
        let actual = far(joint.transition(), root) * joint.shock_loading();
        let g = &model.transition + &model.choices_on_states * &model.rule;
        let informed = far(&g, root) * filter.economy().shock_loading();
        prop_assert!(largest(&informed) > 0.01, "the shock has a permanent effect");
        assert_close(&informed, &actual.rows(0, r).into_owned(), 1e-6);
    }

    /// If `w'F = λw'` and `w'β = 0`, then `λ` is a root of the filtering error.
    #[test]
    fn cor_7_the_estimate_of_every_explosive_combination_responds(case in cases()) {
        let (model, filter, r) = (&case.model, case.filter(), case.shape.states);
        let complex = |matrix: &Matrix| matrix.map(Complex::from);
        for root in eigenvalues(&model.transition).unwrap().into_iter().filter(|root| root.norm() > 1.0) {
            let shifted = complex(&model.transition) - complex(&identity(r)) * (root + 1e-11);
            let left = (complex(&case.draws().matrix(1, r)) * shifted.try_inverse().unwrap()).normalize();
            let variance = |matrix: &Matrix| (&left * complex(matrix) * left.adjoint())[0].re;
            // By (30), the revisions of that estimate vary at least as much as its shocks.
            let surprise = (identity(case.shape.indicators) + filter.economy().indicator_feedback() * filter.parallel_gain()) * &model.indicators;
            let revision = filter.gain() * surprise;
            let revisions = variance(&(&revision * filter.prediction_covariance() * revision.transpose()));
            let (shocks, errors) = (variance(&model.shock_covariance()), variance(filter.error_covariance()));
            prop_assert!(shocks > 1e-8 && revisions > shocks * (1.0 - 1e-6));
            prop_assert!((revisions - shocks - (root.norm_sqr() - 1.0) * errors).abs() < 1e-6 * largest(filter.prediction_covariance()));
        }
    }

    #[test]
    fn cor_7_under_unbounded_noise_the_error_has_the_explosive_roots_inverted(case in cases()) {
        let (model, r, n) = (&case.model, case.shape.states, case.shape.indicators);
        let (zero, one, noise) = (Matrix::zeros(n, n), identity(n), identity(n) * 1e9);
        let economy = Economy::from_loading(stack![model.transition, 0; 0, zero], stack![model.loading, 0; 0, noise], stack![model.indicators, one]).unwrap();
        let filter = economy.filter().unwrap();
        let roots = eigenvalues(&model.transition).unwrap();
        let mut expected: Vec<f64> = roots.iter().map(|root| root.norm().min(root.norm().recip())).collect();
        expected.sort_by(|a, b| b.total_cmp(a));
        for (root, expected) in eigenvalues(&filter.error_transition()).unwrap().iter().zip(expected) {
            assert_abs_diff_eq!(root.norm(), expected, epsilon = 1e-6);
        }
        let gain = largest(filter.gain().rows(0, r));
        prop_assert!(if case.shape.radius > 1.0 { gain > 1e-8 } else { gain <= 1e-8 }, "{}", gain);
    }

    #[test]
    fn cor_7_beta_k_is_zero_whenever_the_state_is_revealed(seed: u64) {
        let mut draws = Draws::new(seed);
        let (k, s) = (draws.count(1, 3), draws.count(1, 3));
        // With indicators Θk + z, Prop. 9's roots are those of F_kk − F_kz Θ. F_kk is mostly explosive.
        let (f_kz, theta, f_zz) = (draws.matrix(k, s), draws.matrix(s, k) * 2.0, draws.transition(s, 0.8));
        let f_kk = draws.transition(k, 0.7) + &f_kz * &theta;
        let (zero, one) = (Matrix::zeros(k, s), identity(s));
        let economy = Economy::from_loading(stack![f_kk, f_kz; 0, f_zz], stack![zero; draws.basis(s)], stack![theta, one]).unwrap();
        assert_close(&stack![zero; one], economy.filter().unwrap().gain(), 1e-9);
    }

    /// `F` is invertible here, which the second condition needs.
    #[test]
    fn def_8_its_three_conditions_hold_or_fail_together(case in cases()) {
        let (model, filter) = (&case.model, case.filter());
        let periods = agents::horizon(filter.error_persistence());
        let step = filter.economy().filter_path(&identity(case.shape.states), periods as u32).unwrap().pop().unwrap();
        let run = agents::history(model, &stable_gain(&case, periods), &case.draws().matrix(20, case.shape.shocks));
        let revealed = filter.revelation() != Revelation::Never;
        let agrees = |gap: f64, tolerance: f64| if revealed { gap < tolerance } else { gap >= tolerance };
        prop_assert!(agrees(largest(&step.error_covariance), 1e-10));
        prop_assert!(agrees(largest(&(step.prediction_covariance - model.shock_covariance())), 1e-10));
        prop_assert!(agrees(largest(&(run.estimates - run.full_information)), 1e-7));
        if revealed {
            prop_assert!(peak(&departures(&filter, 20)) < 1e-9);
        }
    }

    #[test]
    fn eq_30_is_the_covariance_of_the_innovations_in_the_estimates(case in cases()) {
        let (model, filter) = (&case.model, case.filter());
        let (f, m, r) = (&model.transition, filter.error_covariance(), case.shape.states);
        let estimates = filter.outcomes(&Matrix::zeros(r, r), &identity(r)).unwrap();
        let lags = estimates.moments().unwrap().autocovariances(2).unwrap();
        let g = f + &model.choices_on_states * &model.rule;
        // The estimates are a VAR(1) with the transition G, and this is the covariance of its residual.
        let innovations = model.shock_covariance() + f * m * f.transpose() - m;
        assert_close(&lags[0], &(&g * &lags[0] * g.transpose() + innovations), 1e-7);
        assert_close(&lags[1], &(&g * &lags[0]), 1e-7);
        assert_close(&lags[2], &(&g * &lags[1]), 1e-7);
    }
}
