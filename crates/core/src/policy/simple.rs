//! The economy under a given instrument rule.

use infoset_linalg::internal::{check_matrix, product, sum};

use super::{DecisionRule, PolicyModel, PolicyOutcome};
use crate::{Determinacy, ForwardSystem, Matrix, Result};

/// `i[t] = on_estimates · z[t|t] + on_forecasts · z[t+1|t] + on_indicators · Z[t]`, where `z = (X, x)`.
///
/// Terms that are not given are zero. To respond to a lag, such as last period's instrument, make it
/// a predetermined variable.
#[derive(Clone, Debug, Default)]
pub struct SimpleRule {
    estimates: Option<Matrix>,
    forecasts: Option<Matrix>,
    indicators: Option<Matrix>,
}

impl SimpleRule {
    /// The rule `i = 0`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the response to the estimates of `(X, x)`.
    #[must_use]
    pub fn on_estimates(self, coefficients: Matrix) -> Self {
        Self {
            estimates: Some(coefficients),
            ..self
        }
    }

    /// Sets the response to the forecasts of next period's `(X, x)`.
    #[must_use]
    pub fn on_forecasts(self, coefficients: Matrix) -> Self {
        Self {
            forecasts: Some(coefficients),
            ..self
        }
    }

    /// Sets the response to the indicators as they are, noise included.
    #[must_use]
    pub fn on_indicators(self, coefficients: Matrix) -> Self {
        Self {
            indicators: Some(coefficients),
            ..self
        }
    }
}

impl PolicyModel {
    /// Whether the rule gives a unique stable equilibrium. That does not depend on the noise.
    pub fn rule_determinacy(&self, rule: &SimpleRule) -> Result<Determinacy> {
        self.closed_by(rule)?.0.determinacy()
    }

    /// The economy under the rule, or [`Error::NoUniqueSolution`](crate::Error::NoUniqueSolution).
    pub fn under_rule(&self, rule: &SimpleRule) -> Result<PolicyOutcome> {
        let (system, watched) = self.closed_by(rule)?;
        let decisions = system.solve()?.policy;
        let plan = DecisionRule {
            multipliers: Matrix::zeros(0, decisions.ncols()),
            decisions,
        };
        self.outcome(&self.without_bystanders(plan, &watched)?)
    }

    /// The system in the estimates of `(X, v, x, i)`. The indicators equal their own estimates.
    ///
    /// With it comes a matrix whose nonzero columns are the elements of `z` that the rule responds to.
    fn closed_by(&self, rule: &SimpleRule) -> Result<(ForwardSystem, Matrix)> {
        let ((states, forward, instruments), noise) = (self.sizes(), self.noise_loading.ncols());
        let z = states + forward;
        let coefficients = |name, given: &Option<Matrix>, columns| -> Result<Matrix> {
            let matrix = given
                .clone()
                .unwrap_or_else(|| Matrix::zeros(instruments, columns));
            check_matrix(name, &matrix, instruments, columns)?;
            Ok(matrix)
        };
        let estimates = coefficients("response to the estimates", &rule.estimates, z)?;
        let forecasts = coefficients("response to the forecasts", &rule.forecasts, z)?;
        let indicators = coefficients(
            "response to the indicators",
            &rule.indicators,
            self.noise_loading.nrows(),
        )?;

        let size = z + instruments;
        let (mut lead, mut current) = (Matrix::zeros(size, size), Matrix::identity(size, size));
        lead.view_mut((0, 0), (states, states)).fill_with_identity();
        lead.view_mut((states, states), (forward, forward))
            .copy_from(&self.lead);
        lead.view_mut((z, 0), (instruments, z))
            .copy_from(&forecasts);
        current.rows_mut(0, z).copy_from(&self.dynamics.certain());
        let response = sum(
            &estimates.insert_columns(z, instruments, 0.0),
            &product(&indicators, &self.indicators.certain()),
        );
        current
            .view_mut((z, 0), (instruments, z))
            .copy_from(&-response.columns(0, z));

        let with_noise = |matrix: Matrix| {
            matrix
                .insert_columns(states, noise, 0.0)
                .insert_rows(states, noise, 0.0)
        };
        let (mut lead, mut current) = (with_noise(lead), with_noise(current));
        lead.view_mut((states, states), (noise, noise))
            .fill_with_identity();
        current
            .view_mut((z + noise, states), (instruments, noise))
            .copy_from(&-(indicators * &self.noise_loading));
        Ok((
            ForwardSystem::new(&lead, &current, states + noise)?,
            response.columns(0, z).abs() + forecasts.abs(),
        ))
    }
}
