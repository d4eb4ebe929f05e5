//! A result, which is laid out by the command's own reports.

use std::path::PathBuf;
use std::sync::Arc;

use infoset_analysis::Matrix;
use infoset_data::FrameFormat;
use infoset_report::{Item, Json, Report};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::arrays::{array, plain};
use crate::refusal::{Refusal, Result};
use crate::work::serial;

trait Reported: Send + Sync {
    fn report(&self) -> Report<'_>;
}

impl<T: Send + Sync> Reported for (T, fn(&T) -> Report<'_>) {
    fn report(&self) -> Report<'_> {
        self.1(&self.0)
    }
}

#[pyclass(frozen, module = "infoset._native")]
pub struct Results {
    found: Arc<dyn Reported>,
    /// The model's.
    digest: String,
}

/// A sentence, or a table.
enum Part {
    Text(String),
    Table {
        name: String,
        title: String,
        corner: &'static str,
        rows: Vec<String>,
        columns: Vec<(String, String)>,
        values: Matrix,
    },
}

impl Results {
    pub fn new<T: Send + Sync + 'static>(
        digest: &str,
        found: T,
        layout: fn(&T) -> Report<'_>,
    ) -> Self {
        Self {
            found: Arc::new((found, layout)),
            digest: digest.to_owned(),
        }
    }

    /// What `take` makes of the report. Laying out a large one takes long enough to be interrupted.
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        take: impl FnOnce(&Report) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let listener = py.import("infoset._listener")?.call_method0("Listener")?;
        let (found, digest) = (self.found.clone(), self.digest.clone());
        serial(&listener, move |_| take(&found.report().of_model(&digest)))
    }
}

fn part(item: &Item) -> Option<Part> {
    match item {
        Item::Text(text) => Some(Part::Text(text.clone())),
        Item::Table(name, grid, _) => {
            let grid = grid();
            let shape = (grid.rows.len(), grid.columns.len());
            let headings = grid.columns.iter();
            Some(Part::Table {
                name: name.clone(),
                columns: (headings.map(|one| (one.name.clone(), one.detail.clone()))).collect(),
                values: Matrix::from_fn(shape.0, shape.1, |i, j| grid.columns[j].values[i]),
                rows: grid.rows.into_owned(),
                title: grid.title,
                corner: grid.corner,
            })
        }
        Item::Draws(_) | Item::Attachment(..) => None,
    }
}

/// A table is a tuple of what its rows are, their labels, the columns' names and the numbers.
fn document<'py>(py: Python<'py>, json: &Json) -> PyResult<Bound<'py, PyAny>> {
    match json {
        Json::Plain(value) => plain(py, value),
        Json::Object(entries) => {
            let object = PyDict::new(py);
            for (key, value) in entries {
                object.set_item(key, document(py, value)?)?;
            }
            Ok(object.into_any())
        }
        Json::Array(items) => {
            let items: PyResult<Vec<_>> = items.iter().map(|item| document(py, item)).collect();
            Ok(PyList::new(py, items?)?.into_any())
        }
        Json::ByColumn(table) | Json::ByRow(table) => {
            let values = array(py, table.values());
            (table.index_name(), table.rows(), table.columns(), values).into_bound_py_any(py)
        }
    }
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(Refusal::defect)?;
    String::from_utf8(bytes).map_err(Refusal::defect)
}

#[pymethods]
impl Results {
    /// The command's JSON with tables in it, whether periods are dates, and the figures' names.
    fn contents<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, bool, Vec<String>)> {
        let (json, is_dated, figures) = self.with(py, move |report| {
            let figures = report.figure_names().map(str::to_owned).collect();
            Ok((
                report.document(report.warnings()),
                report.is_dated(),
                figures,
            ))
        })?;
        Ok((document(py, &json)?, is_dated, figures))
    }

    /// The sentences and the tables that the terminal shows or, with `in_files`, those that it does not.
    fn parts<'py>(&self, py: Python<'py>, in_files: bool) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let parts = self.with(py, move |report| {
            let is_wanted = |item: &&Item| matches!(item, Item::Table(_, _, false)) == in_files;
            let wanted = report.items().iter().filter(is_wanted);
            Ok(Vec::from_iter(wanted.filter_map(part)))
        })?;
        let converted = |part| match part {
            Part::Text(text) => text.into_bound_py_any(py),
            Part::Table {
                name,
                title,
                corner,
                rows,
                columns,
                values,
            } => (name, title, corner, rows, columns, array(py, &values)).into_bound_py_any(py),
        };
        parts.into_iter().map(converted).collect()
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, move |report| {
            written(|bytes| report.write_text(bytes, 0))
        })
    }

    fn json(&self, py: Python<'_>, warnings: Vec<String>) -> PyResult<String> {
        self.with(py, move |report| {
            written(|bytes| report.document(&warnings).write(bytes))
        })
    }

    /// None if it has no panel.
    fn figure<'py>(&self, py: Python<'py>, position: usize) -> PyResult<Bound<'py, PyAny>> {
        let drawn = self.with(py, move |report| {
            let drawn = report.whole_figure(position).map(|figure| figure.to_json());
            drawn.transpose().map_err(Refusal::request)
        })?;
        plain(py, &drawn.unwrap_or_default())
    }

    /// The headings and the rows of the table of draws, if there is one.
    fn draws<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let found = self.with(py, move |report| {
            Ok(report.items().iter().find_map(|item| {
                let Item::Draws(sampled) = item else {
                    return None;
                };
                let (draws, headings) = (&sampled.draws, sampled.headings());
                let row = |at: usize| {
                    let (chain, draw) = (at / draws.length(), at % draws.length());
                    let heights = [
                        draws.log_posterior(chain, draw),
                        draws.log_likelihood(chain, draw),
                    ];
                    let place = [chain as f64 + 1.0, draw as f64 + 1.0];
                    (place
                        .into_iter()
                        .chain(draws.values(chain, draw).iter().copied()))
                    .chain(heights)
                };
                let rows = draws.chains() * draws.length();
                let values =
                    Matrix::from_row_iterator(rows, headings.len(), (0..rows).flat_map(row));
                Some((headings, values))
            }))
        })?;
        let found = found.map(|(headings, values)| (headings, array(py, &values)));
        found.into_bound_py_any(py)
    }

    fn write(
        &self,
        py: Python<'_>,
        folder: PathBuf,
        tables: &str,
        warnings: Vec<String>,
    ) -> PyResult<()> {
        let tables = match tables {
            "parquet" => Some(FrameFormat::Parquet),
            "arrow" => Some(FrameFormat::Arrow),
            _ => None,
        };
        self.with(py, move |report| {
            let written = report.write(&folder, tables, &warnings);
            written.map_err(|cause| Refusal::new("FileError", cause))
        })
    }
}
