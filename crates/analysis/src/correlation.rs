//! Correlated shocks: the processes are driven by orthogonalised ones.

use infoset::linalg::internal::{row_norms, scaled, times};
use infoset::{Matrix, StateSpace};

use crate::solve::Solution;
use crate::{Error, ErrorKind, Result};

impl Solution {
    /// The shocks that are correlated with another, in the order in which they are orthogonalised.
    pub fn correlated_shocks(&self) -> Vec<String> {
        let (factor, count) = (&self.shock_factor, self.shocks.len());
        let is_correlated =
            |&k: &usize| (0..count).any(|j| j != k && factor[(j.max(k), j.min(k))] != 0.0);
        let correlated = (0..count).filter(is_correlated);
        correlated.map(|k| self.shocks[k].clone()).collect()
    }

    /// Whether the shock has any variance, if only one that earlier shocks explain.
    pub fn has_variance(&self, shock: usize) -> bool {
        self.shock_factor.row(shock).amax() > 0.0
    }

    /// The effect on the state of one of this solution's processes of a unit of each shock alone.
    ///
    /// If shocks are perfectly correlated, agents who filter take one of them alone to be impossible.
    /// It then counts as the nearest combination that can occur, in standard deviations.
    pub fn loading_in_own_units(&self, process: &StateSpace) -> Result<Matrix> {
        let count = self.shocks.len();
        let varying = Vec::from_iter((0..count).filter(|&k| self.has_variance(k)));
        let active = Vec::from_iter((0..count).filter(|&k| self.is_active(k)));
        if active.len() < varying.len() && self.partial.is_none() && self.several.is_none() {
            let holds = |i: usize, k: usize| f64::from(self.states[i] == self.shocks[k]);
            return Ok(Matrix::from_fn(process.states(), count, holds));
        }
        // The pseudo-inverse of the factor of the correlations, which the order does not affect.
        let factor = self.shock_factor.select_columns(&active);
        let sizes = row_norms(&factor).map(|size| if size > 0.0 { size } else { 1.0 });
        let (q, r) = scaled(&factor, sizes.as_slice(), &vec![1.0; active.len()])
            .qr()
            .unpack();
        let mut undo = r.solve_upper_triangular(&q.transpose()).ok_or_else(|| {
            Error::new(
                ErrorKind::Solution,
                "the shocks' correlations cannot be undone",
            )
        })?;
        for (mut column, size) in undo.column_iter_mut().zip(&sizes) {
            column /= *size;
        }
        Ok(times(
            &process.shock_loading().select_columns(&active),
            &undo,
        ))
    }
}
