//! `infoset forecast`.

use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_plot::Panel;
use serde_json::json;

use super::states::Tracked;
use super::{check_size, numbered};
use crate::Result;
use crate::report::{Grid, Report, by_column};
use crate::sample::Sample;
use crate::solve::{Kind, Solved};

/// Without a sample, the forecast starts from the steady state or the file's `histval`.
pub fn report(
    solved: &Solved,
    sample: Option<&Sample>,
    wanted: &[String],
    periods: usize,
    coverage: f64,
) -> Result<Report> {
    let (rows, names) = solved.select(wanted)?;
    let half_width = Prior::new(Vector::zeros(1), &Matrix::identity(1, 1))?
        .distribution()?
        .interval(coverage)?
        .1[0];
    let nothing = Matrix::zeros(0, 0);
    let forecast = |process: &StateSpace| {
        let tracked = Tracked::new(solved, process, None, sample, &rows)?;
        check_size(
            "the forecast",
            &[periods, tracked.model.states(), tracked.model.states()],
        )?;
        let path = tracked.model.forecast(
            &tracked.prior,
            sample.map_or(&nothing, |sample| &sample.values),
            periods,
        );
        let path = path.map_err(|error| match sample {
            Some(sample) => sample.explain(error),
            None => error.into(),
        })?;
        Result::Ok(tracked.read(&path.states, Kind::Actual))
    };
    let (means, deviations) = forecast(&solved.actual()?)?;
    let (lower, upper) = (
        &means - &deviations * half_width,
        &means + &deviations * half_width,
    );
    let (labels, times): (Vec<String>, Vec<f64>) = sample.map_or(numbered(1, periods), |sample| {
        sample.following(periods).into_iter().unzip()
    });

    let mut report = Report::about("forecast", solved);
    report.set("periods", json!(labels));
    report.set("coverage", json!(coverage));
    for (key, values) in [
        ("forecast", &means),
        ("standard_deviation", &deviations),
        ("lower", &lower),
        ("upper", &upper),
    ] {
        report.set(key, by_column(&names, values));
    }
    let benchmark = solved
        .partial
        .as_ref()
        .and_then(|_| match forecast(&solved.informed) {
            Ok((means, _)) => Some(means),
            Err(failure) => {
                report.say(format!(
                    "Under full information there is no forecast: {failure}"
                ));
                None
            }
        });
    let mut parts = vec![("mean", &means), ("lower", &lower), ("upper", &upper)];
    if let Some(means) = &benchmark {
        report.set_for(Kind::FullInformation, "forecast", by_column(&names, means));
        parts.push((Kind::FullInformation.label(), means));
    }
    let band = format!("{}% band", (coverage * 1e4).round() / 100.0);
    report.table(
        "forecast",
        Grid::new(
            format!("Forecasts with a {band}, without measurement errors"),
            "period",
            &labels,
        )
        .side_by_side(&names, &parts),
    );

    let series = |matrix: &Matrix, i: usize| matrix.column(i).iter().copied().collect::<Vec<_>>();
    let panels = (0..names.len())
        .filter(|&i| !means[(0, i)].is_nan())
        .map(|i| {
            let label = format!("forecast, with {band}");
            let mut panel = Panel::new(&names[i], "period", "level")
                .band(&label, times.clone(), series(&lower, i), series(&upper, i))
                .line(label, times.clone(), series(&means, i));
            if let Some(means) = &benchmark {
                panel = panel.line(
                    Kind::FullInformation.label(),
                    times.clone(),
                    series(means, i),
                );
            }
            match sample.and_then(|sample| {
                Some((sample, sample.rows.iter().position(|&row| row == rows[i])?))
            }) {
                Some((sample, column)) => {
                    let recent = sample.times.len().saturating_sub(2 * periods);
                    panel.line(
                        "data",
                        sample.times[recent..].to_vec(),
                        series(&sample.values, column).split_off(recent),
                    )
                }
                None => panel,
            }
        });
    report.figure("forecast", "Forecasts", panels);
    Ok(report)
}
