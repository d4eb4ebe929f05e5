//! Lines of text that have more or fewer cells than there are names.

use crate::cell::{Cell, Kind};
use crate::dating::{self, is_date_name, is_index_name, mostly};
use crate::error::{Located, Problem};
use crate::grid::{Row, Separator};

/// Whether the names are one short because R wrote none above its row names.
pub(super) fn lacks_index_name(header: &Row, rows: &[Row], separator: Option<Separator>) -> bool {
    let length = header.cells().len() + 1;
    let dates = |column| mostly(rows, column, Cell::may_be_date);
    let first = &*header.cell(0).text();
    let full = 2 * rows
        .iter()
        .filter(|row| row.cells().len() == length)
        .count()
        > rows.len();
    if separator.is_none()
        || !full
        || is_index_name(first)
        || rows.iter().all(|row| row.cell(length - 1).is_empty())
    {
        return false;
    }
    // `1 234` may be one number.
    let one_number = |row: &Row| {
        Cell::new(&format!("{} {}", row.cell(0).text(), row.cell(1).text())).kind == Kind::Number
    };
    if length == 2 && separator == Some(Separator::Spaces(1)) && rows.iter().all(one_number) {
        return false;
    }
    if is_date_name(first) {
        dating::counts(rows, 0) && dates(1)
    } else {
        // Between commas, the extra cell may be the second half of a number.
        separator != Some(Separator::Mark(',')) && (dating::counts(rows, 0) || dates(0))
    }
}

/// In text, a cell too many or too few moves the others under the wrong names.
pub(super) fn check_length(
    row: &Row,
    names: &[String],
    expected: usize,
    usual: usize,
    separator: Separator,
) -> Result<(), Located> {
    let found = row.cells().len();
    let needed = names[..expected]
        .iter()
        .rposition(|name| !name.is_empty())
        .map_or(0, |last| last + 1);
    // The names and the data may differ in their trailing separators.
    let trailing =
        found == usual && found >= needed && row.cells().iter().skip(expected).all(Cell::is_empty);
    if found != expected && !trailing {
        return Err(Problem::RowLength { expected, found }.at(row.line));
    }
    // An unquoted decimal comma can push a number into an unnamed last column.
    if separator == Separator::Mark(',') && needed > 0 && needed < found {
        let split = |cell: &Cell| cell.kind == Kind::Number && !cell.text().contains('.');
        let spills = row.cell(needed).kind == Kind::Number;
        let halves = |pair: &[Cell]| split(&pair[0]) && split(&pair[1]);
        if spills && row.cells()[..=needed].windows(2).any(halves) {
            return Err(Problem::UnnamedColumn(needed + 1).at(row.line));
        }
    }
    Ok(())
}

/// Whether a row is too long only by a note, which starts with text and not with half of a number.
pub(super) fn ends_in_note(row: &Row, last_named: usize) -> bool {
    let mut extra = row.cells().iter().skip(last_named + 1);
    (extra.find(|cell| !cell.is_empty())).is_some_and(|cell| cell.kind == Kind::Text)
        && row.cell(last_named).kind != Kind::Text
}
