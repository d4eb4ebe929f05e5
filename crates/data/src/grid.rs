//! From CSV text to a rectangle of trimmed cells. The only module that knows polars.

use std::io::Cursor;

use polars_core::prelude::PolarsResult;
use polars_io::prelude::{CsvReadOptions, SerReader};

use crate::error::{Located, Problem};

/// The cells on one line of the file.
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

/// Splits text into rows of equal length, leaving out those with nothing in them.
pub(crate) fn rows(text: &str) -> Result<Vec<Row>, Located> {
    let (numbers, lines): (Vec<usize>, Vec<&str>) = (1..)
        .zip(text.lines())
        .filter(|(_, line)| line.contains(|c: char| c != ',' && !c.is_whitespace()))
        .unzip();
    check_shape(&numbers, &lines)?;
    let cells = split(&lines).map_err(|error| Problem::Malformed(error.to_string()))?;
    if cells.len() != lines.len() {
        return Err(Problem::Quote.into());
    }
    Ok(numbers
        .into_iter()
        .zip(cells)
        .map(|(line, cells)| Row { line, cells })
        .collect())
}

/// polars pads short rows with missing values and reports no line numbers, so look first.
fn check_shape(numbers: &[usize], lines: &[&str]) -> Result<(), Located> {
    let header = lines.first().ok_or(Problem::NoData)?;
    let expected = width(header);
    if expected.is_none_or(|cells| cells == 1)
        && let Some(found) = header.trim().chars().find(|c| [';', '\t', '|'].contains(c))
    {
        return Err(Problem::Separator { found }.at(numbers[0]));
    }
    let expected = expected.ok_or(Problem::Quote.at(numbers[0]))?;
    for (&number, line) in numbers.iter().zip(lines) {
        let found = width(line).ok_or(Problem::Quote.at(number))?;
        if found != expected {
            return Err(Problem::RowLength { expected, found }.at(number));
        }
    }
    Ok(())
}

/// The number of cells on a line, unless its quotation marks are misplaced.
fn width(line: &str) -> Option<usize> {
    let pieces: Vec<&str> = line.split('"').collect();
    if pieces.len().is_multiple_of(2) {
        return None;
    }
    let mut cells = 1;
    // Even pieces lie outside quotation marks. An empty one is a doubled mark or an end of the line.
    for (index, piece) in pieces.iter().enumerate().step_by(2) {
        let starts_well = index == 0 || piece.starts_with(',');
        let ends_well = index + 1 == pieces.len() || piece.ends_with(',');
        if !(piece.is_empty() || starts_well && ends_well) {
            return None;
        }
        cells += piece.matches(',').count();
    }
    Some(cells)
}

/// Reads every cell as text, so that a refusal can quote it as it was written.
fn split(lines: &[&str]) -> PolarsResult<Vec<Vec<String>>> {
    let frame = CsvReadOptions::default()
        .with_has_header(false)
        .with_infer_schema_length(Some(0))
        .into_reader_with_file_handle(Cursor::new(lines.join("\n") + "\n"))
        .finish()?;
    let mut rows = vec![Vec::new(); frame.height()];
    for column in frame.get_columns() {
        for (row, cell) in rows.iter_mut().zip(column.str()?) {
            row.push(cell.unwrap_or_default().trim().to_owned());
        }
    }
    Ok(rows)
}
