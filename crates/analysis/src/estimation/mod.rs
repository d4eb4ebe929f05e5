//! What is estimated: a model's free parameters, on one sample, under one information set.

mod automatic;
mod bands;
mod chains;
mod checkpoints;
mod density;
mod fit;
mod log_posterior;
mod merge;
mod sampled;
mod sampler_run;
mod search;
mod settings;
mod tasks;

use std::fmt;
use std::sync::Arc;

use infoset_estimate::{Cause, Parameter, Posterior, Rejection};
use infoset_model::{Likelihood, Uncounted, UsualCounts};
use sha2::{Digest, Sha256};

pub use bands::{BandOptions, ResponseBand, ResponseBands};
pub use density::{Curve, Densities};
pub use fit::{Fit, LogDensities, Outcome};
pub use log_posterior::LogPosterior;
pub use sampled::Sampled;
pub use settings::{Sampler, SamplerSettings};

use crate::likelihood::redundancy;
use crate::sample::Sample;
use crate::solve::Source;
use crate::{
    Data, Economy, Error, ErrorKind, Information, Matrix, Model, Monitor, Result, inference, memory,
};

/// A model's `estimated_params`, with one sample and one information set.
///
/// The model need not have a solution at the file's values.
#[derive(Clone)]
pub struct Estimation {
    equations: infoset_model::Model,
    pub(crate) sample: Arc<Sample>,
    information: Information,
    parameters: Vec<Parameter>,
    /// There is none for a linear-quadratic planner, whose problem this crate solves.
    compiled: Option<Arc<Likelihood>>,
    /// Whether the starts are a mode that was read from a file, and any Hessian that was with it.
    pub(crate) stored_mode: Option<Option<Matrix>>,
    usual_counts: Arc<UsualCounts>,
    /// Which of the sets of a comparison or a search it is, for a worker to find it by.
    pub(crate) set: usize,
    monitor: Monitor,
}

impl Model {
    /// Prepares to estimate the file's `estimated_params`.
    pub fn estimation(&self, data: &Data, information: &Information) -> Result<Estimation> {
        let (equations, sample) = self.estimable(data)?;
        let estimation = Estimation::new(equations, sample, information, &self.monitor)?;
        warn_of_idle_parameters(std::slice::from_ref(&estimation), &self.monitor);
        for warning in estimation.cautions() {
            self.monitor.warn(&warning);
        }
        Ok(estimation)
    }

    /// The equations and their sample, if they can be estimated.
    pub(crate) fn estimable(&self, data: &Data) -> Result<(&infoset_model::Model, Arc<Sample>)> {
        let Source::Equations(equations) = &self.source else {
            return Err(Error::new(
                ErrorKind::Model,
                "a file of matrices has no estimated_params; write the model as a .mod file",
            ));
        };
        let data = self.sample_options(data)?;
        equations.estimated_parameters()?;
        Ok((equations, Sample::for_equations(&data, equations)?.into()))
    }
}

/// Passes on the file's warnings that hold under every set. A noise's size may matter to only one.
pub(crate) fn warn_of_idle_parameters(estimations: &[Estimation], monitor: &Monitor) {
    let texts = |one: &Estimation| {
        Vec::from_iter(
            one.equations
                .estimation_warnings()
                .iter()
                .map(ToString::to_string),
        )
    };
    let all: Vec<Vec<String>> = estimations.iter().map(texts).collect();
    for warning in all.first().into_iter().flatten() {
        if all.iter().all(|others| others.contains(warning)) {
            monitor.warn(warning);
        }
    }
}

impl Estimation {
    pub(crate) fn new(
        equations: &infoset_model::Model,
        sample: Arc<Sample>,
        information: &Information,
        monitor: &Monitor,
    ) -> Result<Self> {
        let parameters = equations.estimated_parameters()?;
        let (source, information) = information.settle(&Source::Equations(equations.clone()))?;
        let equations = match &source {
            Source::Equations(settled) => settled,
            Source::Matrices(_) => equations,
        };
        memory::linearization(equations.variables().len(), equations.shocks().len())?;
        equations.observation_trends()?;
        sample.check_start(information.is_full() && equations.agents().is_plain())?;
        let compiled = if equations.has_planner() {
            None
        } else {
            let likelihood = Likelihood::with_agents(equations, sample.as_read.clone())?
                .with_selection(information.selection())
                .with_tolerance(information.allowed_error())
                .with_first_obs(sample.first_obs);
            let likelihood = (sample.initial_variance.into_iter())
                .try_fold(likelihood, Likelihood::with_initial_variance)?;
            Some(
                likelihood
                    .with_presample(sample.presample)
                    .with_prefilter(sample.is_prefiltered()),
            )
        };
        Ok(Self {
            equations: equations.clone(),
            sample,
            information,
            parameters,
            compiled: compiled.map(Arc::new),
            stored_mode: None,
            usual_counts: Arc::default(),
            set: 0,
            monitor: monitor.clone(),
        })
    }

    /// The same, reporting to another monitor.
    pub(crate) fn under(&self, monitor: Monitor) -> Self {
        Self {
            monitor,
            ..self.clone()
        }
    }

    /// What agents see.
    pub fn information(&self) -> &Information {
        &self.information
    }

    /// The free parameters, in the order that all lists of values have.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Whether every parameter has a prior, so that there is a posterior.
    pub fn has_priors(&self) -> bool {
        (self.parameters.iter()).all(|parameter| parameter.prior().is_some())
    }

    /// An error unless there is a posterior.
    pub fn require_priors(&self) -> Result<()> {
        if self.has_priors() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Model,
            "estimated_params gives no priors, so there is no posterior to draw from: add priors, or use `estimate` without the sampler's flags for maximum likelihood",
        ))
    }

    /// The model solved at these values of the parameters.
    ///
    /// Its methods take the sample from their [`Data`] alone.
    pub fn economy_at(&self, values: &[f64]) -> Result<Economy> {
        Model::of_equations(self.equations.with_estimates(values)?, &self.monitor)
            .solve_settled(self.information.clone())
    }

    /// The warnings of the economy at the starting values, if it has a solution there.
    pub(crate) fn cautions(&self) -> Vec<String> {
        if self.information.is_full() {
            return Vec::new();
        }
        let starts: Vec<f64> = self.parameters.iter().map(Parameter::start).collect();
        (self
            .economy_at(&starts)
            .and_then(|economy| economy.warnings()))
        .unwrap_or_default()
    }

    /// The log-likelihood at these values of the parameters, or why there is none.
    pub fn log_likelihood(&self, values: &[f64]) -> std::result::Result<f64, Rejection> {
        match &self.compiled {
            Some(likelihood) => likelihood.at(values),
            None => (self.usual_counts)
                .comparable(&self.parameters, values, |values| self.uncompiled(values)),
        }
    }

    /// Whether the likelihood has an exact gradient.
    fn has_gradient(&self) -> bool {
        self.compiled
            .as_deref()
            .is_some_and(Likelihood::has_gradient)
    }

    fn why_no_gradient(&self) -> &'static str {
        match &self.compiled {
            None => "a planner's problem has no exact gradient",
            Some(_) if self.information.is_common() => "this likelihood has no exact gradient",
            Some(_) => "the equilibrium of several agents has no exact gradient",
        }
    }

    fn log_likelihood_gradient(
        &self,
        values: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, Rejection> {
        match &self.compiled {
            Some(likelihood) => likelihood.gradient(values, gradient),
            None => Err(Rejection::new(Cause::Other, self.why_no_gradient())),
        }
    }

    /// This ignores the monitor: a cancellation must not pass for a rejection in a chain that is saved.
    fn uncompiled(&self, values: &[f64]) -> std::result::Result<(f64, Uncounted), Rejection> {
        let evaluate = || {
            let source = Source::Equations(self.equations.with_estimates(values)?);
            inference::log_likelihood(&source.solve(&self.information)?, &self.sample)
        };
        evaluate().map_err(Error::rejection)
    }

    /// The observations that add no density at ordinary values, if those have a likelihood.
    pub(crate) fn uncounted(&self) -> Option<Uncounted> {
        match &self.compiled {
            Some(likelihood) => likelihood.uncounted(),
            None => (self.usual_counts).usual(&self.parameters, |values| self.uncompiled(values)),
        }
    }

    /// Says so if the likelihood is not a density of all the data.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let Some(Uncounted { diffuse, redundant }) = self.uncounted() else {
            return Vec::new();
        };
        let unit_root = (diffuse > 0).then(|| "the observables have a unit root, and the diffuse likelihood depends on how the model's states are scaled; use --presample to condition on the first periods".to_owned());
        unit_root.into_iter().chain(redundancy(redundant)).collect()
    }

    fn density(&self) -> Result<Posterior<'_>> {
        self.density_unless(|| Ok(()))
    }

    /// The posterior, with every point rejected while `stop` gives a reason.
    fn density_unless<'a>(
        &'a self,
        stop: impl Fn() -> std::result::Result<(), Rejection> + Copy + Sync + 'a,
    ) -> Result<Posterior<'a>> {
        let posterior = Posterior::new(self.parameters.clone(), move |values| {
            stop().and_then(|()| self.log_likelihood(values))
        })?;
        Ok(match self.has_gradient() {
            true => posterior.with_gradient(move |values, gradient| {
                stop().and_then(|()| self.log_likelihood_gradient(values, gradient))
            }),
            false => posterior,
        })
    }

    /// What a checkpoint must have been made for. Stored checkpoints hold its hash, so it cannot change.
    pub(crate) fn identity(&self) -> String {
        let sample = &self.sample;
        let has_trends = self.equations.fingerprint().contains("\ntrend ");
        let origin = has_trends.then(|| format!(" first_obs={}", sample.first_obs));
        let start = (sample.initial_variance).map(|variance| format!(" lik_init=2:{variance}"));
        format!(
            "model={:x} data={:x}{} presample={} prefilter={} agents={}",
            Sha256::digest(self.equations.fingerprint()),
            Sha256::digest(sample.cells()),
            String::from_iter(origin.into_iter().chain(start)),
            sample.presample,
            sample.is_prefiltered(),
            self.information.identity(),
        )
    }
}

impl fmt::Debug for Estimation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimation")
            .field("information", &self.information)
            .field("parameters", &self.parameters)
            .finish_non_exhaustive()
    }
}
