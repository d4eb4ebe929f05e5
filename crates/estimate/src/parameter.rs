//! A named parameter with a start, bounds and perhaps a prior.

use std::collections::BTreeSet;

use crate::random::{Generator, normal, uniform};
use crate::{Distribution, Error, Result};

/// A parameter to estimate. Its bounds are part of its range.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) start: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) prior: Option<Distribution>,
}

impl Parameter {
    /// An unbounded parameter, with the value from which the search starts.
    pub fn new(name: impl Into<String>, start: f64) -> Self {
        Self {
            name: name.into(),
            start,
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            prior: None,
        }
    }

    /// Sets the lower bound.
    pub fn at_least(self, lower: f64) -> Self {
        Self { lower, ..self }
    }

    /// Sets the upper bound.
    pub fn at_most(self, upper: f64) -> Self {
        Self { upper, ..self }
    }

    /// Sets the prior, which a posterior needs. A [`Search`](crate::Search) uses only its support.
    pub fn with_prior(self, prior: Distribution) -> Self {
        let prior = Some(prior);
        Self { prior, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value from which a search starts.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// Its lower and upper bounds, cut to the support of its prior. They may be infinite.
    pub fn bounds(&self) -> (f64, f64) {
        let Some((lower, upper)) = self.prior.map(|prior| prior.support()) else {
            return (self.lower, self.upper);
        };
        // Unlike `max` and `min`, this keeps a bound that is NaN, to be refused later.
        (
            self.lower.clamp(lower, f64::INFINITY),
            self.upper.clamp(f64::NEG_INFINITY, upper),
        )
    }

    /// Its prior, if it has one.
    pub fn prior(&self) -> Option<&Distribution> {
        self.prior.as_ref()
    }

    /// Whether its prior density is infinite at `value`.
    pub(crate) fn has_pole_at(&self, value: f64) -> bool {
        (self.prior).is_some_and(|prior| prior.log_density(value) == f64::INFINITY)
    }

    /// The parameter with [`Parameter::bounds`] as its own.
    pub(crate) fn cut_to_support(self) -> Self {
        let (lower, upper) = self.bounds();
        self.at_least(lower).at_most(upper)
    }

    /// A random start, as [`Search::also_from_random`](crate::Search::also_from_random) describes.
    pub(crate) fn scatter(&self, generator: &mut Generator) -> f64 {
        let Self {
            start,
            lower,
            upper,
            ..
        } = *self;
        let size = |gap: f64| if gap == 0.0 { 1.0 } else { gap.abs() };
        self.clamp(match self.prior {
            Some(prior) => prior.quantile_within((lower, upper), uniform(generator)),
            None if self.width().is_finite() => lower + self.width() * uniform(generator),
            None if lower.is_finite() => lower + size(start - lower) * normal(generator).exp(),
            None if upper.is_finite() => upper - size(upper - start) * normal(generator).exp(),
            None => start + size(start) * normal(generator),
        })
    }

    pub(crate) fn admits(&self, value: f64) -> bool {
        value.is_finite() && self.lower <= value && value <= self.upper
    }

    pub(crate) fn width(&self) -> f64 {
        self.upper - self.lower
    }

    pub(crate) fn clamp(&self, value: f64) -> f64 {
        value.clamp(self.lower, self.upper)
    }

    pub(crate) fn refuse(&self, problem: String) -> Error {
        Error::Parameter {
            name: self.name.clone(),
            problem,
        }
    }

    /// Requires a range that holds `value`, which belongs to start number `start`.
    pub(crate) fn check(&self, start: usize, value: f64) -> Result<()> {
        let Self { lower, upper, .. } = self;
        if self.width().is_nan() || self.width() <= 0.0 {
            return Err(self.refuse(format!(
                "needs a lower bound below its upper bound, not {lower} and {upper}"
            )));
        }
        if !self.admits(value) {
            return Err(self.refuse(format!(
                "is {value} in start {start}, but must be a finite number from {lower} to {upper}"
            )));
        }
        Ok(())
    }
}

pub(crate) fn check_names(parameters: &[Parameter]) -> Result<()> {
    let mut names = BTreeSet::new();
    match parameters.iter().find(|it| !names.insert(&it.name)) {
        Some(repeated) => Err(repeated.refuse("is declared twice".to_owned())),
        None => Ok(()),
    }
}
