//! Finding the names and the data among titles, units and notes.
//!
//! A row that may be an observation is kept, and refused later if it is bad. Whatever is passed over gets a note.

mod asides;
mod core;
mod labels;
mod lengths;
mod statistics;

use std::collections::HashSet;

use self::core::Core;
use self::lengths::{check_length, lacks_index_name};
use crate::cell::{Cell, Kind};
use crate::dating::{Dating, is_date_name};
use crate::error::{Located, Problem};
use crate::grid::{Grid, Row, Separator};
use crate::notes::Note;

pub(crate) struct Layout<'a> {
    /// One per column, and empty where it has none.
    pub names: Vec<String>,
    /// The other rows of a header that has several. Any of them may hold the names that are wanted.
    pub other_names: Vec<Vec<String>>,
    pub dating: Dating,
    /// At least one row.
    pub body: Vec<Row<'a>>,
    pub notes: Vec<Note>,
}

/// Whether a sheet has rows of numbers under a row of names.
pub(crate) fn has_table(rows: &[Row]) -> bool {
    Core::find(rows).is_some_and(|core| {
        let numbers = rows[core.rows.clone()]
            .iter()
            .filter(|row| row.has(Kind::Number));
        numbers.count() > 1 && core.header(rows).is_some()
    })
}

pub(crate) fn find(grid: Grid<'_>) -> Result<Layout<'_>, Located> {
    let Grid {
        mut rows,
        separator,
    } = grid;
    let core = Core::find(&rows).ok_or(Problem::NoData)?;
    let header = core.header(&rows).ok_or_else(|| {
        let row = &rows[core.rows.start];
        let value = row.cells().iter().find(|cell| cell.is_value());
        Problem::NoHeader(value.unwrap_or(row.cell(0)).text().into_owned()).at(row.line)
    })?;
    let mut body = rows.split_off(header.end);
    let block = rows.split_off(core.block_start(&rows, header.start));
    if rows.iter().any(|row| core.holds_data(row)) {
        return Err(second_table(&block[block.len() - header.len()]));
    }
    let nearest = block[block.len() - header.len()].line;
    // In text, a title may split into cells by chance, but seldom into as many as the names.
    let length = block[block.len() - 1].cells().len();
    let headers: Vec<&Row> = (block.iter())
        .filter(|row| separator.is_none() || row.cells().len() == length)
        .filter(|row| row.line >= nearest || core.is_header(row))
        .collect();
    let sure = &body[core.rows.start.saturating_sub(header.end)..core.rows.end - header.end];
    let sure = core.without_labelled_ends(sure);
    let describes = |row: &Row| core.dated && labels::is_description(row.cell(core.anchor));

    // Names differ from each other and look like identifiers, which units and groups seldom do.
    let rank = |row: &&Row| {
        let words = row
            .filled()
            .filter(|cell| cell.text().starts_with(char::is_alphabetic));
        let words: HashSet<_> = words.map(Cell::text).collect();
        let identifiers = words
            .iter()
            .filter(|word| word.chars().all(|c| c.is_alphanumeric() || c == '_'));
        let series = words.iter().filter(|word| !is_date_name(word)).count();
        let place = (!describes(row), row.line >= nearest);
        (place, words.len() > series, series, identifiers.count())
    };
    let main = headers
        .iter()
        .copied()
        .max_by_key(rank)
        .unwrap_or(headers[0]);
    let shift = usize::from(lacks_index_name(main, sure, separator));
    let width = body
        .iter()
        .chain(headers.iter().copied())
        .map(|row| row.cells().len())
        .max()
        .unwrap_or(0);
    let names_in = |row: &Row| {
        let mut names = vec![String::new(); shift];
        names.extend(
            row.cells()
                .iter()
                .map(|cell| cell.text().trim_start_matches("# ").to_owned()),
        );
        names.resize(width.max(main.cells().len() + shift), String::new());
        names
    };
    let mut names = names_in(main);
    let single = main.cells().len() + shift == 1;
    // In a single column, text below the name is as likely a bad cell as a unit.
    if let Some(row) = headers.iter().find(|row| row.line > main.line && single) {
        let (column, cell) = (names[0].clone(), row.cell(0).text().into_owned());
        return Err(Problem::NotANumber { column, cell }.at(row.line));
    }
    let titles_split = single || matches!(separator, Some(Separator::Spaces(_)));
    let others = (headers.iter().copied())
        .filter(|row| row.line > main.line || row.line < main.line && !titles_split)
        .filter(|row| !describes(row));
    let other_names: Vec<_> = others.clone().map(names_in).collect();
    for other in others.filter(|row| row.line >= nearest).map(names_in) {
        for (name, other) in names
            .iter_mut()
            .zip(other)
            .filter(|(name, _)| name.is_empty())
        {
            *name = other;
        }
    }

    let dating = Dating::find(&names, sure);
    let usual_length = sure[sure.len() / 2].cells().len();
    let around = (rows.iter().chain(&block)).filter(|row| row.line != main.line);
    let mut notes = Vec::from_iter(Note::passed_over(around, "above the data"));
    asides::remove(&mut body, &core, dating, &headers, &mut notes);
    if body.is_empty() {
        return Err(Problem::NoData.into());
    }
    if let Some(row) = body
        .iter()
        .find(|row| !single && !dating.dates(row) && core.is_header(row))
    {
        return Err(second_table(row));
    }
    let dash = |cell: &Cell| cell.text().chars().all(|c| "-–—".contains(c));
    if dating == Dating::Undated && body[0].filled().all(dash) {
        return Err(Problem::Dashes.at(body[0].line));
    }
    if let Some(separator) = separator {
        let expected = main.cells().len() + shift;
        let named = names[..expected].iter().rposition(|name| !name.is_empty());
        let last_values = named.filter(|last| core.columns.contains(last));
        for row in &body {
            if !last_values.is_some_and(|last| lengths::ends_in_note(row, last)) {
                check_length(row, &names, expected, usual_length, separator)?;
            }
        }
    }
    if dating == Dating::Undated {
        notes.extend(asides::check_labels(&body, &core, &names)?);
    }
    Ok(Layout {
        names,
        other_names,
        dating,
        body,
        notes,
    })
}

fn second_table(row: &Row) -> Located {
    let text = row.cells().iter().find(|cell| cell.kind == Kind::Text);
    Problem::SecondTable(text.unwrap_or(row.cell(0)).text().into_owned()).at(row.line)
}
