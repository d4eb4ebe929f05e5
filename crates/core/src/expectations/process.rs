//! Chosen variables of a [`LinearModel`] in equilibrium, as a state-space model.

use infoset_linalg::internal::{RootBound, hstack, pick, product, vstack};

use super::{LinearModel, Rule};
use crate::state_space::Motion;
use crate::{Error, Matrix, Result, Selection, StateSpace};

impl LinearModel {
    /// The listed variables in equilibrium, on few states. The shocks are the model's, in order.
    ///
    /// Agents see the history of the variables in `agents_observe`, or everything if it is `None`.
    /// The responses and the errors are those of [`solve`](Self::solve) and
    /// [`solve_observing`](Self::solve_observing), but most models take a much quicker route.
    ///
    /// The states have no meaning of their own, and their number can change with the coefficients.
    /// Roots at one that the listed variables do not inherit are left out. If they inherit a unit
    /// root, even one that no shock moves, [`Prior::long_run`](crate::Prior::long_run) is diffuse. Its
    /// directions are orthonormal in the [lagged variables](Self::lagged_variables), which fixes the
    /// likelihood's constant.
    ///
    /// ```
    /// use infoset::LinearModel;
    /// use infoset::nalgebra::dmatrix;
    ///
    /// // A random walk a, and its growth g = a − a(−1).
    /// let model = LinearModel::new(
    ///     dmatrix![-1.0, 0.0; 1.0, 0.0],
    ///     dmatrix![1.0, 0.0; -1.0, 1.0],
    ///     dmatrix![0.0, 0.0; 0.0, 0.0],
    ///     dmatrix![-2.0; 0.0],
    /// )?;
    /// let growth = model.process(&[1], None)?;
    /// assert_eq!(growth.states(), 1);
    /// assert_eq!(growth.moments()?.variance(0), Some(4.0));
    /// # Ok::<(), infoset::Error>(())
    /// ```
    pub fn process(
        &self,
        variables: &[usize],
        agents_observe: Option<&[usize]>,
    ) -> Result<StateSpace> {
        Ok(self.traced_process(variables, agents_observe)?.0)
    }

    /// [`process`](Self::process), and whether doubling served. This is for tests, and may
    /// change in any release.
    #[doc(hidden)]
    pub fn traced_process(
        &self,
        variables: &[usize],
        agents_observe: Option<&[usize]>,
    ) -> Result<(StateSpace, bool)> {
        let n = self.current.nrows();
        Error::check_variables(variables, n)?;
        Error::check_variables(agents_observe.unwrap_or_default(), n)?;
        Ok(match self.process_by_doubling(variables, agents_observe)? {
            Some(process) => (process, true),
            None => (
                self.process_from_solution(variables, agents_observe)?,
                false,
            ),
        })
    }

    /// Each variable under full information, in terms of the [lagged ones](Self::lagged_variables) and
    /// then the shocks. It is for infoset's own use, and may change in any release.
    #[doc(hidden)]
    pub fn policy(&self) -> Result<Matrix> {
        match Rule::new(self) {
            Some(rule) => Ok(rule.widened(&rule.solution, rule.lagged())),
            None => self.policy_by_qz(),
        }
    }

    fn policy_by_qz(&self) -> Result<Matrix> {
        let solution = self.solution(None)?;
        let on_lags = solution.transition.select_columns(&self.lagged_variables());
        Ok(hstack(&[&on_lags, &solution.impact]))
    }

    fn process_by_doubling(
        &self,
        variables: &[usize],
        seen: Option<&[usize]>,
    ) -> Result<Option<StateSpace>> {
        let Some(mut rule) = Rule::new(self) else {
            return Ok(None);
        };
        let (motion, errors) = match seen {
            None => (
                self.motion(&rule.solution, rule.lagged(), variables),
                RootBound::Stable,
            ),
            Some(_) if self.selection == Selection::Revealing => return Ok(None),
            Some(seen) => match self.motion_observing(&mut rule, variables, seen) {
                Some(found) => found,
                None => return Ok(None),
            },
        };
        let lagged = rule.lagged().len();
        match motion.stationary_process(rule.roots, lagged)? {
            Some(process) => Ok(Some(process)),
            None if errors == RootBound::Stable => {
                Ok(Some(motion.lagged_process()?.with_unknown_start_of(lagged)))
            }
            // A trend in the agents' errors is a diffuse direction too, and `motion` leaves it out.
            None => Ok(None),
        }
    }

    fn process_from_solution(
        &self,
        variables: &[usize],
        seen: Option<&[usize]>,
    ) -> Result<StateSpace> {
        let Some(seen) = seen else {
            let lagged = self.lagged_variables();
            let motion = self.motion(&self.policy_by_qz()?, &lagged, variables);
            return Ok(
                match motion.stationary_process(RootBound::Unknown, lagged.len())? {
                    Some(stationary) => stationary,
                    None => motion.lagged_process()?.with_unknown_start_of(lagged.len()),
                },
            );
        };
        let indicators = Matrix::from_fn(seen.len(), self.current.nrows(), |i, j| {
            f64::from(seen[i] == j)
        });
        let all = self.solve_observing(&indicators)?.equilibrium.variables()?;
        let whole = all.observing(all.observation().select_rows(variables))?;
        let step = hstack(&[whole.transition(), whole.shock_loading()]);
        let motion = Motion {
            map: vstack(&[&step, &product(whole.observation(), &step)]),
            states: whole.states(),
        };
        Ok(motion
            .stationary_process(RootBound::Unknown, self.lagged_variables().len())?
            .unwrap_or(whole))
    }

    /// The motion of the lagged variables and the outputs, if `y[t]` has these leading coefficients
    /// on `(x[t−1], ε[t])`.
    pub(crate) fn motion(&self, rule: &Matrix, lagged: &[usize], outputs: &[usize]) -> Motion {
        let columns = 0..lagged.len() + self.shock.ncols();
        Motion {
            map: pick(rule, &[lagged, outputs].concat(), columns),
            states: lagged.len(),
        }
    }
}
