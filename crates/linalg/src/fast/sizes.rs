//! The measures by which fast routes judge their own answers.

use crate::Matrix;

/// The diagonal of a square matrix.
pub(crate) fn diagonal(matrix: &Matrix) -> impl Iterator<Item = f64> {
    let entries = matrix.as_slice().iter();
    entries.step_by(matrix.nrows() + 1).copied()
}

/// The Frobenius norm, which bounds every root.
pub(crate) fn total_size(matrix: &Matrix) -> f64 {
    let (groups, rest) = matrix.as_slice().as_chunks::<8>();
    let mut sums = [0.0; 8];
    for group in groups {
        for (sum, x) in sums.iter_mut().zip(group) {
            *sum += x * x;
        }
    }
    (sums.iter().sum::<f64>() + rest.iter().map(|x| x * x).sum::<f64>()).sqrt()
}

/// The size of the terms in the trace of `A²`, which does not depend on units.
pub(crate) fn cancellation(a: &Matrix) -> f64 {
    let (n, entries) = (a.nrows(), a.as_slice());
    let terms = |j: usize| {
        let (column, row) = (&entries[j * n..][..n], entries[j..].iter().step_by(n));
        column
            .iter()
            .zip(row)
            .map(|(x, y)| (x * y).abs())
            .sum::<f64>()
    };
    (0..n).map(terms).sum()
}

/// `target = |matrix| · weights`.
pub(super) fn absolute_product(target: &mut [f64], matrix: &Matrix, weights: &[f64]) {
    target.fill(0.0);
    for (j, weight) in weights.iter().enumerate() {
        let column = &matrix.as_slice()[j * target.len()..];
        for (sum, x) in target.iter_mut().zip(column) {
            *sum += x.abs() * weight;
        }
    }
}

/// Adds the diagonal that `M' W M` would have if `W` had only its diagonal.
pub(crate) fn add_squares(target: &mut [f64], m: &Matrix, w: &Matrix) {
    for (j, sum) in target.iter_mut().enumerate() {
        let column = &m.as_slice()[j * m.nrows()..][..m.nrows()];
        let terms = column.iter().zip(diagonal(w));
        *sum += terms.map(|(x, weight)| x * x * weight.abs()).sum::<f64>();
    }
}

/// The largest entry as a share of the product of its row's and column's sizes.
///
/// It is infinite if an entry is NaN, or is not zero where a size is.
pub(crate) fn largest_share(matrix: &Matrix, sizes: &[f64]) -> f64 {
    let n = sizes.len();
    let mut largest = 0.0_f64;
    for (j, width) in sizes.iter().enumerate() {
        for (x, height) in matrix.as_slice()[j * n..].iter().zip(sizes) {
            if x.is_nan() {
                return f64::INFINITY;
            }
            if x.abs() > largest * width * height {
                largest = x.abs() / (width * height);
            }
        }
    }
    largest
}
