//! Views of column-major storage.

use std::ops::Range;

use crate::{Matrix, Vector};

/// A rectangle of a matrix, or its transpose. `&Matrix` and `&Vector` convert into it.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub(super) data: &'a [f64],
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The distance between stored columns, which are the rows if `flipped`.
    pub(super) stride: usize,
    pub(super) flipped: bool,
}

/// A rectangle of a matrix to write to. `&mut Matrix` and `&mut Vector` convert into it.
#[derive(Debug)]
pub struct BlockMut<'a> {
    pub(super) data: &'a mut [f64],
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) stride: usize,
}

/// The whole of a matrix, to cut down with [`Block::rows`] and [`Block::columns`].
#[inline]
pub fn block<'a>(matrix: impl Into<Block<'a>>) -> Block<'a> {
    matrix.into()
}

/// The whole of a matrix, to cut down with [`BlockMut::rows`] and [`BlockMut::columns`].
#[inline]
pub fn block_mut<'a>(matrix: impl Into<BlockMut<'a>>) -> BlockMut<'a> {
    matrix.into()
}

/// The transpose, without a copy.
#[inline]
pub fn transposed<'a>(matrix: impl Into<Block<'a>>) -> Block<'a> {
    let block = matrix.into();
    Block {
        rows: block.columns,
        columns: block.rows,
        flipped: !block.flipped,
        ..block
    }
}

impl<'a> Block<'a> {
    /// The matrix whose columns follow each other from the start of `data`.
    #[inline]
    pub fn new(data: &'a [f64], rows: usize, columns: usize) -> Self {
        Self {
            data: &data[..rows * columns],
            rows,
            columns,
            stride: rows,
            flipped: false,
        }
    }

    /// The numbers of rows and columns.
    #[inline]
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// Only these rows.
    #[inline]
    #[must_use]
    pub fn rows(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.rows);
        let skipped = range.start * if self.flipped { self.stride } else { 1 };
        Self {
            data: &self.data[skipped.min(self.data.len())..],
            rows: range.end - range.start,
            ..self
        }
    }

    /// Only these columns.
    #[inline]
    #[must_use]
    pub fn columns(self, range: Range<usize>) -> Self {
        transposed(transposed(self).rows(range))
    }

    /// A copy.
    pub fn to_matrix(self) -> Matrix {
        let mut copy = zeros(self.rows, self.columns);
        block_mut(&mut copy).copy_from(self);
        copy
    }

    #[inline(always)]
    pub(super) fn at(&self, row: usize, column: usize) -> f64 {
        if self.flipped {
            self.data[row * self.stride + column]
        } else {
            self.data[column * self.stride + row]
        }
    }

    /// The block must not be empty.
    pub(super) fn to_faer(self) -> faer::MatRef<'a, f64> {
        if self.flipped {
            return transposed(self).to_faer().transpose();
        }
        faer::MatRef::from_column_major_slice_with_stride(
            self.data,
            self.rows,
            self.columns,
            self.stride,
        )
    }
}

impl<'a> BlockMut<'a> {
    /// The matrix whose columns follow each other from the start of `data`.
    #[inline]
    pub fn new(data: &'a mut [f64], rows: usize, columns: usize) -> Self {
        Self {
            data: &mut data[..rows * columns],
            rows,
            columns,
            stride: rows,
        }
    }

    /// Only these rows.
    #[inline]
    #[must_use]
    pub fn rows(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.rows);
        let skipped = range.start.min(self.data.len());
        Self {
            data: &mut self.data[skipped..],
            rows: range.end - range.start,
            ..self
        }
    }

    /// Only these columns.
    #[inline]
    #[must_use]
    pub fn columns(self, range: Range<usize>) -> Self {
        let (kept, _) = self.split_at_column(range.end);
        kept.split_at_column(range.start).1
    }

    /// The columns before `at`, and the rest.
    #[inline]
    pub fn split_at_column(self, at: usize) -> (Self, Self) {
        assert!(at <= self.columns);
        let middle = (at * self.stride).min(self.data.len());
        let (left, right) = self.data.split_at_mut(middle);
        let part = |data, columns| Self {
            data,
            rows: self.rows,
            columns,
            stride: self.stride,
        };
        (part(left, at), part(right, self.columns - at))
    }

    /// Overwrites the block with one of the same shape.
    #[inline]
    pub fn copy_from<'b>(&mut self, source: impl Into<Block<'b>>) {
        let source = source.into();
        assert_eq!((self.rows, self.columns), source.shape());
        if self.rows == 0 {
            return;
        }
        for j in 0..self.columns {
            let column = self.column(j);
            if source.flipped {
                for (i, entry) in column.iter_mut().enumerate() {
                    *entry = source.data[i * source.stride + j];
                }
            } else {
                column.copy_from_slice(&source.data[j * source.stride..][..source.rows]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn column(&mut self, j: usize) -> &mut [f64] {
        &mut self.data[j * self.stride..][..self.rows]
    }

    /// The block must not be empty.
    pub(super) fn into_faer(self) -> faer::MatMut<'a, f64> {
        faer::MatMut::from_column_major_slice_with_stride_mut(
            self.data,
            self.rows,
            self.columns,
            self.stride,
        )
    }
}

/// `Matrix::zeros`, without its loop over the entries.
#[inline]
pub fn zeros(rows: usize, columns: usize) -> Matrix {
    Matrix::from_vec(rows, columns, vec![0.0; rows * columns])
}

/// A column's entries, without the overhead of a view.
#[inline(always)]
pub fn column(matrix: &Matrix, j: usize) -> &[f64] {
    &matrix.as_slice()[j * matrix.nrows()..][..matrix.nrows()]
}

impl<'a> From<&'a Matrix> for Block<'a> {
    #[inline]
    fn from(matrix: &'a Matrix) -> Self {
        Self::new(matrix.as_slice(), matrix.nrows(), matrix.ncols())
    }
}

impl<'a> From<&'a Vector> for Block<'a> {
    #[inline]
    fn from(vector: &'a Vector) -> Self {
        Self::new(vector.as_slice(), vector.len(), 1)
    }
}

impl<'a> From<&'a BlockMut<'_>> for Block<'a> {
    #[inline]
    fn from(block: &'a BlockMut<'_>) -> Self {
        Self {
            data: block.data,
            rows: block.rows,
            columns: block.columns,
            stride: block.stride,
            flipped: false,
        }
    }
}

impl<'a> From<&'a mut Matrix> for BlockMut<'a> {
    #[inline]
    fn from(matrix: &'a mut Matrix) -> Self {
        let (rows, columns) = matrix.shape();
        Self::new(matrix.as_mut_slice(), rows, columns)
    }
}

impl<'a> From<&'a mut Vector> for BlockMut<'a> {
    #[inline]
    fn from(vector: &'a mut Vector) -> Self {
        let rows = vector.len();
        Self::new(vector.as_mut_slice(), rows, 1)
    }
}

impl<'a> From<&'a mut BlockMut<'_>> for BlockMut<'a> {
    #[inline]
    fn from(block: &'a mut BlockMut<'_>) -> Self {
        Self {
            data: block.data,
            rows: block.rows,
            columns: block.columns,
            stride: block.stride,
        }
    }
}
