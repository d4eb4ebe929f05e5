//! Units for a system's equations and variables that do not depend on those that it came in.

use infoset_linalg::internal::{equilibrate, hstack, scaled};

use crate::{Matrix, Vector};

/// Scales for the rows and columns of `pencil`, for use with [`scaled`].
///
/// Equilibration leaves the relative size of weakly linked blocks, such as an exogenous process and
/// the rest, as it was given. The `loadings` on the equations settle it.
pub(super) fn balanced_units(pencil: &Matrix, loadings: &Matrix) -> (Vec<f64>, Vec<f64>) {
    let (rows, mut columns) = fitted_units(&hstack(&[pencil, loadings]));
    columns.truncate(pencil.ncols());
    let (more_rows, more_columns) = equilibrate(&scaled(pencil, &rows, &columns));
    let times = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a * b).collect();
    (times(rows, more_rows), times(columns, more_columns))
}

/// Fits `log |entry| ≈ row effect + column effect` over the nonzero entries (Ward, 1981).
///
/// Later rounds discount the entries that stay far below their fit, which may be rounding errors.
fn fitted_units(matrix: &Matrix) -> (Vec<f64>, Vec<f64>) {
    const ROUNDS: usize = 5;
    /// Entries within this many powers of two of one need no fit.
    const ORDINARY: f64 = 7.0;
    /// Fixes the effects that the entries leave free.
    const RIDGE: f64 = 1e-9;
    let (m, n) = matrix.shape();
    let logs: Vec<(usize, usize, f64)> = (matrix.iter().enumerate())
        .filter(|(_, x)| **x != 0.0)
        .map(|(at, x)| (at % m, m + at / m, x.abs().log2()))
        .collect();
    let mut effects = Vector::zeros(m + n);
    let ordinary = logs.iter().all(|(.., log)| log.abs() <= ORDINARY);
    for round in 0..if ordinary { 0 } else { ROUNDS } {
        let mut normal = Matrix::from_diagonal_element(m + n, m + n, RIDGE);
        let mut totals = Vector::zeros(m + n);
        for &(i, j, log) in &logs {
            let shortfall = if round == 0 {
                0.0
            } else {
                effects[i] + effects[j] - log
            };
            let weight = (1.0 + shortfall.max(0.0).powi(2)).recip();
            for k in [i, j] {
                normal[(k, i)] += weight;
                normal[(k, j)] += weight;
                totals[k] += weight * log;
            }
        }
        effects = normal
            .cholesky()
            .map_or(effects, |factor| factor.solve(&totals));
    }
    let (rows, columns) = effects.as_slice().split_at(m);
    (
        rows.iter().map(|x| x.round().exp2()).collect(),
        columns.iter().map(|x| (-x.round()).exp2()).collect(),
    )
}
