//! The policy problem of Svensson's equations (1)–(6).

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{check_matrix, gram, hstack, product, sum, thin_factor};

use crate::{Error, Matrix, Result, Selection};

/// A linear economy, a quadratic loss and a set of indicators (Svensson, eqs. 1–6).
///
/// ```text
/// [X[t+1]; Ω x[t+1|t]] = A¹ z[t] + A² z[t|t] + B i[t] + [u[t+1]; 0]     z = (X, x)
/// Y[t] = C¹ z[t] + C² z[t|t] + C_i i[t]         the loss is E Σ δᵗ Y[t]' W Y[t]
/// Z[t] = D¹ z[t] + D² z[t|t] + v[t]             what the policymaker and the public both see
/// ```
///
/// `X` is predetermined, `x` forward-looking and `i` the instruments. `Ω` may be singular.
///
/// ```
/// use infoset::nalgebra::{self, dmatrix};
/// use infoset::{Block, PolicyModel, Start};
///
/// // π = 0.99 E π⁺ + 0.1 y + ν, where output y is the instrument and ν is white noise.
/// let model = PolicyModel::new(dmatrix![0.0, 0.0; -1.0, 1.0], dmatrix![0.0; -0.1], dmatrix![0.99], &dmatrix![1.0])?
///     .with_loss(dmatrix![0.0, 1.0; 0.0, 0.0], dmatrix![0.0; 1.0], &dmatrix![1.0, 0.0; 0.0, 0.25], 0.99)?;
/// let (discretion, commitment) = (model.discretion()?, model.commitment()?);
/// let output = discretion.response(Block::Instruments).on_estimates[0];
/// assert!((output + 0.1 / 0.26).abs() < 1e-12);
/// assert!(commitment.loss(Start::PeriodZero)?.total < discretion.loss(Start::PeriodZero)?.total);
/// # Ok::<(), infoset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolicyModel {
    pub(super) dynamics: Equations,
    pub(super) targets: Equations,
    pub(super) indicators: Equations,
    pub(super) lead: Matrix,
    /// Factors of `Σ_uu`, `Σ_vv` and `W`.
    pub(super) shock_loading: Matrix,
    pub(super) noise_loading: Matrix,
    pub(super) weight_factor: Matrix,
    pub(super) discount: f64,
    pub(super) selection: Selection,
}

/// `actual · z + estimated · z[t|t] + instruments · i`.
#[derive(Clone, Debug)]
pub(super) struct Equations {
    pub actual: Matrix,
    pub estimated: Matrix,
    instruments: Matrix,
}

impl Equations {
    fn new(actual: Matrix, instruments: Matrix) -> Self {
        Self {
            estimated: Matrix::zeros(actual.nrows(), actual.ncols()),
            actual,
            instruments,
        }
    }

    fn set_estimated(&mut self, name: &'static str, estimated: Matrix) -> Result<()> {
        check_matrix(name, &estimated, self.actual.nrows(), self.actual.ncols())?;
        self.estimated = estimated;
        Ok(())
    }

    /// The coefficients on `(X, x, i)` under full information.
    pub fn certain(&self) -> Matrix {
        hstack(&[&sum(&self.actual, &self.estimated), &self.instruments])
    }
}

impl PolicyModel {
    /// The economy with the given `A¹`, `B`, `Ω` and `Σ_uu`, whose size is the length of `X`.
    ///
    /// It has no loss yet, and `X` is observed exactly.
    pub fn new(
        dynamics: Matrix,
        instruments: Matrix,
        lead: Matrix,
        shock_covariance: &Matrix,
    ) -> Result<Self> {
        let (states, forward, count) =
            (shock_covariance.nrows(), lead.nrows(), instruments.ncols());
        let all = states + forward;
        let shock_loading = thin_factor("shock covariance", shock_covariance, states)?;
        check_matrix("lead matrix Ω", &lead, forward, forward)?;
        check_matrix("matrix A¹", &dynamics, all, all)?;
        check_matrix("matrix B", &instruments, all, count)?;
        Ok(Self {
            dynamics: Equations::new(dynamics, instruments),
            targets: Equations::new(Matrix::zeros(0, all), Matrix::zeros(0, count)),
            indicators: Equations::new(Matrix::identity(states, all), Matrix::zeros(states, count)),
            lead,
            shock_loading,
            noise_loading: Matrix::zeros(states, 0),
            weight_factor: Matrix::zeros(0, 0),
            discount: 1.0,
            selection: Selection::default(),
        })
    }

    /// Sets `A²`.
    pub fn with_estimates_in_dynamics(mut self, estimated: Matrix) -> Result<Self> {
        self.dynamics.set_estimated("matrix A²", estimated)?;
        Ok(self)
    }

    /// Sets `C¹`, `C_i`, `W` and `δ`, and `C² = 0`. `W` must be positive semidefinite, and `0 < δ ≤ 1`.
    pub fn with_loss(
        self,
        targets: Matrix,
        instruments: Matrix,
        weights: &Matrix,
        discount: f64,
    ) -> Result<Self> {
        let count = targets.nrows();
        check_matrix("matrix C¹", &targets, count, self.dynamics.actual.ncols())?;
        check_matrix("matrix C_i", &instruments, count, self.sizes().2)?;
        let weight_factor =
            thin_factor("weight matrix W", weights, count).map_err(|error| match error {
                MatrixError::NotPositiveSemidefinite { row, .. } => {
                    Error::LossNotConvex { target: row }
                }
                other => other.into(),
            })?;
        if !(discount > 0.0 && discount <= 1.0) {
            return Err(Error::InvalidArgument(format!(
                "the discount factor is {discount}, but must be above 0 and at most 1"
            )));
        }
        Ok(Self {
            targets: Equations::new(targets, instruments),
            weight_factor,
            discount,
            ..self
        })
    }

    /// Sets `C²`, for the targets already given.
    pub fn with_estimates_in_targets(mut self, estimated: Matrix) -> Result<Self> {
        self.targets.set_estimated("matrix C²", estimated)?;
        Ok(self)
    }

    /// Sets `D¹` and `Σ_vv`, which may be singular, and `D² = 0`.
    pub fn with_indicators(self, indicators: Matrix, noise_covariance: &Matrix) -> Result<Self> {
        let count = indicators.nrows();
        check_matrix(
            "matrix D¹",
            &indicators,
            count,
            self.dynamics.actual.ncols(),
        )?;
        let noise_loading = thin_factor("noise covariance", noise_covariance, count)?;
        let indicators = Equations::new(indicators, Matrix::zeros(count, self.sizes().2));
        Ok(Self {
            indicators,
            noise_loading,
            ..self
        })
    }

    /// Sets `D²`, for the indicators already given.
    pub fn with_estimates_in_indicators(mut self, estimated: Matrix) -> Result<Self> {
        self.indicators.set_estimated("matrix D²", estimated)?;
        Ok(self)
    }

    /// Sets which equilibrium is solved for.
    #[must_use]
    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// The lengths of `X`, `x` and `i`.
    pub(super) fn sizes(&self) -> (usize, usize, usize) {
        (
            self.shock_loading.nrows(),
            self.lead.nrows(),
            self.dynamics.instruments.ncols(),
        )
    }

    /// The period loss as a quadratic form in `(X, x, i)`, under full information.
    pub(super) fn period_loss(&self) -> Matrix {
        gram(&product(
            &self.targets.certain().transpose(),
            &self.weight_factor,
        ))
    }
}
