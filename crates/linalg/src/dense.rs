//! Assembly of matrices, arithmetic that keeps exact zeros, and orthogonal factorisations.

use crate::check::check_finite;
use crate::kernels::{
    View, cleaned, column, column_mut, multiply_symmetric, times, transposed, view, view_mut, zeros,
};
use crate::{Error, Matrix, RANK_TOLERANCE, Result, Vector};

/// From this many rows on, faer's blocked algorithms are much faster than plain ones.
pub(crate) const LARGE: usize = 100;

/// Matrices of equal height, side by side.
pub fn hstack(parts: &[&Matrix]) -> Matrix {
    let rows = parts.first().map_or(0, |part| part.nrows());
    let columns = parts.iter().map(|part| part.ncols()).sum();
    debug_assert!(parts.iter().all(|part| part.nrows() == rows));
    let mut data = Vec::with_capacity(rows * columns);
    for part in parts {
        data.extend_from_slice(part.as_slice());
    }
    Matrix::from_vec(rows, columns, data)
}

/// Matrices of equal width, one above the other.
pub fn vstack(parts: &[&Matrix]) -> Matrix {
    let columns = parts.first().map_or(0, |part| part.ncols());
    let mut whole = zeros(parts.iter().map(|part| part.nrows()).sum(), columns);
    let mut row = 0;
    for part in parts {
        view_mut(&mut whole)
            .rows(row..row + part.nrows())
            .copy_from(*part);
        row += part.nrows();
    }
    whole
}

/// The matrix `[[a, b], [c, d]]`.
pub fn blocks(a: &Matrix, b: &Matrix, c: &Matrix, d: &Matrix) -> Matrix {
    vstack(&[&hstack(&[a, b]), &hstack(&[c, d])])
}

/// `factor · factor'`, exactly symmetric.
pub fn gram(factor: &Matrix) -> Matrix {
    let mut square = zeros(factor.nrows(), factor.nrows());
    multiply_symmetric(&mut square, 1.0, factor, transposed(factor), 0.0);
    square
}

/// Replaces a square matrix by the mean of itself and its transpose.
pub fn symmetrise(matrix: &mut Matrix) {
    let n = matrix.nrows();
    let entries = matrix.as_mut_slice();
    for j in 0..n {
        for i in 0..j {
            let mean = 0.5 * (entries[j * n + i] + entries[i * n + j]);
            (entries[j * n + i], entries[i * n + j]) = (mean, mean);
        }
    }
}

/// The standard deviations of `map · x`, if the elements of `x` are independent with the given ones.
pub fn independent_sizes(map: &Matrix, deviations: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; map.nrows()];
    for (j, deviation) in deviations.iter().enumerate() {
        for (sum, x) in sums.iter_mut().zip(column(map, j)) {
            *sum += (x * deviation).powi(2);
        }
    }
    sums.iter_mut().for_each(|sum| *sum = sum.sqrt());
    sums
}

/// The length of each row: standard deviations, if the matrix is a covariance factor.
pub fn row_norms(matrix: &Matrix) -> Vector {
    independent_sizes(matrix, &vec![1.0; matrix.ncols()]).into()
}

/// `diag(rows)⁻¹ · matrix · diag(columns)`: the map in units `columns` for inputs, `rows` for outputs.
pub fn scaled(matrix: &Matrix, rows: &[f64], columns: &[f64]) -> Matrix {
    let mut result = zeros(rows.len(), columns.len());
    for (j, unit) in columns.iter().enumerate() {
        let entries = column(matrix, j).iter().zip(rows);
        for (target, (x, row)) in column_mut(&mut result, j).iter_mut().zip(entries) {
            *target = x / row * unit;
        }
    }
    result
}

/// Zeroes the entries that are only the rounding error of terms whose sizes add up to `gross`.
///
/// Such an entry, left in, could not be told from a real one in small units.
pub fn without_rounding(mut value: Matrix, gross: &Matrix) -> Matrix {
    assert_eq!(value.shape(), gross.shape());
    for (x, size) in value.as_mut_slice().iter_mut().zip(gross.as_slice()) {
        *x = cleaned(*x, *size);
    }
    value
}

/// `Matrix::abs`, in one pass.
pub fn absolute(matrix: &Matrix) -> Matrix {
    let entries = matrix.as_slice().iter().map(|x| x.abs());
    Matrix::from_vec(matrix.nrows(), matrix.ncols(), entries.collect())
}

/// `a · b`, with an exact zero wherever the terms cancel.
pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    without_rounding(times(a, b), &times(&absolute(a), &absolute(b)))
}

/// `a + b`, with an exact zero wherever the terms cancel.
pub fn sum(a: &Matrix, b: &Matrix) -> Matrix {
    without_rounding(a + b, &(absolute(a) + absolute(b)))
}

/// A factor with the same Gram matrix and no more columns than rows.
pub fn narrowed(factor: Matrix) -> Matrix {
    /// From this many rows on, faer's QR is the quicker.
    const BLOCKED: usize = 24;
    if factor.ncols() <= factor.nrows() {
        return factor;
    }
    if factor.nrows() == 0 {
        return Matrix::zeros(0, 0);
    }
    if factor.nrows() >= BLOCKED {
        return View(transposed(&factor).0.qr().thin_R().transpose()).to_matrix();
    }
    factor.transpose().qr().unpack_r().transpose()
}

/// An orthogonal matrix whose leading columns span those of `columns`, which has full column rank.
pub fn orthonormal_completion(columns: &Matrix) -> Matrix {
    if columns.ncols() >= LARGE {
        return View(view(columns).0.qr().compute_Q().as_ref()).to_matrix();
    }
    let mut transposed = Matrix::identity(columns.nrows(), columns.nrows());
    if !columns.is_empty() {
        columns.clone().qr().q_tr_mul(&mut transposed);
    }
    transposed.transpose()
}

/// The full singular value decomposition `left · diag(values) · right'`.
pub struct Svd {
    /// Square and orthogonal.
    pub left: Matrix,
    /// In falling order.
    pub values: Vec<f64>,
    /// Square and orthogonal.
    pub right: Matrix,
}

impl Svd {
    /// Decomposes a matrix of any shape.
    pub fn new(matrix: &Matrix) -> Result<Self> {
        const NAME: &str = "singular value decomposition";
        check_finite(NAME, matrix)?;
        let (rows, columns) = matrix.shape();
        let size = matrix.amax();
        if size == 0.0 {
            return Ok(Self {
                left: Matrix::identity(rows, rows),
                values: vec![0.0; rows.min(columns)],
                right: Matrix::identity(columns, columns),
            });
        }
        let svd = view(&(matrix / size))
            .0
            .svd()
            .map_err(|_| Error::NoConvergence { solver: NAME })?;
        let values: Vec<f64> = svd.S().column_vector().iter().map(|x| x * size).collect();
        check_finite(NAME, &values)?;
        Ok(Self {
            left: View(svd.U()).to_matrix(),
            values,
            right: View(svd.V()).to_matrix(),
        })
    }

    /// The number of singular values that are not negligible beside `size`.
    pub fn rank(&self, size: f64) -> usize {
        self.values
            .iter()
            .filter(|&&x| x > RANK_TOLERANCE * size)
            .count()
    }
}
