//! `infoset run`: the file's own commands, in order.

use std::path::Path;

use infoset_analysis::{Data, RunOptions, Step, StepKind};
use serde_json::json;

use super::{estimate, forecast, identify, irf, moments, reveal, rules, simulate, states};
use crate::args::{Common, Sampling};
use crate::report::json::of_column;
use crate::report::{Grid, Json, Report};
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
        warn(&step.warnings);
        for report in &reports {
            report.write(&folder.join(step.name()), common.tables)?;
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
        whole.set("steps", Json::Array(steps));
        print(|output| whole.write(output))?;
    }
    Ok(())
}

fn merged(step: &Step, reports: Vec<Report>) -> Json {
    let mut whole = Json::Object(Vec::new());
    for report in reports {
        whole.merge(report.document());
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

/// The report that a step starts with, unless that is one of another command's.
fn opening(step: &Step) -> Option<Report<'_>> {
    let mut report = Report::new(step.kind.name());
    match step.kind {
        StepKind::Steady => rules::add_steady_state(&mut report, step.steady_state.as_ref()?),
        StepKind::Check => match &step.determinacy {
            Some(determinacy) => rules::add_roots(&mut report, determinacy),
            None => report.say("The roots are checked when the planner's problem is solved."),
        },
        StepKind::Resid => {
            let residuals = step.residuals.as_ref()?;
            report.set("residuals", of_column(residuals, 0));
            report.table("residuals", || {
                Grid::of("Residuals of the static equations", residuals)
            });
        }
        StepKind::StochSimul => {
            report = Report::about("solve", &step.information);
            if let Some(rules) = &step.rules {
                rules::add_rules(&mut report, rules);
            }
        }
        StepKind::Overview => report = rules::report(&step.information, step.rules.as_ref()?),
        StepKind::Estimation => {
            let bands = step.response_bands.as_ref();
            report = estimate::report(&step.information, step.fit.as_ref()?, bands);
        }
        StepKind::Identification => {
            report = step
                .identification
                .as_ref()
                .map_or(report, identify::report);
        }
        _ => return None,
    }
    Some(report)
}

fn reports(step: &Step) -> Vec<Report<'_>> {
    let seen = &step.information;
    let smoothed = (step.smoothed.as_ref()).map(|smoothed| states::smoothed(seen, smoothed));
    let reports = [
        opening(step),
        (step.moments.as_ref()).map(|moments| moments::report(seen, moments)),
        (step.responses.as_ref()).map(|responses| irf::report(seen, responses).only_in_files()),
        (step.simulation.as_ref()).map(|history| simulate::report(seen, history).only_in_files()),
        (step.reveal.as_ref()).map(|reveal| reveal::report(seen, reveal)),
        match step.kind {
            StepKind::Estimation => smoothed.map(Report::only_in_files),
            _ => smoothed,
        },
        (step.forecast.as_ref()).map(|forecast| forecast::report(seen, forecast)),
    ];
    let reports = reports.into_iter().flatten();
    match step.nograph {
        true => reports.map(Report::without_figures).collect(),
        false => reports.collect(),
    }
}
