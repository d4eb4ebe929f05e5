//! Between NumPy's arrays and matrices, and from JSON to Python's values.

use infoset::Matrix;
use numpy::ndarray::{Array2, Array3};
use numpy::{IntoPyArray, PyArray2, PyArray3, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use pyo3::{Borrowed, IntoPyObjectExt};
use serde_json::Value;

/// A matrix that is a two-dimensional array of doubles in Python.
pub struct Dense(pub Matrix);

impl FromPyObject<'_, '_> for Dense {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let array: PyReadonlyArray2<f64> = object.extract()?;
        let view = array.as_array();
        let (rows, columns) = view.dim();
        Ok(Self(Matrix::from_fn(rows, columns, |i, j| view[(i, j)])))
    }
}

pub fn array<'py>(py: Python<'py>, matrix: &Matrix) -> Bound<'py, PyArray2<f64>> {
    Array2::from_shape_fn(matrix.shape(), |at| matrix[at]).into_pyarray(py)
}

/// Matrices of one shape, along a first axis.
pub fn stacked<'py>(py: Python<'py>, matrices: &[Matrix]) -> Bound<'py, PyArray3<f64>> {
    let (rows, columns) = matrices.first().map_or((0, 0), Matrix::shape);
    let entry = |(t, i, j): (usize, usize, usize)| matrices[t][(i, j)];
    Array3::from_shape_fn((matrices.len(), rows, columns), entry).into_pyarray(py)
}

pub fn plain<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Number(number) => match number.as_i128() {
            Some(whole) => whole.into_bound_py_any(py),
            None => number.as_f64().into_bound_py_any(py),
        },
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items) => {
            let items: PyResult<Vec<_>> = items.iter().map(|item| plain(py, item)).collect();
            Ok(PyList::new(py, items?)?.into_any())
        }
        Value::Object(entries) => {
            let object = PyDict::new(py);
            for (key, value) in entries {
                object.set_item(key, plain(py, value)?)?;
            }
            Ok(object.into_any())
        }
    }
}
