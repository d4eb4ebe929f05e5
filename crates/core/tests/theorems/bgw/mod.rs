//! Baxter, Graham and Wright (2007).

mod certainty_equivalence;
mod corollaries;
mod filter;
mod gains;
mod general_form;
mod invariance;
mod observable_rules;
mod real_time;
mod revelation;
mod riccati_map;
mod scalar;
mod vintages;

use infoset::{Economy, EndogenousFilter, Matrix};
use infoset_oracles::random::{Draws, RandomEconomy, Shape};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// A random economy, and a seed for whatever else a test draws.
#[derive(Clone, Debug)]
pub struct Case {
    pub shape: Shape,
    pub model: RandomEconomy,
    pub seed: u64,
}

impl Case {
    pub fn filter(&self) -> EndogenousFilter {
        economy(&self.model).filter().unwrap()
    }

    pub fn draws(&self) -> Draws {
        Draws::new(!self.seed)
    }
}

pub fn economy(model: &RandomEconomy) -> Economy {
    Economy::new(
        model.transition.clone(),
        model.shock_covariance(),
        model.indicators.clone(),
    )
    .and_then(|economy| {
        economy.with_choices(
            model.choices_on_states.clone(),
            model.choices_on_indicators.clone(),
            model.rule.clone(),
        )
    })
    .unwrap()
}

pub fn cases() -> impl Strategy<Value = Case> {
    any::<u64>().prop_map(|seed| {
        let mut draws = Draws::new(seed);
        let shape = draws.shape(6);
        Case {
            shape,
            model: draws.economy(shape),
            seed,
        }
    })
}

/// Enough periods for errors with this root to fall by a factor of e⁻²⁰.
pub fn periods_to_settle(persistence: f64) -> usize {
    60 + (20.0 / (1.0 - persistence)) as usize
}

#[test]
fn the_generator_reaches_explosive_f_singular_q_and_every_order_of_n_and_s() {
    use infoset::linalg::{rank, spectral_radius};
    let mut runner = TestRunner::new(crate::seeded());
    let mut counts = std::collections::BTreeMap::new();
    for _ in 0..256 {
        let model = cases().new_tree(&mut runner).unwrap().current().model;
        let explosive = spectral_radius(&model.transition).unwrap() > 1.0;
        let (n, s) = (
            rank(&model.indicators).unwrap(),
            rank(&model.shock_covariance()).unwrap(),
        );
        if s < model.transition.nrows() {
            *counts.entry((explosive, n.cmp(&s))).or_insert(0) += 1;
        }
    }
    assert_eq!(counts.len(), 6, "{counts:?}");
    assert!(counts.values().all(|&count| count >= 5), "{counts:?}");
}

fn identity(n: usize) -> Matrix {
    Matrix::identity(n, n)
}
