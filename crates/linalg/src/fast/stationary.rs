//! The Lyapunov equation by doubling, with a proof of stability from the powers themselves.

use super::block::{transposed, zeros};
use super::multiply::{multiply, multiply_symmetric};
use crate::Matrix;

/// Enough for roots up to about 5e-7 from the unit circle, and too few for rounding to bring a unit
/// root inside it.
const DOUBLINGS: usize = 26;
/// Squaring may cancel terms up to this size.
pub(crate) const CANCELLATION: f64 = 1e4;

/// The solution of `X = A X A' + Q`, for square matrices of one size. It is symmetric if `Q` is.
///
/// An answer proves that all roots of `A` are inside the unit circle, whether or not `Q` reaches
/// them. There is none if a root is outside it or within about 5e-7 of it, if an entry is not
/// finite, if squaring `A` cancels large terms, or if the residual is above rounding.
pub fn stationary_covariance(a: &Matrix, q: &Matrix) -> Option<Matrix> {
    let n = a.nrows();
    assert!(a.is_square() && q.shape() == (n, n));
    if n == 0 {
        return Some(zeros(0, 0));
    }
    let mut series = Series {
        a,
        symmetric: is_symmetric(q),
        half: zeros(n, n),
    };
    let mut x = q.clone();
    let (terms, sizes) = series.sum(&mut x)?;
    let mut defect = series.defect(&x, q);
    if is_within(&defect, 1e-14, &sizes.own) {
        return Some(x);
    }
    series.sum_terms(&mut defect, terms);
    x += defect;
    is_within(&series.defect(&x, q), 1e-13, &sizes.gross).then_some(x)
}

/// `Σ Aᵏ X A'ᵏ`.
struct Series<'a> {
    a: &'a Matrix,
    symmetric: bool,
    /// Room for the first half of a product of three.
    half: Matrix,
}

/// The standard deviations to judge errors by.
struct Sizes {
    /// Each variable's own, unless that is nearly all cancellation.
    own: Vec<f64>,
    /// What each would be if nothing cancelled.
    gross: Vec<f64>,
}

impl Series<'_> {
    /// Overwrites `x` with the sum, and tells how many doublings it took.
    fn sum(&mut self, x: &mut Matrix) -> Option<(usize, Sizes)> {
        let n = x.nrows();
        let mut power = self.a.clone();
        let (mut deviations, mut rest) = (vec![0.0; n], vec![0.0; n]);
        let mut sizes = Sizes {
            own: vec![0.0; n],
            gross: vec![0.0; n],
        };
        for doubling in 1..=DOUBLINGS {
            self.double(x, &mut power);
            let norm = total_size(&power);
            // The terms of the trace of the square are at most the square of the norm.
            if !norm.is_finite() || norm * norm > CANCELLATION && cancels(&power) {
                return None;
            }
            if norm >= 0.5 {
                continue;
            }
            for (i, deviation) in deviations.iter_mut().enumerate() {
                *deviation = x[(i, i)].abs().sqrt();
            }
            absolute_product(&mut sizes.gross, self.a, &deviations);
            for (i, deviation) in deviations.iter().enumerate() {
                sizes.own[i] = deviation.max(0.01 * sizes.gross[i]);
                sizes.gross[i] = deviation.max(sizes.gross[i]);
            }
            // What is left of the sum is `power · X · power'`.
            absolute_product(&mut rest, &power, &deviations);
            if (0..n).all(|i| rest[i] <= 1e-8 * sizes.own[i] && sizes.gross[i] < 1e150) {
                return Some((doubling, sizes));
            }
        }
        None
    }

    fn sum_terms(&mut self, x: &mut Matrix, doublings: usize) {
        let mut power = self.a.clone();
        (0..doublings).for_each(|_| self.double(x, &mut power));
    }

    fn double(&mut self, x: &mut Matrix, power: &mut Matrix) {
        multiply(&mut self.half, 1.0, &*power, &*x, 0.0);
        self.add_second_half(x, power);
        multiply(&mut self.half, 1.0, &*power, &*power, 0.0);
        std::mem::swap(power, &mut self.half);
    }

    /// `A X A' + Q − X`.
    fn defect(&mut self, x: &Matrix, q: &Matrix) -> Matrix {
        let mut defect = q - x;
        multiply(&mut self.half, 1.0, self.a, x, 0.0);
        self.add_second_half(&mut defect, self.a);
        defect
    }

    fn add_second_half(&self, target: &mut Matrix, power: &Matrix) {
        if self.symmetric {
            multiply_symmetric(target, 1.0, &self.half, transposed(power), 1.0);
        } else {
            multiply(target, 1.0, &self.half, transposed(power), 1.0);
        }
    }
}

fn is_symmetric(matrix: &Matrix) -> bool {
    (0..matrix.ncols()).all(|j| (0..j).all(|i| matrix[(i, j)] == matrix[(j, i)]))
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

/// Whether the terms in the trace of the square, which do not depend on units, are too large.
fn cancels(matrix: &Matrix) -> bool {
    let n = matrix.nrows();
    let terms = (0..n).flat_map(|j| (0..n).map(move |i| (matrix[(i, j)] * matrix[(j, i)]).abs()));
    terms.sum::<f64>() > CANCELLATION
}

/// `target = |matrix| · weights`, for a matrix with at least one row.
pub(crate) fn absolute_product(target: &mut [f64], matrix: &Matrix, weights: &[f64]) {
    target.fill(0.0);
    for (column, weight) in matrix.as_slice().chunks_exact(target.len()).zip(weights) {
        for (sum, x) in target.iter_mut().zip(column) {
            *sum += x.abs() * weight;
        }
    }
}

/// Whether no entry exceeds `share` of the product of its row's and column's sizes. NaN does.
pub(crate) fn is_within(matrix: &Matrix, share: f64, sizes: &[f64]) -> bool {
    let columns = matrix.as_slice().chunks_exact(sizes.len());
    columns.zip(sizes).all(|(column, size)| {
        let bound = share * size;
        (column.iter().zip(sizes)).fold(true, |all, (x, size)| all & (x.abs() <= bound * size))
    })
}
