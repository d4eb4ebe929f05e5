//! Named series over common periods.

use std::{fs::File, io::Read, path::Path};

use nalgebra::DMatrix;

use crate::calendar::Calendar;
#[cfg(feature = "polars")]
use crate::columnar::{self, Columns};
use crate::dating::{is_index_name, is_one_of};
use crate::error::{Error, Located, Origin, Problem};
use crate::format::Format;
use crate::grid::{Grid, Separator};
use crate::layout::Layout;
use crate::workbook::{self, Sheet};
use crate::{delimited, layout, limits, lookup, number, text};

/// Named series over consecutive periods, read from delimited text or an xlsx, xls or ods workbook.
/// With the feature `polars`, also from a Parquet or Arrow file or a data frame.
///
/// - The format, encoding, separator and decimal mark are recognised from the contents.
/// - One row names the columns, and each later row is one period. Titles and notes are passed over.
/// - A missing value is an empty cell or a mark such as `NA` or `.`, and is read as NaN.
/// - Dates are optional, and may be written like `1983Q1`, `1983:1`, `Jan 1983` or `1983-01-01`.
///   They must move by one month, quarter or year per row. The table is always oldest first.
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
    calendar: Option<Calendar>,
    dates: Option<Vec<String>>,
    times: Vec<f64>,
}

impl Table {
    /// Reads a text, Parquet or Arrow file, or the one sheet of a workbook that holds data.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::parse(&path.display().to_string(), &contents(path)?)
    }

    /// Reads the named sheet of a workbook. Letter case and spaces in the name may differ.
    pub fn read_sheet(path: impl AsRef<Path>, sheet: &str) -> Result<Self, Error> {
        let path = path.as_ref();
        let (file, bytes) = (path.display().to_string(), contents(path)?);
        let refuse = |problem| Located::from(problem).within(&file, &Origin::Text);
        limits::FILE.check(bytes.len()).map_err(refuse)?;
        match (Format::of(&bytes), sheet.to_owned()) {
            (Format::Workbook, _) => {}
            (Format::Text, sheet) => return Err(refuse(Problem::NoSheets(sheet))),
            (format, sheet) => {
                let format = format.name();
                return Err(refuse(Problem::OneTable { format, sheet }));
            }
        }
        let mut sheets = workbook::read(&bytes).map_err(refuse)?;
        let available: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        match lookup::matches(sheet, &available)[..] {
            [index] => Self::from_sheet(&file, sheets.swap_remove(index)),
            _ => Err(Error::UnknownSheet {
                file,
                name: sheet.to_owned(),
                near: lookup::nearest(sheet, &available),
                available,
            }),
        }
    }

    /// Like [`read`](Self::read) for the contents of a file, which errors will call `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |problem| Located::from(problem).within(name, &Origin::Text);
        limits::FILE.check(bytes.len()).map_err(refuse)?;
        match Format::of(bytes) {
            Format::Text => {
                let text = text::decode(bytes).map_err(refuse)?;
                let grid = delimited::read(&text)
                    .map_err(|problem| problem.within(name, &Origin::Text))?;
                Self::from_grid(name, Origin::Text, grid)
            }
            Format::Workbook => {
                let sheet = workbook::read(bytes).and_then(data_sheet).map_err(refuse)?;
                Self::from_sheet(name, sheet)
            }
            #[cfg(feature = "polars")]
            format => Self::from_columns(name, &columnar::read(format, bytes).map_err(refuse)?),
            #[cfg(not(feature = "polars"))]
            format => Err(refuse(Problem::WithoutPolars(format.name()))),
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

    /// The dates, if there are any, as `1983`, `1983Q1` or `1983M01` however the file writes them.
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

    /// One series, with NaN where it is missing.
    ///
    /// If no column has exactly this name, letter case and spaces may differ.
    pub fn column(&self, name: &str) -> Result<&[f64], Error> {
        self.values(self.position(name)?)
    }

    /// A matrix with one row per period and one column per name, with NaN for missing values.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<DMatrix<f64>, Error> {
        let mut values = Vec::new();
        let mut asked_as = vec![None; self.names.len()];
        for name in names.iter().map(AsRef::as_ref) {
            let index = self.position(name)?;
            // A model may have both `r` and `R`.
            if let Some(first) = asked_as[index].replace(name).filter(|&first| first != name) {
                let (first, second) = (first.to_owned(), name.to_owned());
                return Err(self.refuse(Problem::SharedColumn { first, second }.into()));
            }
            values.extend_from_slice(self.values(index)?);
        }
        Ok(DMatrix::from_vec(self.len(), names.len(), values))
    }

    fn position(&self, name: &str) -> Result<usize, Error> {
        for names in [&self.names].into_iter().chain(&self.other_names) {
            match lookup::matches(name, names)[..] {
                [] => {}
                [index] => return Ok(index),
                _ => return Err(self.refuse(Problem::DuplicateName(name.to_owned()).into())),
            }
        }
        Err(Error::UnknownSeries {
            file: self.file.clone(),
            name: name.to_owned(),
            near: lookup::nearest(name, &self.names),
            available: self.names.clone(),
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

    fn from_sheet(file: &str, sheet: Sheet) -> Result<Self, Error> {
        Self::from_grid(file, Origin::Sheet(sheet.name), sheet.grid)
    }

    fn from_grid(file: &str, origin: Origin, grid: Grid) -> Result<Self, Error> {
        let separator = grid.separator;
        layout::find(grid)
            .and_then(|layout| Self::from_layout(file, &origin, layout, separator))
            .map_err(|problem| problem.within(file, &origin))
    }

    #[cfg(feature = "polars")]
    pub(crate) fn from_columns(file: &str, columns: &Columns) -> Result<Self, Error> {
        (columns.layout().map_err(Located::from))
            .and_then(|layout| Self::from_layout(file, &Origin::Columns, layout, None))
            .map_err(|problem| problem.within(file, &Origin::Columns))
    }

    fn from_layout(
        file: &str,
        origin: &Origin,
        layout: Layout,
        separator: Option<Separator>,
    ) -> Result<Self, Located> {
        let Layout {
            names,
            other_names,
            dating,
            mut body,
        } = layout;
        let series: Vec<usize> = (0..names.len())
            .filter(|&column| !dating.uses(column) && !is_index_name(&names[column]))
            .collect();
        if series.is_empty() {
            return Err(Problem::NoData.into());
        }
        let timeline = dating.timeline(&body)?;
        if timeline.newest_first {
            body.reverse();
        }

        let of_series =
            |names: &Vec<String>| series.iter().map(|&column| names[column].clone()).collect();
        let (labels, times) = (0..body.len())
            .map(|index| period(timeline.calendar, index))
            .unzip();
        Ok(Self {
            file: file.to_owned(),
            origin: origin.clone(),
            names: of_series(&names),
            other_names: other_names.iter().map(of_series).collect(),
            columns: number::columns(&body, &series, &names, separator),
            calendar: timeline.calendar,
            dates: timeline.calendar.and(Some(labels)),
            times,
        })
    }
}

fn period(calendar: Option<Calendar>, index: usize) -> (String, f64) {
    match calendar {
        Some(calendar) => calendar.period(index),
        None => ((index + 1).to_string(), (index + 1) as f64),
    }
}

/// The bytes of a file, stopping just past the limit.
fn contents(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            let most = limits::FILE.most as u64 + 1;
            bytes.reserve(file.metadata().map_or(0, |entry| entry.len().min(most)) as usize);
            file.take(most).read_to_end(&mut bytes)
        })
        .map_err(|cause| Error::Read {
            path: path.into(),
            cause,
        })?;
    Ok(bytes)
}

/// The sheet with a table or, if none has one, the fullest, whose error will say what is amiss.
fn data_sheet(sheets: Vec<Sheet>) -> Result<Sheet, Problem> {
    const NOTES: [&str; 6] = [
        "readme", "read me", "notes", "metadata", "about", "contents",
    ];
    let rank = |sheet: &Sheet| {
        let table = layout::has_table(&sheet.grid.rows);
        let aside = sheet.hidden || is_one_of(&sheet.name, &NOTES);
        (table, !aside && !sheet.grid.rows.is_empty())
    };
    let ranks: Vec<_> = sheets.iter().map(rank).collect();
    let best = *ranks.iter().max().ok_or(Problem::NoData)?;
    let sheets: Vec<Sheet> = (sheets.into_iter().zip(ranks))
        .filter_map(|(sheet, rank)| (rank == best).then_some(sheet))
        .collect();
    if best.0 && sheets.len() > 1 {
        return Err(Problem::SeveralSheets(
            sheets.into_iter().map(|sheet| sheet.name).collect(),
        ));
    }
    (sheets.into_iter().max_by_key(|sheet| sheet.grid.rows.len())).ok_or(Problem::NoData)
}
