//! Choices of units that make rank decisions and orthogonal transformations meaningful.
//!
//! Scales are powers of two, so applying them is exact.

use crate::check::check_finite;
use crate::dense::{gram, row_norms, scaled};
use crate::kernels::{Cholesky, column, zeros};
use crate::spectrum::spectral_radius;
use crate::stationary::Series;
use crate::{Matrix, Result};

/// The nearest power of two, or one if there is none.
pub(crate) fn power_of_two(x: f64) -> f64 {
    if x.is_normal() {
        x.log2().round().exp2()
    } else {
        1.0
    }
}

/// Units for rows and columns in which each row and column has a similar absolute sum.
///
/// Apply them with [`scaled`].
pub fn equilibrate(matrix: &Matrix) -> (Vec<f64>, Vec<f64>) {
    const SWEEPS: usize = 200;
    let (m, n) = matrix.shape();
    let mut work = matrix.abs();
    let (mut rows, mut columns) = (vec![1.0; m], vec![1.0; n]);
    let or_one = |total: f64| if total.is_normal() { total } else { 1.0 };
    let mut previous = vec![f64::NAN; m];
    for _ in 0..SWEEPS {
        let totals: Vec<f64> = work.column_sum().iter().map(|&x| or_one(x)).collect();
        for (j, mut column) in work.column_iter_mut().enumerate() {
            column
                .iter_mut()
                .zip(&totals)
                .for_each(|(x, total)| *x /= total);
            let total = or_one(column.sum());
            column /= total;
            columns[j] /= total;
        }
        rows.iter_mut()
            .zip(&totals)
            .for_each(|(row, total)| *row *= total);
        // Without a perfect matching the totals settle away from one, and the scales only drift.
        let balanced = totals.iter().all(|total| (total - 1.0).abs() < 0.2);
        let stuck = m != n
            && totals
                .iter()
                .zip(&previous)
                .all(|(a, b)| (a / b - 1.0).abs() < 0.01);
        if (balanced && !previous[..].iter().any(|x| x.is_nan())) || stuck {
            break;
        }
        previous = totals;
    }
    (
        rows.into_iter().map(power_of_two).collect(),
        columns.into_iter().map(power_of_two).collect(),
    )
}

/// The typical size of each state and output of `(x⁺, y) = system · x + loading · ε`.
///
/// The first rows of `system` are the square transition. A variable that shocks reach gets its
/// standard deviation after about as many periods as there are states, with explosive growth taken
/// out. Any other gets the size at which it would matter to the variables that it feeds.
pub fn natural_scale(system: &Matrix, loading: &Matrix) -> Result<Vec<f64>> {
    let n = system.ncols();
    let transition = system.rows(0, n).into_owned();
    let damped = &transition / spectral_radius(&transition)?.max(1.0);
    let mut covariance = gram(&loading.rows(0, n).into_owned());
    Series::new(&damped, true).sum_terms(&mut covariance, n.next_power_of_two().ilog2() as usize);
    let impacts = row_norms(loading);
    check_finite("state covariance", &covariance)?;
    let mut scale: Vec<f64> = (0..system.nrows())
        .map(|i| {
            let impact = impacts[i];
            if i < n {
                covariance[(i, i)].abs().sqrt().max(impact)
            } else {
                impact
            }
        })
        .collect();
    let (inputs, effects) = (nonzeros(&system.transpose()), nonzeros(system));
    for _ in 0..=2 * scale.len() {
        if spread_forward(&inputs, &mut scale) || spread_backward(&effects, &mut scale) {
            continue;
        }
        match scale.iter_mut().find(|size| **size == 0.0) {
            Some(size) => *size = 1.0,
            None => break,
        }
    }
    for i in n..scale.len() {
        scale[i] = scale[i].max(largest_input(&inputs[i], &scale));
    }
    Ok(scale.into_iter().map(power_of_two).collect())
}

/// For each column, the rows and sizes of its entries off the diagonal.
fn nonzeros(matrix: &Matrix) -> Vec<Vec<(usize, f64)>> {
    let of_column = |j: usize| {
        let entries = column(matrix, j).iter().map(|x| x.abs()).enumerate();
        entries.filter(|&(i, size)| i != j && size != 0.0).collect()
    };
    (0..matrix.ncols()).map(of_column).collect()
}

fn largest_input(inputs: &[(usize, f64)], scale: &[f64]) -> f64 {
    inputs
        .iter()
        .map(|&(j, size)| size * scale[j])
        .fold(0.0, f64::max)
}

/// Gives a variable whose inputs cancel the size of those inputs. Tells whether anything changed.
fn spread_forward(inputs: &[Vec<(usize, f64)>], scale: &mut [f64]) -> bool {
    const CANCELLED: f64 = 1e-5;
    let mut changed = false;
    for i in 0..scale.len() {
        let input = largest_input(&inputs[i], scale);
        if scale[i] < CANCELLED * input {
            scale[i] = input;
            changed = true;
        }
    }
    changed
}

/// Sizes states that nothing reaches by their largest effect. Tells whether anything changed.
fn spread_backward(effects: &[Vec<(usize, f64)>], scale: &mut [f64]) -> bool {
    let mut changed = false;
    for (j, effects) in effects.iter().enumerate() {
        if scale[j] == 0.0 {
            let sized = effects.iter().filter(|&&(i, _)| scale[i] > 0.0);
            let effect = sized.map(|&(i, size)| size / scale[i]).fold(0.0, f64::max);
            if effect > 0.0 {
                scale[j] = effect.recip();
                changed = true;
            }
        }
    }
    changed
}

/// Units for the rows and columns of `pencil` that do not depend on those that it came in.
///
/// Equilibration leaves the relative size of weakly linked blocks, such as an exogenous process and
/// the rest, as it was given. A fit to all entries settles it, with any `loadings` on the equations.
pub fn balanced_units(pencil: &Matrix, loadings: &Matrix) -> (Vec<f64>, Vec<f64>) {
    let (rows, mut columns) = fitted_units(&crate::dense::hstack(&[pencil, loadings]));
    columns.truncate(pencil.ncols());
    let (more_rows, more_columns) = equilibrate(&scaled(pencil, &rows, &columns));
    let times = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a * b).collect();
    (times(rows, more_rows), times(columns, more_columns))
}

/// Fits `log |entry| ≈ row effect + column effect` over the nonzero entries (Ward, 1981).
///
/// Later rounds discount the entries that stay far below their fit, which may be rounding errors.
pub(crate) fn fitted_units(matrix: &Matrix) -> (Vec<f64>, Vec<f64>) {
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
    let mut effects = zeros(1, m + n);
    let ordinary = logs.iter().all(|(.., log)| log.abs() <= ORDINARY);
    for round in 0..if ordinary { 0 } else { ROUNDS } {
        let mut normal = Matrix::from_diagonal_element(m + n, m + n, RIDGE);
        let mut totals = zeros(1, m + n);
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
        let normal = Cholesky::new(normal);
        if normal.pivot_ratio() > 0.0 {
            normal.solve_right(&mut totals);
            effects = totals;
        }
    }
    let (rows, columns) = effects.as_slice().split_at(m);
    (
        rows.iter().map(|x| x.round().exp2()).collect(),
        columns.iter().map(|x| (-x.round()).exp2()).collect(),
    )
}
