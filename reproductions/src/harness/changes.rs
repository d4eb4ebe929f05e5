//! How a run differs from the committed one.

use std::path::PathBuf;

/// Changed parameters, a seed and a data file. They are checked when a result uses them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Changes {
    pub(crate) assignments: Vec<(String, String)>,
    pub(crate) seed: Option<u64>,
    pub(crate) data: Option<PathBuf>,
}

impl Changes {
    /// Changes a parameter to a number, or to the text of one.
    pub fn set(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.assignments.push((name.into(), value.to_string()));
        self
    }

    /// Changes the seed of every random draw.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Replaces the bundled data by a file in any format that `infoset-data` reads.
    pub fn data(mut self, path: impl Into<PathBuf>) -> Self {
        self.data = Some(path.into());
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.assignments.is_empty() && self.seed.is_none() && self.data.is_none()
    }
}
