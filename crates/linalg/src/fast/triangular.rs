//! Triangular systems with many right-hand sides.

use faer::Par;
use faer::linalg::triangular_solve as large;
use pulp::Simd;

use super::block::{Block, BlockMut, block_mut, transposed};
use super::lanes::{STRIP, Strips, add_multiple, by_strips, load, store};

/// Up to this order, substitution in registers beats faer's recursion.
const SMALL: usize = 32;

/// The part of a square matrix that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triangle {
    /// The diagonal and below.
    Lower,
    /// The diagonal and above.
    Upper,
    /// Below the diagonal, with ones on it.
    UnitLower,
    /// Above the diagonal, with ones on it.
    UnitUpper,
}

impl Triangle {
    fn transposed(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
            Self::UnitLower => Self::UnitUpper,
            Self::UnitUpper => Self::UnitLower,
        }
    }
}

/// Overwrites `x` with `T⁻¹ x`, where `T` is the given part of `matrix`.
#[inline]
pub fn solve_triangular<'a, 'b>(
    matrix: impl Into<Block<'a>>,
    part: Triangle,
    x: impl Into<BlockMut<'b>>,
) {
    solve_in_turn(&[(matrix.into(), part)], x.into());
}

/// Overwrites `x` with `x T⁻¹`. With many rows this is the quicker side.
#[inline]
pub fn solve_triangular_right<'a, 'b>(
    matrix: impl Into<Block<'a>>,
    part: Triangle,
    x: impl Into<BlockMut<'b>>,
) {
    from_right(matrix.into(), part, x.into());
}

/// Applies the inverse of each triangle from the left.
pub(super) fn solve_in_turn(triangles: &[(Block, Triangle)], mut x: BlockMut) {
    let n = x.rows;
    assert!(triangles.iter().all(|(matrix, _)| matrix.shape() == (n, n)));
    if n == 0 || x.columns == 0 {
    } else if n > SMALL {
        for &(matrix, part) in triangles {
            with_faer(matrix, part, block_mut(&mut x).into_faer());
        }
    } else if n <= 8 {
        through_transpose::<{ 8 * STRIP }>(triangles, x);
    } else {
        through_transpose::<{ SMALL * STRIP }>(triangles, x);
    }
}

/// Solves the transposed system on the stack, so that each register holds several right-hand sides.
fn through_transpose<const ROOM: usize>(triangles: &[(Block, Triangle)], mut x: BlockMut) {
    let mut room = [0.0; ROOM];
    for first in (0..x.columns).step_by(STRIP) {
        let last = x.columns.min(first + STRIP);
        let mut sides = block_mut(&mut x).columns(first..last);
        let count = last - first;
        let padded = if count == 1 {
            1
        } else {
            count.next_multiple_of(4)
        };
        let mut copy = BlockMut::new(&mut room, padded, sides.rows);
        block_mut(&mut copy)
            .rows(0..count)
            .copy_from(transposed(&sides));
        for &(matrix, part) in triangles {
            from_right(transposed(matrix), part.transposed(), block_mut(&mut copy));
        }
        sides.copy_from(transposed(&copy).columns(0..count));
    }
}

fn from_right(matrix: Block, part: Triangle, x: BlockMut) {
    let n = x.columns;
    assert_eq!(matrix.shape(), (n, n));
    if n == 0 || x.rows == 0 {
    } else if n > SMALL {
        let x = x.into_faer().transpose_mut();
        with_faer(transposed(matrix), part.transposed(), x);
    } else {
        by_strips(x.rows, Substitution { matrix, part, x });
    }
}

fn with_faer(matrix: Block, part: Triangle, x: faer::MatMut<f64>) {
    let solve = match part {
        Triangle::Lower => large::solve_lower_triangular_in_place,
        Triangle::Upper => large::solve_upper_triangular_in_place,
        Triangle::UnitLower => large::solve_unit_lower_triangular_in_place,
        Triangle::UnitUpper => large::solve_unit_upper_triangular_in_place,
    };
    solve(matrix.to_faer(), x, Par::Seq);
}

/// `x T⁻¹`, column by column.
struct Substitution<'a> {
    matrix: Block<'a>,
    part: Triangle,
    x: BlockMut<'a>,
}

impl Strips for Substitution<'_> {
    #[inline(always)]
    fn strip<S: Simd, const HIGH: usize>(&mut self, simd: S, first: usize, height: usize) {
        assert!(height > (HIGH - 1) * S::F64_LANES && height >= S::F64_LANES);
        let (matrix, n, stride) = (self.matrix, self.x.columns, self.x.stride);
        let forward = matches!(self.part, Triangle::Upper | Triangle::UnitUpper);
        let unit = matches!(self.part, Triangle::UnitLower | Triangle::UnitUpper);
        let x = &mut self.x.data[first..];
        let place = |step: usize| if forward { step } else { n - 1 - step };
        for step in 0..n {
            let j = place(step);
            let mut sum = load::<S, HIGH>(simd, &x[j * stride..][..height]);
            for earlier in 0..step {
                let k = place(earlier);
                let column = load(simd, &x[k * stride..][..height]);
                add_multiple(simd, &mut sum, &column, -matrix.at(k, j));
            }
            if !unit {
                let weight = simd.splat_f64s(matrix.at(j, j).recip());
                for register in &mut sum {
                    *register = simd.mul_f64s(*register, weight);
                }
            }
            store::<S, HIGH>(&mut x[j * stride..][..height], sum);
        }
    }
}
