//! The information sets of a search.

use super::SearchOptions;
use crate::solve::Source;
use crate::{Error, ErrorKind, Information, Result};

/// Each one doubles the work.
const MOST_CANDIDATES: usize = 12;

/// A bit for each candidate that is watched.
pub(super) type Subset = usize;

pub(super) struct Subsets {
    pub candidates: Vec<String>,
    /// None for the default agent.
    agent: Option<String>,
    base: Information,
}

fn refusal(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Request, message)
}

impl Subsets {
    pub fn new(source: &Source, options: &SearchOptions) -> Result<Self> {
        let count = options.candidates.len();
        if count > MOST_CANDIDATES {
            let sets = (1_u64.checked_shl(u32::try_from(count).unwrap_or(u32::MAX)))
                .map_or(format!("2^{count}"), |sets| sets.to_string());
            return Err(refusal(format!(
                "{count} candidates give {sets} information sets, and a search takes at most {MOST_CANDIDATES}, which give {}: \
                 drop some, or move those that are surely watched to --agents-observe or --agent",
                1 << MOST_CANDIDATES
            )));
        }
        if count == 0 {
            return Err(refusal("the search needs at least one candidate"));
        }
        if options.information.is_full() {
            return Err(refusal(
                "under full information there is nothing to search for",
            ));
        }
        let subsets = Self {
            candidates: Vec::from_iter(
                options.candidates.iter().map(|item| item.trim().to_owned()),
            ),
            agent: searched_agent(source, options)?,
            base: options.information.clone(),
        };
        subsets.check_items(source)?;
        Ok(subsets)
    }

    /// Each candidate must be one item, and no other's twin.
    fn check_items(&self, source: &Source) -> Result<()> {
        let items = |subset| -> Result<Vec<String>> {
            let settled = self.information(subset).settle(source)?.1;
            Ok((settled
                .agents()
                .iter()
                .flat_map(|agent| agent.observes.clone()))
            .collect())
        };
        let (always, mut earlier) = (items(0)?.len(), Vec::new());
        for (k, candidate) in self.candidates.iter().enumerate() {
            if candidate.is_empty() {
                return Err(refusal("the list of candidates has an empty place"));
            }
            let with =
                items(1 << k).map_err(|error| error.after(&format!("candidate {candidate}")))?;
            if with.len() != always + 1 {
                return Err(refusal(format!(
                    "the candidate `{candidate}` is not one thing to observe: separate candidates with commas, and leave out `nothing`"
                )));
            }
            if earlier.contains(&with) {
                return Err(refusal(format!("the candidate {candidate} is given twice")));
            }
            earlier.push(with);
        }
        Ok(())
    }

    pub fn all(&self) -> Subset {
        self.full_information() - 1
    }

    /// It stands for full information, which is no subset but may give the economy of some.
    pub fn full_information(&self) -> Subset {
        1 << self.candidates.len()
    }

    /// The smallest first, and then full information.
    pub fn listed(&self) -> Vec<Subset> {
        let mut all = Vec::from_iter(0..=self.all());
        all.sort_by_key(|subset| subset.count_ones());
        all.push(self.full_information());
        all
    }

    pub fn information(&self, subset: Subset) -> Information {
        if subset == self.full_information() {
            return Information::full();
        }
        let watched = self.candidates.iter().enumerate();
        let watched = watched.filter(|(k, _)| subset >> k & 1 == 1);
        let items = Vec::from_iter(watched.map(|(_, item)| item.clone()));
        (self.base.clone()).also_observing(self.agent.as_deref(), items)
    }

    pub fn identity(&self) -> String {
        format!("{:?} {:?}", self.agent, self.candidates)
    }
}

/// The name under which the agent is declared, unless it is the default one.
fn searched_agent(source: &Source, options: &SearchOptions) -> Result<Option<String>> {
    let settled = options.information.settle(source).map(|settled| settled.0);
    let agents = match (settled, &options.agent) {
        (Ok(Source::Equations(model)), _) => model.agents().agents.clone(),
        // The file may leave it to the search to say what a named agent observes.
        (Ok(_), _) | (Err(_), Some(_)) => Vec::new(),
        (Err(error), None) => return Err(error),
    };
    let names = Vec::from_iter(agents.iter().map(|agent| agent.name.as_str())).join(", ");
    let agent = match (&options.agent, &agents[..]) {
        (Some(name), _) => {
            let found = agents.iter().find(|agent| agent.name == *name);
            if found.is_none() && agents.iter().any(|agent| agent.name != "agents") {
                return Err(refusal(format!(
                    "--for names {name}, but the agents are {names}; --agent declares another"
                )));
            }
            found
        }
        (None, [] | [_]) => agents.first(),
        (None, _) => {
            return Err(refusal(format!(
                "there are several agents, so say with --for which one may watch the candidates: {names}"
            )));
        }
    };
    let Some(agent) = agent else {
        return Ok(options.agent.clone());
    };
    let is_listed =
        agent.is_default && (agent.name == "agents" || options.information.observed().is_some());
    Ok((!is_listed).then(|| agent.name.clone()))
}
