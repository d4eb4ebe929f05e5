//! The best coefficients of a simple rule.

use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;

use super::{PolicyModel, SimpleRule, Start};
use crate::{Error, Result};

/// The loss relative to that at the first guess.
struct Objective<'a> {
    loss: &'a dyn Fn(&[f64]) -> Result<f64>,
    unit: f64,
}

impl CostFunction for Objective<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, coefficients: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        /// Worse than any rule that the search could accept.
        const REJECTED: f64 = 1e100;
        Ok((self.loss)(coefficients).map_or(REJECTED, |loss| loss / self.unit))
    }
}

impl PolicyModel {
    /// The coefficients that minimise the expected loss among the rules `rule(coefficients)`.
    ///
    /// The search is Nelder and Mead's (1965), restarted until it gains nothing. It is local, and
    /// passes over rules without a unique stable equilibrium. `guess` must have one. If the loss
    /// keeps falling as a coefficient grows, the search stops where the gain is below rounding;
    /// bound such a coefficient inside `rule`.
    pub fn best_coefficients(
        &self,
        rule: impl Fn(&[f64]) -> SimpleRule,
        guess: &[f64],
        start: Start,
    ) -> Result<Vec<f64>> {
        const RESTARTS: usize = 20;
        let loss =
            |coefficients: &[f64]| Ok(self.under_rule(&rule(coefficients))?.loss(start)?.total);
        let (unit, mut best, mut lowest) = (loss(guess)?, guess.to_vec(), 1.0);
        if guess.is_empty() || unit == 0.0 {
            return Ok(best);
        }
        let failed = |cause: argmin::core::Error| {
            Error::InvalidArgument(format!(
                "the search for the best coefficients failed: {cause}"
            ))
        };
        for _ in 0..RESTARTS {
            let mut simplex = vec![best.clone(); best.len() + 1];
            for (i, vertex) in simplex[1..].iter_mut().enumerate() {
                vertex[i] += 0.2 * vertex[i].abs().max(0.1);
            }
            let solver = NelderMead::new(simplex)
                .with_sd_tolerance(1e-14 * lowest)
                .map_err(failed)?;
            let search = Executor::new(Objective { loss: &loss, unit }, solver)
                .configure(|state| state.max_iters(200 * guess.len() as u64));
            let state = search.run().map_err(failed)?.state;
            let gain = lowest - state.get_best_cost();
            if let Some(found) = state.get_best_param().filter(|_| gain > 0.0) {
                (best, lowest) = (found.clone(), state.get_best_cost());
            }
            if gain <= 1e-11 * lowest.max(1e-6) {
                return Ok(best);
            }
        }
        Err(Error::InvalidArgument(format!(
            "the search for the best coefficients was still gaining after {RESTARTS} restarts, at {best:?}: the loss may have no minimum in this family of rules"
        )))
    }
}
