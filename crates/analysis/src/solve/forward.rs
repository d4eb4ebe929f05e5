//! Which terms of the forward-looking equations agents cannot see.

use infoset::linalg::internal::{hstack, vstack};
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

    pub(super) fn new(
        model: &Model,
        problem: &Problem,
        agent: &Agent,
        equilibrium: &Equilibrium,
    ) -> Self {
        let (system, lags) = (&problem.system, problem.lagged.len());
        let coefficients = hstack(&[
            &system.current,
            &system.lag.select_columns(&problem.lagged),
            &system.shock,
        ]);
        let is_listed = |&row: &usize| {
            system.equations[row].1.is_some()
                && system.lead.row(row).amax() > 0.0
                && agent.choices.iter().all(|choice| choice.0 != row)
        };
        let terms = |row: usize| {
            (0..coefficients.ncols())
                .filter(|&j| coefficients[(row, j)] != 0.0)
                .collect()
        };
        let equations: Vec<_> = (0..coefficients.nrows())
            .filter(is_listed)
            .map(|row| (model.equation_name(row), terms(row)))
            .collect();
        if equations.is_empty() {
            return Self::none();
        }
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
