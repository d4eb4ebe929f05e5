//! `infoset run`: the file's own commands, in order.

use std::path::Path;

use infoset_analysis::{Data, RunOptions, Step};
use infoset_report::results::step::reports;
use infoset_report::{Json, Report};
use serde_json::json;

use crate::args::{Common, Sampling};
use crate::{Result, inform, print, warn, warnings};

pub fn run(common: &Common, data: Option<&Path>, sampling: &Sampling) -> Result<()> {
    let stem = common
        .model
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let folder = (common.out.clone()).unwrap_or_else(|| format!("{stem}-results").into());
    let mut options = RunOptions::default()
        .variables(&common.variables)
        .information(common.information.given())
        .sampler(sampling.settings(common.seed))
        .results_folder(&folder);
    if let Some(path) = data {
        options = options.data(Data::file(path));
    }

    let mut steps = Vec::new();
    infoset_analysis::run(&common.model, &common.settings(), &options, |step| {
        let reports = reports(&step);
        reports.iter().for_each(|report| warn(report.warnings()));
        warn(&step.warnings);
        for report in &reports {
            report.write(
                &folder.join(step.name()),
                common.tables.frames(),
                &warnings::recent(),
            )?;
        }
        if common.json {
            steps.push(merged(&step, reports));
        } else if !step.noprint {
            print_step(&step, &reports)?;
        }
        warnings::forget_recent();
        Result::Ok(())
    })?;
    inform(&format!("files are in {}", folder.display()));
    if common.json {
        let mut whole = Json::of_command("run");
        whole.set("warnings", json!(warnings::all()));
        for digest in steps.iter().filter_map(|step| step.get("digest")) {
            whole.set("digest", digest.clone());
        }
        whole.set("steps", Json::Array(steps));
        print(|output| whole.write(output))?;
    }
    Ok(())
}

fn merged(step: &Step, reports: Vec<Report>) -> Json {
    let mut whole = Json::Object(Vec::new());
    for report in reports {
        whole.merge(report.document(&warnings::recent()));
    }
    whole.set("command", json!(step.kind.name()));
    whole
}

fn print_step(step: &Step, reports: &[Report]) -> Result<()> {
    let place = step
        .line
        .map_or(String::new(), |line| format!(", line {line}"));
    print(|output| {
        writeln!(output, "== {}{place} ==\n", step.kind.name())?;
        // Every report opens by saying what agents see, which one heading need not repeat.
        for (i, report) in reports.iter().enumerate() {
            report.write_text(output, usize::from(i > 0))?;
        }
        writeln!(output)
    })
}
