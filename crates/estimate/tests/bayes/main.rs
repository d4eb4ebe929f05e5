//! Priors, modes and samplers against closed forms, Dynare and ArviZ.

mod arviz;
mod calibration;
mod checkpoints;
mod conjugate;
mod mode;
mod priors;
mod refusals;
mod reproducibility;
mod shapes;

use infoset_estimate::{Distribution, Draws, Family, Metropolis, Parameter, Posterior, Smc};

fn prior(family: Family, mean: f64, deviation: f64) -> Distribution {
    Distribution::new(family, Some(mean), Some(deviation), None, None).unwrap()
}

fn flat(lower: f64, upper: f64) -> Distribution {
    Distribution::new(Family::Uniform, None, None, Some(lower), Some(upper)).unwrap()
}

/// A parameter that starts at its prior mean.
fn parameter(name: &str, prior: Distribution) -> Parameter {
    Parameter::new(name, prior.mean()).with_prior(prior)
}

fn standard_normals(count: usize) -> Vec<Parameter> {
    let named = |i| parameter(&format!("x{i}"), prior(Family::Normal, 0.0, 1.0));
    (0..count).map(named).collect()
}

/// Draws from Metropolis and from SMC.
fn both_samplers(posterior: &Posterior, seed: u64) -> [Draws; 2] {
    let mode = posterior.mode(2, seed).unwrap();
    [
        Metropolis::new(5000, seed).sample(posterior, &mode, 4),
        Smc::new(500, seed).sample(posterior, 2),
    ]
    .map(Result::unwrap)
}

/// Requires an estimate to be within four of its standard errors, and these to be below `largest`.
#[track_caller]
fn assert_within(estimate: f64, error: f64, exact: f64, largest: f64) {
    assert!(
        (estimate - exact).abs() < 4.0 * error && error < largest,
        "expected {exact}, found {estimate} ± {error}"
    );
}
