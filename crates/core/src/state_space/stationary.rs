//! The stationary distribution of a stable process.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::fast::{Lu, multiply, stationary_covariance};
use infoset_linalg::internal::{Spread, lyapunov_factor};

use crate::{Matrix, Result, Vector};

/// A covariance factor of `map · s`, where `s⁺ = transition · s + loading · ε`.
pub(super) fn stationary_factor(
    map: &Matrix,
    transition: &Matrix,
    loading: &Matrix,
) -> Result<Matrix> {
    let factor = lyapunov_factor(transition, loading)?;
    // One more step of the transition shows which states have no variance because terms cancel.
    Ok(Spread::new(&(map * transition), &factor, &(map * loading)).extract(0..map.nrows()))
}

/// The moments of `s⁺ = intercept + transition · s + noise`, given the covariance of the noise.
///
/// It needs no Schur form. `None` if a root may count as a unit root, or if the answer is in doubt.
pub(super) fn stationary_moments(
    transition: &Matrix,
    noise: &Matrix,
    intercept: &[f64],
) -> Option<(Vector, Matrix)> {
    is_plainly_stable(transition).then_some(())?;
    let covariance = stationary_covariance(transition, noise)?;
    Some((mean(transition, intercept)?, covariance))
}

/// Whether the norm of a power keeps every root twice as far from the circle as a unit root can be.
fn is_plainly_stable(transition: &Matrix) -> bool {
    const SQUARINGS: usize = 22;
    let (mut power, mut square) = (transition.clone(), transition.clone());
    let mut bound = 1.0 - 2.0 * UNIT_ROOT_TOLERANCE;
    for _ in 0..SQUARINGS {
        let norm = power.dot(&power).sqrt();
        if norm < bound || !norm.is_finite() {
            return norm < bound;
        }
        multiply(&mut square, 1.0, &power, &power, 0.0);
        std::mem::swap(&mut power, &mut square);
        bound *= bound;
    }
    false
}

/// The fixed point, if it solves its equation to rounding after one correction.
fn mean(transition: &Matrix, intercept: &[f64]) -> Option<Vector> {
    let n = intercept.len();
    if intercept.iter().all(|&x| x == 0.0) {
        return Some(Vector::zeros(n));
    }
    let intercept = Matrix::from_column_slice(n, 1, intercept);
    let factors = Lu::new(Matrix::identity(n, n) - transition);
    let defect = |mean: &Matrix| &intercept + transition * mean - mean;
    let mut mean = Matrix::zeros(n, 1);
    for _ in 0..2 {
        let mut step = defect(&mean);
        factors.solve(&mut step);
        mean += step;
    }
    let gross = intercept.abs() + transition.abs() * mean.abs();
    (defect(&mean).iter().zip(&gross))
        .all(|(error, size)| size.is_finite() && error.abs() <= 1e-14 * size)
        .then(|| mean.column(0).into_owned())
}
