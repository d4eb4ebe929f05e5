//! Named series over common periods.

use std::{fs, path::Path};

use nalgebra::DMatrix;

use crate::error::{Error, Located, Problem};
use crate::grid::{self, Row};
use crate::{calendar, number, text};

/// Named series over consecutive periods, read from a CSV file.
///
/// - The file is UTF-8, with commas between cells and points for decimals.
/// - The first row names the columns. Each later row is one period, oldest first.
/// - A missing value is an empty cell, `NA`, `N/A`, `#N/A`, `NaN` or `.`, and is read as NaN.
/// - One column may hold dates: `1983Q1`, `1983M1`, `1983-01`, `1983-01-01` or, under the name
///   `date` or `year`, `1983`. They must advance by one month, one quarter or one year per row.
///
/// Anything else is refused with its line and cause.
#[derive(Clone, Debug)]
pub struct Table {
    file: String,
    names: Vec<String>,
    columns: Vec<Vec<f64>>,
    dates: Option<Vec<String>>,
    times: Vec<f64>,
}

impl Table {
    /// Reads a CSV file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = fs::read(path).map_err(|cause| Error::Read {
            path: path.into(),
            cause,
        })?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    /// Reads the contents of a CSV file, which errors will call `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        text::decode(bytes)
            .and_then(|text| grid::rows(&text))
            .and_then(|rows| Self::from_rows(name, &rows))
            .map_err(|problem| problem.in_file(name))
    }

    /// The names of the series in the file's order, without the date column.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of periods.
    #[expect(clippy::len_without_is_empty, reason = "a table is never empty")]
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// The dates as the file writes them, if it has any.
    pub fn dates(&self) -> Option<&[String]> {
        self.dates.as_deref()
    }

    /// The start of each period in decimal years (1983Q2 is 1983.25), or 1, 2, … without dates.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// One series, with NaN where it is missing.
    pub fn column(&self, name: &str) -> Result<&[f64], Error> {
        match self.names.iter().position(|known| known == name) {
            Some(index) => Ok(&self.columns[index]),
            None => Err(Error::UnknownSeries {
                file: self.file.clone(),
                name: name.to_owned(),
                available: self.names.clone(),
            }),
        }
    }

    /// A matrix with one row per period and one column per name, with NaN for missing values.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<DMatrix<f64>, Error> {
        let mut values = Vec::new();
        for name in names {
            values.extend_from_slice(self.column(name.as_ref())?);
        }
        Ok(DMatrix::from_vec(self.len(), names.len(), values))
    }

    fn from_rows(file: &str, rows: &[Row]) -> Result<Self, Located> {
        let [header, first, ..] = rows else {
            return Err(Problem::NoData.into());
        };
        let body = &rows[1..];
        let date_column = (header.cells.iter().zip(&first.cells))
            .position(|(name, cell)| calendar::is_date_column(name, cell));
        let series: Vec<usize> = (0..header.cells.len())
            .filter(|&column| Some(column) != date_column)
            .filter(|&column| rows.iter().any(|row| !row.cells[column].is_empty()))
            .collect();

        if let Some(date) = header.cells.iter().find(|cell| calendar::is_date(cell)) {
            return Err(Problem::NoHeader(date.clone()).at(header.line));
        }
        let names = series_names(header, &series)?;
        let times = match date_column {
            Some(column) => {
                let labels: Vec<_> = body
                    .iter()
                    .map(|row| (row.line, &*row.cells[column]))
                    .collect();
                calendar::times(&labels)?
            }
            None => undated_times(rows)?,
        };
        let columns = (series.iter().zip(&names))
            .map(|(&column, name)| values(body, column, name))
            .collect::<Result<_, _>>()?;
        let dates =
            date_column.map(|column| body.iter().map(|row| row.cells[column].clone()).collect());
        Ok(Self {
            file: file.to_owned(),
            names,
            columns,
            dates,
            times,
        })
    }
}

fn series_names(header: &Row, series: &[usize]) -> Result<Vec<String>, Located> {
    let mut names = Vec::new();
    for &column in series {
        let name = header.cells[column].clone();
        if name.is_empty() {
            return Err(Problem::UnnamedColumn(column + 1).at(header.line));
        }
        if number::parse(&name).is_some_and(f64::is_finite) {
            return Err(Problem::NoHeader(name).at(header.line));
        }
        if names.contains(&name) {
            return Err(Problem::DuplicateName(name).at(header.line));
        }
        names.push(name);
    }
    if names.is_empty() {
        return Err(Problem::NoData.into());
    }
    Ok(names)
}

/// Without dates, nothing tells whether an empty row is a missing period or only spacing.
fn undated_times(rows: &[Row]) -> Result<Vec<f64>, Located> {
    match rows
        .windows(2)
        .find(|pair| pair[1].line != pair[0].line + 1)
    {
        Some(pair) => Err(Problem::EmptyRow.at(pair[0].line + 1)),
        None => Ok((1..rows.len()).map(|period| period as f64).collect()),
    }
}

fn values(body: &[Row], column: usize, name: &str) -> Result<Vec<f64>, Located> {
    body.iter()
        .map(|row| {
            let cell = &row.cells[column];
            number::parse(cell).ok_or_else(|| {
                Problem::NotANumber {
                    column: name.to_owned(),
                    cell: cell.clone(),
                }
                .at(row.line)
            })
        })
        .collect()
}
