//! The series on which the lecture's two single-equation examples are run.

use infoset_data::Table;

use crate::harness::Result;

/// The dates in decimal years, and US inflation in percent per year, for 1966Q1–2004Q4.
pub fn us_inflation() -> Result<(Vec<f64>, Vec<f64>)> {
    let table = Table::parse(
        "data/us-smets-wouters.csv",
        include_bytes!("../../../data/us-smets-wouters.csv"),
    )?;
    let quarterly = table.select(&["pinfobs"])?;
    Ok((
        table.times().to_vec(),
        quarterly.iter().map(|rate| 4.0 * rate).collect(),
    ))
}
