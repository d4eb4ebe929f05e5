//! A spreadsheet's range of cells.

use std::ops;

use crate::error::Problem;

/// Rows and columns, counting from zero.
pub(crate) struct Range {
    pub rows: ops::Range<usize>,
    pub columns: ops::Range<usize>,
}

impl Range {
    pub const ALL: Self = Self {
        rows: 0..usize::MAX,
        columns: 0..usize::MAX,
    };

    /// `B2:D200`, whole columns `B:D` or whole rows `2:200`.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let range = || {
            let (first, last) = text.split_once(':')?;
            let (first, last) = (corner(first)?, corner(last)?);
            Some(Self {
                columns: span(first.0, last.0)?,
                rows: span(first.1, last.1)?,
            })
        };
        range().ok_or_else(|| Problem::Range(text.to_owned()))
    }
}

/// A column and a row, counting from one. Either may be left out, and is then zero.
fn corner(text: &str) -> Option<(usize, usize)> {
    let text = text.trim().replace('$', "").to_ascii_uppercase();
    let digits = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let letters = Some(&text[..text.len() - digits.len()]).filter(|letters| letters.len() <= 3)?;
    let column = (letters.bytes()).fold(0, |sum, letter| 26 * sum + usize::from(letter - b'A') + 1);
    match digits {
        "" => (column > 0).then_some((column, 0)),
        _ => Some((column, digits.parse().ok().filter(|&row| row > 0)?)),
    }
}

fn span(first: usize, last: usize) -> Option<ops::Range<usize>> {
    match (first.min(last), first.max(last)) {
        (0, 0) => Some(Range::ALL.rows),
        (low, high) => Some(low.checked_sub(1)?..high),
    }
}
