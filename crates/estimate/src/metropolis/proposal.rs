//! The normal step that a chain proposes, and how the warm-up tunes it.
//!
//! The scale follows the acceptance rate at every step. The covariance is renewed at the end of each
//! of a series of growing windows. A random walk learns it slowly, so the window's own covariance is
//! mixed with the one in use, by how many independent draws each is worth.

use infoset_linalg::{Matrix, Vector};

use crate::gaussian::{factor, moments};
use crate::posterior::State;
use crate::random::{Generator, normals};

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    /// Zero for the scale that is best if the posterior is normal with the proposal's covariance.
    pub log_scale: f64,
    pub factor: Matrix,
}

/// A stretch of the warm-up, from step `start` to just before `end`.
pub struct Window {
    pub start: usize,
    pub end: usize,
}

impl Window {
    /// The window that holds a step of the warm-up. In the last, only the scale is tuned.
    pub fn around(step: usize, warmup: usize, shortest: usize) -> Self {
        let last = warmup - warmup / 10;
        if step >= last {
            return Self {
                start: last,
                end: warmup,
            };
        }
        // Counted back from the last, each is two thirds as long as the next.
        let mut end = last;
        loop {
            let length = (end / 3).max(shortest);
            let start = if end < 2 * length { 0 } else { end - length };
            if step >= start {
                return Self { start, end };
            }
            end = start;
        }
    }
}

/// The acceptance rate that is best for a normal posterior: 0.44 in one dimension, and 0.234 in many.
pub fn best_acceptance(size: usize) -> f64 {
    0.234 + 0.206 / size as f64
}

impl Proposal {
    pub fn step(&self, generator: &mut Generator) -> Vector {
        let size = self.factor.nrows();
        let scale = self.log_scale.exp() * 2.38 / (size as f64).sqrt();
        &self.factor * normals(generator, size) * scale
    }

    /// Tunes the scale after a step, `age` steps into its window, that had this chance of acceptance.
    pub fn tune(&mut self, chance: f64, age: usize) {
        let gain = 3.0 / (age as f64 + 10.0).powf(0.85);
        let change = gain * (chance - best_acceptance(self.factor.nrows()));
        self.log_scale = (self.log_scale + change).clamp(-100.0, 100.0);
    }

    /// Renews the covariance from the states visited in a window.
    pub fn learn(&mut self, window: &Window, visits: &[(State, usize)]) {
        let size = self.factor.nrows();
        let worth = |steps: usize| 0.3 * steps as f64 / size as f64;
        let (new, old) = (
            worth(window.end - window.start),
            size as f64 + 0.5 * worth(window.start),
        );
        let weight = new / (new + old);
        let points = (visits.iter()).map(|(state, steps)| (&state.position, *steps as f64));
        let mut covariance = moments(size, points).1;
        let kept = (1.0 - weight) * (2.0 * self.log_scale).exp();
        covariance.gemm(kept, &self.factor, &self.factor.transpose(), weight);
        if let Some(factor) = factor(&covariance) {
            (self.factor, self.log_scale) = (factor, 0.0);
        }
    }
}
