//! Who knows what: the agents of a file and of the flags, and the model under them.

mod declared;
mod informed;
mod owners;
mod roles;
mod signal;

use infoset::{AgentsModel, LinearModel};

pub(crate) use declared::Declared;
pub(crate) use signal::{Signal, SignalTerms};

/// What takes the place of a file's own declarations of who knows what. By default nothing does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    is_full: bool,
    default: Option<String>,
    named: Vec<String>,
}

impl Declarations {
    /// Everyone sees everything.
    pub fn full_information() -> Self {
        Self {
            is_full: true,
            ..Self::default()
        }
    }

    /// What the default agent sees, as in `y(-1), d + noise(0.7)`. An empty list is `nothing`.
    #[must_use]
    pub fn agents_observe(self, items: impl Into<String>) -> Self {
        Self {
            default: Some(items.into())
                .filter(|items| !items.is_empty())
                .or(Some("nothing".to_owned())),
            ..self
        }
    }

    /// An agent, as in `firms observes y(-1) chooses p in prices`. A clause that is left out stays
    /// as the file has it.
    #[must_use]
    pub fn agent(mut self, declaration: impl Into<String>) -> Self {
        self.named.push(declaration.into());
        self
    }
}

/// Who knows what in a [`Model`](crate::Model), by the rows and columns of its [`Linearization`](crate::Linearization).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agents {
    /// Those who see less than everything.
    pub agents: Vec<Agent>,
    /// For each row with a lead or an expectation, whose it is. `None` is full information.
    pub expectations: Vec<(usize, Option<usize>)>,
    /// The `[average]` rows, each with the variable that it defines.
    pub averages: Vec<(usize, usize)>,
    /// The names of the noises in what agents observe. They follow the declared shocks.
    pub noises: Vec<String>,
    /// The shocks and noises that differ across a continuum of agents.
    pub idiosyncratic: Vec<usize>,
    /// What to know about the declarations.
    pub warnings: Vec<String>,
}

/// Someone who sees less than everything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agent {
    /// Its name. The default agent's is `agents`, unless it was given one.
    pub name: String,
    /// Whether the leads of untagged equations are its expectations.
    pub is_default: bool,
    /// What it observes, as text.
    pub observes: Vec<String>,
    /// The column of each.
    pub signals: Vec<usize>,
    /// Each row in which it chooses, and the variable that it chooses there.
    pub choices: Vec<(usize, usize)>,
}

impl Agent {
    /// The equations, with the agent's choices declared.
    pub fn choosing(&self, equations: LinearModel) -> infoset::Result<LinearModel> {
        (self.choices.iter()).try_fold(equations, |equations, &(row, variable)| {
            equations.with_choice(row, variable)
        })
    }
}

impl Agents {
    /// The one information set under which every expectation is formed, with all the choices, if
    /// there is such a set and no continuum.
    pub fn common(&self) -> Option<Agent> {
        let (first, rest) = self.agents.split_first()?;
        let sees_the_same = |other: &Agent| {
            other.signals.iter().all(|j| first.signals.contains(j))
                && first.signals.iter().all(|j| other.signals.contains(j))
        };
        let is_shared = self.idiosyncratic.is_empty()
            && rest.iter().all(sees_the_same)
            && self.expectations.iter().all(|row| row.1.is_some());
        is_shared.then(|| Agent {
            choices: self
                .agents
                .iter()
                .flat_map(|agent| agent.choices.clone())
                .collect(),
            ..first.clone()
        })
    }

    /// The equations, each with its role. It serves where there is no [common](Self::common) information.
    pub fn model(&self, equations: LinearModel) -> infoset::Result<AgentsModel> {
        let signals = self.agents.iter().map(|agent| agent.signals.clone());
        let mut model = AgentsModel::new(equations, signals.collect())?
            .with_idiosyncratic(&self.idiosyncratic)?;
        for &(row, owner) in &self.expectations {
            if let Some(agent) = owner {
                model = model.with_expectations(row, agent)?;
            }
        }
        for (at, agent) in self.agents.iter().enumerate() {
            for &(row, variable) in &agent.choices {
                model = model.with_choice(row, at, variable)?;
            }
        }
        (self.averages.iter()).try_fold(model, |model, &(row, variable)| {
            model.with_average(row, variable)
        })
    }

    /// Whether everyone sees everything, and there is no continuum.
    pub fn is_plain(&self) -> bool {
        self.agents.is_empty() && self.idiosyncratic.is_empty()
    }
}
