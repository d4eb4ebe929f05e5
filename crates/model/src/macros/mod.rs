//! Dynare's macro processor, which turns text with `@#` directives and `@{}` into plain text.
//!
//! A file is parsed whole (`lexer`, `expression`, `directive`) and then run (`expand`, `evaluate`).

mod builtins;
mod directive;
mod evaluate;
mod expand;
mod expression;
mod lexer;
mod limits;
mod operators;
#[cfg(test)]
mod tests;
mod value;

use std::path::Path;

use crate::error::{Error, ErrorKind};
pub(crate) use crate::source::Expanded;
use crate::source::{Origin, Source};

/// Expands a model file. `defines` are the names and expressions of `-D`.
pub(crate) fn expand_file(path: &Path, defines: &[(String, String)]) -> Result<Expanded, Error> {
    expand::expand(Source::read(path)?, path, defines)
}

/// Expands `bytes` as if they were the file `name`, beside which included files are sought.
pub(crate) fn expand_bytes(
    name: &str,
    bytes: &[u8],
    defines: &[(String, String)],
) -> Result<Expanded, Error> {
    expand::expand(Source::decode(name, bytes)?, Path::new(name), defines)
}

/// An error whose line and column are yet to be looked up.
#[derive(Debug)]
struct Fault {
    error: Error,
    origin: Option<Origin>,
}

type Outcome<T> = Result<T, Fault>;

impl Fault {
    fn new(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Macro, message).into()
    }

    /// Sets the place, unless a more exact one is known.
    fn at(mut self, origin: Origin) -> Self {
        self.origin.get_or_insert(origin);
        self
    }

    fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            error: self.error.with_help(help),
            ..self
        }
    }

    fn suggesting<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            error: self.error.suggesting(name, known),
            ..self
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self {
            error,
            origin: None,
        }
    }
}
