//! The expected loss, and what filtering errors add to it.

use infoset_linalg::internal::{gram, product, vstack};

use super::{Block, PolicyOutcome};
use crate::{Error, Matrix, Prior, Result, StateSpace, Vector};

/// Where the economy stands when the loss starts to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// The policy is adopted in period 0. Before it, estimates are zero, the filter has converged,
    /// and nothing has been promised: `Ξ₋₁ = 0`. The loss is `(1 − δ) E Σ δᵗ L[t]`, or its limit if `δ = 1`.
    PeriodZero,
    /// The policy has always been in force, so the state is drawn from its stationary distribution.
    /// The loss is the unconditional mean of `L[t]`.
    Timeless,
}

/// An expected loss per period.
///
/// The value of an indicator is the fall in `total` when it is added.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loss {
    /// The loss under the agents' information.
    pub total: f64,
    /// The loss under the same rule, from the same state, if they saw it.
    pub full_information: f64,
    /// The difference. It can be negative if the model has forward-looking variables or terms in
    /// the estimates, since the public's ignorance then changes what policy can achieve.
    pub filtering: f64,
}

impl PolicyOutcome {
    /// The expected loss.
    ///
    /// The targets' estimates follow the full-information dynamics, with the innovations of the
    /// estimates in place of the shocks. Errors about the targets are orthogonal to them.
    pub fn loss(&self, start: Start) -> Result<Loss> {
        let discount = if start == Start::PeriodZero {
            self.discount
        } else {
            1.0
        };
        let (economy, targets) = (self.filter.economy(), self.loadings(Block::Targets));
        let weighted = |loading: &Matrix| product(&self.weight_factor.transpose(), loading);
        // Σ δᵗ L[t] after one round of innovations.
        let discounted_sum = |innovations: &Matrix| -> Result<f64> {
            let transition = economy.full_information_transition() * discount.sqrt();
            let moments =
                StateSpace::new(transition, innovations.clone(), weighted(&targets.certain))?
                    .moments()?;
            (0..self.weight_factor.ncols())
                .map(|i| moments.variance(i).ok_or(Error::InfiniteLoss))
                .sum()
        };
        // The factors leave out the errors about a trend that agents miss.
        if self
            .filter
            .error_variances(&weighted(&targets.on_errors))?
            .iter()
            .any(|x| x.is_infinite())
        {
            return Err(Error::InfiniteLoss);
        }
        let (predictions, errors) = self.filter.factors();
        let news = product(
            &product(self.filter.parallel_gain(), economy.indicators()),
            predictions,
        );
        let total = discounted_sum(&news)? + (weighted(&targets.on_errors) * errors).norm_squared();
        let mut full_information = discount * discounted_sum(economy.shock_loading())?;
        if discount < 1.0 {
            // In period 0 the informed agents also learn the error that the others start with.
            full_information += (1.0 - discount) * discounted_sum(predictions)?;
        }
        Ok(Loss {
            total,
            full_information,
            filtering: total - full_information,
        })
    }

    /// The distribution of the states and filtering errors before the first period, for the
    /// state-space models of [`equilibrium`](Self::equilibrium).
    pub fn prior(&self, start: Start) -> Result<Prior> {
        let errors = self.filter.factors().1;
        match start {
            Start::PeriodZero => Prior::new(
                Vector::zeros(2 * errors.nrows()),
                &gram(&vstack(&[errors, errors])),
            ),
            Start::Timeless => Prior::stationary(&self.filter.joint_process()?),
        }
    }
}
