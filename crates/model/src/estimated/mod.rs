//! What a file estimates, and the model at other values of it.

mod covariance;
mod everything;

use std::collections::HashSet;
use std::sync::Arc;

use infoset_estimate::Parameter;

pub use covariance::{Covariance, Quantity};

use crate::compile::Slot;
use crate::fault::{self, Fault, Note};
use crate::model::Context;
use crate::{Error, ErrorKind, Model, Warning};

/// A parameter, or an ordered pair of disturbances: shocks first, then measurement errors.
///
/// A pair stands for a correlation, or for a standard deviation if both are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Index {
    Parameter(usize),
    Pair(usize, usize),
}

impl Index {
    pub fn pair(a: usize, b: usize) -> Self {
        Self::Pair(a.min(b), a.max(b))
    }
}

/// The `estimated_params` block in force, which may be absent.
pub struct EstimatedSet {
    pub at: usize,
    pub parameters: Vec<Parameter>,
    /// What each of them is.
    pub indices: Vec<Index>,
    /// Where each is listed.
    pub places: Vec<usize>,
    pub shocks: Covariance,
    pub errors: Covariance,
    pub notes: Vec<Note>,
}

impl EstimatedSet {
    pub fn starts(&self) -> Vec<f64> {
        self.parameters.iter().map(Parameter::start).collect()
    }

    /// Requires one finite value for each estimated parameter.
    pub fn check(&self, values: &[f64]) -> Result<(), String> {
        if values.len() != self.indices.len() {
            return Err(format!(
                "got {} for {}",
                fault::count(values.len(), "value"),
                fault::count(self.indices.len(), "estimated parameter")
            ));
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(k) => Err(format!("`{}` is {}", self.parameters[k].name(), values[k])),
            None => Ok(()),
        }
    }

    /// The declared parameters among the estimated values, each with its place among those.
    pub fn declared(&self) -> impl Iterator<Item = (usize, usize)> {
        let declared = |(k, index): (usize, &Index)| match *index {
            Index::Parameter(i) => Some((i, k)),
            Index::Pair(..) => None,
        };
        self.indices.iter().enumerate().filter_map(declared)
    }
}

impl Model {
    /// What `estimated_params` lists, in its order, with starts, bounds and any priors.
    ///
    /// Names are as in `rho`, `stderr e` and `corr e,u`. Either all have priors or none has.
    pub fn estimated_parameters(&self) -> Result<Vec<Parameter>, Error> {
        let estimated = self.estimated_set()?;
        if estimated.parameters.is_empty() {
            let fault = Fault::value(estimated.at, "there is nothing to estimate").help(
                "list the parameters in an `estimated_params` block, before any `estimation`",
            );
            return Err(fault.error(&self.source));
        }
        Ok(estimated.parameters.clone())
    }

    /// What the user should know before estimating. None of it is in
    /// [`ModelFile::warnings`](crate::ModelFile::warnings).
    pub fn estimation_warnings(&self) -> Vec<Warning> {
        let Ok(estimated) = &self.context.estimated else {
            return Vec::new();
        };
        let mut notes = [estimated.notes.clone(), self.idle(estimated)].concat();
        if self.is_unchecked() && self.dropped_constants().is_none() {
            // A drift that is estimated may start at zero.
            let nearby = |parameter: &Parameter| {
                let (start, step) = (parameter.start(), 0.01 * parameter.start().abs().max(1.0));
                if start + step < parameter.bounds().1 {
                    start + step
                } else {
                    start - step
                }
            };
            let values: Vec<f64> = estimated.parameters.iter().map(nearby).collect();
            notes.extend(
                self.moved(estimated, &values, self.context.clone())
                    .dropped_constants(),
            );
        }
        notes.sort_by_key(|note| note.at);
        let warnings = notes.into_iter().map(|note| note.warning(&self.source));
        warnings.collect()
    }

    /// Warnings of estimated parameters on which the likelihood cannot depend.
    fn idle(&self, estimated: &EstimatedSet) -> Vec<Note> {
        let in_trends = self.trends().into_iter().flat_map(|trends| &trends.needed);
        let needed: HashSet<usize> = self
            .structure
            .needed
            .iter()
            .chain(in_trends)
            .copied()
            .collect();
        let used: HashSet<usize> = (self.structure.layout.entries.iter())
            .filter_map(|entry| (entry.slot == Slot::Shock).then_some(entry.column))
            .collect();
        let is_absent = |i: usize| i < estimated.shocks.names.len() && !used.contains(&i);
        let deviations = [
            &estimated.shocks.deviations[..],
            &estimated.errors.deviations,
        ]
        .concat();
        let is_constant = |i: usize| matches!(deviations[i], Quantity::Calibrated(0.0));
        let note = |(k, parameter): (usize, &Parameter)| {
            let reason = match estimated.indices[k] {
                Index::Parameter(i) if !needed.contains(&i) => "it enters no equation",
                Index::Pair(i, j) if is_absent(i) || is_absent(j) => "its shock enters no equation",
                Index::Pair(i, j) if is_constant(i) || is_constant(j) => {
                    "one of its standard deviations is zero"
                }
                _ => return None,
            };
            let message = format!(
                "the data say nothing about `{}`: {reason}",
                parameter.name()
            );
            Some(Note {
                at: estimated.places[k],
                message,
            })
        };
        estimated
            .parameters
            .iter()
            .enumerate()
            .filter_map(note)
            .collect()
    }

    /// The same model with other values, one for each of
    /// [`estimated_parameters`](Self::estimated_parameters). They need not be within their bounds.
    ///
    /// As in Dynare, when a standard deviation moves, a `corr` of the `shocks` block keeps its
    /// correlation and a `var a, b` keeps its covariance. It is an error if the result is not a
    /// covariance matrix.
    pub fn with_estimates(&self, values: &[f64]) -> Result<Self, Error> {
        let estimated = self.estimated_set()?;
        estimated
            .check(values)
            .map_err(|problem| Error::new(ErrorKind::Value, problem))?;
        let matrix = |covariance: &Covariance| {
            let matrix = covariance.checked(values);
            self.report(matrix.map_err(|problem| Fault::value(estimated.at, problem)))
        };
        let context = Context {
            covariances: Ok((matrix(&estimated.shocks)?, matrix(&estimated.errors)?)),
            ..Context::clone(&self.context)
        };
        Ok(self.moved(estimated, values, Arc::new(context)))
    }

    pub(crate) fn estimated_set(&self) -> Result<&Arc<EstimatedSet>, Error> {
        self.report(self.context.estimated.as_ref().map_err(Fault::clone))
    }

    /// The model in `context`, with the declared parameters among `values`.
    pub(crate) fn moved(
        &self,
        estimated: &EstimatedSet,
        values: &[f64],
        context: Arc<Context>,
    ) -> Self {
        let mut parameters = self.values.given.clone();
        for (i, k) in estimated.declared() {
            parameters[i] = values[k];
        }
        Self::new(
            self.structure.clone(),
            self.source.clone(),
            context,
            parameters,
        )
    }
}
