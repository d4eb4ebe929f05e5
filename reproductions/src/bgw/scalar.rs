//! The analytical example of §3: capital, seen through one noisy signal.

use infoset::Economy;
use nalgebra::dmatrix;

/// `k⁺ = λk − μc + u` (24), `i = k + hc + w` (25) and `c = ηk̂` (26), with `Var u = S`, `Var w = R`.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub lambda: f64,
    pub mu: f64,
    pub h: f64,
    pub eta: f64,
    pub s: f64,
    pub r: f64,
}

impl Scalar {
    /// The example in the general form, with `ξ = (k, w)` as in Appendix F.1.
    pub fn economy(&self) -> infoset::Result<Economy> {
        let loading = dmatrix![self.s.sqrt(), 0.0; 0.0, self.r.sqrt()];
        Economy::from_loading(
            dmatrix![self.lambda, 0.0; 0.0, 0.0],
            loading,
            dmatrix![1.0, 1.0],
        )?
        .with_choices(
            dmatrix![-self.mu; 0.0],
            dmatrix![self.h],
            dmatrix![self.eta, 0.0],
        )
    }

    /// `P_k / R`, the positive root of the quadratic in Appendix F.1, without cancellation.
    pub fn relative_variance(&self) -> f64 {
        let signal = self.s / self.r;
        let half = ((self.lambda - 1.0) * (self.lambda + 1.0) + signal) / 2.0;
        let root = (half * half + signal).sqrt();
        if half >= 0.0 {
            half + root
        } else {
            signal / (root - half)
        }
    }

    /// `β̃_k = P_k / (P_k + R)`.
    pub fn parallel_gain(&self) -> f64 {
        self.relative_variance() / (self.relative_variance() + 1.0)
    }

    /// `β_k = β̃_k / (1 + hηβ̃_k)`.
    pub fn gain(&self) -> f64 {
        self.parallel_gain() / (1.0 + self.h * self.eta * self.parallel_gain())
    }

    /// The limit of `β_k` as `R → ∞` (28).
    pub fn limiting_gain(&self) -> f64 {
        let square = self.lambda * self.lambda;
        if square > 1.0 {
            (square - 1.0) / (square + self.h * self.eta * (square - 1.0))
        } else {
            0.0
        }
    }
}
