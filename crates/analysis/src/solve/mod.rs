//! From a model file and an information set to state-space models with names.

mod equations;
mod explanation;
mod forward;
mod matrices;
mod planner;
mod several;

use std::sync::Arc;

use infoset::{Determinacy, Equilibrium, Matrix, StateSpace, Vector};
use infoset_model::MatrixFile;

pub(crate) use equations::determinacy;
use explanation::explained;
use forward::ForwardEquations;
pub(crate) use several::Several;

use crate::names::{Names, select};
use crate::{Information, PlannerLoss, Result, View, Views, memory};

/// A model in either of the forms that can be solved.
#[derive(Clone)]
pub(crate) enum Source {
    Equations(infoset_model::Model),
    Matrices(Arc<MatrixFile>),
}

impl Source {
    /// The information must have [settled](Information::settle) this source.
    pub fn solve(&self, information: &Information) -> Result<Solution> {
        match self {
            Self::Equations(model) => equations::solve(model, information, None),
            Self::Matrices(file) => matrices::solve(file, information),
        }
    }

    /// The solution if a shock without variance had one. A file of matrices has no such shocks.
    pub fn solve_switching_on(&self, information: &Information, shock: usize) -> Result<Solution> {
        match self {
            Self::Equations(model) => equations::solve(model, information, Some(shock)),
            Self::Matrices(_) => self.solve(information),
        }
    }
}

/// A solved model.
pub(crate) struct Solution {
    pub variables: Vec<String>,
    pub shocks: Vec<String>,
    /// Shocks in their own units, for one standard deviation of each orthogonalised shock.
    pub shock_factor: Matrix,
    pub steady_state: Vector,
    /// The elements of the state `ξ`. The shocks come among them.
    pub states: Vec<String>,
    /// Where the file says that the lagged variables, which lead the state, start.
    pub start: Result<Vector>,
    /// Their places among the variables, of which auxiliary ones come last.
    pub lagged: Vec<usize>,
    /// The variables under full information, as deviations. Its observation matrix is the decision rule.
    pub informed: StateSpace,
    pub partial: Option<Partial>,
    /// In place of `partial`, if there is no one information set.
    pub several: Option<Several>,
    pub determinacy: Option<Determinacy>,
    pub loss: Option<PlannerLoss>,
    pub observables: Vec<String>,
    /// Whether the data are in levels, though the variables are in logarithms.
    pub takes_logs_of_data: bool,
    pub measurement_covariance: Matrix,
    /// The trend of each observable, or why no data can be used.
    pub slopes: Result<Vector>,
}

/// The model when agents see less than everything.
pub(crate) struct Partial {
    /// Its state is that of [`Solution::states`], but shocks are in standard deviations.
    pub equilibrium: Equilibrium,
    /// Variables that the equations leave to be chosen from the estimates.
    pub choices: Vec<String>,
    /// The number, from one, of the equation in which each of them would be declared.
    pub chosen_in: Vec<usize>,
    /// The forward-looking equations that are not declared to be choices.
    pub forward: ForwardEquations,
}

impl Solution {
    /// The listed variables in a view, as deviations. The agents' estimates come after the actual
    /// variables, on the same state. Under full information every view is the actual one.
    pub fn process(&self, view: View, rows: &[usize]) -> Result<StateSpace> {
        if let Some(several) = &self.several {
            return several.process(view, rows);
        }
        let Some(partial) = self
            .partial
            .as_ref()
            .filter(|_| view != View::FullInformation)
        else {
            return Ok(self
                .informed
                .observing(self.informed.observation().select_rows(rows))?);
        };
        memory::process(self.states.len(), rows.len())?;
        let both = partial.equilibrium.process(rows)?;
        Ok(match view {
            View::Estimates => both,
            _ => both.observing(both.observation().rows(0, rows.len()).into_owned())?,
        })
    }

    /// The given variables in each view, around their steady state.
    pub fn views(&self, rows: &[usize]) -> Result<Views<StateSpace>> {
        let shown = |model: &StateSpace, first: usize| {
            (model.observing(model.observation().rows(first, rows.len()).into_owned())?)
                .with_observation_intercept(self.steady_state.select_rows(rows))
        };
        let both = self.process(View::Estimates, rows)?;
        let informed = self
            .is_partial()
            .then(|| self.process(View::FullInformation, rows));
        let informed = informed.transpose()?.map(|informed| shown(&informed, 0));
        let parts = (0..=self.information_sets()).map(|part| shown(&both, part * rows.len()));
        Ok(self.as_views(
            parts.collect::<infoset::Result<_>>()?,
            informed.transpose()?,
        ))
    }

    /// How many different estimates of each variable there are.
    pub fn information_sets(&self) -> usize {
        (self.several.as_ref()).map_or(usize::from(self.partial.is_some()), |several| {
            several.agents.agents.len()
        })
    }

    /// Whether anyone sees less than everything.
    pub fn is_partial(&self) -> bool {
        self.information_sets() > 0
    }

    /// From the actual result and then one for each information set.
    pub fn as_views<T>(&self, mut parts: Vec<T>, full_information: Option<T>) -> Views<T> {
        let actual = parts.remove(0);
        let (estimates, agents) = self.as_estimates(parts);
        Views {
            actual,
            estimates,
            agents,
            full_information,
        }
    }

    /// One result for each information set, as that of all agents or as each one's.
    pub fn as_estimates<T>(&self, mut parts: Vec<T>) -> (Option<T>, Vec<(String, T)>) {
        let Some(several) = &self.several else {
            return (parts.pop(), Vec::new());
        };
        let names = several.agents.agents.iter().map(|agent| agent.name.clone());
        (None, names.zip(parts).collect())
    }

    /// The positions and names of the wanted variables; all if none is named.
    pub fn select(&self, wanted: &[String]) -> Result<(Vec<usize>, Names)> {
        select(wanted, &self.variables, "variable")
    }

    /// Whether the shock has any variance of its own.
    pub fn is_active(&self, shock: usize) -> bool {
        self.shock_factor.column(shock).amax() > 0.0
    }
}

/// The first `rows` variables of an equilibrium.
pub(crate) fn leading(equilibrium: &Equilibrium, rows: usize) -> Result<Equilibrium> {
    let top = |matrix: &Matrix| matrix.rows(0, rows).into_owned();
    Ok(Equilibrium::new(
        equilibrium.filter().clone(),
        top(equilibrium.on_states()),
        top(equilibrium.on_estimates()),
    )?)
}
