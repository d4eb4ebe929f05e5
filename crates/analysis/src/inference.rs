//! The econometrician's filter, smoother and forecast: every call of them is here.

use infoset::linalg::internal::{times, transposed};
use infoset::{Densities, Inference, Marginals, Matrix, StateSpace, Vector};
use infoset_estimate::Cause;
use infoset_model::Uncounted;

use crate::sample::Sample;
use crate::solve::Solution;
use crate::{Error, ErrorKind, Result, View, memory};

/// The observables as they show in the data, and the loadings on the same state of the variables in
/// `rows`. In the view of the estimates, those of the agents' estimates of them follow.
fn measured(
    solution: &Solution,
    view: View,
    sample: &Sample,
    rows: &[usize],
) -> Result<(StateSpace, Matrix)> {
    let (seen, all) = (sample.rows.len(), [&sample.rows, rows].concat());
    let process = solution.process(view, &all)?;
    memory::filter(sample.labels.len(), process.states(), process.observables())?;
    let shown: Vec<usize> = (0..process.observables())
        .filter(|i| i % all.len() >= seen)
        .collect();
    let model = process
        .observing(process.observation().rows(0, seen).into_owned())?
        .with_observation_intercept(sample.centre(solution))?
        .with_measurement_errors(&solution.measurement_covariance)?;
    Ok((model, process.observation().select_rows(&shown)))
}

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
    let (model, _) = measured(solution, View::Actual, sample, &[])?;
    Uncounted::beside_likelihood(&model, &sample.values, sample.presample)
        .map_err(|error| explain(error, sample))
}

/// The terms of a log-likelihood: one for each period after the presample.
pub(crate) fn log_densities(solution: &Solution, view: View, sample: &Sample) -> Result<Densities> {
    let (model, _) = measured(solution, view, sample, &[])?;
    let mut densities =
        (model.log_densities(&sample.values)).map_err(|error| explain(error, sample))?;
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
    model: StateSpace,
    sample: &'a Sample,
    /// The reported variables, and then any estimates of them.
    variables: Matrix,
    /// The level that each reported variable is a deviation from.
    centre: Vector,
}

impl<'a> Tracked<'a> {
    pub fn new(
        solution: &'a Solution,
        view: View,
        sample: &'a Sample,
        rows: &[usize],
    ) -> Result<Self> {
        let (model, variables) = measured(solution, view, sample, rows)?;
        let mut levels = solution.steady_state.clone();
        for (&row, &centre) in sample.rows.iter().zip(&sample.centre(solution)) {
            levels[row] = centre;
        }
        Ok(Self {
            solution,
            model,
            sample,
            variables,
            centre: levels.select_rows(rows),
        })
    }

    /// Calls the core with the data, and explains its error.
    fn infer<T>(&self, ask: impl FnOnce(Inference) -> infoset::Result<T>) -> Result<T> {
        (self.model.infer(&self.variables, &self.sample.values))
            .and_then(|inference| ask(inference.with_memory(memory::available())))
            .map_err(|error| explain(error, self.sample))
    }

    pub fn filter(&self) -> Result<Paths> {
        Ok(self.paths(&self.infer(|inference| inference.filtered())?))
    }

    pub fn smooth(&self) -> Result<(Paths, SmoothedPaths)> {
        let (variables, shocks) = self.infer(|inference| inference.smoothed())?;
        Ok((self.paths(&variables), SmoothedPaths { variables, shocks }))
    }

    /// The smoothed shocks in their own units.
    pub fn shocks(&self, smoothed: &SmoothedPaths) -> Matrix {
        let own = smoothed
            .shocks
            .columns(0, self.solution.shocks.len())
            .into_owned();
        times(&own, transposed(&self.solution.shock_factor))
    }

    /// Each shock's contribution to the reported variables' smoothed deviations, and then the rest.
    pub fn decompose(&self, smoothed: &SmoothedPaths) -> Result<Vec<Matrix>> {
        let (count, (periods, shocks)) = (self.centre.len(), smoothed.shocks.shape());
        memory::shock_decomposition(periods, count, shocks)?;
        let reported = self
            .model
            .observing(self.variables.rows(0, count).into_owned())?;
        let mut parts = reported.contributions(&smoothed.shocks)?;
        parts.truncate(self.solution.shocks.len());
        let whole = smoothed.variables.means.columns(0, count).into_owned();
        parts.push(parts.iter().fold(whole, |rest, part| rest - part));
        Ok(parts)
    }

    pub fn forecast(&self, periods: usize) -> Result<Paths> {
        let total = self.sample.labels.len().saturating_add(periods);
        memory::filter(total, self.model.states(), self.variables.nrows())?;
        Ok(self.paths(&self.infer(|inference| inference.forecast(periods))?))
    }

    fn paths(&self, found: &Marginals) -> Paths {
        let (periods, count) = (found.means.nrows(), self.centre.len());
        let means = |first: usize| {
            Matrix::from_fn(periods, count, |t, i| {
                match found.standard_deviations[(t, first + i)].is_finite() {
                    true => self.centre[i] + found.means[(t, first + i)],
                    false => f64::NAN,
                }
            })
        };
        Paths {
            means: means(0),
            standard_deviations: found.standard_deviations.columns(0, count).into_owned(),
            estimates: (1..self.variables.nrows() / count.max(1))
                .map(|part| means(part * count))
                .collect(),
        }
    }
}

/// The forecast from where the file says that the lagged variables start.
pub(crate) fn forecast_without_data(
    solution: &Solution,
    view: View,
    rows: &[usize],
    periods: usize,
) -> Result<Paths> {
    if solution.several.is_some() && solution.start.amax() > 0.0 {
        let message = "histval does not say what each of several agents believes at the start: forecast from data, or from the steady state";
        return Err(Error::new(ErrorKind::Model, message));
    }
    let process = solution.process(view, rows)?;
    let (states, shocks) = process.shock_loading().shape();
    memory::forecast(periods, rows.len(), shocks)?;
    // The start acts as one more shock in the first period, and a known one.
    let mut impulses = process.shock_loading().clone().insert_column(shocks, 0.0);
    impulses.set_column(
        shocks,
        &solution.start.clone().resize_vertically(states, 0.0),
    );
    let responses = StateSpace::new(
        process.transition().clone(),
        impulses,
        process.observation().clone(),
    )?
    .impulse_responses(periods)?;
    let mut deviations = Matrix::from_fn(periods, rows.len(), |t, i| {
        responses[t].row(i).columns(0, shocks).norm()
    });
    for mut path in deviations.column_iter_mut() {
        (1..periods).for_each(|t| path[t] = path[t].hypot(path[t - 1]));
    }
    Ok(Paths {
        means: Matrix::from_fn(periods, rows.len(), |t, i| {
            solution.steady_state[rows[i]] + responses[t][(i, shocks)]
        }),
        standard_deviations: deviations,
        estimates: Vec::new(),
    })
}
