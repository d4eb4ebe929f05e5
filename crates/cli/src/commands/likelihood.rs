//! `infoset likelihood`.

use infoset::StateSpace;
use serde_json::json;

use crate::Result;
use crate::report::{Grid, Report};
use crate::sample::{Sample, redundancy};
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
        let densities = filtered.log_densities[sample.presample..].to_vec();
        Result::Ok((densities, filtered.redundant_observations, diffuse))
    };
    let (densities, redundant, diffuse) = filter(&solved.actual()?)?;
    let total = |densities: &[f64]| densities.iter().sum::<f64>();
    let mut report = Report::about("likelihood", solved);
    report.set("log_likelihood", json!(total(&densities)));
    sample.describe(&mut report);
    let mut lines = vec![format!("Log-likelihood: {:.6}", total(&densities))];
    let mut increments = Grid::new("", "period", &sample.labels[sample.presample..]).column(
        "log density",
        "",
        densities,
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
                    .map(|(densities, ..)| total(densities))
            ),
        );
        match benchmark {
            Ok((densities, ..)) => {
                lines.push(format!("Under full information: {:.6}", total(&densities)));
                increments =
                    increments.column("log density", Kind::FullInformation.label(), densities);
            }
            Err(failure) => lines.push(format!("Under full information there is none: {failure}")),
        }
    }
    report.set("diffuse", json!(diffuse));
    report.set("redundant_observations", json!(redundant));
    if diffuse {
        lines.push(
            "The observables have a unit root, so this is the exact diffuse likelihood.".to_owned(),
        );
    }
    if redundant > 0 {
        crate::inform(&format!("warning: {}", redundancy(redundant)));
    }
    report.say(lines.join("\n"));
    report.file("log-densities", increments);
    Ok(report)
}
