use approx::assert_relative_eq;
use infoset_linalg::{Error, Matrix, lyapunov};
use infoset_oracles::dense::{self, gap, inverse};
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

#[test]
fn a_very_persistent_autoregression_has_its_closed_form_variance() {
    let rho: f64 = 1.0 - 1e-7;
    let variance = lyapunov(&dmatrix![rho], &dmatrix![2.0]).unwrap()[0];
    assert_relative_eq!(
        variance,
        2.0 / ((1.0 - rho) * (1.0 + rho)),
        max_relative = 1e-8
    );
}

#[test]
fn a_shock_travels_down_a_long_chain_of_lags() {
    let shift = Matrix::from_fn(20, 20, |i, j| f64::from(i == j + 1));
    let shock = Matrix::from_fn(20, 20, |i, j| f64::from(i + j == 0));
    assert_eq!(lyapunov(&shift, &shock).unwrap(), Matrix::identity(20, 20));
}

#[test]
fn unit_and_explosive_roots_are_refused() {
    for a in [
        dmatrix![1.0],
        dmatrix![-1.5],
        dmatrix![0.0, 1.0; -1.0, 0.0],
        dmatrix![2.0, -1.0; 1.0, 0.0],
    ] {
        assert!(matches!(
            lyapunov(&a, &Matrix::identity(a.nrows(), a.nrows())),
            Err(Error::NotStationary { .. })
        ));
    }
    assert!(matches!(
        lyapunov(&dmatrix![0.5], &Matrix::zeros(2, 2)),
        Err(Error::Dimension { .. })
    ));
}

/// `(1 − ρL)³ y = ε`, for which one pass of doubling leaves a residual well above rounding.
#[test]
fn refinement_brings_the_residual_down_to_rounding() {
    for rho in [0.8, 0.85, 0.9, 0.95, 0.99] {
        let a =
            dmatrix![3.0 * rho, -3.0 * rho * rho, rho * rho * rho; 1.0, 0.0, 0.0; 0.0, 1.0, 0.0];
        let q = dmatrix![1.0, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 0.0, 0.0];
        let x = lyapunov(&a, &q).unwrap();
        let residual = gap(&x, &(&a * &x * a.transpose() + q));
        assert!(residual < 2e-14, "{residual:e} at {rho}");
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn doubling_agrees_with_the_kronecker_formula_in_any_units(seed: u64, n in 1..7usize, radius in 0.0..0.999) {
        let mut draws = Draws::new(seed);
        let rank = draws.count(0, n);
        let (a, q, units) = (draws.transition(n, radius), draws.covariance(n, rank), draws.units(n));
        let back = inverse(&units);
        let solved = lyapunov(&(&units * &a * &back), &(&units * &q * &units)).unwrap();
        prop_assert!(gap(&dense::lyapunov(&a, &q), &(&back * solved * &back)) < 1e-9);
    }
}
