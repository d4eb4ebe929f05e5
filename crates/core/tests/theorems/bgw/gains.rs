//! Appendix B: the steps from `β̃` to `β`, and Svensson and Woodford's `K`.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Economy, Matrix, Vector};
use infoset_oracles::dense::{column, gap, inverse};
use infoset_oracles::random::Draws;
use infoset_oracles::svensson::Model;
use proptest::prelude::*;

use super::{cases, economy, identity};
use crate::assert_close;

#[test]
fn eqs_42_49_and_56_fail_as_printed() {
    // i = ξ + c with c = ξ̂, and P = 2: β̃ = 1, β = 1/2 and J' = 2.
    let one = identity(1);
    let economy = Economy::new(dmatrix![0.0], dmatrix![2.0], one.clone()).unwrap();
    let filter = economy
        .with_choices(dmatrix![0.0], one.clone(), one.clone())
        .unwrap()
        .filter()
        .unwrap();
    let l = &one - filter.gain();
    let revision = filter.gain() * inverse(&l);
    // (42) subtracts this from an identity of order r + n.
    assert_eq!(revision.shape(), (1, 1));
    // (49) gives H(H'PH)⁻¹H' = 1/2.
    assert_close(&one, &revision, 1e-14);
    assert!(gap(&revision, &inverse(filter.prediction_covariance())) > 0.4);
    // (56) gives (I + H_c η'β̃)H' = 2.
    assert_close(&dmatrix![0.5], &l, 1e-14);
    assert!(gap(&l, &(one + filter.parallel_gain())) > 1.0);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_41_to_56_hold_with_i_r_in_42_p_in_49_and_54_for_56(case in cases()) {
        let (model, r, n) = (&case.model, case.shape.states, case.shape.indicators);
        let p = case.draws().covariance(r, r + 2);
        let step = economy(model).filter_path(&p, 1).unwrap().remove(0);
        let (h, echo) = (&model.indicators, &model.choices_on_indicators * &model.rule);
        let tilde = &p * h.transpose() * inverse(&(h * &p * h.transpose()));
        // L of (46) and J' of (45), from the solver's β.
        let l = identity(n) - &echo * &step.gain;
        let j = inverse(&l) * h;
        assert_close(&(&p * j.transpose()), &(&step.gain * &j * &p * j.transpose()), 1e-6);
        assert_close(&((identity(r) - &step.gain * &j) * &p), &step.error_covariance, 1e-6);
        assert_close(&(&tilde * h), &(&step.gain * &j), 1e-6);
        assert_close(&((identity(n) + &echo * &tilde) * h), &j, 1e-6);
        assert_close(&inverse(&(identity(n) + echo * tilde)), &l, 1e-6);
    }

    #[test]
    fn appendix_b_6_svensson_and_woodfords_k_is_beta_tilde_and_gives_the_same_estimates(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = Model::random(&mut draws);
        let (n, states) = model.l.shape();
        let (zero, one) = (Matrix::zeros(n, n), identity(n));
        let filter = Economy::from_loading(stack![model.h, 0; 0, zero], stack![model.shock_factor, 0; 0, model.noise_factor], stack![model.l, one])
            .and_then(|economy| economy.with_feedback(stack![model.j, 0; 0, zero], stack![model.m, zero]))
            .and_then(|economy| economy.filter())
            .unwrap();
        let (k, p) = model.gain().unwrap();
        assert_close(&k, &filter.parallel_gain().rows(0, states).into_owned(), 1e-7);
        assert_close(&p, &filter.prediction_covariance().view((0, 0), (states, states)).into_owned(), 1e-7);

        let history = model.simulate(&k, &draws.matrix(20, model.shock_factor.ncols() + n));
        let mut previous = Vector::zeros(states + n);
        for (estimate, indicators) in history.estimates.row_iter().zip(history.indicators.row_iter()) {
            let revised = filter.revise(&previous, &indicators.transpose()).unwrap();
            assert_close(&column(&estimate.transpose()), &column(&revised.rows(0, states).into_owned()), 1e-6);
            previous.rows_mut(0, states).copy_from(&estimate.transpose());
        }
    }
}
