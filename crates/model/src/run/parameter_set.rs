//! `parameter_set`: which values of the estimated parameters a command uses, and leaves for later ones.

use std::sync::Arc;

use super::Interpreter;
use crate::ParameterSet;
use crate::estimated::EstimatedSet;
use crate::fault::{Fault, Result, list};
use crate::syntax::Name;

const SETS: [(&str, ParameterSet, &str); 4] = [
    (
        "posterior_mode",
        ParameterSet::PosteriorMode,
        "finds or reads a posterior mode",
    ),
    (
        "posterior_mean",
        ParameterSet::PosteriorMean,
        "draws from the posterior",
    ),
    (
        "posterior_median",
        ParameterSet::PosteriorMedian,
        "draws from the posterior",
    ),
    (
        "mle_mode",
        ParameterSet::MaximumLikelihood,
        "maximises the likelihood",
    ),
];

/// What an `estimation` found.
pub struct Estimates {
    pub estimated: Arc<EstimatedSet>,
    /// The values that later commands use, unless they name others.
    pub adopted: Vec<f64>,
    pub named: Vec<(ParameterSet, Vec<f64>)>,
}

impl Interpreter<'_> {
    /// Moves the estimated parameters to the values that `set` names, or else to the last estimates.
    pub(super) fn take_parameter_set(&mut self, set: Option<&Name>, at: usize) -> Result<()> {
        let (estimated, values) = match (set, &self.estimates) {
            (None, None) => return Ok(()),
            (Some(set), _) if set.is("calibration") => return Ok(()),
            (None, Some(last)) => (last.estimated.clone(), last.adopted.clone()),
            (Some(set), _) if set.is("prior_mean") || set.is("prior_mode") => {
                self.take_starts();
                let estimated = self.estimated_set(at, false)?;
                let priors = (estimated.parameters.iter()).map(|parameter| parameter.prior());
                let values: Option<Vec<f64>> = match set.is("prior_mean") {
                    true => priors.map(|prior| Some(prior?.mean())).collect(),
                    false => priors.map(|prior| Some(prior?.mode())).collect(),
                };
                let values = values.filter(|values| !values.is_empty()).ok_or_else(|| {
                    Fault::value(
                        set.at,
                        format!("`parameter_set={set}` needs priors in `estimated_params`"),
                    )
                })?;
                (Arc::new(estimated), values)
            }
            (Some(set), last) => {
                let Some(&(_, wanted, work)) = SETS.iter().find(|known| set.is(known.0)) else {
                    let known = SETS.iter().map(|known| known.0);
                    let known =
                        Vec::from_iter(known.chain(["prior_mean", "prior_mode", "calibration"]));
                    return Err(
                        Fault::name(set.at, format!("`{set}` is not a parameter set"))
                            .help(format!("they are {}", list(known.iter().copied())))
                            .suggest(&set.text, known),
                    );
                };
                let found = last.as_ref().and_then(|last| {
                    let (_, values) = last.named.iter().find(|named| named.0 == wanted)?;
                    Some((last.estimated.clone(), values.clone()))
                });
                found.ok_or_else(|| {
                    let message =
                        format!("`parameter_set={set}` needs an earlier `estimation` that {work}");
                    Fault::unsupported(set.at, message)
                })?
            }
        };
        self.set_estimates(&estimated, &values, at);
        Ok(())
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
