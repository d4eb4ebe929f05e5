//! Repeated squaring, and where it shows a matrix's roots to lie.

use crate::graph::without_unlinked;
use crate::kernels::{
    UNDERFLOW, column, diagonal, dot, flush, largest, multiply, pick, vectorised, zeros,
};
use crate::{Matrix, UNIT_ROOT_TOLERANCE};

/// Squaring may cancel terms up to this size.
pub(crate) const CANCELLATION: f64 = 1e4;
/// A smaller root is twice as far inside the unit circle as a unit root can be.
///
/// Such margins keep every doubtful case away from the line that a Schur form would draw.
pub const CLEARLY_STABLE: f64 = 1.0 - 2.0 * UNIT_ROOT_TOLERANCE;
const NOT_EXPLOSIVE: f64 = 1.0 + 0.5 * UNIT_ROOT_TOLERANCE;

/// `A`, `A²`, `A⁴` and so on.
pub(crate) struct Powers {
    pub matrix: Matrix,
    next: Matrix,
}

impl Powers {
    pub fn of(matrix: Matrix) -> Self {
        Self {
            next: zeros(matrix.nrows(), matrix.nrows()),
            matrix,
        }
    }

    pub fn square(&mut self) {
        multiply(&mut self.next, 1.0, &self.matrix, &self.matrix, 0.0);
        std::mem::swap(&mut self.matrix, &mut self.next);
        vectorised(
            #[inline(always)]
            || flush(self.matrix.as_mut_slice(), UNDERFLOW),
        );
    }

    /// The Frobenius norm, which bounds every root.
    pub fn norm(&self) -> f64 {
        dot(self.matrix.as_slice(), self.matrix.as_slice()).sqrt()
    }

    /// Whether the terms in the trace of the next square are larger, which does not depend on units.
    pub fn cancels_above(&self, limit: f64) -> bool {
        let n = self.matrix.nrows();
        let terms = |j: usize| {
            let row = self.matrix.as_slice()[j..].iter().step_by(n);
            column(&self.matrix, j)
                .iter()
                .zip(row)
                .map(|(x, y)| (x * y).abs())
                .sum::<f64>()
        };
        // The square of the norm bounds them, and costs less.
        self.norm().powi(2) > limit && (0..n).map(terms).sum::<f64>() > limit
    }
}

/// What is proved about the roots, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RootBound {
    /// All lie inside the unit circle, and none counts as a unit root.
    Stable,
    /// None counts as explosive.
    NotExplosive,
    /// Nothing.
    Unknown,
}

/// Bounds the roots of the leading `n` rows and columns without computing them. Their powers cannot
/// exceed any norm of the same power of the matrix.
pub fn root_bound(matrix: &Matrix, n: usize) -> RootBound {
    /// By this many squarings a root 1e-5 inside the circle has died out.
    const PATIENCE: usize = 22;
    const SQUARINGS: usize = 27;
    let (linked, alone) = without_unlinked(matrix, n);
    let alone = match largest(&alone) {
        ..CLEARLY_STABLE => RootBound::Stable,
        ..NOT_EXPLOSIVE => RootBound::NotExplosive,
        _ => return RootBound::Unknown,
    };
    let mut powers = Powers::of(pick(matrix, &linked, linked.iter().copied()));
    let (mut inside, mut not_outside) = (CLEARLY_STABLE, NOT_EXPLOSIVE);
    for squarings in 0..=SQUARINGS {
        let norm = powers.norm();
        if norm < inside {
            return alone;
        }
        if squarings >= PATIENCE && norm < not_outside {
            return RootBound::NotExplosive;
        }
        let trace: f64 = diagonal(&powers.matrix).sum();
        if !norm.is_finite() || trace.abs() > linked.len() as f64 * not_outside {
            break;
        }
        powers.square();
        (inside, not_outside) = (inside * inside, not_outside * not_outside);
    }
    RootBound::Unknown
}
