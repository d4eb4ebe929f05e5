//! The observables that can tell an agent something.
//!
//! Away from equilibrium an agent's choice depends a little on what the agent does not know. If it
//! were a signal, however little would reveal that. So whatever follows from the agent's own choices
//! and its other signals is left out of its list. In equilibrium that loses nothing.

use infoset_linalg::UNIT_ROOT_TOLERANCE;

use super::AgentsModel;

impl AgentsModel {
    /// The agent's list, without the variables that the equations let it work out from the rest.
    pub(super) fn signals(&self, agent: usize, idiosyncratic: &[bool]) -> Vec<usize> {
        let exogenous = self.deduced(&[], None, idiosyncratic);
        let lagged = self.equations.lagged_variables();
        let mut signals = self.agents[agent].clone();
        // The first are the first to go: exogenous signals are simpler, and levels show trends.
        signals.sort_by_key(|&j| (exogenous[j], lagged.contains(&j), j));
        signals.dedup();
        for candidate in signals.clone() {
            let rest: Vec<usize> = (signals.iter().copied())
                .filter(|&j| j != candidate)
                .collect();
            if self.deduced(&rest, Some(agent), idiosyncratic)[candidate] {
                signals = rest;
            }
        }
        signals
    }

    /// The variables that follow, one equation at a time, from the history of `given` and from what
    /// the agent expects and chooses. With no agent, those that follow from the shocks.
    fn deduced(&self, given: &[usize], agent: Option<usize>, idiosyncratic: &[bool]) -> Vec<bool> {
        let n = self.roles.len();
        let mut known = vec![false; n];
        given.iter().for_each(|&j| known[j] = true);
        loop {
            // Whoever sees all that another sees knows the other's expectations too.
            let understood: Vec<bool> = (0..self.agents.len())
                .map(|other| {
                    let is_own = |j| {
                        (self.roles.iter())
                            .any(|role| role.agent == Some(other) && role.chooses == Some(j))
                    };
                    let mut seen = self.agents[other].iter();
                    agent.is_some_and(|me| me == other || seen.all(|&j| known[j] || is_own(j)))
                })
                .collect();
            let mut grew = false;
            for (row, role) in self.roles.iter().enumerate() {
                let is_understood = role.agent.is_some_and(|other| understood[other]);
                let found = match role.chooses {
                    Some(variable) => is_understood.then_some(variable),
                    None => self.only_unknown(row, &known).filter(|_| {
                        let shocked = self.equations.shock.row(row).iter().any(|&x| x != 0.0);
                        let holds = role.averages.is_none()
                            || !(0..n).any(|j| idiosyncratic[j] && self.appears(row, j));
                        holds
                            && (is_understood || !self.has_expectations(row))
                            && (agent.is_none() || !shocked)
                    }),
                };
                grew |= found.is_some_and(|j| !std::mem::replace(&mut known[j], true));
            }
            if !grew {
                return known;
            }
        }
    }

    /// The one variable whose true values in an equation are not known, if it follows stably.
    fn only_unknown(&self, row: usize, known: &[bool]) -> Option<usize> {
        let (lag, actual) = (&self.equations.lag, &self.equations.actual);
        let mut unknown = (0..known.len())
            .filter(|&j| !known[j] && (lag[(row, j)] != 0.0 || actual[(row, j)] != 0.0));
        let j = unknown.next()?;
        let stable = lag[(row, j)].abs() < (1.0 - UNIT_ROOT_TOLERANCE) * actual[(row, j)].abs();
        (stable && unknown.next().is_none()).then_some(j)
    }
}
