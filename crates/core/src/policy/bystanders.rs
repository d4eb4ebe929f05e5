//! Predetermined variables that only keep a record, such as a price level that policy ignores.

use infoset_linalg::internal::{others, reachable};
use infoset_linalg::{UNIT_ROOT_TOLERANCE, spectral_radius};

use super::{DecisionRule, PolicyModel};
use crate::{Matrix, Result};

impl PolicyModel {
    /// The plan with exact zeros on the variables that reach neither a forward-looking equation nor
    /// `watched`, whose leading columns are those of `X`.
    ///
    /// Rounding there would pass their unit roots on to the targets, and make the mean loss infinite.
    pub(super) fn without_bystanders(
        &self,
        mut plan: DecisionRule,
        watched: &Matrix,
    ) -> Result<DecisionRule> {
        let (states, dynamics) = (self.sizes().0, self.dynamics.certain());
        let is_watched = |j: usize| {
            let mut entries = watched
                .column(j)
                .into_iter()
                .chain(dynamics.column(j).into_iter().skip(states));
            entries.any(|&x| x != 0.0)
        };
        let reached = reachable(states, is_watched, |from, to| dynamics[(from, to)] != 0.0);
        let bystanders = others(states, &reached);
        // An explosive one does matter, since the equilibrium has to keep it in check.
        let own = dynamics
            .select_rows(&bystanders)
            .select_columns(&bystanders);
        if !bystanders.is_empty() && spectral_radius(&own)? <= 1.0 + UNIT_ROOT_TOLERANCE {
            for j in bystanders {
                plan.decisions.column_mut(j).fill(0.0);
                plan.multipliers.column_mut(j).fill(0.0);
            }
        }
        Ok(plan)
    }
}
