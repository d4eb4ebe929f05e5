//! A named parameter with a start and bounds.

use crate::{Error, Result};

/// A parameter to estimate. Its bounds are part of its range.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) start: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Parameter {
    /// An unbounded parameter, with the value from which the search starts.
    pub fn new(name: impl Into<String>, start: f64) -> Self {
        Self {
            name: name.into(),
            start,
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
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
