//! From typed columns, in a frame or in a Parquet or Arrow file, to the rows of a table.

mod arrow;
mod pandas;
mod parquet;
mod values;

use std::collections::HashSet;

use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::Field;

use crate::dating::Dating;
use crate::error::Problem;
use crate::format::Format;
use crate::grid::Row;
use crate::layout::Layout;
use crate::limits::{self, Unpacked};
use crate::panics;

/// Columns of one height, within the limits.
pub(crate) struct Columns {
    pub height: usize,
    pub columns: Vec<Column>,
}

pub(crate) struct Column {
    pub field: Field,
    /// The values from top to bottom. Those that cannot be numbers or dates are not decoded.
    pub chunks: Vec<ArrayRef>,
}

/// Decodes a Parquet or Arrow file.
pub(crate) fn read(format: Format, bytes: &[u8]) -> Result<Columns, Problem> {
    let decode = || match format {
        Format::Parquet => parquet::read(bytes),
        _ => arrow::read(bytes),
    };
    let format = format.name();
    let damaged = |cause| Problem::Damaged { format, cause };
    match panics::catch(decode) {
        Some(Ok((mut columns, notes))) => {
            pandas::restore_index(&mut columns, notes.as_deref());
            Ok(columns)
        }
        Some(Err(Failure::Refused(problem))) => Err(problem),
        Some(Err(Failure::Unsupported(feature))) => Err(Problem::Unsupported { format, feature }),
        Some(Err(Failure::Damaged(cause))) => Err(damaged(cause)),
        None => Err(damaged("its records are inconsistent".into())),
    }
}

/// The columns of a file, and what pandas noted about them.
type Decoded = (Columns, Option<String>);

/// Why a file was not decoded.
enum Failure {
    Refused(Problem),
    Unsupported(&'static str),
    Damaged(String),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem)
    }
}

fn damaged(cause: impl ToString) -> Failure {
    Failure::Damaged(cause.to_string())
}

/// A size or position that the file states.
fn size(stated: impl TryInto<usize>) -> Result<usize, Failure> {
    stated.try_into().map_err(|_| damaged("a size is negative"))
}

/// The part of a file that its records point to.
fn part(bytes: &[u8], start: usize, length: usize) -> Result<&[u8], Failure> {
    (bytes.get(start..).and_then(|rest| rest.get(..length)))
        .ok_or_else(|| damaged("a record points past its end"))
}

/// The footer of a file that ends with it, its length and `magic`.
fn footer<'a>(bytes: &'a [u8], magic: &[u8]) -> Result<&'a [u8], Failure> {
    let (rest, length) = (bytes.strip_suffix(magic))
        .and_then(<[u8]>::split_last_chunk)
        .ok_or_else(|| damaged("its end is missing"))?;
    let length = size(i32::from_le_bytes(*length))?;
    let footer = part(rest, rest.len().wrapping_sub(length), length)?;
    limits::FOOTER.check(length)?;
    Ok(footer)
}

/// polars finds a file's columns by name, and would take one for another.
fn check_names<'a>(mut names: impl Iterator<Item = &'a str>) -> Result<(), Problem> {
    let mut seen = HashSet::new();
    (names.find(|&name| !seen.insert(name)))
        .map_or(Ok(()), |name| Err(Problem::DuplicateName(name.to_owned())))
}

impl Columns {
    /// The cells under their names. Every row is an observation, and its "line" counts from one.
    pub fn layout(&self) -> Result<Layout<'_>, Problem> {
        if self.height == 0 {
            return Err(Problem::NoData);
        }
        // Where pandas would put its row labels in a CSV file.
        let mut columns: Vec<&Column> = self.columns.iter().collect();
        columns.sort_by_key(|column| !pandas::is_unnamed_index(&column.field.name));

        let mut body: Vec<Row> = (1..=self.height)
            .map(|line| Row::new(line, None, columns.len()))
            .collect();
        let (mut names, mut text) = (Vec::new(), Unpacked::default());
        for column in columns {
            let cells = values::cells(column, self.height, &mut text)?;
            for (row, cell) in body.iter_mut().zip(cells) {
                row.push(cell);
            }
            names.push(match column.field.name.trim() {
                name if pandas::is_unnamed_index(name) => String::new(),
                name => name.to_owned(),
            });
        }
        Ok(Layout {
            dating: Dating::find(&names, &body),
            names,
            other_names: Vec::new(),
            body,
            notes: Vec::new(),
        })
    }
}
