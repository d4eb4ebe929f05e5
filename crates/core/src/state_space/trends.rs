//! Removing unit and explosive roots that the observables do not depend on.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::{
    natural_scale, orthonormal_completion, scaled, unreachable_directions, vstack,
};

use super::StateSpace;
use crate::{Matrix, Result};

impl StateSpace {
    /// An orthonormal basis of the directions with unit or explosive roots that the observables
    /// ignore, and the units of the states in which it is orthonormal.
    pub(crate) fn hidden_trends(&self) -> Result<(Matrix, Vec<f64>)> {
        let mut states = natural_scale(
            &vstack(&[&self.transition, &self.observation]),
            &vstack(&[&self.shock_loading, &self.noise_loading]),
        )?;
        let signals = states.split_off(self.states());
        let hidden = unreachable_directions(
            &scaled(&self.transition, &states, &states).transpose(),
            &scaled(&self.observation, &signals, &states).transpose(),
            |root| root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE,
        )?;
        Ok((hidden, states))
    }

    /// An equivalent model, without intercepts, whose unit and explosive roots are all detectable.
    pub(crate) fn without_hidden_trends(&self) -> Result<Self> {
        let (hidden, states) = &self.hidden_trends()?;
        if hidden.ncols() == 0 {
            return Ok(self.clone());
        }
        let kept = orthonormal_completion(hidden)
            .columns_range(hidden.ncols()..)
            .into_owned();
        let loading = scaled(&self.shock_loading, states, &vec![1.0; self.shocks()]);
        let observation = scaled(&self.observation, &vec![1.0; self.observables()], states) * &kept;
        Self::new(
            kept.tr_mul(&scaled(&self.transition, states, states)) * &kept,
            kept.tr_mul(&loading),
            observation,
        )?
        .with_noise_loading(self.noise_loading.clone())
    }
}
