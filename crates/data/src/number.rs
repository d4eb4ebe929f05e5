//! From cells to numbers, settling what points and commas mean.

use crate::error::{Located, Problem};
use crate::grid::{Cell, Kind, Row, Separator};

const MISSING: [&str; 20] = [
    ".", "..", "...", "-", "--", "–", "—", ":", "NA", "N/A", "N.A.", "#N/A", "#NA", "#NV", "<NA>",
    "NaN", "-NaN", "null", "none", "missing",
];
const MINUS: [char; 4] = ['-', '−', '–', '‐'];
/// Marks that group thousands in any country.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

pub(crate) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// Whether text is meant as a number, even one that will be refused, such as `5%` or `#DIV/0!`.
pub(crate) fn resembles(text: &str) -> bool {
    let bare = text.trim_matches(['%', '$', '€', '£', '(', ')', ' ']);
    let failed_formula = text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(' ');
    failed_formula || parse(bare, '.').or_else(|| parse(bare, ',')).is_some()
}

/// A finite number with the given decimal mark. The other mark may group thousands.
fn parse(text: &str, decimal: char) -> Option<f64> {
    let (sign, text) = match text.strip_prefix(MINUS) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let other = if decimal == '.' { ',' } else { '.' };
    let (whole, rest) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    if rest.contains(other) {
        return None;
    }
    let mut plain = whole.to_owned();
    if let Some(mark) = whole.chars().find(|c| *c == other || GROUPING.contains(c)) {
        let (first, groups) = whole.split_once(mark)?;
        let grouped = first.len() <= 3
            && !first.starts_with('0')
            && groups.split(mark).all(|group| group.len() == 3);
        if !grouped || rest.contains(['e', 'E']) {
            return None;
        }
        plain.retain(|c| c != mark);
    }
    plain.extend(rest.chars().map(|c| match c {
        ',' => '.',
        '−' => '-',
        _ => c,
    }));
    let value: f64 = plain.parse().ok()?;
    value.is_finite().then_some(sign * value)
}

/// What the cells that can be read in only one way say about the decimal mark.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    points: usize,
    commas: usize,
    /// Some cell, such as `1,234.5`, certainly groups thousands.
    grouped: bool,
}

impl Evidence {
    pub fn gather<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let mut evidence = Self::default();
        for cell in cells.filter(|cell| cell.kind == Kind::Number && cell.stored.is_none()) {
            let (count, thousands) = match (parse(&cell.text, '.'), parse(&cell.text, ',')) {
                (Some(_), None) => (&mut evidence.points, ','),
                (None, Some(_)) => (&mut evidence.commas, '.'),
                _ => continue,
            };
            *count += 1;
            evidence.grouped |= cell.text.contains(thousands);
        }
        evidence
    }

    fn mark(self) -> Option<char> {
        match (self.points, self.commas) {
            (1.., 0) => Some('.'),
            (0, 1..) => Some(','),
            _ => None,
        }
    }
}

/// The numbers in a column, with NaN where they are missing. `file` covers every series.
pub(crate) fn column(
    body: &[Row],
    column: usize,
    name: &str,
    file: Evidence,
    separator: Option<Separator>,
) -> Result<Vec<f64>, Located> {
    let own = Evidence::gather(body.iter().map(|row| row.cell(column)));
    let mark = own.mark().or(file.mark());
    // Whether the mark in `1.234` or `1,234` is a decimal one. To read it as grouping multiplies
    // the number by a thousand, which takes more evidence.
    let decimal_mark = |written: char| match (written, mark) {
        ('.', None) if file.commas == 0 && separator != Some(Separator::Mark(';')) => Some('.'),
        ('.', Some(',')) => file.grouped.then_some(','),
        (',', Some('.')) => (own.grouped || own.points == 0).then_some('.'),
        _ => mark,
    };
    let usual = if own.commas > own.points { ',' } else { '.' };

    let read = |cell: &Cell| {
        if let Some(value) = cell.stored {
            return Ok(value);
        }
        if matches!(cell.kind, Kind::Empty | Kind::Missing) {
            return Ok(f64::NAN);
        }
        let named = || (name.to_owned(), cell.text.clone());
        match (parse(&cell.text, '.'), parse(&cell.text, ',')) {
            (Some(point), Some(comma)) if point == comma => Ok(point),
            (Some(point), Some(comma)) => {
                match decimal_mark(if cell.text.contains('.') { '.' } else { ',' }) {
                    Some('.') => Ok(point),
                    Some(_) => Ok(comma),
                    None => {
                        let (column, cell) = named();
                        Err(Problem::AmbiguousNumber { column, cell })
                    }
                }
            }
            (Some(value), None) if usual == '.' => Ok(value),
            (None, Some(value)) if usual == ',' => Ok(value),
            (None, None) => {
                let (column, cell) = named();
                Err(Problem::NotANumber { column, cell })
            }
            _ => {
                let (column, cell) = named();
                Err(Problem::MixedDecimals { column, cell })
            }
        }
    };
    body.iter()
        .map(|row| read(row.cell(column)).map_err(|problem| problem.at(row.line)))
        .collect()
}
