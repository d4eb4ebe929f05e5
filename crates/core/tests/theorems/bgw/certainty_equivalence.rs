//! §2.8: certainty equivalence.

use infoset::Matrix;
use infoset::linalg::Regulator;
use infoset_oracles::closed_loop::{ClosedLoop, best_rule, loss};
use infoset_oracles::random::{Draws, RandomEconomy};
use proptest::prelude::*;

use super::{cases, economy, identity};

/// A random loss in `(ξ, c)`, with cross terms, and the economy under its full-information rule.
fn optimised(model: &RandomEconomy, draws: &mut Draws) -> (Matrix, RandomEconomy) {
    let (r, choices) = model.choices_on_states.shape();
    let factor = draws.basis(r + choices);
    let weights = &factor * factor.transpose();
    let block = |start, shape| weights.view(start, shape).into_owned();
    let regulator = Regulator::new(
        model.transition.clone(),
        model.choices_on_states.clone(),
        block((0, 0), (r, r)),
        block((r, r), (choices, choices)),
    )
    .with_cross_cost(block((r, 0), (choices, r)));
    let rule = regulator.solve().unwrap().policy;
    (
        weights,
        RandomEconomy {
            rule,
            ..model.clone()
        },
    )
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eq_23_forecasts_of_states_and_estimates_follow_the_full_information_law(case in cases()) {
        let filter = case.filter();
        let closed = ClosedLoop::new(&case.model, &case.model.rule, filter.gain()).unwrap();
        let mut forecast = identity(case.shape.states);
        for horizon in 1..4 {
            forecast *= filter.economy().full_information_transition();
            let predictability = closed.predictability(&forecast, horizon, 15);
            prop_assert!(predictability < 1e-7, "{predictability:e}");
        }
    }

    #[test]
    fn section_2_8_no_other_rule_or_gain_has_a_lower_loss(case in cases()) {
        let mut draws = case.draws();
        let (weights, model) = optimised(&case.model, &mut draws);
        let filter = economy(&model).filter().unwrap();
        let least = ClosedLoop::new(&model, &model.rule, filter.gain()).unwrap().loss(&weights);
        for size in [1e-4, 1e-2, 1.0] {
            let mut change = |x: &Matrix| draws.matrix(x.nrows(), x.ncols()) * size;
            let (rule, gain) = (change(&model.rule), change(filter.parallel_gain()));
            for (on_rule, on_gain) in [(1.0, 0.0), (-1.0, 0.0), (1.0, 1.0), (-1.0, -1.0)] {
                let other = loss(&model, &weights, &(&model.rule + &rule * on_rule), &(filter.parallel_gain() + &gain * on_gain));
                prop_assert!(other > least * (1.0 - 1e-9), "{other} < {least}");
            }
        }
    }

    #[test]
    fn section_2_8_direct_search_finds_the_full_information_rule(seed: u64) {
        let mut draws = Draws::new(seed);
        let shape = draws.shape(3);
        let start = draws.economy(shape);
        let (weights, model) = optimised(&start, &mut draws);
        let filter = economy(&model).filter().unwrap();
        let found = best_rule(&start, &weights, filter.parallel_gain());

        // Rules are compared by their choices, since the estimates may hardly vary in some direction.
        let closed = ClosedLoop::new(&model, &model.rule, filter.gain()).unwrap();
        let r = shape.states;
        let (estimates, miss) = (closed.covariance.view((r, r), (r, r)), found - &model.rule);
        let relative = (&miss * estimates * miss.transpose()).trace() / closed.loss(&weights);
        prop_assert!(relative < 1e-10, "{relative:e}");
    }
}
