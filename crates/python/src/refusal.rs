//! Every failure as one of the package's exceptions.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

use infoset::linalg;
use infoset_analysis::ErrorKind;
use infoset_analysis::internal::Place;
use pyo3::prelude::*;

pub type Result<T> = std::result::Result<T, Refusal>;

/// An exception that is yet to be raised. Making one does not need the interpreter.
pub struct Refusal {
    /// A class in `infoset._errors`.
    class: &'static str,
    message: String,
    place: Option<Place>,
}

impl Refusal {
    pub fn new(class: &'static str, message: impl ToString) -> Self {
        Self {
            class,
            message: message.to_string(),
            place: None,
        }
    }

    pub fn request(message: impl ToString) -> Self {
        Self::new("RequestError", message)
    }

    pub fn defect(message: impl std::fmt::Display) -> Self {
        let message = format!("infoset has a defect; please report it with the model: {message}");
        Self::new("InternalError", message)
    }
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        let (file, line, column) =
            (refusal.place).map_or((None, None, None), |at| (Some(at.file), at.line, at.column));
        Python::attach(|py| {
            let class = py.import("infoset._errors")?.getattr(refusal.class)?;
            class
                .call1((refusal.message, file, line, column))
                .map(Self::from_value)
        })
        .unwrap_or_else(|error| error)
    }
}

impl From<infoset_analysis::Error> for Refusal {
    fn from(error: infoset_analysis::Error) -> Self {
        let class = match error.kind() {
            ErrorKind::Model => "ModelError",
            ErrorKind::Data => "DataError",
            ErrorKind::Request => "RequestError",
            ErrorKind::Solution => "SolutionError",
            ErrorKind::File => "FileError",
            ErrorKind::Memory => "TooLargeError",
            _ => "Error",
        };
        Self {
            place: error.place().cloned(),
            ..Self::new(class, error)
        }
    }
}

impl From<linalg::Error> for Refusal {
    fn from(error: linalg::Error) -> Self {
        use linalg::Error::{
            Dimension, Discount, NotFinite, NotPositiveSemidefinite, NotSymmetric,
        };
        match error {
            Dimension { .. }
            | NotFinite { .. }
            | NotSymmetric { .. }
            | NotPositiveSemidefinite { .. }
            | Discount { .. } => Self::request(error),
            _ => Self::new("SolutionError", error),
        }
    }
}

impl From<infoset::Error> for Refusal {
    fn from(error: infoset::Error) -> Self {
        match error {
            infoset::Error::Matrix(error) => error.into(),
            infoset::Error::InvalidArgument(_) => Self::request(error),
            infoset::Error::TooLarge { .. } => Self::new("TooLargeError", error),
            _ => Self::new("SolutionError", error),
        }
    }
}

/// The message and the place of the latest panic.
static PANIC: Mutex<String> = Mutex::new(String::new());

/// Keeps panics off standard error. Other extensions have hooks of their own.
pub fn silence_panics() {
    panic::set_hook(Box::new(|report| {
        if let Ok(mut latest) = PANIC.lock() {
            *latest = report.to_string().replace('\n', " ");
        }
    }));
}

/// Turns a panic into a refusal.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let latest = PANIC.lock().map(|latest| latest.clone());
        Err(Refusal::defect(latest.unwrap_or_default()))
    })
}
