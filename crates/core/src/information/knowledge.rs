//! What agents end up knowing about the variables, however the state vector is laid out.

use infoset_linalg::internal::{
    Spread, check_matrix, condition, lyapunov_factor, row_norms, times, vstack,
};
use infoset_linalg::spectral_radius;

use super::{EndogenousFilter, Equilibrium, Required, Revelation};
use crate::{Error, Matrix, Result, StateSpace, Vector};

/// An error with less than this share of its variable's typical size is rounding.
const KNOWN: f64 = 1e-8;

/// What the indicators reveal about the variables of an [`Equilibrium`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Knowledge {
    /// `Instant` if this period's indicators alone determine every variable, `Asymptotic` if the
    /// history does, and `Never` otherwise.
    pub verdict: Revelation,
    /// The largest modulus among the [roots that decide revelation](EndogenousFilter::revelation_roots).
    /// `None` if some shock has no separate effect on the indicators on impact.
    pub deciding_root: Option<f64>,
    /// The periods in which the slowest filtering error halves: zero if errors end after finitely many
    /// periods, and infinite if they fall only like 1/t or one of them is a random walk.
    pub half_life: f64,
    /// The variance of the agents' error about each variable. It is zero for those that they know,
    /// and infinite if the error is a random walk.
    pub error_variances: Vector,
}

impl EndogenousFilter {
    /// The errors `combinations · f`, on the process of the filtering errors alone.
    fn errors_about(&self, combinations: &Matrix) -> Result<StateSpace> {
        StateSpace::new(
            self.error_transition(),
            self.economy
                .errors_of(&self.steady, self.economy.shock_loading()),
            combinations.clone(),
        )
    }

    /// The variance of the agents' error about each row of `combinations · ξ`. It is exactly zero if
    /// they know it, and infinite if the error is a random walk.
    pub fn error_variances(&self, combinations: &Matrix) -> Result<Vector> {
        check_matrix(
            "combinations of the states",
            combinations,
            combinations.nrows(),
            self.sizes.len(),
        )?;
        if self.revelation() != Revelation::Never {
            return Ok(Vector::zeros(combinations.nrows()));
        }
        let deviations = if self.error_covariance().iter().all(|x| x.is_finite()) {
            row_norms(&times(combinations, &self.factors.1))
        } else {
            let moments = self.errors_about(combinations)?.moments()?;
            let deviation = |i, _| moments.variance(i).map_or(f64::INFINITY, f64::sqrt);
            Vector::from_fn(combinations.nrows(), deviation)
        };
        let sizes = combinations.abs() * Vector::from_column_slice(&self.sizes);
        Ok(deviations.zip_map(
            &sizes,
            |x, size| if x <= KNOWN * size { 0.0 } else { x * x },
        ))
    }

    pub(super) fn require_known(&self, required: &Required) -> Result<()> {
        match (required.equations.iter())
            .zip(&self.error_variances(&required.combinations)?)
            .find(|(_, variance)| **variance > 0.0)
        {
            Some((&equation, &error_variance)) => Err(Error::InformationallyInfeasible {
                equation,
                error_variance,
            }),
            None => Ok(()),
        }
    }
}

impl Equilibrium {
    /// The agents' errors `y − ŷ` about the variables.
    pub fn errors(&self) -> Result<StateSpace> {
        self.filter().errors_about(self.on_states())
    }

    /// Whether, and how fast, agents learn the variables.
    pub fn knowledge(&self) -> Result<Knowledge> {
        let filter = self.filter();
        let error_variances = filter.error_variances(self.on_states())?;
        let verdict = if error_variances.iter().any(|&variance| variance > 0.0) {
            Revelation::Never
        } else if self.determined_at_once()? {
            Revelation::Instant
        } else {
            Revelation::Asymptotic
        };
        let deciding_root = filter
            .revelation_roots()
            .map(|roots| roots.first().map_or(0.0, |root| root.norm()));
        // With spare indicators the gain's own roots are a matter of choice, and the fixed ones are not.
        let root = match (verdict, deciding_root) {
            (Revelation::Instant, _) => 0.0,
            _ if error_variances
                .iter()
                .any(|variance| variance.is_infinite()) =>
            {
                1.0
            }
            (Revelation::Asymptotic, Some(root)) if root <= 1.0 => root,
            _ => filter.error_persistence(),
        };
        let half_life = if root >= 1.0 - infoset_linalg::UNIT_ROOT_TOLERANCE {
            f64::INFINITY
        } else if root < 1e-7 {
            0.0
        } else {
            0.5_f64.ln() / root.ln()
        };
        Ok(Knowledge {
            verdict,
            deciding_root,
            half_life,
            error_variances,
        })
    }

    /// Whether the variables are functions of the current indicators, wherever shocks take the economy.
    fn determined_at_once(&self) -> Result<bool> {
        let (economy, count) = (self.filter().economy(), self.on_states().nrows());
        let n = economy.indicators().nrows();
        let process = self.process_of(
            &vstack(&[economy.indicators(), self.on_states()]),
            &vstack(&[economy.indicator_feedback(), self.on_estimates()]),
        )?;
        // Any stable multiple of the transition reaches the same states.
        let damping = 0.95 / spectral_radius(process.transition())?.max(1.0);
        let reached = lyapunov_factor(&(process.transition() * damping), process.shock_loading())?;
        let map = process.observation().rows(0, n + count).into_owned();
        let mut tiers = [Spread::new(&map, &reached, &Matrix::zeros(map.nrows(), 0))];
        condition(&mut tiers, &(0..n).collect::<Vec<_>>());
        let left = row_norms(&tiers[0].factor(n..map.nrows()));
        Ok(left
            .iter()
            .zip(tiers[0].gross().iter().skip(n))
            .all(|(error, size)| *error <= KNOWN * size))
    }
}
