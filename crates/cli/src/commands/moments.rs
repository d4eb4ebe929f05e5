//! `infoset moments`.

use infoset::{Matrix, Moments, StateSpace};

use super::{check_size, numbered};
use crate::Result;
use crate::report::{Grid, Report, by_column, by_name, by_row};
use crate::solve::{Kind, Solved};

pub struct Options<'a> {
    pub variables: &'a [String],
    pub hp_filter: Option<f64>,
    pub lags: u32,
    pub horizons: &'a [usize],
    pub correlations: bool,
    pub shares: bool,
}

/// Each variable's standard deviation; NaN if it is not stationary, or is constant but for rounding.
fn scales(moments: &Moments, count: usize) -> Vec<f64> {
    let deviations: Vec<f64> = (0..count)
        .map(|i| moments.variance(i).map_or(f64::NAN, f64::sqrt))
        .collect();
    let rounding = 1e-15 * deviations.iter().copied().fold(0.0, f64::max);
    deviations
        .iter()
        .map(|&x| if x > rounding { x } else { f64::NAN })
        .collect()
}

/// NaN stands for a correlation that does not exist.
fn correlation(moments: &Moments, scales: &[f64], (i, j): (usize, usize), lag: u32) -> f64 {
    let value = moments.covariance(i, j, lag).unwrap_or(f64::NAN) / scales[i] / scales[j];
    // Anything smaller is rounding.
    if value.abs() < 1e-12 { 0.0 } else { value }
}

pub fn report(solved: &Solved, options: &Options) -> Result<Report> {
    let (rows, names) = solved.select(options.variables)?;
    let (n, views) = (rows.len(), solved.views(&rows)?);
    let mut report = Report::about("moments", solved);
    let title = options.hp_filter.map_or("Moments".to_owned(), |lambda| {
        format!("Moments, after the HP filter with λ = {lambda}")
    });
    let (mut deviations, mut details) = (Vec::new(), Vec::new());
    let mut summary = Grid::new(title, "variable", &names);
    for view in &views {
        let levels = view.model.moments()?;
        let means: Vec<f64> = (0..n).map(|i| levels.mean(i).unwrap_or(f64::NAN)).collect();
        let moments = options.hp_filter.map_or(Ok(levels), |lambda| {
            view.model.hodrick_prescott_cycle(lambda)?.moments()
        })?;
        let variances: Vec<f64> = (0..n)
            .map(|i| moments.variance(i).unwrap_or(f64::NAN))
            .collect();
        report.set_for(view.kind, "mean", by_name(&names, means.clone()));
        report.set_for(view.kind, "variance", by_name(&names, variances.clone()));
        if view.kind == Kind::Actual {
            summary = summary.column("mean", "", means);
        }
        deviations.push((
            if views.len() > 1 {
                view.kind.label()
            } else {
                ""
            },
            variances,
        ));
        if view.kind != Kind::Estimates {
            details.extend(second_moments(
                &mut report,
                solved,
                options,
                &names,
                (view.kind, &view.model),
                &moments,
            )?);
        }
    }
    for (label, variances) in &deviations {
        summary = summary.column("s.d.", label, variances.iter().map(|x| x.sqrt()));
    }
    report.table("moments", summary);
    let variances = deviations.iter().fold(
        Grid::new("Variances", "variable", &names),
        |grid, (label, variances)| grid.column("variance", label, variances.iter().copied()),
    );
    report.table("variances", variances);
    if deviations
        .iter()
        .any(|(_, variances)| variances.iter().any(|x| x.is_nan()))
    {
        report.say("n/a: the variable is not stationary.");
    }
    details
        .into_iter()
        .for_each(|(file, grid)| report.table(&file, grid));
    Ok(report)
}

/// Sets the JSON for correlations and variance shares, and returns their tables.
fn second_moments(
    report: &mut Report,
    solved: &Solved,
    options: &Options,
    names: &[String],
    (kind, model): (Kind, &StateSpace),
    moments: &Moments,
) -> Result<Vec<(String, Grid)>> {
    let n = names.len();
    let scales = scales(moments, n);
    let mut tables = Vec::new();
    let mut table = |file: &str, title: &str, columns: &[String], values: &Matrix| {
        let (file, title) = match kind {
            Kind::FullInformation => (
                format!("{file}-full-information"),
                format!("{title}, under full information"),
            ),
            _ => (file.to_owned(), title.to_owned()),
        };
        tables.push((
            file,
            Grid::new(title, "variable", names).matrix(columns, values),
        ));
    };
    if options.correlations {
        let correlations = Matrix::from_fn(n, n, |i, j| correlation(moments, &scales, (i, j), 0));
        report.set_for(kind, "correlation", by_row(names, names, &correlations));
        table("correlations", "Correlations", names, &correlations);
    }
    if options.lags > 0 {
        let by_lag = Matrix::from_fn(options.lags as usize, n, |lag, i| {
            correlation(moments, &scales, (i, i), lag as u32 + 1)
        });
        report.set_for(kind, "autocorrelation", by_column(names, &by_lag));
        table(
            "autocorrelations",
            "Autocorrelations, by lag",
            &numbered(1, by_lag.nrows()).0,
            &by_lag.transpose(),
        );
    }
    if options.shares {
        let shares = moments.variance_shares()?;
        let shares = Matrix::from_fn(n, solved.shocks.len(), |i, shock| {
            shares[i].as_ref().map_or(f64::NAN, |row| row[shock])
        });
        report.set_for(
            kind,
            "variance_decomposition",
            by_row(names, &solved.shocks, &shares),
        );
        table(
            "variance-decomposition",
            "Shares of the variance",
            &solved.shocks,
            &shares,
        );
    }
    if let Some(&last) = options.horizons.iter().max() {
        check_size(
            "the variance decomposition",
            &[last, n, solved.shocks.len()],
        )?;
        let all = model.variance_decomposition(last)?;
        let chosen: Vec<(usize, &Matrix)> = options
            .horizons
            .iter()
            .filter_map(|&horizon| Some((horizon, all.get(horizon.checked_sub(1)?)?)))
            .collect();
        let keys: Vec<String> = chosen
            .iter()
            .map(|(horizon, _)| horizon.to_string())
            .collect();
        report.set_for(
            kind,
            "conditional_variance_decomposition",
            by_name(
                &keys,
                chosen
                    .iter()
                    .map(|(_, shares)| by_row(names, &solved.shocks, shares)),
            ),
        );
        for (horizon, shares) in chosen {
            table(
                &format!("variance-decomposition-{horizon}"),
                &format!("Shares of the forecast-error variance {horizon} period(s) ahead"),
                &solved.shocks,
                shares,
            );
        }
    }
    Ok(tables)
}
