//! A request's information laid over a file's, and the identity that checkpoints know it by.

use infoset::Selection;
use infoset_model::Declarations;
use sha2::{Digest, Sha256};

use super::{Agent, Information};
use crate::names::{names, positions};
use crate::solve::Source;
use crate::{Error, ErrorKind, Result};

/// What the file and the request say together.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Settled {
    pub agents: Vec<Agent>,
    /// What all agents see, or else the default agent.
    pub observed: Option<Vec<String>>,
    pub is_common: bool,
    /// What, beyond `observed`, tells this information from any other.
    pub structure: String,
}

impl Information {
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
