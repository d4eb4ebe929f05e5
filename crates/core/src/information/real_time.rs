//! The agents' filter before it has converged (BGW §4.1), and on recorded data.

use infoset_linalg::internal::{check_matrix, thin_factor};

use super::{Economy, FilterStep};
use crate::state_space::{check_data, check_periods, check_vector};
use crate::{Error, Gaussian, Matrix, Prior, Result, Smoothed, StateSpace, TimeVarying, Vector};

/// The filter of an [`Economy`] that starts in period 0 from an uncertain state.
#[derive(Clone, Debug)]
pub struct RealTimeFilter {
    economy: Economy,
    mean: Vector,
    steps: Vec<FilterStep>,
    /// A factor of `P₀`.
    start: Matrix,
}

impl Economy {
    /// The recursion (14)–(16) for `periods` periods, starting from the given `P` in the first.
    pub fn filter_path(
        &self,
        prediction_covariance: &Matrix,
        periods: u32,
    ) -> Result<Vec<FilterStep>> {
        let (n, r) = self.indicators().shape();
        check_matrix("prior covariance", prediction_covariance, r, r)?;
        let prior = Prior::new(Vector::zeros(r), prediction_covariance)?.about_first_period();
        check_periods(periods as usize)?;
        // Covariances and gains do not depend on the data.
        let path = self
            .parallel_problem()
            .filter(&prior, &Matrix::zeros(periods as usize, n))?;
        (path
            .predicted_states
            .into_iter()
            .zip(path.states)
            .zip(path.gains)
            .enumerate())
        .map(|(period, ((before, after), gain))| {
            self.step(before.covariance, after.covariance, gain)
                .map_err(|cause| Error::in_period(period, cause))
        })
        .collect()
    }

    /// The filter for `periods` periods, when `ξ[0]` has the given mean and covariance and agents
    /// know only that.
    pub fn real_time(
        &self,
        mean: Vector,
        covariance: &Matrix,
        periods: u32,
    ) -> Result<RealTimeFilter> {
        let r = self.transition().nrows();
        check_vector("prior mean", &mean, r)?;
        let start = thin_factor("prior covariance", covariance, r)?;
        Ok(RealTimeFilter {
            economy: self.clone(),
            mean,
            steps: self.filter_path(covariance, periods)?,
            start,
        })
    }

    /// What agents with this prior believe about the state in each period, given the indicators so far.
    ///
    /// NaN marks an indicator that they did not see. Agents who have always been filtering start
    /// from the steady-state `M`, or from `P` with [`Prior::about_first_period`].
    pub fn estimates(&self, prior: &Prior, indicators: &Matrix) -> Result<Vec<Gaussian>> {
        Ok(self
            .given_estimates(prior, indicators)?
            .filter(prior, indicators)?
            .states)
    }

    /// What those agents believe about every period's state and shocks after seeing all the indicators.
    pub fn smoothed_estimates(&self, prior: &Prior, indicators: &Matrix) -> Result<Smoothed> {
        self.given_estimates(prior, indicators)?
            .smooth(prior, indicators)
    }

    /// The economy as its agents see it along this sample: they know their own estimates, so the
    /// terms `Jξ̂` and `Nξ̂` are intercepts of the parallel problem.
    fn given_estimates(&self, prior: &Prior, indicators: &Matrix) -> Result<TimeVarying> {
        let (parallel, n) = (self.parallel_problem(), self.indicators().nrows());
        check_data(indicators, n)?;
        let mut centred = prior.clone();
        centred.mean.fill(0.0);
        let gains = parallel.filter(&centred, &(indicators * 0.0))?.gains;
        let mut estimate = prior.mean.clone();
        let mut periods = Vec::new();
        for (t, parallel_gain) in gains.iter().enumerate() {
            let choices = self.state_feedback() * &estimate;
            let forecast = if t == 0 && prior.about_first_period {
                estimate
            } else {
                self.transition() * estimate + &choices
            };
            let surprise = indicators.row(t).transpose()
                - (self.indicators() + self.indicator_feedback()) * &forecast;
            let gain = self
                .gain(parallel_gain)
                .map_err(|cause| Error::in_period(t, cause))?;
            // A missing indicator has a zero column in β̃, so its surprise does not matter.
            estimate = forecast + gain * surprise.map(|x| if x.is_nan() { 0.0 } else { x });
            let period = parallel
                .clone()
                .with_state_intercept(choices)
                .and_then(|period| {
                    period.with_observation_intercept(self.indicator_feedback() * &estimate)
                });
            periods.push(period.map_err(|cause| Error::in_period(t, cause))?);
        }
        if periods.is_empty() {
            periods.push(parallel.clone());
        }
        TimeVarying::new(periods)
    }
}

impl RealTimeFilter {
    /// `P`, `M`, `β̃` and `β` in each period.
    pub fn steps(&self) -> &[FilterStep] {
        &self.steps
    }

    /// The joint process (22) with each period's own gain, observing `y = G¹ξ + G²ξ̂`.
    ///
    /// The shocks of period 0 draw the initial state, so the state before it is irrelevant: use any
    /// known one as the prior.
    pub fn outcomes(&self, on_states: &Matrix, on_estimates: &Matrix) -> Result<TimeVarying> {
        let (economy, r) = (&self.economy, self.mean.len());
        let observation = economy.joint_observation(on_states, on_estimates)?;
        let period = |(t, step): (usize, &FilterStep)| {
            if t > 0 {
                return economy
                    .joint_period(step, economy.shock_loading())?
                    .observing(observation.clone());
            }
            let loading = economy
                .joint_period(step, &self.start)?
                .shock_loading()
                .clone();
            StateSpace::new(Matrix::zeros(2 * r, 2 * r), loading, observation.clone())?
                .with_state_intercept(self.mean.clone().resize_vertically(2 * r, 0.0))
        };
        TimeVarying::new(
            self.steps
                .iter()
                .enumerate()
                .map(period)
                .collect::<Result<_>>()?,
        )
    }
}
