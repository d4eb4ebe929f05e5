//! The cells of a text file or a sheet, before they are given a meaning.

use crate::{date, number};

/// No name, number or date is this long, so the rest of a cell is dropped.
const LONGEST_CELL: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Empty,
    /// A mark such as `NA`.
    Missing,
    /// Some numbers, such as 1983.25, may turn out to be dates.
    Number,
    Date,
    Text,
}

#[derive(Clone)]
pub(crate) struct Cell {
    pub text: String,
    pub kind: Kind,
    /// The number that a workbook stores, which no convention on decimals affects.
    pub stored: Option<f64>,
}

impl Cell {
    pub const EMPTY: Self = Self {
        text: String::new(),
        kind: Kind::Empty,
        stored: None,
    };

    pub fn new(text: &str) -> Self {
        let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
        let text = text.trim_matches(invisible);
        let text = match text.char_indices().nth(LONGEST_CELL) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let kind = if text.is_empty() {
            Kind::Empty
        } else if number::is_missing(&text) {
            Kind::Missing
        } else if number::resembles(&text) {
            Kind::Number
        } else if date::parse(&text).is_some() {
            Kind::Date
        } else {
            Kind::Text
        };
        Self {
            text,
            kind,
            stored: None,
        }
    }

    pub fn number(value: f64) -> Self {
        if !value.is_finite() {
            return Self::new(&value.to_string());
        }
        let text = format!("{value:?}").trim_end_matches(".0").to_owned();
        Self {
            text,
            kind: Kind::Number,
            stored: Some(value),
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Date)
    }

    pub fn is_empty(&self) -> bool {
        self.kind == Kind::Empty
    }

    pub fn integer(&self) -> Option<u32> {
        self.text.trim_end_matches(".0").parse().ok()
    }
}

/// A row with something in it.
#[derive(Clone)]
pub(crate) struct Row {
    /// The line of the file or row of the sheet, counting from one.
    pub line: usize,
    pub cells: Vec<Cell>,
    /// The line of a row of empty cells since the previous row, which may be a missing period.
    pub empty_above: Option<usize>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        static EMPTY: Cell = Cell::EMPTY;
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.cells.iter().any(|cell| cell.kind == kind)
    }

    pub fn has_value(&self) -> bool {
        self.cells.iter().any(Cell::is_value)
    }
}

/// What lies between the cells of a text file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Separator {
    Mark(char),
    /// A run of at least this many spaces and tabs.
    Spaces(usize),
    /// The file has one column.
    Absent,
}

pub(crate) struct Grid {
    pub rows: Vec<Row>,
    /// `None` for a sheet, where every cell knows its column.
    pub separator: Option<Separator>,
}
