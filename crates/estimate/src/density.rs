//! The log posterior in the parameters' own units, from their priors and a likelihood.

use std::fmt;

use crate::{Cause, Parameter, Rejection};

type Height = Result<f64, Rejection>;

pub(crate) fn other(detail: impl fmt::Display) -> Rejection {
    Rejection::new(Cause::Other, detail)
}

pub(crate) fn finite_height(height: f64) -> Height {
    match height.is_finite() {
        true => Ok(height),
        false => Err(other(format_args!("the log-likelihood is {height}"))),
    }
}

pub(crate) fn require_finite(gradient: &[f64]) -> Result<(), Rejection> {
    match gradient.iter().all(|slope| slope.is_finite()) {
        true => Ok(()),
        false => Err(other("the gradient is not finite")),
    }
}

fn require_length(parameters: &[Parameter], what: &str, list: &[f64]) -> Result<(), Rejection> {
    match (list.len(), parameters.len()) {
        (found, expected) if found == expected => Ok(()),
        (found, expected) => Err(other(format_args!(
            "there are {found} {what}, but {expected} parameters"
        ))),
    }
}

/// The sum of the priors' log densities, whatever the bounds.
pub(crate) fn log_prior(parameters: &[Parameter], values: &[f64]) -> f64 {
    let priors = parameters.iter().filter_map(Parameter::prior);
    let terms = priors.zip(values).map(|(prior, &at)| prior.log_density(at));
    terms.sum()
}

/// The log prior plus the log-likelihood, which is asked only within the bounds.
pub fn log_density(
    parameters: &[Parameter],
    values: &[f64],
    log_likelihood: impl FnOnce() -> Height,
) -> Height {
    require_length(parameters, "values", values)?;
    for (parameter, value) in parameters.iter().zip(values) {
        let (name, (lower, upper)) = (parameter.name(), parameter.bounds());
        if !(value.is_finite() && (lower..=upper).contains(value)) {
            return Err(other(format_args!(
                "{name} is {value}, but must be a finite number from {lower} to {upper}"
            )));
        }
    }
    match log_prior(parameters, values) {
        f64::INFINITY => Err(other("the prior density is infinite")),
        log_prior if log_prior.is_finite() => Ok(log_prior + finite_height(log_likelihood()?)?),
        _ => Err(other("the prior density is zero")),
    }
}

/// The same, where `log_likelihood` also fills in its gradient. That of the prior is added to it.
pub fn log_density_gradient(
    parameters: &[Parameter],
    values: &[f64],
    gradient: &mut [f64],
    log_likelihood: impl FnOnce(&mut [f64]) -> Height,
) -> Height {
    require_length(parameters, "places in the gradient", gradient)?;
    let height = log_density(parameters, values, || log_likelihood(gradient))?;
    let priors = parameters.iter().filter_map(Parameter::prior);
    for ((slope, prior), &value) in gradient.iter_mut().zip(priors).zip(values) {
        *slope += prior.log_density_slope(value);
    }
    require_finite(gradient).map(|()| height)
}
