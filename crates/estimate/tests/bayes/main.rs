//! Priors, modes and samplers against closed forms, Dynare and ArviZ.

mod arviz;
mod calibration;
mod checkpoints;
mod conjugate;
mod gradients;
mod kernels;
mod mode;
mod priors;
mod refusals;
mod reproducibility;
mod shapes;

use infoset_estimate::{
    Distribution, Draws, Family, Kernel, Metropolis, Parameter, Posterior, Rejection, Smc,
};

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

/// The gradient of a log-likelihood that is constant.
fn level(_: &[f64], gradient: &mut [f64]) -> Result<f64, Rejection> {
    gradient.fill(0.0);
    Ok(0.0)
}

/// The posterior for a log-likelihood that also fills in its gradient.
fn with_gradient<'a>(
    parameters: Vec<Parameter>,
    both: impl Fn(&[f64], &mut [f64]) -> Result<f64, Rejection> + Clone + Sync + 'a,
) -> Posterior<'a> {
    let copy = both.clone();
    let alone = move |theta: &[f64]| copy(theta, &mut theta.to_vec());
    Posterior::new(parameters, alone)
        .unwrap()
        .with_gradient(both)
}

/// Draws from SMC and from each kernel; from NUTS only if there is a gradient.
fn all_samplers(posterior: &Posterior, seed: u64) -> Vec<Draws> {
    let mode = posterior.mode(2, seed).unwrap();
    let chains = |kernel, draws| {
        let settings = Metropolis::new(draws, seed).with_kernel(kernel);
        settings.sample(posterior, &mode, 4)
    };
    let nuts = posterior.has_gradient().then(|| chains(Kernel::Nuts, 1500));
    let others = [
        chains(Kernel::RandomWalk, 5000),
        chains(Kernel::Independence, 2500),
        Smc::new(500, seed).sample(posterior, 2),
    ];
    others.into_iter().chain(nuts).map(Result::unwrap).collect()
}

/// Requires an estimate to be within four of its standard errors, and these to be below `largest`.
#[track_caller]
fn assert_within(estimate: f64, error: f64, exact: f64, largest: f64) {
    assert!(
        (estimate - exact).abs() < 4.0 * error && error < largest,
        "expected {exact}, found {estimate} ± {error}"
    );
}
