//! Why a command stopped, in the user's terms.

use std::fmt;

use infoset_estimate::{Cause, Rejection};

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub struct Failure {
    message: String,
    cause: Option<Cause>,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            cause: None,
        }
    }

    /// Marks a failure of the model at its parameters' values, as against one of the flags or files.
    pub fn because(self, cause: Cause) -> Self {
        Self {
            cause: Some(cause),
            ..self
        }
    }

    pub fn cause(&self) -> Option<Cause> {
        self.cause
    }

    /// The failure as a sampler counts it.
    pub fn rejection(self) -> Rejection {
        Rejection::new(self.cause.unwrap_or(Cause::Other), self.message)
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(cause: E) -> Self {
        Self::new(cause.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The position of each wanted name. `source` says where the names came from.
pub fn positions(
    wanted: &[String],
    known: &[String],
    kind: &str,
    source: &str,
) -> Result<Vec<usize>> {
    const LISTED: usize = 30;
    let position = |(at, name): (usize, &String)| {
        if wanted[..at].contains(name) {
            return Err(Failure::new(format!("{source} names {name} twice")));
        }
        known.iter().position(|other| other == name).ok_or_else(|| {
            let advice = match infoset_model::nearest(name, known.iter().map(String::as_str)) {
                Some(near) => format!("; did you mean {near}?"),
                None if known.len() <= LISTED => format!("; the model has {}", known.join(", ")),
                None => String::new(),
            };
            Failure::new(format!(
                "{source} names {name:?}, which is not a {kind} of the model{advice}"
            ))
        })
    };
    wanted.iter().enumerate().map(position).collect()
}
