//! The econometrician's filter, smoother and forecast: every call of them is here.

use infoset::{Gaussian, HistoricalDecomposition, Matrix, Prior, StateSpace, Vector};
use infoset_estimate::Cause;
use infoset_model::Uncounted;
use nalgebra::stack;

use crate::sample::Sample;
use crate::solve::Solution;
use crate::{Error, Result, memory};

/// `process`, whose leading observables are the model's variables, as it shows in the data.
fn measured(solution: &Solution, process: &StateSpace, sample: &Sample) -> Result<StateSpace> {
    Ok(process
        .observing(process.observation().select_rows(&sample.rows))?
        .with_observation_intercept(sample.centre(solution))?
        .with_measurement_errors(&solution.measurement_covariance)?)
}

/// The core's error, with names and dates in place of positions.
fn explain(error: infoset::Error, sample: Option<&Sample>) -> Error {
    let (
        infoset::Error::StochasticSingularity {
            period,
            observable,
            determined_by,
            discrepancy,
            ..
        },
        Some(sample),
    ) = (&error, sample)
    else {
        return error.into();
    };
    let others: Vec<&str> = determined_by.iter().map(|&i| &*sample.names[i]).collect();
    let sources = match others.is_empty() {
        true => "the past".to_owned(),
        false => format!("{} and the past", others.join(", ")),
    };
    let message = format!(
        "stochastic singularity: in {} the model determines {} exactly from {sources}, but the data miss that value by \
         {discrepancy:.3e}; add a shock or a measurement error, or take a variable out of varobs",
        sample.labels[*period], sample.names[*observable]
    );
    Error::at_values(Cause::StochasticSingularity, message)
}

/// The log-likelihood, and the observations that it leaves out.
pub(crate) fn log_likelihood(solution: &Solution, sample: &Sample) -> Result<(f64, Uncounted)> {
    let model = measured(solution, &solution.actual()?, sample)?;
    Uncounted::beside_likelihood(&model, &sample.values, sample.presample)
        .map_err(|error| explain(error, Some(sample)))
}

/// The terms of a log-likelihood.
pub(crate) struct LogDensities {
    /// One for each period after the presample.
    pub by_period: Vec<f64>,
    pub redundant_observations: usize,
    pub is_diffuse: bool,
}

pub(crate) fn log_densities(
    solution: &Solution,
    process: &StateSpace,
    sample: &Sample,
) -> Result<LogDensities> {
    memory::filter(sample.labels.len(), process.states(), sample.rows.len())?;
    let model = measured(solution, process, sample)?;
    let filtered = (model.filter(&Prior::long_run(&model)?, &sample.values))
        .map_err(|error| explain(error, Some(sample)))?;
    let first = &filtered.predicted_observations[0].covariance;
    Ok(LogDensities {
        by_period: filtered.log_densities[sample.presample..].to_vec(),
        redundant_observations: filtered.redundant_observations,
        is_diffuse: first.iter().any(|x| x.is_infinite()),
    })
}

/// What is inferred about the reported variables (columns) in each period (rows).
pub(crate) struct Paths {
    /// NaN for a variable that the data leave undetermined.
    pub means: Matrix,
    pub standard_deviations: Matrix,
    /// The means of the agents' estimates, if those are tracked.
    pub estimates: Option<Matrix>,
}

/// The econometrician's model, with the variables to be reported as its last states.
///
/// A variable can be well determined while a trend in it is not, so its variance cannot be computed
/// from the states' covariance afterwards.
pub(crate) struct Tracked<'a> {
    model: StateSpace,
    prior: Prior,
    sample: Option<&'a Sample>,
    /// Where the reported variables start in the state. The agents' estimates of them follow.
    first: usize,
    has_estimates: bool,
    /// The level that each reported variable is a deviation from.
    centre: Vector,
}

impl<'a> Tracked<'a> {
    /// Without a sample nothing is observed, and the economy starts where the file says.
    pub fn new(
        solution: &Solution,
        process: &StateSpace,
        estimates: Option<&StateSpace>,
        sample: Option<&'a Sample>,
        rows: &[usize],
    ) -> Result<Self> {
        let (t, r, first) = (
            process.transition(),
            process.shock_loading(),
            process.states(),
        );
        let believed = estimates.map_or(Matrix::zeros(0, first), |model| {
            model.observation().select_rows(rows)
        });
        let shown = stack![process.observation().select_rows(rows); believed];
        let size = first + shown.nrows();
        memory::filter(0, size, 0)?;
        let wider = StateSpace::new(
            stack![t; &shown * t].resize_horizontally(size, 0.0),
            stack![r; &shown * r],
            process.observation().clone().resize_horizontally(size, 0.0),
        )?;
        let mut levels = solution.steady_state.clone();
        let (model, prior) = match sample {
            Some(sample) => {
                for (&row, &centre) in sample.rows.iter().zip(&sample.centre(solution)) {
                    levels[row] = centre;
                }
                let model = measured(solution, &wider, sample)?;
                let prior = Prior::long_run(&model)?;
                (model, prior)
            }
            None => {
                // The lags are known in the first period, and its shocks are not.
                let mut mean = solution.start.clone().resize_vertically(size, 0.0);
                let implied = shown * mean.rows(0, first);
                mean.rows_range_mut(first..).copy_from(&implied);
                let covariance = wider.shock_loading() * wider.shock_loading().transpose();
                let prior = Prior::new(mean, &covariance)?.about_first_period();
                (wider.observing(Matrix::zeros(0, size))?, prior)
            }
        };
        Ok(Self {
            model,
            prior,
            sample,
            first,
            has_estimates: estimates.is_some(),
            centre: levels.select_rows(rows),
        })
    }

    fn periods(&self) -> usize {
        self.sample.map_or(0, |sample| sample.labels.len())
    }

    /// Calls the core with the data, and explains its error.
    fn with_data<T>(&self, infer: impl FnOnce(&Matrix) -> infoset::Result<T>) -> Result<T> {
        let nothing = Matrix::zeros(0, 0);
        infer(self.sample.map_or(&nothing, |sample| &sample.values))
            .map_err(|error| explain(error, self.sample))
    }

    pub fn filter(&self) -> Result<Paths> {
        memory::filter(
            self.periods(),
            self.model.states(),
            self.model.observables(),
        )?;
        let filtered = self.with_data(|data| self.model.filter(&self.prior, data))?;
        Ok(self.paths(&filtered.states))
    }

    /// Also gives the means of the orthogonalised shocks, and then of the measurement errors.
    pub fn smooth(&self) -> Result<(Paths, Matrix)> {
        let (periods, count) = (self.periods(), self.model.shocks());
        memory::smoother(periods, self.first, self.model.states(), count)?;
        let smoothed = self.with_data(|data| self.model.smooth(&self.prior, data))?;
        let shocks = Matrix::from_fn(periods, count, |t, k| smoothed.shocks[t].mean[k]);
        Ok((self.paths(&smoothed.states), shocks))
    }

    /// Each shock's contribution to the reported variables' smoothed deviations.
    pub fn decompose(&self) -> Result<HistoricalDecomposition> {
        let (model, count) = (&self.model, self.centre.len());
        memory::shock_decomposition(self.periods(), count, model.shocks())?;
        let picks = |i, j| f64::from(j == self.first + i);
        let reported = model.observing(Matrix::from_fn(count, model.states(), picks))?;
        self.with_data(|data| model.historical_decomposition_of(&reported, &self.prior, data))
    }

    pub fn forecast(&self, periods: usize) -> Result<Paths> {
        memory::forecast(periods, self.model.states(), self.model.observables())?;
        let forecast = self.with_data(|data| self.model.forecast(&self.prior, data, periods))?;
        Ok(self.paths(&forecast.states))
    }

    fn paths(&self, states: &[Gaussian]) -> Paths {
        let (periods, count) = (states.len(), self.centre.len());
        let deviation = |t: usize, at: usize| states[t].covariance[(at, at)].sqrt();
        let means = |first: usize| {
            Matrix::from_fn(periods, count, |t, i| {
                match deviation(t, first + i).is_finite() {
                    true => self.centre[i] + states[t].mean[first + i],
                    false => f64::NAN,
                }
            })
        };
        Paths {
            means: means(self.first),
            standard_deviations: Matrix::from_fn(periods, count, |t, i| {
                deviation(t, self.first + i)
            }),
            estimates: self.has_estimates.then(|| means(self.first + count)),
        }
    }
}
