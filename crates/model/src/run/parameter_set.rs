//! `parameter_set`: which values of the estimated parameters a command uses, and leaves for later ones.

use std::sync::Arc;

use infoset_estimate::Distribution;

use super::Interpreter;
use crate::ParameterSet;
use crate::estimated::EstimatedSet;
use crate::fault::{Fault, Result, list};
use crate::syntax::Name;

/// What an `estimation` found.
pub struct Estimates {
    pub estimated: Arc<EstimatedSet>,
    /// The values that later commands use, unless they name others.
    pub adopted: Vec<f64>,
    pub named: Vec<(ParameterSet, Vec<f64>)>,
}

fn named(set: &Name) -> Result<ParameterSet> {
    let found = (ParameterSet::ALL.into_iter()).find(|known| set.is(known.name()));
    found.ok_or_else(|| {
        let known = ParameterSet::ALL.map(ParameterSet::name);
        Fault::name(set.at, format!("`{set}` is not a parameter set"))
            .help(format!("they are {}", list(known.iter().copied())))
            .suggest(&set.text, known)
    })
}

impl Interpreter<'_> {
    /// Moves the estimated parameters to the values that `set` names, or else to the last estimates.
    pub(super) fn take_parameter_set(&mut self, set: Option<&Name>, at: usize) -> Result<()> {
        let (estimated, values) = match (set, &self.estimates) {
            (None, None) => return Ok(()),
            (None, Some(last)) => (last.estimated.clone(), last.adopted.clone()),
            (Some(set), _) => match named(set)? {
                ParameterSet::Calibration => return Ok(()),
                ParameterSet::PriorMean => self.of_priors(set, at, Distribution::mean)?,
                ParameterSet::PriorMode => self.of_priors(set, at, Distribution::mode)?,
                wanted @ ParameterSet::PosteriorMode => {
                    self.recorded(wanted, set, "finds or reads a posterior mode")?
                }
                wanted @ (ParameterSet::PosteriorMean | ParameterSet::PosteriorMedian) => {
                    self.recorded(wanted, set, "draws from the posterior")?
                }
                wanted @ ParameterSet::MaximumLikelihood => {
                    self.recorded(wanted, set, "maximises the likelihood")?
                }
            },
        };
        self.set_estimates(&estimated, &values, at);
        Ok(())
    }

    fn of_priors(
        &mut self,
        set: &Name,
        at: usize,
        value: fn(&Distribution) -> f64,
    ) -> Result<(Arc<EstimatedSet>, Vec<f64>)> {
        self.take_starts();
        let estimated = self.estimated_set(at, false)?;
        let values = (estimated.parameters.iter()).map(|parameter| parameter.prior().map(value));
        let values: Option<Vec<f64>> = values.collect();
        let values = values.filter(|values| !values.is_empty()).ok_or_else(|| {
            let message = format!("`parameter_set={set}` needs priors in `estimated_params`");
            Fault::value(set.at, message)
        })?;
        Ok((Arc::new(estimated), values))
    }

    fn recorded(
        &self,
        wanted: ParameterSet,
        set: &Name,
        work: &str,
    ) -> Result<(Arc<EstimatedSet>, Vec<f64>)> {
        let found = self.estimates.as_ref().and_then(|last| {
            let (_, values) = last.named.iter().find(|named| named.0 == wanted)?;
            Some((last.estimated.clone(), values.clone()))
        });
        found.ok_or_else(|| {
            let message =
                format!("`parameter_set={set}` needs an earlier `estimation` that {work}");
            Fault::unsupported(set.at, message)
        })
    }

    /// Notes the values that the smoother runs with. A decomposition is told if they have changed.
    pub(super) fn run_smoother(&mut self, head: &Name) {
        let earlier = self.smoothed.replace((head.at, self.parameters.clone()));
        let Some((at, earlier)) = earlier.filter(|_| head.text == "shock_decomposition") else {
            return;
        };
        let has_changed = |&&i: &&usize| match (&earlier[i], &self.parameters[i]) {
            (Ok(then), Ok(now)) => then != now && !then.is_nan(),
            _ => false,
        };
        let changed = self.program.structure.needed.iter().filter(has_changed);
        let changed = list(changed.map(|&i| self.symbols().parameters[i].name.as_str()));
        if !changed.is_empty() {
            let line = self.program.source.locate(at).line;
            let message = format!(
                "{changed} changed after the smoother of line {line}; as in Dynare, this command smooths again with the new value, so its shocks are not those shown there"
            );
            self.note(head.at, message);
        }
    }
}
