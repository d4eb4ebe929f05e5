//! Errors and warnings that point into the user's file.

use std::fmt;

/// A place in a file, as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The whole line.
    pub line_text: String,
}

impl Location {
    /// Writes the line, or the part of a long one around the column, and a caret under it.
    fn write_excerpt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 120;
        let before = self.column.saturating_sub(1);
        let skipped = if before < WIDTH {
            0
        } else {
            before - WIDTH / 2
        };
        let mut rest = self.line_text.chars().skip(skipped);
        let shown: String = rest.by_ref().take(WIDTH).map(printable).collect();
        let opening = if skipped > 0 { "..." } else { "" };
        let closing = if rest.next().is_some() { "..." } else { "" };
        let indent = " ".repeat(opening.len() + before - skipped);
        write!(f, "\n    {opening}{shown}{closing}\n    {indent}^")
    }
}

/// Tabs would move the caret, and other control characters could garble the terminal.
fn printable(character: char) -> char {
    if character.is_control() {
        ' '
    } else {
        character
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file is missing or unreadable, or is not text.
    Read,
    /// A macro directive or expression is wrong, or `@#error` was reached.
    Macro,
    /// The text does not follow the grammar.
    Syntax,
    /// A name is unknown, repeated or of the wrong kind.
    Name,
    /// A number or a matrix is missing, or is not one that the model can have.
    Value,
    /// No steady state was found, or the one given does not solve the model.
    SteadyState,
    /// The file needs a feature that infoset lacks.
    Unsupported,
    /// The input is past one of the documented limits.
    Limit,
}

/// Why a model could not be read.
///
/// It displays as `file:line:column: message`, then the line with a caret, then any advice.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    help: Option<String>,
}

impl Error {
    /// An error with no place yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            location: None,
            help: None,
        }))
    }

    /// Sets the place.
    #[must_use]
    pub fn at(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    /// Sets the advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Suggests the known name nearest to `name`, if one is near.
    pub(crate) fn suggesting<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match nearest(name, known) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without place or advice.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place, if the cause has one.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// What the user might do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(location) => {
                write!(f, "{location}: {}", self.message())?;
                location.write_excerpt(f)?;
            }
            None => f.write_str(self.message())?,
        }
        self.help()
            .map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Error {}

/// Something that the user should know, though the model could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    pub message: String,
    /// Where, if it has one place.
    pub location: Option<Location>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(location) => write!(f, "{location}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// The known name that `name` is most likely a slip for, if any is close.
///
/// Close means another letter case, or about one edit in three characters.
///
/// ```
/// assert_eq!(infoset_model::nearest("aplha", ["beta", "alpha"]), Some("alpha"));
/// assert_eq!(infoset_model::nearest("rho", ["beta", "alpha"]), None);
/// ```
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance takes quadratic time.
    const LONGEST: usize = 100;
    if name.len() > LONGEST {
        return None;
    }
    let lower = name.to_lowercase();
    let length = name.chars().count();
    let allowed = (length + 1) / 3;
    known
        .into_iter()
        .filter(|other| other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, other)| (distance, strsim::osa_distance(name, other)))
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_at(line_text: &str, column: usize) -> Error {
        Error::new(ErrorKind::Name, "unknown name").at(Location {
            file: "a.mod".into(),
            line: 3,
            column,
            line_text: line_text.into(),
        })
    }

    #[test]
    fn an_error_shows_its_line_a_caret_and_the_near_name() {
        let error = error_at("\ty = bta;", 6).suggesting("bta", ["y", "beta"]);
        assert_eq!(
            error.to_string(),
            "a.mod:3:6: unknown name\n     y = bta;\n         ^\nhelp: did you mean `beta`?"
        );
    }

    #[test]
    fn a_long_line_is_cut_around_the_caret() {
        let shown = error_at(&format!("{0}X{0}", "é".repeat(500)), 501).to_string();
        let lines: Vec<_> = shown.lines().collect();
        let column = |line: &str, mark| line.chars().position(|c| c == mark);
        assert_eq!(column(lines[1], 'X'), column(lines[2], '^'));
        assert!(lines[1].chars().count() < 140);
    }

    #[test]
    fn one_letter_names_are_near_only_in_another_case() {
        assert_eq!(nearest("y", ["c", "k"]), None);
        assert_eq!(nearest("y", ["c", "Y"]), Some("Y"));
    }
}
