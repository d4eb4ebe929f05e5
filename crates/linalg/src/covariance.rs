//! Square roots of covariance matrices that may be singular.

use crate::check::check_matrix;
use crate::dense::row_norms;
use crate::kernels::{column_mut, multiply, transposed, view, zeros};
use crate::{Error, Matrix, RANK_TOLERANCE, Result};

/// Correlations that are off by no more than this are put down to rounding.
const ROUNDING: f64 = 1e-10;
/// A variable with no more than this share of its variance unexplained is a function of the others.
const EXPLAINED: f64 = 1e-13;

/// The lower-triangular `L` with `L L' = covariance`, which may be singular.
///
/// Column `j` is the effect of the part of variable `j` that the earlier ones do not explain. It is
/// zero if there is no such part.
pub fn covariance_factor(covariance: &Matrix) -> Result<Matrix> {
    let n = covariance.nrows();
    triangular_factor("covariance", covariance, n)
}

/// The nonzero columns of [`covariance_factor`], for a matrix that must be `n`×`n`.
pub fn thin_factor(name: &'static str, covariance: &Matrix, n: usize) -> Result<Matrix> {
    let factor = triangular_factor(name, covariance, n)?;
    let used: Vec<usize> = (0..n).filter(|&j| factor[(j, j)] != 0.0).collect();
    Ok(factor.select_columns(&used))
}

fn triangular_factor(name: &'static str, covariance: &Matrix, n: usize) -> Result<Matrix> {
    check_matrix(name, covariance, n, n)?;
    let is_plain = |(at, &x): (usize, &f64)| {
        if at % (n + 1) == 0 {
            x >= 0.0
        } else {
            x == 0.0
        }
    };
    if covariance.iter().enumerate().all(is_plain) {
        return Ok(covariance.map(f64::sqrt));
    }
    // Pivoting finds the rank reliably; Gram–Schmidt then restores the user's order.
    let mut rest = pivoted_factor(name, covariance)?;
    let sizes = row_norms(&rest);
    let mut factor = Matrix::zeros(n, n);
    for j in 0..n {
        let length = rest.row(j).norm();
        if length > RANK_TOLERANCE * sizes[j] {
            let direction = rest.row(j).transpose() / length;
            let column =
                (&rest * &direction).zip_map(
                    &sizes,
                    |x, size| if x.abs() < 1e-15 * size { 0.0 } else { x },
                );
            rest.ger(-1.0, &column, &direction, 1.0);
            factor.set_column(j, &column);
        }
        rest.row_mut(j).fill(0.0);
    }
    Ok(factor)
}

/// Cholesky's method with pivoting, on the correlations so that units do not matter.
fn pivoted_factor(name: &'static str, covariance: &Matrix) -> Result<Matrix> {
    let n = covariance.nrows();
    let deviations = covariance
        .diagonal()
        .map(|variance| variance.max(0.0).sqrt());
    // A variable without variance has no scale of its own to judge rounding by.
    let dust = 1e-15 * covariance.amax().min(1.0);
    let mut rest = Matrix::zeros(n, n);
    for (row, column) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let (below, above) = (covariance[(row, column)], covariance[(column, row)]);
        let size = deviations[row] * deviations[column];
        if (below - above).abs() > (ROUNDING * size).max(dust) {
            return Err(Error::NotSymmetric { name, row, column });
        }
        if below.abs() > 2.0 * size && below.abs() > dust {
            return Err(Error::NotPositiveSemidefinite { name, row });
        }
        if size > 0.0 {
            rest[(row, column)] = below.midpoint(above) / size;
            rest[(column, row)] = rest[(row, column)];
        }
    }
    let factor = pivoted_cholesky(&rest);
    multiply(&mut rest, -1.0, &factor, transposed(&factor), 1.0);
    match rest.iter().position(|x| x.is_nan() || x.abs() > ROUNDING) {
        Some(at) => Err(Error::NotPositiveSemidefinite { name, row: at % n }),
        None => Ok(Matrix::from_fn(n, factor.ncols(), |i, j| {
            factor[(i, j)] * deviations[i]
        })),
    }
}

/// A factor with as few columns as leave no variance above rounding. Variables must be of size one.
pub fn pivoted_cholesky(covariance: &Matrix) -> Matrix {
    let n = covariance.nrows();
    let (mut factor, mut left, mut pivots) = (zeros(n, n), covariance.diagonal(), Vec::new());
    while pivots.len() < n && left.max() > EXPLAINED {
        let ((pivot, variance), k) = (left.argmax(), pivots.len());
        let mut next = view(covariance).columns(pivot..pivot + 1).to_matrix();
        let done = view(&factor).columns(0..k);
        multiply(
            &mut next,
            -1.0,
            done,
            transposed(done.rows(pivot..pivot + 1)),
            1.0,
        );
        next /= variance.sqrt();
        pivots.iter().for_each(|&i| next[i] = 0.0);
        left.zip_apply(&next, |left, x| *left -= x * x);
        left[pivot] = 0.0;
        column_mut(&mut factor, k).copy_from_slice(next.as_slice());
        pivots.push(pivot);
    }
    factor.resize_horizontally(pivots.len(), 0.0)
}
