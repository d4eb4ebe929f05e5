//! Rank, reachability, stabilisability and detectability.

use crate::basis::reachable_basis;
use crate::check::check_matrix;
use crate::dense::{Svd, orthonormal_completion, row_norms, scaled};
use crate::scaling::{equilibrate, fitted_units, natural_scale};
use crate::spectrum::{invariant_subspace, spectral_radius};
use crate::{Matrix, Result, Root, UNIT_ROOT_TOLERANCE};

/// The numerical rank, whatever the units of the rows and columns.
///
/// A row or column counts however small it is, unless it is exactly zero.
pub fn rank(matrix: &Matrix) -> Result<usize> {
    check_matrix("matrix", matrix, matrix.nrows(), matrix.ncols())?;
    let (rows, columns) = equilibrate(matrix);
    let balanced = scaled(matrix, &rows, &columns);
    Ok(Svd::new(&balanced)?.rank(balanced.norm()))
}

/// Whether some feedback `u = K x` puts every root of `x⁺ = A x + B u` inside the unit circle.
pub fn is_stabilizable(a: &Matrix, b: &Matrix) -> Result<bool> {
    let n = a.nrows();
    check_matrix("transition", a, n, n)?;
    check_matrix("control matrix", b, n, b.ncols())?;
    let neutral = scaled(b, &vec![1.0; n], &fitted_units(b).1);
    Ok(unreachable_mode(a, &neutral)?.is_none())
}

/// Whether every unit or explosive root of `x⁺ = A x` shows in the observations `C x`.
pub fn is_detectable(a: &Matrix, c: &Matrix) -> Result<bool> {
    let n = a.nrows();
    check_matrix("transition", a, n, n)?;
    check_matrix("observation matrix", c, c.nrows(), n)?;
    is_stabilizable(&a.transpose(), &c.transpose())
}

/// The modulus of the largest unit or explosive root that `b` does not reach, and a state in it.
pub(crate) fn unreachable_mode(a: &Matrix, b: &Matrix) -> Result<Option<(f64, usize)>> {
    let not_stable = |root: Root| root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE;
    if !not_stable(spectral_radius(a)?.into()) {
        return Ok(None);
    }
    let scale = natural_scale(a, b)?;
    let a = scaled(a, &scale, &scale);
    let mut b = scaled(b, &scale, &vec![1.0; b.ncols()]);
    for mut column in b.column_iter_mut().filter(|column| column.amax() > 0.0) {
        column.normalize_mut();
    }
    let hidden = unreachable_directions(&a, &b, not_stable)?;
    if hidden.ncols() == 0 {
        return Ok(None);
    }
    let modulus = spectral_radius(&(hidden.transpose() * a * &hidden))?;
    Ok(Some((modulus, row_norms(&hidden).imax())))
}

/// An orthonormal basis of the combinations `w'x` that `b` never moves and whose roots are `among`.
///
/// Isolating those roots first keeps the Krylov sequence short, and so reliable. The entries of `b`
/// are judged beside one.
pub fn unreachable_directions(
    a: &Matrix,
    b: &Matrix,
    among: impl Fn(Root) -> bool,
) -> Result<Matrix> {
    // Neighbouring roots come along at first, since splitting close roots magnifies rounding.
    const NEAR: f64 = 1.01;
    let near = |root: Root| among(root) || among(root * NEAR) || among(root / NEAR);
    let (basis, others) = invariant_subspace(a, |root| !near(root))?;
    let tail = basis.columns_range(others..);
    let reached = reachable_basis(&(tail.transpose() * a * tail), &(tail.transpose() * b), 1.0);
    let hidden = tail * orthonormal_completion(&reached).columns_range(reached.ncols()..);
    let (basis, others) =
        invariant_subspace(&(hidden.transpose() * a * &hidden), |root| !among(root))?;
    Ok(hidden * basis.columns_range(others..))
}
