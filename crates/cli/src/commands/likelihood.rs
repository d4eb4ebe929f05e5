//! `infoset likelihood`.

use infoset::StateSpace;
use serde_json::json;

use crate::Result;
use crate::report::{Grid, Report};
use crate::sample::Sample;
use crate::solve::{Kind, Solved};

pub fn report(solved: &Solved, sample: &Sample) -> Result<Report> {
    let filter = |process: &StateSpace| {
        let (model, prior) = sample.observed(solved, process)?;
        let filtered = model
            .filter(&prior, &sample.values)
            .map_err(|error| sample.explain(error))?;
        let diffuse = filtered.predicted_observations[0]
            .covariance
            .iter()
            .any(|x| x.is_infinite());
        Result::Ok((filtered, diffuse))
    };
    let (actual, diffuse) = filter(&solved.actual()?)?;
    let mut report = Report::about("likelihood", solved);
    let present = sample.values.iter().filter(|x| !x.is_nan()).count();
    report.set("log_likelihood", json!(actual.log_likelihood()));
    report.set("periods", json!(sample.labels.len()));
    report.set("observations", json!(present));
    let mut lines = vec![
        format!(
            "The data have {}: {present} values from {} to {}.",
            sample.names.join(", "),
            sample.labels[0],
            sample.labels[sample.labels.len() - 1]
        ),
        format!("Log-likelihood: {:.6}", actual.log_likelihood()),
    ];
    let mut increments = Grid::new("", "period", &sample.labels).column(
        "log density",
        "",
        actual.log_densities.iter().copied(),
    );
    if solved.partial.is_some() {
        let benchmark = filter(&solved.informed);
        report.set_for(
            Kind::FullInformation,
            "log_likelihood",
            json!(
                benchmark
                    .as_ref()
                    .ok()
                    .map(|(filtered, _)| filtered.log_likelihood())
            ),
        );
        match benchmark {
            Ok((filtered, _)) => {
                lines.push(format!(
                    "Under full information: {:.6}",
                    filtered.log_likelihood()
                ));
                increments = increments.column(
                    "log density",
                    Kind::FullInformation.label(),
                    filtered.log_densities,
                );
            }
            Err(failure) => lines.push(format!("Under full information there is none: {failure}")),
        }
    }
    report.set("diffuse", json!(diffuse));
    report.set(
        "redundant_observations",
        json!(actual.redundant_observations),
    );
    if diffuse {
        lines.push(
            "The observables have a unit root, so this is the exact diffuse likelihood.".to_owned(),
        );
    }
    if actual.redundant_observations > 0 {
        crate::inform(&format!(
            "warning: the model determines {} observation(s) exactly from the others; they agree with it and add nothing",
            actual.redundant_observations
        ));
    }
    report.say(lines.join("\n"));
    report.file("log-densities", increments);
    Ok(report)
}
