//! The econometrician's filter, smoother and forecast: every call of them is here.

use infoset::linalg::internal::{times, transposed};
use infoset::{Densities, Inference, Marginals, Matrix, StateSpace, Vector};
use infoset_estimate::Cause;
use infoset_model::Uncounted;

use crate::measured::Measured;
use crate::sample::Sample;
use crate::solve::Solution;
use crate::{Error, ErrorKind, Result, View, memory};

/// The core's error, with names and dates in place of positions.
fn explain(error: infoset::Error, sample: &Sample) -> Error {
    let (period, observable, determined_by, discrepancy) = match &error {
        infoset::Error::StochasticSingularity {
            period,
            observable,
            determined_by,
            discrepancy,
            ..
        } => (period, observable, determined_by, discrepancy),
        infoset::Error::TooLarge { bytes, .. } => return memory::square_root_filter(*bytes),
        _ => return error.into(),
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
    let Measured {
        model, prior, data, ..
    } = Measured::new(solution, View::Actual, sample, &[])?;
    Uncounted::beside_likelihood(&model, prior.as_ref(), &data, sample.presample)
        .map_err(|error| explain(error, sample))
}

/// The terms of a log-likelihood: one for each period after the presample.
pub(crate) fn log_densities(solution: &Solution, view: View, sample: &Sample) -> Result<Densities> {
    let measured = Measured::new(solution, view, sample, &[])?;
    let mut densities = (measured.infer(&measured.variables))
        .and_then(|inference| inference.log_densities())
        .map_err(|error| explain(error, sample))?;
    densities.log_densities.drain(..sample.presample);
    Ok(densities)
}

/// What is inferred about the reported variables (columns) in each period (rows).
pub(crate) struct Paths {
    /// NaN for a variable that the data leave undetermined.
    pub means: Matrix,
    pub standard_deviations: Matrix,
    /// The means of the estimates under each information set, if those are tracked.
    pub estimates: Vec<Matrix>,
}

/// The smoother's results, in deviations.
pub(crate) struct SmoothedPaths {
    variables: Marginals,
    /// The means of the orthogonalised shocks, and then of the measurement errors.
    shocks: Matrix,
}

/// The econometrician's model, and the variables to be reported.
pub(crate) struct Tracked<'a> {
    solution: &'a Solution,
    sample: &'a Sample,
    measured: Measured,
}

impl<'a> Tracked<'a> {
    pub fn new(
        solution: &'a Solution,
        view: View,
        sample: &'a Sample,
        rows: &[usize],
    ) -> Result<Self> {
        Ok(Self {
            solution,
            sample,
            measured: Measured::new(solution, view, sample, rows)?,
        })
    }

    /// Calls the core with the data, and explains its error.
    fn infer<T>(
        &self,
        variables: &Matrix,
        ask: impl FnOnce(Inference) -> infoset::Result<T>,
    ) -> Result<T> {
        (self.measured.infer(variables))
            .and_then(|inference| ask(inference.with_memory(memory::available())))
            .map_err(|error| explain(error, self.sample))
    }

    pub fn filter(&self) -> Result<Paths> {
        Ok(self.paths(
            &self.infer(&self.measured.variables, |inference| inference.filtered())?,
            0,
        ))
    }

    pub fn smooth(&self) -> Result<(Paths, SmoothedPaths)> {
        let (variables, mut shocks) =
            self.infer(&self.measured.variables, |inference| inference.smoothed())?;
        if let Some(variance) = self.sample.initial_variance {
            // As in Dynare, the first shocks are a part of the first state, and are regressed on it.
            let on_state = self.measured.model.shock_loading().transpose() / variance;
            let (first, _) = self.infer(&on_state, |inference| inference.smoothed())?;
            let row = shocks.row(0) + first.means.row(0);
            shocks.set_row(0, &row);
        }
        Ok((
            self.paths(&variables, 0),
            SmoothedPaths { variables, shocks },
        ))
    }

    /// The smoothed shocks in their own units.
    pub fn shocks(&self, smoothed: &SmoothedPaths) -> Matrix {
        let own = smoothed
            .shocks
            .columns(0, self.solution.shocks.len())
            .into_owned();
        times(&own, transposed(&self.solution.shock_factor))
    }

    /// The contribution of each of the [smoothed shocks](Self::shocks) to the reported variables'
    /// smoothed deviations, and then the rest.
    pub fn decompose(&self, smoothed: &SmoothedPaths) -> Result<Vec<Matrix>> {
        let (measured, shocks) = (&self.measured, self.shocks(smoothed));
        let count = measured.centre.len();
        memory::shock_decomposition(shocks.nrows(), count, shocks.ncols())?;
        let reported = StateSpace::new(
            measured.model.transition().clone(),
            self.solution.loading_in_own_units(&measured.model)?,
            measured.variables.rows(0, count).into_owned(),
        )?;
        let mut parts = reported.contributions(&shocks)?;
        let whole = smoothed.variables.means.columns(0, count).into_owned();
        parts.push(parts.iter().fold(whole, |rest, part| rest - part));
        Ok(parts)
    }

    pub fn forecast(&self, periods: usize) -> Result<Paths> {
        let total = self.sample.labels.len().saturating_add(periods);
        memory::filter(
            total,
            self.measured.model.states(),
            self.measured.variables.nrows(),
        )?;
        Ok(self.paths(
            &self.infer(&self.measured.variables, |inference| {
                inference.forecast(periods)
            })?,
            self.sample.labels.len(),
        ))
    }

    /// `start` is the period of the first row.
    fn paths(&self, found: &Marginals, start: usize) -> Paths {
        let level = |t: usize, i: usize| {
            self.measured.centre[i] + self.measured.slopes[i] * self.sample.time(start + t)
        };
        let (periods, count) = (found.means.nrows(), self.measured.centre.len());
        let means = |first: usize| {
            Matrix::from_fn(periods, count, |t, i| {
                match found.standard_deviations[(t, first + i)].is_finite() {
                    true => level(t, i) + found.means[(t, first + i)],
                    false => f64::NAN,
                }
            })
        };
        Paths {
            means: means(0),
            standard_deviations: found.standard_deviations.columns(0, count).into_owned(),
            estimates: (1..self.measured.variables.nrows() / count.max(1))
                .map(|part| means(part * count))
                .collect(),
        }
    }
}

/// What the file's `histval` adds to each variable of `process` (columns) in each period (rows).
pub(crate) fn from_history(
    solution: &Solution,
    process: &StateSpace,
    periods: usize,
) -> Result<Matrix> {
    let start = solution.start.clone()?;
    if start.amax() == 0.0 {
        return Ok(Matrix::zeros(periods, process.observables()));
    }
    if solution.several.is_some() {
        let message = "histval does not say what each of several agents believes at the start: remove it to start from the steady state, or forecast from data";
        return Err(Error::new(ErrorKind::Model, message));
    }
    // The start acts as a shock in the first period, and a known one.
    let impulse = Matrix::from_fn(process.states(), 1, |i, _| {
        start.get(i).copied().unwrap_or(0.0)
    });
    let moved = StateSpace::new(
        process.transition().clone(),
        impulse,
        process.observation().clone(),
    )?;
    let once = Matrix::from_fn(periods, 1, |t, _| f64::from(t == 0));
    Ok(moved
        .propagate(&Vector::zeros(moved.states()), &once)?
        .observations)
}

/// The forecast from where the file says that the lagged variables start.
pub(crate) fn forecast_without_data(
    solution: &Solution,
    view: View,
    rows: &[usize],
    periods: usize,
) -> Result<Paths> {
    let process = solution.process(view, rows)?;
    memory::forecast(periods, rows.len(), process.shocks())?;
    let (moved, responses) = (
        from_history(solution, &process, periods)?,
        process.impulse_responses(periods)?,
    );
    let mut deviations = Matrix::from_fn(periods, rows.len(), |t, i| responses[t].row(i).norm());
    for mut path in deviations.column_iter_mut() {
        (1..periods).for_each(|t| path[t] = path[t].hypot(path[t - 1]));
    }
    Ok(Paths {
        means: moved.map_with_location(|_, i, x| solution.steady_state[rows[i]] + x),
        standard_deviations: deviations,
        estimates: Vec::new(),
    })
}
