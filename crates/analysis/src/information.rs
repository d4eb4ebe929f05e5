//! What agents see.

use std::fmt;

use infoset::Matrix;

use crate::Result;
use crate::names::positions;

/// What the agents of an economy see each period, and remember.
///
/// It displays as `everything`, or as a list such as `y, pi`. Names are checked when a model is
/// solved. [`Model::information`](crate::Model::information) gives a file's own.
#[derive(Clone, Debug, PartialEq)]
pub struct Information {
    observed: Option<Vec<String>>,
}

impl Information {
    /// Agents see everything.
    pub fn full() -> Self {
        Self { observed: None }
    }

    /// Agents see these variables.
    pub fn observing(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            observed: Some(names.into_iter().map(Into::into).collect()),
        }
    }

    /// Whether agents are declared to see everything.
    pub fn is_full(&self) -> bool {
        self.observed.is_none()
    }

    /// The name of each thing that agents see; none under full information.
    pub fn observed(&self) -> Option<&[String]> {
        self.observed.as_deref()
    }

    /// Whether agents see this variable itself.
    pub(crate) fn includes(&self, variable: &str) -> bool {
        (self.observed()).is_none_or(|names| names.iter().any(|name| name == variable))
    }

    /// What agents see as rows on `count` variables, of which `known` come first; none under full
    /// information.
    pub(crate) fn indicators(&self, known: &[String], count: usize) -> Result<Option<Matrix>> {
        let Some(names) = self.observed() else {
            return Ok(None);
        };
        let rows = positions(names, known, "variable", "the list of what agents observe")?;
        let picks = |i: usize, j| f64::from(rows[i] == j);
        Ok(Some(Matrix::from_fn(rows.len(), count, picks)))
    }

    fn sorted(&self, separator: &str) -> Option<String> {
        let mut names = self.observed.clone()?;
        names.sort();
        Some(names.join(separator))
    }

    /// Its part of a checkpoint's identity, which stored checkpoints hold a hash of.
    pub(crate) fn identity(&self) -> String {
        self.sorted(",").unwrap_or("*".to_owned())
    }

    /// The same for any order of the names. It names the set's folder of checkpoints.
    pub(crate) fn key(&self) -> String {
        (self.sorted("-")).map_or("full-information".to_owned(), |names| {
            format!("observe-{names}")
        })
    }
}

impl fmt::Display for Information {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.observed() {
            Some(names) => f.write_str(&names.join(", ")),
            None => f.write_str("everything"),
        }
    }
}
