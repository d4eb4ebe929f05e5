//! The largest file that is read. Each limit is far above any macroeconomic data set.

use crate::error::Problem;

pub(crate) struct Limit {
    pub most: usize,
    unit: &'static str,
}

/// Enough for the most cells at full precision.
pub(crate) const FILE: Limit = Limit {
    most: 64_000_000,
    unit: "bytes",
};
pub(crate) const UNPACKED: Limit = Limit {
    most: 128_000_000,
    unit: "bytes once unpacked",
};
pub(crate) const ROWS: Limit = Limit {
    most: 100_000,
    unit: "rows",
};
pub(crate) const COLUMNS: Limit = Limit {
    most: 5_000,
    unit: "columns",
};
pub(crate) const CELLS: Limit = Limit {
    most: 2_000_000,
    unit: "cells",
};
pub(crate) const SHEETS: Limit = Limit {
    most: 1_000,
    unit: "sheets",
};
#[cfg(feature = "polars")]
pub(crate) const FOOTER: Limit = Limit {
    most: 16_000_000,
    unit: "bytes of metadata",
};
#[cfg(feature = "polars")]
pub(crate) const NESTING: Limit = Limit {
    most: 32,
    unit: "levels of nested columns",
};

impl Limit {
    pub fn check(&self, count: usize) -> Result<(), Problem> {
        if count > self.most {
            Err(self.exceeded())
        } else {
            Ok(())
        }
    }

    pub fn exceeded(&self) -> Problem {
        Problem::TooLarge {
            limit: self.most,
            unit: self.unit,
        }
    }
}

/// A running count of bytes against [`UNPACKED`].
#[derive(Default)]
pub(crate) struct Unpacked(usize);

impl Unpacked {
    pub fn add(&mut self, bytes: usize) -> Result<(), Problem> {
        self.0 = self.0.saturating_add(bytes);
        UNPACKED.check(self.0)
    }
}

/// Checks the size of a rectangle of cells.
pub(crate) fn check_shape(rows: usize, columns: usize) -> Result<(), Problem> {
    ROWS.check(rows)?;
    COLUMNS.check(columns)?;
    CELLS.check(rows * columns)
}
