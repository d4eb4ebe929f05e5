//! Cutting columns into vector registers.
//!
//! A strip is up to three registers high. If its height is no multiple of a register's, the last
//! register overlaps the one before, so that no load is masked and no loop has a scalar tail.

use pulp::Simd;

/// The most rows in a strip, with any instruction set that pulp is built for.
pub(super) const STRIP: usize = 12;

/// The height of the next strip, when `left` rows remain and fill at least one register.
#[inline(always)]
fn strip_height<S: Simd>(left: usize) -> usize {
    let most = (3 * S::F64_LANES).min(STRIP);
    if left <= most {
        left
    } else if left <= most + S::F64_LANES {
        most - S::F64_LANES
    } else {
        most
    }
}

/// Where register `index` of `HIGH` starts in a strip of `height` rows.
#[inline(always)]
fn offset<S: Simd, const HIGH: usize>(index: usize, height: usize) -> usize {
    if index + 1 == HIGH {
        height - S::F64_LANES
    } else {
        index * S::F64_LANES
    }
}

/// One column of a strip.
#[inline(always)]
pub(super) fn load<S: Simd, const HIGH: usize>(simd: S, column: &[f64]) -> [S::f64s; HIGH] {
    let mut registers = [simd.splat_f64s(0.0); HIGH];
    for (index, register) in registers.iter_mut().enumerate() {
        let lanes = &column[offset::<S, HIGH>(index, column.len())..][..S::F64_LANES];
        *register = S::as_simd_f64s(lanes).0[0];
    }
    registers
}

/// Overwrites one column of a strip.
#[inline(always)]
pub(super) fn store<S: Simd, const HIGH: usize>(column: &mut [f64], registers: [S::f64s; HIGH]) {
    let height = column.len();
    for (index, register) in registers.iter().enumerate() {
        let lanes = &mut column[offset::<S, HIGH>(index, height)..][..S::F64_LANES];
        S::as_mut_simd_f64s(lanes).0[0] = *register;
    }
}

/// `sum += weight · column`.
#[inline(always)]
pub(super) fn add_multiple<S: Simd, const HIGH: usize>(
    simd: S,
    sum: &mut [S::f64s; HIGH],
    column: &[S::f64s; HIGH],
    weight: f64,
) {
    let weight = simd.splat_f64s(weight);
    for h in 0..HIGH {
        sum[h] = simd.mul_add_e_f64s(column[h], weight, sum[h]);
    }
}

/// The inner product of two columns of one length.
#[inline(always)]
pub(super) fn dot<S: Simd>(simd: S, left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (S::as_simd_f64s(left), S::as_simd_f64s(right));
    let mut sums = simd.splat_f64s(0.0);
    for (x, y) in left.iter().zip(right) {
        sums = simd.mul_add_e_f64s(*x, *y, sums);
    }
    let mut sum = simd.reduce_sum_f64s(sums);
    for (x, y) in left_rest.iter().zip(right_rest) {
        sum += x * y;
    }
    sum
}

/// Work that treats each strip of rows on its own.
pub(super) trait Strips {
    /// Does rows `first..first + height`, which take `HIGH` registers.
    fn strip<S: Simd, const HIGH: usize>(&mut self, simd: S, first: usize, height: usize);
}

/// Does all `rows` rows with the widest registers that the processor has and that they fill.
#[inline]
pub(super) fn by_strips(rows: usize, work: impl Strips) {
    struct Job<W>(usize, W);
    impl<W: Strips> pulp::WithSimd for Job<W> {
        type Output = ();

        #[inline(always)]
        fn with_simd<S: Simd>(mut self, simd: S) {
            if self.0 < S::F64_LANES {
                each_strip(pulp::Scalar::new(), self.0, &mut self.1);
            } else {
                each_strip(simd, self.0, &mut self.1);
            }
        }
    }
    pulp::Arch::new().dispatch(Job(rows, work));
}

#[inline(always)]
fn each_strip<S: Simd>(simd: S, rows: usize, work: &mut impl Strips) {
    let mut first = 0;
    while first < rows {
        let height = strip_height::<S>(rows - first);
        match height.div_ceil(S::F64_LANES) {
            1 => work.strip::<S, 1>(simd, first, S::F64_LANES),
            2 => work.strip::<S, 2>(simd, first, height),
            _ => work.strip::<S, 3>(simd, first, height),
        }
        first += height;
    }
}
