//! Propositions 1 and 2, their corollaries, and the joint process (22).

use infoset::linalg::{eigenvalues, rank};
use infoset::{Matrix, Prior, Vector};
use infoset_oracles::dense::{column, inverse, largest, spectral_radius};
use infoset_oracles::riccati;
use infoset_oracles::stacked::{Affine, Sample};
use proptest::prelude::*;

use super::{cases, economy, identity, periods_to_settle};
use crate::assert_close;

proptest! {
    #![proptest_config(crate::seeded())]

    /// The economy is built forward from its shocks, and each estimate is checked against the
    /// projection on the indicators that agents really saw, their own feedback included.
    #[test]
    fn prop_1_p_and_m_do_not_depend_on_eta_f_c_or_h_c(case in cases()) {
        let (model, r) = (&case.model, case.shape.states);
        // Noise in every state keeps the stacked indicators independent when n > s.
        let extra = if case.shape.indicators > case.shape.shocks { r } else { 0 };
        let mut noisy = model.clone();
        noisy.loading = model.loading.clone().insert_columns(0, extra, 0.0);
        noisy.loading.view_mut((0, 0), (extra, extra)).fill_diagonal(0.5);
        let (economy, s, periods) = (economy(&noisy), noisy.loading.ncols(), 4);
        let (j, n) = (&model.choices_on_states * &model.rule, &model.choices_on_indicators * &model.rule);
        let steps = economy.filter_path(&identity(r), periods as u32).unwrap();
        let (q, start) = (noisy.shock_covariance(), identity(r));
        let without_feedback = riccati::filter(&model.transition, &q, &model.indicators, start);

        let total = r + periods * s;
        let mut state = Affine::shocks(&identity(r), 0, total);
        let mut forecast = state.mapped(&Matrix::zeros(r, r));
        let mut seen = Vec::new();
        for (t, (step, parallel)) in steps.iter().zip(without_feedback).enumerate() {
            let news = state.plus(&forecast.mapped(&-identity(r))).mapped(&model.indicators);
            let estimate = forecast.plus(&news.mapped(&step.parallel_gain));
            seen.push(state.mapped(&model.indicators).plus(&estimate.mapped(&n)));
            let sample = Sample::new(&seen, &Matrix::zeros(periods, n.nrows()), total);
            assert_close(&(&state.loading * sample.projector()), &estimate.loading, 1e-6);
            assert_close(&sample.project(&state).1, &step.error_covariance, 1e-6);
            assert_close(&parallel.prediction, &step.prediction_covariance, 1e-8);
            assert_close(&parallel.error, &step.error_covariance, 1e-8);
            let shock = Affine::shocks(&noisy.loading, r + t * s, total);
            state = state.mapped(&model.transition).plus(&estimate.mapped(&j)).plus(&shock);
            forecast = estimate.mapped(&(&model.transition + &j));
        }
    }

    #[test]
    fn prop_1_beta_and_beta_tilde_map_into_each_other(case in cases()) {
        let filter = case.filter();
        let n = &case.model.choices_on_indicators * &case.model.rule;
        let (beta, tilde) = (filter.gain(), filter.parallel_gain());
        // (46) and (48), and the push-through form of (19).
        assert_close(tilde, &(beta * inverse(&(identity(n.nrows()) - &n * beta))), 1e-7);
        assert_close(beta, &(inverse(&(identity(n.ncols()) + tilde * &n)) * tilde), 1e-7);
    }

    #[test]
    fn prop_2_p_converges_from_different_starts_to_one_stable_limit(case in cases()) {
        let (model, r, filter) = (&case.model, case.shape.states, case.filter());
        let persistence = spectral_radius(&((identity(r) - filter.parallel_gain() * &model.indicators) * &model.transition));
        prop_assert!(persistence < 1.0);
        prop_assert!(filter.error_persistence().is_finite());
        prop_assert!((persistence - filter.error_persistence()).abs() < 1e-6 || persistence < 0.01);
        let q = model.shock_covariance();
        for start in [identity(r) * 1e-3, identity(r) * 1e4, case.draws().covariance(r, r + 1)] {
            let limit = riccati::filter_after(&model.transition, &q, &model.indicators, start, periods_to_settle(persistence));
            assert_close(&limit.prediction, filter.prediction_covariance(), 1e-6);
            assert_close(&limit.error, filter.error_covariance(), 1e-6);
        }
    }

    #[test]
    fn prop_2_the_time_varying_filter_settles_at_the_steady_state(case in cases()) {
        let filter = case.filter();
        let periods = periods_to_settle(filter.error_persistence()) as u32;
        let last = economy(&case.model).filter_path(&identity(case.shape.states), periods).unwrap().pop().unwrap();
        assert_close(filter.prediction_covariance(), &last.prediction_covariance, 1e-7);
        assert_close(filter.error_covariance(), &last.error_covariance, 1e-7);
    }

    #[test]
    fn cor_3_the_error_has_at_most_r_minus_n_nonzero_roots_all_stable(case in cases()) {
        let transition = case.filter().error_transition();
        prop_assert!(eigenvalues(&transition).unwrap().iter().all(|root| root.norm() < 1.0));
        // n independent rows annihilate it, so its rank is at most r − n.
        let size = largest(&case.model.transition) * largest(case.filter().parallel_gain()).max(1.0);
        prop_assert!(largest(&(&case.model.indicators * transition)) < 1e-9 * size);
    }

    #[test]
    fn cor_6_errors_add_up_to_zero_along_simulated_paths(case in cases()) {
        let r = case.shape.states;
        let joint = case.filter().joint_process().unwrap();
        let path = joint.simulate(&Prior::stationary(&joint).unwrap(), 100, case.seed).unwrap();
        let errors = path.states.columns(r, r);
        prop_assert!(largest(&(errors * case.model.indicators.transpose())) < 1e-9 * largest(errors).max(1.0));
    }

    #[test]
    fn cor_6_h_annihilates_m(case in cases()) {
        let filter = case.filter();
        let m = filter.error_covariance();
        prop_assert!(largest(&(&case.model.indicators * m)) < 1e-10 * largest(m).max(1.0));
    }

    #[test]
    fn the_rank_of_m_is_that_of_p_less_that_of_h_p(case in cases()) {
        let filter = case.filter();
        let (p, m, h) = (filter.prediction_covariance(), filter.error_covariance(), &case.model.indicators);
        let (r, s, n) = (case.shape.states, case.shape.shocks, case.shape.indicators);
        let (rank_p, rank_m, rank_news) = (rank(p).unwrap(), rank(m).unwrap(), rank(&(h * p)).unwrap());
        prop_assert_eq!(rank_news, n.min(s));
        prop_assert!(rank_p >= s && rank_m <= r - n);
        prop_assert_eq!(rank_m, rank_p - rank_news);
    }

    #[test]
    fn eq_22_is_the_economy_whose_agents_run_the_filter(case in cases()) {
        let (model, r, filter) = (&case.model, case.shape.states, case.filter());
        let joint = filter.joint_process().unwrap();
        let shocks = case.draws().matrix(40, case.shape.shocks);
        let path = joint.propagate(&Vector::zeros(2 * r), &shocks).unwrap().states;
        let (mut state, mut estimate) = (Vector::zeros(r), Vector::zeros(r));
        for t in 0..shocks.nrows() {
            let next = &model.transition * state + &model.choices_on_states * &model.rule * &estimate
                + filter.economy().shock_loading() * shocks.row(t).transpose();
            state = path.row(t).columns(0, r).transpose();
            let implied = &state - path.row(t).columns(r, r).transpose();
            let indicators = &model.indicators * &state + &model.choices_on_indicators * &model.rule * &implied;
            assert_close(&column(&next), &column(&state), 1e-8);
            assert_close(&column(&filter.revise(&estimate, &indicators).unwrap()), &column(&implied), 1e-6);
            estimate = implied;
        }
    }

    #[test]
    fn eq_22_has_errors_with_covariance_m_that_are_orthogonal_to_the_estimates(case in cases()) {
        let (r, filter) = (case.shape.states, case.filter());
        let covariance = &filter.joint_process().unwrap().moments().unwrap().autocovariances(0).unwrap()[0];
        let tolerance = 1e-8 * largest(covariance).max(1.0);
        prop_assert!(largest(&(covariance.view((r, r), (r, r)) - filter.error_covariance())) < tolerance);
        prop_assert!(largest(&(covariance.view((0, r), (r, r)) - filter.error_covariance())) < tolerance);
    }

    #[test]
    fn outcomes_load_on_states_and_estimates(case in cases()) {
        let (r, filter, mut draws) = (case.shape.states, case.filter(), case.draws());
        let (g1, g2) = (draws.matrix(2, r), draws.matrix(2, r));
        let model = filter.outcomes(&g1, &g2).unwrap();
        let path = model.simulate(&Prior::stationary(&model).unwrap(), 5, case.seed).unwrap();
        let (states, errors) = (path.states.columns(0, r), path.states.columns(r, r));
        assert_close(&(states * g1.transpose() + (states - errors) * g2.transpose()), &path.observations, 1e-10);
    }
}
