//! Every documented item of `infoset-data` 0.1.0. Frozen.

use std::fmt::{Debug, Display};
use std::path::PathBuf;

use infoset_data::{Error, Problem, Table, write_all_atomic, write_atomic};

fn top_level_items() {
    fn call_write_all_atomic(
        files: impl IntoIterator<Item = (impl AsRef<std::path::Path>, impl AsRef<[u8]>)>,
    ) -> Result<(), Error> {
        write_all_atomic(files)
    }
    fn call_write_atomic(
        path: impl AsRef<std::path::Path>,
        bytes: impl AsRef<[u8]>,
    ) -> Result<(), Error> {
        write_atomic(path, bytes)
    }
}

fn error_items(value: Error) {
    implements!(Error: Debug, Display, Send, Sync, std::error::Error);
    match value {
        Error::Read { path, cause } => {
            let _: PathBuf = path;
            let _: std::io::Error = cause;
        }
        Error::Write { path, cause } => {
            let _: PathBuf = path;
            let _: std::io::Error = cause;
        }
        Error::Invalid {
            file,
            sheet,
            line,
            problem,
        } => {
            let _: String = file;
            let _: Option<String> = sheet;
            let _: Option<usize> = line;
            let _: Problem = problem;
        }
        Error::UnknownSeries {
            file,
            name,
            near,
            available,
        } => {
            let _: String = file;
            let _: String = name;
            let _: Option<String> = near;
            let _: Vec<String> = available;
        }
        Error::UnknownSheet {
            file,
            name,
            near,
            available,
        } => {
            let _: String = file;
            let _: String = name;
            let _: Option<String> = near;
            let _: Vec<String> = available;
        }
        _ => {}
    }
}

fn problem_items(value: Problem) {
    implements!(Problem: Clone, Debug, Display, Eq, PartialEq, Send, Sync, std::error::Error);
    match value {
        Problem::Encoding => {}
        Problem::Markup => {}
        Problem::Archive => {}
        Problem::Workbook(field0) => {
            let _: String = field0;
        }
        Problem::NoSheets(field0) => {
            let _: String = field0;
        }
        Problem::SeveralSheets(field0) => {
            let _: Vec<String> = field0;
        }
        Problem::TooLarge { limit, unit } => {
            let _: usize = limit;
            let _: &'static str = unit;
        }
        Problem::NoData => {}
        Problem::RowLength { expected, found } => {
            let _: usize = expected;
            let _: usize = found;
        }
        Problem::Malformed(field0) => {
            let _: String = field0;
        }
        Problem::NoHeader(field0) => {
            let _: String = field0;
        }
        Problem::SecondTable(field0) => {
            let _: String = field0;
        }
        Problem::Dashes => {}
        Problem::UnnamedColumn(field0) => {
            let _: usize = field0;
        }
        Problem::DuplicateName(field0) => {
            let _: String = field0;
        }
        Problem::SharedColumn { first, second } => {
            let _: String = first;
            let _: String = second;
        }
        Problem::EmptyRow => {}
        Problem::NotANumber { column, cell } => {
            let _: String = column;
            let _: String = cell;
        }
        Problem::AmbiguousNumber { column, cell } => {
            let _: String = column;
            let _: String = cell;
        }
        Problem::MixedDecimals { column, cell } => {
            let _: String = column;
            let _: String = cell;
        }
        Problem::NotADate(field0) => {
            let _: String = field0;
        }
        Problem::AmbiguousDate(field0) => {
            let _: String = field0;
        }
        Problem::Century(field0) => {
            let _: String = field0;
        }
        Problem::MixedDates { previous, date } => {
            let _: String = previous;
            let _: String = date;
        }
        Problem::RepeatedDate { previous, date } => {
            let _: String = previous;
            let _: String = date;
        }
        Problem::UnsortedDates { previous, date } => {
            let _: String = previous;
            let _: String = date;
        }
        Problem::DateGap { previous, date } => {
            let _: String = previous;
            let _: String = date;
        }
        Problem::ReversedIndex => {}
        _ => {}
    }
}

fn table_items() {
    implements!(Table: Clone, Debug, Send, Sync);
    let _: fn(&str, &[u8]) -> Result<Table, Error> = Table::parse;
    let _: fn(&Table) -> &[String] = Table::names;
    let _: fn(&Table) -> usize = Table::len;
    let _: fn(&Table) -> Option<&[String]> = Table::dates;
    let _: fn(&Table) -> &[f64] = Table::times;
    let _: fn(&Table, usize) -> Vec<(String, f64)> = Table::following;
    let _: for<'s> fn(&'s Table, &str) -> Result<&'s [f64], Error> = Table::column;

    fn read(path: impl AsRef<std::path::Path>) -> Result<Table, Error> {
        Table::read(path)
    }

    fn read_sheet(path: impl AsRef<std::path::Path>, sheet: &str) -> Result<Table, Error> {
        Table::read_sheet(path, sheet)
    }

    fn select(this: &Table, names: &[impl AsRef<str>]) -> Result<nalgebra::DMatrix<f64>, Error> {
        Table::select(this, names)
    }
}
