//! What pandas means by the columns and notes that it leaves in a file.

use polars_arrow::array::Int64Array;
use polars_arrow::datatypes::{ArrowDataType, Field};
use serde_json::Value;

use super::{Column, Columns};
use crate::error::Problem;

/// The key of pandas' notes in a file's metadata.
pub(super) const NOTES: &str = "pandas";

pub(super) fn is_unnamed_index(name: &str) -> bool {
    name.starts_with("__index_level_") && name.ends_with("__")
}

/// Puts the index first, as `to_csv` does, and spells out a `RangeIndex`, of which the notes give the ends.
pub(super) fn restore_index(table: &mut Columns, notes: Option<&str>) {
    let notes: Option<Value> = notes.and_then(|notes| serde_json::from_str(notes).ok());
    let Some(levels) = notes
        .as_ref()
        .and_then(|notes| notes["index_columns"].as_array())
    else {
        return;
    };
    let level = |column: &Column| {
        levels
            .iter()
            .position(|level| level == column.field.name.as_str())
    };
    table
        .columns
        .sort_by_cached_key(|column| level(column).unwrap_or(usize::MAX));
    if let [level] = &levels[..]
        && let Some(column) = range(level, table.height)
        && !table
            .columns
            .iter()
            .any(|other| other.field.name == column.field.name)
    {
        table.columns.insert(0, column);
    }
}

fn range(level: &Value, height: usize) -> Option<Column> {
    let [start, stop, step] = ["start", "stop", "step"].map(|key| level[key].as_i64());
    let (start, stop, step) = (start?, stop?, step?);
    if (start, step) == (0, 1) && level["name"].is_null() {
        // The default index says nothing.
        return None;
    }
    let values: Vec<i64> = std::iter::successors(Some(start), |value| value.checked_add(step))
        .take_while(|value| stop.cmp(value) == step.cmp(&0))
        .take(height + 1)
        .collect();
    // pyarrow keeps the notes when it cuts or joins tables.
    (values.len() == height).then(|| Column {
        field: Field::new(
            level["name"].as_str().unwrap_or("__index_level_0__").into(),
            ArrowDataType::Int64,
            false,
        ),
        chunks: vec![Int64Array::from_vec(values).boxed()],
    })
}

/// What a column of pandas' periods counts, from the start of 1970.
#[derive(Clone, Copy)]
pub(super) enum Periods {
    /// A lone year.
    Year,
    Years,
    Quarters,
    Months,
    Days,
}

impl Periods {
    /// `None` if the column holds no periods. Fiscal years, whose labels are not the calendar's, are refused.
    pub fn of(field: &Field, height: usize) -> Result<Option<Self>, Problem> {
        let dtype = match &field.dtype {
            ArrowDataType::Dictionary(_, values, _) => values,
            dtype => dtype,
        };
        let ArrowDataType::Extension(extension) = dtype else {
            return Ok(None);
        };
        if extension.name != "pandas.period" {
            return Ok(None);
        }
        let notes = extension.metadata.as_deref().unwrap_or_default();
        let notes: Value = serde_json::from_str(notes).unwrap_or_default();
        Ok(Some(match notes["freq"].as_str().unwrap_or_default() {
            "Y-DEC" | "A-DEC" | "YE-DEC" if height == 1 => Self::Year,
            "Y-DEC" | "A-DEC" | "YE-DEC" => Self::Years,
            "Q-DEC" | "QE-DEC" => Self::Quarters,
            "M" | "ME" => Self::Months,
            "D" => Self::Days,
            frequency => {
                return Err(Problem::Periods {
                    column: field.name.to_string(),
                    frequency: frequency.to_owned(),
                });
            }
        }))
    }

    /// The label of a year, quarter or month.
    pub fn label(self, ordinal: i64) -> Option<String> {
        let split = |parts| {
            (
                ordinal.div_euclid(parts).saturating_add(1970),
                ordinal.rem_euclid(parts) + 1,
            )
        };
        match self {
            Self::Year => Some(split(1).0.to_string()),
            // Bare years under an unknown name could pass for a series, and their gaps unseen.
            Self::Years => Some(format!("{}-12-31", split(1).0)),
            Self::Quarters => Some(format!("{}Q{}", split(4).0, split(4).1)),
            Self::Months => Some(format!("{}M{:02}", split(12).0, split(12).1)),
            Self::Days => None,
        }
    }
}
