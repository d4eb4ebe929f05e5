//! What can go wrong with a file.

use std::{io, path::PathBuf};

/// A file could not be read, understood or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the fields")]
pub enum Error {
    /// The operating system refused to read the file.
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },

    /// The operating system refused to write the file.
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },

    /// The contents are not a table of time series. Lines count from one.
    #[error("{file}{}: {problem}", line.map(|n| format!(", line {n}")).unwrap_or_default())]
    Invalid {
        file: String,
        line: Option<usize>,
        problem: Problem,
    },

    /// A series was asked for that the file lacks.
    #[error("{file} has no series {name:?}; it has {}", available.join(", "))]
    UnknownSeries {
        file: String,
        name: String,
        available: Vec<String>,
    },
}

/// Why the contents of a file were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Problem {
    #[error("the text is not UTF-8; save the file as \"CSV UTF-8\"")]
    Encoding,

    #[error("this is a workbook or an archive; save the sheet as \"CSV UTF-8\"")]
    Workbook,

    #[error("there are no data; expected a row of names, then one row per period")]
    NoData,

    #[error("cells are separated by {found:?}; use commas, and points for decimals")]
    Separator { found: char },

    #[error("a quotation mark is unmatched or in the middle of a cell")]
    Quote,

    #[error(
        "found {found} cell(s), but the first row, which must name the columns, has {expected}"
    )]
    RowLength { expected: usize, found: usize },

    #[error("the CSV is malformed: {0}")]
    Malformed(String),

    #[error("the first row must name the columns, but it holds the value {0:?}")]
    NoHeader(String),

    #[error("column {0} has no name; the first row must name the columns")]
    UnnamedColumn(usize),

    #[error("two columns are named {0:?}")]
    DuplicateName(String),

    #[error("the row is empty; delete it, or write NA in each cell if the period is missing")]
    EmptyRow,

    #[error(
        "{cell:?} in column {column:?} is not a finite number; write numbers like -1234.5, \
         missing values as NA, and dates like 1983Q1 or 1983-01-01"
    )]
    NotANumber { column: String, cell: String },

    #[error("{0:?} is not a date like 1983Q1, 1983M1, 1983-01, 1983-01-01 or 1983")]
    NotADate(String),

    #[error("{date} is not written like {previous}; use one form for all dates")]
    MixedDates { previous: String, date: String },

    #[error("{date} repeats the period of {previous}; give one row per month, quarter or year")]
    RepeatedDate { previous: String, date: String },

    #[error("{date} follows {previous}; sort the rows from oldest to newest")]
    UnsortedDates { previous: String, date: String },

    #[error("periods are missing between {previous} and {date}; add them as rows of NA")]
    DateGap { previous: String, date: String },
}

/// A problem and its line, from a stage that does not know the file's name.
#[derive(Debug)]
pub(crate) struct Located {
    line: Option<usize>,
    problem: Problem,
}

impl Problem {
    pub(crate) fn at(self, line: usize) -> Located {
        Located {
            line: Some(line),
            problem: self,
        }
    }
}

impl From<Problem> for Located {
    fn from(problem: Problem) -> Self {
        Self {
            line: None,
            problem,
        }
    }
}

impl Located {
    pub(crate) fn in_file(self, file: &str) -> Error {
        Error::Invalid {
            file: file.to_owned(),
            line: self.line,
            problem: self.problem,
        }
    }
}
