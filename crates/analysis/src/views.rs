//! The three ways to look at an economy whose agents see less than everything.

use std::fmt;

use crate::Result;

/// Which economy a result describes. It displays as the heading that tables give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The variables, under whatever agents see.
    Actual,
    /// The agents' estimates of them.
    Estimates,
    /// The variables, had agents seen everything.
    FullInformation,
    /// The estimates of the agent at this position, where agents know different things.
    Agent(usize),
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Actual => "actual",
            Self::Estimates => "agents' estimate",
            Self::FullInformation => "full information",
            Self::Agent(_) => "one agent's estimate",
        })
    }
}

/// A result for each [`View`]. Under full information there is only the actual one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Views<T> {
    /// For the variables, under whatever agents see.
    pub actual: T,
    /// For the agents' estimates of them.
    pub estimates: Option<T>,
    /// In place of `estimates` where agents know different things: each one's name and result.
    pub agents: Vec<(String, T)>,
    /// For the variables, had agents seen everything.
    pub full_information: Option<T>,
}

impl<T> Views<T> {
    /// Those that there are, the actual one first.
    pub fn iter(&self) -> impl Iterator<Item = (View, &T)> {
        let agents = self.agents.iter().enumerate();
        [(View::Actual, &self.actual)]
            .into_iter()
            .chain(self.estimates.iter().map(|one| (View::Estimates, one)))
            .chain(agents.map(|(at, agent)| (View::Agent(at), &agent.1)))
            .chain(
                self.full_information
                    .iter()
                    .map(|one| (View::FullInformation, one)),
            )
    }

    pub(crate) fn try_map<U>(&self, mut f: impl FnMut(View, &T) -> Result<U>) -> Result<Views<U>> {
        let actual = f(View::Actual, &self.actual)?;
        let agents = (self.agents.iter().enumerate())
            .map(|(at, (name, one))| Ok((name.clone(), f(View::Agent(at), one)?)))
            .collect::<Result<_>>()?;
        let mut optional = |view, one: &Option<T>| one.as_ref().map(|one| f(view, one)).transpose();
        Ok(Views {
            actual,
            agents,
            estimates: optional(View::Estimates, &self.estimates)?,
            full_information: optional(View::FullInformation, &self.full_information)?,
        })
    }
}
