//! Models with one lag and one lead, as model files give them.

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{blocks, check_finite, check_matrix, inverse_of_sum, product};

use super::{Determinacy, ForwardSystem};
use crate::{Matrix, Result, StateSpace};

/// `A₋ y[t−1] + A₀ y[t] + A₊ E y[t+1] + B ε[t] = 0`, under full information.
///
/// Shocks have unit variance, so their standard deviations are in `B`.
#[derive(Clone, Debug)]
pub struct LinearModel {
    lag: Matrix,
    current: Matrix,
    lead: Matrix,
    shock: Matrix,
}

/// The unique stable solution `y[t] = T y[t−1] + R ε[t]` of a [`LinearModel`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// `T`.
    pub transition: Matrix,
    /// `R`.
    pub impact: Matrix,
    /// The roots.
    pub determinacy: Determinacy,
}

impl LinearModel {
    /// The model with the matrices `A₋`, `A₀`, `A₊` and `B`. Any of them may be singular.
    pub fn new(lag: Matrix, current: Matrix, lead: Matrix, shock: Matrix) -> Result<Self> {
        let n = current.nrows();
        check_matrix("current matrix", &current, n, n)?;
        check_matrix("lag matrix", &lag, n, n)?;
        check_matrix("lead matrix", &lead, n, n)?;
        check_matrix("shock matrix", &shock, n, shock.ncols())?;
        Ok(Self {
            lag,
            current,
            lead,
            shock,
        })
    }

    /// The verdict and the roots.
    pub fn determinacy(&self) -> Result<Determinacy> {
        self.first_order(&self.lagged())?.determinacy()
    }

    /// The unique stable solution, or [`Error::NoUniqueSolution`](crate::Error::NoUniqueSolution).
    pub fn solve(&self) -> Result<Solution> {
        let lagged = self.lagged();
        let path = self.first_order(&lagged)?.solve()?;
        let transition = path.policy * lagged;
        let response = -inverse_of_sum(&self.current, &(&self.lead * transition))
            .ok_or(MatrixError::SingularPencil)?;
        let (transition, impact) = (
            product(&response, &self.lag),
            product(&response, &self.shock),
        );
        check_finite("solution", transition.iter().chain(&impact))?;
        Ok(Solution {
            transition,
            impact,
            determinacy: path.determinacy,
        })
    }

    /// The matrix that picks the variables that appear with a lag.
    fn lagged(&self) -> Matrix {
        let n = self.lag.nrows();
        let used: Vec<usize> = (0..n)
            .filter(|&j| self.lag.column(j).amax() > 0.0)
            .collect();
        Matrix::identity(n, n).select_rows(&used)
    }

    /// The system in those lags and `y[t]`.
    fn first_order(&self, lagged: &Matrix) -> Result<ForwardSystem> {
        let (k, n) = lagged.shape();
        ForwardSystem::new(
            &blocks(
                &Matrix::identity(k, k),
                &Matrix::zeros(k, n),
                &Matrix::zeros(n, k),
                &-&self.lead,
            ),
            &blocks(
                &Matrix::zeros(k, k),
                lagged,
                &(&self.lag * lagged.transpose()),
                &self.current,
            ),
            k,
        )
    }
}

impl Solution {
    /// The solution as a state-space model whose states are `y`, observed through `observation`.
    pub fn state_space(&self, observation: Matrix) -> Result<StateSpace> {
        StateSpace::new(self.transition.clone(), self.impact.clone(), observation)
    }
}
