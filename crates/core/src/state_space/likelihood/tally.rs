//! The running log-likelihood of a fast filter, and the running estimate of its rounding error.
//!
//! Rounding changes a covariance by about `ε σᵢσⱼ`, where `σ` is the size of the terms that each
//! variable is summed from. That acts like a further shock of standard deviation `√ε σ`, which
//! reaches later forecast variances through the filter's own feedback. A *probe* is the forecast
//! error that shocks of size `σ` alone would cause. It is simulated beside the state's mean, and
//! its squared surprises over their variances tell the *magnification* of rounding.

use std::f64::consts::TAU;

use pulp::Simd;

/// The most magnification for each observation, on average.
const MOST_MAGNIFICATION: f64 = 1e6;
/// The least share of its squared size that the variance of an observation's news may have.
const LEAST_NEWS: f64 = 1e-9;
/// The relative error in forecast variances that comes from neglecting small changes.
const NEGLECTED: f64 = 1e-13;
/// Products of two numbers within this factor of one neither overflow nor underflow.
const RANGE: f64 = 1e120;

/// Fixed numbers, spread evenly with unit variance, that drive the probes.
static SHOCKS: [f64; 256 + 8] = {
    let (mut shocks, mut state, mut i) = ([0.0; 256 + 8], 1, 0);
    while i < shocks.len() {
        state = scramble(state);
        shocks[i] = 3.464 * (state as f64 / u64::MAX as f64 - 0.5);
        i += 1;
    }
    shocks
};

/// A step of Knuth's linear congruential generator.
const fn scramble(state: u64) -> u64 {
    state
        .wrapping_mul(6_364_136_223_846_793_005)
        .wrapping_add(1_442_695_040_888_963_407)
}

/// Whether the variance of some news, summed from terms of the given size, is safe to divide by.
#[inline(always)]
pub fn is_clear(variance: f64, size: f64) -> bool {
    variance > LEAST_NEWS * size * size && variance > 1.0 / RANGE && variance < RANGE
}

/// The sums over the observations so far.
#[derive(Clone, Copy)]
pub struct Tally {
    /// Squared standardised surprises, and logarithms of their variances.
    total: f64,
    /// The product of the precisions whose logarithm is not yet in the total.
    precisions: f64,
    counted: usize,
    magnification: f64,
    allowed: f64,
    /// A moving average of the magnification.
    recent: f64,
    state: u64,
}

impl Tally {
    /// For a sample with so many cells.
    pub fn new(cells: usize) -> Self {
        Self {
            total: 0.0,
            precisions: 1.0,
            counted: 0,
            magnification: 0.0,
            allowed: MOST_MAGNIFICATION * cells as f64,
            recent: 1.0,
            state: 0,
        }
    }

    /// Allows for errors that are `factor` times those of rounding.
    pub fn distrust(&mut self, factor: f64) {
        self.allowed /= factor.max(1.0);
    }

    /// Adds a period's shocks to a probe.
    #[inline(always)]
    pub fn perturb<S: Simd>(&mut self, simd: S, probe: &mut [S::f64s], sizes: &[S::f64s]) {
        for (probe, &size) in probe.iter_mut().zip(sizes) {
            self.state = scramble(self.state);
            let shocks = &SHOCKS[(self.state >> 56) as usize..][..S::F64_LANES];
            *probe = simd.mul_add_e_f64s(size, S::as_simd_f64s(shocks).0[0], *probe);
        }
    }

    /// Records a probe's squared surprise over its variance.
    #[inline(always)]
    pub fn count_probe(&mut self, magnification: f64) {
        self.magnification += magnification;
        self.recent = 0.875 * self.recent + 0.125 * magnification;
    }

    /// Adds the log density of a surprise, given the inverse of its variance.
    #[inline(always)]
    pub fn count(&mut self, surprise: f64, precision: f64) {
        self.total += surprise * precision * surprise;
        self.counted += 1;
        self.precisions *= precision;
        if self.precisions < 1.0 / RANGE || self.precisions > RANGE {
            self.total -= self.precisions.ln();
            self.precisions = 1.0;
        }
    }

    /// The share of `σᵢσⱼ` below which a change in a covariance does not matter.
    #[inline(always)]
    pub fn negligible(&self) -> f64 {
        NEGLECTED / self.recent.max(1.0)
    }

    /// Whether rounding is still harmless.
    #[inline(always)]
    pub fn is_sound(&self) -> bool {
        self.magnification <= self.allowed
    }

    pub fn log_likelihood(&self) -> Option<f64> {
        let value = -0.5 * (self.total - self.precisions.ln() + self.counted as f64 * TAU.ln());
        (self.is_sound() && value.is_finite()).then_some(value)
    }
}
