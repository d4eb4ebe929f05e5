//! Splitting a system of equations into an independent part and the rest.

use infoset_linalg::internal::{Basis, column, dot, equilibrate, inverse, others, product, scaled};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE};

use crate::{Matrix, Result};

/// The rows among `candidates` that are independent of the ones before them.
pub(crate) fn independent_rows(
    matrix: &Matrix,
    candidates: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
    let (rows, columns) = equilibrate(matrix);
    let balanced = scaled(matrix, &rows, &columns).transpose();
    let mut basis = Basis::new(matrix.ncols());
    let independent = |&row: &usize| {
        let entries = column(&balanced, row);
        basis.extend(entries, RANK_TOLERANCE * dot(entries, entries).sqrt())
    };
    candidates.into_iter().filter(independent).collect()
}

/// The rows of `terms` other than `kept`, each less the combination of the kept rows that has the
/// same row of `leading`. The kept rows are a basis of `leading`'s rows.
pub(super) fn residual_equations(
    leading: &Matrix,
    kept: &[usize],
    terms: &Matrix,
) -> Result<Matrix> {
    let (rest, basis) = (others(leading.nrows(), kept), leading.select_rows(kept));
    let columns = independent_rows(&basis.transpose(), 0..basis.ncols());
    let square = basis.select_columns(&columns);
    let undo = square
        .is_square()
        .then(|| inverse(&square))
        .flatten()
        .ok_or(MatrixError::SingularPencil)?;
    let weights = product(&leading.select_rows(&rest).select_columns(&columns), &undo);
    Ok(substituted(
        &terms.select_rows(&rest),
        &-weights,
        &terms.select_rows(kept),
    ))
}

/// `direct + through · solved`, where a factor comes from an inverse and so has more than the usual
/// rounding. Left in, that would look like a demand on what agents know.
pub(super) fn substituted(direct: &Matrix, through: &Matrix, solved: &Matrix) -> Matrix {
    let gross = direct.abs() + through.abs() * solved.abs();
    (direct + through * solved).zip_map(&gross, |x, size| {
        if x.abs() <= RANK_TOLERANCE * size {
            0.0
        } else {
            x
        }
    })
}
