//! Which shocks account for the data.

use infoset_linalg::internal::{
    BlockSparse, add_multiple, check_finite, check_matrix, column, column_mut, zeros,
};

use super::{Prior, StateSpace};
use crate::{Matrix, Result};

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
        let sizes = Matrix::from_fn(data.nrows(), self.shocks(), |t, k| {
            smoothed.shocks[t].mean[k]
        });
        let shocks = self.contributions_to(other, &sizes, prior.about_first_period)?;
        let mut baseline = Matrix::zeros(data.nrows(), other.observables());
        for (t, state) in smoothed.states.iter().enumerate() {
            let whole = &other.observation_intercept
                + &other.observation * &state.mean
                + &other.noise_loading * &smoothed.shocks[t].mean;
            baseline.row_mut(t).tr_copy_from(&whole);
        }
        shocks.iter().for_each(|part| baseline -= part);
        check_finite("historical decomposition", &baseline)?;
        Ok(HistoricalDecomposition { shocks, baseline })
    }

    /// What each shock's own path, a column of `shocks`, adds to the observations from the first
    /// period on. Each matrix has a row for each period and a column for each observable.
    pub fn contributions(&self, shocks: &Matrix) -> Result<Vec<Matrix>> {
        check_matrix("path of shocks", shocks, shocks.nrows(), self.shocks())?;
        self.contributions_to(self, shocks, false)
    }

    /// With `late`, the first period's shocks move no state.
    fn contributions_to(&self, other: &Self, shocks: &Matrix, late: bool) -> Result<Vec<Matrix>> {
        let (periods, count) = shocks.shape();
        let [transition, observation] =
            [&self.transition, &other.observation].map(BlockSparse::new);
        let mut parts = vec![zeros(periods, other.observables()); count];
        let mut effects = zeros(self.states(), count);
        for t in 0..periods {
            effects = transition.times(&effects);
            for k in (0..count).filter(|_| t > 0 || !late) {
                add_multiple(
                    column_mut(&mut effects, k),
                    shocks[(t, k)],
                    column(&self.shock_loading, k),
                );
            }
            let mut seen = observation.times(&effects);
            for (k, part) in parts.iter_mut().enumerate() {
                add_multiple(
                    column_mut(&mut seen, k),
                    shocks[(t, k)],
                    column(&other.noise_loading, k),
                );
                part.row_mut(t).tr_copy_from(&seen.column(k));
            }
            check_finite("historical decomposition", &seen)?;
        }
        Ok(parts)
    }
}
