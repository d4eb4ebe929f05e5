//! Named series over common periods.

mod sources;

use nalgebra::DMatrix;

use crate::calendar::Calendar;
use crate::error::{Error, Located, Origin, Problem};
use crate::lookup;

/// Named series over consecutive periods, read from delimited text, an xlsx, xls or ods workbook,
/// or MATLAB's `.mat` and `.m` files.
/// With the feature `polars`, also from a Parquet or Arrow file or a data frame.
///
/// - The format, encoding, separator and decimal mark are recognised from the contents.
/// - One row names the columns, and each later row is one period. Titles, summaries and
///   remarks are passed over, and [`notes`](Self::notes) says so. A MATLAB file has a vector for each series.
/// - A missing value is an empty cell or a mark such as `NA` or `.`, and is read as NaN.
/// - Dates are optional, and may be written like `1983Q1`, `1983:1`, `Jan 1983` or `1983-01-01`.
///   They must move by one month, quarter, half-year or year per row. The table is always oldest first.
/// - A file may have 64 MB (128 MB unpacked), 100,000 rows, 5,000 columns and 2,000,000 cells.
///
/// What is ambiguous is refused with its line, its value and the remedy. A bad cell is an error
/// only when its column is asked for.
#[derive(Clone, Debug)]
pub struct Table {
    file: String,
    origin: Origin,
    names: Vec<String>,
    /// The series' cells in the other rows of a header that has several.
    other_names: Vec<Vec<String>>,
    columns: Vec<Result<Vec<f64>, Located>>,
    /// The variables of a MATLAB file that are not series of this length.
    others: Vec<(String, Result<Vec<f64>, Located>)>,
    notes: Vec<String>,
    calendar: Option<Calendar>,
    dates: Option<Vec<String>>,
    times: Vec<f64>,
}

impl Table {
    /// The periods, as yet without series.
    fn blank(file: &str, origin: &Origin, calendar: Option<Calendar>, length: usize) -> Self {
        let (labels, times) = (0..length).map(|index| period(calendar, index)).unzip();
        Self {
            file: file.to_owned(),
            origin: origin.clone(),
            names: Vec::new(),
            other_names: Vec::new(),
            columns: Vec::new(),
            others: Vec::new(),
            notes: Vec::new(),
            calendar,
            dates: calendar.and(Some(labels)),
            times,
        }
    }

    /// The names of the columns in the file's order, without dates and row numbers.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of periods.
    #[expect(clippy::len_without_is_empty, reason = "a table is never empty")]
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// The dates, if there are any, as `1983`, `1983S1`, `1983Q1` or `1983M01` however the file writes them.
    pub fn dates(&self) -> Option<&[String]> {
        self.dates.as_deref()
    }

    /// The start of each period in decimal years (1983Q2 is 1983.25), or 1, 2, … without dates.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The labels and times of the periods after the last. Without dates, both are row numbers.
    pub fn following(&self, count: usize) -> Vec<(String, f64)> {
        (self.len()..)
            .take(count)
            .map(|index| period(self.calendar, index))
            .collect()
    }

    /// The place, from zero, of a period such as `1984Q1`, `1984M3` or `1984Y`, or of the one
    /// that has a day such as `1984-05-17` in it.
    pub fn position(&self, date: &str) -> Result<usize, Error> {
        let found = match self.calendar {
            Some(calendar) => calendar.position(date, self.len()),
            None => Err("the data have no dates; give the period's number".to_owned()),
        };
        let date = date.to_owned();
        found.map_err(|cause| self.refuse(Problem::NoPeriod { date, cause }.into()))
    }

    /// What was passed over or is in doubt, for the user to see. Each note starts with the file's name.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The table of these series alone, under the names as they are given.
    ///
    /// The vectors in a MATLAB file may differ in length, and its table has those of the commonest.
    /// This reaches the others too, if they are as long as each other.
    pub fn subset(&self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let series = self.series(names)?;
        let length = series.first().map_or(self.len(), |first| first.len());
        let names: Vec<String> = names.iter().map(|name| name.as_ref().to_owned()).collect();
        if let Some(at) = series.iter().position(|own| own.len() != length) {
            return Err(self.misfit(&names[at], series[at], &names[0], length));
        }
        let mut table = Self::blank(&self.file, &self.origin, self.calendar, length);
        for (name, values) in names.into_iter().zip(series) {
            if !table.names.contains(&name) {
                table.names.push(name);
                table.columns.push(Ok(values.to_vec()));
            }
        }
        table.notes.clone_from(&self.notes);
        Ok(table)
    }

    /// One series, with NaN where it is missing.
    ///
    /// If no column has exactly this name, letter case and spaces may differ, except in a MATLAB file.
    pub fn column(&self, name: &str) -> Result<&[f64], Error> {
        let values = self.series(&[name])?[0];
        match values.len() == self.len() {
            true => Ok(values),
            false => Err(self.misfit(name, values, "the table", self.len())),
        }
    }

    /// A matrix with one row per period and one column per name, with NaN for missing values.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<DMatrix<f64>, Error> {
        let mut values = Vec::new();
        for (name, series) in names.iter().zip(self.series(names)?) {
            if series.len() != self.len() {
                return Err(self.misfit(name.as_ref(), series, "the table", self.len()));
            }
            values.extend_from_slice(series);
        }
        Ok(DMatrix::from_vec(self.len(), names.len(), values))
    }

    /// The values under each name, whatever their length.
    fn series(&self, names: &[impl AsRef<str>]) -> Result<Vec<&[f64]>, Error> {
        let mut asked_as = vec![None; self.names.len()];
        let values = |name| {
            if let Some((_, other)) = self.others.iter().find(|(own, _)| own == name) {
                return other
                    .as_deref()
                    .map_err(|problem| self.refuse(problem.clone()));
            }
            let index = self.index(name)?;
            // A model may have both `r` and `R`.
            if let Some(first) = asked_as[index].replace(name).filter(|&first| first != name) {
                let (first, second) = (first.to_owned(), name.to_owned());
                return Err(self.refuse(Problem::SharedColumn { first, second }.into()));
            }
            self.values(index)
        };
        names.iter().map(AsRef::<str>::as_ref).map(values).collect()
    }

    fn misfit(&self, name: &str, values: &[f64], other: &str, length: usize) -> Error {
        let cause = format!(
            "{name} has {} value(s), but {other} has {length}; cut the series to the same periods",
            values.len()
        );
        self.refuse(Problem::Matlab(cause).into())
    }

    fn index(&self, name: &str) -> Result<usize, Error> {
        // In a MATLAB file, `Y` is often the level of which `y` is the logarithm.
        let exact = matches!(self.origin, Origin::Matlab);
        for names in [&self.names].into_iter().chain(&self.other_names) {
            match lookup::matches(name, names)[..] {
                [] => {}
                [index, ..] if exact && names[index] != name => {}
                [index] => return Ok(index),
                _ => return Err(self.refuse(Problem::DuplicateName(name.to_owned()).into())),
            }
        }
        let others = self.others.iter().filter(|(_, values)| values.is_ok());
        let available = self.names.iter().chain(others.map(|(name, _)| name));
        let available: Vec<String> = available.cloned().collect();
        Err(Error::UnknownSeries {
            file: self.file.clone(),
            name: name.to_owned(),
            near: lookup::nearest(name, &available),
            available,
        })
    }

    pub(crate) fn values(&self, index: usize) -> Result<&[f64], Error> {
        self.columns[index]
            .as_deref()
            .map_err(|problem| self.refuse(problem.clone()))
    }

    fn refuse(&self, problem: Located) -> Error {
        problem.within(&self.file, &self.origin)
    }
}

fn period(calendar: Option<Calendar>, index: usize) -> (String, f64) {
    match calendar {
        Some(calendar) => calendar.period(index),
        None => ((index + 1).to_string(), (index + 1) as f64),
    }
}
