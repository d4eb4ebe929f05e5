//! The likelihood alone, by the fastest route that can vouch for its digits.
//!
//! Chandrasekhar's recursions take complete periods from a stationary start, and the covariance
//! filter takes gaps and other priors. Both subtract variances, so they watch their own rounding,
//! and leave every doubtful case and every error to the square-root filter.

mod chandrasekhar;
mod covariance;
mod kernels;
mod pass;
mod record;
mod reduced;
mod score;
mod tally;

use infoset_linalg::internal::{check_finite, gram, product};

pub(super) use self::pass::Belief;
use self::pass::{Opening, Sample};
pub(super) use self::record::Gain;
use self::record::Record;
pub(super) use self::reduced::Reduced;
pub use self::score::{Observed, Score};
use super::recursion::FINITE;
use super::schedule::Schedule;
use super::{Prior, StateSpace, check_data, check_periods};
use crate::{Error, Matrix, Result};

/// How many periods each route took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Routes {
    /// Chandrasekhar's recursions.
    pub chandrasekhar: usize,
    /// The covariance filter.
    pub covariance: usize,
    /// The square-root filter.
    pub square_root: usize,
    /// The periods of the first two routes in which the gain was steady.
    pub steady: usize,
    /// Not periods, but the observations after the presample that resolved a diffuse prior.
    pub diffuse: usize,
    /// The observations after the presample that the others determine exactly.
    pub redundant: usize,
}

impl StateSpace {
    /// The Gaussian log-likelihood, without storing the filter's output.
    ///
    /// An observation that the model determines exactly from earlier ones adds nothing if it agrees
    /// with them, and is an error if it does not.
    pub fn log_likelihood(&self, prior: &Prior, data: &Matrix) -> Result<f64> {
        Ok(self.traced_log_likelihood(Some(prior), data, 0)?.0)
    }

    /// The log-likelihood from [`Prior::long_run`] of the periods after the first `presample`,
    /// given those. It is an error if `data` has fewer than `presample` rows.
    ///
    /// Values for two models are comparable only if the observables have as many unit roots in both,
    /// or if the presample is long enough to resolve them.
    ///
    /// ```
    /// use infoset::StateSpace;
    /// use infoset::nalgebra::dmatrix;
    ///
    /// // Given the first value, the second is normal with mean 1 and variance 1.
    /// let model = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0])?;
    /// let value = model.long_run_log_likelihood(&dmatrix![2.0; 1.0], 1)?;
    /// assert!((value + 0.5 * std::f64::consts::TAU.ln()).abs() < 1e-12);
    /// # Ok::<(), infoset::Error>(())
    /// ```
    pub fn long_run_log_likelihood(&self, data: &Matrix, presample: usize) -> Result<f64> {
        Ok(self.traced_log_likelihood(None, data, presample)?.0)
    }

    /// The log-likelihood, from the long-run prior if none is given, and the routes that it took.
    /// This is for infoset's own use, and may change in any release.
    #[doc(hidden)]
    pub fn traced_log_likelihood(
        &self,
        prior: Option<&Prior>,
        data: &Matrix,
        presample: usize,
    ) -> Result<(f64, Routes)> {
        if presample > data.nrows() {
            return Err(Error::InvalidArgument(format!(
                "a presample of {presample} periods is longer than the {} periods of data",
                data.nrows()
            )));
        }
        check_periods(data.nrows())?;
        check_data(data, self.observables())?;
        let reduced = Reduced::new(self);
        if let Some(prior) = prior {
            return self.starting_from(prior, &reduced, data, presample, false, None);
        }
        // The states that matter can be stationary even if the model is not.
        let start = reduced.stationary_start();
        match start
            .as_ref()
            .and_then(|start| reduced.stationary_pass(start, true, Sample::new(data, presample)))
        {
            Some(found) => Ok(found),
            None => self.starting_from(
                &Prior::long_run(self)?,
                &reduced,
                data,
                presample,
                start.is_some(),
                None,
            ),
        }
    }

    /// The prior, if it is this model's stationary one apart from trends that no observable shows.
    fn stationary_start(&self, reduced: &Reduced, prior: &Prior) -> Option<Belief> {
        if !prior.is_stationary_under(self)
            || product(&self.observation, &prior.diffuse)
                .iter()
                .any(|&x| x != 0.0)
        {
            return None;
        }
        Some(Belief {
            mean: prior.mean.select_rows(&reduced.carried),
            covariance: prior.covariance_of(&reduced.carried),
        })
    }

    /// Runs the square-root filter until a fast one can do the rest, unless that was `tried` from
    /// the start. One more attempt follows, when the data have had time to narrow a wide prior.
    ///
    /// Each period's log density is added to `densities`, if they are wanted.
    pub(super) fn starting_from(
        &self,
        prior: &Prior,
        reduced: &Reduced,
        data: &Matrix,
        presample: usize,
        mut tried: bool,
        mut densities: Option<&mut Vec<f64>>,
    ) -> Result<(f64, Routes)> {
        let sample = Sample::new(data, presample);
        if !tried
            && densities.is_none()
            && let Some(start) = self.stationary_start(reduced, prior)
        {
            // The shocks also move any trends, so only a start without them solves its equation.
            let verify = !reduced.carries(&prior.diffuse);
            if let Some(found) = reduced.stationary_pass(&start, verify, sample) {
                return Ok(found);
            }
            tried = true;
        }
        let (schedule, mut belief) = Schedule::constant(self).begin(prior, data)?;
        let (mut total, mut routes) = (0.0, Routes::default());
        let wait = reduced.states() + 1;
        let mut due = if tried {
            wait
        } else {
            usize::from(prior.about_first_period)
        };
        for (period, row) in data.row_iter().enumerate() {
            if period >= due && reduced.can_take_over(&belief) {
                let start = Belief {
                    mean: belief.mean.select_rows(&reduced.carried),
                    covariance: gram(&belief.factors[FINITE].select_rows(&reduced.carried)),
                };
                let record = densities.is_some().then(|| Record::new(0));
                if let Some((rest, fast, record)) =
                    reduced.recorded_pass(&start, Opening::At(period), sample, record)
                {
                    if let Some((densities, record)) = densities.as_mut().zip(record) {
                        let before = [&0.0].into_iter().chain(&record.totals);
                        densities.extend(
                            record
                                .totals
                                .iter()
                                .zip(before)
                                .map(|(now, before)| now - before),
                        );
                    }
                    (total, routes) = (
                        total + rest,
                        Routes {
                            square_root: period,
                            diffuse: routes.diffuse,
                            redundant: routes.redundant,
                            ..fast
                        },
                    );
                    break;
                }
                due = if tried { usize::MAX } else { period + wait };
                tried = true;
            }
            let update = belief.update(belief.predict(schedule.at(period)), &row.transpose())?;
            densities
                .iter_mut()
                .for_each(|densities| densities.push(update.log_density));
            if period >= sample.presample {
                total += update.log_density;
                routes.diffuse += update.diffuse;
                routes.redundant += update.redundant;
            }
            routes.square_root += 1;
        }
        check_finite("log-likelihood", [&total])?;
        Ok((total, routes))
    }
}
