//! Vector autoregressions: implied by a model, or estimated.

mod fit;
mod population;

pub use fit::{Bands, VarFit};

use infoset_linalg::internal::{check_matrix, hstack, inverse_of_sum, row_norms, thin_factor};
use infoset_linalg::{RANK_TOLERANCE, covariance_factor};

use crate::state_space::check_vector;
use crate::{Error, Matrix, Result, StateSpace, Vector};

/// `y[t] = c + A₁ y[t−1] + … + A_p y[t−p] + u[t]`, with `Var u = Σ`.
#[derive(Clone, Debug, PartialEq)]
pub struct Var {
    intercept: Vector,
    coefficients: Vec<Matrix>,
    covariance: Matrix,
}

impl Var {
    /// The VAR with the given `c`, `A₁, …, A_p` and `Σ`.
    pub fn new(intercept: Vector, coefficients: Vec<Matrix>, covariance: Matrix) -> Result<Self> {
        let n = intercept.len();
        check_vector("intercept", &intercept, n)?;
        coefficients
            .iter()
            .try_for_each(|matrix| check_matrix("coefficient matrix", matrix, n, n))?;
        thin_factor("innovation covariance", &covariance, n)?;
        Ok(Self {
            intercept,
            coefficients,
            covariance,
        })
    }

    /// `c`.
    pub fn intercept(&self) -> &Vector {
        &self.intercept
    }

    /// `A₁, …, A_p`.
    pub fn coefficients(&self) -> &[Matrix] {
        &self.coefficients
    }

    /// `Σ`.
    pub fn covariance(&self) -> &Matrix {
        &self.covariance
    }

    /// The impact of unit shocks identified as in Blanchard and Quah (1989): shock `j` has no
    /// cumulated effect on the variables before `j`, and a positive one on variable `j`.
    ///
    /// The cumulated effect is taken to be `(I − A₁ − … − A_p)⁻¹ · impact`. An explosive VAR, as a
    /// bootstrap may draw, is not refused, although its responses have no sum. If `Σ` is singular,
    /// some columns are zero.
    pub fn long_run_impact(&self) -> Result<Matrix> {
        let n = self.intercept.len();
        let (identity, total) = (
            Matrix::identity(n, n),
            self.coefficients
                .iter()
                .fold(Matrix::zeros(n, n), |total, lag| total - lag),
        );
        let multiplier = inverse_of_sum(&identity, &total).ok_or_else(|| {
            Error::InvalidArgument("the VAR has a unit root, so its cumulated responses are infinite: difference the trending variables".into())
        })?;
        // Rotating a factor of Σ keeps its digits, which squaring the multiplier would lose.
        let factor = covariance_factor(&self.covariance)?;
        let long_run = &multiplier * &factor;
        let mut sources = Matrix::zeros(n, n);
        for (j, gross) in row_norms(&(multiplier.abs() * factor.abs()))
            .iter()
            .enumerate()
        {
            let mut own = long_run.row(j).transpose();
            // The second pass removes what rounding left of the first.
            for _ in 0..2 {
                own -= &sources * sources.tr_mul(&own);
            }
            if own.norm() > RANK_TOLERANCE * gross {
                sources.set_column(j, &own.normalize());
            }
        }
        Ok(factor * sources)
    }

    /// The companion form, in which `u = impact · ε`. It has the responses, moments and forecasts.
    ///
    /// For recursive identification, pass [`covariance_factor`] of `Σ`.
    pub fn state_space(&self, impact: &Matrix) -> Result<StateSpace> {
        let n = self.intercept.len();
        let size = n * self.coefficients.len().max(1);
        check_matrix("impact matrix", impact, n, impact.ncols())?;
        let mut transition = Matrix::from_fn(size, size, |i, j| f64::from(i == j + n));
        if !self.coefficients.is_empty() {
            transition
                .rows_mut(0, n)
                .copy_from(&hstack(&self.coefficients.iter().collect::<Vec<_>>()));
        }
        StateSpace::new(
            transition,
            impact.clone().resize_vertically(size, 0.0),
            Matrix::identity(n, size),
        )?
        .with_state_intercept(self.intercept.clone().resize_vertically(size, 0.0))
    }
}

/// Refuses a regression too large to be meant.
fn check_order(order: usize, variables: usize) -> Result<()> {
    const MOST_REGRESSORS: usize = 2000;
    if order.saturating_mul(variables.max(1)) > MOST_REGRESSORS {
        return Err(Error::InvalidArgument(format!(
            "{order} lags of {variables} variables exceed the limit of {MOST_REGRESSORS} regressors"
        )));
    }
    Ok(())
}
