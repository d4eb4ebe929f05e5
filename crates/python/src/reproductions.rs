//! The sources' results: listed, run and cited.

use std::path::PathBuf;

use infoset_analysis::internal::with;
use infoset_reproductions::harness::{self, Cell, Changes};
use infoset_reproductions::{CATALOGUE, commit, find};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::arrays::plain;
use crate::model::Listener;
use crate::refusal::{Refusal, Result, guarded};
use crate::work::parallel;

#[derive(FromPyObject)]
pub struct Request {
    id: String,
    parameters: Vec<(String, String)>,
    seed: Option<u64>,
    data: Option<PathBuf>,
}

impl Request {
    fn changes(&self) -> Changes {
        let set = |changes: Changes, (name, value): &(String, String)| changes.set(name, value);
        let changes = self.parameters.iter().fold(Changes::default(), set);
        with(
            with(changes, Changes::seed, self.seed),
            Changes::data,
            self.data.as_ref(),
        )
    }
}

impl From<harness::Error> for Refusal {
    fn from(error: harness::Error) -> Self {
        match error {
            harness::Error::Bug(_) => Self::defect(error),
            harness::Error::Model(error) => error.into(),
            harness::Error::Matrix(error) => error.into(),
            harness::Error::Data(error) => infoset_analysis::Error::from(error).into(),
            harness::Error::Sample { .. } => Self::new("DataError", error),
            harness::Error::File(_) | harness::Error::Estimate(_) => {
                Self::new("SolutionError", error)
            }
            _ => Self::request(error),
        }
    }
}

#[pyfunction]
pub fn catalogue(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    let each = CATALOGUE.iter().map(|one| {
        let parameters = one.parameters.iter().map(|it| {
            json!({"parameter": it.name(), "default": it.default(), "allowed": it.allowed(), "meaning": it.meaning()})
        });
        json!({
            "id": one.id,
            "title": one.title,
            "source": one.reference(),
            "statement": one.statement,
            "takes_data": one.data.is_some(),
            "parameters": Value::from_iter(parameters),
        })
    });
    plain(py, &Value::from_iter(each))
}

#[pyfunction]
pub fn cite(request: Request) -> PyResult<String> {
    Ok(guarded(|| {
        Ok(find(&request.id)?.bibtex(&request.changes(), commit!())?)
    })?)
}

#[pyclass(frozen, module = "infoset._native")]
pub struct Outcome(harness::Outcome);

#[pymethods]
impl Outcome {
    #[new]
    fn new(listener: Listener, request: Request) -> PyResult<Self> {
        parallel(listener, move |_| {
            Ok(Self(find(&request.id)?.reproduce(&request.changes())?))
        })
    }

    /// All of it, as plain values.
    fn contents<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let contents = py.detach(|| guarded(|| contents(&self.0)))?;
        plain(py, &contents)
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<PathBuf> {
        let write = || (self.0.write(&folder)).map_err(|cause| Refusal::new("FileError", cause));
        Ok(py.detach(|| guarded(write))?)
    }
}

fn contents(outcome: &harness::Outcome) -> Result<Value> {
    let cell = |cell: &Cell| match cell {
        // JSON has no infinity.
        Cell::Real(number) if !number.is_finite() => json!([number.to_string()]),
        Cell::Real(number) => json!(number),
        Cell::Count(count) => json!(count),
        Cell::Text(text) => json!(text),
        _ => Value::Null,
    };
    let tables = outcome.tables().iter().map(|(name, table)| {
        let rows = (table.rows().iter()).map(|row| Value::from_iter(row.iter().map(cell)));
        json!({"name": name, "caption": table.caption(), "header": table.header(), "rows": Value::from_iter(rows)})
    });
    let figures = outcome
        .figures()
        .iter()
        .map(|(name, figure)| Ok((name.clone(), figure.to_json().map_err(Refusal::request)?)));
    Ok(json!({
        "claims": outcome.claims_json(),
        "tables": Value::from_iter(tables),
        "figures": Value::Object(figures.collect::<Result<_>>()?),
        "notes": outcome.notes(),
        "text": outcome.text(),
        "bibtex": outcome.bibtex(commit!()),
    }))
}
