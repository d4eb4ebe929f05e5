//! Who knows what.

use std::fmt;

use infoset::{AgentsModel, Approximation, Selection};
use infoset_model::Declarations;
use sha2::{Digest, Sha256};

use crate::names::{names, positions};
use crate::solve::Source;
use crate::{Error, ErrorKind, Result};

/// Who sees what each period, and what they choose. The default is whatever the file declares.
///
/// It displays as `everything`, or as a list such as `y(-1), d + noise(0.7)`. It is checked when a
/// model is solved, and [`Economy::information`](crate::Economy::information) then has the file's
/// declarations in it too.
///
/// ```
/// use infoset_analysis::{Information, Model, Settings};
///
/// let text = "var d p; varexo u; model; d = 0.8*d(-1) + u; p = 0.7*p(+1) + d; end;
///     shocks; var u = 1; end;";
/// let late = Information::default().agent("firms observes d(-1) chooses p in 2");
/// let economy = Model::parse("late.mod", text, &Settings::default())?.solve(&late)?;
/// assert_eq!(economy.information().agents()[0].chooses, ["p"]);
/// # Ok::<(), infoset_analysis::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Information {
    is_full: bool,
    observed: Option<Vec<String>>,
    declarations: Vec<String>,
    pub(crate) equilibrium: Option<Selection>,
    tolerance: Option<f64>,
    pub(crate) approximation: Option<Approximation>,
    settled: Option<Settled>,
}

/// What the file and the request say together.
#[derive(Clone, Debug, Default, PartialEq)]
struct Settled {
    agents: Vec<Agent>,
    /// What all agents see, or else the default agent.
    observed: Option<Vec<String>>,
    is_common: bool,
    /// What, beyond `observed`, tells this information from any other.
    structure: String,
}

/// Someone who sees less than everything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agent {
    /// Its name. The default agent's is `agents`, unless it was given one.
    pub name: String,
    /// What it sees.
    pub observes: Vec<String>,
    /// The variables that it is declared to choose.
    pub chooses: Vec<String>,
}

impl Information {
    /// Everyone sees everything.
    pub fn full() -> Self {
        Self {
            is_full: true,
            ..Self::default()
        }
    }

    /// The default agent sees these items, such as `y`, `y(-1)`, `e` or `y + noise(0.5)`.
    pub fn observing(items: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            observed: Some(items.into_iter().map(Into::into).collect()),
            ..Self::default()
        }
    }

    /// Declares an agent, as in `firms observes y(-1) chooses p in prices`. A clause that is left out
    /// stays as the file has it.
    #[must_use]
    pub fn agent(mut self, declaration: impl Into<String>) -> Self {
        self.declarations.push(declaration.into());
        Self {
            is_full: false,
            settled: None,
            ..self
        }
    }

    /// Insists on one equilibrium. Otherwise it is the minimal one or, failing that, the revealing one.
    #[must_use]
    pub fn equilibrium(self, selection: Selection) -> Self {
        Self {
            equilibrium: Some(selection),
            ..self
        }
    }

    /// The error allowed in the equilibrium conditions of several agents, which is 1e-6 otherwise.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self {
            tolerance: Some(tolerance),
            ..self
        }
    }

    pub(crate) fn allowed_error(&self) -> f64 {
        self.tolerance.unwrap_or(AgentsModel::TOLERANCE)
    }

    /// Whether everyone is declared to see everything.
    pub fn is_full(&self) -> bool {
        (self.settled.as_ref()).map_or(self.is_full, |settled| settled.agents.is_empty())
    }

    /// What all agents see or, if they differ, what the default agent does. None is everything.
    pub fn observed(&self) -> Option<&[String]> {
        (self.settled.as_ref()).map_or(self.observed.as_deref(), |settled| {
            settled.observed.as_deref()
        })
    }

    /// Those who see less than everything, once a model has settled that.
    pub fn agents(&self) -> &[Agent] {
        self.settled.as_ref().map_or(&[], |settled| &settled.agents)
    }

    /// Whether all expectations are formed under one information set.
    pub fn is_common(&self) -> bool {
        self.settled
            .as_ref()
            .is_none_or(|settled| settled.is_common)
    }

    /// In the information of a solved economy with several agents, how far its law of motion is from an
    /// equilibrium. None if it is exact.
    pub fn approximation(&self) -> Option<Approximation> {
        self.approximation
    }

    pub(crate) fn selection(&self) -> Selection {
        self.equilibrium.unwrap_or(Selection::Either)
    }

    /// The model under this information, and the information with the model's declarations in it.
    pub(crate) fn settle(&self, source: &Source) -> Result<(Source, Self)> {
        if !(self.allowed_error() > 0.0 && self.allowed_error() < 1.0) {
            let message = format!(
                "the tolerance is {}, but must be between 0 and 1",
                self.allowed_error()
            );
            return Err(Error::new(ErrorKind::Request, message));
        }
        let (source, settled) = match source {
            Source::Equations(model) => {
                self.check_plain_names(model)?;
                let model = model.with_agents(&self.declarations()).map_err(|error| {
                    let is_requested = error.location().is_some_and(|at| at.file.starts_with("--"));
                    Error::new(
                        if is_requested {
                            ErrorKind::Request
                        } else {
                            ErrorKind::Model
                        },
                        error,
                    )
                })?;
                let settled = Settled::of(&model);
                (Source::Equations(model), settled)
            }
            Source::Matrices(_) if !self.declarations.is_empty() => {
                let message = "a file of matrices has one information set and no equations to choose in: use --agents-observe, or write the model as a .mod file";
                return Err(Error::new(ErrorKind::Request, message));
            }
            Source::Matrices(file) => {
                let own = Some(file.indicator_names().to_vec()).filter(|own| !own.is_empty());
                let observed = self.observed.clone().or(own).filter(|_| !self.is_full);
                (source.clone(), Settled::observing(observed))
            }
        };
        Ok((
            source,
            Self {
                settled: Some(settled),
                ..self.clone()
            },
        ))
    }

    /// A list of names alone needs no place in its errors.
    fn check_plain_names(&self, model: &infoset_model::Model) -> Result<()> {
        let is_name = |item: &String| item.chars().all(|c| c.is_alphanumeric() || c == '_');
        let Some(items) = self
            .observed
            .as_ref()
            .filter(|items| items.iter().all(is_name))
        else {
            return Ok(());
        };
        let known = [
            names(model.variables()),
            names(model.shocks()),
            vec!["nothing".to_owned()],
        ]
        .concat();
        positions(items, &known, "variable", "the list of what agents observe").map(drop)
    }

    fn declarations(&self) -> Declarations {
        let default = match &self.observed {
            _ if self.is_full => Declarations::full_information(),
            Some(items) => Declarations::default().agents_observe(items.join(", ")),
            None => Declarations::default(),
        };
        self.declarations.iter().fold(default, Declarations::agent)
    }

    fn sorted(&self, separator: &str) -> Option<String> {
        let mut names = self.observed()?.to_vec();
        names.sort();
        Some(names.join(separator))
    }

    /// Its part of a checkpoint's identity, which stored checkpoints hold a hash of.
    pub(crate) fn identity(&self) -> String {
        let structure = self
            .settled
            .as_ref()
            .map_or("", |settled| &settled.structure);
        let selection = match self.selection() {
            Selection::Minimal if !self.is_full() => " minimal",
            Selection::Revealing if !self.is_full() => " revealing",
            _ => "",
        };
        let tolerance = match self.is_common() {
            true => String::new(),
            false => format!(" tolerance {:e}", self.allowed_error()),
        };
        self.sorted(",").unwrap_or("*".to_owned()) + structure + selection + &tolerance
    }

    /// The same for any order of the items. It names the set's folder of checkpoints.
    pub(crate) fn key(&self) -> String {
        let identity = self.identity();
        let is_list = identity
            .chars()
            .all(|c| c.is_alphanumeric() || "_,".contains(c));
        match self.sorted("-") {
            _ if self.is_full() => "full-information".to_owned(),
            Some(names) if is_list => format!("observe-{names}"),
            _ => format!("agents-{:.16x}", Sha256::digest(identity)),
        }
    }
}

impl Settled {
    fn observing(observed: Option<Vec<String>>) -> Self {
        let agent = |observes| Agent {
            name: "agents".to_owned(),
            observes,
            chooses: Vec::new(),
        };
        Self {
            agents: Vec::from_iter(observed.clone().map(agent)),
            observed,
            is_common: true,
            structure: String::new(),
        }
    }

    fn of(model: &infoset_model::Model) -> Self {
        let all = model.agents();
        let common = all.common();
        let is_common = common.is_some() || all.is_plain();
        let mut parts = Vec::new();
        for agent in &all.agents {
            let (mut observes, mut choices) = (agent.observes.clone(), agent.choices.clone());
            observes.sort();
            choices.sort_unstable();
            match is_common {
                true => parts.extend(
                    choices
                        .iter()
                        .map(|(row, variable)| format!(" chooses {variable} in {row}")),
                ),
                false => parts.push(format!(
                    " agent {} {observes:?} {choices:?}",
                    agent.is_default
                )),
            }
        }
        parts.sort();
        if !is_common {
            parts.push(format!(
                " averages {:?} idiosyncratic {:?}",
                all.averages, all.idiosyncratic
            ));
        }
        let named = |agent: &infoset_model::Agent| Agent {
            name: agent.name.clone(),
            observes: agent.observes.clone(),
            chooses: (agent.choices.iter())
                .map(|choice| model.variables()[choice.1].name.clone())
                .collect(),
        };
        let default = all.agents.iter().find(|agent| agent.is_default);
        Self {
            agents: all.agents.iter().map(named).collect(),
            observed: common
                .as_ref()
                .or(default)
                .map(|agent| agent.observes.clone()),
            is_common,
            structure: parts.concat(),
        }
    }
}

fn listed(items: &[String]) -> String {
    match items {
        [] => "nothing".to_owned(),
        _ => items.join(", "),
    }
}

impl fmt::Display for Agent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} observes {}", self.name, listed(&self.observes))?;
        match &self.chooses[..] {
            [] => Ok(()),
            chosen => write!(f, " and chooses {}", chosen.join(", ")),
        }
    }
}

impl fmt::Display for Information {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = |agent: &Agent| format!("{} ({})", listed(&agent.observes), agent.name);
        f.write_str(&match self.observed() {
            _ if self.is_full() => "everything".to_owned(),
            _ if !self.is_common() => Vec::from_iter(self.agents().iter().map(own)).join("; "),
            Some(items) => listed(items),
            None => "what is declared".to_owned(),
        })
    }
}
