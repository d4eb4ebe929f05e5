//! One of a file's own commands.

use infoset_analysis::{Step, StepKind};

use super::{estimate, forecast, identify, irf, moments, reveal, rules, simulate, states};
use crate::json::of_column;
use crate::{Grid, Report};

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

pub fn reports(step: &Step) -> Vec<Report<'_>> {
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
    let reports = (reports.into_iter().flatten()).map(|report| report.of_model(&step.digest));
    match step.nograph {
        true => reports.map(Report::without_figures).collect(),
        false => reports.collect(),
    }
}
