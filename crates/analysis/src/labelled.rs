//! The table that results are given in.

use std::sync::Arc;

use infoset::Matrix;

use crate::names::Names;

/// A matrix with a label for each row and a name for each column. NaN is a value that does not exist.
///
/// A clone shares the numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Labelled {
    index_name: &'static str,
    rows: Names,
    columns: Names,
    values: Arc<Matrix>,
}

impl Labelled {
    /// Other values under the same labels.
    pub(crate) fn with_values(&self, values: Matrix) -> Self {
        Self {
            values: values.into(),
            ..self.clone()
        }
    }

    pub(crate) fn new(
        index_name: &'static str,
        rows: &Names,
        columns: &Names,
        values: Matrix,
    ) -> Self {
        debug_assert_eq!(values.shape(), (rows.len(), columns.len()));
        Self {
            index_name,
            rows: rows.clone(),
            columns: columns.clone(),
            values: Arc::new(values),
        }
    }

    /// From named columns, each with a value for every row.
    pub(crate) fn from_columns(
        index_name: &'static str,
        rows: &Names,
        columns: &[(&str, &[f64])],
    ) -> Self {
        let names = columns.iter().map(|(name, _)| name.to_string()).collect();
        let values = Matrix::from_fn(rows.len(), columns.len(), |i, j| columns[j].1[i]);
        Self::new(index_name, rows, &names, values)
    }

    /// What the rows are, such as `period` or `variable`.
    pub fn index_name(&self) -> &'static str {
        self.index_name
    }

    /// The rows' labels.
    pub fn rows(&self) -> &[String] {
        &self.rows
    }

    /// The columns' names.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The numbers.
    pub fn values(&self) -> &Matrix {
        &self.values
    }

    /// The column with this name.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        let found = self.columns.iter().position(|other| other == name);
        found.map(|j| self.column_at(j))
    }

    /// The column at this position.
    ///
    /// # Panics
    ///
    /// If there is no such column.
    pub fn column_at(&self, position: usize) -> &[f64] {
        assert!(position < self.columns.len(), "no column {position}");
        &self.values.as_slice()[position * self.rows.len()..][..self.rows.len()]
    }

    /// The number in this row and column.
    pub fn get(&self, row: &str, column: &str) -> Option<f64> {
        let i = self.rows.iter().position(|other| other == row)?;
        Some(self.column(column)?[i])
    }
}
