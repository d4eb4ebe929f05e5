//! The Kalman (1960) filter over a sample, and forecasts.

use infoset_linalg::internal::check_finite;

use super::schedule::Schedule;
use super::{Gaussian, Prior, Recursion, StateSpace, check_data};
use crate::{Matrix, Result, Vector};

/// The output of the Kalman filter, with one entry for each period.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filtered {
    /// The state given the data up to the period.
    pub states: Vec<Gaussian>,
    /// The state given the data before the period.
    pub predicted_states: Vec<Gaussian>,
    /// The observations given the data before the period.
    pub predicted_observations: Vec<Gaussian>,
    /// The revision of the state's mean for a unit surprise in each observation.
    pub gains: Vec<Matrix>,
    /// The log density of the period's data given the earlier data.
    pub log_densities: Vec<f64>,
    /// How many observations the model determined exactly from others. They agreed with it, and add
    /// nothing to the likelihood.
    pub redundant_observations: usize,
}

impl Filtered {
    /// The Gaussian log-likelihood of the sample.
    pub fn log_likelihood(&self) -> f64 {
        self.log_densities.iter().sum()
    }
}

/// Distributions for the periods after a sample, starting one period ahead.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Forecast {
    /// The states.
    pub states: Vec<Gaussian>,
    /// The observations, measurement noise included.
    pub observations: Vec<Gaussian>,
}

impl StateSpace {
    /// Runs the Kalman filter. `data` has one row for each period, and NaN where a value is missing.
    pub fn filter(&self, prior: &Prior, data: &Matrix) -> Result<Filtered> {
        Schedule::constant(self).filter(prior, data)
    }

    /// Forecasts for the `horizon` periods after `data`.
    pub fn forecast(&self, prior: &Prior, data: &Matrix, horizon: usize) -> Result<Forecast> {
        Schedule::constant(self).forecast(prior, data, horizon)
    }
}

impl Schedule<'_> {
    /// Checks the prior and the data, and starts the recursion.
    pub fn begin(self, prior: &Prior, data: &Matrix) -> Result<(Self, Recursion)> {
        self.require(data.nrows())?;
        check_data(data, self.at(0).observables())?;
        Ok((self.starting_from(prior)?, Recursion::new(prior)?))
    }

    pub fn filter(self, prior: &Prior, data: &Matrix) -> Result<Filtered> {
        let (schedule, mut belief) = self.begin(prior, data)?;
        let mut filtered = Filtered::default();
        for (period, row) in data.row_iter().enumerate() {
            let prediction = belief.predict(schedule.at(period));
            filtered.predicted_states.push(prediction.state()?);
            filtered
                .predicted_observations
                .push(prediction.observations()?);
            let update = belief.update(prediction, &row.transpose())?;
            filtered.states.push(belief.state()?);
            filtered.gains.push(update.gain);
            filtered.log_densities.push(update.log_density);
            filtered.redundant_observations += update.redundant;
        }
        Ok(filtered)
    }

    pub fn log_likelihood(self, prior: &Prior, data: &Matrix) -> Result<f64> {
        let (schedule, mut belief) = self.begin(prior, data)?;
        schedule.absorb(&mut belief, data)
    }

    pub fn forecast(self, prior: &Prior, data: &Matrix, horizon: usize) -> Result<Forecast> {
        let end = data.nrows().saturating_add(horizon);
        self.require(end)?;
        let (schedule, mut belief) = self.begin(prior, data)?;
        schedule.absorb(&mut belief, data)?;
        let nothing = Vector::repeat(data.ncols(), f64::NAN);
        let mut forecast = Forecast::default();
        for period in data.nrows()..end {
            let prediction = belief.predict(schedule.at(period));
            forecast.states.push(prediction.state()?);
            forecast.observations.push(prediction.observations()?);
            belief.update(prediction, &nothing)?;
        }
        Ok(forecast)
    }

    /// Takes the belief through the data, and returns their log density.
    fn absorb(&self, belief: &mut Recursion, data: &Matrix) -> Result<f64> {
        let mut total = 0.0;
        for (period, row) in data.row_iter().enumerate() {
            let update = belief.update(belief.predict(self.at(period)), &row.transpose())?;
            total += update.log_density;
        }
        check_finite("log-likelihood", [&total])?;
        Ok(total)
    }
}
