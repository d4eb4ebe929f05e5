//! A VAR in output growth, consumption growth and unemployment.

use infoset::linalg::covariance_factor;
use infoset::{Prior, Var};
use infoset_oracles::dense::column;

use super::{Record, growth_rates, macrodata};

fn agrees(record: &'static str) {
    let (record, mut series) = (Record(record), growth_rates());
    series.set_column(2, &macrodata().column(3).rows_range(1..));
    let data = record.with_gaps(series);
    let fit = Var::estimate(&data, record.matrix("coefficients").nrows()).unwrap();
    let var = fit.var();
    record.check("intercept", [column(var.intercept())]);
    record.check("coefficients", var.coefficients().to_vec());
    record.check(
        "covariance",
        var.covariance()
            .column_iter()
            .map(|x| column(&x.into_owned())),
    );

    let horizon = record.matrix("forecast_means").nrows();
    let [recursive, long_run] = [
        covariance_factor(var.covariance()).unwrap(),
        var.long_run_impact().unwrap(),
    ]
    .map(|impact| var.state_space(&impact).unwrap());
    record.check(
        "recursive_responses",
        recursive.impulse_responses(horizon).unwrap(),
    );
    record.check(
        "long_run_responses",
        long_run.impulse_responses(horizon).unwrap(),
    );
    let moments = recursive.moments().unwrap();
    record.check(
        "autocovariances",
        moments.autocovariances(horizon as u32 - 1).unwrap(),
    );

    let prior = Prior::stationary(&long_run).unwrap();
    let ahead = long_run
        .forecast(&prior, &data, horizon)
        .unwrap()
        .observations;
    record.check("forecast_means", ahead.iter().map(|y| column(&y.mean)));
    record.check(
        "forecast_covariances",
        ahead.into_iter().map(|y| y.covariance),
    );
}

#[test]
fn an_estimated_var_matches_statsmodels() {
    agrees(include_str!("macro-var.txt"));
}

#[test]
fn an_estimated_var_matches_statsmodels_with_gaps() {
    agrees(include_str!("macro-var-gaps.txt"));
}
