//! Small helpers on column-major matrices, without the overhead of general views.

use crate::Matrix;

/// A sum below this share of its terms is only their rounding error.
pub const CANCELLED: f64 = 1e-13;

/// `value`, or zero if it is only the rounding error of terms of the size `gross`.
#[inline(always)]
pub fn cleaned(value: f64, gross: f64) -> f64 {
    if value.abs() < CANCELLED * gross {
        0.0
    } else {
        value
    }
}

/// `Matrix::zeros`, without its loop over the entries.
#[inline]
pub fn zeros(rows: usize, columns: usize) -> Matrix {
    const SMALL: usize = 128;
    if rows * columns > SMALL {
        return Matrix::from_vec(rows, columns, vec![0.0; rows * columns]);
    }
    // Hiding the zero avoids `calloc`, which passes over glibc's cache of small blocks.
    let mut entries = Vec::with_capacity(rows * columns);
    entries.resize(rows * columns, std::hint::black_box(0.0));
    Matrix::from_vec(rows, columns, entries)
}

/// The diagonal of a square matrix.
pub fn diagonal(matrix: &Matrix) -> impl Iterator<Item = f64> {
    let entries = matrix.as_slice().iter();
    entries.step_by(matrix.nrows() + 1).copied()
}

/// The inner product.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

/// `target += weight · source`.
#[inline(always)]
pub fn add_multiple(target: &mut [f64], weight: f64, source: &[f64]) {
    for (entry, x) in target.iter_mut().zip(source) {
        *entry += weight * x;
    }
}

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

/// A column's entries.
#[inline(always)]
pub fn column(matrix: &Matrix, j: usize) -> &[f64] {
    &matrix.as_slice()[j * matrix.nrows()..][..matrix.nrows()]
}

/// A column's entries, to change.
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

/// Powers of a matrix, and effects that fade over a long chain of equations, are [`flush`]ed at this
/// size, since products of smaller numbers are subnormal and take a hundred times as long.
pub const UNDERFLOW: f64 = 1e-100;
