//! Splitting a system of equations into an independent part and the rest.

use infoset_linalg::internal::{
    Basis, column, dot, equilibrate, inverse, others, product, scaled, solve_sum,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE};

use super::Required;
use crate::{Matrix, Result};

/// How variables respond to what agents do not know, when `actual · errors + on_state · f = 0`.
pub(crate) struct Surprises {
    /// `G¹`.
    pub on_states: Matrix,
    /// The variables that the equations leave open, which are taken not to respond.
    pub choices: Vec<usize>,
    /// What the equations that are left over then ask agents to know.
    pub required: Option<Required>,
}

impl Surprises {
    /// Earlier `variables` are less like a choice, and earlier `equations` are used first.
    pub fn new(
        actual: &Matrix,
        on_state: &Matrix,
        variables: Vec<usize>,
        equations: Vec<usize>,
    ) -> Result<Self> {
        let n = actual.nrows();
        let determined = independent_rows(&actual.transpose(), variables);
        let used = independent_rows(actual, equations);
        let square = actual.select_rows(&used).select_columns(&determined);
        let solved = (square.is_square())
            .then(|| solve_sum(&square, &(&square * 0.0), &-on_state.select_rows(&used)))
            .flatten()
            .ok_or(MatrixError::SingularPencil)?;
        let combinations = (used.len() < n).then(|| residual_equations(actual, &used, on_state));
        Ok(Self {
            on_states: product(&Matrix::identity(n, n).select_columns(&determined), &solved),
            choices: others(n, &determined),
            required: combinations.transpose()?.map(|combinations| Required {
                combinations,
                equations: others(n, &used),
            }),
        })
    }
}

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
