//! A file's `identification` command.

use infoset_model::Model as Equations;
use infoset_model::ParameterSet::{Calibration, PriorMean, PriorMode};

use super::{Run, Step};
use crate::{Error, ErrorKind, IdentifyOptions, Model, ParameterSet, Result};

impl Run<'_> {
    pub(super) fn identification(
        &mut self,
        step: &mut Step,
        equations: &Equations,
        options: &infoset_model::Identification,
    ) -> Result<()> {
        step.nograph = options.nograph;
        let estimated = equations.estimated_parameters().unwrap_or_default();
        let given = |wanted| {
            let is_same = (estimated.iter().map(|one| one.name())).eq(&self.estimated);
            let found = (self.parameter_sets.iter()).find(|set| is_same && set.0 == wanted);
            let values = found.map(|set| ParameterSet::Given(set.1.clone()));
            values.ok_or_else(|| {
                let message =
                    format!("no estimation before it gives the {wanted} of these parameters");
                Error::new(ErrorKind::Model, message)
            })
        };
        let at = match options.parameter_set {
            _ if estimated.is_empty() => ParameterSet::Calibration,
            _ if estimated[0].prior().is_none() => ParameterSet::Start,
            Calibration => ParameterSet::Calibration,
            PriorMean => ParameterSet::PriorMean,
            PriorMode => ParameterSet::PriorMode,
            result => given(result)?,
        };
        let wanted = IdentifyOptions::default()
            .at(at)
            .periods(options.periods)
            .strength(options.strength);
        let model = Model::of_equations(equations.clone(), self.monitor);
        match model.identify(&step.information, &wanted) {
            Ok(found) => {
                // Dynare leaves the estimated parameters at the values that it checked.
                if !estimated.is_empty() && !options.draws_values {
                    let values = wanted.values(equations, &estimated).ok();
                    self.checked_values = values.map(|values| values.0);
                }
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
