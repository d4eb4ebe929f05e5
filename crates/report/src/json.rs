//! JSON that is written straight from the results. It has no NaN or infinity, so those become null.

use std::io::{self, BufWriter, Write};

use infoset_analysis::Labelled;
use serde::{Serialize, Serializer};
use serde_json::Value;

/// The version of the JSON output.
const FORMAT: u32 = 1;

/// A document whose tables share the results' numbers.
#[derive(Clone)]
pub enum Json {
    /// Anything of modest size.
    Plain(Value),
    Object(Vec<(String, Json)>),
    Array(Vec<Json>),
    /// `{column name: [value in each row]}`.
    ByColumn(Labelled),
    /// `{row label: {column name: value}}`.
    ByRow(Labelled),
}

impl From<Value> for Json {
    fn from(value: Value) -> Self {
        Self::Plain(value)
    }
}

/// `{name: value}`.
pub fn by_name<'a>(
    names: impl IntoIterator<Item = &'a String>,
    values: impl IntoIterator<Item = impl Into<Value>>,
) -> Value {
    let values = values.into_iter().map(Into::into);
    Value::Object(names.into_iter().cloned().zip(values).collect())
}

/// `{row label: value}`, from the column at this position.
pub fn of_column(table: &Labelled, position: usize) -> Value {
    by_name(table.rows(), table.column_at(position).iter().copied())
}

pub fn by_column(table: &Labelled) -> Json {
    Json::ByColumn(table.clone())
}

pub fn by_row(table: &Labelled) -> Json {
    Json::ByRow(table.clone())
}

impl Json {
    /// The object that a command's results start from.
    pub fn of_command(command: &str) -> Self {
        Self::Object(vec![
            ("format".to_owned(), Self::Plain(FORMAT.into())),
            (
                "version".to_owned(),
                Self::Plain(env!("CARGO_PKG_VERSION").into()),
            ),
            ("command".to_owned(), Self::Plain(command.into())),
        ])
    }

    /// The object with this one key.
    pub fn single(key: &str, value: impl Into<Self>) -> Self {
        Self::Object(vec![(key.to_owned(), value.into())])
    }

    /// The value of an object's key.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(entries) = self else {
            return None;
        };
        (entries.iter()).find_map(|(other, value)| (other == key).then_some(value))
    }

    pub fn set(&mut self, key: &str, value: impl Into<Self>) {
        self.merge(Self::single(key, value));
    }

    /// Objects are joined key by key, and keep the place of a key that they have. Anything else is replaced.
    pub fn merge(&mut self, part: Self) {
        match (self, part) {
            (Self::Object(whole), Self::Object(part)) => {
                for (key, value) in part {
                    match whole.iter_mut().find(|(other, _)| *other == key) {
                        Some((_, earlier)) => earlier.merge(value),
                        None => whole.push((key, value)),
                    }
                }
            }
            (whole, part) => *whole = part,
        }
    }

    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        // The serialiser writes a few bytes at a time, which is quick only to a buffer whose type it knows.
        let mut output = BufWriter::with_capacity(1 << 16, output);
        serde_json::to_writer_pretty(&mut output, self)?;
        output.write_all(b"\n")?;
        output.flush()
    }
}

struct Row<'a>(&'a Labelled, usize);

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = self.0.values().row(self.1);
        serializer.collect_map(self.0.columns().iter().zip(row.iter()))
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Plain(value) => value.serialize(serializer),
            Self::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Array(items) => serializer.collect_seq(items),
            Self::ByColumn(table) => {
                let columns = table.columns().iter().enumerate();
                serializer.collect_map(columns.map(|(j, name)| (name, table.column_at(j))))
            }
            Self::ByRow(table) => {
                let rows = table.rows().iter().enumerate();
                serializer.collect_map(rows.map(|(i, label)| (label, Row(table, i))))
            }
        }
    }
}
