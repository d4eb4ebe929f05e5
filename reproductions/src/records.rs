//! Numbers from NumPy, as `scripts/record_numpy.py` and `scripts/record_numpy_projection.py` write them.

use std::collections::HashMap;

use infoset::Matrix;

use crate::harness::{Error, Result};

const FILES: [&str; 2] = [
    include_str!("../records/numpy.json"),
    include_str!("../records/projection.json"),
];

/// The matrix of this name. A number or a list is one row.
pub fn numpy(name: &str) -> Result<Matrix> {
    for file in FILES {
        let records: HashMap<String, Vec<Vec<f64>>> =
            serde_json::from_str(file).map_err(|error| Error::Bug(error.to_string()))?;
        if let Some(rows) = records.get(name) {
            return Ok(Matrix::from_fn(rows.len(), rows[0].len(), |i, j| {
                rows[i][j]
            }));
        }
    }
    Err(Error::Bug(format!("NumPy's {name:?} is not recorded")))
}
