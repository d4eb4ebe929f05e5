//! Proposition 9, and the cases at its edges.

use approx::assert_abs_diff_eq;
use infoset::nalgebra::dmatrix;
use infoset::{Economy, EndogenousFilter, Matrix, Revelation};
use infoset_oracles::dense::{inverse, spectral_radius};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati;
use proptest::prelude::*;

use super::{cases, identity};
use crate::assert_close;

/// Agents see `Σ coefficients[k] · ε[t−k]`, for each row. The states are the shocks, oldest first.
fn moving_average(coefficients: Matrix) -> EndogenousFilter {
    let r = coefficients.ncols();
    let newest = Matrix::from_fn(r, 1, |i, _| f64::from(i + 1 == r));
    let indicators = Matrix::from_fn(coefficients.nrows(), r, |i, j| coefficients[(i, r - 1 - j)]);
    Economy::from_loading(
        Matrix::from_fn(r, r, |i, j| f64::from(j == i + 1)),
        newest,
        indicators,
    )
    .unwrap()
    .filter()
    .unwrap()
}

#[test]
fn prop_9_n_equal_to_s_is_not_necessary() {
    let economy = Economy::new(
        dmatrix![0.0, 1.0; 0.0, 0.0],
        dmatrix![0.0, 0.0; 0.0, 1.0],
        identity(2),
    )
    .unwrap();
    let filter = economy.filter().unwrap();
    assert_eq!(
        (filter.revelation(), filter.error_covariance()),
        (Revelation::Instant, &Matrix::zeros(2, 2))
    );
    assert_close(&identity(2), filter.gain(), 1e-14);
}

#[test]
fn prop_9_needs_the_modulus_of_the_root() {
    let filter = moving_average(dmatrix![1.0, 2.0]);
    assert_abs_diff_eq!(
        filter.revelation_roots().unwrap()[0].re,
        -2.0,
        epsilon = 1e-13
    );
    assert_close(
        &dmatrix![0.1875, -0.375; -0.375, 0.75],
        filter.error_covariance(),
        1e-13,
    );
}

#[test]
fn prop_9_two_non_invertible_signals_reveal_unless_they_share_the_zero() {
    let apart = moving_average(dmatrix![1.0, 2.0, 0.0; 1.0, 0.0, 3.0]);
    assert_eq!(apart.revelation(), Revelation::Asymptotic);
    assert!(apart.error_persistence() < 1.0);
    // (1 + 2L) and (1 + 2L)(1 + 3L).
    let shared = moving_average(dmatrix![1.0, 2.0, 0.0; 1.0, 5.0, 6.0]);
    assert_eq!(shared.revelation(), Revelation::Never);
    assert_abs_diff_eq!(shared.error_covariance()[(2, 2)], 0.75, epsilon = 1e-12);
}

#[test]
fn nearly_collinear_indicators_still_reveal_at_once() {
    let filter = Economy::new(
        identity(2) * 0.5,
        identity(2),
        dmatrix![1.0, 1.0; 1.0, 1.0 + 1e-9],
    )
    .unwrap()
    .filter()
    .unwrap();
    assert_eq!(
        (filter.revelation(), filter.error_covariance()),
        (Revelation::Instant, &Matrix::zeros(2, 2))
    );
}

#[test]
fn a_triple_unit_root_is_a_unit_root() {
    assert_eq!(
        moving_average(dmatrix![1.0, -3.0, 3.0, -1.0]).revelation(),
        Revelation::Asymptotic
    );
    let integrated = dmatrix![3.0, -3.0, 1.0; 1.0, 0.0, 0.0; 0.0, 1.0, 0.0];
    let model = infoset::StateSpace::new(
        integrated,
        dmatrix![1.0; 0.0; 0.0],
        dmatrix![1.0, -2.0, 1.0],
    )
    .unwrap();
    assert_eq!(model.moments().unwrap().variance(0), None);
}

#[test]
fn a_signal_that_lags_the_shock_never_reveals_it() {
    let filter = moving_average(dmatrix![0.0, 1.0]);
    assert_eq!(
        (filter.revelation(), filter.revelation_roots()),
        (Revelation::Never, None)
    );
    assert_close(
        &dmatrix![0.0, 0.0; 0.0, 1.0],
        filter.error_covariance(),
        1e-14,
    );
}

#[test]
fn a_zero_on_the_unit_circle_reveals_like_one_over_t() {
    for coefficients in [
        dmatrix![1.0, 1.0],
        dmatrix![1.0, -1.0],
        dmatrix![1.0, 0.0, 1.0],
        dmatrix![1.0, -2.0, 1.0],
        dmatrix![1.0, 1.0, 0.0; 1.0, 3.0, 2.0],
    ] {
        let filter = moving_average(coefficients);
        assert_eq!(filter.revelation(), Revelation::Asymptotic);
        assert_abs_diff_eq!(filter.error_persistence(), 1.0, epsilon = 1e-6);
        let moments = filter.joint_process().unwrap().moments().unwrap();
        assert_abs_diff_eq!(moments.variance(0).unwrap(), 1.0, epsilon = 1e-9);
    }
    let path = moving_average(dmatrix![1.0, 1.0])
        .economy()
        .filter_path(&identity(2), 100)
        .unwrap();
    for (t, step) in path.iter().enumerate() {
        assert_abs_diff_eq!(
            step.error_covariance[(1, 1)],
            1.0 / (t + 2) as f64,
            epsilon = 1e-13
        );
    }
}

#[test]
fn a_unit_zero_beside_an_explosive_one_leaves_the_explosive_ones_error() {
    // (1 − L)(1 + 2L) has the innovation variance of (1 − L)(2 + L).
    let filter = moving_average(dmatrix![1.0, 1.0, -2.0]);
    let h = filter.economy().indicators();
    assert_abs_diff_eq!(
        (h * filter.prediction_covariance() * h.transpose())[0],
        4.0,
        epsilon = 1e-12
    );
}

#[test]
fn an_explosive_state_without_shocks_is_not_known_exactly() {
    let economy = Economy::new(
        dmatrix![2.0, 0.0; 0.0, 0.0],
        dmatrix![0.0, 0.0; 0.0, 1.0],
        dmatrix![1.0, 1.0],
    )
    .unwrap();
    assert_close(
        &dmatrix![3.0, 0.0; 0.0, 1.0],
        economy.filter().unwrap().prediction_covariance(),
        1e-12,
    );
}

#[test]
fn an_economy_with_forty_states_matches_the_iteration() {
    for (shocks, indicators) in [(7, 4), (7, 7), (4, 7)] {
        let mut draws = Draws::new(5);
        let (f, q, h) = (
            draws.transition(40, 1.05),
            draws.covariance(40, shocks),
            draws.matrix(indicators, 40),
        );
        let filter = Economy::new(f.clone(), q.clone(), h.clone())
            .unwrap()
            .filter()
            .unwrap();
        let periods = super::periods_to_settle(filter.error_persistence());
        assert_close(
            &riccati::filter_after(&f, &q, &h, identity(40), periods).prediction,
            filter.prediction_covariance(),
            1e-7,
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn prop_9_revelation_needs_n_at_least_s_and_no_zero_outside_the_unit_circle(case in cases()) {
        let (model, filter) = (&case.model, case.filter());
        let (r, s, n) = (case.shape.states, case.shape.shocks, case.shape.indicators);
        let hidden = if n == s {
            let gain = &model.loading * inverse(&(&model.indicators * &model.loading));
            let root = spectral_radius(&((identity(r) - gain * &model.indicators) * &model.transition));
            let reported = filter.revelation_roots().unwrap().first().map_or(0.0, |root| root.norm());
            prop_assert!((root - reported).abs() < 1e-7 * root.max(1.0), "{root} {reported}");
            root > 1.0
        } else {
            // Random indicators with n > s share no zero.
            n < s
        };
        let expected = if hidden { Revelation::Never } else if n == r { Revelation::Instant } else { Revelation::Asymptotic };
        prop_assert_eq!(filter.revelation(), expected);
        if !hidden {
            assert_close(&model.shock_covariance(), filter.prediction_covariance(), 1e-10);
        }
    }
}
