//! Chosen variables of a [`LinearModel`] in equilibrium, as a state-space model.

use infoset_linalg::internal::hstack;

use super::LinearModel;
use crate::{Error, Matrix, Result, StateSpace};

impl LinearModel {
    /// The listed variables in equilibrium. The shocks are the model's, in order.
    ///
    /// Agents see the history of the variables in `agents_observe`, or everything if it is `None`.
    /// The errors are those of [`solve`](Self::solve) and [`solve_observing`](Self::solve_observing).
    pub fn process(
        &self,
        variables: &[usize],
        agents_observe: Option<&[usize]>,
    ) -> Result<StateSpace> {
        let (n, shocks) = self.shock.shape();
        let mut listed = variables.iter().chain(agents_observe.unwrap_or_default());
        if let Some(index) = listed.find(|&&index| index >= n) {
            return Err(Error::InvalidArgument(format!(
                "there is no variable at index {index}: the model has {n}"
            )));
        }
        let whole = match agents_observe {
            Some(seen) => self
                .solve_observing(&Matrix::identity(n, n).select_rows(seen))?
                .equilibrium
                .variables()?,
            None => {
                let (solution, lagged) = (self.solve()?, self.lagged_variables());
                let rule = hstack(&[
                    &solution.transition.select_columns(&lagged),
                    &solution.impact,
                ]);
                StateSpace::new(
                    rule.select_rows(&lagged)
                        .resize_vertically(rule.ncols(), 0.0),
                    Matrix::identity(shocks, shocks).insert_rows(0, lagged.len(), 0.0),
                    rule,
                )?
            }
        };
        whole.observing(whole.observation().select_rows(variables))
    }
}
