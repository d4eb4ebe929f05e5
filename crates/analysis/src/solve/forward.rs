//! Which terms of the forward-looking equations agents cannot see.

use infoset::linalg::internal::vstack;
use infoset::{EndogenousFilter, Equilibrium, Matrix};
use infoset_model::{Agent, Model};

use super::equations::Problem;
use crate::Result;

/// Equations with a lead, in which the other terms are true values.
pub(crate) struct ForwardEquations {
    /// Each one's name, and its terms among `names`.
    equations: Vec<(String, Vec<usize>)>,
    names: Vec<String>,
    /// The response of each term to the true state, at given estimates.
    on_states: Matrix,
}

impl ForwardEquations {
    pub fn none() -> Self {
        Self {
            equations: Vec::new(),
            names: Vec::new(),
            on_states: Matrix::zeros(0, 0),
        }
    }

    /// Those of the rows that have a lead and are no choice of the agent's.
    pub(super) fn listed(
        model: &Model,
        problem: &Problem,
        agent: &Agent,
        rows: impl Iterator<Item = usize>,
    ) -> Vec<(String, Vec<usize>)> {
        let system = &problem.system;
        let is_listed = |&row: &usize| {
            system.equations[row].1.is_some()
                && system.lead.row(row).amax() > 0.0
                && agent.choices.iter().all(|choice| choice.0 != row)
        };
        let terms = |row: usize| {
            let lags = problem.lagged.iter().map(|&j| &system.lag[(row, j)]);
            let (current, shocks) = (system.current.row(row), system.shock.row(row));
            let all = current.iter().chain(lags).chain(&shocks).enumerate();
            all.filter(|term| *term.1 != 0.0)
                .map(|term| term.0)
                .collect()
        };
        rows.filter(is_listed)
            .map(|row| (model.equation_name(row), terms(row)))
            .collect()
    }

    /// The equilibrium's state must lead with the lags and the shocks.
    pub(super) fn new(
        equations: Vec<(String, Vec<usize>)>,
        problem: &Problem,
        equilibrium: &Equilibrium,
    ) -> Self {
        if equations.is_empty() {
            return Self::none();
        }
        let (system, lags) = (&problem.system, problem.lagged.len());
        let states = equilibrium.on_states().ncols();
        let shocks = problem.shock_factor.clone().insert_columns(0, lags, 0.0);
        Self {
            equations,
            names: [&system.variables[..], &problem.states].concat(),
            on_states: vstack(&[
                equilibrium.on_states(),
                &Matrix::identity(lags, states),
                &shocks.resize_horizontally(states, 0.0),
            ]),
        }
    }

    /// Each equation that has terms about which agents err, with those terms.
    pub fn unseen(&self, filter: &EndogenousFilter) -> Result<Vec<(String, Vec<String>)>> {
        if self.equations.is_empty() {
            return Ok(Vec::new());
        }
        let errors = filter.error_variances(&self.on_states)?;
        let unseen = |(name, terms): &(String, Vec<usize>)| {
            let terms = terms
                .iter()
                .filter(|&&j| errors[j] > 0.0)
                .map(|&j| self.names[j].clone());
            Some((name.clone(), Vec::from_iter(terms))).filter(|found| !found.1.is_empty())
        };
        Ok(self.equations.iter().filter_map(unseen).collect())
    }
}
