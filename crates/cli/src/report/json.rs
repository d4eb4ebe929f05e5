//! Numbers keyed by name. JSON has no NaN or infinity, so those become null.

use infoset::Matrix;
use serde_json::Value;

/// `{name: value}`.
pub fn by_name(names: &[String], values: impl IntoIterator<Item = impl Into<Value>>) -> Value {
    Value::Object(
        names
            .iter()
            .cloned()
            .zip(values.into_iter().map(Into::into))
            .collect(),
    )
}

/// `{column name: [value in each row]}`.
pub fn by_column(names: &[String], matrix: &Matrix) -> Value {
    by_name(
        names,
        matrix
            .column_iter()
            .map(|column| column.iter().copied().collect::<Vec<f64>>()),
    )
}

/// `{row name: {column name: value}}`.
pub fn by_row(rows: &[String], columns: &[String], matrix: &Matrix) -> Value {
    by_name(
        rows,
        matrix
            .row_iter()
            .map(|row| by_name(columns, row.iter().copied())),
    )
}
