//! Which shocks account for the data.

use std::ops::Range;

use infoset_linalg::internal::{
    BlockSparse, add_multiple, both, check_finite, check_matrix, column, column_mut, view, zeros,
};

use super::{Motion, Prior, StateSpace};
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
        let reported = Self {
            observation: other.observation.clone(),
            noise_loading: other.noise_loading.clone(),
            ..self.clone()
        };
        // Shocks in a period that the prior describes act only as measurement noise.
        let late = usize::from(prior.about_first_period).min(data.nrows());
        let mut shocks = reported.contributions(&sizes.rows_range(late..).into_owned())?;
        for (k, part) in shocks.iter_mut().enumerate().filter(|_| late > 0) {
            *part = part.clone().insert_row(0, 0.0);
            part.row_mut(0)
                .tr_copy_from(&(other.noise_loading.column(k) * sizes[(0, k)]));
        }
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
        let motion = Motion::of(self, &self.observation, &self.noise_loading);
        let (m, periods) = (motion.states, shocks.nrows());
        let step = BlockSparse::new(view(&motion.map).columns(0..m));
        let of_some = |some: Range<usize>| {
            let mut parts = vec![zeros(periods, motion.map.nrows() - m); some.len()];
            let mut effects = zeros(motion.map.nrows(), some.len());
            for t in 0..periods {
                effects = step.times(view(&effects).rows(0..m));
                for ((at, k), part) in some.clone().enumerate().zip(&mut parts) {
                    add_multiple(
                        column_mut(&mut effects, at),
                        shocks[(t, k)],
                        column(&motion.map, m + k),
                    );
                    part.row_mut(t).copy_from_slice(&column(&effects, at)[m..]);
                }
            }
            parts
        };
        let half = self.shocks() / 2;
        let (mut parts, rest) = both(|| of_some(0..half), || of_some(half..self.shocks()));
        parts.extend(rest);
        check_finite(
            "historical decomposition",
            parts.iter().flat_map(Matrix::as_slice),
        )?;
        Ok(parts)
    }
}
