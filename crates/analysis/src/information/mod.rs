//! Who knows what.

mod settled;

use std::fmt;

use infoset::{AgentsModel, Approximation, Selection};

use settled::Settled;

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
    pub(crate) tolerance: Option<f64>,
    pub(crate) approximation: Option<Approximation>,
    settled: Option<Settled>,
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

    /// The named agent, or else the default one, sees these items too, but not what the file lists.
    pub(crate) fn also_observing(mut self, agent: Option<&str>, items: Vec<String>) -> Self {
        self.settled = None;
        let Some(name) = agent else {
            self.observed.get_or_insert_default().extend(items);
            return self;
        };
        let rest = |declaration: &str| {
            let (first, rest) = declaration.trim().split_once(char::is_whitespace)?;
            let (verb, rest) = rest.trim().split_once(char::is_whitespace)?;
            (first == name && verb.eq_ignore_ascii_case("observes")).then(|| rest.to_owned())
        };
        let own = format!("{name} observes {}", listed(&items));
        match (self.declarations.iter_mut()).find_map(|one| Some((rest(one)?, one))) {
            Some((rest, declaration)) if !items.is_empty() => {
                *declaration = format!("{own}, {rest}")
            }
            Some(_) => {}
            None => self.declarations.push(own),
        }
        self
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
