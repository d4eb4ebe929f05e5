//! Predetermined variables that only keep a record, such as a price level that policy ignores.

use infoset_linalg::{UNIT_ROOT_TOLERANCE, spectral_radius};

use super::{Plan, PolicyModel};
use crate::{Matrix, Result};

impl PolicyModel {
    /// The plan with exact zeros on the variables that reach neither a forward-looking equation nor
    /// `watched`, whose leading columns are those of `X`.
    ///
    /// Rounding there would pass their unit roots on to the targets, and make the mean loss infinite.
    pub(super) fn without_bystanders(&self, mut plan: Plan, watched: &Matrix) -> Result<Plan> {
        let (states, dynamics) = (self.sizes().0, self.dynamics.certain());
        let (mut reached, mut bystanders): (Vec<usize>, Vec<usize>) = (0..states).partition(|&j| {
            watched
                .column(j)
                .iter()
                .chain(dynamics.column(j).iter().skip(states))
                .any(|&x| x != 0.0)
        });
        while let Some(i) = reached.pop() {
            reached.extend(bystanders.extract_if(.., |&mut j| dynamics[(i, j)] != 0.0));
        }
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
