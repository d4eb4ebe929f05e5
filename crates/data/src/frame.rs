//! Between tables, matrices and polars' data frames.

use std::collections::{HashMap, HashSet};

use nalgebra::DMatrix;
use polars_arrow::array::Float64Array;
use polars_arrow::bitmap::Bitmap;
use polars_core::prelude::{CompatLevel, DataFrame, Float64Chunked, IntoColumn};

use crate::columnar::{Column, Columns};
use crate::error::{Error, Located, Origin};
use crate::{Table, limits};

impl Table {
    /// Reads a data frame, which errors will call `name`, with the checks and limits of a file.
    ///
    /// Dates may be a column of strings, dates or timestamps. A null or NaN is a missing value.
    ///
    /// ```
    /// use infoset_data::{Table, polars::df};
    ///
    /// let frame = df!("date" => ["1983Q1", "1983Q2"], "infl" => [Some(0.3), None])?;
    /// let table = Table::from_frame("prices", &frame)?;
    /// assert_eq!(table.times(), [1983.0, 1983.25]);
    /// assert!(table.to_frame()?.equals_missing(&frame));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_frame(name: &str, frame: &DataFrame) -> Result<Self, Error> {
        limits::check_shape(frame.height(), frame.width())
            .map_err(|problem| Located::from(problem).within(name, &Origin::Columns))?;
        let columns = frame.get_columns().iter().map(|column| {
            let (series, level) = (column.as_materialized_series(), CompatLevel::newest());
            Column {
                field: series.field().to_arrow(level),
                chunks: (0..series.n_chunks())
                    .map(|chunk| series.to_arrow(chunk, level))
                    .collect(),
            }
        });
        let (height, columns) = (frame.height(), columns.collect());
        Self::from_columns(name, &Columns { height, columns })
    }

    /// A column `date` of [`dates`](Self::dates), if there are any, then every series with null where it is missing.
    ///
    /// This asks for every column, so a bad cell in any is an error. To leave some out, give the
    /// result of [`select`](Self::select) to [`frame`].
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let series = (self.names().iter().enumerate())
            .map(|(index, name)| Ok((name.as_str(), self.values(index)?)))
            .collect::<Result<Vec<_>, Error>>()?;
        assemble(self.dates().map(|dates| ("date", dates)), &series)
    }
}

/// A data frame with a first column of `labels`, called `index_name`, then the columns of `values` under `names`.
///
/// NaN becomes null. A frame's names must differ, so a second `y` becomes `y_2`, a third `y_3`, and
/// so on, passing over names that other columns have.
pub fn frame(
    index_name: &str,
    labels: &[String],
    names: &[String],
    values: &DMatrix<f64>,
) -> Result<DataFrame, Error> {
    let (rows, columns) = values.shape();
    if (labels.len(), names.len()) != (rows, columns) {
        return Err(Error::Frame(format!(
            "{} labels and {} names were given for {rows} rows and {columns} columns",
            labels.len(),
            names.len()
        )));
    }
    let series: Vec<_> = (names.iter().enumerate())
        .map(|(index, name)| (name.as_str(), &values.as_slice()[index * rows..][..rows]))
        .collect();
    assemble(Some((index_name, labels)), &series)
}

fn assemble(
    index: Option<(&str, &[String])>,
    series: &[(&str, &[f64])],
) -> Result<DataFrame, Error> {
    let names = (index.iter().map(|(name, _)| *name)).chain(series.iter().map(|(name, _)| *name));
    let mut names = distinct(&names.collect::<Vec<_>>()).into_iter();
    let mut columns = Vec::new();
    for ((_, labels), name) in index.into_iter().zip(&mut names) {
        columns.push(polars_core::prelude::Column::new(name.into(), labels));
    }
    for ((_, values), name) in series.iter().zip(names) {
        let present = (values.iter().any(|value| value.is_nan())).then(|| {
            values
                .iter()
                .map(|value| !value.is_nan())
                .collect::<Bitmap>()
        });
        let array = Float64Array::from_slice(values).with_validity(present);
        columns.push(Float64Chunked::with_chunk(name.into(), array).into_column());
    }
    DataFrame::new(columns).map_err(|cause| Error::Frame(cause.to_string()))
}

fn distinct(names: &[&str]) -> Vec<String> {
    let given: HashSet<&str> = names.iter().copied().collect();
    let mut uses = HashMap::new();
    let rename = |&name: &&str| {
        let count = uses.entry(name.to_owned()).or_insert(0);
        loop {
            *count += 1;
            let numbered = format!("{name}_{count}");
            if *count == 1 {
                return name.to_owned();
            } else if !given.contains(&*numbered) {
                return numbered;
            }
        }
    };
    names.iter().map(rename).collect()
}
