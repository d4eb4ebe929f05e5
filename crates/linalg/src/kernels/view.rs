//! Rectangles of a matrix, without copies.

use std::ops::Range;

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};

use super::zeros;
use crate::Matrix;

/// A rectangle of a matrix, or its transpose. `&Matrix` converts into it.
#[derive(Clone, Copy, Debug)]
pub struct View<'a>(pub(crate) MatRef<'a, f64>);

/// A rectangle of a matrix to write to. `&mut Matrix` converts into it.
#[derive(Debug)]
pub struct ViewMut<'a>(pub(crate) MatMut<'a, f64>);

/// The whole of a matrix, to cut down with [`View::rows`] and [`View::columns`].
#[inline]
pub fn view<'a>(matrix: impl Into<View<'a>>) -> View<'a> {
    matrix.into()
}

/// The whole of a matrix, to cut down with [`ViewMut::rows`] and [`ViewMut::columns`].
#[inline]
pub fn view_mut(matrix: &mut Matrix) -> ViewMut<'_> {
    matrix.into()
}

/// The transpose.
#[inline]
pub fn transposed<'a>(matrix: impl Into<View<'a>>) -> View<'a> {
    View(matrix.into().0.transpose())
}

impl View<'_> {
    /// Only these rows.
    #[inline]
    #[must_use]
    pub fn rows(self, range: Range<usize>) -> Self {
        Self(self.0.subrows(range.start, range.len()))
    }

    /// Only these columns.
    #[inline]
    #[must_use]
    pub fn columns(self, range: Range<usize>) -> Self {
        Self(self.0.subcols(range.start, range.len()))
    }

    /// A copy.
    pub fn to_matrix(self) -> Matrix {
        let mut copy = zeros(self.0.nrows(), self.0.ncols());
        view_mut(&mut copy).copy_from(self);
        copy
    }
}

impl ViewMut<'_> {
    /// Only these rows.
    #[inline]
    #[must_use]
    pub fn rows(self, range: Range<usize>) -> Self {
        Self(self.0.subrows_mut(range.start, range.len()))
    }

    /// Only these columns.
    #[inline]
    #[must_use]
    pub fn columns(self, range: Range<usize>) -> Self {
        Self(self.0.subcols_mut(range.start, range.len()))
    }

    /// Overwrites the rectangle with one of the same shape.
    #[inline]
    pub fn copy_from<'b>(&mut self, source: impl Into<View<'b>>) {
        self.0.rb_mut().copy_from(source.into().0.rb());
    }
}

impl<'a> From<&'a Matrix> for View<'a> {
    #[inline]
    fn from(matrix: &'a Matrix) -> Self {
        let (rows, columns) = matrix.shape();
        Self(MatRef::from_column_major_slice(
            matrix.as_slice(),
            rows,
            columns,
        ))
    }
}

impl<'a> From<&'a mut Matrix> for ViewMut<'a> {
    #[inline]
    fn from(matrix: &'a mut Matrix) -> Self {
        let (rows, columns) = matrix.shape();
        Self(MatMut::from_column_major_slice_mut(
            matrix.as_mut_slice(),
            rows,
            columns,
        ))
    }
}
