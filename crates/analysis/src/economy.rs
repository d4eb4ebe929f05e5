//! A solved model. Each thing that can be asked of it has a module of its own.

use std::fmt;
use std::sync::Arc;

use infoset::StateSpace;

use crate::cautions::Findings;
use crate::sample::Sample;
use crate::solve::{Solution, Source};
use crate::{Data, Information, Model, Monitor, Result, View};

/// A [`Model`] in equilibrium under one [`Information`] set.
///
/// Where agents see less than everything, results also give their estimates and the same economy
/// under full information.
pub struct Economy {
    pub(crate) model: Model,
    pub(crate) information: Information,
    pub(crate) solution: Arc<Solution>,
    pub(crate) findings: Arc<Findings>,
}

impl Economy {
    /// What agents see.
    pub fn information(&self) -> &Information {
        &self.information
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.solution.variables
    }

    /// The names of the shocks.
    pub fn shocks(&self) -> &[String] {
        &self.solution.shocks
    }

    /// The variables' deviations from the steady state, driven by the orthogonalised shocks.
    pub fn state_space(&self) -> Result<StateSpace> {
        (self.solution).process(View::Actual, &Vec::from_iter(0..self.variables().len()))
    }

    pub(crate) fn monitor(&self) -> &Monitor {
        &self.model.monitor
    }

    /// Under partial information, what `compute` gives for the full-information view. Its failure
    /// is part of the result, unless it would have ended any work.
    pub(crate) fn benchmark<T>(
        &self,
        compute: impl FnOnce(View) -> Result<T>,
    ) -> Result<Option<Result<T>>> {
        if !self.solution.is_partial() {
            return Ok(None);
        }
        self.monitor().check()?;
        match compute(View::FullInformation) {
            Err(error) if error.is_fatal() => Err(error),
            outcome => Ok(Some(outcome)),
        }
    }

    pub(crate) fn require_aggregate_observables(&self) -> Result<()> {
        match &self.model.source {
            Source::Equations(model) => Ok(model.require_aggregate_observables()?),
            Source::Matrices(_) => Ok(()),
        }
    }

    /// The observables' series, selected by `data` or else by the file's `estimation` command.
    pub(crate) fn sample(&self, data: &Data) -> Result<Sample> {
        self.require_aggregate_observables()?;
        // What the filter cannot do stops the command, whereas the sample can come from the caller.
        self.solution.slopes.clone()?;
        let data = self.model.sample_options_or_own(data);
        Sample::for_solution(&data, &self.solution)
    }
}

impl fmt::Debug for Economy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Economy")
            .field("information", &self.information)
            .field("variables", &self.variables())
            .field("shocks", &self.shocks())
            .finish_non_exhaustive()
    }
}
