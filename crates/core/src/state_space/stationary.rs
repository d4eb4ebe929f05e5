//! The stationary distribution of a stable process.

use infoset_linalg::internal::{
    CLEARLY_STABLE, Spread, lyapunov_factor, stationary_covariance, times, unchecked_inverse,
};

use crate::{Matrix, Result, Vector};

/// A covariance factor of `map · s`, where `s⁺ = transition · s + loading · ε`.
pub(super) fn stationary_factor(
    map: &Matrix,
    transition: &Matrix,
    loading: &Matrix,
) -> Result<Matrix> {
    let factor = lyapunov_factor(transition, loading)?;
    // One more step of the transition shows which states have no variance because terms cancel.
    Ok(Spread::new(&times(map, transition), &factor, &times(map, loading)).extract(0..map.nrows()))
}

/// The moments of `s⁺ = intercept + transition · s + noise`, given the covariance of the noise.
///
/// It needs no Schur form. `None` if a root may count as a unit root, or if the answer is in doubt.
pub(super) fn stationary_moments(
    transition: &Matrix,
    noise: &Matrix,
    intercept: &[f64],
) -> Option<(Vector, Matrix)> {
    let covariance = stationary_covariance(transition, noise, CLEARLY_STABLE)?;
    Some((mean(transition, intercept)?, covariance))
}

/// The fixed point, if it solves its equation to rounding after one correction.
fn mean(transition: &Matrix, intercept: &[f64]) -> Option<Vector> {
    let n = intercept.len();
    if intercept.iter().all(|&x| x == 0.0) {
        return Some(Vector::zeros(n));
    }
    let intercept = Matrix::from_column_slice(n, 1, intercept);
    let undo = unchecked_inverse(Matrix::identity(n, n) - transition)?;
    let defect = |mean: &Matrix| &intercept + transition * mean - mean;
    let mut mean = Matrix::zeros(n, 1);
    for _ in 0..2 {
        mean += &undo * defect(&mean);
    }
    let gross = intercept.abs() + transition.abs() * mean.abs();
    (defect(&mean).iter().zip(&gross))
        .all(|(error, size)| size.is_finite() && error.abs() <= 1e-14 * size)
        .then(|| mean.column(0).into_owned())
}
