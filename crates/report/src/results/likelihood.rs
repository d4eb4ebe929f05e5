//! `infoset likelihood`.

use infoset_analysis::{Information, Likelihood, View};
use serde_json::json;

use crate::{Grid, Report};

pub fn report<'a>(information: &Information, likelihood: &'a Likelihood) -> Report<'a> {
    let mut report = Report::about("likelihood", information);
    report.set("log_likelihood", json!(likelihood.log_likelihood));
    report.describe(&likelihood.sample);
    let mut lines = vec![format!("Log-likelihood: {:.6}", likelihood.log_likelihood)];
    if let Some(benchmark) = &likelihood.full_information {
        report.set_for(
            View::FullInformation,
            "log_likelihood",
            json!(benchmark.as_ref().ok()),
        );
        lines.push(match benchmark {
            Ok(value) => format!("Under full information: {value:.6}"),
            Err(error) => format!("Under full information there is none: {error}"),
        });
    }
    report.set("diffuse", json!(likelihood.is_diffuse));
    report.set(
        "redundant_observations",
        json!(likelihood.redundant_observations),
    );
    if likelihood.is_diffuse {
        lines.push(
            "The observables have a unit root, so this is the exact diffuse likelihood.".to_owned(),
        );
    }
    report.warn(&likelihood.warnings);
    report.say(lines.join("\n"));
    report.file("log-densities", || {
        let terms = &likelihood.log_densities;
        let grid = Grid::like("", terms).column("log density", "", terms.column_at(0));
        match terms.column("full_information") {
            Some(terms) => grid.column("log density", &View::FullInformation.to_string(), terms),
            None => grid,
        }
    });
    report
}
