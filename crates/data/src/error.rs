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

    /// The contents are not a table of time series. Lines, or a sheet's rows, count from one.
    #[error("{file}{}: {problem}", place(sheet.as_deref(), *line))]
    Invalid {
        file: String,
        sheet: Option<String>,
        line: Option<usize>,
        problem: Problem,
    },

    /// Like [`Invalid`](Self::Invalid) for a row of a frame or of a Parquet or Arrow file, counting from one.
    #[error("{file}, row {row}: {problem}")]
    #[non_exhaustive]
    InvalidRow {
        file: String,
        row: usize,
        problem: Problem,
    },

    /// The parts that were given do not make a data frame.
    #[error("cannot build a data frame: {0}")]
    Frame(String),

    /// A data frame could not be encoded, or its writer failed.
    #[error("cannot write the data frame: {0}")]
    Export(String),

    /// A series was asked for that the file lacks.
    #[error("{file} has no series {name:?}; {}it has {}", suggestion(near.as_deref()), list(available))]
    UnknownSeries {
        file: String,
        name: String,
        near: Option<String>,
        available: Vec<String>,
    },

    /// A sheet was asked for that the workbook lacks.
    #[error("{file} has no sheet {name:?}; {}it has {}", suggestion(near.as_deref()), list(available))]
    UnknownSheet {
        file: String,
        name: String,
        near: Option<String>,
        available: Vec<String>,
    },
}

pub(crate) fn place(sheet: Option<&str>, line: Option<usize>) -> String {
    match (sheet, line) {
        (Some(sheet), Some(row)) => format!(", sheet {sheet:?}, row {row}"),
        (Some(sheet), None) => format!(", sheet {sheet:?}"),
        (None, Some(line)) => format!(", line {line}"),
        (None, None) => String::new(),
    }
}

fn suggestion(near: Option<&str>) -> String {
    near.map_or(String::new(), |near| format!("did you mean {near:?}? "))
}

pub(crate) fn list(names: &[String]) -> String {
    const SHOWN: usize = 20;
    match names.split_at_checked(SHOWN) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

/// Why the contents of a file were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Problem {
    #[error("this is neither text nor a workbook; save the data as CSV or xlsx")]
    Encoding,

    #[error("this is a web page or XML; open it in a spreadsheet and save it as CSV or xlsx")]
    Markup,

    #[error(
        "this is an archive, but not an xlsx or ods workbook; unpack it, or save the sheet as xlsx or CSV"
    )]
    Archive,

    #[error("the workbook is damaged or protected by a password ({0}); save it again")]
    Workbook(String),

    #[error("this is a text file, which has no sheet {0:?}; do not name one")]
    NoSheets(String),

    #[error("{format} files have no sheets; do not name {sheet:?}")]
    #[non_exhaustive]
    OneTable { format: &'static str, sheet: String },

    #[error("the {format} file is damaged ({cause}); save it again")]
    #[non_exhaustive]
    Damaged { format: &'static str, cause: String },

    #[error(
        "the {format} file uses {feature}, which is not supported; save it with the default options"
    )]
    #[non_exhaustive]
    Unsupported {
        format: &'static str,
        feature: &'static str,
    },

    #[error(
        "{0} files need the feature `polars` of infoset-data; turn it on, or save the data as CSV"
    )]
    WithoutPolars(&'static str),

    #[error(
        "column {column:?} holds pandas periods of frequency {frequency:?}, not calendar months, quarters or years; convert them with to_timestamp()"
    )]
    #[non_exhaustive]
    Periods { column: String, frequency: String },

    #[error("column {column:?} is in the unknown time zone {zone:?}; store dates without a zone")]
    #[non_exhaustive]
    TimeZone { column: String, zone: String },

    #[error("several sheets hold data: {}; name the sheet to read", list(.0))]
    SeveralSheets(Vec<String>),

    #[error("the file has more than {limit} {unit}; save a copy with only the series needed")]
    TooLarge { limit: usize, unit: &'static str },

    #[error("there are no data; expected a row of names, then one row per period")]
    NoData,

    #[error(
        "found {found} cell(s), but the row of names has {expected}; give each row one cell per \
         name, and put quotation marks around a cell that contains the separator"
    )]
    RowLength { expected: usize, found: usize },

    #[error("the CSV is malformed: {0}")]
    Malformed(String),

    #[error(
        "no row of names comes before the value {0:?}; give each series a column with its name on top"
    )]
    NoHeader(String),

    #[error(
        "{0:?} is text among the numbers; keep one table with one row of names, and write NA for missing values"
    )]
    SecondTable(String),

    #[error(
        "a row of dashes may be a rule or a missing period; delete it, or write NA in each cell"
    )]
    Dashes,

    #[error(
        "column {0} has no name, and may hold part of a number split at a comma; name it, or use points for decimals"
    )]
    UnnamedColumn(usize),

    #[error("two columns are named {0:?}; rename one")]
    DuplicateName(String),

    #[error(
        "{first:?} and {second:?} match the same column; give each a column with its exact name"
    )]
    SharedColumn { first: String, second: String },

    #[error("the row is empty; delete it, or write NA in each cell if the period is missing")]
    EmptyRow,

    #[error(
        "{cell:?} in column {column:?} is not a finite number; write numbers like -1234.5 and missing values as NA"
    )]
    NotANumber { column: String, cell: String },

    #[error(
        "{cell:?} in column {column:?} may have decimals or a thousands separator; write {cell}0 \
         for the first or {} for the second",
        cell.replace(['.', ','], "")
    )]
    AmbiguousNumber { column: String, cell: String },

    #[error("{cell:?} has another decimal mark than the rest of column {column:?}; use one mark")]
    MixedDecimals { column: String, cell: String },

    #[error(
        "{0:?} is not a date; write it like 1983Q1, 1983M01, 1983-01-01 or 1983, or delete the row if it is a note"
    )]
    NotADate(String),

    #[error(
        "the dates, such as {0}, can be read in two ways; write them like 1983Q1, 1983M01 or 1983-01-31"
    )]
    AmbiguousDate(String),

    #[error("the century of {0} is unclear; write years with four digits")]
    Century(String),

    #[error("{date} is not written like {previous}; use one form for all dates")]
    MixedDates { previous: String, date: String },

    #[error("{date} repeats the period of {previous}; give one row per month, quarter or year")]
    RepeatedDate { previous: String, date: String },

    #[error("{date} follows {previous}; sort the rows by date")]
    UnsortedDates { previous: String, date: String },

    #[error("periods are missing between {previous} and {date}; add them as rows of NA")]
    DateGap { previous: String, date: String },

    #[error(
        "the row numbers run backwards, so the order of time is unclear; add dates, or delete the numbers and put the oldest row first"
    )]
    ReversedIndex,

    #[error(
        "{date} starts the periods again after {previous}, at another frequency; keep the rows of one frequency"
    )]
    #[non_exhaustive]
    Frequencies { previous: String, date: String },

    #[error(
        "several countries or series are stacked ({0}); keep the rows of one, or give each a column of its own"
    )]
    Stacked(String),

    #[error(
        "the row labelled {0:?} may be an observation or describe the others; delete the row or its label, or add dates"
    )]
    Summary(String),

    #[error("{cell:?} in column {column:?} has a typographic dash for a minus; write it as -")]
    #[non_exhaustive]
    Dash { column: String, cell: String },

    #[error("{0:?} is not a range of cells; write one like B2:D200")]
    Range(String),

    #[error("there is no period {date}: {cause}")]
    #[non_exhaustive]
    NoPeriod { date: String, cause: String },

    #[error("{0}")]
    Matlab(String),
}

/// A problem and its line, from a stage that does not know the file's name.
#[derive(Clone, Debug)]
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

/// What kind of source a table has, which decides how errors name a place in it.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Text,
    Sheet(String),
    /// A `.mat` or `.m` file.
    Matlab,
    /// A frame, or a Parquet or Arrow file.
    #[cfg(feature = "polars")]
    Columns,
}

impl Located {
    pub(crate) fn within(self, file: &str, origin: &Origin) -> Error {
        let (file, Self { line, problem }) = (file.to_owned(), self);
        let sheet = match (origin, line) {
            #[cfg(feature = "polars")]
            (Origin::Columns, Some(row)) => return Error::InvalidRow { file, row, problem },
            (Origin::Sheet(sheet), _) => Some(sheet.clone()),
            _ => None,
        };
        Error::Invalid {
            file,
            sheet,
            line,
            problem,
        }
    }
}
