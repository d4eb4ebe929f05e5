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
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Actual => "actual",
            Self::Estimates => "agents' estimate",
            Self::FullInformation => "full information",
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
    /// For the variables, had agents seen everything.
    pub full_information: Option<T>,
}

impl<T> Views<T> {
    /// Those that there are, the actual one first.
    pub fn iter(&self) -> impl Iterator<Item = (View, &T)> {
        [
            (View::Actual, Some(&self.actual)),
            (View::Estimates, self.estimates.as_ref()),
            (View::FullInformation, self.full_information.as_ref()),
        ]
        .into_iter()
        .filter_map(|(view, result)| Some((view, result?)))
    }

    pub(crate) fn try_map<U>(&self, mut f: impl FnMut(View, &T) -> Result<U>) -> Result<Views<U>> {
        let actual = f(View::Actual, &self.actual)?;
        let mut optional = |view, one: &Option<T>| one.as_ref().map(|one| f(view, one)).transpose();
        Ok(Views {
            actual,
            estimates: optional(View::Estimates, &self.estimates)?,
            full_information: optional(View::FullInformation, &self.full_information)?,
        })
    }
}
