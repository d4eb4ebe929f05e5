//! Long-run identification of two shocks, by the normal equations and a rotation.

use nalgebra::dmatrix;

use crate::Matrix;
use crate::dense::inverse;

/// The impact of two unit shocks in a VAR with a constant, fitted to the two columns of `data`.
///
/// The second shock has no cumulated effect on the first variable. Each shock has a positive
/// cumulated effect on its own variable.
pub fn estimated_impact(data: &Matrix, lags: usize) -> Matrix {
    let (rows, count) = (data.nrows() - lags, 2 * lags + 1);
    let mut x = Matrix::from_element(rows, count, 1.0);
    for lag in 0..lags {
        x.columns_mut(2 * lag, 2)
            .copy_from(&data.rows(lags - 1 - lag, rows));
    }
    let y = data.rows(lags, rows);
    let slopes = inverse(&(x.transpose() * &x)) * x.transpose() * y;
    let residuals = y - x * &slopes;
    let covariance = residuals.transpose() * &residuals / (rows - count) as f64;
    let multiplier = inverse(&(0..lags).fold(Matrix::identity(2, 2), |rest, lag| {
        rest - slopes.rows(2 * lag, 2).transpose()
    }));

    let first = covariance[(0, 0)].sqrt();
    let shared = covariance[(0, 1)] / first;
    let triangle = dmatrix![first, 0.0; shared, (covariance[(1, 1)] - shared * shared).sqrt()];
    let cumulated = &multiplier * &triangle;
    let (sine, cosine) = cumulated[(0, 1)].atan2(cumulated[(0, 0)]).sin_cos();
    let sign = cumulated.determinant().signum();
    triangle * dmatrix![cosine, -sine * sign; sine, cosine * sign]
}
