//! Gaussian elimination with partial pivoting.

use faer::Par;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor as large;

use super::block::{Block, BlockMut, block, block_mut, zeros};
use super::triangular::{Triangle, solve_in_turn, solve_triangular_right};
use crate::Matrix;

/// Up to this order, plain elimination is as quick as faer's, and needs no workspace.
const SMALL: usize = 48;

/// `P A = L U`. The solves give infinities or NaN if [`Lu::pivot_ratio`] is zero.
#[derive(Clone, Debug)]
pub struct Lu {
    factors: Matrix,
    /// Step `k` exchanges rows `k` and `swaps[k]`.
    swaps: Vec<usize>,
}

impl Lu {
    /// Factors a square matrix in its own storage.
    pub fn new(matrix: Matrix) -> Self {
        assert!(matrix.is_square());
        let mut lu = Self {
            swaps: vec![0; matrix.nrows()],
            factors: matrix,
        };
        lu.factor();
        lu
    }

    /// Room for [`Lu::refactor`] to factor matrices of this order.
    pub fn with_order(order: usize) -> Self {
        Self {
            factors: zeros(order, order),
            swaps: (0..order).collect(),
        }
    }

    /// Factors another matrix of the same order in the same storage.
    pub fn refactor<'a>(&mut self, matrix: impl Into<Block<'a>>) {
        block_mut(&mut self.factors).copy_from(matrix);
        self.factor();
    }

    /// The smallest pivot over the largest, in absolute value; zero if one is zero or not finite.
    ///
    /// It depends on the units of rows and columns.
    pub fn pivot_ratio(&self) -> f64 {
        let n = self.swaps.len();
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for pivot in self.factors.as_slice().iter().step_by(n + 1) {
            if !pivot.is_normal() {
                return 0.0;
            }
            (least, most) = (least.min(pivot.abs()), most.max(pivot.abs()));
        }
        (least / most).min(1.0)
    }

    /// Overwrites `x` with `A⁻¹ x`.
    pub fn solve<'a>(&self, x: impl Into<BlockMut<'a>>) {
        let (mut x, factors) = (x.into(), block(&self.factors));
        assert_eq!(x.rows, self.swaps.len());
        for (k, &other) in self.swaps.iter().enumerate() {
            if other != k {
                (0..x.columns).for_each(|j| x.column(j).swap(k, other));
            }
        }
        solve_in_turn(
            &[(factors, Triangle::UnitLower), (factors, Triangle::Upper)],
            x,
        );
    }

    /// Overwrites `x` with `x A⁻¹`. With many rows this is the quicker side.
    pub fn solve_right<'a>(&self, x: impl Into<BlockMut<'a>>) {
        let mut x = x.into();
        solve_triangular_right(&self.factors, Triangle::Upper, &mut x);
        solve_triangular_right(&self.factors, Triangle::UnitLower, &mut x);
        for (k, &other) in self.swaps.iter().enumerate().rev() {
            if other != k && x.rows > 0 {
                let (mut before, mut after) = block_mut(&mut x).split_at_column(other);
                before.column(k).swap_with_slice(after.column(0));
            }
        }
    }

    /// `A⁻¹`.
    pub fn inverse(&self) -> Matrix {
        let mut inverse = zeros(self.swaps.len(), self.swaps.len());
        inverse.fill_diagonal(1.0);
        self.solve_right(&mut inverse);
        inverse
    }

    fn factor(&mut self) {
        if self.swaps.len() > SMALL {
            self.factor_with_faer();
        } else {
            pulp::Arch::new().dispatch(
                #[inline(always)]
                || eliminate(self.factors.as_mut_slice(), &mut self.swaps),
            );
        }
    }

    fn factor_with_faer(&mut self) {
        let n = self.swaps.len();
        let (mut order, mut place) = (vec![0_usize; n], vec![0_usize; n]);
        let room = large::lu_in_place_scratch::<usize, f64>(n, n, Par::Seq, Default::default());
        large::lu_in_place(
            block_mut(&mut self.factors).into_faer(),
            &mut order,
            &mut place,
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(room)),
            Default::default(),
        );
        // Row `order[k]` has moved on each time that an earlier step took its place.
        for (k, mut row) in order.into_iter().enumerate() {
            while row < k {
                row = self.swaps[row];
            }
            self.swaps[k] = row;
        }
    }
}

#[inline(always)]
fn eliminate(data: &mut [f64], swaps: &mut [usize]) {
    let n = swaps.len();
    for k in 0..n {
        let (mut best, mut size) = (k, 0.0);
        for (i, entry) in data[k * n..][..n].iter().enumerate().skip(k) {
            if entry.abs() > size {
                (best, size) = (i, entry.abs());
            }
        }
        swaps[k] = best;
        if best != k {
            (0..n).for_each(|j| data.swap(j * n + k, j * n + best));
        }
        let (done, rest) = data.split_at_mut((k + 1) * n);
        let weight = done[k * n + k].recip();
        let multipliers = &mut done[k * n + k + 1..];
        multipliers.iter_mut().for_each(|x| *x *= weight);
        for j in 0..n - k - 1 {
            let column = &mut rest[j * n..][..n];
            let top = column[k];
            for (entry, multiplier) in column[k + 1..].iter_mut().zip(&*multipliers) {
                *entry -= top * multiplier;
            }
        }
    }
}
