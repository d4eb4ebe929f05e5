//! Products with a matrix that is mostly zero outside one block.

use faer::MatRef;

use super::{View, add_multiple, column, column_mut, times, transposed, zeros};
use crate::Matrix;

/// A matrix as one dense block and the few entries in its other rows.
///
/// A model's transition is like that: exogenous processes and lags have one or two entries each.
pub struct BlockSparse {
    shape: (usize, usize),
    /// The rows and columns of the block.
    rows: Vec<usize>,
    columns: Vec<usize>,
    block: Matrix,
    entries: Vec<(usize, usize, f64)>,
}

impl BlockSparse {
    /// Finds the block.
    pub fn new<'a>(matrix: impl Into<View<'a>>) -> Self {
        let matrix = matrix.into().0;
        Self::with_rows(matrix, dense_rows(matrix))
    }

    /// The same, unless the block is most of the matrix.
    pub(super) fn if_sparse(matrix: View) -> Option<Self> {
        let (matrix, rows) = (matrix.0, dense_rows(matrix.0));
        let is_used = |&j: &usize| rows.iter().any(|&i| matrix[(i, j)] != 0.0);
        let area = rows.len() * (0..matrix.ncols()).filter(is_used).count();
        (5 * area <= 3 * matrix.nrows() * matrix.ncols()).then(|| Self::with_rows(matrix, rows))
    }

    fn with_rows(matrix: MatRef<f64>, rows: Vec<usize>) -> Self {
        let others = crate::graph::others(matrix.nrows(), &rows);
        let (mut columns, mut entries) = (Vec::new(), Vec::new());
        let mut block = Vec::with_capacity(rows.len() * matrix.ncols());
        for (j, source) in matrix.col_iter().enumerate() {
            if rows.iter().any(|&i| source[i] != 0.0) {
                columns.push(j);
                block.extend(rows.iter().map(|&i| source[i]));
            }
            entries.extend(
                others
                    .iter()
                    .filter(|&&i| source[i] != 0.0)
                    .map(|&i| (i, j, source[i])),
            );
        }
        Self {
            shape: matrix.shape(),
            block: Matrix::from_vec(rows.len(), columns.len(), block),
            rows,
            columns,
            entries,
        }
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self {
            shape: (self.shape.1, self.shape.0),
            rows: self.columns.clone(),
            columns: self.rows.clone(),
            block: self.block.transpose(),
            entries: self.entries.iter().map(|&(i, j, x)| (j, i, x)).collect(),
        }
    }

    /// `self · x`.
    pub fn times<'a>(&self, x: impl Into<View<'a>>) -> Matrix {
        let x = x.into();
        let dense = if self.columns.len() == x.0.nrows() {
            times(&self.block, x)
        } else {
            let mut used = Vec::with_capacity(self.columns.len() * x.0.ncols());
            for source in x.0.col_iter() {
                used.extend(self.columns.iter().map(|&k| source[k]));
            }
            times(
                &self.block,
                &Matrix::from_vec(self.columns.len(), x.0.ncols(), used),
            )
        };
        let mut product = zeros(self.shape.0, x.0.ncols());
        for (j, source) in x.0.col_iter().enumerate() {
            let target = column_mut(&mut product, j);
            for (&i, &value) in self.rows.iter().zip(column(&dense, j)) {
                target[i] = value;
            }
            for &(i, k, weight) in &self.entries {
                target[i] += weight * source[k];
            }
        }
        product
    }

    /// `x · self'`.
    pub(super) fn transposed_after(&self, x: View) -> Matrix {
        let x = x.to_matrix();
        let dense = times(&x.select_columns(&self.columns), transposed(&self.block));
        let mut product = zeros(x.nrows(), self.shape.0);
        for (at, &i) in self.rows.iter().enumerate() {
            column_mut(&mut product, i).copy_from_slice(column(&dense, at));
        }
        for &(i, k, weight) in &self.entries {
            add_multiple(column_mut(&mut product, i), weight, column(&x, k));
        }
        product
    }
}

/// The rows with so many entries that a dense product is the quicker.
fn dense_rows(matrix: MatRef<f64>) -> Vec<usize> {
    let mut counts = vec![0; matrix.nrows()];
    if let Some(columns) = matrix.try_as_col_major() {
        for source in columns.col_iter() {
            for (count, &x) in counts.iter_mut().zip(source.as_slice()) {
                *count += usize::from(x != 0.0);
            }
        }
    } else {
        for (count, row) in counts.iter_mut().zip(matrix.row_iter()) {
            *count = row.iter().filter(|&&x| x != 0.0).count();
        }
    }
    (0..counts.len())
        .filter(|&i| counts[i] > matrix.ncols() / 64)
        .collect()
}
