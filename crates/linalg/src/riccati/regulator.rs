//! The optimal linear regulator, as the dual of the filter.

use super::steady_filter;
use crate::check::{check_finite, check_matrix};
use crate::covariance::thin_factor;
use crate::dense::{blocks, gram};
use crate::{Error, Matrix, Result};

/// Minimise `Σ βᵗ (x'Qx + u'Ru + 2u'Nx)` subject to `x⁺ = A x + B u` and `β^(t/2) x → 0`.
///
/// The minimum is `x'Px`, where `P` is the stabilising solution of the Riccati equation
///
/// ```text
/// P = Q + βA'PA − (βB'PA + N)' (R + βB'PB)⁻¹ (βB'PA + N).
/// ```
///
/// The period loss must be positive semidefinite in `(x, u)`. Any of `A`, `Q`, `R` and `R + βB'PB`
/// may be singular. For a Kalman filter, pass the transposed transition and observation matrices.
#[derive(Clone, Debug)]
pub struct Regulator {
    pub(super) transition: Matrix,
    pub(super) control: Matrix,
    pub(super) state_cost: Matrix,
    pub(super) control_cost: Matrix,
    pub(super) cross_cost: Option<Matrix>,
    pub(super) discount: f64,
}

/// The value and policy of a [`Regulator`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RegulatorSolution {
    /// `P`: the minimised loss is `x'Px`.
    pub value: Matrix,
    /// `F` in the optimal rule `u = F x`. If several rules are optimal, a stabilising one.
    pub policy: Matrix,
    /// The spectral radius of `√β (A + B F)`.
    ///
    /// It is below one, unless the loss is blind to a unit root. It then equals one, and `P` is the
    /// limit of the stabilising rules' values, which finite horizons approach like 1/t.
    pub spectral_radius: f64,
}

impl Regulator {
    /// The problem with the given `A`, `B`, `Q` and `R`, no cross term and no discounting.
    pub fn new(
        transition: Matrix,
        control: Matrix,
        state_cost: Matrix,
        control_cost: Matrix,
    ) -> Self {
        Self {
            transition,
            control,
            state_cost,
            control_cost,
            cross_cost: None,
            discount: 1.0,
        }
    }

    /// Sets `N`, with one row for each control.
    #[must_use]
    pub fn with_cross_cost(self, cross_cost: Matrix) -> Self {
        Self {
            cross_cost: Some(cross_cost),
            ..self
        }
    }

    /// Sets `β`.
    #[must_use]
    pub fn with_discount(self, discount: f64) -> Self {
        Self { discount, ..self }
    }

    /// Solves the Riccati equation, and checks the residual and the stability of the answer.
    pub fn solve(&self) -> Result<RegulatorSolution> {
        self.by_doubling().map_or_else(|| self.by_reduction(), Ok)
    }

    /// [`solve`](Self::solve) for any input, singular or faulty. It is public only for tests.
    #[doc(hidden)]
    pub fn by_reduction(&self) -> Result<RegulatorSolution> {
        let (n, m) = (self.transition.nrows(), self.control.ncols());
        let cross = self
            .cross_cost
            .clone()
            .unwrap_or_else(|| Matrix::zeros(m, n));
        check_matrix("transition", &self.transition, n, n)?;
        check_matrix("control matrix", &self.control, n, m)?;
        check_matrix("cross cost", &cross, m, n)?;
        thin_factor("state cost", &self.state_cost, n)?;
        thin_factor("control cost", &self.control_cost, m)?;
        if !(self.discount > 0.0 && self.discount.is_finite()) {
            return Err(Error::Discount {
                value: self.discount,
            });
        }
        let loss = blocks(
            &self.state_cost,
            &cross.transpose(),
            &cross,
            &self.control_cost,
        );
        let targets = thin_factor("period loss", &loss, n + m)?;
        let root = self.discount.sqrt();
        let dual = steady_filter(
            &(self.transition.transpose() * root),
            &targets.rows(0, n).into_owned(),
            &(self.control.transpose() * root),
            &targets.rows(n, m).into_owned(),
        )
        .map_err(|error| match error {
            Error::Undetectable { modulus, state } => Error::Unstabilizable { modulus, state },
            other => other,
        })?;
        let value = gram(&dual.prediction);
        check_finite("value of the regulator", &value)?;
        Ok(RegulatorSolution {
            value,
            policy: -dual.forecast_gain.transpose(),
            spectral_radius: dual.spectral_radius,
        })
    }
}
