//! Appendix C: the map `g` from `P_t` to `P_{t+1}`, and the conditions of Proposition 2.

use approx::assert_abs_diff_eq;
use infoset::linalg::{eigenvalues, is_detectable, is_stabilizable, rank};
use infoset::nalgebra::dmatrix;
use infoset::{Economy, Matrix, Revelation};
use infoset_oracles::dense::{gap, inverse, spectral_radius};
use infoset_oracles::riccati;
use proptest::prelude::*;

use super::{cases, economy, identity};
use crate::assert_close;

fn g(economy: &Economy, p: &Matrix) -> Matrix {
    economy
        .filter_path(p, 2)
        .unwrap()
        .remove(1)
        .prediction_covariance
}

/// `F̂(P)` of (59).
fn closed_loop(economy: &Economy, p: &Matrix) -> Matrix {
    let h = economy.indicators();
    economy.transition()
        * (identity(p.nrows()) - p * h.transpose() * inverse(&(h * p * h.transpose())) * h)
}

/// The states are a shock and its lags, newest first.
fn lagged_shocks(indicators: Matrix) -> Economy {
    let r = indicators.ncols();
    let shift = Matrix::from_fn(r, r, |i, j| f64::from(i == j + 1));
    Economy::from_loading(shift, Matrix::identity(r, 1), indicators).unwrap()
}

fn assert_prop_2_applies_as_printed(economy: &Economy) {
    assert!(is_stabilizable(economy.transition(), economy.shock_loading()).unwrap());
    assert!(is_detectable(economy.transition(), economy.indicators()).unwrap());
}

#[test]
fn cor_3_real_parts_do_not_decide_stability() {
    // For u + 4u₋₂, P = Q is a fixed point whose roots 0 and ±2i have no real part.
    let economy = lagged_shocks(dmatrix![1.0, 0.0, 4.0]);
    let q = economy.shock_loading() * economy.shock_loading().transpose();
    assert_close(&q, &g(&economy, &q), 1e-14);
    let roots = eigenvalues(&closed_loop(&economy, &q)).unwrap();
    assert!(roots.iter().all(|root| root.re.abs() < 1e-12));
    assert_abs_diff_eq!(roots[0].norm(), 2.0, epsilon = 1e-12);

    let nearby = &q + identity(3) * 1e-9;
    let limit = riccati::filter_after(economy.transition(), &q, economy.indicators(), nearby, 100);
    let filter = economy.filter().unwrap();
    assert_close(&limit.prediction, filter.prediction_covariance(), 1e-12);
    assert_abs_diff_eq!(limit.error[(0, 0)], 15.0 / 16.0, epsilon = 1e-12);
    assert_abs_diff_eq!(filter.error_persistence(), 0.5, epsilon = 1e-12);
}

#[test]
fn appendix_e_needs_moduli_below_one_and_not_below_zero() {
    let filter = lagged_shocks(dmatrix![1.0, -0.5]).filter().unwrap();
    assert_abs_diff_eq!(
        filter.revelation_roots().unwrap()[0].re,
        0.5,
        epsilon = 1e-13
    );
    assert_eq!(filter.revelation(), Revelation::Asymptotic);
}

#[test]
fn prop_2_and_cor_3_need_no_zero_on_the_unit_circle() {
    let economy = lagged_shocks(dmatrix![1.0, 1.0]);
    assert_prop_2_applies_as_printed(&economy);
    let filter = economy.filter().unwrap();
    assert_close(
        &dmatrix![1.0, 0.0; 0.0, 0.0],
        filter.prediction_covariance(),
        1e-12,
    );
    assert_close(
        &dmatrix![-1.0, 0.0; 1.0, 0.0],
        &filter.error_transition(),
        1e-12,
    );
    for theta in [0.99, 1.0 / 0.99] {
        let filter = lagged_shocks(dmatrix![1.0, theta]).filter().unwrap();
        assert_abs_diff_eq!(filter.error_persistence(), 0.99, epsilon = 1e-10);
    }
}

#[test]
fn prop_2_needs_h_p_h_invertible_for_the_gain_to_be_unique() {
    let economy = lagged_shocks(identity(2));
    assert_prop_2_applies_as_printed(&economy);
    let filter = economy.filter().unwrap();
    let p = filter.prediction_covariance();
    assert_eq!(rank(p).unwrap(), 1);
    // With H = I, any gain with β̃P = P is optimal. Not all of them are stable.
    let other = dmatrix![1.0, 2.0; 0.0, 1.0];
    assert_close(p, &(&other * p), 1e-14);
    assert_abs_diff_eq!(
        spectral_radius(&((identity(2) - other) * economy.transition())),
        2.0,
        epsilon = 1e-9
    );
    assert_close(p, &(filter.parallel_gain() * p), 1e-14);
    assert!(filter.error_persistence() < 1.0);
}

#[test]
fn eq_64_has_a_transpose_too_many() {
    // §3 with λ = 2, S = 0 and R = 1, and a step in the variance of the noise.
    let economy = Economy::from_loading(
        dmatrix![2.0, 0.0; 0.0, 0.0],
        dmatrix![0.0; 1.0],
        dmatrix![1.0, 1.0],
    )
    .unwrap();
    let (p, e) = (dmatrix![3.0, 0.0; 0.0, 1.0], dmatrix![0.0, 0.0; 0.0, 1.0]);
    assert_close(&p, &g(&economy, &p), 1e-14);
    let f_hat = closed_loop(&economy, &p);
    let stacked = |matrix: &Matrix| Matrix::from_column_slice(4, 1, matrix.as_slice());
    let slope = stacked(&(g(&economy, &(&p + &e * 1e-5)) - g(&economy, &(&p - &e * 1e-5)))) / 2e-5;
    assert_close(&dmatrix![2.25; 0.0; 0.0; 0.0], &slope, 1e-8);
    assert_close(&slope, &(f_hat.kronecker(&f_hat) * stacked(&e)), 1e-8);
    assert!(gap(&slope, &(f_hat.kronecker(&f_hat.transpose()) * stacked(&e))) > 0.9);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn lemma_10_the_riccati_map_has_a_symmetric_form(case in cases()) {
        let (economy, r) = (economy(&case.model), case.shape.states);
        let p = case.draws().covariance(r, r + 2);
        let f_hat = closed_loop(&economy, &p);
        assert_close(&(&f_hat * &p * f_hat.transpose() + case.model.shock_covariance()), &g(&economy, &p), 1e-8);
    }

    /// The remainder is known exactly, and has `E` as a factor twice.
    #[test]
    fn lemma_11_the_derivative_of_the_riccati_map_leaves_a_quadratic_remainder(case in cases()) {
        let (economy, r, h, mut draws) = (economy(&case.model), case.shape.states, &case.model.indicators, case.draws());
        let (p, direction) = (draws.covariance(r, r + 2), draws.covariance(r, r));
        let f_hat = closed_loop(&economy, &p);
        for e in [&direction * 1e-3, direction] {
            let cross = &f_hat * &e * h.transpose();
            let remainder = &cross * inverse(&(h * (&p + &e) * h.transpose())) * cross.transpose();
            let linear = f_hat.kronecker(&f_hat) * Matrix::from_column_slice(r * r, 1, e.as_slice());
            let expected = g(&economy, &p) + Matrix::from_column_slice(r, r, linear.as_slice()) - remainder;
            assert_close(&expected, &g(&economy, &(&p + e)), 1e-8);
        }
    }

    /// Lemma 11 over many periods: `P_t − P = F̂ᵗ E (I + O_t E)⁻¹ F̂ᵗ'`, where `O_t` sums the information gained.
    #[test]
    fn prop_2_the_distance_from_the_limit_shrinks_with_the_powers_of_f_hat(
        case in cases().prop_filter("H'PH is singular if n > s", |case| case.shape.indicators <= case.shape.shocks),
    ) {
        let (filter, r, h) = (case.filter(), case.shape.states, &case.model.indicators);
        let (p, e) = (filter.prediction_covariance(), case.draws().covariance(r, r));
        let f_hat = &case.model.transition * (identity(r) - filter.parallel_gain() * h);
        let precision = h.transpose() * inverse(&(h * p * h.transpose())) * h;
        let (mut power, mut information) = (identity(r), Matrix::zeros(r, r));
        for step in filter.economy().filter_path(&(p + &e), 12).unwrap() {
            let distance = &power * &e * inverse(&(identity(r) + &information * &e)) * power.transpose();
            assert_close(&(p + distance), &step.prediction_covariance, 1e-6);
            information += power.transpose() * &precision * &power;
            power = &f_hat * power;
        }
    }
}
