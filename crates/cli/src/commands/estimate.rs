//! `infoset estimate`.

use std::collections::BTreeSet;
use std::fs::{self, DirEntry};
use std::path::Path;
use std::time::SystemTime;

use infoset_analysis::{BandOptions, internal};
use infoset_report::results::estimate::report;
use infoset_report::{Report, make_folder};
use serde_json::json;

use crate::args::{Estimate, Sampling, WithData};
use crate::output::{deliver, show};
use crate::{Result, inform, warn};

pub fn run(input: &WithData, options: &Estimate, sampling: &Sampling) -> Result<()> {
    let common = &input.common;
    let model = common.read_for_estimation()?;
    let estimation = model.estimation(&input.data(), &common.information.given())?;
    let information = estimation.information().clone();
    let settings = sampling.settings(common.seed);
    // Only files hold the responses.
    let periods = common.out.as_ref().map_or(0, |_| options.periods as usize);
    let bands = BandOptions::default()
        .variables(&common.variables)
        .periods(periods);
    // What can be refused is refused before the work.
    settings.check()?;
    estimation.check_bands(&bands)?;
    common.out.as_deref().map(make_folder).transpose()?;

    if let Some(number) = options.chain {
        let path = estimation.run_chain(&settings, number as usize - 1)?;
        let mut report = Report::about("estimate", &information);
        report.set("chain", json!(number));
        report.set("checkpoint", json!(path.display().to_string()));
        report.say(format!(
            "Chain {number} is finished, in {}. Use --merge for the results.",
            path.display()
        ));
        return show(&report.of_model(&model.digest()), common.json);
    }
    let fit = internal::estimate(
        &estimation,
        &settings,
        options.maximum_likelihood,
        &options.merge,
    )?;
    // The estimates may have taken hours, and are given out whatever happens here.
    let bands = fit.sampled().and_then(|sampled| {
        (estimation.response_bands(sampled, &bands))
            .inspect_err(|error| warn(&[format!("there are no bands: {error}")]))
            .ok()
    });
    let report = report(&information, &fit, bands.as_ref());
    let listing = || common.out.as_deref().map(sampled_files).unwrap_or_default();
    let before = listing();
    deliver(report, &model, common)?;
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
