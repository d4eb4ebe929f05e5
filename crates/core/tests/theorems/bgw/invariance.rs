//! The filter does not depend on how the states and indicators are written.

use infoset::{Economy, Matrix};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::RandomEconomy;
use proptest::prelude::*;

use super::{Case, cases, economy};
use crate::assert_close;

/// Solves the economy in the states `states · ξ` and indicators `signals · i`, and maps back.
fn assert_invariant(case: &Case, states: &Matrix, signals: &Matrix) {
    let (model, back) = (&case.model, inverse(states));
    let changed = RandomEconomy {
        transition: states * &model.transition * &back,
        loading: states * &model.loading,
        indicators: signals * &model.indicators * &back,
        choices_on_states: states * &model.choices_on_states,
        choices_on_indicators: signals * &model.choices_on_indicators,
        rule: &model.rule * &back,
    };
    let (before, after) = (case.filter(), economy(&changed).filter().unwrap());
    assert_eq!(before.revelation(), after.revelation());
    assert_close(
        before.prediction_covariance(),
        &(&back * after.prediction_covariance() * back.transpose()),
        1e-7,
    );
    assert_close(
        before.error_covariance(),
        &(&back * after.error_covariance() * back.transpose()),
        1e-7,
    );
    assert!(after.error_persistence() < 1.0);
    // With n > s the gain is determined only on the surprises that can occur.
    let surprises = &model.indicators * before.prediction_covariance();
    assert_close(
        &(before.parallel_gain() * &surprises),
        &(&back * after.parallel_gain() * signals * &surprises),
        1e-7,
    );
    if case.shape.indicators <= case.shape.shocks {
        assert_close(before.gain(), &(&back * after.gain() * signals), 1e-6);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_filter_is_invariant_to_a_change_of_basis(case in cases()) {
        let mut draws = case.draws();
        assert_invariant(&case, &draws.basis(case.shape.states), &draws.basis(case.shape.indicators));
    }

    #[test]
    fn the_filter_is_invariant_to_units_between_1e_minus_6_and_1e6(case in cases()) {
        let mut draws = case.draws();
        assert_invariant(&case, &draws.units(case.shape.states), &draws.units(case.shape.indicators));
    }

    /// Zeros cut the links through which dense matrices reveal each other's units.
    #[test]
    fn sparse_economies_are_invariant_to_units_too(mut case in cases()) {
        let (mut draws, r) = (case.draws(), case.shape.states);
        let mut thinned = |matrix: &Matrix| matrix.map(|x| if draws.count(0, 1) == 0 { 0.0 } else { x });
        let model = &mut case.model;
        (model.transition, model.loading, model.indicators) = (thinned(&model.transition), thinned(&model.loading), thinned(&model.indicators));
        let (states, signals) = (draws.units(r), draws.units(case.shape.indicators));
        let back = inverse(&states);
        let before = Economy::from_loading(model.transition.clone(), model.loading.clone(), model.indicators.clone()).unwrap().filter();
        let after = Economy::from_loading(&states * &model.transition * &back, &states * &model.loading, signals * &model.indicators * &back).unwrap().filter();
        match (before, after) {
            (Ok(before), Ok(after)) => {
                prop_assert_eq!(before.revelation(), after.revelation());
                assert_close(before.prediction_covariance(), &(&back * after.prediction_covariance() * &back), 1e-7);
                assert_close(before.error_covariance(), &(&back * after.error_covariance() * &back), 1e-7);
            }
            (before, after) => {
                for result in [before, after] {
                    let undetectable = matches!(result, Err(infoset::Error::Matrix(infoset::linalg::Error::Undetectable { .. })));
                    prop_assert!(undetectable, "{:?}", result.map(|_| ()));
                }
            }
        }
    }

    #[test]
    fn a_collinear_indicator_changes_nothing(case in cases()) {
        let (n, mut draws) = (case.shape.indicators, case.draws());
        let mut mix = super::identity(n).insert_row(0, 0.0);
        mix.set_row(0, &draws.vector(n).transpose());
        let mut doubled = case.model.clone();
        (doubled.indicators, doubled.choices_on_indicators) = (&mix * doubled.indicators, &mix * doubled.choices_on_indicators);
        let (before, after) = (case.filter(), economy(&doubled).filter().unwrap());
        prop_assert_eq!(before.revelation(), after.revelation());
        assert_close(before.error_covariance(), after.error_covariance(), 1e-7);
        let surprises = &case.model.indicators * before.prediction_covariance();
        assert_close(&(before.parallel_gain() * &surprises), &(after.parallel_gain() * mix * &surprises), 1e-7);
    }
}
