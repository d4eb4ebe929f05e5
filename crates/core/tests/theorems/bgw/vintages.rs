//! §4.4 and Appendix F.3: later vintages of the data.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset::nalgebra::{dmatrix, stack};
use infoset::{Economy, Matrix, Prior, Vector};
use infoset_oracles::agents;
use infoset_oracles::dense::{inverse, largest};
use infoset_oracles::random::{Draws, RandomEconomy};
use proptest::prelude::*;

use super::scalar::{Example, ROUND, examples};
use super::{cases, economy, identity};
use crate::assert_close;

/// Appendix F.3: `ξ = (k, u, w)`, and the second indicator is `k − u`.
fn with_vintage(example: Example) -> RandomEconomy {
    let (u, w) = (example.s.sqrt(), example.r.sqrt());
    RandomEconomy {
        transition: dmatrix![example.lambda, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 0.0, 0.0],
        loading: dmatrix![u, 0.0; u, 0.0; 0.0, w],
        indicators: dmatrix![1.0, 0.0, 1.0; 1.0, -1.0, 0.0],
        choices_on_states: dmatrix![-example.mu; 0.0; 0.0],
        choices_on_indicators: dmatrix![example.h; 0.0],
        rule: dmatrix![example.eta, 0.0, 0.0],
    }
}

/// The responses of capital and its estimate, stacked over 20 periods.
fn capital_responses(model: &RandomEconomy) -> Matrix {
    let first = Matrix::identity(1, model.transition.nrows());
    let zero = &first * 0.0;
    let outcomes = economy(model)
        .filter()
        .unwrap()
        .outcomes(&stack![first; zero], &stack![zero; first])
        .unwrap();
    let responses = outcomes.impulse_responses(20).unwrap();
    Matrix::from_fn(40, 2, |row, shock| responses[row / 2][(row % 2, shock)])
}

/// A statistical office filters the indicators and publishes its smoothed estimate of last period's
/// state. The solver is not told that this is redundant, and must find the `M` of Riccati iteration.
fn assert_a_published_revision_leaves_m(model: &RandomEconomy) {
    let persistence = economy(model).filter().unwrap().error_persistence();
    let office = agents::settled(model, agents::horizon(persistence));
    let (f, b, h) = (&model.transition, &model.loading, &model.indicators);
    let (r, s) = b.shape();
    let news = inverse(&(h * &office.prediction * h.transpose()));
    let back = &office.error * f.transpose() * h.transpose() * news * h;
    let (zero, kept) = (Matrix::zeros(r, r), identity(r) - &office.gain * h);
    // The states are ξ, the office's error in forecasting it, and its first estimate of ξ₋₁.
    let filter = Economy::from_loading(
        stack![f, 0, 0; 0, f * &kept, 0; identity(r), -&kept, zero],
        stack![b; b; Matrix::zeros(r, s)],
        stack![h, 0, 0; 0, back, identity(r)],
    )
    .and_then(|published| published.filter())
    .unwrap();
    let errors = filter.error_covariance().view((0, 0), (r, r));
    assert_close(&office.error, &errors.into_owned(), 1e-6);
}

/// In these models a state is seen so faintly that rounding looks like another exact signal.
#[test]
fn a_redundant_indicator_is_recognised_behind_a_faint_one() {
    for seed in [81, 289, 412, 458, 893, 940, 5_844_397_306_955_876_062] {
        let mut draws = Draws::new(seed);
        let shape = draws.shape(6);
        assert_a_published_revision_leaves_m(&draws.economy(shape));
    }
}

/// In these a zero between 60 and 700 magnifies rounding beyond the size of the real signals.
#[test]
fn a_redundant_indicator_is_recognised_beside_a_huge_zero() {
    for seed in [5863, 10732, 11014, 7_738_106_002_702_648_450] {
        let mut draws = Draws::new(seed);
        let shape = draws.shape(6);
        assert_a_published_revision_leaves_m(&draws.economy(shape));
    }
}

#[test]
fn after_eq_31_last_periods_consumption_is_missing() {
    let model = with_vintage(Example {
        s: 1.0,
        r: 1.0,
        ..ROUND
    });
    let joint = economy(&model).filter().unwrap().joint_process().unwrap();
    let path = joint
        .propagate(&Vector::zeros(6), &dmatrix![1.0, 0.0; 0.0, 0.0])
        .unwrap()
        .states;
    let (vintage, printed) = (ROUND.lambda * path[(0, 0)], path[(1, 0)] - path[(1, 1)]);
    let consumption = ROUND.eta * (path[(0, 0)] - path[(0, 3)]);
    assert_abs_diff_eq!(vintage - printed, 0.25, epsilon = 1e-12);
    assert_abs_diff_eq!(vintage, printed + ROUND.mu * consumption, epsilon = 1e-12);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn appendix_f_3_an_exact_vintage_makes_the_filter_static(example in examples()) {
        let (Example { lambda, s, r, .. }, filter) = (example, economy(&with_vintage(example)).filter().unwrap());
        let p = s + lambda * lambda * s * r / (s + r);
        assert_close(&dmatrix![p, s, 0.0; s, s, 0.0; 0.0, 0.0, r], filter.prediction_covariance(), 1e-9);
        assert_close(&(dmatrix![s, r; s, -s; r, -r] / (s + r)), filter.parallel_gain(), 1e-8);
        assert_close(&Matrix::zeros(3, 3), &filter.error_transition(), 1e-8);
        prop_assert!(filter.parallel_gain()[0] < example.closed_form().1);
    }

    #[test]
    fn eq_31_lagged_capital_and_k_less_u_give_the_same_economy(example in examples()) {
        // ξ = (k, k₋₁, w).
        let mut literal = with_vintage(example);
        (literal.transition[(1, 0)], literal.loading[(1, 0)]) = (1.0, 0.0);
        literal.indicators = dmatrix![1.0, 0.0, 1.0; 0.0, example.lambda, 0.0];
        assert_close(&capital_responses(&with_vintage(example)), &capital_responses(&literal), 1e-8);
    }

    #[test]
    fn footnote_26_the_departure_is_an_ar_1_with_smaller_innovations(example in examples(), seed: u64) {
        let (Example { lambda, mu, eta, s, r, .. }, (_, tilde)) = (example, example.closed_form());
        let model = with_vintage(example);
        let gain = economy(&model).filter().unwrap().parallel_gain().clone();
        let shocks = Draws::new(seed).matrix(20, 2);
        let run = agents::history(&model, &gain, &shocks);
        let strays = (run.states - run.full_information).select_columns(&[0]);
        let weights = dmatrix![r * s.sqrt(); -s * r.sqrt()] / (s + r);
        let formula = &strays * (lambda - mu * eta) + shocks * &weights * (mu * eta);
        assert_close(&formula.rows(0, 19).into_owned(), &strays.rows(1, 19).into_owned(), 1e-8);

        let alone = example.filter().joint_process().unwrap().shock_loading().row(2).norm_squared();
        assert_relative_eq!(alone, weights.norm_squared() + (s + r) * (tilde - s / (s + r)).powi(2), max_relative = 1e-9);
    }

    /// The office uses (16), which needs no more indicators than shocks.
    #[test]
    fn section_4_4_publishing_a_smoothed_revision_leaves_m_as_it_was(case in cases()) {
        prop_assume!(case.shape.indicators <= case.shape.shocks);
        assert_a_published_revision_leaves_m(&case.model);
    }

    /// Each column of shocks is a sample of its own, so the filter and the smoother give loadings.
    #[test]
    fn section_4_4_a_smoothed_revision_says_nothing_about_the_current_error(case in cases()) {
        const PERIODS: usize = 4;
        let (model, r, s) = (&case.model, case.shape.states, case.shape.shocks);
        let parallel = economy(model).parallel_problem().clone();
        let prior = Prior::new(Vector::zeros(r), &identity(r)).unwrap();
        let total = r + PERIODS * s;
        let (mut errors, mut revisions, mut gains) = (Matrix::zeros(r, total), Matrix::zeros(r, total), 0.0);
        for (j, source) in identity(total).column_iter().enumerate() {
            let shocks = Matrix::from_row_slice(PERIODS, s, &source.as_slice()[r..]);
            let path = parallel.propagate(&source.rows(0, r).into_owned(), &shocks).unwrap();
            let first = parallel.filter(&prior, &path.observations).unwrap().states;
            let revised = &parallel.smooth(&prior, &path.observations).unwrap().states[PERIODS - 2].mean;
            let (now, before) = (path.states.row(PERIODS - 1).transpose(), path.states.row(PERIODS - 2).transpose());
            errors.set_column(j, &(now - &first[PERIODS - 1].mean));
            revisions.set_column(j, revised);
            gains += (&before - &first[PERIODS - 2].mean).norm_squared() - (before - revised).norm_squared();
        }
        prop_assert!(largest(&(&errors * revisions.transpose())) < 1e-8 * revisions.norm_squared());
        // Yet it is the better estimate of the past, whenever errors remain.
        if case.shape.indicators < s {
            prop_assert!(gains > 0.0);
        }
    }
}
