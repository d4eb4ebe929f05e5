//! Second moments after Hodrick and Prescott's (1997) filter, without a grid of frequencies.

use infoset_linalg::internal::{blocks, hstack, vstack};
use nalgebra::dmatrix;

use super::StateSpace;
use crate::{Error, Matrix, Result, Root};

impl StateSpace {
    /// A model with the same autocovariances and variance shares as the Hodrick–Prescott cycles of the
    /// observables, in an infinite sample. Its paths and responses are not those of the cycles.
    ///
    /// The cycle's gain is `|m|² |(1 − z)² / θ(z)|²` for an AR(2) polynomial `θ` with roots `1/m` and
    /// its conjugate. Passing the shocks twice through `|m| (1 − L)² / θ(L)` has the same gain.
    pub fn hodrick_prescott_cycle(&self, smoothing: f64) -> Result<Self> {
        if !(smoothing > 0.0 && smoothing <= 1e12) {
            return Err(Error::InvalidArgument(format!(
                "the HP filter's λ is {smoothing}, but must be above 0 and at most 1e12"
            )));
        }
        // m + 1/m = 2 + i/√λ.
        let shift = Root::new(0.0, 0.5 / smoothing.sqrt());
        let m = (1.0 + shift + (shift * (shift + 2.0)).sqrt()).inv();
        let each_shock =
            |matrix: Matrix| Matrix::identity(self.shocks(), self.shocks()).kronecker(&matrix);
        let section = Self::new(
            each_shock(dmatrix![2.0 * m.re, 1.0, 0.0; -m.norm_sqr(), 0.0, 1.0; 0.0, 0.0, 0.0]),
            each_shock(dmatrix![1.0; -2.0; 1.0] * m.norm()),
            each_shock(dmatrix![1.0, 0.0, 0.0]),
        )?;
        self.driven_by(&section)?.driven_by(&section)
    }

    /// This model, without its intercepts, when its shocks are the noise-free observables of `input`.
    fn driven_by(&self, input: &Self) -> Result<Self> {
        let through = &self.shock_loading * &input.observation;
        Self::new(
            blocks(
                &self.transition,
                &(&through * &input.transition),
                &Matrix::zeros(input.states(), self.states()),
                &input.transition,
            ),
            vstack(&[&(through * &input.shock_loading), &input.shock_loading]),
            hstack(&[
                &self.observation,
                &(&self.noise_loading * &input.observation),
            ]),
        )
    }
}
