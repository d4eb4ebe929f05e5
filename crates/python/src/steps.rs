//! A file's own commands.

use std::sync::{Arc, Mutex, PoisonError};

use infoset_analysis::RunOptions;
use infoset_analysis::internal::{self, with};
use infoset_report::results::step::reports;
use pyo3::prelude::*;

use crate::model::Listener;
use crate::refusal::Refusal;
use crate::requests::{Data, Sampling, Sets, Source};
use crate::results::Results;
use crate::work::parallel;

/// A command's name, its line and its results.
type Step = (&'static str, Option<usize>, Vec<Results>);

/// Holds each step as it ends, so that a later failure loses none.
#[derive(Default)]
#[pyclass(frozen, module = "infoset._native")]
pub struct Steps(Arc<Mutex<Vec<Step>>>);

fn laid_out(step: infoset_analysis::Step) -> Step {
    let step = Arc::new(step);
    let part = |k| {
        Results::new(&step.digest, (step.clone(), k), |(step, k)| {
            reports(step).swap_remove(*k)
        })
    };
    let parts = (0..reports(&step).len()).map(part).collect();
    (step.kind.name(), step.line, parts)
}

#[pymethods]
impl Steps {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn run(
        &self,
        listener: Listener,
        source: Source,
        sets: Sets,
        data: Option<Data>,
        sampling: Sampling,
        variables: Vec<String>,
    ) -> PyResult<()> {
        let done = self.0.clone();
        parallel(listener, move |caller| {
            let options = RunOptions::default()
                .variables(variables)
                .information(sets.declared().one())
                .sampler(sampling.settings(caller));
            let options = with(options, RunOptions::data, data.map(Data::read).transpose()?);
            let (settings, text) = (source.settings(&caller.monitor), source.text.as_deref());
            internal::run_text(&source.path, text, &settings, &options, |step| {
                internal::warn(&caller.monitor, &step.warnings);
                let step = laid_out(step);
                (done.lock().unwrap_or_else(PoisonError::into_inner)).push(step);
                Ok::<_, Refusal>(())
            })
        })
    }

    /// Those that have ended since the last call.
    fn take(&self) -> Vec<Step> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
