//! Example 2, equations (29)–(31): the likelihood of an ARMA(1,1) by the Kalman filter.
//!
//! The intercept is printed as ρ y[t−1], where (30) has φ y[t−1].

use infoset::{Matrix, Prior, StateSpace, TimeVarying};
use infoset_estimate::{Parameter as Unknown, Search};
use infoset_oracles::dense::largest;
use infoset_oracles::time_series::{arma_log_density, arma_variance};
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, dvector};

use super::inflation::{DATA, annual};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table};
use crate::series::{NINETY_PERCENT, band_edge, linear, means};

/// `herbst-arma`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-arma",
    title: "An ARMA(1,1) as a state-space model, on US inflation",
    source: Source::Herbst,
    result: "eqs. 29–31",
    statement: "With the state (ε, ε₋₁) and the predetermined intercept φy₋₁, the Kalman filter gives the \
        likelihood of y = φy₋₁ + ε + θε₋₁ conditional on the first observation. With the state (y, ε) it gives \
        the whole likelihood, whose maximum is that of statsmodels. The lecture uses no data here; ours are \
        US inflation for 1966Q1–2004Q4, less its mean. The defaults are the estimates, rounded.",
    parameters: &[
        Parameter::real("phi", 0.95, "autoregressive coefficient, φ")
            .at_least(-0.999)
            .at_most(0.999),
        Parameter::real("theta", -0.38, "moving-average coefficient, θ")
            .at_least(-10.0)
            .at_most(10.0),
        Parameter::real("sigma", 1.14, "s.d. of the innovation, σ")
            .at_least(1e-3)
            .at_most(1e3),
    ],
    data: Some(DATA),
    run,
};

/// φ, θ and σ at the maximum of the likelihood of `SARIMAX` in statsmodels 0.15.0, and that maximum.
/// `crates/estimate/tests/maximum/record.py` prints them.
const STATSMODELS: ([f64; 3], f64) = ([0.951_005_59, -0.380_262_12, 1.142_788_76], -242.979_081_88);

/// The log density of all but the first observation given that one, by (30) and (31).
fn conditional_likelihood(parameters: [f64; 3], y: &[f64]) -> infoset::Result<f64> {
    let [phi, theta, sigma] = parameters;
    let shocks = StateSpace::new(
        dmatrix![0.0, 0.0; 1.0, 0.0],
        dmatrix![sigma; 0.0],
        dmatrix![1.0, theta],
    )?;
    let periods = y[..y.len() - 1].iter().map(|last| {
        shocks
            .clone()
            .with_observation_intercept(dvector![phi * last])
    });
    // The first observation is informative about its own ε, with which it has covariance σ².
    let share = sigma.powi(2) / arma_variance(parameters);
    let prior = Prior::new(
        dvector![share * y[0], 0.0],
        &dmatrix![sigma.powi(2) * (1.0 - share), 0.0; 0.0, 0.0],
    )?;
    TimeVarying::new(periods.collect::<infoset::Result<_>>()?)?
        .log_likelihood(&prior, &Matrix::from_column_slice(y.len() - 1, 1, &y[1..]))
}

/// The form with constant matrices and the state `(y, ε)`, and its stationary distribution.
fn constant_form([phi, theta, sigma]: [f64; 3]) -> infoset::Result<(StateSpace, Prior)> {
    let model = StateSpace::new(
        dmatrix![phi, theta; 0.0, 0.0],
        dmatrix![sigma; sigma],
        dmatrix![1.0, 0.0],
    )?;
    let prior = Prior::stationary(&model)?;
    Ok((model, prior))
}

fn run(inputs: &Inputs) -> Result<Report> {
    let parameters @ [phi, theta, sigma] = [
        inputs.real("phi")?,
        inputs.real("theta")?,
        inputs.real("sigma")?,
    ];
    let sample = inputs.sample()?;
    let (years, inflation) = (sample.times(), annual(sample));
    let mean = inflation.iter().sum::<f64>() / inflation.len() as f64;
    let y: Vec<f64> = inflation.iter().map(|rate| rate - mean).collect();
    let data = Matrix::from_column_slice(y.len(), 1, &y);
    let likelihood = |parameters| {
        constant_form(parameters).and_then(|(model, prior)| model.log_likelihood(&prior, &data))
    };
    let mut report = Report::default();

    let joint = arma_log_density(parameters, &y);
    let (oracle, tolerance) = (
        "normal density with the full covariance matrix",
        1e-9 * joint.abs(),
    );
    report.claim(
        Claim::new("conditional", "Equations (30) and (31), with d = φy₋₁, give the density of the later observations given the first", oracle)
            .equal(joint - arma_log_density(parameters, &y[..1]), conditional_likelihood(parameters, &y)?, tolerance)
            .erratum("herbst-arma-intercept"),
    );
    report.claim(
        Claim::new(
            "exact",
            format!(
                "The form with the state (y, ε) gives the density of all {} observations",
                y.len()
            ),
            oracle,
        )
        .equal(joint, likelihood(parameters)?, tolerance),
    );

    // The search is over stationary and invertible models, from white noise.
    let root = |name| Unknown::new(name, 0.0).at_least(-1.0).at_most(1.0);
    let maximum = Search::new([root("φ"), root("θ"), Unknown::new("σ", 1.0).at_least(0.0)])
        .maximise(|x| likelihood([x[0], x[1], x[2]]))?;
    let estimates = maximum.values();
    let header = ["parameter", "infoset", "statsmodels 0.15.0"];
    let columns = if sample.bundled { 3 } else { 2 };
    let mut table = Table::new(
        "Maximum-likelihood estimates",
        header.into_iter().take(columns),
    );
    for (i, name) in ["phi", "theta", "sigma"].into_iter().enumerate() {
        if sample.bundled {
            report.claim(
                Claim::new(
                    format!("estimate-{name}"),
                    format!("The maximum-likelihood estimate of {}", ["φ", "θ", "σ"][i]),
                    "statsmodels",
                )
                .equal(STATSMODELS.0[i], estimates[i], 1e-6),
            );
        }
        let row = [name.into(), estimates[i].into(), STATSMODELS.0[i].into()];
        table.row(row.into_iter().take(columns));
    }
    let (expected, route) = match sample.bundled {
        true => (STATSMODELS.1, "statsmodels"),
        false => (
            arma_log_density([0, 1, 2].map(|i| estimates[i]), &y),
            oracle,
        ),
    };
    report.claim(
        Claim::new("maximum", "The log-likelihood at the estimates", route).equal(
            expected,
            maximum.log_likelihood(),
            1e-7,
        ),
    );
    report.table("estimates", table);

    let along = |grid: &[f64]| {
        grid.iter()
            .map(|&theta| likelihood([phi, theta, sigma]))
            .collect::<infoset::Result<Vec<_>>>()
    };
    let (fine, coarse) = (linear(-0.8, 0.4, 49), linear(-0.8, 0.4, 7));
    let dense: Vec<f64> = coarse
        .iter()
        .map(|&theta| arma_log_density([phi, theta, sigma], &y))
        .collect();
    let gaps: Vec<f64> = along(&coarse)?
        .iter()
        .zip(&dense)
        .map(|(filter, dense)| filter / dense - 1.0)
        .collect();
    report.claim(
        Claim::new(
            "profile",
            "The two likelihoods agree at every θ marked (largest relative gap)",
            oracle,
        )
        .equal(0.0, largest(&gaps), 1e-9),
    );

    let (model, prior) = constant_form(parameters)?;
    let forecasts = model.filter(&prior, &data)?.predicted_observations;
    let label = "forecast one quarter ahead, with 90% band";
    let fit = Panel::new(
        format!("φ = {phi}, θ = {theta}, σ = {sigma}").replace('-', "−"),
        sample.axis(),
        "percent per year",
    )
    .line(
        sample.wording("US inflation less its mean"),
        years.clone(),
        y.clone(),
    )
    .band(
        label,
        years.clone(),
        band_edge(&forecasts, 0, -NINETY_PERCENT),
        band_edge(&forecasts, 0, NINETY_PERCENT),
    )
    .line(label, years, means(&forecasts, 0));
    let profile = Panel::new(
        format!("φ = {phi}, σ = {sigma}").replace('-', "−"),
        "moving-average coefficient θ",
        "log-likelihood",
    )
    .line("Kalman filter", fine.clone(), along(&fine)?)
    .points("full covariance matrix", coarse, dense);
    report.figure(
        "likelihood",
        Figure::new(sample.wording("The likelihood of an ARMA(1,1) for US inflation"))
            .panel(profile),
    );
    report.figure(
        "forecasts",
        Figure::new(sample.wording("The ARMA(1,1) forecasts of US inflation")).panel(fit),
    );
    Ok(report)
}
