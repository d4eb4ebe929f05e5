//! Cholesky's factorisation of a positive definite matrix.

use super::block::{Block, BlockMut, block, block_mut, transposed, zeros};
use super::multiply::multiply;
use super::triangular::{Triangle, solve_in_turn, solve_triangular_right};
use crate::Matrix;

/// `A = L L'`, from the lower triangle of `A`.
///
/// The factor means nothing if [`Cholesky::pivot_ratio`] is zero.
#[derive(Clone, Debug)]
pub struct Cholesky {
    factor: Matrix,
    ratio: f64,
}

impl Cholesky {
    /// Factors a square matrix in its own storage.
    pub fn new(mut matrix: Matrix) -> Self {
        assert!(matrix.is_square());
        Self {
            ratio: factor(&mut matrix),
            factor: matrix,
        }
    }

    /// Room for [`Cholesky::refactor`] to factor matrices of this order.
    pub fn with_order(order: usize) -> Self {
        Self {
            factor: zeros(order, order),
            ratio: 0.0,
        }
    }

    /// Factors another matrix of the same order in the same storage.
    pub fn refactor<'a>(&mut self, matrix: impl Into<Block<'a>>) {
        block_mut(&mut self.factor).copy_from(matrix);
        self.ratio = factor(&mut self.factor);
    }

    /// The least share of a variable's variance that the earlier ones leave unexplained.
    ///
    /// It does not depend on units, and is zero unless the matrix is finite and positive definite.
    pub fn pivot_ratio(&self) -> f64 {
        self.ratio
    }

    /// `L`, with zeros above the diagonal.
    pub fn lower(&self) -> &Matrix {
        &self.factor
    }

    /// `ln det A`.
    pub fn log_determinant(&self) -> f64 {
        let diagonal = self.factor.as_slice().iter();
        2.0 * (diagonal.step_by(self.factor.nrows() + 1))
            .map(|x| x.ln())
            .sum::<f64>()
    }

    /// Overwrites `x` with `A⁻¹ x`.
    pub fn solve<'a>(&self, x: impl Into<BlockMut<'a>>) {
        let lower = block(&self.factor);
        solve_in_turn(
            &[
                (lower, Triangle::Lower),
                (transposed(lower), Triangle::Upper),
            ],
            x.into(),
        );
    }

    /// Overwrites `x` with `x A⁻¹`. With many rows this is the quicker side.
    pub fn solve_right<'a>(&self, x: impl Into<BlockMut<'a>>) {
        let mut x = x.into();
        solve_triangular_right(transposed(&self.factor), Triangle::Upper, &mut x);
        solve_triangular_right(&self.factor, Triangle::Lower, x);
    }
}

/// Factors a few columns at a time, after one product has taken out all earlier ones.
fn factor(matrix: &mut Matrix) -> f64 {
    const PANEL: usize = 8;
    let n = matrix.nrows();
    let mut ratio = 1.0_f64;
    for first in (0..n).step_by(PANEL) {
        let width = PANEL.min(n - first);
        let mut variances = [0.0; PANEL];
        for (j, variance) in variances[..width].iter_mut().enumerate() {
            *variance = matrix[(first + j, first + j)];
        }
        if first > 0 {
            let (done, rest) = block_mut(&mut *matrix)
                .rows(first..n)
                .split_at_column(first);
            let top = transposed(block(&done).rows(0..width));
            multiply(rest.columns(0..width), -1.0, &done, top, 1.0);
        }
        for j in first..first + width {
            let (done, rest) = matrix.as_mut_slice().split_at_mut(j * n);
            let (above, column) = rest[..n].split_at_mut(j);
            for k in first..j {
                let earlier = &done[k * n + j..(k + 1) * n];
                let weight = earlier[0];
                for (entry, x) in column.iter_mut().zip(earlier) {
                    *entry -= weight * x;
                }
            }
            let pivot = column[0];
            if !(pivot > 0.0 && pivot.is_normal()) {
                return 0.0;
            }
            ratio = ratio.min(pivot / variances[j - first]);
            let root = pivot.sqrt();
            let weight = root.recip();
            column.iter_mut().for_each(|x| *x *= weight);
            column[0] = root;
            above.fill(0.0);
        }
    }
    ratio
}
