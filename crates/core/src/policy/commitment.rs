//! Optimal policy under commitment (Svensson, §3).

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{blocks, hstack, vstack};

use super::{Plan, PolicyModel, PolicyOutcome};
use crate::{Error, ForwardSystem, Matrix, Result, Verdict};

impl PolicyModel {
    /// The optimal policy under commitment (26)–(28).
    ///
    /// The multipliers are those of the Lagrangian `Σ δᵗ (L[t] + δ Ξ[t]'(Ω x[t+1] − A₂z[t] − B₂i[t]))`.
    /// Commitment from period 0 and the timeless perspective share this rule, and differ in where
    /// `Ξ` starts: see [`Start`](super::Start).
    pub fn commitment(&self) -> Result<PolicyOutcome> {
        self.outcome(&self.commitment_plan()?)
    }

    pub(super) fn commitment_plan(&self) -> Result<Plan> {
        let (states, forward, instruments) = self.sizes();
        let (z, w) = (states + forward, states + forward + instruments);
        let dynamics = self.dynamics.certain();
        let leads = blocks(
            &Matrix::identity(states, states),
            &Matrix::zeros(states, forward),
            &Matrix::zeros(forward, states),
            &self.lead,
        )
        .insert_columns(z, instruments, 0.0);
        // The model and the first-order conditions, in (X, x, i) and the multipliers (φ, Ξ₋₁).
        let lead = blocks(
            &leads,
            &Matrix::zeros(z, z),
            &Matrix::zeros(w, w),
            &(dynamics.transpose() * self.discount),
        );
        let current = blocks(
            &dynamics,
            &Matrix::zeros(z, z),
            &(self.period_loss() * 2.0),
            &leads.transpose(),
        );
        let predetermined_first: Vec<usize> = (0..states)
            .chain(w + states..w + z)
            .chain(states..w + states)
            .collect();
        // Roots pair up around 1/√δ, so discount the variables to put that on the unit circle.
        let root = self.discount.sqrt();
        let path = ForwardSystem::new(&(lead.select_columns(&predetermined_first) / root), &current.select_columns(&predetermined_first), z)?
            .solve()
            .map_err(|error| match error {
                Error::NoUniqueSolution(roots) if roots.verdict == Verdict::NoStableSolution => Error::Unstabilizable,
                Error::NoUniqueSolution(_) => Error::InvalidArgument(
                    "the first-order conditions have a root of modulus 1/√δ, which policy cannot move or the loss does not \
                     see; with a unit root in the model, use a discount factor below one"
                        .into(),
                ),
                Error::Matrix(MatrixError::SingularPencil) => Error::PolicyNotUnique,
                other => other,
            })?;
        let rules = vstack(&[
            &path.policy.rows(0, forward + instruments).into_owned(),
            &(path.transition.rows_range(states..) / root),
        ]);
        let noise = Matrix::zeros(rules.nrows(), self.noise_loading.ncols());
        let rules = hstack(&[
            &rules.columns(0, states).into_owned(),
            &noise,
            &rules.columns_range(states..).into_owned(),
        ]);
        Ok(Plan {
            decisions: rules.rows(0, forward + instruments).into_owned(),
            multipliers: rules.rows_range(forward + instruments..).into_owned(),
        })
    }
}
