//! Optimal policy under commitment (Svensson, §3).

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{blocks, hstack, vstack};

use super::{DecisionRule, PolicyModel, PolicyOutcome};
use crate::{Error, ForwardSystem, Matrix, Result, SaddlePath, Verdict};

impl PolicyModel {
    /// The optimal policy under commitment (26)–(28).
    ///
    /// The multipliers are those of the Lagrangian `Σ δᵗ (L[t] + δ Ξ[t]'(Ω x[t+1] − A₂z[t] − B₂i[t]))`.
    /// Commitment from period 0 and the timeless perspective share this rule, and differ in where
    /// `Ξ` starts: see [`Start`](super::Start).
    pub fn commitment(&self) -> Result<PolicyOutcome> {
        self.outcome(&self.without_bystanders(self.commitment_plan()?, &self.period_loss())?)
    }

    /// The stable solution of the first-order conditions for the given period loss, in discounted variables.
    fn first_order_path(&self, loss: &Matrix) -> Result<SaddlePath> {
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
            &(loss * 2.0),
            &leads.transpose(),
        );
        let predetermined_first: Vec<usize> = (0..states)
            .chain(w + states..w + z)
            .chain(states..w + states)
            .collect();
        // Roots pair up around 1/√δ, so discount the variables to put that on the unit circle.
        let root = self.discount.sqrt();
        let (lead, current) = (
            lead.select_columns(&predetermined_first) / root,
            current.select_columns(&predetermined_first),
        );
        ForwardSystem::new(&lead, &current, z)?.solve()
    }

    /// Why the first-order conditions have no unique stable solution.
    fn diagnosis(&self, error: Error) -> Error {
        // A loss that sees every variable has a minimum if any path is stable.
        let stabilisable = || {
            let size = self.period_loss().nrows();
            self.first_order_path(&Matrix::identity(size, size)).is_ok()
        };
        match error {
            Error::NoUniqueSolution(_) if !stabilisable() => Error::Unstabilizable,
            Error::NoUniqueSolution(roots) if roots.verdict != Verdict::NoStableSolution => Error::InvalidArgument(
                "the first-order conditions have a root of modulus 1/√δ, which the loss does not \
                 see; with a unit root in the model, use a discount factor below one"
                    .into(),
            ),
            Error::NoUniqueSolution(_) | Error::Matrix(MatrixError::SingularPencil) => Error::PolicyNotUnique,
            other => other,
        }
    }

    pub(super) fn commitment_plan(&self) -> Result<DecisionRule> {
        let (states, forward, instruments) = self.sizes();
        let root = self.discount.sqrt();
        let path = self
            .first_order_path(&self.period_loss())
            .map_err(|error| self.diagnosis(error))?;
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
        Ok(DecisionRule {
            decisions: rules.rows(0, forward + instruments).into_owned(),
            multipliers: rules.rows_range(forward + instruments..).into_owned(),
        })
    }
}
