//! State-space models. Each is run on the whole sample, and again with gaps from the first period on.

use infoset::nalgebra::dmatrix;
use infoset::{Gaussian, Matrix, Prior, StateSpace};
use infoset_oracles::dense::column;

use super::{Record, growth_rates, log_levels, nile};

fn model(record: &Record) -> infoset::Result<StateSpace> {
    StateSpace::new(
        record.matrix("transition"),
        record.matrix("shock_loading"),
        record.matrix("observation"),
    )?
    .with_measurement_errors(&Matrix::from_diagonal(&record.vector("noise_variances")))?
    .with_state_intercept(record.vector("state_intercept"))?
    .with_observation_intercept(record.vector("observation_intercept"))
}

fn agrees(record: &'static str, series: Matrix) {
    let record = Record(record);
    let (model, data) = (model(&record).unwrap(), record.with_gaps(series));
    // statsmodels' prior is about the first period. For a stationary one that makes no difference.
    let prior = match record.matrix("diffuse")[0] as usize {
        0 => Prior::stationary(&model).unwrap(),
        _ => Prior::diffuse(&model).unwrap().about_first_period(),
    };
    let periods: Vec<usize> = record
        .matrix("periods")
        .iter()
        .map(|&t| t as usize)
        .collect();
    let check = |name: &str, beliefs: &[Gaussian], means: &[usize], covariances: &[usize]| {
        record.check(
            &format!("{name}_means"),
            means.iter().map(|&t| column(&beliefs[t].mean)),
        );
        record.check(
            &format!("{name}_covariances"),
            covariances.iter().map(|&t| beliefs[t].covariance.clone()),
        );
    };

    let filtered = model.filter(&prior, &data).unwrap();
    for value in [
        filtered.log_likelihood(),
        model.log_likelihood(&prior, &data).unwrap(),
    ] {
        record.check("log_likelihood", [dmatrix![value]]);
    }
    record.check(
        "log_densities",
        periods.iter().map(|&t| dmatrix![filtered.log_densities[t]]),
    );
    check("predicted", &filtered.predicted_states, &periods, &periods);
    let diffuse_periods = record.matrix("diffuse_periods")[0] as usize;
    let resolved: Vec<usize> = periods
        .iter()
        .copied()
        .filter(|&t| t >= diffuse_periods)
        .collect();
    check("filtered", &filtered.states, &periods, &resolved);

    let smoothed = model.smooth(&prior, &data).unwrap();
    check("smoothed", &smoothed.states, &periods, &periods);
    // statsmodels has no shock to the first period's state, and keeps the measurement noise apart.
    let shocks = || periods.iter().map(|&t| &smoothed.shocks[t]);
    let own = Matrix::identity(record.matrix("shock_loading").ncols(), model.shocks());
    let noise = model.noise_loading();
    record.check(
        "shock_means",
        shocks().skip(1).map(|shock| &own * column(&shock.mean)),
    );
    record.check(
        "shock_covariances",
        shocks()
            .skip(1)
            .map(|shock| &own * &shock.covariance * own.transpose()),
    );
    record.check(
        "noise_means",
        shocks().map(|shock| noise * column(&shock.mean)),
    );
    record.check(
        "noise_variances_given_data",
        shocks().map(|shock| column(&(noise * &shock.covariance * noise.transpose()).diagonal())),
    );

    let ahead = Vec::from_iter(0..record.matrix("forecast_means").nrows());
    let forecast = model.forecast(&prior, &data, ahead.len()).unwrap();
    check("forecast", &forecast.observations, &ahead, &ahead);
}

#[test]
fn the_niles_local_level_matches_statsmodels() {
    agrees(include_str!("nile-level.txt"), nile());
}

#[test]
fn the_niles_local_level_matches_statsmodels_with_gaps() {
    agrees(include_str!("nile-level-gaps.txt"), nile());
}

#[test]
fn the_niles_local_trend_matches_statsmodels() {
    agrees(include_str!("nile-trend.txt"), nile());
}

#[test]
fn the_niles_local_trend_matches_statsmodels_with_gaps() {
    agrees(include_str!("nile-trend-gaps.txt"), nile());
}

#[test]
fn a_diffuse_common_trend_with_a_cycle_matches_statsmodels() {
    agrees(include_str!("macro-trend.txt"), log_levels());
}

#[test]
fn a_diffuse_common_trend_with_a_cycle_matches_statsmodels_with_gaps() {
    agrees(include_str!("macro-trend-gaps.txt"), log_levels());
}

#[test]
fn a_stationary_common_factor_matches_statsmodels() {
    agrees(include_str!("macro-factor.txt"), growth_rates());
}

#[test]
fn a_stationary_common_factor_matches_statsmodels_with_gaps() {
    agrees(include_str!("macro-factor-gaps.txt"), growth_rates());
}
