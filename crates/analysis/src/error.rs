//! Why there is no result, in the user's terms.

use std::fmt;
use std::path::Path;

use infoset_estimate::{Cause, Rejection};

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The model file cannot be read, or lacks what the request needs.
    Model,
    /// The data cannot be read, or lack what the request needs.
    Data,
    /// A name or an option in the request is wrong.
    Request,
    /// The model has no solution, likelihood or posterior at these values and under this information.
    Solution,
    /// A checkpoint or a folder cannot be read, written or used.
    File,
    /// The request needs more memory than is available.
    Memory,
    /// The work was [cancelled](crate::Monitor::cancel).
    Cancelled,
}

/// Why there is no result. It displays as the command's message.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cause: Option<Cause>,
    place: Option<Box<Place>>,
}

/// Where in a file the message points. Lines and columns count from one.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "only the front ends see it")]
pub struct Place {
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            cause: None,
            place: None,
        }
    }

    /// The place that the message names.
    #[doc(hidden)]
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    fn at(self, file: &str, line: Option<usize>, column: Option<usize>) -> Self {
        let file = file.to_owned();
        Self {
            place: Some(Box::new(Place { file, line, column })),
            ..self
        }
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was cancelled")
    }

    /// A failure of the model at its parameters' values, as against one of the request or the files.
    pub(crate) fn at_values(cause: Cause, message: impl fmt::Display) -> Self {
        Self {
            cause: Some(cause),
            ..Self::new(ErrorKind::Solution, message)
        }
    }

    pub(crate) fn is_at_values(&self) -> bool {
        self.cause.is_some()
    }

    /// Whether it ends even work that can do without the part that failed.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.kind, ErrorKind::Cancelled | ErrorKind::Memory)
    }

    /// The same, after words that say where it happened.
    pub(crate) fn after(self, words: &str) -> Self {
        Self {
            message: format!("{words}: {}", self.message),
            ..self
        }
    }

    /// The failure as a sampler counts it.
    pub(crate) fn rejection(self) -> Rejection {
        Rejection::new(self.cause.unwrap_or(Cause::Other), self.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<infoset::Error> for Error {
    fn from(error: infoset::Error) -> Self {
        Self::new(ErrorKind::Solution, error)
    }
}

impl From<infoset::linalg::Error> for Error {
    fn from(error: infoset::linalg::Error) -> Self {
        Self::new(ErrorKind::Solution, error)
    }
}

impl From<infoset_estimate::Error> for Error {
    fn from(error: infoset_estimate::Error) -> Self {
        Self::new(ErrorKind::Solution, error)
    }
}

impl From<infoset_model::Error> for Error {
    fn from(error: infoset_model::Error) -> Self {
        let plain = Self::new(ErrorKind::Model, &error);
        match error.location() {
            Some(at) => plain.at(&at.file, Some(at.line), Some(at.column)),
            None => plain,
        }
    }
}

impl From<infoset_data::Error> for Error {
    fn from(error: infoset_data::Error) -> Self {
        let plain = Self::new(ErrorKind::Data, &error);
        match &error {
            infoset_data::Error::Invalid { file, line, .. } => plain.at(file, *line, None),
            infoset_data::Error::InvalidRow { file, row, .. } => plain.at(file, Some(*row), None),
            _ => plain,
        }
    }
}

pub(crate) fn make_folder(folder: &Path) -> crate::Result<()> {
    std::fs::create_dir_all(folder).map_err(|cause| {
        let message = format!("cannot make the folder {}: {cause}", folder.display());
        Error::new(ErrorKind::File, message)
    })
}
