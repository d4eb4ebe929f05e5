//! State-space models whose matrices change from period to period.

use infoset_linalg::internal::{check_shape, hstack};

use super::schedule::Schedule;
use super::{Filtered, Forecast, Path, Prior, Smoothed, StateSpace};
use crate::{Error, Matrix, Result, Vector};

/// A [`StateSpace`] for each period of a sample. The methods are those of [`StateSpace`].
///
/// Period `t`'s model takes the state from `t − 1` to `t`, and gives the observations in `t`.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeVarying {
    periods: Vec<StateSpace>,
}

impl TimeVarying {
    /// All periods need the same number of states and of observables.
    ///
    /// A period with fewer shocks than another gets further ones that have no effect.
    pub fn new(mut periods: Vec<StateSpace>) -> Result<Self> {
        let shape = periods
            .first()
            .ok_or(Error::TooFewPeriods {
                available: 0,
                needed: 1,
            })?
            .observation
            .shape();
        let shocks = periods.iter().map(StateSpace::shocks).max().unwrap_or(0);
        for (period, model) in periods.iter_mut().enumerate() {
            check_shape("observation matrix", model.observation.shape(), shape)
                .map_err(|cause| Error::in_period(period, cause))?;
            for loading in [&mut model.shock_loading, &mut model.noise_loading] {
                *loading = hstack(&[
                    loading,
                    &Matrix::zeros(loading.nrows(), shocks - loading.ncols()),
                ]);
            }
        }
        Ok(Self { periods })
    }

    /// The model of each period.
    pub fn periods(&self) -> &[StateSpace] {
        &self.periods
    }

    fn schedule(&self) -> Schedule<'_> {
        Schedule::varying(&self.periods)
    }

    /// See [`StateSpace::filter`].
    pub fn filter(&self, prior: &Prior, data: &Matrix) -> Result<Filtered> {
        self.schedule().filter(prior, data)
    }

    /// See [`StateSpace::log_likelihood`].
    pub fn log_likelihood(&self, prior: &Prior, data: &Matrix) -> Result<f64> {
        self.schedule().log_likelihood(prior, data)
    }

    /// See [`StateSpace::smooth`].
    pub fn smooth(&self, prior: &Prior, data: &Matrix) -> Result<Smoothed> {
        self.schedule().smooth(prior, data, 0)
    }

    /// See [`StateSpace::draw_histories`].
    pub fn draw_histories(
        &self,
        prior: &Prior,
        data: &Matrix,
        count: usize,
        seed: u64,
    ) -> Result<Vec<Path>> {
        self.schedule().draw_histories(prior, data, count, seed)
    }

    /// See [`StateSpace::forecast`]. The model must cover the forecast periods too.
    pub fn forecast(&self, prior: &Prior, data: &Matrix, horizon: usize) -> Result<Forecast> {
        self.schedule().forecast(prior, data, horizon)
    }

    /// A random path over all periods. See [`StateSpace::simulate`].
    pub fn simulate(&self, prior: &Prior, seed: u64) -> Result<Path> {
        self.schedule().simulate(prior, self.periods.len(), seed)
    }

    /// See [`StateSpace::propagate`].
    pub fn propagate(&self, initial: &Vector, shocks: &Matrix) -> Result<Path> {
        self.schedule().propagate(initial, shocks)
    }

    /// The responses to the shocks of the period at index `start`. See [`StateSpace::impulse_responses`].
    pub fn impulse_responses(&self, start: usize, periods: usize) -> Result<Vec<Matrix>> {
        self.schedule().impulse_responses(start, periods)
    }

    /// The distribution of the states and observations in each period, before any data.
    pub fn moments(&self, prior: &Prior) -> Result<Forecast> {
        self.forecast(
            prior,
            &Matrix::zeros(0, self.periods[0].observables()),
            self.periods.len(),
        )
    }
}
