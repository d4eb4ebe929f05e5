//! The example of §5: monetary policy with unobservable potential output.

use infoset::PolicyModel;
use infoset_oracles::interest_rules::Calibration;
use infoset_oracles::svensson::Model;
use nalgebra::dmatrix;

use super::interest_rate::calibration;
use crate::harness::{Inputs, Parameter, Result};

pub const KAPPA: Parameter =
    Parameter::real("kappa", REFERENCE.kappa, "slope of the Phillips curve, κ")
        .at_least(1e-3)
        .at_most(10.0);
pub const GAMMA: Parameter = Parameter::real(
    "gamma",
    REFERENCE.gamma,
    "persistence of potential output, γ",
)
.at_least(0.0)
.below(1.0);
pub const RHO: Parameter = Parameter::real(
    "rho",
    REFERENCE.rho,
    "persistence of the cost-push shock, ρ",
)
.at_least(0.0)
.below(1.0);
pub const DELTA: Parameter = Parameter::real("delta", REFERENCE.delta, "discount factor, δ")
    .above(0.0)
    .below(1.0);
pub const LAMBDA: Parameter =
    Parameter::real("lambda", REFERENCE.lambda, "weight on the output gap, λ")
        .at_least(1e-3)
        .at_most(10.0);
pub const VAR_EPSILON: Parameter = Parameter::real(
    "var_epsilon",
    REFERENCE.var_epsilon,
    "variance of cost-push innovations, σ_ε²",
)
.at_least(1e-4)
.at_most(1e4);
pub const VAR_ETA: Parameter = Parameter::real(
    "var_eta",
    REFERENCE.var_eta,
    "variance of innovations to potential output, σ_η²",
)
.at_least(1e-4)
.at_most(1e4);
pub const VAR_THETA: Parameter = Parameter::real(
    "var_theta",
    REFERENCE.var_theta,
    "variance of the noise in the output indicator, σ_θ²",
)
.at_least(1e-4)
.at_most(1e4);

/// The parameters of the [`Example`], and then a reproduction's own.
macro_rules! parameters {
    ($($own:expr),* $(,)?) => {
        &[
            $crate::svensson::example::KAPPA,
            $crate::svensson::example::GAMMA,
            $crate::svensson::example::RHO,
            $crate::svensson::example::DELTA,
            $crate::svensson::example::LAMBDA,
            $crate::svensson::example::VAR_EPSILON,
            $crate::svensson::example::VAR_ETA,
            $crate::svensson::example::VAR_THETA,
            $($own),*
        ]
    };
}
pub(super) use parameters;

pub const PERIODS: Parameter = Parameter::count("periods", 20, "length of the responses")
    .at_least(2.0)
    .at_most(1000.0);

/// The parameters of (41)–(46).
#[derive(Clone, Copy)]
pub struct Example {
    pub kappa: f64,
    pub gamma: f64,
    pub rho: f64,
    pub delta: f64,
    pub lambda: f64,
    pub var_epsilon: f64,
    pub var_eta: f64,
    pub var_theta: f64,
}

/// The slides give no numbers. These are the ones at which reference gains were computed with NumPy;
/// δ and λ do not affect those.
pub const REFERENCE: Example = Example {
    kappa: 0.05,
    gamma: 0.9,
    rho: 0.35,
    delta: 0.99,
    lambda: 0.25,
    var_epsilon: 1.0,
    var_eta: 0.25,
    var_theta: 1.0,
};

impl Example {
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        Ok(Self {
            kappa: inputs.real("kappa")?,
            gamma: inputs.real("gamma")?,
            rho: inputs.real("rho")?,
            delta: inputs.real("delta")?,
            lambda: inputs.real("lambda")?,
            var_epsilon: inputs.real("var_epsilon")?,
            var_eta: inputs.real("var_eta")?,
            var_theta: inputs.real("var_theta")?,
        })
    }

    /// The closed forms. `σ` plays no part in them while output is the instrument.
    pub fn closed_forms(&self) -> Calibration {
        calibration(self, 1.0)
    }

    /// The response `g` of inflation to the estimated cost-push shock under discretion.
    pub fn discretionary_inflation(&self) -> f64 {
        self.closed_forms().discretionary_inflation()
    }

    /// The filtering problem under discretion, as printed in (63)–(64). `X = (ȳ, ν)`, `Z = (ỹ, π)`.
    pub fn printed_filtering_problem(&self) -> Model {
        Model {
            h: dmatrix![self.gamma, 0.0; 0.0, self.rho],
            j: dmatrix![0.0, 0.0; 0.0, 0.0],
            l: dmatrix![1.0, 0.0; -self.kappa, 1.0],
            m: dmatrix![0.0, 0.0; self.kappa, self.discretionary_inflation() - 1.0],
            shock_factor: dmatrix![self.var_eta.sqrt(), 0.0; 0.0, self.var_epsilon.sqrt()],
            noise_factor: dmatrix![self.var_theta.sqrt(); 0.0],
        }
    }

    /// The model (49) with the loss (45) and the indicators (47). Output is the instrument,
    /// `z = (ȳ, ν, π)`, and the targets are `π` and `y − ȳ`. The shocks are `(η, ε, θ)`.
    pub fn model(&self) -> infoset::Result<PolicyModel> {
        let Self {
            kappa,
            gamma,
            rho,
            delta,
            lambda,
            ..
        } = *self;
        let dynamics =
            dmatrix![gamma, 0.0, 0.0; 0.0, rho, 0.0; kappa / delta, -1.0 / delta, 1.0 / delta];
        PolicyModel::new(
            dynamics,
            dmatrix![0.0; 0.0; -kappa / delta],
            dmatrix![1.0],
            &dmatrix![self.var_eta, 0.0; 0.0, self.var_epsilon],
        )?
        .with_loss(
            dmatrix![0.0, 0.0, 1.0; -1.0, 0.0, 0.0],
            dmatrix![0.0; 1.0],
            &dmatrix![0.5, 0.0; 0.0, 0.5 * lambda],
            delta,
        )?
        .with_indicators(
            dmatrix![1.0, 0.0, 0.0; 0.0, 0.0, 1.0],
            &dmatrix![self.var_theta, 0.0; 0.0, 0.0],
        )
    }

    /// μ of (50)–(52): the smaller root of `δμ² − (1 + δ + κ²/λ)μ + 1 = 0`.
    pub fn mu(&self) -> f64 {
        self.closed_forms().mu()
    }
}
