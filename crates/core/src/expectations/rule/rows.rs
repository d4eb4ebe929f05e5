//! Sparse combinations of dense rows, with the size of their terms.

use std::ops::Range;

use infoset_linalg::internal::{UNDERFLOW, cleaned, flush, zeros};

use crate::Matrix;

const WIDE: usize = 8;

/// As many entries as are summed in registers at once.
pub type Chunk = [f64; WIDE];

/// A row and its weight.
pub type Term = (usize, f64);

/// A matrix stored by rows, each padded with zeros to whole chunks.
pub struct Rows {
    data: Vec<Chunk>,
    pub chunks: usize,
}

impl Rows {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let chunks = columns.div_ceil(WIDE);
        Self {
            data: vec![[0.0; WIDE]; rows * chunks],
            chunks,
        }
    }

    /// The chunks in groups, each of which fits in the processor's cache for all rows at once.
    #[inline(always)]
    pub fn panels(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        const CACHED_CHUNKS: usize = 12_000;
        let chunks = self.chunks;
        let width = match self.data.len() {
            ..=CACHED_CHUNKS => chunks.max(1),
            all => (CACHED_CHUNKS * chunks / all).max(4),
        };
        (0..chunks)
            .step_by(width)
            .map(move |first| first..chunks.min(first + width))
    }

    /// The first `width` columns, with each row moved as a pair `(to, from)` says.
    pub fn to_matrix(
        &self,
        width: usize,
        moves: impl ExactSizeIterator<Item = (usize, usize)>,
    ) -> Matrix {
        let n = moves.len();
        let mut matrix = zeros(n, width);
        let entries = matrix.as_mut_slice();
        for (to, from) in moves {
            for (j, &x) in self.row(from)[..width].iter().enumerate() {
                entries[j * n + to] = x;
            }
        }
        matrix
    }

    /// Adds the rows of `other`, which is as wide.
    pub fn append(&mut self, other: &Self) {
        self.data.extend_from_slice(&other.data);
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        self.data[i * self.chunks..][..self.chunks].as_flattened()
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        self.data[i * self.chunks..][..self.chunks].as_flattened_mut()
    }

    #[inline(always)]
    pub fn chunk_mut(&mut self, i: usize, chunk: usize) -> &mut Chunk {
        &mut self.data[i * self.chunks + chunk]
    }

    /// One chunk of the weighted sum of rows, and of the sum of its terms' absolute values.
    #[inline(always)]
    pub fn sum(&self, terms: &[Term], chunk: usize) -> (Chunk, Chunk) {
        let (mut sum, mut gross) = ([0.0; WIDE], [0.0; WIDE]);
        for &(i, weight) in terms {
            let source = &self.data[i * self.chunks + chunk];
            for lane in 0..WIDE {
                let term = weight * source[lane];
                sum[lane] += term;
                gross[lane] += term.abs();
            }
        }
        (sum, gross)
    }

    /// Overwrites a panel of row `i` with a weighted sum of rows, with an exact zero wherever they cancel.
    #[inline(always)]
    pub fn combine(&mut self, i: usize, terms: &[Term], panel: Range<usize>) {
        for chunk in panel {
            let (sum, gross) = self.sum(terms, chunk);
            *self.chunk_mut(i, chunk) = std::array::from_fn(|lane| cleaned(sum[lane], gross[lane]));
            flush(self.chunk_mut(i, chunk), UNDERFLOW);
        }
    }
}
