//! `infoset estimate`.

mod figures;
pub mod files;
mod responses;
pub mod summary;

use std::collections::BTreeSet;
use std::fs::{self, DirEntry};
use std::path::Path;
use std::time::SystemTime;

use serde_json::json;

use super::input::Estimable;
use crate::args::{Estimate, Sampler, Sampling, WithData};
use crate::estimation::{self, Fit, Plan, Target};
use crate::report::{Report, make_folder};
use crate::{Failure, Result, inform};

pub fn run(input: &WithData, options: &Estimate, sampling: &Sampling) -> Result<()> {
    let common = &input.common;
    let Estimable { model, sample } = Estimable::read(input)?;
    let observed = common.information.or(model.agents_observe());
    let target = Target::new(&model, &sample, observed)?;
    let plan = Plan::new(sampling, common.seed, None)?;
    // What can be refused is refused before the work.
    let extras = Extras::new(&target, &common.variables, options.periods as usize)?;
    common.out.as_deref().map(make_folder).transpose()?;

    let wants_draws = sampling.draws.is_some_and(|draws| draws > 0)
        || sampling.sampler.is_some()
        || sampling.chains.or(sampling.warmup).is_some()
        || sampling.checkpoint.is_some()
        || !options.merge.is_empty();
    if wants_draws {
        require_priors(&target)?;
    }
    if let Some(number) = options.chain {
        if let Some(chains) = sampling.chains.filter(|&chains| chains < number) {
            return Err(Failure::new(format!(
                "there is no chain {number} among --chains {chains}"
            )));
        }
        let path = estimation::one_chain(&target, &plan, number as usize - 1)?;
        let mut report = Report::observing("estimate", observed);
        report.set("chain", json!(number));
        report.set("checkpoint", json!(path.display().to_string()));
        report.say(format!(
            "Chain {number} is finished, in {}. Use --merge for the results.",
            path.display()
        ));
        return report.print(common.json);
    }
    let fit = if options.maximum_likelihood || !target.has_priors() {
        estimation::maximum_likelihood(&target, &plan)?
    } else if options.merge.is_empty() {
        estimation::posterior(&target, &plan)?
    } else {
        estimation::merge(&target, &plan, &options.merge, sampling.chains)?
    };
    let mut report = report(&target, &fit)?;
    if common.out.is_some() {
        extras.add(&mut report, &target, &fit);
    }
    let listing = || common.out.as_deref().map(sampled_files).unwrap_or_default();
    let before = listing();
    report.deliver(common)?;
    let after = listing();
    let left: Vec<&str> = before
        .intersection(&after)
        .map(|file| file.0.as_str())
        .collect();
    if !left.is_empty() {
        inform(&format!(
            "warning: these files there are from an earlier run: {}",
            left.join(", ")
        ));
    }
    Ok(())
}

/// The draws and figures in a folder, with their dates. Old ones would pass for a new result's.
fn sampled_files(folder: &Path) -> BTreeSet<(String, SystemTime)> {
    let dated = |entry: DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let mut starts = ["draws.", "posteriors", "traces", "irf-"].iter();
        starts.find(|start| name.starts_with(**start))?;
        Some((name, entry.metadata().ok()?.modified().ok()?))
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(dated).collect()
}

pub fn require_priors(target: &Target) -> Result<()> {
    if target.has_priors() {
        return Ok(());
    }
    Err(Failure::new(
        "estimated_params gives no priors, so there is no posterior to draw from: add priors, or use `estimate` without the sampler's flags for maximum likelihood",
    ))
}

/// The tables and the JSON. Warnings also go to standard error.
pub fn report(target: &Target, fit: &Fit) -> Result<Report> {
    let mut report = Report::observing("estimate", target.observed);
    target.sample.describe(&mut report);
    let mut warnings = summary::add(&mut report, target, fit)?;
    warnings.extend(target.warnings());
    report.warn(&warnings);
    Ok(report)
}

/// What only files hold: the draws and their figures.
pub struct Extras {
    /// The variables whose responses are drawn.
    rows: Vec<usize>,
    periods: usize,
}

impl Extras {
    pub fn new(target: &Target, variables: &[String], periods: usize) -> Result<Self> {
        let rows = responses::rows(target, variables, periods)?;
        Ok(Self { rows, periods })
    }

    pub fn add(&self, report: &mut Report, target: &Target, fit: &Fit) {
        let Fit::Sampled(sampled) = fit else { return };
        let (names, draws) = (target.names(), &sampled.draws);
        report.attach("draws.csv", files::draws_csv(&names, draws));
        let mode = sampled.mode.values();
        figures::add_densities(report, &target.parameters, draws, &sampled.summaries, &mode);
        // Particles have no order to trace.
        if sampled.sampler == Sampler::Metropolis {
            figures::add_traces(report, &names, draws);
        }
        if self.periods > 0 {
            responses::add(report, target, draws, &self.rows, self.periods);
        }
    }
}
