//! Checks on input and on answers.

use crate::{Error, Matrix, Result};

/// Requires the given rows and columns.
pub fn check_shape(
    name: &'static str,
    found: (usize, usize),
    expected: (usize, usize),
) -> Result<()> {
    if found == expected {
        Ok(())
    } else {
        Err(Error::Dimension {
            name,
            expected,
            found,
        })
    }
}

/// Requires the given rows and columns, and finite entries.
pub fn check_matrix(
    name: &'static str,
    matrix: &Matrix,
    rows: usize,
    columns: usize,
) -> Result<()> {
    check_shape(name, matrix.shape(), (rows, columns))?;
    match matrix.as_slice().iter().position(|x| !x.is_finite()) {
        Some(at) => Err(Error::NotFinite {
            name,
            row: at % rows,
            column: at / rows,
        }),
        None => Ok(()),
    }
}

/// Requires that computed values have not overflowed.
pub fn check_finite<'a>(
    place: &'static str,
    values: impl IntoIterator<Item = &'a f64>,
) -> Result<()> {
    if values.into_iter().all(|x| x.is_finite()) {
        Ok(())
    } else {
        Err(Error::Overflow { place })
    }
}

/// Requires a relative residual of at most `bound`. NaN fails.
pub fn check_residual(solver: &'static str, residual: f64, bound: f64) -> Result<()> {
    if residual <= bound {
        Ok(())
    } else {
        Err(Error::Inaccurate { solver, residual })
    }
}
