//! Doubling with its own proof of stability, against the careful route and the Kronecker formula.

use infoset_linalg::internal::{self, stein};
use infoset_linalg::{Error, Matrix, lyapunov};
use infoset_oracles::dense::{self, gap, inverse};
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

fn stationary_covariance(a: &Matrix, q: &Matrix) -> Option<Matrix> {
    internal::stationary_covariance(a, q, 1.0)
}

/// The sum that `lyapunov` falls back on.
fn careful_lyapunov(a: &Matrix, q: &Matrix) -> Result<Matrix, Error> {
    stein(a, &a.transpose(), q)
}

/// The answer of the fast route, which the public function must have taken.
fn fast(a: &Matrix, q: &Matrix) -> Matrix {
    let x = stationary_covariance(a, q).expect("the fast route applies");
    assert_eq!(x, lyapunov(a, q).unwrap());
    x
}

/// The companion matrix of `(1 − ρL)ⁿ`, and a shock to its first state.
fn repeated_root(rho: f64, n: usize) -> (Matrix, Matrix) {
    let mut a = Matrix::from_fn(n, n, |i, j| f64::from(i == j + 1));
    let mut term = -1.0;
    for j in 0..n {
        term *= -rho * (n - j) as f64 / (j + 1) as f64;
        a[(0, j)] = term;
    }
    (a, Matrix::from_fn(n, n, |i, j| f64::from(i + j == 0)))
}

#[test]
fn large_problems_agree_with_the_careful_route() {
    let mut draws = Draws::new(1);
    for n in [0, 13, 40, 110] {
        let (a, q) = (draws.transition(n, 0.97), draws.covariance(n, n / 4));
        let x = fast(&a, &q);
        assert!(gap(&careful_lyapunov(&a, &q).unwrap(), &x) < 1e-12);
    }
}

#[test]
fn a_root_that_no_shock_reaches_must_be_stable_too() {
    for root in [1.0, -1.0, 1.0 + 1e-9, 3.0] {
        let (a, q) = (dmatrix![0.5, 1.0; 0.0, root], dmatrix![1.0, 0.0; 0.0, 0.0]);
        assert_eq!(stationary_covariance(&a, &q), None);
        assert!(matches!(lyapunov(&a, &q), Err(Error::NotStationary { .. })));
    }
}

#[test]
fn roots_near_one_change_route_and_keep_their_closed_form() {
    for (distance, is_fast) in [(1e-3, true), (1e-6, true), (1e-8, false)] {
        let rho: f64 = 1.0 - distance;
        let (a, q) = (dmatrix![-rho, 0.0; 0.0, 0.5], Matrix::identity(2, 2));
        assert_eq!(stationary_covariance(&a, &q).is_some(), is_fast);
        let variance = lyapunov(&a, &q).unwrap()[0];
        assert!((variance * (1.0 - rho) * (1.0 + rho) - 1.0).abs() < 1e-15 / distance);
    }
}

#[test]
fn clustered_roots_are_left_to_the_careful_route() {
    let (a, q) = repeated_root(0.97, 5);
    assert_eq!(stationary_covariance(&a, &q), None);
    let sum = careful_lyapunov(&a, &q).unwrap();
    assert_eq!(lyapunov(&a, &q).unwrap(), (&sum + sum.transpose()) / 2.0);
    for n in 1..7 {
        let (a, q) = repeated_root(1.0, n);
        assert_eq!(stationary_covariance(&a, &q), None);
    }
    let (a, q) = repeated_root(0.7, 3);
    assert!(gap(&dense::lyapunov(&a, &q), &fast(&a, &q)) < 1e-12);
}

#[test]
fn entries_that_are_not_finite_give_no_answer() {
    for bad in [f64::NAN, f64::INFINITY] {
        let (good, bad) = (dmatrix![0.5, 0.0; 0.0, 0.5], dmatrix![0.5, bad; 0.0, 0.5]);
        assert_eq!(stationary_covariance(&bad, &good), None);
        assert_eq!(stationary_covariance(&good, &bad), None);
    }
    assert_eq!(
        stationary_covariance(&dmatrix![0.9], &dmatrix![1e308]),
        None
    );
}

#[test]
fn states_without_variance_keep_none() {
    // The third state is the difference of two copies, and nothing moves the fourth.
    let a =
        dmatrix![0.9, 0.0, 0.0, 1.0; 0.0, 0.9, 0.0, 0.0; 1.0, -1.0, 0.0, 0.0; 0.0, 0.0, 0.0, 0.8];
    let shock = dmatrix![1.0; 1.0; 0.0; 0.0];
    let q = &shock * shock.transpose();
    let x = fast(&a, &q);
    assert!(gap(&(q / 0.19), &x) < 1e-14);
    assert_eq!(x.row(3).amax(), 0.0);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn both_routes_agree_with_the_kronecker_formula_in_any_units(seed: u64, n in 1..8usize, radius in 0.0..0.995, nilpotent: bool, symmetric: bool) {
        let mut draws = Draws::new(seed);
        let mut a = draws.transition(n, radius);
        if nilpotent {
            a.fill_upper_triangle(0.0, 0);
        }
        let rank = draws.count(0, n);
        let q = if symmetric { draws.covariance(n, rank) } else { draws.matrix(n, n) };
        let (expected, units) = (dense::lyapunov(&a, &q), draws.units(n));
        let back = inverse(&units);
        let (a, mut q) = (&units * a * &back, &units * q * &units);
        if symmetric {
            q.fill_upper_triangle_with_lower_triangle();
        }
        let x = fast(&a, &q);
        prop_assert!(!symmetric || x == x.transpose());
        for x in [x, careful_lyapunov(&a, &q).unwrap()] {
            prop_assert!(gap(&expected, &(&back * x * &back)) < 1e-10);
        }
    }

    #[test]
    fn rounding_never_passes_a_unit_root_as_stable(seed: u64, n in 2..8usize, double: bool) {
        let mut draws = Draws::new(seed);
        let mut a = draws.transition(n, 0.5).upper_triangle();
        (0..n).for_each(|i| a[(i, i)] = if i <= usize::from(double) { 1.0 } else { 0.5 });
        let basis = draws.units(n) * draws.basis(n);
        let a = &basis * a * inverse(&basis);
        prop_assert_eq!(stationary_covariance(&a, &Matrix::zeros(n, n)), None);
    }
}

/// From 128 rows on such a transition is solved block by block, and with its order reversed it is not.
#[test]
fn a_large_block_triangular_transition_gives_what_its_reversal_does() {
    let (mut draws, n, k) = (Draws::new(5), 130, 70);
    let mut a = draws.matrix(n, n) / 10.0;
    a.view_mut((0, 0), (k, k))
        .copy_from(&draws.transition(k, 0.9));
    a.view_mut((k, k), (n - k, n - k))
        .copy_from(&draws.transition(n - k, 0.8));
    a.view_mut((k, 0), (n - k, k)).fill(0.0);
    let mut q = draws.covariance(n, 5);
    q.fill_upper_triangle_with_lower_triangle();
    let reversed = |x: &Matrix| Matrix::from_fn(n, n, |i, j| x[(n - 1 - i, n - 1 - j)]);
    let found = stationary_covariance(&a, &q).unwrap();
    let expected = reversed(&stationary_covariance(&reversed(&a), &reversed(&q)).unwrap());
    assert!((found - &expected).amax() < 1e-12 * expected.amax());
    a[(0, 0)] = 3.0;
    assert!(stationary_covariance(&a, &q).is_none());
}
