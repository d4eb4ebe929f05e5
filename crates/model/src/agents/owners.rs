//! Whose expectation each row holds, the rows of auxiliaries included.

use super::roles::Roles;
use crate::compile::{Slot, Structure};
use crate::fault::{Fault, Result};

/// Who uses a row. `None` is full information.
#[derive(Clone, Copy, PartialEq)]
enum Users {
    Nobody,
    One(Option<usize>),
    Several,
}

impl Roles {
    /// Each row that has a lead or an expectation, with its agent. A default agent who has none of
    /// them and chooses nothing is dropped, unless it is the only one.
    pub fn settle(
        &mut self,
        base: &Structure,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(usize, Option<usize>)>> {
        warnings.append(&mut self.warnings);
        let owners = self.owners(base)?;
        let is_idle = |at: usize| {
            let is_planner = base.objective.is_some() && self.agents[at].is_default;
            !is_planner
                && self.agents[at].choices.is_empty()
                && owners.iter().all(|row| row.1 != Some(at))
        };
        let Some(idle) = (0..self.agents.len()).find(|&at| self.agents.len() > 1 && is_idle(at))
        else {
            return Ok(owners);
        };
        if self.agents.remove(idle).is_flag {
            let name = &self.agents[0].name;
            warnings.push(format!(
                "--agents-observe has no effect, since every expectation is a named agent's; use --agent '{name} observes ...'"
            ));
        }
        self.owners(base)
    }

    fn owners(&self, base: &Structure) -> Result<Vec<(usize, Option<usize>)>> {
        let (layout, written) = (&base.layout, base.labels.len());
        let unknowns = base.symbols.variables.len() + base.multipliers;
        let mut users =
            vec![Users::One(self.agents.iter().position(|role| role.is_default)); written];
        for (at, role) in self.agents.iter().enumerate() {
            role.choices
                .iter()
                .for_each(|&(row, _)| users[row] = Users::One(Some(at)));
        }
        users.resize(written + layout.columns.len() - unknowns, Users::Nobody);
        // Whoever uses an auxiliary uses the row that defines it.
        let uses = || {
            layout
                .entries
                .iter()
                .filter(|entry| entry.slot != Slot::Shock && entry.column >= unknowns)
        };
        loop {
            let before = users.clone();
            for entry in uses().rev() {
                let defining = written + entry.column - unknowns;
                users[defining] = match (users[defining], users[entry.row]) {
                    (own, Users::Nobody) | (Users::Nobody, own) => own,
                    (own, other) if own == other => own,
                    _ => Users::Several,
                };
            }
            if users == before {
                break;
            }
        }
        let mut owners = std::collections::BTreeMap::new();
        for entry in layout
            .entries
            .iter()
            .filter(|entry| matches!(entry.slot, Slot::Lead | Slot::Expected))
        {
            let owner = match users[entry.row] {
                Users::Nobody => continue,
                Users::One(owner) => owner,
                // Each agent expects a later lead through the best-informed expectation of it.
                Users::Several
                    if layout.columns[unknowns + entry.row - written]
                        .name
                        .ends_with(')') =>
                {
                    None
                }
                Users::Several => {
                    return Err(Fault::unsupported(entry.at, "this `EXPECTATION` stands in the equations of two agents")
                        .help("give each of them a variable of its own that it chooses to equal the expectation"));
                }
            };
            owners.insert(entry.row, owner);
        }
        Ok(owners.into_iter().collect())
    }
}
