//! Lyapunov and Stein equations, by doubling.
//!
//! Doubling only multiplies and adds, so it is indifferent to units.

use crate::check::{check_finite, check_matrix, check_residual};
use crate::dense::{hstack, narrowed, row_norms};
use crate::spectrum::spectral_radius;
use crate::{Error, Matrix, Result};

/// 2⁶⁰ terms sum any series whose ratio is distinguishable from one.
const DOUBLINGS: usize = 60;
const SOLVER: &str = "Lyapunov iteration";

/// The solution of `X = A X A' + Q`: the stationary covariance of `x⁺ = A x + v` if `Var v = Q`.
///
/// All roots of `A` must lie inside the unit circle. `Q` may be any square matrix.
pub fn lyapunov(a: &Matrix, q: &Matrix) -> Result<Matrix> {
    /// Closer to one than this, rounding decides whether the series converges.
    const MARGIN: f64 = 1e-12;
    let n = a.nrows();
    check_matrix("transition", a, n, n)?;
    check_matrix("shock covariance", q, n, n)?;
    let modulus = spectral_radius(a)?;
    if modulus > 1.0 - MARGIN {
        return Err(Error::NotStationary { modulus });
    }
    let transposed = a.transpose();
    let defect = |x: &Matrix| a * x * &transposed + q - x;
    let mut x = stein(a, &transposed, q)?;
    x += stein(a, &transposed, &defect(&x))?;
    if *q == q.transpose() {
        x = (&x + x.transpose()) / 2.0;
    }
    let gross = a.abs() * x.abs() * transposed.abs() + q.abs();
    let deviations = gross.diagonal().map(f64::sqrt);
    let size = gross + &deviations * deviations.transpose();
    let residual = defect(&x).zip_map(
        &size,
        |error, size| if error == 0.0 { 0.0 } else { error / size },
    );
    check_residual(SOLVER, residual.amax(), 1e-9)?;
    Ok(x)
}

/// The solution of `X = A X B + C`, where the spectral radii of `A` and `B` multiply to less than one.
pub fn stein(a: &Matrix, b: &Matrix, c: &Matrix) -> Result<Matrix> {
    let (mut a, mut b, mut x) = (a.clone(), b.clone(), c.clone());
    let mut gross = x.abs();
    for _ in 0..DOUBLINGS {
        let update = &a * &x * &b;
        check_finite(SOLVER, &update)?;
        x += &update;
        if update
            .iter()
            .zip(&gross)
            .all(|(change, size)| change.abs() <= f64::EPSILON * size)
        {
            return Ok(x);
        }
        gross += update.abs();
        (a, b) = (&a * &a, &b * &b);
    }
    Err(Error::NoConvergence { solver: SOLVER })
}

/// A factor `L` of the solution of `X = A X A' + B B'`, for a stable `A`.
///
/// Directions without variance stay exact to rounding in `L`, and not only in `L L'`.
pub fn lyapunov_factor(a: &Matrix, b: &Matrix) -> Result<Matrix> {
    let (mut a, mut factor) = (a.clone(), narrowed(b.clone()));
    for _ in 0..DOUBLINGS {
        let update = &a * &factor;
        let (change, size) = (row_norms(&update), row_norms(&factor));
        check_finite(SOLVER, change.iter().chain(&size))?;
        if change
            .iter()
            .zip(&size)
            .all(|(change, size)| *change <= 1e-12 * size)
        {
            return Ok(factor);
        }
        factor = narrowed(hstack(&[&factor, &update]));
        a = &a * &a;
    }
    Err(Error::NoConvergence { solver: SOLVER })
}
