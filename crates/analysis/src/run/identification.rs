//! A file's `identification` command.

use infoset_estimate::Summary;
use infoset_model::Model as Equations;

use super::{Run, Step};
use crate::{Error, ErrorKind, Fit, IdentifyOptions, Model, Outcome, ParameterSet, Result};

/// What an estimation leaves for `parameter_set` to name.
#[derive(Default)]
pub(super) struct Posterior {
    names: Vec<String>,
    mode: Option<Vec<f64>>,
    summaries: Option<Vec<Summary>>,
}

impl Posterior {
    pub fn of(fit: &Fit) -> Self {
        Self {
            names: Vec::from_iter(fit.parameters.iter().map(|one| one.name().to_owned())),
            mode: match &fit.outcome {
                Outcome::Sampled(sampled) => Some(sampled.mode.values()),
                _ => Some(fit.values()),
            },
            summaries: fit.sampled().map(|sampled| sampled.summaries.clone()),
        }
    }

    fn each(&self, statistic: fn(&Summary) -> f64) -> Option<Vec<f64>> {
        Some(self.summaries.as_ref()?.iter().map(statistic).collect())
    }
}

impl Run<'_> {
    pub(super) fn identification(
        &mut self,
        step: &mut Step,
        equations: &Equations,
        options: &infoset_model::Identification,
    ) -> Result<()> {
        step.nograph = options.nograph;
        let estimated = equations.estimated_parameters().unwrap_or_default();
        let given = |values: Option<Vec<f64>>| {
            let is_same = (estimated.iter().map(|one| one.name())).eq(&self.posterior.names);
            let values = values.filter(|_| is_same).map(ParameterSet::Given);
            values.ok_or_else(|| {
                let set = &options.parameter_set;
                let message =
                    format!("no estimation before it gives the {set} of these parameters");
                Error::new(ErrorKind::Model, message)
            })
        };
        let at = match options.parameter_set.as_str() {
            _ if estimated.is_empty() => ParameterSet::Calibration,
            _ if estimated[0].prior().is_none() => ParameterSet::Start,
            "calibration" => ParameterSet::Calibration,
            "prior_mean" => ParameterSet::PriorMean,
            "prior_mode" => ParameterSet::PriorMode,
            "posterior_mode" => given(self.posterior.mode.clone())?,
            "posterior_mean" => given(self.posterior.each(|one| one.mean))?,
            _ => given(self.posterior.each(|one| one.median))?,
        };
        let wanted = IdentifyOptions::default()
            .at(at)
            .periods(options.periods)
            .strength(options.strength);
        let model = Model::of_equations(equations.clone(), self.monitor);
        match model.identify(&step.information, &wanted) {
            Ok(found) => {
                // Dynare leaves the estimated parameters at the values that it checked.
                let is_left = !estimated.is_empty() && !options.draws_values;
                let values = wanted
                    .values(equations, &estimated)
                    .ok()
                    .filter(|_| is_left);
                self.checked_values = values.map(|values| values.0);
                step.identification = Some(found);
            }
            // Dynare would try random values, and go on to the next command either way.
            Err(error) if error.kind() == ErrorKind::Solution => {
                (step.warnings).push(format!("identification has no result: {error}"));
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
