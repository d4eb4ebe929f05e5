//! Capital and technology, seen through noisy output. The example is ours: that of §3 has too few
//! states to show what the corollaries say about a vector.
//!
//! ```text
//! k⁺ = λk + 0.4z − 0.25c      z⁺ = φz + u      i = 0.5k + z + w      c = η_k k̂ + 0.8ẑ
//! ```
//!
//! `Var u = 1` and `Var w = R`. The rule's `η_k` gives capital the root 0.9 under full information.

use infoset::Economy;
use infoset_oracles::random::RandomEconomy;
use nalgebra::dmatrix;

use crate::harness::{Inputs, Parameter, Result, require};

/// The weight of capital in output.
pub const CAPITAL_SHARE: f64 = 0.5;
/// The effect of technology on next period's capital.
pub const INVESTMENT: f64 = 0.4;
/// The root of capital under full information.
pub const CAPITAL_ROOT: f64 = 0.9;

pub const PHI: Parameter = Parameter::real("phi", 0.8, "persistence of technology, φ")
    .at_least(-1.0)
    .at_most(1.0);

#[derive(Clone, Copy)]
pub struct NoisyOutput {
    pub lambda: f64,
    pub phi: f64,
    pub r: f64,
}

impl NoisyOutput {
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        Ok(Self {
            lambda: inputs.real("lambda")?,
            phi: inputs.real("phi")?,
            r: inputs.real("var_w")?,
        })
    }

    /// The matrices for `ξ = (k, z, w)`.
    pub fn matrices(&self) -> RandomEconomy {
        const MU: f64 = 0.25;
        RandomEconomy {
            transition: dmatrix![self.lambda, INVESTMENT, 0.0; 0.0, self.phi, 0.0; 0.0, 0.0, 0.0],
            loading: dmatrix![0.0, 0.0; 1.0, 0.0; 0.0, self.r.sqrt()],
            indicators: dmatrix![CAPITAL_SHARE, 1.0, 1.0],
            choices_on_states: dmatrix![-MU; 0.0; 0.0],
            choices_on_indicators: dmatrix![0.0],
            rule: dmatrix![(self.lambda - CAPITAL_ROOT) / MU, 0.8, 0.0],
        }
    }
}

/// The library's economy with the oracle's matrices.
pub fn economy(model: &RandomEconomy) -> infoset::Result<Economy> {
    let model = model.clone();
    Economy::from_loading(model.transition, model.loading, model.indicators)?.with_choices(
        model.choices_on_states,
        model.choices_on_indicators,
        model.rule,
    )
}

/// The periods that an oracle needs for errors with this root to die out.
pub fn horizon(root: f64) -> Result<usize> {
    require(
        root < 0.9999,
        format!(
            "the filtering error has the root {root:.6}, too near one to iterate on: a root of F on \
             the unit circle is barely detectable, so Prop. 2's conditions almost fail"
        ),
    )?;
    Ok(infoset_oracles::agents::horizon(root.max(CAPITAL_ROOT)))
}
