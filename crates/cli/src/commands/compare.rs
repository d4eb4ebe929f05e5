//! `infoset compare`, with or without `--search`.

use infoset_report::results::{compare, search};
use infoset_report::{Report, make_folder};
use serde_json::json;

use crate::args::{Candidates, Sampling, Searching, WithData};
use crate::output::{deliver, show};
use crate::{Failure, Result};

pub fn run(input: &WithData<Candidates>, searching: &Searching, sampling: &Sampling) -> Result<()> {
    let common = &input.common;
    if !common.variables.is_empty() {
        return Err(Failure::new(
            "compare shows no variables, so it takes no --variables",
        ));
    }
    if !searching.search.is_empty() {
        return search(input, searching, sampling);
    }
    if sampling.draws == Some(0) {
        return Err(Failure::new(
            "odds need draws, for their numerical errors; `estimate --draws 0` gives Laplace's approximation for one set",
        ));
    }
    let model = common.read_for_estimation()?;
    let comparison = model.comparison(&input.data(), &common.information.sets())?;
    let settings = sampling.settings(common.seed);
    // What can be refused is refused before the work.
    settings.check()?;
    common.out.as_deref().map(make_folder).transpose()?;
    deliver(
        compare::report(&comparison.odds(&settings)?),
        &model,
        common,
    )
}

fn search(input: &WithData<Candidates>, searching: &Searching, sampling: &Sampling) -> Result<()> {
    let common = &input.common;
    let options = searching.options(&common.information, sampling)?;
    let model = common.read_for_estimation()?;
    let search = model.search(&input.data(), &options)?;
    let settings = sampling.settings(common.seed);
    if let Some((number, count)) = searching.job.zip(searching.jobs) {
        search.run_job(&settings, number as usize - 1, count as usize)?;
        let mut report = Report::new("compare");
        report.set("job", json!(number));
        report.say(format!(
            "Job {number} of {count} is finished. Use --merge for the results."
        ));
        return show(&report.of_model(&model.digest()), common.json);
    }
    // What can be refused is refused before the work.
    settings.check()?;
    common.out.as_deref().map(make_folder).transpose()?;
    let watched = match &searching.merge {
        Some(folder) => search.merge(&settings.checkpoint(folder))?,
        None => search.odds(&settings)?,
    };
    deliver(search::report(&watched), &model, common)
}
