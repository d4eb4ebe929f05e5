//! Keeping the likelihoods at different points comparable.
//!
//! A diffuse filter spends one observation on each trend, and what that adds to the log-likelihood is
//! not a density. If a persistence reaches one and so makes a further trend, the log-likelihood can
//! leap by 20 or more, and a sampler would never leave that sliver. So such points are rejected.

use std::sync::OnceLock;

use infoset_estimate::{Cause, Parameter, Rejection};

/// How many points are tried to find one with a likelihood.
const ATTEMPTS: usize = 200;

/// The number of observations that a model's trends take at ordinary values of its parameters.
#[derive(Debug, Default)]
pub struct Trends(OnceLock<Option<usize>>);

impl Trends {
    /// The log-likelihood at `values`, unless it has another number. `evaluate` gives both.
    pub fn comparable(
        &self,
        parameters: &[Parameter],
        values: &[f64],
        evaluate: impl Fn(&[f64]) -> Result<(f64, usize), Rejection>,
    ) -> Result<f64, Rejection> {
        let (value, found) = evaluate(values)?;
        let usual = self.0.get_or_init(|| {
            (0..ATTEMPTS).find_map(|attempt| Some(evaluate(&ordinary(parameters, attempt)).ok()?.1))
        });
        match *usual {
            Some(usual) if usual != found => Err(Rejection::new(
                Cause::UnitRoot,
                format!(
                    "the observables have {found} unit root(s) at these values, but {usual} at others, \
                     so the likelihoods cannot be compared"
                ),
            )),
            _ => Ok(value),
        }
    }
}

/// A point with no round numbers: next to the start, which may itself be special, and then further off.
fn ordinary(parameters: &[Parameter], attempt: usize) -> Vec<f64> {
    let reach = (1e-3 * 1.2_f64.powi(attempt as i32)).min(1.0);
    let value = |(i, parameter): (usize, &Parameter)| {
        let count = (1 + i + attempt * parameters.len()) as f64;
        let share = 0.01 + 0.98 * (count * count * std::f64::consts::FRAC_1_SQRT_2).fract();
        let (start, (lower, upper)) = (parameter.start(), parameter.bounds());
        let room = 2.0 * start.abs().max(0.5);
        let (low, high) = (lower.max(start - room), upper.min(start + room));
        let far =
            (parameter.prior()).map_or(low + share * (high - low), |prior| prior.quantile(share));
        start + reach * (far.max(lower).min(upper) - start)
    };
    parameters.iter().enumerate().map(value).collect()
}
