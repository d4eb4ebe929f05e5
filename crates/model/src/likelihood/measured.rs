//! From the estimated values to what the filter gets.

use std::borrow::Cow;

use infoset::{LinearModel, Prior, StateSpace};
use infoset_estimate::{Cause, Rejection};

use super::{Likelihood, rejection, wide_start};
use crate::{ErrorKind, Matrix, Model, Vector, fault, trend_origin};

/// What the equations give at one point.
pub struct Numbers {
    /// One for each entry of the layout.
    pub derivatives: Vec<f64>,
    /// The steady state of the observables.
    pub means: Vector,
    /// Their trends; empty if the file has none.
    pub slopes: Vec<f64>,
}

/// What the filter gets at one point.
pub struct Measured<'a> {
    pub process: StateSpace,
    /// None for the long run.
    pub prior: Option<Prior>,
    /// Without the trends.
    pub data: Cow<'a, Matrix>,
}

impl Likelihood {
    /// The observables in equilibrium, as they show in the data.
    pub(super) fn measured(&self, values: &[f64]) -> Result<Measured<'_>, Rejection> {
        let failed = |error| rejection(&error);
        (self.estimated.check(values)).map_err(|problem| Rejection::new(Cause::Other, problem))?;
        let numbers = match self.quickly(values) {
            Some(numbers) => numbers,
            None => self.carefully(values)?,
        };
        let (equations, errors) = self.equations(values, &numbers.derivatives)?;
        let (process, prior) = match self.initial_variance {
            None => (self.observed(equations).map_err(failed)?, None),
            Some(variance) => {
                let (rule, lagged) = (
                    equations.policy().map_err(failed)?,
                    equations.lagged_variables(),
                );
                let (process, prior) =
                    wide_start(&rule, &lagged, &self.observables, variance).map_err(failed)?;
                (process, Some(prior))
            }
        };
        let process =
            process.with_observation_intercept(self.means.clone().unwrap_or(numbers.means));
        let process = match errors {
            Some(errors) => process.and_then(|process| process.with_measurement_errors(&errors)),
            None => process,
        };
        Ok(Measured {
            process: process.map_err(failed)?,
            prior,
            data: self.detrended(&numbers.slopes),
        })
    }

    /// What a trend's slope is multiplied by in a period of the sample.
    pub(super) fn time(&self, period: usize) -> f64 {
        trend_origin(self.first_obs, self.data.nrows(), self.means.is_some()) + period as f64
    }

    pub(super) fn detrended(&self, slopes: &[f64]) -> Cow<'_, Matrix> {
        match slopes {
            [] => Cow::Borrowed(&self.data),
            _ => Cow::Owned((self.data).map_with_location(|t, i, x| x - slopes[i] * self.time(t))),
        }
    }

    /// The equations in shocks of unit variance, and the covariance of any measurement errors.
    pub(super) fn equations(
        &self,
        values: &[f64],
        derivatives: &[f64],
    ) -> Result<(LinearModel, Option<Matrix>), Rejection> {
        let invalid = |problem| Rejection::new(Cause::InvalidCovariance, problem);
        let failed = |error| rejection(&error);
        let (layout, shocks) = (&self.model.structure.layout, &self.estimated.shocks);
        let (declared, noises) = (shocks.names.len(), self.model.agents().noises.len());
        let [lag, current, lead, expected, mut shock] = layout.matrices(
            layout.columns.len(),
            declared + noises,
            derivatives.iter().copied(),
        );
        if shocks.is_diagonal() {
            let deviations = shocks.deviations(values).map_err(invalid)?;
            for (mut column, deviation) in shock.column_iter_mut().zip(deviations) {
                column *= deviation;
            }
        } else {
            let scaled = shock.columns(0, declared) * shocks.factor(values).map_err(invalid)?;
            shock.columns_mut(0, declared).copy_from(&scaled);
        }
        let errors = self
            .has_errors
            .then(|| self.estimated.errors.checked(values));
        let errors = errors.transpose().map_err(invalid)?;

        let mut equations = LinearModel::new(lag, current, lead, shock).map_err(failed)?;
        if !expected.is_empty() {
            equations = (equations.with_current_expectations(&expected)).map_err(failed)?;
        }
        Ok((equations, errors))
    }

    fn observed(&self, equations: LinearModel) -> infoset::Result<StateSpace> {
        match &self.common {
            Some(agent) => (agent.choosing(equations)?.with_selection(self.selection))
                .process(&self.observables, Some(&agent.signals)),
            None if self.model.agents().is_plain() => equations.process(&self.observables, None),
            None => (self.model.agents().model(equations)?)
                .with_tolerance(self.tolerance)?
                .with_selection(self.selection)
                .process(&self.observables),
        }
    }

    pub(super) fn quickly(&self, values: &[f64]) -> Option<Numbers> {
        self.compiled.as_ref()?.evaluate(values)
    }

    /// The route of [`Model::linearize`], which alone decides that a point has no steady state.
    fn carefully(&self, values: &[f64]) -> Result<Numbers, Rejection> {
        let context = self.model.context.clone();
        let model = self.model.moved(&self.estimated, values, context);
        Numbers::of(&model, &self.observables).map_err(|fault| {
            let cause = match fault.kind {
                ErrorKind::SteadyState => Cause::NoSteadyState,
                _ => Cause::Other,
            };
            Rejection::new(cause, fault.message)
        })
    }
}

impl Numbers {
    pub fn of(model: &Model, observables: &[usize]) -> fault::Result<Self> {
        let (derivatives, steady_state) = model.evaluate()?;
        model.check_derivatives(&derivatives)?;
        Ok(Self {
            derivatives,
            means: steady_state.select_rows(observables),
            slopes: match model.trends() {
                Some(_) => model.slopes()?.data.into(),
                None => Vec::new(),
            },
        })
    }
}
