//! A model file's equations when agents see only some variables.

use infoset_linalg::internal::{any_nonzero, check_matrix, column, hstack, product, sum};

use super::{Economy, Equilibrium, Selection, Surprises};
use crate::{Error, LinearModel, Matrix, Result, Solution};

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
    /// only their expectation. There are none if `A₀` is invertible once choices are declared.
    pub choices: Vec<usize>,
}

impl LinearModel {
    /// Declares that agents choose `variable` so that their expectation of `equation` holds.
    ///
    /// The equation `f = 0` becomes `(x − E x) + E f = 0`: the variable `x` depends only on what agents
    /// know, and all of `f` is under their expectation, lags and shocks too. So it does not matter
    /// how `f` is spelled. Under full information nothing changes.
    ///
    /// Call it after [`with_current_expectations`](Self::with_current_expectations).
    pub fn with_choice(mut self, equation: usize, variable: usize) -> Result<Self> {
        Error::check_variables(&[equation, variable], self.actual.nrows())?;
        if self
            .choices
            .iter()
            .any(|&(row, chosen)| row == equation || chosen == variable)
        {
            return Err(Error::InvalidArgument(format!(
                "the equation at index {equation} or the variable at index {variable} is in two choices"
            )));
        }
        self.actual.row_mut(equation).fill(0.0);
        self.actual[(equation, variable)] = 1.0;
        self.choices.push((equation, variable));
        Ok(self)
    }

    /// Sets which equilibrium is solved for under partial information.
    #[must_use]
    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// The equations and variables that [`solve_observing`](Self::solve_observing) has to treat as
    /// choices because `A₀` is singular, in pairs that [`with_choice`](Self::with_choice) would take.
    pub fn undeclared_choices(&self) -> Result<Vec<(usize, usize)>> {
        let found = self.surprises(&self.lagged_variables())?;
        let mut equations = found
            .required
            .map_or(Vec::new(), |required| required.equations);
        let paired = |variable: usize| {
            let has =
                |&i: &usize| self.lead[(i, variable)] != 0.0 || self.current[(i, variable)] != 0.0;
            (
                equations.remove(equations.iter().position(has).unwrap_or(0)),
                variable,
            )
        };
        Ok(found.choices.into_iter().map(paired).collect())
    }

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
        let policy = hstack(&[
            &full_information.transition.select_columns(&lagged),
            &full_information.impact,
        ]);

        let Surprises {
            on_states,
            choices,
            required,
        } = match rule.take().and_then(|mut rule| rule.surprises(self)) {
            Some(direct) => Surprises {
                on_states: direct.resize_horizontally(r, 0.0),
                choices: Vec::new(),
                required: None,
            },
            None => self.surprises(&lagged)?,
        };
        let on_estimates = sum(&policy, &-&on_states);

        let next = |part: &Matrix| part.select_rows(&lagged).resize_vertically(r, 0.0);
        let loading = Matrix::identity(shocks, shocks).insert_rows(0, k, 0.0);
        let filter =
            Economy::from_loading(next(&on_states), loading, product(indicators, &on_states))?
                .with_feedback(next(&on_estimates), product(indicators, &on_estimates))?
                .select(self.selection, &on_estimates, required.as_ref())?;
        Ok(PartialSolution {
            equilibrium: Equilibrium::new(filter, on_states, on_estimates)?,
            full_information,
            choices,
        })
    }

    pub(super) fn surprises(&self, lagged: &[usize]) -> Result<Surprises> {
        let n = self.actual.nrows();
        let mut on_state = hstack(&[&self.lag.select_columns(lagged), &self.shock]);
        let choice_in = |i: usize| self.choices.iter().find(|choice| choice.0 == i);
        self.choices
            .iter()
            .for_each(|&(i, _)| on_state.row_mut(i).fill(0.0));
        let mut least_like_a_choice: Vec<usize> = (0..n).rev().collect();
        least_like_a_choice
            .sort_by_cached_key(|&j| (any_nonzero(column(&self.lead, j)), lagged.contains(&j)));
        // Equations with expectations come last, so that a failure names one of them.
        let mut static_first: Vec<usize> = (0..n).collect();
        static_first.sort_by_cached_key(|&i| {
            let has_expectations =
                self.lead.row(i).amax() > 0.0 || self.actual.row(i) != self.current.row(i);
            (choice_in(i).is_some(), has_expectations)
        });
        let found = Surprises::new(&self.actual, &on_state, least_like_a_choice, static_first)?;
        let mut left_over = found
            .required
            .iter()
            .flat_map(|required| &required.equations);
        match left_over.find_map(|&i| choice_in(i)) {
            Some(&(equation, variable)) => Err(Error::ChoiceNotDetermined { equation, variable }),
            None => Ok(found),
        }
    }
}
