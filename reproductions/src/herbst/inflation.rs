//! The series on which the lecture's two single-equation examples are run.

use crate::harness::{Dataset, Sample};

/// The bundled series is US inflation for 1966Q1–2004Q4.
pub const DATA: Dataset = Dataset::new(
    "data/us-smets-wouters.csv",
    include_bytes!("../../../data/us-smets-wouters.csv"),
    &[("pinfobs", "inflation, percent per quarter")],
);

/// Inflation in percent per year.
pub fn annual(sample: &Sample) -> Vec<f64> {
    sample.values.iter().map(|rate| 4.0 * rate).collect()
}
