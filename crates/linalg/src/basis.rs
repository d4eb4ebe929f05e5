//! Orthonormal bases by Gram–Schmidt.

use crate::kernels::{add_multiple, column, column_mut, dot, times, vectorised, view};
use crate::{Matrix, RANK_TOLERANCE};

/// Orthonormal vectors, added one at a time.
pub struct Basis {
    length: usize,
    entries: Vec<f64>,
}

impl Basis {
    /// No vectors yet, of this length.
    pub fn new(length: usize) -> Self {
        Self {
            length,
            entries: Vec::new(),
        }
    }

    /// The number of vectors.
    pub fn rank(&self) -> usize {
        self.entries.len() / self.length.max(1)
    }

    /// Adds what is new in `vector`, if that is longer than `least`.
    pub fn extend(&mut self, vector: &[f64], least: f64) -> bool {
        let known = self.entries.len();
        self.entries.extend_from_slice(vector);
        let (earlier, rest) = self.entries.split_at_mut(known);
        let length = vectorised(
            #[inline(always)]
            || {
                let mut length = dot(rest, rest).sqrt();
                // Once more if much cancels, because the remainder is then not yet orthogonal.
                for _ in 0..2 {
                    for direction in earlier.chunks_exact(vector.len().max(1)) {
                        add_multiple(rest, -dot(rest, direction), direction);
                    }
                    let before = std::mem::replace(&mut length, dot(rest, rest).sqrt());
                    if length <= least || length > 0.5 * before {
                        break;
                    }
                }
                rest.iter_mut().for_each(|x| *x /= length);
                length
            },
        );
        let is_new = length > least && known < self.length * self.length;
        self.entries
            .truncate(known + if is_new { self.length } else { 0 });
        is_new
    }

    /// The vectors, as columns.
    pub fn into_matrix(self) -> Matrix {
        Matrix::from_vec(self.length, self.rank(), self.entries)
    }
}

/// An orthonormal basis of the span of `b, a·b, a²·b, …`, judging the entries of `b` beside `size`.
pub fn reachable_basis(a: &Matrix, b: &Matrix, mut size: f64) -> Matrix {
    let n = a.nrows();
    let (mut basis, mut candidates) = (Basis::new(n), b.clone());
    while basis.rank() < n && candidates.ncols() > 0 {
        let known = basis.rank();
        let mut removed = 0;
        // The longest first, since the direction of a short one is less exact.
        loop {
            let (best, length) = vectorised(
                #[inline(always)]
                || {
                    let mut longest = (0, 0.0);
                    for j in 0..candidates.ncols() {
                        let rest = column_mut(&mut candidates, j);
                        for direction in basis.entries[removed..].chunks_exact(n) {
                            add_multiple(rest, -dot(rest, direction), direction);
                        }
                        let square = dot(rest, rest);
                        longest = if square > longest.1 {
                            (j, square)
                        } else {
                            longest
                        };
                    }
                    (longest.0, longest.1.sqrt())
                },
            );
            removed = basis.entries.len();
            let least = RANK_TOLERANCE * size;
            if length <= least || !basis.extend(column(&candidates, best), least) {
                break;
            }
        }
        let newest =
            Matrix::from_column_slice(n, basis.rank() - known, &basis.entries[known * n..]);
        (candidates, size) = (times(a, view(&newest)), a.norm());
    }
    basis.into_matrix()
}
