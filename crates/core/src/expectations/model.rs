//! Models with one lag and one lead, as model files give them.

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{
    any_nonzero, blocks, check_finite, check_matrix, column, hstack, product, solve_sum, sum,
};

use super::{Determinacy, ForwardSystem, Rule};
use crate::{Error, LARGE, Matrix, Result, Selection, StateSpace};

/// `A₋ y[t−1] + A₀ y[t] + A₊ E y[t+1] + A_e E y[t] + B ε[t] = 0`, the form of a model file.
///
/// Shocks have unit variance, so their standard deviations are in `B`. [`solve`](Self::solve) gives
/// agents full information, and [`solve_observing`](Self::solve_observing) less.
#[derive(Clone, Debug)]
pub struct LinearModel {
    pub(crate) lag: Matrix,
    /// `A₀`.
    pub(crate) actual: Matrix,
    /// `A₀ + A_e`.
    pub(crate) current: Matrix,
    pub(crate) lead: Matrix,
    pub(crate) shock: Matrix,
    /// Declared choices, as equation and variable. Their rows of `actual` only pick the variable.
    pub(crate) choices: Vec<(usize, usize)>,
    pub(crate) selection: Selection,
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
    /// The model with the matrices `A₋`, `A₀`, `A₊` and `B`, and `A_e = 0`. Any of them may be singular.
    pub fn new(lag: Matrix, current: Matrix, lead: Matrix, shock: Matrix) -> Result<Self> {
        let n = current.nrows();
        check_matrix("current matrix", &current, n, n)?;
        check_matrix("lag matrix", &lag, n, n)?;
        check_matrix("lead matrix", &lead, n, n)?;
        check_matrix("shock matrix", &shock, n, shock.ncols())?;
        Ok(Self {
            lag,
            actual: current.clone(),
            current,
            lead,
            shock,
            choices: Vec::new(),
            selection: Selection::default(),
        })
    }

    /// Sets `A_e`, the coefficients on the agents' estimates of the current variables.
    pub fn with_current_expectations(self, expected: &Matrix) -> Result<Self> {
        check_matrix(
            "matrix of current expectations",
            expected,
            self.actual.nrows(),
            self.actual.ncols(),
        )?;
        if !self.choices.is_empty() {
            return Err(Error::InvalidArgument(
                "current expectations must be set before choices are declared".into(),
            ));
        }
        Ok(Self {
            current: sum(&self.actual, expected),
            ..self
        })
    }

    /// The variables that appear with a lag.
    pub fn lagged_variables(&self) -> Vec<usize> {
        (0..self.lag.ncols())
            .filter(|&j| any_nonzero(column(&self.lag, j)))
            .collect()
    }

    /// The verdict and the roots.
    pub fn determinacy(&self) -> Result<Determinacy> {
        match self.large_rule() {
            Some(rule) => rule.determinacy(),
            None => self.first_order(&self.lagged())?.determinacy(),
        }
    }

    /// The unique stable solution, or [`Error::NoUniqueSolution`](crate::Error::NoUniqueSolution).
    pub fn solve(&self) -> Result<Solution> {
        self.solution(self.large_rule().as_ref())
    }

    /// The rule by doubling, for a caller who needs the roots too. QZ gives a small model's as quickly.
    pub(crate) fn large_rule(&self) -> Option<Rule> {
        (self.current.nrows() >= LARGE).then(|| Rule::new(self))?
    }

    /// The solution from the rule, or else by QZ.
    pub(crate) fn solution(&self, rule: Option<&Rule>) -> Result<Solution> {
        if let Some(rule) = rule {
            let (n, shocks) = self.shock.shape();
            let mut transition = Matrix::zeros(n, n);
            for (at, &j) in rule.lagged().iter().enumerate() {
                transition.set_column(j, &rule.solution.column(at));
            }
            return Ok(Solution {
                transition,
                impact: rule
                    .solution
                    .columns(rule.lagged().len(), shocks)
                    .into_owned(),
                determinacy: rule.determinacy()?,
            });
        }
        let lagged = self.lagged();
        let path = self.first_order(&lagged)?.solve()?;
        let transition = path.policy * lagged;
        let given = -hstack(&[&self.lag, &self.shock]);
        let both = solve_sum(&self.current, &product(&self.lead, &transition), &given)
            .ok_or(MatrixError::SingularPencil)?;
        let n = both.nrows();
        let (transition, impact) = (
            both.columns(0, n).into_owned(),
            both.columns_range(n..).into_owned(),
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
        Matrix::identity(n, n).select_rows(&self.lagged_variables())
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
            .map(StateSpace::with_unknown_start)
    }
}
