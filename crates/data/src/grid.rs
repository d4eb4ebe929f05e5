//! The cells of a text file, a sheet or a frame, before they are given a meaning.

use crate::cell::{Cell, Kind};

/// A row with something in it.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    /// The line of the file or row of the sheet, counting from one.
    pub line: usize,
    pub cells: Vec<Cell<'a>>,
    /// The line of a row of empty cells since the previous row, which may be a missing period.
    pub empty_above: Option<usize>,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &Cell<'a> {
        static EMPTY: Cell = Cell::EMPTY;
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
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

pub(crate) struct Grid<'a> {
    pub rows: Vec<Row<'a>>,
    /// `None` for a sheet, where every cell knows its column.
    pub separator: Option<Separator>,
}
