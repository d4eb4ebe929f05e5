//! The equations that govern a member's response to idiosyncratic shocks.

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::reachable;

use super::AgentsModel;
use crate::{LinearModel, Result};

/// The part of a model that idiosyncratic shocks reach.
pub struct MemberEquations {
    /// Whether they reach each variable, and each equation.
    pub variables: Vec<bool>,
    pub rows: Vec<bool>,
    /// The variable that each equation determines.
    determines: Vec<usize>,
}

impl AgentsModel {
    /// Whether a variable is in an equation, at any date.
    pub(super) fn appears(&self, row: usize, variable: usize) -> bool {
        let model = &self.equations;
        self.roles[row].chooses == Some(variable)
            || [&model.lag, &model.actual, &model.current, &model.lead]
                .iter()
                .any(|matrix| matrix[(row, variable)] != 0.0)
    }

    pub(super) fn has_idiosyncratic_shock(&self, row: usize) -> bool {
        let shocks = self.equations.shock.row(row);
        (shocks.iter().zip(&self.idiosyncratic)).any(|(&x, &flag)| flag && x != 0.0)
    }

    /// The agent whose knowledge matters to an equation.
    pub(super) fn forecaster(&self, row: usize) -> Option<usize> {
        let role = self.roles[row];
        (role.agent).filter(|_| role.chooses.is_some() || self.has_expectations(row))
    }

    pub(super) fn has_expectations(&self, row: usize) -> bool {
        let model = &self.equations;
        model.lead.row(row).iter().any(|&x| x != 0.0)
            || model.actual.row(row) != model.current.row(row)
    }

    pub(super) fn member_equations(&self) -> Result<MemberEquations> {
        let n = self.roles.len();
        let is_shocked =
            |row: usize| self.roles[row].averages.is_none() && self.has_idiosyncratic_shock(row);
        let mut found = MemberEquations {
            variables: vec![false; n],
            rows: vec![false; n],
            determines: Vec::new(),
        };
        if !(0..n).any(is_shocked) {
            return Ok(found);
        }
        let terms: Vec<Vec<usize>> = (0..n)
            .map(|row| match self.roles[row].averages {
                Some(variable) => vec![variable],
                None => (0..n).filter(|&j| self.appears(row, j)).collect(),
            })
            .collect();
        found.determines = matching(&terms).ok_or(MatrixError::SingularPencil)?;
        let seen: Vec<&[usize]> = (0..n)
            .map(
                |row| match (self.roles[row].averages, self.forecaster(row)) {
                    (None, Some(agent)) => &self.agents[agent][..],
                    _ => &[],
                },
            )
            .collect();
        let feeds = |from: usize, to: usize| {
            let variable = &found.determines[from];
            terms[to].contains(variable) || seen[to].contains(variable)
        };
        for row in reachable(n, is_shocked, feeds) {
            found.rows[row] = true;
            found.variables[found.determines[row]] = true;
        }
        Ok(found)
    }
}

impl MemberEquations {
    /// The model with every other variable held at zero. `None` if no variable is left.
    ///
    /// The aggregate equations must go: with the averages fixed, they need not be determinate.
    pub fn restrict(&self, model: &LinearModel) -> Option<LinearModel> {
        self.rows.contains(&true).then_some(())?;
        let mut model = model.clone();
        for (row, &variable) in self.determines.iter().enumerate() {
            if !self.rows[row] {
                for matrix in [&mut model.lag, &mut model.current, &mut model.lead] {
                    matrix.row_mut(row).fill(0.0);
                    matrix.column_mut(variable).fill(0.0);
                }
                model.shock.row_mut(row).fill(0.0);
                model.current[(row, variable)] = 1.0;
            }
        }
        Some(model)
    }
}

/// A different variable for each equation, from among its terms, by augmenting paths.
fn matching(terms: &[Vec<usize>]) -> Option<Vec<usize>> {
    let n = terms.len();
    let (mut variable_of, mut row_of) = (vec![None; n], vec![None; n]);
    for start in 0..n {
        let (mut queue, mut reached_from, mut next) = (vec![start], vec![None; n], 0);
        let mut free = None;
        while free.is_none() {
            let row: usize = *queue.get(next)?;
            next += 1;
            for &variable in &terms[row] {
                if reached_from[variable].is_none() {
                    reached_from[variable] = Some(row);
                    match row_of[variable] {
                        Some(owner) => queue.push(owner),
                        None => free = Some(variable),
                    }
                }
            }
        }
        while let Some(variable) = free {
            let row = reached_from[variable]?;
            row_of[variable] = Some(row);
            free = variable_of[row].replace(variable);
        }
    }
    variable_of.into_iter().collect()
}
