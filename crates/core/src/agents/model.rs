//! Who sees what, and whose expectation each equation holds.

use super::search::{Found, Start, equilibrium};
use super::system::System;
use super::wedges::order;
use super::{AgentsSolution, SecondStart};
use crate::{Error, LinearModel, Result, Selection, StateSpace};

/// What an equation means.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    /// Whose expectations it holds. `None` is full information.
    pub agent: Option<usize>,
    pub chooses: Option<usize>,
    pub averages: Option<usize>,
}

/// A [`LinearModel`] whose equations hold the expectations of different agents.
///
/// Each agent sees the history of some variables. An equation holds full-information expectations
/// until it is given to an agent. With idiosyncratic shocks, the model describes one member of a
/// continuum beside the aggregates.
///
/// ```
/// use infoset::nalgebra::{DMatrix, dmatrix};
/// use infoset::{AgentsModel, LinearModel};
///
/// // A beauty contest in (ξ, s, aᵢ, a): ξ = 0.9 ξ(−1) + u, s = ξ + 2η, aᵢ = Eᵢ(ξ + a)/2, a = ∫aᵢ.
/// let mut lag = DMatrix::zeros(4, 4);
/// lag[(0, 0)] = -0.9;
/// let current = dmatrix![
///      1.0, 0.0,  0.0,  0.0;
///     -1.0, 1.0,  0.0,  0.0;
///     -0.5, 0.0,  1.0, -0.5;
///      0.0, 0.0, -1.0,  1.0
/// ];
/// let shock = dmatrix![-1.0, 0.0; 0.0, -2.0; 0.0, 0.0; 0.0, 0.0];
/// let equations = LinearModel::new(lag, current, DMatrix::zeros(4, 4), shock)?;
/// let solution = AgentsModel::new(equations, vec![vec![1]])?
///     .with_choice(2, 0, 2)?
///     .with_average(3, 3)?
///     .with_idiosyncratic(&[1])?
///     .solve()?;
///
/// // The average action moves by a quarter of the fundamental on impact.
/// assert!((solution.variables.impulse_responses(1)?[0][(3, 0)] - 0.2438815).abs() < 1e-7);
/// assert_eq!(solution.approximation, None);
/// # Ok::<(), infoset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AgentsModel {
    pub(super) equations: LinearModel,
    pub(super) agents: Vec<Vec<usize>>,
    pub(super) roles: Vec<Role>,
    /// One flag for each shock.
    pub(super) idiosyncratic: Vec<bool>,
    tolerance: f64,
    selection: Selection,
}

pub(super) fn check_index(kind: &str, index: usize, count: usize) -> Result<()> {
    (index < count).then_some(()).ok_or_else(|| {
        Error::InvalidArgument(format!(
            "there is no {kind} at index {index}: the model has {count}"
        ))
    })
}

impl AgentsModel {
    /// The tolerance unless [another](Self::with_tolerance) is set.
    pub const TOLERANCE: f64 = 1e-6;

    /// The model in which each agent sees the history of the listed variables.
    ///
    /// A list may be empty or redundant, and may hold outcomes. An agent's own choices tell it
    /// nothing beyond the rest of its list.
    pub fn new(equations: LinearModel, agents: Vec<Vec<usize>>) -> Result<Self> {
        let (n, shocks) = equations.shock.shape();
        (agents.iter()).try_for_each(|seen| Error::check_variables(seen, n))?;
        Ok(Self {
            equations,
            agents,
            roles: vec![Role::default(); n],
            idiosyncratic: vec![false; shocks],
            tolerance: Self::TOLERANCE,
            selection: Selection::Either,
        })
    }

    /// Makes the leads and current expectations in an equation the agent's. Its other terms are
    /// true values.
    pub fn with_expectations(mut self, row: usize, agent: usize) -> Result<Self> {
        check_index("equation", row, self.roles.len())?;
        check_index("agent", agent, self.agents.len())?;
        self.roles[row].agent = Some(agent);
        Ok(self)
    }

    /// Makes the equation `f = 0` the agent's condition for choosing `x`: `(x − E x) + E f = 0`.
    pub fn with_choice(self, row: usize, agent: usize, variable: usize) -> Result<Self> {
        let mut model = self.with_expectations(row, agent)?;
        model.check_unassigned(row, variable)?;
        model.roles[row].chooses = Some(variable);
        Ok(model)
    }

    /// Makes the equation hold for aggregate shocks only, and the variable ignore the others.
    pub fn with_average(mut self, row: usize, variable: usize) -> Result<Self> {
        check_index("equation", row, self.roles.len())?;
        self.check_unassigned(row, variable)?;
        self.roles[row].averages = Some(variable);
        Ok(self)
    }

    /// Makes the listed shocks, and no others, independent across the continuum.
    pub fn with_idiosyncratic(mut self, shocks: &[usize]) -> Result<Self> {
        self.idiosyncratic.fill(false);
        for &shock in shocks {
            check_index("shock", shock, self.idiosyncratic.len())?;
            self.idiosyncratic[shock] = true;
        }
        Ok(self)
    }

    /// Sets the largest [error](super::Approximation::error) to accept, which is 1e-6 otherwise.
    ///
    /// The solver aims 10,000 times lower, so that its answer is smooth in the coefficients.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self> {
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            return Err(Error::InvalidArgument(format!(
                "the tolerance is {tolerance}, but must be positive and finite"
            )));
        }
        Ok(Self { tolerance, ..self })
    }

    /// Sets which equilibrium is sought. [`Selection::Minimal`] starts from very noisy signals, and
    /// [`Selection::Revealing`] accepts only the full-information solution.
    #[must_use]
    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    fn selected(&self, system: &System) -> Result<Found> {
        let starts = match self.selection {
            Selection::Revealing => &[Start::FullInformation][..],
            Selection::Minimal => &[Start::NoisySignals],
            Selection::Either => &Start::BOTH,
        };
        let found = equilibrium(system, self.tolerance, starts)?;
        // Errors that do not outlast their period need no states.
        let errs = order(&found.wedges) > 0
            || (found.wedges.iter()).any(|part| part.loadings.norm() > self.tolerance);
        match self.selection == Selection::Revealing && errs {
            true => Err(Error::NotRevealing),
            false => Ok(found),
        }
    }

    fn check_unassigned(&self, row: usize, variable: usize) -> Result<()> {
        Error::check_variables(&[variable], self.roles.len())?;
        let clash = self.roles.iter().enumerate().find_map(|(other, role)| {
            let taken = role.chooses.or(role.averages)?;
            (other == row || taken == variable).then_some((other, taken))
        });
        clash.map_or(Ok(()), |(other, taken)| {
            Err(Error::InvalidArgument(format!(
                "equation {} already chooses or averages variable {}",
                other + 1,
                taken + 1
            )))
        })
    }

    /// Which variables belong to one member of the continuum, because an idiosyncratic shock can
    /// reach them through nonzero coefficients or through what an agent sees.
    pub fn idiosyncratic_variables(&self) -> Result<Vec<bool>> {
        Ok(self.member_equations()?.variables)
    }

    /// An equilibrium, or [`Error::AgentsUnsettled`].
    ///
    /// The search starts from full information, and from very noisy signals if that fails. The
    /// model must have a unique stable solution under full information.
    pub fn solve(&self) -> Result<AgentsSolution> {
        let system = System::new(self)?;
        let found = self.selected(&system)?;
        AgentsSolution::new(system, found)
    }

    /// The listed variables in [equilibrium](Self::solve), on few states, as
    /// [`LinearModel::process`] gives them for one information set.
    pub fn process(&self, variables: &[usize]) -> Result<StateSpace> {
        Error::check_variables(variables, self.roles.len())?;
        let system = System::new(self)?;
        let is_aggregate = variables.iter().all(|&j| !system.idiosyncratic[j]);
        let part = is_aggregate.then(|| system.aggregate_part()).flatten();
        let system = part.unwrap_or(system);
        let found = self.selected(&system)?;
        system.process(&found.wedges, variables)
    }

    /// Solves from the start that did not give `solution`, and compares the two.
    ///
    /// Agreement does not prove that the equilibrium is unique.
    pub fn second_start(&self, solution: &AgentsSolution) -> Result<SecondStart> {
        let system = System::new(self)?;
        match equilibrium(&system, self.tolerance, &[solution.start().other()]) {
            Ok(found) => solution.compared_with(AgentsSolution::new(system, found)?),
            Err(cause) => Ok(SecondStart::Failed(cause)),
        }
    }
}
