//! Which shocks account for the data.

use infoset_linalg::internal::{check_finite, check_matrix};

use super::{Prior, StateSpace};
use crate::{Matrix, Result, Vector};

/// Smoothed variables as a sum of parts. Each matrix has a row for each period and a column for each variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HistoricalDecomposition {
    /// The effect of each shock's smoothed values since the sample began.
    pub shocks: Vec<Matrix>,
    /// The rest: the intercepts and the smoothed state before the sample.
    pub baseline: Matrix,
}

impl StateSpace {
    /// Splits the smoothed observations by shock. The parts add up to `data` where it is not missing.
    pub fn historical_decomposition(
        &self,
        prior: &Prior,
        data: &Matrix,
    ) -> Result<HistoricalDecomposition> {
        self.historical_decomposition_of(self, prior, data)
    }

    /// The same for the observables of `other`, a model with the same states and shocks.
    pub fn historical_decomposition_of(
        &self,
        other: &Self,
        prior: &Prior,
        data: &Matrix,
    ) -> Result<HistoricalDecomposition> {
        check_matrix(
            "other model's shock loading",
            &other.shock_loading,
            self.states(),
            self.shocks(),
        )?;
        let smoothed = self.smooth(prior, data)?;
        let (periods, count) = (data.nrows(), self.shocks());
        let mut baseline = Matrix::zeros(periods, other.observables());
        let mut shocks = vec![baseline.clone(); count];
        let mut effects = Matrix::zeros(self.states(), count);
        for (t, (state, shock)) in smoothed.states.iter().zip(&smoothed.shocks).enumerate() {
            let sizes = Matrix::from_diagonal(&shock.mean);
            if t > 0 || !prior.about_first_period {
                effects = &self.transition * effects + &self.shock_loading * &sizes;
            }
            let seen = &other.observation * &effects + &other.noise_loading * sizes;
            for (part, column) in shocks.iter_mut().zip(seen.column_iter()) {
                part.row_mut(t).tr_copy_from(&column);
            }
            let rest: Vector = &other.observation_intercept
                + &other.observation * (&state.mean - effects.column_sum());
            baseline.row_mut(t).tr_copy_from(&rest);
        }
        check_finite("historical decomposition", &baseline)?;
        Ok(HistoricalDecomposition { shocks, baseline })
    }
}
