//! The cells of a text file, a sheet or a frame, before they are given a meaning.

use crate::cell::{Cell, Kind};

/// A row with something in it.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    /// The line of the file or row of the sheet, counting from one.
    pub line: usize,
    cells: Vec<Cell<'a>>,
    /// The line of a row of empty cells since the previous row, which may be a missing period.
    pub empty_above: Option<usize>,
    /// How many cells are of each kind, which spares the search for the table several passes.
    counts: [u32; Kind::COUNT],
}

impl<'a> Row<'a> {
    pub fn new(line: usize, empty_above: Option<usize>, capacity: usize) -> Self {
        Self {
            line,
            cells: Vec::with_capacity(capacity),
            empty_above,
            counts: [0; Kind::COUNT],
        }
    }

    pub fn push(&mut self, cell: Cell<'a>) {
        self.counts[cell.kind as usize] += 1;
        self.cells.push(cell);
    }

    /// Ends the row with a cell in this column, after empty ones or in the place of its last cell.
    pub fn set_last(&mut self, column: usize, cell: Cell<'a>) {
        for replaced in self.cells.drain(column.min(self.cells.len())..) {
            self.counts[replaced.kind as usize] -= 1;
        }
        (self.cells.len()..column).for_each(|_| self.push(Cell::EMPTY));
        self.push(cell);
    }

    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    pub fn cell(&self, column: usize) -> &Cell<'a> {
        static EMPTY: Cell = Cell::EMPTY;
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.counts[kind as usize] > 0
    }

    pub fn has_value(&self) -> bool {
        self.values() > 0
    }

    /// How many cells are numbers or dates.
    pub fn values(&self) -> usize {
        (self.counts[Kind::Number as usize] + self.counts[Kind::Date as usize]) as usize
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
