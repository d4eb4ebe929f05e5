//! Estimations, comparisons and searches, and the log posterior as a function.

use std::path::PathBuf;
use std::sync::Arc;

use infoset_analysis::internal::with;
use infoset_analysis::{
    self as analysis, BandOptions, Comparison, Estimation, Fit, Search, SearchOptions, internal,
};
use infoset_report::results::{compare, estimate, search};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::model::{Economy, Listener, Model};
use crate::refusal::{Refusal, Result, guarded};
use crate::requests::{Data, Sampling, Sets, items};
use crate::results::Results;
use crate::work::{Caller, parallel, serial};

/// What is to be estimated.
#[derive(FromPyObject)]
struct Problem {
    /// The command's name, or `search`.
    kind: String,
    data: Data,
    sets: Sets,
    candidates: Vec<String>,
    watcher: Option<String>,
    leaders: Option<usize>,
    screening_starts: Option<usize>,
}

enum Prepared {
    Estimation(Box<Estimation>),
    Comparison(Comparison),
    Search(Box<Search>),
}

impl Problem {
    fn prepared(self, model: &analysis::Model, caller: &Caller) -> Result<Prepared> {
        let (model, data) = (
            internal::model_under(model, &caller.monitor),
            self.data.read()?,
        );
        Ok(match self.kind.as_str() {
            "compare" => {
                Prepared::Comparison(model.comparison(&data, &self.sets.declared().several())?)
            }
            "search" => {
                let options = SearchOptions::new(items(&self.candidates))
                    .information(self.sets.declared().one());
                let options = with(options, SearchOptions::agent, self.watcher);
                let options = with(options, SearchOptions::starts, self.screening_starts);
                let options = with(options, SearchOptions::leaders, self.leaders);
                Prepared::Search(model.search(&data, &options)?.into())
            }
            _ => Prepared::Estimation(model.estimation(&data, &self.sets.declared().one())?.into()),
        })
    }
}

/// A problem that is prepared, and perhaps estimated.
#[pyclass(frozen, module = "infoset._native")]
pub struct Job {
    prepared: Arc<Prepared>,
    fit: Option<Arc<Fit>>,
    digest: String,
}

fn estimation(prepared: &Prepared, caller: &Caller) -> Result<Estimation> {
    match prepared {
        Prepared::Estimation(one) => Ok(internal::estimation_under(one, &caller.monitor)),
        _ => Err(Refusal::defect("this needs one information set")),
    }
}

#[pymethods]
impl Job {
    #[new]
    fn new(listener: Listener, model: &Model, problem: Problem) -> PyResult<Self> {
        let (model, digest) = (model.model.clone(), model.digest.clone());
        serial(listener, move |caller| {
            let prepared = problem.prepared(&model, caller)?.into();
            Ok(Self {
                prepared,
                fit: None,
                digest,
            })
        })
    }

    /// Prepares the problem and does all of its work.
    #[staticmethod]
    fn finish(
        listener: Listener,
        model: &Model,
        problem: Problem,
        sampling: Sampling,
        maximum_likelihood: bool,
        merge: Vec<PathBuf>,
    ) -> PyResult<(Self, Results)> {
        let (model, digest) = (model.model.clone(), model.digest.clone());
        parallel(listener, move |caller| {
            let (prepared, settings) =
                (problem.prepared(&model, caller)?, sampling.settings(caller));
            let mut fit = None;
            let results = match &prepared {
                Prepared::Estimation(one) => {
                    let found = internal::estimate(one, &settings, maximum_likelihood, &merge)?;
                    let found = (
                        one.information().clone(),
                        fit.insert(Arc::new(found)).clone(),
                    );
                    Results::new(&digest, found, |(seen, fit)| {
                        estimate::report(seen, fit, None)
                    })
                }
                Prepared::Comparison(sets) => {
                    Results::new(&digest, sets.odds(&settings)?, compare::report)
                }
                Prepared::Search(subsets) => {
                    let watched = match merge.first() {
                        Some(folder) => subsets.merge(&settings.checkpoint(folder)),
                        None => subsets.odds(&settings),
                    };
                    Results::new(&digest, watched?, search::report)
                }
            };
            let prepared = prepared.into();
            Ok((
                Self {
                    prepared,
                    fit,
                    digest,
                },
                results,
            ))
        })
    }

    /// A worker's answer to a task of the same problem.
    fn carry_out(&self, listener: Listener, task: &[u8]) -> PyResult<Vec<u8>> {
        let (prepared, task) = (self.prepared.clone(), task.to_vec());
        parallel(listener, move |_| {
            Ok(match &*prepared {
                Prepared::Estimation(one) => one.carry_out(&task),
                Prepared::Comparison(sets) => sets.carry_out(&task),
                Prepared::Search(subsets) => subsets.carry_out(&task),
            })
        })
    }

    fn data_digest(&self) -> String {
        match &*self.prepared {
            Prepared::Estimation(one) => internal::data_digest(one),
            _ => String::new(),
        }
    }

    fn economy_at(&self, listener: Listener, model: &Model, values: Vec<f64>) -> PyResult<Economy> {
        let (prepared, model) = (self.prepared.clone(), model.model.clone());
        serial(listener, move |caller| {
            let economy = internal::economy_at(&model, &estimation(&prepared, caller)?, &values)?;
            internal::warn(&caller.monitor, &economy.warnings()?);
            let digest = internal::model_digest(&economy);
            Ok(Economy::new(economy, digest))
        })
    }

    fn bands(
        &self,
        listener: Listener,
        variables: Vec<String>,
        periods: usize,
    ) -> PyResult<Results> {
        let (prepared, fit, digest) =
            (self.prepared.clone(), self.fit.clone(), self.digest.clone());
        let options = BandOptions::default().variables(variables).periods(periods);
        parallel(listener, move |caller| {
            let drawn = fit.as_ref().and_then(|fit| Some((fit, fit.sampled()?)));
            let (fit, sampled) = drawn.ok_or(Refusal::request(
                "there are no draws, so there are no bands",
            ))?;
            let bands = estimation(&prepared, caller)?.response_bands(sampled, &options)?;
            Ok(Results::new(
                &digest,
                (fit.sample.clone(), bands),
                |(sample, bands)| estimate::bands(sample, bands),
            ))
        })
    }

    fn log_posterior(&self, listener: Listener) -> PyResult<LogPosterior> {
        let prepared = self.prepared.clone();
        serial(listener, move |caller| {
            Ok(LogPosterior(
                estimation(&prepared, caller)?.into_log_posterior()?,
            ))
        })
    }
}

/// It is called on the caller's own thread, since starting one would take longer than most calls.
#[pyclass(frozen, module = "infoset._native")]
pub struct LogPosterior(analysis::LogPosterior);

#[pymethods]
impl LogPosterior {
    /// Each one's name, start and bounds.
    fn parameters(&self) -> Vec<(&str, f64, (f64, f64))> {
        let each = self.0.parameters().iter();
        each.map(|one| (one.name(), one.start(), one.bounds()))
            .collect()
    }

    fn has_exact_gradient(&self) -> bool {
        self.0.has_exact_gradient()
    }

    fn has_planner(&self) -> bool {
        internal::has_planner(&self.0)
    }

    fn at(&self, py: Python<'_>, values: PyReadonlyArray1<f64>) -> PyResult<f64> {
        let values = values.as_array().to_vec();
        Ok(py.detach(|| guarded(|| Ok(self.0.at(&values).unwrap_or(f64::NEG_INFINITY))))?)
    }

    fn gradient<'py>(
        &self,
        py: Python<'py>,
        values: PyReadonlyArray1<f64>,
    ) -> PyResult<(f64, Bound<'py, PyArray1<f64>>)> {
        let values = values.as_array().to_vec();
        let mut gradient = vec![0.0; values.len()];
        let found = py.detach(|| guarded(|| Ok(self.0.gradient(&values, &mut gradient))))?;
        if found.is_err() {
            gradient.fill(0.0);
        }
        Ok((
            found.unwrap_or(f64::NEG_INFINITY),
            PyArray1::from_vec(py, gradient),
        ))
    }

    fn rejection(&self, py: Python<'_>, values: Vec<f64>) -> PyResult<Option<String>> {
        let cause = || Ok(self.0.at(&values).err().map(|cause| cause.to_string()));
        Ok(py.detach(|| guarded(cause))?)
    }

    /// The seconds that so many evaluations take without Python, for the benchmark.
    fn time(&self, py: Python<'_>, values: Vec<f64>, count: usize, with_gradient: bool) -> f64 {
        py.detach(|| {
            let (mut gradient, begun) = (values.clone(), std::time::Instant::now());
            for _ in 0..count {
                let values = std::hint::black_box(&values);
                std::hint::black_box(match with_gradient {
                    true => self.0.gradient(values, &mut gradient).is_ok(),
                    false => self.0.at(values).is_ok(),
                });
            }
            begun.elapsed().as_secs_f64()
        })
    }
}
