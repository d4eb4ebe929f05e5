//! The Markov-perfect equilibrium under discretion (Svensson, §2).

use infoset_linalg::internal::{blocks, inverse, product, sum, vstack};
use infoset_linalg::{Error as MatrixError, Regulator, spectral_radius};

use super::{DecisionRule, PolicyModel, PolicyOutcome};
use crate::{Error, Matrix, Result};

/// How one backward iteration ended.
enum Ending {
    /// `(x, i) = decisions · X`.
    Settled(Matrix),
    /// Some period's problem had no unique solution.
    Singular,
    /// With this last relative change.
    Unsettled(f64),
}

impl PolicyModel {
    /// The equilibrium in which the policymaker reoptimises every period (7)–(8).
    ///
    /// With endogenous states there can be several. This one is the limit of finite horizons with no
    /// terminal loss. If that limit does not exist or is explosive, a terminal loss is added, and
    /// then the iteration is damped. Without forward-looking variables it is the optimal regulator.
    pub fn discretion(&self) -> Result<PolicyOutcome> {
        let decisions = if self.lead.is_empty() {
            self.regulator()?
        } else {
            self.markov_policy()?
        };
        let (states, noise) = (self.sizes().0, self.noise_loading.ncols());
        let plan = DecisionRule {
            decisions: decisions.insert_columns(states, noise, 0.0),
            multipliers: Matrix::zeros(0, states + noise),
        };
        self.outcome(&self.without_bystanders(plan, &self.period_loss())?)
    }

    fn regulator(&self) -> Result<Matrix> {
        let (states, _, instruments) = self.sizes();
        let (dynamics, loss) = (self.dynamics.certain(), self.period_loss());
        let part = |at, shape| loss.view(at, shape).into_owned();
        let problem = Regulator::new(
            dynamics.columns(0, states).into_owned(),
            dynamics.columns_range(states..).into_owned(),
            part((0, 0), (states, states)),
            part((states, states), (instruments, instruments)),
        );
        let solution = match problem
            .with_cross_cost(part((states, 0), (instruments, states)))
            .with_discount(self.discount)
            .solve()
        {
            Err(MatrixError::Unstabilizable { .. }) => return Err(Error::Unstabilizable),
            solved => solved?,
        };
        // The regulator picks one of many optimal rules when R + δB'VB is singular.
        let effect = dynamics.columns_range(states..).into_owned();
        let later = product(&product(&effect.transpose(), &solution.value), &effect);
        inverse(&(part((states, states), (instruments, instruments)) + later * self.discount))
            .ok_or(Error::PolicyNotUnique)?;
        Ok(solution.policy)
    }

    fn markov_policy(&self) -> Result<Matrix> {
        let states = self.sizes().0;
        let size = self.period_loss().amax();
        let mut failure = Error::PolicyNotUnique;
        for (terminal, step) in [(0.0, 1.0), (size, 1.0), (size, 0.3)] {
            match self.iterate_backwards(Matrix::identity(states, states) * terminal, step)? {
                Ending::Settled(decisions) => return Ok(decisions),
                Ending::Unsettled(change) => failure = Error::DiscretionUnsettled { change },
                Ending::Singular => {}
            }
        }
        // If commitment fails too, its cause is the deeper one.
        self.commitment_plan()?;
        Err(failure)
    }

    /// Iterates `(V, G) ↦ (V, G)` from a terminal value, moving the share `step` of the way each time.
    fn iterate_backwards(&self, mut value: Matrix, step: f64) -> Result<Ending> {
        const SETTLED: f64 = 1e-13;
        /// Rounding can keep the change above `SETTLED`.
        const ACCEPTED: f64 = 1e-10;
        let (states, forward, instruments) = self.sizes();
        let (free, loss, dynamics) = (
            forward + instruments,
            self.period_loss(),
            self.dynamics.certain(),
        );
        let (motion, equations) = (
            dynamics.rows(0, states).into_owned(),
            dynamics.rows_range(states..).into_owned(),
        );
        let most = (5e9 / ((states + free) as f64).powi(3)).clamp(2e3, 5e4) as usize;
        let mut decisions = Matrix::zeros(free, states);
        let mut sizes = decisions.clone();
        let (mut change, mut calm) = (f64::INFINITY, 0);
        for _ in 0..most {
            // Minimise over (x, i), given X and the public's expectation x⁺ = G X⁺.
            let objective = &loss + motion.transpose() * &value * &motion * self.discount;
            let constraint = sum(
                &equations,
                &-product(&(&self.lead * decisions.rows(0, forward)), &motion),
            );
            let on_free = constraint.columns_range(states..).into_owned();
            let conditions = blocks(
                &objective.view((states, states), (free, free)).into_owned(),
                &on_free.transpose(),
                &on_free,
                &Matrix::zeros(forward, forward),
            );
            let given = vstack(&[
                &objective.view((states, 0), (free, states)).into_owned(),
                &constraint.columns(0, states).into_owned(),
            ]);
            let Some(undo) = inverse(&conditions) else {
                return Ok(if change.is_finite() {
                    Ending::Unsettled(change)
                } else {
                    Ending::Singular
                });
            };
            let undo = undo.rows(0, free).into_owned();
            let best = -product(&undo, &given);
            let path = vstack(&[&Matrix::identity(states, states), &best]);
            let next = path.transpose() * objective * &path;

            sizes = sizes.sup(&(undo.abs() * given.abs()));
            change = (&best - &decisions)
                .zip_map(&sizes, |x, size| if x == 0.0 { 0.0 } else { x / size })
                .amax();
            value += ((&next + next.transpose()) / 2.0 - &value) * step;
            decisions += (best - &decisions) * step;
            if !value.iter().all(|x| x.abs() < 1e150) {
                return Ok(Ending::Unsettled(change));
            }
            // An effect can take as many periods as there are states to reach the policy.
            calm = if change < SETTLED { calm + 1 } else { 0 };
            if calm > states + 1 {
                break;
            }
        }
        let transition = motion * vstack(&[&Matrix::identity(states, states), &decisions]);
        let stable =
            change < ACCEPTED && spectral_radius(&transition)? * self.discount.sqrt() < 1.0;
        Ok(if stable {
            Ending::Settled(decisions)
        } else {
            Ending::Unsettled(change)
        })
    }
}
