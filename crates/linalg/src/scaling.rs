//! Choices of units that make rank decisions and orthogonal transformations meaningful.
//!
//! Scales are powers of two, so applying them is exact.

use crate::check::check_finite;
use crate::dense::scaled;
use crate::fast::{times, transposed};
use crate::spectrum::spectral_radius;
use crate::{Matrix, Result};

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
    let mut power = &transition / spectral_radius(&transition)?.max(1.0);
    let mut covariance = loading.rows(0, n) * loading.rows(0, n).transpose();
    for _ in 0..n.next_power_of_two().ilog2() {
        covariance += times(&times(&power, &covariance), transposed(&power));
        power = times(&power, &power);
    }
    check_finite("state covariance", &covariance)?;
    let mut scale: Vec<f64> = (0..system.nrows())
        .map(|i| {
            let impact = loading.row(i).norm();
            if i < n {
                covariance[(i, i)].abs().sqrt().max(impact)
            } else {
                impact
            }
        })
        .collect();
    for _ in 0..=2 * scale.len() {
        if spread_forward(system, &mut scale) || spread_backward(system, &mut scale) {
            continue;
        }
        match scale.iter_mut().find(|size| **size == 0.0) {
            Some(size) => *size = 1.0,
            None => break,
        }
    }
    for i in n..scale.len() {
        scale[i] = scale[i].max(largest_input(system, &scale, i));
    }
    Ok(scale.into_iter().map(power_of_two).collect())
}

fn largest_input(system: &Matrix, scale: &[f64], i: usize) -> f64 {
    (0..system.ncols())
        .filter(|&j| j != i)
        .map(|j| system[(i, j)].abs() * scale[j])
        .fold(0.0, f64::max)
}

/// Gives a variable whose inputs cancel the size of those inputs. Tells whether anything changed.
fn spread_forward(system: &Matrix, scale: &mut [f64]) -> bool {
    const CANCELLED: f64 = 1e-5;
    let mut changed = false;
    for i in 0..scale.len() {
        let input = largest_input(system, scale, i);
        if scale[i] < CANCELLED * input {
            scale[i] = input;
            changed = true;
        }
    }
    changed
}

/// Sizes states that nothing reaches by their largest effect. Tells whether anything changed.
fn spread_backward(system: &Matrix, scale: &mut [f64]) -> bool {
    let mut changed = false;
    for j in 0..system.ncols() {
        if scale[j] == 0.0 {
            let sized = (0..scale.len()).filter(|&i| scale[i] > 0.0);
            let effect = sized
                .map(|i| system[(i, j)].abs() / scale[i])
                .fold(0.0, f64::max);
            if effect > 0.0 {
                scale[j] = effect.recip();
                changed = true;
            }
        }
    }
    changed
}

/// The matrix with its columns in units that do not depend on those that it came in.
///
/// Fits `log |entry| ≈ row effect + column effect` over the nonzero entries.
pub(crate) fn with_neutral_columns(matrix: &Matrix) -> Matrix {
    const SWEEPS: usize = 30;
    let (m, n) = matrix.shape();
    let mean_log = |entries: &mut dyn Iterator<Item = (f64, f64)>| {
        let logs = entries
            .filter(|(x, _)| *x != 0.0)
            .map(|(x, effect)| x.abs().log2() - effect);
        let (total, count) = logs.fold((0.0, 0.0), |(total, count), x| (total + x, count + 1.0));
        if count > 0.0 { total / count } else { 0.0 }
    };
    let (mut rows, mut columns) = (vec![0.0; m], vec![0.0; n]);
    for _ in 0..SWEEPS {
        columns = (0..n)
            .map(|j| mean_log(&mut (0..m).map(|i| (matrix[(i, j)], rows[i]))))
            .collect();
        rows = (0..m)
            .map(|i| mean_log(&mut (0..n).map(|j| (matrix[(i, j)], columns[j]))))
            .collect();
    }
    let units: Vec<f64> = columns
        .iter()
        .map(|effect| (-effect.round()).exp2())
        .collect();
    scaled(matrix, &vec![1.0; m], &units)
}
