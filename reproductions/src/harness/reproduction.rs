//! One result of one paper.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Error, Inputs, Parameter, Report, Result, Source};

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
    /// Sets up, computes, claims and plots.
    pub run: fn(&Inputs) -> Result<Report>,
}

impl Reproduction {
    /// The paper and the place in it.
    pub(crate) fn reference(&self) -> String {
        format!("{}, {}", self.source.paper().citation, self.result)
    }

    /// Runs the result and checks that its report is well formed. A panic becomes an error, so that
    /// it cannot stop other results.
    pub(crate) fn report(&self, inputs: &Inputs) -> Result<Report> {
        let report = catch_unwind(AssertUnwindSafe(|| (self.run)(inputs)))
            .map_err(|_| Error::Bug("it panicked".into()))??;
        report.validate()?;
        Ok(report)
    }
}
