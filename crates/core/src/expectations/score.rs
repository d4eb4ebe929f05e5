//! The log-likelihood of some variables of a [`LinearModel`], differentiated back to its matrices.

use infoset_linalg::internal::{
    add_multiple, column, column_mut, multiply, pick, times, transposed, view, zeros,
};

use super::{LinearModel, Rule};
use crate::information::Informed;
use crate::state_space::{Observed, Score};
use crate::{Error, Matrix, Result};

/// Derivatives with respect to `A₋`, `A₀`, `A₊`, `A_e` and `B`. Those to `A₋` are only for the
/// columns that were asked for.
pub type Slopes = [Matrix; 5];

impl LinearModel {
    /// The long-run log-likelihood of the [`process`](Self::process) with its derivatives, or `None`
    /// where a rank is in doubt. It is for infoset's own use, and may change in any release.
    ///
    /// `lagged` lists, in rising order, every variable that has a lag here or at points nearby.
    #[doc(hidden)]
    pub fn score(
        &self,
        lagged: &[usize],
        variables: &[usize],
        agents_observe: Option<&[usize]>,
        observed: &Observed,
    ) -> Result<Option<Score<Slopes>>> {
        for listed in [lagged, variables, agents_observe.unwrap_or_default()] {
            Error::check_variables(listed, self.current.nrows())?;
        }
        let mut rule = match Rule::new(self) {
            Some(rule) => rule,
            None => match Rule::of(self, &self.solution(None)?) {
                Some(rule) => rule,
                None => return Ok(None),
            },
        };
        let policy = rule.widened(&rule.solution, lagged);
        let rows = [lagged, variables].concat();
        let informed = match agents_observe {
            Some(_) if observed.initial_variance.is_some() => Informed::InDoubt,
            Some(seen) => self.informed(&mut rule, &policy, lagged, &rows, seen)?,
            None => Informed::Fully { is_certain: true },
        };
        let back = |adjoint| self.slopes(&rule, &policy, lagged, adjoint);
        let score = match informed {
            Informed::InDoubt => None,
            Informed::Fully { is_certain } => {
                let motion = self.motion(&policy, lagged, variables);
                let mut adjoint = zeros(policy.nrows(), policy.ncols());
                let score = match observed.initial_variance {
                    None => motion.score(observed, None),
                    Some(variance) => {
                        let entry = |i: usize, j: usize| variance * f64::from(rows[i] == rows[j]);
                        motion.score_from(observed, Matrix::from_fn(rows.len(), rows.len(), entry))
                    }
                };
                score.and_then(|mut score| {
                    score.is_certain &= is_certain;
                    add_rows(&mut adjoint, &rows, &score.model);
                    score.through(|_| back(adjoint))
                })
            }
            Informed::Partly(errors) => errors.score(observed).and_then(|score| {
                score.through(|[on_policy, on_states]| {
                    let mut slopes = back(on_policy)?;
                    errors.add_slopes(self, &rule, &on_states, &mut slopes)?;
                    Some(slopes)
                })
            }),
        };
        Ok(score)
    }

    /// From the derivative with respect to the full-information rule.
    fn slopes(
        &self,
        rule: &Rule,
        policy: &Matrix,
        lagged: &[usize],
        adjoint: Matrix,
    ) -> Option<Slopes> {
        let (n, width) = policy.shape();
        let motion = pick(policy, lagged, 0..width);
        let multipliers = rule.multipliers(adjoint, &motion)?;
        let mut slopes = [n, n, n, 0, width - lagged.len()].map(|columns| zeros(n, columns));
        subtract_multipliers(&mut slopes, &multipliers, policy, lagged);
        let (ahead, on_lags) = (
            times(&multipliers, transposed(&motion)),
            view(policy).columns(0..lagged.len()),
        );
        multiply(&mut slopes[2], -1.0, &ahead, transposed(on_lags), 0.0);
        slopes[3] = slopes[1].clone();
        Some(slopes)
    }
}

/// Adds the derivatives of `−⟨multipliers, [A₋ B] + A₀ · solution⟩`.
pub(crate) fn subtract_multipliers(
    slopes: &mut Slopes,
    multipliers: &Matrix,
    solution: &Matrix,
    lagged: &[usize],
) {
    let [lag, current, _, _, shock] = slopes;
    for (at, &j) in lagged.iter().enumerate() {
        add_multiple(column_mut(lag, j), -1.0, column(multipliers, at));
    }
    let on_shocks = &multipliers.as_slice()[lagged.len() * multipliers.nrows()..];
    add_multiple(shock.as_mut_slice(), -1.0, on_shocks);
    multiply(current, -1.0, multipliers, transposed(solution), 1.0);
}

/// Adds each row of `part` to the listed row of `whole`.
pub(crate) fn add_rows(whole: &mut Matrix, rows: &[usize], part: &Matrix) {
    for j in 0..part.ncols() {
        let target = column_mut(whole, j);
        for (&i, x) in rows.iter().zip(column(part, j)) {
            target[i] += x;
        }
    }
}
