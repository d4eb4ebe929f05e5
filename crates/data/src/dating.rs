//! Which columns say when a row was observed.

mod search;

use crate::calendar::{self, Label, Timeline};
use crate::cell::{Cell, Kind};
use crate::date;
use crate::error::{Located, Problem};
use crate::grid::Row;
use crate::numbering;

const DATE_NAMES: [&str; 16] = [
    "date",
    "dates",
    "observation_date",
    "observation date",
    "sasdate",
    "datum",
    "time",
    "period",
    "time period",
    "time_period",
    "obs",
    "quarter",
    "qtr",
    "month",
    "yq",
    "yearqtr",
];
const YEAR_NAMES: [&str; 3] = ["year", "years", "yr"];

pub(crate) fn is_date_name(name: &str) -> bool {
    is_one_of(name, &DATE_NAMES) || is_one_of(name, &YEAR_NAMES)
}

/// Whether a name is what R, pandas or a second pass through them gives to row numbers.
pub(crate) fn is_index_name(name: &str) -> bool {
    is_one_of(name, &["", "Unnamed: 0", "...1"])
}

pub(crate) fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// Whether a column counts its rows, up or down.
pub(crate) fn counts(rows: &[Row], column: usize) -> bool {
    let numbers: Option<Vec<u32>> = rows.iter().map(|row| row.cell(column).integer()).collect();
    numbers.is_some_and(|numbers| {
        numbers
            .windows(2)
            .all(|pair| pair[0].abs_diff(pair[1]) == 1)
    })
}

pub(crate) fn mostly<'a>(
    rows: &[Row<'a>],
    column: usize,
    test: impl Fn(&Cell<'a>) -> bool,
) -> bool {
    most_rows(rows, |row| test(row.cell(column)))
}

/// Whether most cells of a column are dates that cannot be numbers.
pub(crate) fn mostly_dates(rows: &[Row], column: usize) -> bool {
    most_rows(rows, |row| {
        row.has(Kind::Date) && row.cell(column).kind == Kind::Date
    })
}

fn most_rows<'a>(rows: &[Row<'a>], test: impl Fn(&Row<'a>) -> bool) -> bool {
    let half = rows.len().div_ceil(2);
    rows.iter().filter(|row| !test(row)).take(half).count() < half
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dating {
    Dates(usize),
    /// Years in one column, and quarters (`Q`) or months (`M`) in another.
    Split {
        year: usize,
        part: usize,
        letter: char,
    },
    /// Periods numbered 1, 2, …
    Counter(usize),
    /// An unnamed column of row numbers, whose order says nothing about time.
    Index(usize),
    /// Periods that can be put in order but not in the calendar, such as weeks or `t1`, `t2`, …
    Numbered(usize),
    Undated,
}

impl Dating {
    pub fn uses(self, column: usize) -> bool {
        match self {
            Self::Dates(own) | Self::Counter(own) | Self::Index(own) | Self::Numbered(own) => {
                column == own
            }
            Self::Split { year, part, .. } => column == year || column == part,
            Self::Undated => false,
        }
    }

    /// Whether a row has a date, or a number in place of one.
    pub fn dates(self, row: &Row) -> bool {
        match self {
            Self::Dates(column) => row.cell(column).may_be_date(),
            Self::Split { part, letter, .. } => is_part(row.cell(part), letter),
            Self::Counter(column) | Self::Index(column) => row.cell(column).integer().is_some(),
            Self::Numbered(column) => numbering::is_numbered(row.cell(column)),
            Self::Undated => false,
        }
    }

    /// Each row's period, as the file writes it.
    pub fn labels(self, rows: &[Row]) -> Vec<Label> {
        // Printed tables give each year once.
        let mut current = String::new();
        let mut label = |row: &Row| match self {
            Self::Dates(own) | Self::Counter(own) | Self::Index(own) | Self::Numbered(own) => {
                row.cell(own).text().into_owned()
            }
            Self::Split { year, part, letter } => {
                if !row.cell(year).is_empty() {
                    current = row.cell(year).text().trim_end_matches(".0").to_owned();
                }
                joined(&current, row.cell(part), letter)
            }
            Self::Undated => String::new(),
        };
        rows.iter().map(|row| (row.line, label(row))).collect()
    }

    /// Checks that at least one row makes an unbroken run of periods.
    pub fn timeline(self, rows: &[Row]) -> Result<Timeline, Located> {
        let counted = |newest_first| Timeline {
            calendar: None,
            newest_first,
        };
        match self {
            Self::Dates(_) | Self::Split { .. } => calendar::timeline(&self.labels(rows)),
            Self::Numbered(column) => {
                let positions = numbering::positions(rows, column)?;
                calendar::check_run(&positions, 1, &self.labels(rows)).map(counted)
            }
            Self::Counter(column) | Self::Index(column) => {
                let number = |row: &Row| match row.cell(column).integer() {
                    Some(number) => Ok(number as usize),
                    None => {
                        Err(Problem::NotADate(row.cell(column).text().into_owned()).at(row.line))
                    }
                };
                let numbers = rows.iter().map(number).collect::<Result<Vec<_>, _>>()?;
                match (calendar::check_run(&numbers, 1, &self.labels(rows))?, self) {
                    (true, Self::Index(_)) => Err(Problem::ReversedIndex.at(rows[0].line)),
                    (backwards, _) => Ok(counted(backwards)),
                }
            }
            // Nothing tells whether an empty row is a missing period or only spacing.
            Self::Undated => match rows.iter().find_map(|row| row.empty_above) {
                Some(line) => Err(Problem::EmptyRow.at(line)),
                None => Ok(counted(false)),
            },
        }
    }
}

fn joined(year: &str, part: &Cell, letter: char) -> String {
    match part.integer() {
        Some(number) => format!("{year}{letter}{number}"),
        None => format!("{year} {}", part.text()),
    }
}

/// Whether a cell is a quarter or a month without its year.
pub(crate) fn is_part(cell: &Cell, letter: char) -> bool {
    date::parse(&joined("2000", cell, letter)).is_some_and(|date| date.part != date::Part::Whole)
}

/// The first column that most rows fill.
pub(crate) fn first_filled(width: usize, rows: &[Row]) -> Option<usize> {
    (0..width).find(|&column| mostly(rows, column, |cell| !cell.is_empty()))
}
