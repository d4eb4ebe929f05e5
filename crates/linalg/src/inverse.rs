//! Inverses that refuse singular matrices, whatever the units of rows and columns.

use faer::linalg::solvers::DenseSolveCore;

use crate::dense::{LARGE, scaled, without_rounding};
use crate::kernels::{View, times, view};
use crate::scaling::equilibrate;
use crate::{Matrix, RANK_TOLERANCE, Vector};

/// The inverse of a square matrix, unless it is singular to working precision.
pub fn inverse(matrix: &Matrix) -> Option<Matrix> {
    inverse_given(matrix, &matrix.abs())
}

/// The inverse of `a + b`, unless the sum is singular to the precision of its terms.
pub fn inverse_of_sum(a: &Matrix, b: &Matrix) -> Option<Matrix> {
    inverse_given(&(a + b), &(a.abs() + b.abs()))
}

/// The solution of `(a + b) x = right`, with exact zeros, unless the sum is singular.
///
/// Elimination leaves rounding where the answer is zero. One refinement takes it far below the
/// error bound of that entry (Skeel, 1980), which does not depend on units.
pub fn solve_sum(a: &Matrix, b: &Matrix, right: &Matrix) -> Option<Matrix> {
    let (matrix, gross) = (a + b, a.abs() + b.abs());
    let undo = inverse_given(&matrix, &gross)?;
    let first = times(&undo, right);
    let bound = times(&undo.abs(), &(times(&gross, &first.abs()) + right.abs()));
    let change = times(&undo, &(right - times(&matrix, &first)));
    Some(without_rounding(first + change, &bound))
}

/// The inverse by partial pivoting, for a caller who judges it. Its entries need not be finite.
pub fn unchecked_inverse(matrix: Matrix) -> Option<Matrix> {
    if matrix.nrows() < LARGE {
        return matrix.lu().try_inverse();
    }
    Some(View(view(&matrix).0.partial_piv_lu().inverse().as_ref()).to_matrix())
}

/// The spectral radius of `|A⁻¹| · gross` is the condition number under the best choice of units.
fn inverse_given(matrix: &Matrix, gross: &Matrix) -> Option<Matrix> {
    const POWER_STEPS: usize = 12;
    let n = matrix.nrows();
    if n == 0 {
        return Some(matrix.clone());
    }
    let (rows, columns) = equilibrate(gross);
    let inverse = unchecked_inverse(scaled(matrix, &rows, &columns))?;
    let (left, right) = (inverse.abs(), scaled(gross, &rows, &columns));
    let mut direction = Vector::repeat(n, 1.0);
    let mut condition = f64::INFINITY;
    for _ in 0..POWER_STEPS {
        direction = &left * (&right * &direction);
        condition = direction.amax();
        direction /= condition;
    }
    let inverse = Matrix::from_fn(n, n, |i, j| inverse[(i, j)] * columns[i] / rows[j]);
    (condition * RANK_TOLERANCE < 1.0 && inverse.iter().all(|x| x.is_finite())).then_some(inverse)
}
