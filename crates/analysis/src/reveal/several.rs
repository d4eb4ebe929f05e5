//! What each of several agents can infer.

use infoset::Revelation;

use super::{Known, Reveal};
use crate::solve::{Several, leading};
use crate::{Economy, Result};

/// Each candidate costs a whole equilibrium, since everyone else responds to what the agent learns.
const MOST_CANDIDATES: usize = 12;

impl Economy {
    pub(super) fn reveal_several(&self, several: &Several) -> Result<Reveal> {
        let mut agents = Vec::new();
        for (at, agent) in several.agents.agents.iter().enumerate() {
            let known = self.known(several, at)?;
            let mut tried = known.hidden();
            if tried.len() > MOST_CANDIDATES {
                self.monitor().note(&format!(
                    "{} errs about {} variables, too many to try each as a further observable",
                    agent.name,
                    tried.len()
                ));
                tried.clear();
            }
            let candidates = self.candidates(&tried, &known, |variable| {
                self.known(&several.also_observing(at, variable)?, at)
            })?;
            agents.push((agent.name.clone(), self.revealed(&known, candidates)?));
        }
        let ignorance = |one: &&(String, Reveal)| {
            (
                one.1.hidden.rows().len(),
                one.1.verdict != Revelation::Instant,
            )
        };
        let least_informed = agents
            .iter()
            .rev()
            .max_by_key(ignorance)
            .unwrap_or(&agents[0])
            .1
            .clone();
        Ok(Reveal {
            agents,
            ..least_informed
        })
    }

    fn known(&self, several: &Several, agent: usize) -> Result<Known> {
        let count = self.variables().len();
        let mut known = Known::from(leading(&several.watched(agent, &[])?, count)?.knowledge()?);
        // These leave out errors that are within the accuracy of the solution.
        known.error_variances =
            several.solution.error_variances(agent)?.as_slice()[..count].to_vec();
        if known.verdict == Revelation::Never && known.hidden().is_empty() {
            known.verdict = Revelation::Asymptotic;
        }
        Ok(known)
    }
}
