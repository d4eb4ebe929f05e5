//! A file's own commands, in order.

mod commands;
mod estimation;
mod identification;
mod step;

use std::path::{Path, PathBuf};

use infoset_model::{Command, ParameterSet, Smoother};

pub use step::{Step, StepKind};

use crate::model::is_matrix_file;
use crate::{
    Data, Error, ErrorKind, Fit, Information, Model, Monitor, Outcome, Result, SamplerSettings,
    Settings,
};

/// What [`run`] puts in place of a file's own choices. By default that is nothing.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    variables: Vec<String>,
    information: Option<Information>,
    data: Option<Data>,
    sampler: SamplerSettings,
    results_folder: Option<PathBuf>,
}

impl RunOptions {
    variables_option!();

    /// What agents see.
    #[must_use]
    pub fn information(mut self, information: Information) -> Self {
        self.information = Some(information);
        self
    }

    /// The data, in place of every `datafile` option.
    #[must_use]
    pub fn data(mut self, data: Data) -> Self {
        self.data = Some(data);
        self
    }

    /// How to estimate. Its seed is also that of simulations.
    #[must_use]
    pub fn sampler(mut self, settings: SamplerSettings) -> Self {
        self.sampler = settings;
        self
    }

    /// A folder that is made before an estimation starts, so that hours of work are not lost for
    /// want of a place to write them. Nothing is written in it.
    #[must_use]
    pub fn results_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.results_folder = Some(folder.into());
        self
    }
}

/// Carries out a file's own commands, and hands each one's results to `each` before the next starts.
///
/// The first error, of a command or of `each`, ends the run.
pub fn run<E: From<Error>>(
    path: impl AsRef<Path>,
    settings: &Settings,
    options: &RunOptions,
    each: impl FnMut(Step) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    run_text(path.as_ref(), None, settings, options, each)
}

/// [`run`], of `text` under the file's name if it is given.
pub fn run_text<E: From<Error>>(
    path: &Path,
    text: Option<&str>,
    settings: &Settings,
    options: &RunOptions,
    mut each: impl FnMut(Step) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let monitor = &settings.monitor;
    let mut run = Run {
        path,
        options,
        monitor,
        estimated: Vec::new(),
        parameter_sets: Vec::new(),
        checked_values: None,
    };
    if is_matrix_file(path) {
        return each(run.overview(&Model::load(path, text, settings)?)?);
    }
    let file = settings.model_file(path, text)?;
    let (mut commands, mut counts) = (file.steps(), [0, 0]);
    while let Some(command) = commands.next() {
        let command = command.map_err(Error::from)?;
        let count = &mut counts[usize::from(matches!(command.command, Command::Identification(_)))];
        *count += 1;
        let step = run.step(*count, &command)?;
        if let Some(fit) = &step.fit {
            commands.adopt(&fit.values());
            run.estimated = fit
                .parameters
                .iter()
                .map(|one| one.name().to_owned())
                .collect();
            run.parameter_sets = parameter_sets(fit);
            (run.parameter_sets.iter()).for_each(|(set, values)| commands.record(*set, values));
        } else if let Some(values) = run.checked_values.take() {
            commands.adopt(&values);
        }
        each(step)?;
    }
    if counts != [0, 0] {
        return Ok(());
    }
    monitor.note(
        "the file has no command to carry out, so this is its solution, moments and responses",
    );
    let equations = file.model().map_err(Error::from)?;
    each(run.overview(&Model::of_equations(equations, monitor).cautioned())?)
}

/// The results that a later `parameter_set` may name.
fn parameter_sets(fit: &Fit) -> Vec<(ParameterSet, Vec<f64>)> {
    match &fit.outcome {
        Outcome::Start => Vec::new(),
        Outcome::Maximum(maximum) => vec![(ParameterSet::MaximumLikelihood, maximum.values())],
        Outcome::Mode(mode) => vec![(ParameterSet::PosteriorMode, mode.values())],
        Outcome::Sampled(sampled) => {
            let medians = sampled.summaries.iter().map(|one| one.median);
            vec![
                (ParameterSet::PosteriorMode, sampled.mode.values()),
                (ParameterSet::PosteriorMean, fit.values()),
                (ParameterSet::PosteriorMedian, medians.collect()),
            ]
        }
    }
}

struct Run<'a> {
    path: &'a Path,
    options: &'a RunOptions,
    monitor: &'a Monitor,
    /// The parameters of the last estimation, and its results.
    estimated: Vec<String>,
    parameter_sets: Vec<(ParameterSet, Vec<f64>)>,
    /// The values at which the last step, an `identification`, leaves the estimated parameters.
    checked_values: Option<Vec<f64>>,
}

impl<'a> Run<'a> {
    fn variables<'b>(&self, listed: &'b [String]) -> &'b [String]
    where
        'a: 'b,
    {
        match &self.options.variables[..] {
            [] => listed,
            wanted => wanted,
        }
    }

    fn information(&self, model: &Model) -> Result<Information> {
        Ok(self
            .options
            .information
            .clone()
            .unwrap_or_default()
            .settle(&model.source)?
            .1)
    }

    /// The caller's data, or else those that a command names.
    fn data(&self, options: &Smoother, presample: usize) -> Data {
        let given = self.options.data.clone().unwrap_or_default();
        let (data, _) = given.over(options, presample, self.path, self.monitor);
        data.or_sheet(options.xls_sheet.as_ref())
    }

    fn step(&mut self, number: usize, command: &infoset_model::Step) -> Result<Step> {
        self.monitor.check()?;
        let (equations, at) = (&command.model, &command.location);
        let place = format!("{}:{}:{}", at.file, at.line, at.column);
        let model = Model::of_equations(equations.clone(), self.monitor).cautioned();
        let mut step = Step::new(number, &model, self.information(&model)?);
        step.line = Some(at.line);
        let outcome = match &command.command {
            Command::Steady => commands::steady(step.of(StepKind::Steady), equations, &model),
            Command::Check => commands::check(step.of(StepKind::Check), equations),
            Command::Resid => commands::residuals(step.of(StepKind::Resid), equations),
            Command::StochSimul(options) => {
                self.stoch_simul(step.of(StepKind::StochSimul), &model, options)
            }
            Command::CalibSmoother(options) => {
                self.smoother(step.of(StepKind::CalibSmoother), &model, options)
            }
            Command::ShockDecomposition(options) => {
                self.smoother(step.of(StepKind::ShockDecomposition), &model, options)
            }
            Command::Forecast(options) => {
                self.forecast(step.of(StepKind::Forecast), &model, options)
            }
            Command::Estimation(options) => {
                self.estimation(step.of(StepKind::Estimation), &model, options)
            }
            Command::Identification(options) => {
                self.identification(step.of(StepKind::Identification), equations, options)
            }
            _ => {
                let message = format!("{place}: command stopped: this version cannot carry it out");
                return Err(Error::new(ErrorKind::Model, message));
            }
        };
        outcome.map_err(|error| error.after(&format!("{place}: {} stopped", step.kind.name())))?;
        Ok(step)
    }
}
