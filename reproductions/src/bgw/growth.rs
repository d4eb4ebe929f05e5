//! The stochastic growth model with fixed labour, log-linear as in Campbell (1994).
//!
//! The paper cites this model from Graham and Wright (2007) without writing it out.

use infoset::{GeneralForm, Matrix};
use nalgebra::dmatrix;

use crate::harness::{Inputs, Parameter, Result};

pub const ALPHA: Parameter = Parameter::real("alpha", CAMPBELL.alpha, "labour's share, α")
    .at_least(0.05)
    .at_most(0.95);
pub const PHI: Parameter = Parameter::real("phi", CAMPBELL.phi, "persistence of technology, φ")
    .at_least(-0.9999)
    .at_most(0.9999);
pub const SIGMA: Parameter = Parameter::real(
    "sigma",
    CAMPBELL.sigma,
    "intertemporal elasticity of substitution, σ",
)
.at_least(0.01)
.at_most(100.0);

/// The positions of the variables in `(y, k, z)`: consumption, output, the wage, the return on
/// capital, capital at the start of the period, and technology.
pub const CONSUMPTION: usize = 0;
pub const OUTPUT: usize = 1;
pub const WAGE: usize = 2;
pub const RETURN: usize = 3;
pub const CAPITAL: usize = 4;
pub const TECHNOLOGY: usize = 5;

#[derive(Clone, Copy)]
pub struct Growth {
    pub alpha: f64,
    pub phi: f64,
    pub sigma: f64,
}

pub const CAMPBELL: Growth = Growth {
    alpha: 0.667,
    phi: 0.95,
    sigma: 1.0,
};

/// Rows that pick the given variables.
pub fn pick(variables: &[usize]) -> Matrix {
    Matrix::identity(6, 6).select_rows(variables)
}

impl Growth {
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        Ok(Self {
            alpha: inputs.real("alpha")?,
            phi: inputs.real("phi")?,
            sigma: inputs.real("sigma")?,
        })
    }

    /// λ₁, λ₂ and λ₃, for quarterly growth of 0.5%, a return of 1.5% and depreciation of 2.5%.
    pub fn lambdas(&self) -> [f64; 3] {
        let (alpha, g, r, delta) = (self.alpha, 0.005, 0.015, 0.025);
        [
            (1.0 + r) / (1.0 + g),
            alpha * (r + delta) / ((1.0 - alpha) * (1.0 + g)),
            alpha * (r + delta) / (1.0 + r),
        ]
    }

    /// `A_yy`, `[B_yy B_yk B_yz]` and `[B_ky B_kk B_kz]`.
    pub fn equations(&self) -> [Matrix; 3] {
        let (alpha, [l1, l2, l3]) = (self.alpha, self.lambdas());
        // The Euler equation, production, the wage and the return.
        let free = dmatrix![
            1.0, 0.0, 0.0, 0.0, 0.0, 0.0;
            0.0, -1.0, 0.0, 0.0, 1.0 - alpha, alpha;
            0.0, 1.0, -1.0, 0.0, 0.0, 0.0;
            0.0, 0.0, 0.0, -1.0, -l3, l3
        ];
        [
            dmatrix![1.0, 0.0, 0.0, -self.sigma].resize(4, 4, 0.0),
            free,
            dmatrix![1.0 - l1 - l2, 0.0, 0.0, 0.0, l1, l2],
        ]
    }

    /// The model in the form (1)–(5), with unit shocks to technology.
    pub fn seeing(&self, indicators: Matrix) -> infoset::Result<GeneralForm> {
        let [lead, free, capital] = self.equations();
        GeneralForm::new(lead, free, capital, dmatrix![self.phi], dmatrix![1.0])?
            .with_indicators(indicators)
    }

    /// `(η_ck, η_ca)` by undetermined coefficients.
    pub fn consumption_function(&self) -> Matrix {
        let [l1, l2, l3] = self.lambdas();
        let (saving, pull) = (1.0 - l1 - l2, self.sigma * l3);
        // (η_ck + σλ₃)(λ₁ + saving · η_ck) = η_ck, of which the positive root is the stable one.
        let (linear, constant) = (l1 - 1.0 + pull * saving, pull * l1);
        let on_capital =
            (-linear - (linear * linear - 4.0 * saving * constant).sqrt()) / (2.0 * saving);
        dmatrix![
            on_capital,
            (pull * self.phi - (on_capital + pull) * l2)
                / (self.phi - 1.0 + (on_capital + pull) * saving)
        ]
    }
}
