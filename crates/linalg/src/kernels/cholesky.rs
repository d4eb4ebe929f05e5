//! Cholesky's factorisation of a positive definite matrix.

use faer::Par;
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};

use super::{
    View, ViewMut, add_multiple, column_mut, diagonal, multiply, transposed, two_columns, view,
    view_mut,
};
use crate::Matrix;

/// Up to this order, plain substitution is quicker than faer's recursion.
const SMALL: usize = 24;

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
        2.0 * diagonal(&self.factor).map(f64::ln).sum::<f64>()
    }

    /// Overwrites `x` with `x L'⁻¹`, whose columns are orthonormal if `A = x'x`.
    pub fn standardise(&self, x: &mut Matrix) {
        let n = self.factor.nrows();
        if n > SMALL {
            let x = view_mut(x).0.transpose_mut();
            return solve_lower_triangular_in_place(view(&self.factor).0, x, Par::Seq);
        }
        (0..n).for_each(|j| self.substitute(x, j, 0..j));
    }

    /// Overwrites `x` with `x A⁻¹`.
    pub fn solve_right(&self, x: &mut Matrix) {
        let n = self.factor.nrows();
        self.standardise(x);
        if n > SMALL {
            let x = view_mut(x).0.transpose_mut();
            return solve_upper_triangular_in_place(transposed(&self.factor).0, x, Par::Seq);
        }
        (0..n).rev().for_each(|j| self.substitute(x, j, j + 1..n));
    }

    /// Solves for column `j`, given the `known` ones.
    #[inline(always)]
    fn substitute(&self, x: &mut Matrix, j: usize, known: std::ops::Range<usize>) {
        for k in known {
            let (target, source) = two_columns(x, j, k);
            add_multiple(target, -self.factor[(j.max(k), j.min(k))], source);
        }
        let weight = self.factor[(j, j)].recip();
        column_mut(x, j).iter_mut().for_each(|x| *x *= weight);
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
            let (done, rest) = view_mut(matrix).rows(first..n).0.split_at_col_mut(first);
            let (done, rest) = (View(done.as_ref()), ViewMut(rest).columns(0..width));
            multiply(rest, -1.0, done, transposed(done.rows(0..width)), 1.0);
        }
        for j in first..first + width {
            let (done, rest) = matrix.as_mut_slice().split_at_mut(j * n);
            let (above, column) = rest[..n].split_at_mut(j);
            for k in first..j {
                let earlier = &done[k * n + j..(k + 1) * n];
                add_multiple(column, -earlier[0], earlier);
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
