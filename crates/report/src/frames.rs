//! Tables as data frames, for Parquet and Arrow files.

use infoset_analysis::{DataFrame, Matrix};

use super::Grid;
use crate::Result;

pub fn of_grid(grid: &Grid) -> Result<DataFrame> {
    let values = grid
        .columns
        .iter()
        .flat_map(|column| column.values.iter().copied());
    let values = Matrix::from_iterator(grid.rows.len(), grid.columns.len(), values);
    let headings: Vec<String> = grid.headings().collect();
    Ok(infoset_data::frame(
        grid.corner,
        &grid.rows,
        &headings,
        &values,
    )?)
}
