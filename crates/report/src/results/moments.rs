//! `infoset moments`.

use infoset_analysis::{Information, Labelled, Moments, View, Views};

use super::irf::add_order;
use crate::json::{by_column, by_row, of_column};
use crate::{Grid, Json, Report, heading};

/// The columns of a summary.
const MEAN: usize = 0;
const VARIANCE: usize = 1;

pub fn report<'a>(information: &Information, views: &'a Views<Moments>) -> Report<'a> {
    let mut report = Report::about("moments", information);
    let actual = &views.actual.summary;
    let variances = move || {
        (views.iter())
            .map(move |(view, one)| (heading(views, view), one.summary.column_at(VARIANCE)))
    };
    report.table("moments", move || {
        let title = views
            .actual
            .hp_filter
            .map_or("Moments".to_owned(), |lambda| {
                format!("Moments, after the HP filter with λ = {lambda}")
            });
        let means = Grid::like(title, actual).column("mean", "", actual.column_at(MEAN));
        variances().fold(means, |grid, (heading, variances)| {
            let deviations: Vec<f64> = variances.iter().map(|x| x.sqrt()).collect();
            grid.column("s.d.", &heading, deviations)
        })
    });
    report.table("variances", move || {
        variances().fold(
            Grid::like("Variances", actual),
            |grid, (heading, variances)| grid.column("variance", &heading, variances),
        )
    });
    if variances().any(|(_, variances)| variances.iter().any(|x| x.is_nan())) {
        report.say("n/a: the variable is not stationary.");
    }
    if let Some(dispersion) = &views.actual.dispersion {
        report.set("dispersion", of_column(dispersion, 0));
        report.table("dispersion", || {
            let deviations: Vec<f64> = dispersion.column_at(0).iter().map(|x| x.sqrt()).collect();
            Grid::like("Dispersion across the continuum", dispersion)
                .column("s.d.", "", deviations)
                .column("variance", "", dispersion.column_at(0))
        });
    }
    for (view, moments) in views.iter() {
        report.set_for(view, "mean", of_column(&moments.summary, MEAN));
        report.set_for(view, "variance", of_column(&moments.summary, VARIANCE));
        add_second_moments(&mut report, view, moments);
    }
    add_order(&mut report, &views.actual.orthogonalised);
    report
}

fn add_second_moments<'a>(report: &mut Report<'a>, view: View, moments: &'a Moments) {
    let (in_file, in_title) = match view {
        View::FullInformation => ("-full-information", ", under full information"),
        _ => ("", ""),
    };
    let mut add = |key: &str, json: Json, file: &str, title: &str, table: &'a Labelled| {
        report.set_for(view, key, json);
        let title = format!("{title}{in_title}");
        report.table(&format!("{file}{in_file}"), move || {
            match table.index_name() {
                "variable" => Grid::of(&title, table),
                _ => Grid::transposed(&title, "variable", table),
            }
        });
    };
    if let Some(table) = &moments.correlations {
        add(
            "correlation",
            by_row(table),
            "correlations",
            "Correlations",
            table,
        );
    }
    if let Some(table) = &moments.autocorrelations {
        let title = "Autocorrelations, by lag";
        add(
            "autocorrelation",
            by_column(table),
            "autocorrelations",
            title,
            table,
        );
    }
    let mut add_shares =
        |whole: &'a Option<Labelled>, ahead: &'a [(usize, Labelled)], ends: [&str; 3]| {
            let [in_key, in_file, in_title] = ends;
            if let Some(table) = whole {
                add(
                    &format!("variance_decomposition{in_key}"),
                    by_row(table),
                    &format!("variance-decomposition{in_file}"),
                    &format!("Shares of the variance{in_title}"),
                    table,
                );
            }
            for (horizon, table) in ahead {
                add(
                    &format!("conditional_variance_decomposition{in_key}"),
                    Json::single(&horizon.to_string(), by_row(table)),
                    &format!("variance-decomposition-{horizon}{in_file}"),
                    &format!(
                        "Shares of the forecast-error variance {horizon} period(s) ahead{in_title}"
                    ),
                    table,
                );
            }
        };
    add_shares(
        &moments.variance_shares,
        &moments.forecast_error_shares,
        [""; 3],
    );
    if let Some(measured) = &moments.with_errors {
        let ends = ["_with_errors", "-with-errors", ", with measurement errors"];
        add_shares(
            &measured.variance_shares,
            &measured.forecast_error_shares,
            ends,
        );
    }
}
