//! Equilibria with partial information, by projection on truncated moving averages.
//!
//! ```text
//! lag·y[t-1] + current·y[t] + lead·E y[t+1] + expected·E y[t] + shock·e[t] = 0
//! ```
//!
//! The shocks have unit variance. A variable is the list of its responses to them, a covariance is
//! a dot product, and an expectation is a least-squares fit on the lags of what an agent sees.
//! There is no state space, filter, Riccati equation or eigenvalue here.
//!
//! [`Economy::solve`] finds an equilibrium, and [`Economy::defects`] judges one found elsewhere.

mod banded;
mod defects;
mod fixed_point;
mod gmres;
mod history;
mod scales;
mod series;

pub use defects::Defects;

use crate::{Matrix, Vector};

/// A linear economy, and who knows what in it. Matrices have one row for each equation.
#[derive(Clone, Debug)]
pub struct Economy {
    /// Coefficients on `y[t-1]`.
    pub lag: Matrix,
    /// Coefficients on `y[t]`.
    pub current: Matrix,
    /// Coefficients on `E y[t+1]`.
    pub lead: Matrix,
    /// Coefficients on `E y[t]`.
    pub expected: Matrix,
    /// Coefficients on the shocks `e[t]`.
    pub shock: Matrix,
    /// How to read each equation.
    pub rows: Vec<Row>,
    /// For each agent, the variables whose history it sees. Lags, noisy signals and expressions
    /// are further variables. A list may be empty or redundant.
    pub agents: Vec<Vec<usize>>,
    /// The shocks that cancel in an average over the continuum.
    pub idiosyncratic: Vec<usize>,
}

/// How to read an equation `f = 0`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    /// Whose expectation `E` is. `None` is full information.
    pub agent: Option<usize>,
    /// The chosen variable `x`. The row means `(x - E x) + E f = 0`, lags and shocks included.
    pub chooses: Option<usize>,
    /// The average `x`. The row holds for aggregate shocks, and `x` responds to no others.
    pub average: Option<usize>,
}

/// Where the iteration starts, which selects among equilibria.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Agents know nothing at first, so that their choices do not by themselves reveal anything.
    Ignorance,
    /// The solution under full information, which is returned if it reveals enough to sustain itself.
    FullInformation,
}

/// Responses to each shock, from impact on. Truncation distorts the last lags: use the first half.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    /// For each lag, variables × shocks.
    pub responses: Vec<Matrix>,
    /// For each agent, the responses of its estimates `E y[t]`, laid out likewise.
    pub estimates: Vec<Vec<Matrix>>,
}

impl Equilibrium {
    /// The variance of each variable; meaningless for one with a unit root.
    pub fn variances(&self) -> Vector {
        Vector::from_fn(self.responses[0].nrows(), |i, _| {
            self.responses.iter().map(|r| r.row(i).norm_squared()).sum()
        })
    }

    /// The largest response in the last quarter of the lags, relative to the largest of all.
    /// Unless there is a unit root, this is small when there are enough lags.
    pub fn tail(&self) -> f64 {
        let size = |from: usize| crate::dense::largest(self.responses[from..].iter().flatten());
        size(3 * self.responses.len() / 4) / size(0).max(f64::MIN_POSITIVE)
    }
}
