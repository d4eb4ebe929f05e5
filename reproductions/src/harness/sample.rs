//! The data of one run, and the words for them.

use infoset::Matrix;
use infoset_data::Table;

/// The series of a [`Dataset`](super::Dataset) as one run has them, with none missing.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// The table of the needed series alone.
    pub table: Table,
    /// A row for each quarter.
    pub values: Matrix,
    /// The bundled file's place in the repository, or another's name without its folder.
    pub file: String,
    pub sha256: String,
    pub bundled: bool,
}

impl Sample {
    /// The series, each less its mean.
    pub fn demeaned(&self) -> Matrix {
        let mut values = self.values.clone();
        for mut series in values.column_iter_mut() {
            series.add_scalar_mut(-series.mean());
        }
        values
    }

    /// The dates in decimal years, or 1, 2, … if the file has none.
    pub fn times(&self) -> Vec<f64> {
        self.table.times().to_vec()
    }

    /// What an axis of [`times`](Self::times) counts.
    pub fn axis(&self) -> &'static str {
        match self.table.dates() {
            Some(_) => "year",
            None => "quarter",
        }
    }

    /// The name of row `t`, as `1983Q1` or `quarter 1`.
    pub fn period(&self, t: usize) -> String {
        period(&self.table, t)
    }

    /// Text that was written for the bundled series, with no mention of the US if these are others.
    pub fn wording(&self, text: &str) -> String {
        match self.bundled {
            true => text.to_owned(),
            false => text.replace("US data", "the data").replace("US ", ""),
        }
    }

    /// What a run on another file says of it.
    pub fn note(&self) -> String {
        let quarters = self.table.len();
        format!(
            "The data are those of {}: {quarters} quarters, from {} to {}. Claims that hold only for \
             the bundled data are left out.",
            self.file,
            self.period(0),
            self.period(quarters - 1)
        )
    }
}

pub(super) fn period(table: &Table, t: usize) -> String {
    match table.dates() {
        Some(dates) => dates[t].clone(),
        None => format!("quarter {}", t + 1),
    }
}
