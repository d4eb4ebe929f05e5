//! State-space models with their data.

use infoset::{Matrix, Prior, StateSpace};
use infoset_oracles::random::Draws;

use crate::{Case, PERIODS, Result, VARIANTS, observables, shrinkage};

/// The rows of `data`, over and over, for this many periods.
pub fn repeated(data: &Matrix, periods: usize) -> Matrix {
    Matrix::from_fn(periods, data.ncols(), |t, j| data[(t % data.nrows(), j)])
}

/// Removes each value with probability 0.05.
pub fn make_gaps(data: &mut Matrix) {
    let mut draws = Draws::new(4);
    for value in data {
        if draws.uniform(0.0, 1.0) < 0.05 {
            *value = f64::NAN;
        }
    }
}

/// A stationary model, whose measurement errors are independent of its shocks, and a sample.
pub struct Series {
    /// The model, in each variant.
    pub models: Vec<StateSpace>,
    /// A row for each period.
    pub data: Matrix,
}

impl Series {
    /// A dense random model with spectral radius 0.95, a shock and an error for each observable, and
    /// a sample drawn from it.
    pub fn random(states: usize) -> Result<Self> {
        let mut draws = Draws::new(3);
        let seen = observables(states);
        let transition = draws.transition(states, 0.95);
        let loading = draws.matrix(states, seen);
        let observation = draws.matrix(seen, states) / (states as f64).sqrt();
        let models = (0..VARIANTS)
            .map(|k| {
                StateSpace::new(
                    &transition * shrinkage(k),
                    loading.clone(),
                    observation.clone(),
                )?
                .with_measurement_errors(&Matrix::identity(seen, seen))
            })
            .collect::<infoset::Result<Vec<_>>>()?;
        let path = models[0].simulate(&Prior::stationary(&models[0])?, PERIODS, 3)?;
        Ok(Self {
            models,
            data: path.observations,
        })
    }

    /// The solution of a model file under full information, and its data.
    pub fn solved(case: &Case) -> Result<Self> {
        Ok(Self {
            models: (0..VARIANTS)
                .map(|k| case.careful_state_space(k, None))
                .collect::<Result<_>>()?,
            data: case.data.clone(),
        })
    }

    /// The log-likelihood, which includes finding the stationary distribution.
    pub fn log_likelihood(&self, variant: usize) -> Result<f64> {
        Ok(self.models[variant].long_run_log_likelihood(&self.data, 0)?)
    }

    /// The same number from the square-root filter.
    pub fn careful_log_likelihood(&self, variant: usize) -> Result<f64> {
        careful_log_likelihood(&self.models[variant], &self.data)
    }
}

pub(crate) fn careful_log_likelihood(model: &StateSpace, data: &Matrix) -> Result<f64> {
    Ok(model
        .filter(&Prior::long_run(model)?, data)?
        .log_likelihood())
}
