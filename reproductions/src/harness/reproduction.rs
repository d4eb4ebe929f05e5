//! One result of one paper.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::output::bibtex;
use super::{Changes, Dataset, Error, Inputs, Outcome, Parameter, Report, Result, Source};

/// A function from parameters to a report, and what a reader needs to know about it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reproduction {
    /// The name of the binary and of the output folder. It never changes.
    pub id: &'static str,
    /// The finding, in one line.
    pub title: &'static str,
    /// The paper.
    pub source: Source,
    /// The place in the paper, such as "eq. 28".
    pub result: &'static str,
    /// One paragraph for the gallery and `--help`.
    pub statement: &'static str,
    /// What `--set` can change.
    pub parameters: &'static [Parameter],
    /// What `--data` can replace, if the result uses data.
    pub data: Option<Dataset>,
    /// Sets up, computes, claims and plots.
    pub run: fn(&Inputs) -> Result<Report>,
}

impl Reproduction {
    /// The paper and the place in it.
    pub fn reference(&self) -> String {
        format!("{}, {}", self.source.paper().citation, self.result)
    }

    /// Runs the result. It prints nothing and writes nothing, and a claim that fails is no error.
    pub fn reproduce(&self, changes: &Changes) -> Result<Outcome> {
        self.outcome(Inputs::new(self, changes)?)
    }

    /// BibTeX for a run with these changes and for its paper, without making the run.
    /// `commit` is [`commit!()`](crate::commit).
    pub fn bibtex(&self, changes: &Changes, commit: Option<&str>) -> Result<String> {
        Ok(bibtex::render(self, &Inputs::new(self, changes)?, commit))
    }

    pub(crate) fn among<'a>(catalogue: &'a [Self], id: &str) -> Result<&'a Self> {
        let ids = catalogue.iter().map(|result| result.id);
        (catalogue.iter().find(|result| result.id == id))
            .ok_or_else(|| Error::unknown("result", id, ids))
    }

    /// Runs the result and checks that its report is well formed. A panic becomes an error, so that
    /// it cannot stop other results.
    pub(crate) fn outcome(&self, inputs: Inputs) -> Result<Outcome> {
        let mut report = catch_unwind(AssertUnwindSafe(|| (self.run)(&inputs)))
            .map_err(|_| Error::Bug("it panicked".into()))??;
        report.validate()?;
        if let Some(sample) = inputs.own_sample() {
            report.note(sample.note());
            report.notes.extend_from_slice(sample.table.notes());
        }
        Ok(Outcome {
            reproduction: *self,
            inputs,
            report,
        })
    }
}
