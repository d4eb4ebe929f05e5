//! `infoset filter` and `infoset smooth`.

use infoset_analysis::{Decomposition, Inferred, Information, Labelled, Smoothed, View};
use infoset_plot::Panel;
use serde_json::json;

use crate::json::by_column;
use crate::panels::{self, MOST_PANELS};
use crate::{Grid, Json, Report};

/// Half the width of a 90% band, in standard deviations.
const NINETY_PERCENT: f64 = 1.644_853_626_951_472_2;

pub fn filtered<'a>(information: &Information, filtered: &'a Inferred) -> Report<'a> {
    let mut report = Report::about("filter", information);
    add_variables(&mut report, "filtered", filtered);
    report
}

pub fn smoothed<'a>(information: &Information, smoothed: &'a Smoothed) -> Report<'a> {
    let (shocks, times) = (&smoothed.shocks, &smoothed.variables.times);
    let mut report = Report::about("smooth", information);
    add_variables(&mut report, "smoothed", &smoothed.variables);
    report.set("shocks", by_column(shocks));
    report.table("smoothed-shocks", || {
        Grid::of("The smoothed shocks", shocks)
    });
    report.figure("smoothed-shocks", "The smoothed shocks", move || {
        panels::lines(["period", "shock"], times, &[(String::new(), shocks)])
    });
    if let Some(decomposition) = &smoothed.decomposition {
        add_decomposition(&mut report, smoothed, decomposition);
    }
    report
}

/// The means in the other views.
fn others(inferred: &Inferred) -> impl Iterator<Item = (View, &Labelled)> {
    let estimates = inferred
        .estimates
        .iter()
        .map(|means| (View::Estimates, means));
    let benchmark = inferred.full_information.iter().flatten();
    let agents = inferred.agents.iter().enumerate();
    estimates
        .chain(agents.map(|(at, agent)| (View::Agent(at), &agent.1)))
        .chain(benchmark.map(|means| (View::FullInformation, means)))
}

/// The table and figure that filtering and smoothing share.
fn add_variables<'a>(report: &mut Report<'a>, key: &'static str, inferred: &'a Inferred) {
    let (means, deviations) = (&inferred.mean, &inferred.standard_deviation);
    report.of_sample(&inferred.sample);
    report.set("periods", json!(means.rows()));
    report.set(key, by_column(means));
    report.set("standard_deviation", by_column(deviations));
    for (view, means) in others(inferred) {
        report.set_for(view, key, by_column(means));
    }
    if let Some(Err(error)) = &inferred.full_information {
        report.say(format!(
            "Under full information there is no result: {error}"
        ));
    }
    if means.values().iter().any(|x| x.is_nan()) {
        report.say("n/a: the data do not determine the level of this trending variable.");
    }
    let title = format!("The {key} variables");
    let panel = move |i: usize| {
        let (times, mean) = (|| inferred.times.iter().copied(), means.column_at(i));
        let edge = |width: f64| {
            (mean.iter().zip(deviations.column_at(i))).map(move |(x, s)| x + s * width)
        };
        let label = format!("{key}, with 90% band");
        let panel = Panel::new(&means.columns()[i], "period", "level")
            .band(&label, times(), edge(-NINETY_PERCENT), edge(NINETY_PERCENT))
            .line(label, times(), mean.iter().copied());
        others(inferred).fold(panel, |panel, (view, means)| {
            panel.line(
                crate::label(view, &inferred.agents),
                times(),
                means.column_at(i).iter().copied(),
            )
        })
    };
    report.figure(key, &title, move || {
        let is_known = |&i: &usize| means.column_at(i).iter().any(|x| !x.is_nan());
        let known = (0..means.columns().len()).filter(is_known);
        known.take(MOST_PANELS).map(panel).collect()
    });
    report.table(key, move || {
        let mut parts = vec![
            ("actual".to_owned(), means),
            ("s.d.".to_owned(), deviations),
        ];
        parts.extend(
            others(inferred).map(|(view, means)| (crate::label(view, &inferred.agents), means)),
        );
        Grid::side_by_side(&title, &parts)
    });
}

fn add_decomposition<'a>(
    report: &mut Report<'a>,
    smoothed: &'a Smoothed,
    decomposition: &'a Decomposition,
) {
    let variables = &decomposition.variables;
    let by_variable = variables
        .iter()
        .map(|(name, parts)| (name.clone(), by_column(parts)));
    report.set("decomposition", Json::Object(by_variable.collect()));
    report.file("decomposition", move || {
        let mut grid = Grid::like("", &smoothed.shocks);
        for (name, parts) in variables {
            for (k, source) in parts.columns().iter().enumerate() {
                grid = grid.column(name, source, parts.column_at(k));
            }
        }
        grid
    });
    let panel = move |(name, parts): &(String, Labelled)| {
        let times = || smoothed.variables.times.iter().copied();
        let drawn = (0..parts.columns().len()).filter(|&k| decomposition.is_active[k]);
        let bars = drawn.fold(Panel::new(name, "period", "deviation"), |panel, k| {
            panel.bars(
                &parts.columns()[k],
                times(),
                parts.column_at(k).iter().copied(),
            )
        });
        bars.line(
            "total",
            times(),
            parts.values().column_sum().iter().copied(),
        )
    };
    report.figure("decomposition", "Each shock's contribution", move || {
        variables.iter().take(MOST_PANELS).map(panel).collect()
    });
}
