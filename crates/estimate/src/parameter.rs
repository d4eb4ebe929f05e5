//! A named parameter with a start, bounds and perhaps a prior.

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

    /// The parameter with [`Parameter::bounds`] as its own.
    pub(crate) fn cut_to_support(self) -> Self {
        let (lower, upper) = self.bounds();
        self.at_least(lower).at_most(upper)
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
