//! Removing unit and explosive roots that the observables do not depend on.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::{
    natural_scale, orthonormal_completion, scaled, unreachable_directions, vstack,
};

use super::StateSpace;
use crate::Result;

impl StateSpace {
    /// An equivalent model, without intercepts, whose unit and explosive roots are all detectable.
    pub(crate) fn without_hidden_trends(&self) -> Result<Self> {
        let m = self.states();
        let scale = natural_scale(
            &vstack(&[&self.transition, &self.observation]),
            &vstack(&[&self.shock_loading, &self.noise_loading]),
        )?;
        let (states, signals) = scale.split_at(m);
        let transition = scaled(&self.transition, states, states);
        let seen = scaled(&self.observation, signals, states).transpose();
        let hidden = unreachable_directions(&transition.transpose(), &seen, |root| {
            root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE
        })?;
        if hidden.ncols() == 0 {
            return Ok(self.clone());
        }
        let kept = orthonormal_completion(&hidden)
            .columns_range(hidden.ncols()..)
            .into_owned();
        let loading = scaled(&self.shock_loading, states, &vec![1.0; self.shocks()]);
        let observation = scaled(&self.observation, &vec![1.0; signals.len()], states) * &kept;
        Self::new(
            kept.tr_mul(&transition) * &kept,
            kept.tr_mul(&loading),
            observation,
        )?
        .with_noise_loading(self.noise_loading.clone())
    }
}
