//! `infoset identify`: what the observables can tell of the parameters.

use infoset_analysis::{Identification, OpenDirection};
use infoset_plot::Panel;
use serde_json::{Value, json};

use crate::json::{by_name, by_row};
use crate::{Grid, Report, number};

/// Each column's key and its heading.
const COLUMNS: [(&str, &str); 5] = [
    ("value", "value"),
    ("standard_error", "standard error"),
    ("standard_error_alone", "if others known"),
    ("prior_sd", "prior sd"),
    ("posterior_sd", "posterior sd"),
];

pub fn report(found: &Identification) -> Report<'_> {
    let mut report = Report::about("identify", &found.information);
    report.set("observables", json!(found.observables));
    report.set("uses_means", json!(found.uses_means));
    match &found.sample {
        Some(sample) => report.describe(sample),
        None => {
            report.set("periods", json!(found.periods));
            let (names, periods) = (found.observables.join(", "), found.periods);
            report.say(format!("The sample has {periods} period(s) of {names}."));
        }
    }
    report.set("rank", json!(found.rank));
    report.set("rank_nearby", json!(found.rank_nearby));
    report.set("close", json!(found.is_close));
    report.set("singular_values", json!(found.singular_values));
    report.set("parameters", by_row(&found.parameters));
    let open = || found.unidentified.iter();
    let names = open().map(|open| json!(open.parameters));
    report.set("unidentified", Value::from_iter(names));
    let moves = open().map(|open| by_name(&open.parameters, open.moves.iter().copied()));
    report.set("directions", Value::from_iter(moves));

    report.table("identification", || {
        let means = if found.uses_means {
            ""
        } else {
            ", without the means"
        };
        let title = format!("At the {}{means}", found.parameter_set);
        let mut grid = Grid::like(title, &found.parameters);
        for (key, heading) in COLUMNS {
            let values = found.parameters.column(key).unwrap_or_default();
            if values.iter().any(|x| !x.is_nan()) {
                grid = grid.significant(heading, values.to_vec());
            }
        }
        grid
    });
    match &found.fisher_information {
        Some(information) => {
            report.set("fisher_information", by_row(information));
            report.file("fisher-information", || Grid::of("", information));
            add_figure(&mut report, found);
        }
        None => report.set("fisher_information", Value::Null),
    }
    let lines = [found.conclusion.clone()]
        .into_iter()
        .chain(open().map(described));
    report.say(Vec::from_iter(lines).join("\n"));
    report.warn(&found.warnings);
    report
}

fn described(open: &OpenDirection) -> String {
    let step = |(name, &far): (&String, &f64)| format!("{name} by {}", number(far));
    let steps = Vec::from_iter(open.parameters.iter().zip(&open.moves).map(step));
    match &open.parameters[..] {
        [name] => format!("  {name} has no effect on the observables."),
        _ => format!("  These moves cancel: {}.", steps.join(", ")),
    }
}

fn add_figure<'a>(report: &mut Report<'a>, found: &'a Identification) {
    let column = |key| found.parameters.column(key).unwrap_or_default();
    let ratios = |key| -> (Vec<f64>, Vec<f64>) {
        (column(key).iter().zip(column("standard_error")).enumerate())
            .map(|(i, (size, error))| (i as f64, size.abs() / error))
            .filter(|point| point.1.is_normal())
            .unzip()
    };
    let mut series = vec![
        ("absolute value", ratios("value")),
        ("prior standard deviation", ratios("prior_sd")),
    ];
    series.retain(|(_, points)| !points.0.is_empty());
    if series.is_empty() {
        return;
    }
    report.figure("strength", "Strength of identification", move || {
        let names = found.parameters.rows();
        let label = |(name, error): (&String, &f64)| match error.is_finite() {
            true => name.clone(),
            false => format!("{name} (open)"),
        };
        let errors = found
            .parameters
            .column("standard_error")
            .unwrap_or_default();
        let panel = Panel::new("", "", "in standard errors")
            .x_categories(names.iter().zip(errors).map(label))
            .x_range(-0.5, names.len() as f64 - 0.5)
            .log_y()
            .horizontal("", 1.0);
        vec![
            (series.iter().cloned())
                .fold(panel, |panel, (label, (x, y))| panel.points(label, x, y)),
        ]
    });
}
