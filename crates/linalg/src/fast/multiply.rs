//! Matrix products.

use faer::linalg::matmul::triangular::BlockStructure;
use faer::{Accum, Par};
use pulp::Simd;

use super::block::{Block, BlockMut, block, block_mut, transposed, zeros};
use super::lanes::{STRIP, Strips, add_multiple, by_strips, dot, load, store};
use crate::Matrix;

/// From this many multiplications on, faer's packing pays for itself.
const PACKED: usize = 24 * 24 * 24;
/// From this many rows on, faer's triangular product is quicker than its full one.
const HALVED: usize = 80;

/// `c = alpha · a · b + beta · c`. If `beta` is zero, `c` is not read.
#[inline]
pub fn multiply<'a, 'b, 'c>(
    c: impl Into<BlockMut<'c>>,
    alpha: f64,
    a: impl Into<Block<'a>>,
    b: impl Into<Block<'b>>,
    beta: f64,
) {
    Product::new(c.into(), alpha, a.into(), b.into(), beta).run();
}

/// [`multiply`] for a result that is known to be symmetric, and comes out exactly so.
///
/// The lower triangle is computed, and copied to the upper one.
#[inline]
pub fn multiply_symmetric<'a, 'b, 'c>(
    c: impl Into<BlockMut<'c>>,
    alpha: f64,
    a: impl Into<Block<'a>>,
    b: impl Into<Block<'b>>,
    beta: f64,
) {
    let mut c = c.into();
    assert_eq!(c.rows, c.columns);
    let mut product = Product::new(block_mut(&mut c), alpha, a.into(), b.into(), beta);
    product.lower = true;
    product.run();
    mirror(c);
}

/// `a · b`.
#[inline]
pub fn times<'a, 'b>(a: impl Into<Block<'a>>, b: impl Into<Block<'b>>) -> Matrix {
    let (a, b) = (a.into(), b.into());
    let mut c = zeros(a.rows, b.columns);
    multiply(&mut c, 1.0, a, b, 0.0);
    c
}

/// `a · x · a'` for a symmetric `x`, exactly symmetric.
pub fn sandwich<'a, 'b>(a: impl Into<Block<'a>>, x: impl Into<Block<'b>>) -> Matrix {
    let a = a.into();
    let mut c = zeros(a.rows, a.rows);
    multiply_symmetric(&mut c, 1.0, &times(a, x), transposed(a), 0.0);
    c
}

/// Copies the lower triangle to the upper one.
fn mirror(c: BlockMut) {
    for j in 1..c.columns {
        let (before, column) = c.data.split_at_mut(j * c.stride);
        for (i, entry) in column[..j].iter_mut().enumerate() {
            *entry = before[i * c.stride + j];
        }
    }
}

struct Product<'a> {
    c: BlockMut<'a>,
    alpha: f64,
    a: Block<'a>,
    b: Block<'a>,
    beta: f64,
    /// Whether entries above the diagonal may be left out.
    lower: bool,
}

impl<'a> Product<'a> {
    #[inline]
    fn new(c: BlockMut<'a>, alpha: f64, a: Block<'a>, b: Block<'a>, beta: f64) -> Self {
        assert!(
            a.columns == b.rows && c.rows == a.rows && c.columns == b.columns,
            "the shapes of a product do not fit"
        );
        Self {
            c,
            alpha,
            a,
            b,
            beta,
            lower: false,
        }
    }

    fn run(mut self) {
        let (rows, columns, depth) = (self.c.rows, self.c.columns, self.a.columns);
        if rows == 0 || columns == 0 {
        } else if depth == 0 {
            self.scale_target();
        } else if rows * columns * depth >= PACKED {
            self.with_faer();
        } else if !self.a.flipped {
            self.with_strips();
        } else if columns <= 2 {
            pulp::Arch::new().dispatch(self);
        } else if rows * depth <= 64 {
            self.with_copies::<64>();
        } else {
            self.with_copies::<{ 64 * STRIP }>();
        }
    }

    fn scale_target(&mut self) {
        for j in 0..self.c.columns {
            let column = self.c.column(j);
            if self.beta == 0.0 {
                column.fill(0.0);
            } else {
                column.iter_mut().for_each(|x| *x *= self.beta);
            }
        }
    }

    fn with_faer(mut self) {
        if self.beta != 0.0 && self.beta != 1.0 {
            self.scale_target();
        }
        let keep = if self.beta == 0.0 {
            Accum::Replace
        } else {
            Accum::Add
        };
        let (c, a, b) = (self.c.into_faer(), self.a.to_faer(), self.b.to_faer());
        if self.lower && c.nrows() >= HALVED {
            let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
            faer::linalg::matmul::triangular::matmul(
                c,
                lower,
                keep,
                a,
                full,
                b,
                full,
                self.alpha,
                Par::Seq,
            );
        } else {
            faer::linalg::matmul::matmul(c, keep, a, b, self.alpha, Par::Seq);
        }
    }

    fn with_strips(self) {
        by_strips(self.c.rows, self);
    }

    /// Copies a transposed left factor to the stack, piece by piece, to have its columns contiguous.
    fn with_copies<const ROOM: usize>(mut self) {
        let mut room = [0.0; ROOM];
        let (rows, depth) = self.a.shape();
        let high = (ROOM / depth / STRIP * STRIP).max(STRIP);
        let high = if rows * depth <= ROOM { rows } else { high };
        let deep = ROOM / high;
        for first in (0..rows).step_by(high) {
            let strip = first..rows.min(first + high);
            for start in (0..depth).step_by(deep) {
                let terms = start..depth.min(start + deep);
                let mut copy = BlockMut::new(&mut room, strip.len(), terms.len());
                copy.copy_from(self.a.rows(strip.clone()).columns(terms.clone()));
                let beta = if start == 0 { self.beta } else { 1.0 };
                let c = block_mut(&mut self.c).rows(strip.clone());
                Product::new(c, self.alpha, block(&copy), self.b.rows(terms), beta).with_strips();
            }
        }
    }

    /// The `WIDE` columns of a strip from column `j` on, summed in registers.
    #[inline(always)]
    fn tile<S: Simd, const HIGH: usize, const WIDE: usize>(
        &mut self,
        simd: S,
        first: usize,
        height: usize,
        j: usize,
    ) {
        let (a, b, depth) = (self.a, self.b, self.a.columns);
        assert!(height > (HIGH - 1) * S::F64_LANES && height >= S::F64_LANES);
        let mut sums = [[simd.splat_f64s(0.0); HIGH]; WIDE];
        let mut left = &a.data[first..];
        if b.flipped {
            let mut right = &b.data[j..];
            for k in 1..=depth {
                let weights = &right[..WIDE];
                let column = load::<S, HIGH>(simd, &left[..height]);
                for w in 0..WIDE {
                    add_multiple(simd, &mut sums[w], &column, weights[w]);
                }
                if k == depth {
                    break;
                }
                (left, right) = (&left[a.stride..], &right[b.stride..]);
            }
        } else {
            let mut right = [&b.data[..depth]; WIDE];
            for (w, weights) in right.iter_mut().enumerate() {
                *weights = &b.data[(j + w) * b.stride..][..depth];
            }
            for k in 0..depth {
                let column = load::<S, HIGH>(simd, &left[..height]);
                for (sum, weights) in sums.iter_mut().zip(&right) {
                    add_multiple(simd, sum, &column, weights[k]);
                }
                if k + 1 == depth {
                    break;
                }
                left = &left[a.stride..];
            }
        }
        let alpha = simd.splat_f64s(self.alpha);
        for (w, mut sum) in sums.into_iter().enumerate() {
            let target = &mut self.c.data[(j + w) * self.c.stride + first..][..height];
            for register in &mut sum {
                *register = simd.mul_f64s(alpha, *register);
            }
            if self.beta != 0.0 {
                add_multiple(simd, &mut sum, &load(simd, target), self.beta);
            }
            store::<S, HIGH>(target, sum);
        }
    }
}

/// With a transposed left factor and hardly any columns, a copy costs more than inner products.
impl pulp::WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let (a, b, depth) = (self.a, self.b, self.a.columns);
        for j in 0..self.c.columns {
            for (i, entry) in self.c.column(j).iter_mut().enumerate() {
                let row = &a.data[i * a.stride..][..depth];
                let sum = if b.flipped {
                    (0..depth).map(|k| row[k] * b.at(k, j)).sum()
                } else {
                    dot(simd, row, &b.data[j * b.stride..][..depth])
                };
                let kept = if self.beta == 0.0 {
                    0.0
                } else {
                    self.beta * *entry
                };
                *entry = self.alpha * sum + kept;
            }
        }
    }
}

impl Strips for Product<'_> {
    #[inline(always)]
    fn strip<S: Simd, const HIGH: usize>(&mut self, simd: S, first: usize, height: usize) {
        let columns = if self.lower {
            first + height
        } else {
            self.c.columns
        };
        let mut j = 0;
        while j + 4 <= columns {
            self.tile::<S, HIGH, 4>(simd, first, height, j);
            j += 4;
        }
        match columns - j {
            1 => self.tile::<S, HIGH, 1>(simd, first, height, j),
            2 => self.tile::<S, HIGH, 2>(simd, first, height, j),
            3 => self.tile::<S, HIGH, 3>(simd, first, height, j),
            _ => {}
        }
    }
}
