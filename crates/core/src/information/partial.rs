//! A model file's equations when agents see only some variables.

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{check_matrix, hstack, others, product, solve_sum, sum};

use super::selection::{independent_rows, residual_equations};
use super::{Economy, Equilibrium};
use crate::{LinearModel, Matrix, Result, Solution};

/// A [`LinearModel`] solved for agents who see only some combinations of the variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialSolution {
    /// The variables are `y`. The state is `ξ[t]`: the [lagged variables](LinearModel::lagged_variables)
    /// at `t − 1`, then `ε[t]`.
    pub equilibrium: Equilibrium,
    /// The solution under full information, which is also the rule for the estimates.
    pub full_information: Solution,
    /// The variables taken to be chosen from the agents' estimates, because the equations restrict
    /// only their expectation. There are none if `A₀` is invertible.
    pub choices: Vec<usize>,
}

/// How the variables respond to what agents do not know.
pub(super) struct Surprises {
    /// `G¹`.
    pub on_states: Matrix,
    /// The variables that are not choices, and the equations that determine them.
    pub determined: Vec<usize>,
    pub used: Vec<usize>,
}

impl LinearModel {
    /// The equilibrium in which agents see the history of `indicators · y`.
    ///
    /// Their errors satisfy `A₀(y − ŷ) + [A₋ B](ξ − ξ̂) = 0`. If `A₀` is singular, some variables are
    /// treated as choices, as in BGW's Appendix A: by preference those with a lead, then those with a
    /// lag, then the earlier ones. The equations left over are then conditions on what agents know, and
    /// one that fails is [`Error::InformationallyInfeasible`](crate::Error::InformationallyInfeasible).
    ///
    /// A unit root that the indicators ignore, such as a price level's, is allowed. Agents are taken to
    /// know where it starts, and the filter's covariances are infinite for the states that it moves.
    pub fn solve_observing(&self, indicators: &Matrix) -> Result<PartialSolution> {
        let (n, shocks) = self.shock.shape();
        check_matrix("indicator matrix", indicators, indicators.nrows(), n)?;
        let mut rule = self.large_rule();
        let full_information = self.solution(rule.as_ref())?;
        let lagged = self.lagged_variables();
        let (k, r) = (lagged.len(), lagged.len() + shocks);
        let on_state = self.on_state(&lagged);
        let policy = hstack(&[
            &full_information.transition.select_columns(&lagged),
            &full_information.impact,
        ]);

        let Surprises {
            on_states,
            determined,
            used,
        } = match rule.take().and_then(|mut rule| rule.surprises(self)) {
            Some(direct) => Surprises {
                on_states: direct.resize_horizontally(r, 0.0),
                determined: (0..n).collect(),
                used: (0..n).collect(),
            },
            None => self.surprises(&lagged, &on_state)?,
        };
        let on_estimates = sum(&policy, &-&on_states);

        let next = |part: &Matrix| part.select_rows(&lagged).resize_vertically(r, 0.0);
        let loading = Matrix::identity(shocks, shocks).insert_rows(0, k, 0.0);
        let filter =
            Economy::from_loading(next(&on_states), loading, product(indicators, &on_states))?
                .with_feedback(next(&on_estimates), product(indicators, &on_estimates))?
                .filter_from_known_trends()?;
        if used.len() < n {
            filter.require_known(
                &residual_equations(&self.actual, &used, &on_state)?,
                &others(n, &used),
            )?;
        }
        Ok(PartialSolution {
            equilibrium: Equilibrium::new(filter, on_states, on_estimates)?,
            full_information,
            choices: others(n, &determined),
        })
    }

    /// `[A₋ B]`, the coefficients on the state.
    pub(super) fn on_state(&self, lagged: &[usize]) -> Matrix {
        hstack(&[&self.lag.select_columns(lagged), &self.shock])
    }

    pub(super) fn surprises(&self, lagged: &[usize], on_state: &Matrix) -> Result<Surprises> {
        let n = self.actual.nrows();
        let mut least_like_a_choice: Vec<usize> = (0..n).rev().collect();
        least_like_a_choice
            .sort_by_key(|&j| (self.lead.column(j).amax() > 0.0, lagged.contains(&j)));
        let determined = independent_rows(&self.actual.transpose(), least_like_a_choice);
        // Equations with expectations come last, so that a failure names one of them.
        let mut static_first: Vec<usize> = (0..n).collect();
        static_first.sort_by_key(|&i| {
            self.lead.row(i).amax() > 0.0 || self.actual.row(i) != self.current.row(i)
        });
        let used = independent_rows(&self.actual, static_first);
        let square = self.actual.select_rows(&used).select_columns(&determined);
        let given = -on_state.select_rows(&used);
        let solved = square
            .is_square()
            .then(|| solve_sum(&square, &(&square * 0.0), &given))
            .flatten()
            .ok_or(MatrixError::SingularPencil)?;
        let on_states = Matrix::identity(n, n).select_columns(&determined) * solved;
        Ok(Surprises {
            on_states,
            determined,
            used,
        })
    }
}
