//! The VAR that an infinite sample from a state-space model would give.

use infoset_linalg::internal::{check_finite, product, sum};

use super::{Var, check_order};
use crate::{Error, Matrix, Prior, Result, StateSpace, Vector};

impl StateSpace {
    /// The projection of the observables on `order` of their own lags.
    ///
    /// Observables with unit roots are allowed: the result is then the limit as the trends' variance
    /// grows. If the regressors are linearly dependent, these are one of many sets of coefficients
    /// with the same forecasts. An observable that only repeats earlier ones gets zero weight.
    pub fn population_var(&self, order: usize) -> Result<Var> {
        let n = self.observables();
        check_order(order, n)?;
        // The projection is the filter's forecast after `order` periods. Gains do not depend on the
        // data, and without intercepts zeros satisfy any exact relation among the observables.
        let centred = self
            .observing(self.observation().clone())?
            .with_state_intercept(Vector::zeros(self.states()))?
            .with_noise_loading(self.noise_loading().clone())?;
        let prior = Prior::diffuse(self)?;
        let mut centred_prior = prior.clone();
        centred_prior.mean.fill(0.0);
        let filtered = centred.filter(&centred_prior, &Matrix::zeros(order + 1, n))?;
        let covariance = filtered.predicted_observations[order].covariance.clone();
        if covariance.iter().any(|x| x.is_infinite()) {
            return Err(Error::InvalidArgument(format!(
                "{order} lag(s) cannot track the model's trends, so the VAR's errors would have infinite variance"
            )));
        }

        // Substitute the filter's updates into the forecast, latest first. `weight` is on the
        // predicted state that the substitution has reached.
        let mut weight = self.observation().clone();
        let mut intercept = self.observation_intercept() + &weight * self.state_intercept();
        let mut coefficients = Vec::with_capacity(order);
        for gain in filtered.gains[..order].iter().rev() {
            let on_estimate = product(&weight, self.transition());
            let coefficient = product(&on_estimate, gain);
            weight = sum(&on_estimate, &-product(&coefficient, self.observation()));
            intercept +=
                &weight * self.state_intercept() - &coefficient * self.observation_intercept();
            coefficients.push(coefficient);
        }
        intercept += weight * self.transition() * prior.mean;
        check_finite(
            "population VAR",
            coefficients.iter().flatten().chain(&intercept),
        )?;
        Ok(Var {
            intercept,
            coefficients,
            covariance,
        })
    }
}
