//! What is estimated: a model's free parameters, on one sample, under one information set.

use infoset_estimate::{Parameter, Posterior, Rejection};
use infoset_model::{Likelihood, Model, Uncounted, UsualCounts};
use sha2::{Digest, Sha256};

use crate::Result;
use crate::failure::positions;
use crate::sample::{Sample, redundancy};
use crate::solve::{Solved, Source, names};

pub struct Target<'a> {
    pub model: &'a Model,
    pub sample: &'a Sample,
    /// What agents see, unless it is everything.
    pub observed: Option<&'a [String]>,
    pub parameters: Vec<Parameter>,
    /// There is none for a linear-quadratic planner, whose problem the command solves.
    compiled: Option<Likelihood>,
    usual_counts: UsualCounts,
}

impl<'a> Target<'a> {
    pub fn new(
        model: &'a Model,
        sample: &'a Sample,
        observed: Option<&'a [String]>,
    ) -> Result<Self> {
        let parameters = model.estimated_parameters()?;
        positions(
            observed.unwrap_or_default(),
            &names(model.variables()),
            "variable",
            "the list of what agents observe",
        )?;
        let compiled = if model.has_planner() {
            None
        } else {
            let likelihood = Likelihood::new(model, sample.as_read.clone(), observed)?;
            Some(
                likelihood
                    .with_presample(sample.presample)
                    .with_prefilter(sample.is_prefiltered()),
            )
        };
        Ok(Self {
            model,
            sample,
            observed,
            parameters,
            compiled,
            usual_counts: UsualCounts::default(),
        })
    }

    pub fn names(&self) -> Vec<String> {
        let name = |parameter: &Parameter| parameter.name().to_owned();
        self.parameters.iter().map(name).collect()
    }

    pub fn starts(&self) -> Vec<f64> {
        self.parameters.iter().map(Parameter::start).collect()
    }

    pub fn has_priors(&self) -> bool {
        (self.parameters.iter()).all(|parameter| parameter.prior().is_some())
    }

    /// The model at the given values, solved as by the other commands.
    pub fn solved(&self, values: &[f64]) -> Result<Solved> {
        Source::Equations(self.model.with_estimates(values)?).observing(self.observed)
    }

    pub fn log_likelihood(&self, values: &[f64]) -> std::result::Result<f64, Rejection> {
        match &self.compiled {
            Some(likelihood) => likelihood.at(values),
            None => (self.usual_counts)
                .comparable(&self.parameters, values, |values| self.plainly(values)),
        }
    }

    fn plainly(&self, values: &[f64]) -> std::result::Result<(f64, Uncounted), Rejection> {
        (self.solved(values))
            .and_then(|solved| self.sample.log_likelihood(&solved))
            .map_err(|failure| failure.rejection())
    }

    /// The observations that add no density at ordinary values, if those have a likelihood.
    pub fn uncounted(&self) -> Option<Uncounted> {
        match &self.compiled {
            Some(likelihood) => likelihood.uncounted(),
            None => (self.usual_counts).usual(&self.parameters, |values| self.plainly(values)),
        }
    }

    /// Says so if the likelihood is not a density of all the data.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let Some(Uncounted { diffuse, redundant }) = self.uncounted() else {
            return warnings;
        };
        if diffuse > 0 {
            warnings.push("the observables have a unit root, and the diffuse likelihood depends on how the model's states are scaled; use --presample to condition on the first periods".to_owned());
        }
        if redundant > 0 {
            warnings.push(redundancy(redundant));
        }
        warnings
    }

    pub fn posterior(&self) -> Result<Posterior<'_>> {
        let log_likelihood = |values: &[f64]| self.log_likelihood(values);
        Ok(Posterior::new(self.parameters.clone(), log_likelihood)?)
    }

    /// What a checkpoint must have been made for. Stored checkpoints hold its hash, so it cannot change.
    pub fn identity(&self) -> String {
        let sample = self.sample;
        // Every gap hashes alike, whichever NaN marks it.
        let cell = |x: &f64| if x.is_nan() { u64::MAX } else { x.to_bits() }.to_le_bytes();
        let data: Vec<u8> = sample.as_read.iter().flat_map(cell).collect();
        let agents = self.observed.map_or("*".to_owned(), |names| {
            let mut sorted = names.to_vec();
            sorted.sort();
            sorted.join(",")
        });
        format!(
            "model={:x} data={:x} presample={} prefilter={} agents={agents}",
            Sha256::digest(self.model.fingerprint()),
            Sha256::digest(data),
            sample.presample,
            sample.is_prefiltered(),
        )
    }
}
