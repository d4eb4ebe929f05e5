//! §2.4 and §2.9: the decision rule in terms of what agents observe.

use infoset::nalgebra::dmatrix;
use infoset::{Economy, Matrix, Revelation};
use infoset_oracles::dense::{inverse, largest};
use infoset_oracles::random::{Draws, Shape};
use proptest::prelude::*;

use super::{cases, economy, identity};
use crate::assert_close;

/// One white-noise state, `i = ξ + c` and `c = ξ̂`, so that `c = i / 2`.
#[test]
fn section_2_9_mu_needs_an_inverse_and_footnote_18_gives_beta_tilde() {
    let economy = Economy::new(dmatrix![0.0], dmatrix![1.0], dmatrix![1.0]).unwrap();
    let filter = economy
        .with_choices(dmatrix![0.0], dmatrix![1.0], dmatrix![1.0])
        .unwrap()
        .filter()
        .unwrap();
    let (printed_mu, printed_beta) = (2.0, 1.0);
    assert_eq!(
        filter.observable_weights(&dmatrix![1.0], 1).unwrap()[0][0],
        1.0 / printed_mu
    );
    assert_eq!(
        (filter.parallel_gain()[0], filter.gain()[0]),
        (printed_beta, 0.5)
    );
}

/// `k⁺ = 0.5k + z − c`, `i = z + 1.25k`, `c = 0.9k̂`: everything is stable and revealed.
#[test]
fn section_2_9_the_weights_on_past_observables_can_diverge() {
    let economy = Economy::from_loading(
        dmatrix![0.5, 1.0; 0.0, 0.0],
        dmatrix![0.0; 1.0],
        dmatrix![1.25, 1.0],
    )
    .unwrap();
    let rule = dmatrix![0.9, 0.0];
    let filter = economy
        .with_choices(dmatrix![-1.0; 0.0], dmatrix![0.0], rule.clone())
        .unwrap()
        .filter()
        .unwrap();
    assert_eq!(filter.revelation(), Revelation::Asymptotic);
    // k⁺ = (0.5 − 0.9 − 1.25) k + i.
    for (lag, weight) in filter
        .observable_weights(&rule, 12)
        .unwrap()
        .iter()
        .enumerate()
        .skip(1)
    {
        assert_close(
            &dmatrix![0.9 * (-1.65_f64).powi(lag as i32 - 1)],
            weight,
            1e-12,
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn section_2_4_with_n_equal_to_r_the_rule_is_static(seed: u64, r in 1..6usize) {
        let mut draws = Draws::new(seed);
        let shocks = draws.count(1, r);
        let model = draws.economy(Shape { states: r, shocks, indicators: r, radius: 1.1 });
        let filter = economy(&model).filter().unwrap();
        prop_assert_eq!(filter.revelation(), Revelation::Instant);
        let undo = inverse(&model.indicators);
        let mu = &model.rule * inverse(&(identity(r) + &undo * &model.choices_on_indicators * &model.rule)) * undo;
        let weights = filter.observable_weights(&model.rule, 2).unwrap();
        assert_close(&mu, &weights[0], 1e-7);
        prop_assert!(largest(&weights[1]) < 1e-7 * largest(filter.gain()).max(1.0).powi(2));
    }

    #[test]
    fn section_2_9_the_rule_in_current_and_past_observables_gives_the_same_choices(case in cases()) {
        const PERIODS: usize = 5;
        let (model, filter) = (&case.model, case.filter());
        let responses = |g1: &Matrix, g2: &Matrix| filter.outcomes(g1, g2).unwrap().impulse_responses(PERIODS).unwrap();
        let choices = responses(&(&model.rule * 0.0), &model.rule);
        let seen = responses(&model.indicators, &(&model.choices_on_indicators * &model.rule));
        let weights = filter.observable_weights(&model.rule, PERIODS as u32).unwrap();
        for t in 0..PERIODS {
            let terms: Vec<Matrix> = (0..=t).map(|lag| &weights[lag] * &seen[t - lag]).collect();
            let sizes: Vec<f64> = (0..=t).map(|lag| largest(&weights[lag]) * largest(&seen[t - lag])).collect();
            let size = largest(&sizes).max(1.0);
            prop_assert!(largest(&(terms.iter().sum::<Matrix>() - &choices[t])) < 1e-8 * size);
        }
    }

    #[test]
    fn footnote_18_nu_is_the_power_series_of_those_weights(case in cases()) {
        let (model, filter, r) = (&case.model, case.filter(), case.shape.states);
        let (g, beta) = (filter.economy().full_information_transition(), filter.gain());
        let seen = &model.indicators + &model.choices_on_indicators * &model.rule;
        // Well inside the radius of convergence.
        let lag = 0.2 / filter.estimate_transition().norm().max(1.0);
        let carried = inverse(&(identity(r) - &g * lag)) * beta;
        let printed = &model.rule * &carried * inverse(&(identity(seen.nrows()) + seen * g * &carried * lag));
        let weights = filter.observable_weights(&model.rule, 25).unwrap();
        assert_close(&printed, &weights.iter().zip(0..).map(|(weight, j)| weight * lag.powi(j)).sum(), 1e-8);
    }
}
