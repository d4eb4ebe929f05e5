//! The log-likelihood with its gradient.

use infoset_estimate::{Cause, Rejection};

use super::Likelihood;
use super::differences::by_differences;

impl Likelihood {
    /// Whether [`gradient`](Self::gradient) is exact at ordinary values, and so costs only a few
    /// likelihoods.
    pub fn has_gradient(&self) -> bool {
        false
    }

    /// The value of [`at`](Self::at), to rounding, and its derivative with respect to each value.
    pub fn gradient(&self, values: &[f64], gradient: &mut [f64]) -> Result<f64, Rejection> {
        if gradient.len() != values.len() {
            let detail = "the gradient needs one place for each value";
            return Err(Rejection::new(Cause::Other, detail));
        }
        let value = self.at(values)?;
        by_differences(|values| self.at(values), values, value, gradient)?;
        Ok(value)
    }
}
