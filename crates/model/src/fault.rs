//! Errors that hold a byte offset, which is cheap, until they reach the user.

use crate::{Error, ErrorKind, Expanded, Warning, nearest};

pub type Result<T> = std::result::Result<T, Fault>;

/// An error at an offset of the expanded text.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: ErrorKind,
    pub at: usize,
    pub message: Box<str>,
    pub help: Option<Box<str>>,
}

impl Fault {
    pub fn new(kind: ErrorKind, at: usize, message: impl Into<Box<str>>) -> Self {
        Self {
            kind,
            at,
            message: message.into(),
            help: None,
        }
    }

    pub fn syntax(at: usize, message: impl Into<Box<str>>) -> Self {
        Self::new(ErrorKind::Syntax, at, message)
    }

    pub fn name(at: usize, message: impl Into<Box<str>>) -> Self {
        Self::new(ErrorKind::Name, at, message)
    }

    pub fn value(at: usize, message: impl Into<Box<str>>) -> Self {
        Self::new(ErrorKind::Value, at, message)
    }

    pub fn unsupported(at: usize, message: impl Into<Box<str>>) -> Self {
        Self::new(ErrorKind::Unsupported, at, message)
    }

    pub fn limit(at: usize, message: impl Into<Box<str>>) -> Self {
        Self::new(ErrorKind::Limit, at, message)
    }

    pub fn help(mut self, help: impl Into<Box<str>>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds "did you mean", if one of `known` is near `name`.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, known) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// Puts `context` before the message.
    pub fn within(&self, context: &str) -> Self {
        Self {
            message: format!("{context}: {}", self.message).into(),
            ..self.clone()
        }
    }

    pub fn error(self, source: &Expanded) -> Error {
        let error = Error::new(self.kind, self.message).at(source.locate(self.at));
        match self.help {
            Some(help) => error.with_help(help),
            None => error,
        }
    }
}

/// A warning at an offset of the expanded text.
#[derive(Clone)]
pub struct Note {
    pub at: usize,
    pub message: String,
}

impl Note {
    pub fn warning(self, source: &Expanded) -> Warning {
        Warning {
            message: self.message,
            location: Some(source.locate(self.at)),
        }
    }
}

/// "1 equation", "2 equations".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The first few names, in backticks.
pub fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 12;
    let names: Vec<&str> = names.into_iter().collect();
    let shown: Vec<String> = names
        .iter()
        .take(SHOWN)
        .map(|name| format!("`{name}`"))
        .collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
