//! Small helpers on column-major matrices, without the overhead of general views.

pub use infoset_linalg::internal::fast::{column, zeros};
pub use infoset_linalg::internal::{CANCELLED, cleaned};

use crate::Matrix;

/// `target −= weight · source`, with an exact zero wherever the two cancel.
#[inline(always)]
pub fn subtract(target: &mut [f64], weight: f64, source: &[f64]) {
    for (entry, x) in target.iter_mut().zip(source) {
        *entry = cleaned(*entry - weight * x, entry.abs());
    }
}

/// Runs inlined code with the widest vector instructions that the processor has.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
pub fn column_mut(matrix: &mut Matrix, j: usize) -> &mut [f64] {
    let rows = matrix.nrows();
    &mut matrix.as_mut_slice()[j * rows..][..rows]
}

/// One column to change, and another to read.
#[inline(always)]
pub fn two_columns(matrix: &mut Matrix, target: usize, source: usize) -> (&mut [f64], &[f64]) {
    let rows = matrix.nrows();
    let (first, second) = (matrix.as_mut_slice()).split_at_mut(target.max(source) * rows);
    if target < source {
        (&mut first[target * rows..][..rows], &second[..rows])
    } else {
        (&mut second[..rows], &first[source * rows..][..rows])
    }
}

/// The listed rows of the listed columns.
pub fn pick(
    matrix: &Matrix,
    rows: &[usize],
    columns: impl Iterator<Item = usize> + Clone,
) -> Matrix {
    let width = columns.clone().count();
    let mut data = Vec::with_capacity(rows.len() * width);
    for j in columns {
        let source = column(matrix, j);
        data.extend(rows.iter().map(|&i| source[i]));
    }
    Matrix::from_vec(rows.len(), width, data)
}

/// The largest absolute value, which is NaN if any is.
#[inline(always)]
pub fn largest(entries: &[f64]) -> f64 {
    let bits = entries.iter().map(|x| x.abs().to_bits().cast_signed());
    f64::from_bits(bits.fold(0, i64::max).cast_unsigned())
}

/// Whether any entry is not zero.
#[inline(always)]
pub fn any_nonzero(entries: &[f64]) -> bool {
    entries.iter().fold(0, |all, x| all | x.to_bits() << 1) != 0
}

/// Zeroes the entries below `floor`.
#[inline(always)]
pub fn flush(entries: &mut [f64], floor: f64) {
    for x in entries {
        *x = if x.abs() < floor { 0.0 } else { *x };
    }
}

/// Powers of a matrix are [`flush`]ed at this size, since products of smaller numbers are subnormal
/// and take a hundred times as long.
pub const UNDERFLOW: f64 = 1e-100;
