//! Which columns say when a row was observed.

use crate::calendar::{self, Label, Timeline};
use crate::cell::{Cell, Kind};
use crate::date;
use crate::error::{Located, Problem};
use crate::grid::Row;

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
    Undated,
}

impl Dating {
    /// Decides from the names and from rows that certainly hold data.
    pub fn find(names: &[String], rows: &[Row]) -> Self {
        let columns = || 0..names.len();
        let named =
            |known: &'static [&str]| columns().filter(move |&c| is_one_of(&names[c], known));
        let written = |&c: &usize| mostly_dates(rows, c);
        // Row numbers reach the years too, but do not start there.
        let dated = |&c: &usize| {
            mostly(rows, c, Cell::may_be_date)
                && !rows
                    .iter()
                    .any(|row| row.cell(c).integer().is_some_and(|n| n < 1000))
        };
        let counter = |&c: &usize| {
            mostly(rows, c, |cell| cell.integer().is_some())
                && rows
                    .iter()
                    .any(|row| row.cell(c).integer().is_some_and(|n| n < 1000))
        };
        let varies = |&c: &usize| {
            rows.iter()
                .any(|row| row.cell(c).text() != rows[0].cell(c).text())
        };
        let regular = |&c: &usize| Self::Dates(c).timeline(rows).is_ok();

        if let Some(column) = named(&DATE_NAMES).find(written) {
            return Self::Dates(column);
        }
        if let Some(year) = named(&YEAR_NAMES).next() {
            let repeats = !counts(rows, year) || rows.len() <= 2;
            let parts: [(&[&str], char); 4] = [
                (&["month"], 'M'),
                (&["quarter", "qtr", "period"], 'Q'),
                (&["period", "m"], 'M'),
                (&["q"], 'Q'),
            ];
            let splits: Vec<Self> = (parts.into_iter())
                .flat_map(|(known, letter)| {
                    named(known).map(move |part| Self::Split { year, part, letter })
                })
                .filter(|split| {
                    repeats && 2 * rows.iter().filter(|row| split.dates(row)).count() > rows.len()
                })
                .collect();
            let unbroken = splits.iter().find(|split| split.timeline(rows).is_ok());
            if let Some(&split) = unbroken.or(splits.first()) {
                return split;
            }
        }
        let unnamed = || columns().filter(|&c| is_index_name(&names[c]));
        let dates = (named(&DATE_NAMES).find(dated))
            .or_else(|| columns().filter(written).find(regular))
            .or_else(|| named(&YEAR_NAMES).filter(dated).find(regular))
            .or_else(|| columns().filter(written).find(varies))
            .or_else(|| named(&YEAR_NAMES).find(dated))
            .or_else(|| unnamed().take(1).filter(|&c| c == 0).find(dated))
            .or_else(|| named(&["t"]).filter(dated).find(regular))
            // Years under a name in another language.
            .or_else(|| {
                Some(0).filter(|c| names.len() > 1 && rows.len() > 3 && dated(c) && regular(c))
            });
        if let Some(column) = dates {
            return Self::Dates(column);
        }
        if let Some(column) = columns().filter(|&c| is_date_name(&names[c])).find(counter) {
            return Self::Counter(column);
        }
        // A column that is called the date must be understood, or its gaps would pass unseen.
        let demanding = &[
            "date",
            "dates",
            "observation_date",
            "quarter",
            "month",
            "period",
            "year",
        ];
        if let Some(column) = named(demanding).next() {
            return Self::Dates(column);
        }
        unnamed().find(counter).map_or(Self::Undated, Self::Index)
    }

    pub fn uses(self, column: usize) -> bool {
        match self {
            Self::Dates(own) | Self::Counter(own) | Self::Index(own) => column == own,
            Self::Split { year, part, .. } => column == year || column == part,
            Self::Undated => false,
        }
    }

    /// Whether a row has a date, or a number in place of one.
    pub fn dates(self, row: &Row) -> bool {
        match self {
            Self::Dates(column) => row.cell(column).may_be_date(),
            Self::Split { part, letter, .. } => {
                date::parse(&joined("2000", row.cell(part), letter)).is_some()
            }
            Self::Counter(column) | Self::Index(column) => row.cell(column).integer().is_some(),
            Self::Undated => false,
        }
    }

    /// Checks that at least one row makes an unbroken run of periods.
    pub fn timeline(self, rows: &[Row]) -> Result<Timeline, Located> {
        let labels = |column: usize| -> Vec<Label> {
            rows.iter()
                .map(|row| (row.line, row.cell(column).text().into_owned()))
                .collect()
        };
        let counted = |newest_first| Timeline {
            calendar: None,
            newest_first,
        };
        match self {
            Self::Dates(column) => calendar::timeline(&labels(column)),
            Self::Split { year, part, letter } => {
                // Printed tables give each year once.
                let mut current = String::new();
                let labels = rows.iter().map(|row| {
                    if !row.cell(year).is_empty() {
                        current = row.cell(year).text().trim_end_matches(".0").to_owned();
                    }
                    (row.line, joined(&current, row.cell(part), letter))
                });
                calendar::timeline(&labels.collect::<Vec<_>>())
            }
            Self::Counter(column) | Self::Index(column) => {
                let number = |row: &Row| match row.cell(column).integer() {
                    Some(number) => Ok(number as usize),
                    None => {
                        Err(Problem::NotADate(row.cell(column).text().into_owned()).at(row.line))
                    }
                };
                let numbers = rows.iter().map(number).collect::<Result<Vec<_>, _>>()?;
                match (calendar::check_run(&numbers, 1, &labels(column))?, self) {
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
