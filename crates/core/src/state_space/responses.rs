//! Impulse responses and the decomposition of forecast-error variances.

use infoset_linalg::internal::{BlockSparse, absolute, check_finite, sum, without_rounding};

use super::StateSpace;
use super::schedule::Schedule;
use crate::{Matrix, Result};

impl StateSpace {
    /// The responses of the observables (rows) to one standard deviation of each shock (columns),
    /// for `periods` periods from the impact on.
    pub fn impulse_responses(&self, periods: usize) -> Result<Vec<Matrix>> {
        Schedule::constant(self).impulse_responses(0, periods)
    }

    /// Each shock's share (columns) in each observable's (rows) forecast-error variance, at horizons
    /// 1 to `horizons`. A row is zero where there is no forecast error.
    ///
    /// Forecasts are made knowing the state. For the limit, see [`Moments::variance_shares`].
    ///
    /// [`Moments::variance_shares`]: super::Moments::variance_shares
    pub fn variance_decomposition(&self, horizons: usize) -> Result<Vec<Matrix>> {
        let mut variances = Matrix::zeros(self.observables(), self.shocks());
        let mut shares = Vec::new();
        for response in self.impulse_responses(horizons)? {
            variances += response.map(|x| x * x);
            check_finite("variance decomposition", &variances.column_sum())?;
            shares.push(row_shares(variances.clone()));
        }
        Ok(shares)
    }
}

/// Each row divided by its sum, unless that is zero.
pub(super) fn row_shares(mut variances: Matrix) -> Matrix {
    for mut row in variances.row_iter_mut().filter(|row| row.sum() > 0.0) {
        row /= row.sum();
    }
    variances
}

impl Schedule<'_> {
    pub fn impulse_responses(&self, start: usize, periods: usize) -> Result<Vec<Matrix>> {
        self.require(start.saturating_add(periods))?;
        let mut responses = Vec::new();
        let mut states = Matrix::zeros(0, 0);
        let prepare = |model: &StateSpace| {
            [&model.transition, &model.observation]
                .map(|matrix| [matrix, &absolute(matrix)].map(BlockSparse::new))
        };
        let product = |[matrix, sizes]: &[BlockSparse; 2], x: &Matrix| {
            without_rounding(matrix.times(x), &sizes.times(&absolute(x)))
        };
        for (model, prepared) in self.prepared(start..start + periods, prepare) {
            let [transition, observation] = &*prepared;
            let response = if responses.is_empty() {
                states = model.shock_loading.clone();
                sum(&product(observation, &states), &model.noise_loading)
            } else {
                states = product(transition, &states);
                product(observation, &states)
            };
            check_finite("impulse responses", &response)?;
            responses.push(response);
        }
        Ok(responses)
    }
}
