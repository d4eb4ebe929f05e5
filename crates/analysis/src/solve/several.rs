//! The equilibrium when agents know different things, or form a continuum.

use infoset::linalg::internal::{blocks, hstack, vstack};
use infoset::{
    AgentsModel, AgentsSolution, Economy, Equilibrium, LinearModel, Matrix, Selection, StateSpace,
};
use infoset_model::{Agents, Model};

use super::ForwardEquations;
use super::equations::Problem;
use crate::{Information, Result, View};

pub(crate) struct Several {
    /// For shocks in standard deviations.
    equations: LinearModel,
    pub agents: Agents,
    tolerance: f64,
    selection: Selection,
    pub solution: AgentsSolution,
    /// The default agent's forward-looking equations, and its view of their terms.
    pub forward: Option<(ForwardEquations, Equilibrium)>,
}

impl Several {
    pub(super) fn solve(
        model: &Model,
        problem: &Problem,
        equations: LinearModel,
        information: &Information,
    ) -> Result<Self> {
        let (agents, tolerance, selection) = (
            model.agents().clone(),
            information.allowed_error(),
            information.selection(),
        );
        let solution = Self::model_of(&agents, &equations, tolerance, selection)
            .and_then(|model| model.solve());
        let solution = solution.map_err(|error| problem.explain(error))?;
        let mut several = Self {
            equations,
            agents,
            tolerance,
            selection,
            solution,
            forward: None,
        };
        let default = several
            .agents
            .agents
            .iter()
            .position(|agent| agent.is_default);
        if let Some(at) = default {
            let rows = several
                .agents
                .expectations
                .iter()
                .filter(|row| row.1 == default)
                .map(|row| row.0);
            let equations =
                ForwardEquations::listed(model, problem, &several.agents.agents[at], rows);
            if !equations.is_empty() {
                let watched = several.watched(at, &problem.lagged)?;
                several.forward =
                    Some((ForwardEquations::new(equations, problem, &watched), watched));
            }
        }
        Ok(several)
    }

    fn model_of(
        agents: &Agents,
        equations: &LinearModel,
        tolerance: f64,
        selection: Selection,
    ) -> infoset::Result<AgentsModel> {
        Ok(agents
            .model(equations.clone())?
            .with_tolerance(tolerance)?
            .with_selection(selection))
    }

    pub fn model(&self) -> Result<AgentsModel> {
        Ok(Self::model_of(
            &self.agents,
            &self.equations,
            self.tolerance,
            self.selection,
        )?)
    }

    /// The equilibrium if the agent saw this variable too.
    pub fn also_observing(&self, agent: usize, variable: usize) -> Result<Self> {
        let mut agents = self.agents.clone();
        agents.agents[agent].signals.push(variable);
        Ok(Self {
            solution: Self::model_of(&agents, &self.equations, self.tolerance, self.selection)?
                .solve()?,
            equations: self.equations.clone(),
            agents,
            forward: None,
            ..*self
        })
    }

    /// The agent's filter of the equilibrium, on a state that leads with these lags and the shocks.
    pub fn watched(&self, agent: usize, lagged: &[usize]) -> Result<Equilibrium> {
        let process = &self.solution.variables;
        let (states, shocks) = process.shock_loading().shape();
        let added = lagged.len() + shocks;
        let transition = blocks(
            &Matrix::zeros(added, added),
            &process
                .observation()
                .select_rows(lagged)
                .resize_vertically(added, 0.0),
            &Matrix::zeros(states, added),
            process.transition(),
        );
        let fresh = Matrix::identity(shocks, shocks).insert_rows(0, lagged.len(), 0.0);
        let variables = hstack(&[
            &Matrix::zeros(process.observables(), added),
            process.observation(),
        ]);
        let signals = variables.select_rows(&self.agents.agents[agent].signals);
        let economy = Economy::from_loading(
            transition,
            vstack(&[&fresh, process.shock_loading()]),
            signals,
        )?;
        let unmoved = Matrix::zeros(variables.nrows(), variables.ncols());
        Ok(Equilibrium::new(
            economy.filter_from_known_trends()?,
            variables,
            unmoved,
        )?)
    }

    /// The listed variables in a view. Each agent's estimates follow the actual variables.
    pub fn process(&self, view: View, rows: &[usize]) -> Result<StateSpace> {
        let (whole, parts) = match view {
            View::Actual => return Ok(self.solution.process(rows)?),
            View::FullInformation => (self.solution.full_information()?, 1),
            _ => (
                self.solution.variables_and_estimates()?,
                1 + self.agents.agents.len(),
            ),
        };
        let count = whole.observables() / parts;
        let picked = (0..parts).flat_map(|part| rows.iter().map(move |row| part * count + row));
        Ok(whole.observing(whole.observation().select_rows(&Vec::from_iter(picked)))?)
    }
}
