//! Solving a Dynare model.

use infoset::linalg::covariance_factor;
use infoset::linalg::internal::{hstack, times};
use infoset::{Determinacy, LinearModel, Matrix, Selection, StateSpace};
use infoset_model::{Agent, Linearization, Model};

use super::{ForwardEquations, Partial, Several, Solution, explained, leading, planner};
use crate::names::names;
use crate::{Error, ErrorKind, Information, Result, memory};

/// `x` becomes `x(-1)`, and the auxiliary `x(-1)` becomes `x(-2)`.
fn one_period_earlier(name: &str) -> String {
    let shifted = name
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('))
        .and_then(|(stem, shift)| Some((stem, shift.parse::<i64>().ok()?)));
    match shifted {
        Some((stem, shift)) if shift < 0 => format!("{stem}({})", shift - 1),
        _ => format!("{name}(-1)"),
    }
}

/// What the solutions with and without a planner share.
pub(super) struct Problem {
    pub system: Linearization,
    /// The variables that appear with a lag.
    pub lagged: Vec<usize>,
    /// The names of those lags, and then of the shocks.
    pub states: Vec<String>,
    pub shock_factor: Matrix,
}

/// The one information set of all agents.
pub(super) struct Observer<'a> {
    pub agent: &'a Agent,
    /// What it sees, as rows on the variables.
    pub indicators: Matrix,
    pub selection: Selection,
}

impl Problem {
    pub fn explain(&self, error: infoset::Error) -> Error {
        explained(
            error,
            &self.states,
            &self.system.variables,
            |row| match self.system.equations.get(row) {
                Some((label, Some(at))) => {
                    format!("{}:{}:{}: {label}", at.file, at.line, at.column)
                }
                Some((label, None)) => label.clone(),
                None => format!("equation {}", row + 1),
            },
        )
    }

    /// The process with this transition and decision rule, whose state holds the shocks in their own units.
    pub fn informed(&self, transition: Matrix, rule: &Matrix) -> Result<StateSpace> {
        let loading = self
            .shock_factor
            .clone()
            .insert_rows(0, self.lagged.len(), 0.0)
            .resize_vertically(transition.nrows(), 0.0);
        Ok(StateSpace::new(
            transition,
            loading,
            rule.rows(0, self.system.declared).into_owned(),
        )?
        .with_unknown_start())
    }

    /// A solution for standardised shocks, for shocks in their own units, if they are independent and all vary.
    fn in_own_units(&self, mut solution: infoset::Solution) -> Option<infoset::Solution> {
        for (k, factor) in self.shock_factor.column_iter().enumerate() {
            factor
                .iter()
                .enumerate()
                .all(|(i, &x)| (x != 0.0) == (i == k))
                .then_some(())?;
            solution.impact.column_mut(k).unscale_mut(factor[k]);
        }
        Some(solution)
    }

    fn equations(&self, shock: Matrix) -> Result<LinearModel> {
        let system = &self.system;
        Ok(LinearModel::new(
            system.lag.clone(),
            system.current.clone(),
            system.lead.clone(),
            shock,
        )?
        .with_current_expectations(&system.expected)?)
    }
}

/// The linear system, if there is the memory to solve it, and the variables that it has lags of.
fn linearize(model: &Model, is_partial: bool) -> Result<(Linearization, Vec<usize>)> {
    let shocks = model.shocks().len() + model.agents().noises.len();
    memory::linearization(model.variables().len(), shocks)?;
    let system = model.linearize()?;
    let count = system.variables.len();
    let lagged: Vec<usize> = (0..count)
        .filter(|&j| system.lag.column(j).amax() > 0.0)
        .collect();
    memory::solution(count, lagged.len(), shocks, is_partial)?;
    Ok((system, lagged))
}

fn require_uncorrelated_with_aggregates(problem: &Problem, idiosyncratic: &[usize]) -> Result<()> {
    let (covariance, names) = (
        &problem.system.shock_covariance,
        &problem.states[problem.lagged.len()..],
    );
    for &own in idiosyncratic {
        let is_linked = |k: &usize| !idiosyncratic.contains(k) && covariance[(own, *k)] != 0.0;
        if let Some(k) = (0..names.len()).find(is_linked) {
            let message = format!(
                "the idiosyncratic shock {} cannot be correlated with the aggregate shock {}: it must cancel in the average",
                names[own], names[k]
            );
            return Err(Error::new(ErrorKind::Model, message));
        }
    }
    Ok(())
}

/// The roots and their verdict, even without a unique solution. A planner's problem has none.
pub(crate) fn determinacy(model: &Model) -> Result<Option<Determinacy>> {
    let (system, _) = linearize(model, false)?;
    if system.planner.is_some() {
        return Ok(None);
    }
    let current = system.current + system.expected;
    let equations = LinearModel::new(system.lag, current, system.lead, system.shock)?;
    Ok(Some(equations.determinacy()?))
}

/// The shock `switched_on` gets a variance like that of the others.
pub(super) fn solve(
    model: &Model,
    information: &Information,
    switched_on: Option<usize>,
) -> Result<Solution> {
    if !information.is_full() && model.requires_full_information() {
        return Err(Error::new(
            ErrorKind::Request,
            "the planner's problem is not linear-quadratic, so it can be solved only under full information: use --full-information, or write its linear-quadratic approximation",
        ));
    }
    let agents = model.agents();
    let common = agents.common();
    let is_several = common.is_none() && !agents.is_plain();
    if is_several && model.has_planner() {
        return Err(Error::new(
            ErrorKind::Model,
            "a planner needs one information set that all agents share; for several, write its first-order conditions as equations, and let it choose its instrument in one of them",
        ));
    }
    let (mut system, lagged) = linearize(model, !information.is_full())?;
    if let Some(k) = switched_on {
        let largest = system.shock_covariance.amax();
        system.shock_covariance[(k, k)] = if largest > 0.0 { largest } else { 1.0 };
    }
    let (variables, shocks, count) = (
        names(model.variables()),
        [names(model.shocks()), agents.noises.clone()].concat(),
        system.variables.len(),
    );
    let states = lagged
        .iter()
        .map(|&j| one_period_earlier(&system.variables[j]))
        .chain(shocks.clone())
        .collect();
    let problem = Problem {
        shock_factor: covariance_factor(&system.shock_covariance)?,
        system,
        lagged,
        states,
    };
    let system = &problem.system;
    let seen = common.as_ref().map(|agent| Observer {
        agent,
        indicators: Matrix::from_fn(agent.signals.len(), count, |i, j| {
            f64::from(agent.signals[i] == j)
        }),
        selection: information.selection(),
    });

    let (mut states, mut steady_state) = (problem.states.clone(), system.steady_state.clone());
    let (mut choices, mut determinacy, mut loss) = (Vec::new(), None, None);
    let (informed, equilibrium) = if let Some(objective) = &system.planner {
        let policy = planner::solve(&problem, objective, seen.as_ref())?;
        states.extend(
            (1..=policy.informed.states() - states.len()).map(|i| format!("multiplier_{i}(-1)")),
        );
        (steady_state, loss) = (policy.steady_state, Some(policy.loss));
        (policy.informed, policy.equilibrium)
    } else {
        let explain = |error| problem.explain(error);
        let standardised = || problem.equations(times(&system.shock, &problem.shock_factor));
        let (mut equilibrium, mut scaled) = (None, None);
        if let Some(seen) = &seen {
            let equations = seen
                .agent
                .choosing(standardised()?)?
                .with_selection(seen.selection);
            let partial = equations
                .solve_observing(&seen.indicators)
                .map_err(explain)?;
            if !partial.choices.is_empty() {
                choices = equations.undeclared_choices()?;
            }
            (equilibrium, scaled) = (Some(partial.equilibrium), Some(partial.full_information));
        }
        let solution = match scaled.and_then(|solution| problem.in_own_units(solution)) {
            Some(solution) => solution,
            None => problem
                .equations(system.shock.clone())?
                .solve()
                .map_err(explain)?,
        };
        let rule = hstack(&[
            &solution.transition.select_columns(&problem.lagged),
            &solution.impact,
        ]);
        determinacy = Some(solution.determinacy);
        let transition = rule
            .select_rows(&problem.lagged)
            .resize_vertically(states.len(), 0.0);
        (problem.informed(transition, &rule)?, equilibrium)
    };
    let partial = match equilibrium.zip(common.as_ref()) {
        Some((equilibrium, agent)) => Some(Partial {
            equilibrium: leading(&equilibrium, variables.len())?,
            choices: choices
                .iter()
                .map(|choice| system.variables[choice.1].clone())
                .collect(),
            chosen_in: choices.iter().map(|choice| choice.0 + 1).collect(),
            forward: ForwardEquations::new(
                ForwardEquations::listed(model, &problem, agent, 0..system.current.nrows()),
                &problem,
                &equilibrium,
            ),
        }),
        None => None,
    };
    let several = is_several.then(|| {
        let equations = problem.equations(times(&system.shock, &problem.shock_factor))?;
        require_uncorrelated_with_aggregates(&problem, &agents.idiosyncratic)?;
        Several::solve(model, &problem, equations, information)
    });
    Ok(Solution {
        several: several.transpose()?,
        steady_state: steady_state.rows(0, variables.len()).into_owned(),
        start: (model.initial_deviations().map_err(Error::from))
            .map(|start| start.select_rows(&problem.lagged)),
        lagged: problem.lagged.clone(),
        slopes: model.observation_trends().map_err(Error::from),
        observables: model.observables().to_vec(),
        takes_logs_of_data: model.takes_logs_of_data(),
        measurement_covariance: system.measurement_covariance.clone(),
        shock_factor: problem.shock_factor.clone(),
        variables,
        shocks,
        states,
        informed,
        partial,
        determinacy,
        loss,
    })
}
