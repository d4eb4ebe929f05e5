//! The agents' steady filter by doubling, once the states that they know have been removed.
//!
//! With `e[t−1]` the error about the lagged variables, the prediction errors are `(e[t−1], ε[t])`.
//! `Σ = Var e` solves a Riccati equation with correlated noise. Its change from any start `Σ₀` solves
//! another one, in standard form, which needs the news to have full rank only under `Σ₀`. From
//! `Σ₀ = I` the limit is the stabilising solution, whether or not the signals are invertible.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::fast::{
    Cholesky, block, block_mut, multiply, multiply_symmetric, times, transposed,
};
use infoset_linalg::internal::hstack;

use crate::Matrix;
use crate::expectations::fast::dense::{
    column, column_mut, largest, two_columns, vectorised, zeros,
};
use crate::expectations::fast::{Roots, doubling, roots};

/// The largest residual, beside `Σ` and beside the variance of the news.
const TOLERANCE: f64 = 1e-11;
/// The least variance that the news in a signal may have, when its terms are of size one.
const LEAST_NEWS: f64 = 1e-6;

/// One period of the filter.
pub(super) struct Update {
    /// The revision of `(e[t−1], ε[t])` for the news in the orthonormal signals.
    pub gain: Matrix,
    /// The filtering error about `(e[t−1], ε[t])`, in terms of them.
    pub unexplained: Matrix,
    /// `e[t]` in terms of them.
    pub closed: Matrix,
    /// The change in `Σ`.
    change: Matrix,
    /// `C'Ω⁻¹C`: what the signals say about `e[t−1]`.
    precision: Matrix,
}

/// The steady filter of the motion `[A B]`, seen through the independent columns of `signals`. All
/// is in natural units, and no combination of the states may be known exactly.
pub(super) fn steady_update(motion: &Matrix, mut signals: Matrix) -> Option<Update> {
    const PASSES: usize = 2;
    let (m, width) = motion.shape();
    for j in 0..signals.ncols() {
        if !orthonormalise(&mut signals, j, j, 0.0) {
            return None;
        }
    }
    let is_stable = |update: &Update| roots(&update.closed, m) == Roots::Stable;
    // As many signals as shocks reveal everything, if they are invertible.
    if m == 0 || signals.ncols() == width - m {
        let revealing = Update::new(motion, &signals, &zeros(m, m));
        if let Some(update) = revealing.filter(is_stable) {
            return Some(update);
        }
    }
    let mut variance = Matrix::identity(m, m);
    let mut update = Update::new(motion, &signals, &variance)?;
    for _ in 0..PASSES {
        let closed = block(&update.closed).columns(0..m);
        let backward = hstack(&[&transposed(closed).to_matrix(), &-update.precision]);
        let forward = hstack(&[&update.change, &closed.to_matrix()]);
        variance = doubling(backward, forward, &variance)?;
        variance.fill_upper_triangle_with_lower_triangle();
        update = Update::new(motion, &signals, &variance)?;
        let size = largest(variance.as_slice()).max(1.0);
        let weight = largest(update.precision.as_slice()).max(size.recip());
        if largest(update.change.as_slice()) * weight <= TOLERANCE {
            return is_stable(&update).then_some(update);
        }
    }
    None
}

impl Update {
    fn new(motion: &Matrix, signals: &Matrix, variance: &Matrix) -> Option<Self> {
        let ((m, width), count) = (motion.shape(), signals.ncols());
        let on_errors = block(signals).rows(0..m);
        let mut gain = signals.clone();
        multiply(
            block_mut(&mut gain).rows(0..m),
            1.0,
            variance,
            on_errors,
            0.0,
        );
        let news = Cholesky::new(times(transposed(signals), &gain));
        let clear = |i: usize| news.lower()[(i, i)].powi(2) >= LEAST_NEWS;
        if news.pivot_ratio() < LEAST_NEWS || !(0..count).all(clear) {
            return None;
        }
        news.solve_right(&mut gain);
        let mut unexplained = zeros(width, width);
        multiply(&mut unexplained, -1.0, &gain, transposed(signals), 0.0);
        (unexplained.as_mut_slice().iter_mut().step_by(width + 1)).for_each(|x| *x += 1.0);
        let closed = times(motion, &unexplained);

        let mut spread = closed.clone();
        let inherited = block(&closed).columns(0..m);
        multiply(
            block_mut(&mut spread).columns(0..m),
            1.0,
            inherited,
            variance,
            0.0,
        );
        let mut change = variance.clone();
        multiply_symmetric(&mut change, 1.0, &spread, transposed(&closed), -1.0);
        let mut weighted = on_errors.to_matrix();
        news.solve_right(&mut weighted);
        Some(Self {
            gain,
            unexplained,
            closed,
            change,
            precision: times(&weighted, transposed(on_errors)),
        })
    }

    /// An orthonormal basis of the directions in which `e` ever moves, unless that is all of them.
    pub fn error_directions(&self) -> Option<Matrix> {
        let (m, width) = self.closed.shape();
        let mut basis = zeros(m, m + 1);
        let mut candidates = block(&self.closed).columns(m..width).to_matrix();
        let mut found = 0;
        while candidates.ncols() > 0 && found < m {
            let before = found;
            // Long ones first, since the direction of a short one is less exact.
            for least in [1e-3, RANK_TOLERANCE] {
                for j in 0..candidates.ncols() {
                    if found < m && largest(column(&candidates, j)) > 0.0 {
                        column_mut(&mut basis, m).copy_from_slice(column(&candidates, j));
                        if orthonormalise(&mut basis, m, found, least) {
                            let (target, source) = two_columns(&mut basis, found, m);
                            target.copy_from_slice(source);
                            column_mut(&mut candidates, j).fill(0.0);
                            found += 1;
                        }
                    }
                }
            }
            let inherited = block(&self.closed).columns(0..m);
            candidates = times(inherited, block(&basis).columns(before..found));
        }
        (found < m).then(|| block(&basis).columns(0..found).to_matrix())
    }
}

/// Makes column `j` orthogonal to the first `count`, and of unit length if more than `least` is left.
fn orthonormalise(columns: &mut Matrix, j: usize, count: usize, least: f64) -> bool {
    vectorised(
        #[inline(always)]
        || {
            let mut length = dot(column(columns, j), column(columns, j)).sqrt();
            // Once more if much cancels, because the remainder is then not yet orthogonal.
            for _ in 0..2 {
                for earlier in 0..count {
                    let (target, source) = two_columns(columns, j, earlier);
                    let weight = dot(target, source);
                    target
                        .iter_mut()
                        .zip(source)
                        .for_each(|(x, y)| *x -= weight * y);
                }
                let before = length;
                length = dot(column(columns, j), column(columns, j)).sqrt();
                if length <= least || length > 0.1 * before {
                    break;
                }
            }
            let reciprocal = length.recip();
            column_mut(columns, j)
                .iter_mut()
                .for_each(|x| *x *= reciprocal);
            length > least
        },
    )
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}
