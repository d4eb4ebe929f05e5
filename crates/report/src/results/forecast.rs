//! `infoset forecast`.

use infoset_analysis::{Forecast, Information, Labelled, View};
use infoset_plot::Panel;
use serde_json::json;

use crate::json::by_column;
use crate::panels::MOST_PANELS;
use crate::{Grid, Report};

pub fn report<'a>(information: &Information, forecast: &'a Forecast) -> Report<'a> {
    let Forecast {
        mean, lower, upper, ..
    } = forecast;
    let mut report = Report::about("forecast", information);
    if let Some(history) = &forecast.history {
        report.of_sample(&history.sample);
    }
    report.set("periods", json!(mean.rows()));
    report.set("coverage", json!(forecast.coverage));
    report.set("forecast", by_column(mean));
    report.set(
        "standard_deviation",
        by_column(&forecast.standard_deviation),
    );
    report.set("lower", by_column(lower));
    report.set("upper", by_column(upper));
    let mut parts = Vec::from(
        [("mean", mean), ("lower", lower), ("upper", upper)]
            .map(|(name, table)| (name.to_owned(), table)),
    );
    match &forecast.full_information {
        Some(Ok(benchmark)) => {
            report.set_for(View::FullInformation, "forecast", by_column(benchmark));
            parts.push((View::FullInformation.to_string(), benchmark));
        }
        Some(Err(error)) => report.say(format!(
            "Under full information there is no forecast: {error}"
        )),
        None => {}
    }
    report.table("forecast", move || {
        let title = format!(
            "Forecasts with a {}, without measurement errors",
            band(forecast)
        );
        Grid::side_by_side(title, &parts)
    });
    report.figure("forecast", "Forecasts", || {
        let is_known = |&i: &usize| mean.column_at(i).first().is_some_and(|x| !x.is_nan());
        let known = (0..mean.columns().len()).filter(is_known);
        known
            .take(MOST_PANELS)
            .map(|i| panel(forecast, i))
            .collect()
    });
    report
}

fn band(forecast: &Forecast) -> String {
    format!("{}% band", (forecast.coverage * 1e4).round() / 100.0)
}

fn panel(forecast: &Forecast, variable: usize) -> Panel {
    let (name, times) = (&forecast.mean.columns()[variable], || {
        forecast.times.clone()
    });
    let series = |table: &Labelled| table.column_at(variable).to_vec();
    let label = format!("forecast, with {}", band(forecast));
    let mut panel = Panel::new(name, "period", "level")
        .band(
            &label,
            times(),
            series(&forecast.lower),
            series(&forecast.upper),
        )
        .line(label, times(), series(&forecast.mean));
    if let Some(Ok(benchmark)) = &forecast.full_information {
        panel = panel.line(
            View::FullInformation.to_string(),
            times(),
            series(benchmark),
        );
    }
    if let Some(history) = &forecast.history
        && let Some(values) = history.values.column(name)
    {
        let recent = values.len().saturating_sub(2 * forecast.times.len());
        panel = panel.line(
            "data",
            history.times[recent..].to_vec(),
            values[recent..].to_vec(),
        );
    }
    panel
}
