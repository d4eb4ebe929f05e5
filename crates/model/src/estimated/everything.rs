//! What `identification` checks in a file without `estimated_params`, and the calibrated values.

use std::sync::Arc;

use infoset_estimate::Parameter;

use super::{Covariance, EstimatedSet, Index, Quantity};
use crate::model::Context;
use crate::{Error, Matrix, Model};

impl Model {
    /// The model itself if it has `estimated_params`. Otherwise every parameter is estimated, from its
    /// calibrated value, and so is the standard deviation of every shock and measurement error.
    /// It may change in any release.
    #[doc(hidden)]
    pub fn with_something_estimated(&self) -> Result<Self, Error> {
        let given = self.estimated_set()?;
        if !given.parameters.is_empty() {
            return Ok(self.clone());
        }
        // Refuses a parameter that is needed but has no value.
        self.residuals()?;
        let (mut parameters, mut indices, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let symbols = &self.structure.symbols;
        let calibration = self.structure.calibration.as_ref();
        for (i, (symbol, &value)) in self.parameters().iter().zip(&self.values.given).enumerate() {
            if value.is_finite() && !calibration.is_some_and(|block| block.sets_parameter(i)) {
                parameters.push(Parameter::new(&symbol.name, value));
                indices.push(Index::Parameter(i));
                places.push(symbols.declared_at(&symbol.name));
            }
        }
        let mut free = |calibrated: &Covariance, first: usize, zeros_too: bool| {
            let sizes = Vec::from_iter(calibrated.deviations.iter().map(|size| size.at(&[])));
            let mut deviations = calibrated.deviations.clone();
            for (i, name) in calibrated.names.iter().enumerate() {
                if zeros_too || sizes[i] > 0.0 {
                    deviations[i] = Quantity::Estimated(parameters.len());
                    parameters.push(Parameter::new(format!("stderr {name}"), sizes[i]));
                    indices.push(Index::pair(first + i, first + i));
                    places.push(symbols.declared_at(name));
                }
            }
            // As in Dynare, correlations stay as the standard deviations move.
            let correlation = |&(i, j, covariance): &(usize, usize, f64)| {
                let value = covariance / (sizes[i] * sizes[j]);
                (i, j, Quantity::Calibrated(value.clamp(-1.0, 1.0)))
            };
            Covariance {
                of: calibrated.of,
                names: calibrated.names.clone(),
                deviations,
                correlations: calibrated.covariances.iter().map(correlation).collect(),
                covariances: Vec::new(),
            }
        };
        let estimated = EstimatedSet {
            at: given.at,
            shocks: free(&given.shocks, 0, true),
            errors: free(&given.errors, given.shocks.names.len(), false),
            parameters,
            indices,
            places,
            notes: Vec::new(),
        };
        let context = Context {
            estimated: Ok(estimated.into()),
            ..Context::clone(&self.context)
        };
        Ok(Self {
            context: Arc::new(context),
            ..self.clone()
        })
    }

    /// The values that the file assigns to the [estimated parameters](Self::estimated_parameters).
    /// It may change in any release.
    #[doc(hidden)]
    pub fn calibrated_estimates(&self) -> Result<Vec<f64>, Error> {
        let (shocks, errors) = self.report(self.context.covariances.clone())?;
        let entry = |matrix: &Matrix, i, j| match matrix[(i, j)] {
            variance if i == j => variance.sqrt(),
            0.0 => 0.0,
            covariance => covariance / (matrix[(i, i)] * matrix[(j, j)]).sqrt(),
        };
        let first = shocks.nrows();
        let value = |index: &Index| match *index {
            Index::Parameter(i) => self.values.given[i],
            Index::Pair(i, j) if i < first => entry(&shocks, i, j),
            Index::Pair(i, j) => entry(&errors, i - first, j - first),
        };
        Ok(self.estimated_set()?.indices.iter().map(value).collect())
    }
}
