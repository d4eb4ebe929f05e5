//! Vector kernels on columns that are padded with zeros to whole registers.
//!
//! A *block* is one register of numbers, and a column's *height* is its number of blocks. Kernels
//! use vector instructions only if they are inlined all the way into [`apart`].

use std::ops::{Deref, DerefMut, Range};

use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

use crate::Matrix;

/// The most blocks of a column that a product sums at once.
const TALLEST: usize = 3;

/// Runs `work` in a function of its own that is compiled for the processor.
#[inline(never)]
pub fn apart<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

/// Columns of up to this many blocks get loops of their own.
pub const SHORT: usize = 4;

/// Evaluates `$work` [`apart`], with `$height` bound to a constant if the columns are [`SHORT`].
macro_rules! at_height {
    ($simd:expr, $value:expr, |$height:ident| $work:expr) => {
        match $value {
            1 if const { S::F64_LANES > 1 } => at_height!(@ $simd, 1, $height, $work),
            2 if const { S::F64_LANES > 1 } => at_height!(@ $simd, 2, $height, $work),
            3 if const { S::F64_LANES > 1 } => at_height!(@ $simd, 3, $height, $work),
            4 if const { S::F64_LANES > 1 } => at_height!(@ $simd, 4, $height, $work),
            other => at_height!(@ $simd, other, $height, $work),
        }
    };
    (@ $simd:expr, $value:expr, $height:ident, $work:expr) => {
        $crate::state_space::likelihood::kernels::apart(
            $simd,
            #[inline(always)]
            || {
                let $height = $value;
                $work
            },
        )
    };
}
pub(super) use at_height;

/// Zeroed blocks, none of which straddles two cache lines.
pub struct Registers<S: Simd> {
    storage: Vec<f64>,
    used: Range<usize>,
    _simd: S,
}

impl<S: Simd> Registers<S> {
    pub fn new(simd: S, count: usize) -> Self {
        let storage = vec![0.0; (count + 1) * S::F64_LANES];
        let start =
            storage.as_ptr().addr().wrapping_neg() % size_of::<S::f64s>() / size_of::<f64>();
        Self {
            storage,
            used: start..start + count * S::F64_LANES,
            _simd: simd,
        }
    }

    /// The columns of `entries`, which have `rows` entries each.
    pub fn padded(simd: S, entries: &[f64], rows: usize) -> Self {
        let height = rows.div_ceil(S::F64_LANES);
        let mut blocks = Self::new(simd, height * (entries.len() / rows));
        for (column, source) in blocks
            .chunks_exact_mut(height)
            .zip(entries.chunks_exact(rows))
        {
            numbers_mut::<S>(column)[..rows].copy_from_slice(source);
        }
        blocks
    }
}

impl<S: Simd> Deref for Registers<S> {
    type Target = [S::f64s];

    #[inline(always)]
    fn deref(&self) -> &[S::f64s] {
        cast_slice(&self.storage[self.used.clone()])
    }
}

impl<S: Simd> DerefMut for Registers<S> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [S::f64s] {
        cast_slice_mut(&mut self.storage[self.used.clone()])
    }
}

#[inline(always)]
pub fn numbers<S: Simd>(blocks: &[S::f64s]) -> &[f64] {
    cast_slice(blocks)
}

#[inline(always)]
pub fn numbers_mut<S: Simd>(blocks: &mut [S::f64s]) -> &mut [f64] {
    cast_slice_mut(blocks)
}

/// `target += weight · source`.
#[inline(always)]
pub fn add_multiple<S: Simd>(simd: S, target: &mut [S::f64s], weight: f64, source: &[S::f64s]) {
    let weight = simd.splat_f64s(weight);
    for (target, &source) in target.iter_mut().zip(source) {
        *target = simd.mul_add_e_f64s(weight, source, *target);
    }
}

/// `target *= weight`.
#[inline(always)]
pub fn scale<S: Simd>(simd: S, target: &mut [S::f64s], weight: f64) {
    let weight = simd.splat_f64s(weight);
    for target in target {
        *target = simd.mul_f64s(weight, *target);
    }
}

/// Some consecutive blocks of every column of a matrix.
struct Strip {
    rows: Range<usize>,
    /// The other columns are zero, as in a block triangular matrix.
    columns: Range<usize>,
    /// Where its blocks are stored, column by column.
    stored: Range<usize>,
}

/// The left factor of many products, stored in the order in which they read it.
pub struct Packed<S: Simd> {
    simd: S,
    strips: Vec<Strip>,
    blocks: Registers<S>,
}

/// The right factor of a product: column `j` starts at `entries[j · stride]`.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    pub entries: &'a [f64],
    pub stride: usize,
    pub count: usize,
}

impl<'a> Columns<'a> {
    #[inline(always)]
    pub fn one(entries: &'a [f64]) -> Self {
        Self {
            entries,
            stride: entries.len(),
            count: 1,
        }
    }
}

impl<S: Simd> Packed<S> {
    pub fn new(simd: S, matrix: &Matrix) -> Self {
        let (length, width) = matrix.shape();
        let height = length.div_ceil(S::F64_LANES);
        let count = height.div_ceil(TALLEST);
        let mut blocks = Registers::new(simd, height * width);
        let mut end = 0;
        let pack = |strip: usize| {
            let rows = strip * height / count..(strip + 1) * height / count;
            let lines = rows.start * S::F64_LANES..length.min(rows.end * S::F64_LANES);
            let part = |j: usize| &matrix.as_slice()[j * length..][lines.clone()];
            let is_used = |j: &usize| part(*j).iter().any(|&x| x != 0.0);
            let first = (0..width).find(is_used).unwrap_or(0);
            let columns = first..(0..width).rfind(is_used).map_or(0, |last| last + 1);
            let start = end;
            for j in columns.clone() {
                numbers_mut::<S>(&mut blocks[end..])[..lines.len()].copy_from_slice(part(j));
                end += rows.len();
            }
            Strip {
                rows,
                columns,
                stored: start..end,
            }
        };
        let strips = (0..count).map(pack).collect();
        Self {
            simd,
            strips,
            blocks,
        }
    }

    /// Takes its entries from other columns, which must be zero wherever the first matrix was.
    #[inline(always)]
    pub fn refill(&mut self, height: usize, columns: &[S::f64s]) {
        for strip in &self.strips {
            let (stored, count) = (&mut self.blocks[strip.stored.clone()], strip.rows.len());
            for (at, j) in strip.columns.clone().enumerate() {
                for i in 0..count.min(TALLEST) {
                    stored[at * count + i] = columns[j * height + strip.rows.start + i];
                }
            }
        }
    }

    /// `product = self · right`.
    #[inline(always)]
    pub fn multiply(&self, height: usize, right: Columns, product: &mut [S::f64s]) {
        self.by_strips::<false>(height, right, &[], product);
    }

    /// The first `right.count` columns of a symmetric `product = base + self · right'`. Unless they are
    /// [`SHORT`], blocks wholly above the diagonal are left out.
    #[inline(always)]
    pub fn multiply_symmetric(
        &self,
        height: usize,
        right: Columns,
        base: &[S::f64s],
        product: &mut [S::f64s],
    ) {
        self.by_strips::<true>(height, right, base, product);
    }

    #[inline(always)]
    fn by_strips<const ACROSS: bool>(
        &self,
        height: usize,
        right: Columns,
        base: &[S::f64s],
        product: &mut [S::f64s],
    ) {
        for strip in &self.strips {
            let mut right = right;
            if ACROSS && height > SHORT {
                right.count = right.count.min(strip.rows.end * S::F64_LANES);
            }
            match if height <= TALLEST {
                height
            } else {
                strip.rows.len()
            } {
                1 => self.sweep::<1, ACROSS>(strip, height, right, base, product),
                2 => self.sweep::<2, ACROSS>(strip, height, right, base, product),
                _ => self.sweep::<TALLEST, ACROSS>(strip, height, right, base, product),
            }
        }
    }

    /// One strip of the product, in tiles of up to ten registers.
    #[inline(always)]
    fn sweep<const ROWS: usize, const ACROSS: bool>(
        &self,
        strip: &Strip,
        height: usize,
        right: Columns,
        base: &[S::f64s],
        product: &mut [S::f64s],
    ) {
        let (left, _) = self.blocks[strip.stored.clone()].as_chunks::<ROWS>();
        let (widest, mut done) = ((10 / ROWS).min(5), 0);
        while done < right.count {
            let first = match ACROSS {
                true => strip.columns.start * right.stride + done,
                false => done * right.stride + strip.columns.start,
            };
            let tile = Tile::<S, ROWS, ACROSS> {
                left,
                right: right.entries.get(first..).unwrap_or_default(),
                stride: right.stride,
                base: if ACROSS {
                    &base[done * height + strip.rows.start..]
                } else {
                    base
                },
                product: &mut product[done * height + strip.rows.start..],
                height,
            };
            done += match widest.min(right.count - done) {
                1 => tile.fill::<1>(self.simd),
                2 => tile.fill::<2>(self.simd),
                4 if const { ROWS < TALLEST } => tile.fill::<4>(self.simd),
                5 if const { ROWS < TALLEST } => tile.fill::<5>(self.simd),
                _ => tile.fill::<3>(self.simd),
            };
        }
    }
}

/// A part of a product that is summed in registers. With `ACROSS`, the right factor is transposed,
/// and the sums start from `base`.
struct Tile<'a, S: Simd, const ROWS: usize, const ACROSS: bool> {
    left: &'a [[S::f64s; ROWS]],
    right: &'a [f64],
    stride: usize,
    base: &'a [S::f64s],
    product: &'a mut [S::f64s],
    height: usize,
}

impl<S: Simd, const ROWS: usize, const ACROSS: bool> Tile<'_, S, ROWS, ACROSS> {
    /// Computes `WIDTH` columns, and returns that number.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "constant ranges are unrolled")]
    fn fill<const WIDTH: usize>(self, simd: S) -> usize {
        let depth = if ACROSS { 0 } else { self.left.len() };
        let mut right = [&self.right[..depth]; WIDTH];
        if !ACROSS {
            for j in 1..WIDTH {
                right[j] = &self.right[j * self.stride..][..depth];
            }
        }
        let mut sums = [[simd.splat_f64s(0.0); ROWS]; WIDTH];
        if ACROSS {
            for j in 0..WIDTH {
                sums[j].copy_from_slice(&self.base[j * self.height..][..ROWS]);
            }
        }
        for k in 0..self.left.len() {
            let row = if ACROSS {
                &self.right[k * self.stride..][..WIDTH]
            } else {
                &[]
            };
            for j in 0..WIDTH {
                let weight = simd.splat_f64s(if ACROSS { row[j] } else { right[j][k] });
                for i in 0..ROWS {
                    sums[j][i] = simd.mul_add_e_f64s(self.left[k][i], weight, sums[j][i]);
                }
            }
        }
        for j in 0..WIDTH {
            self.product[j * self.height..][..ROWS].copy_from_slice(&sums[j]);
        }
        WIDTH
    }
}
