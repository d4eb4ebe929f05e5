//! The analytical example of §3: capital, seen through one noisy signal.

use infoset::Economy;
use nalgebra::dmatrix;

use crate::harness::{Inputs, Parameter, Result, require};

pub const LAMBDA: Parameter =
    Parameter::real("lambda", 1.05, "root of capital at given consumption, λ")
        .at_least(-3.0)
        .at_most(3.0);
pub const MU: Parameter = Parameter::real(
    "mu",
    0.25,
    "cost of consumption in next period's capital, μ",
)
.at_least(-10.0)
.at_most(10.0);
pub const H: Parameter = Parameter::real("h", 0.5, "effect of consumption on the signal")
    .at_least(-100.0)
    .at_most(100.0);
pub const ETA: Parameter = Parameter::real(
    "eta",
    0.6,
    "response of consumption to estimated capital, η",
)
.at_least(-10.0)
.at_most(10.0);
pub const VAR_U: Parameter = Parameter::real("var_u", 1.0, "variance of the shock to capital, S")
    .at_least(1e-3)
    .at_most(1e3);
pub const VAR_W: Parameter =
    Parameter::real("var_w", 10.0, "variance of the noise in the signal, R")
        .at_least(1e-3)
        .at_most(1e3);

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
    /// The example at the six parameters of this module, if it meets the paper's assumptions.
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        let example = Self {
            lambda: inputs.real("lambda")?,
            mu: inputs.real("mu")?,
            h: inputs.real("h")?,
            eta: inputs.real("eta")?,
            s: inputs.real("var_u")?,
            r: inputs.real("var_w")?,
        };
        let root = example.full_information_root();
        require(
            root.abs() <= 0.9999,
            format!(
                "Assumptions 1 and 2 need λ − μη inside the unit circle (by 0.0001 here), but it is {root:.5}"
            ),
        )?;
        example.require_news(example.parallel_gain())?;
        Ok(example)
    }

    /// Requires (19) to be well defined at this `β̃_k`.
    pub fn require_news(&self, parallel_gain: f64) -> Result<()> {
        require(
            (1.0 + self.h * self.eta * parallel_gain).abs() > 1e-4,
            "1 + hηβ̃_k is within 0.0001 of zero, so the agents' own response cancels the news in the signal",
        )
    }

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

    /// `P_k`.
    pub fn prediction_variance(&self) -> f64 {
        self.relative_variance() * self.r
    }

    /// `M_k = (1 − β̃_k) P_k`.
    pub fn error_variance(&self) -> f64 {
        self.parallel_gain() * self.r
    }

    /// `λ − μη`, the root of capital under full information.
    pub fn full_information_root(&self) -> f64 {
        self.lambda - self.mu * self.eta
    }

    /// `λ(1 − β̃_k)`, the root of the filtering error (27).
    pub fn error_root(&self) -> f64 {
        self.lambda / (self.relative_variance() + 1.0)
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
