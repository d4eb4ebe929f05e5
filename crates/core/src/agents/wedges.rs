//! Wedges as a stationary process on orthonormal states.

use infoset_linalg::internal::{Balanced, StableProcess, projected_outputs, repeated_step};

use crate::{Matrix, Result};

/// Hankel singular values below this are rounding.
pub const ROUNDING: f64 = 2e-14;

/// The wedges `loadings · φ[t]` that one kind of shock causes, where `φ[t] = (s[t−1], ε[t])` has
/// the identity as its covariance and `s[t] = step · φ[t]`.
#[derive(Clone, Debug)]
pub struct Wedges {
    pub step: Matrix,
    pub loadings: Matrix,
}

impl Wedges {
    /// `E φ[t+1]` in terms of `φ[t]`.
    pub fn forecast(&self) -> Matrix {
        (self.step.clone()).resize_vertically(self.step.ncols(), 0.0)
    }

    /// The projection on other orthonormal states.
    pub fn moved_to(&self, step: Matrix) -> Result<Self> {
        Ok(Self {
            loadings: projected_outputs(&self.loadings, &self.step, &step)?,
            step,
        })
    }

    /// The balanced states whose Hankel singular values are above `least`.
    pub fn balanced(&self, least: f64) -> Result<Balanced> {
        Ok(StableProcess::new(&self.step)?.balanced(&self.loadings, least)?)
    }

    /// The projection on those states.
    pub fn truncated(&self, least: f64) -> Result<Self> {
        self.moved_to(self.balanced(least)?.orthonormal_step(usize::MAX))
    }

    /// The same wedges with each root twice, so that a correction can in effect move the roots.
    pub fn with_repeated_roots(self) -> Self {
        let m = self.step.nrows();
        match repeated_step(&self.step) {
            Some(step) => Self {
                step,
                loadings: self.loadings.insert_columns(m, m, 0.0),
            },
            None => self,
        }
    }
}

/// The number of states that carry the wedges.
pub fn order(wedges: &[Wedges]) -> usize {
    wedges.iter().map(|part| part.step.nrows()).sum()
}
