//! Linear Gaussian state-space models. Nothing here knows any economics.

mod decoupled;
mod filter;
mod history;
mod hodrick_prescott;
mod inference;
mod innovations;
mod likelihood;
mod moments;
mod motion;
mod prior;
mod recursion;
mod responses;
mod schedule;
mod simulate;
mod smoother;
mod stationary;
mod time_varying;
mod trends;

pub use filter::{Filtered, Forecast};
pub use history::HistoricalDecomposition;
pub use inference::{Densities, Inference, Marginals};
pub use likelihood::{Observed, Score};
pub use moments::Moments;
pub(crate) use motion::{Motion, Subspace, moved_rows};
pub(crate) use prior::check_probability;
pub use prior::{Gaussian, Prior};
pub(crate) use recursion::{Recursion, check_data};
pub(crate) use schedule::check_periods;
pub(crate) use simulate::Normals;
pub use simulate::Path;
pub use smoother::Smoothed;
pub use time_varying::TimeVarying;

use infoset_linalg::internal::{check_matrix, hstack, thin_factor};

use crate::{Matrix, Result, Vector};

/// A state-space model with constant matrices. See [`TimeVarying`] for the other kind.
///
/// ```text
/// s[t] = c + T s[t−1] + R ε[t]
/// y[t] = d + Z s[t]   + D ε[t]        ε[t] ~ N(0, I), independent over time
/// ```
///
/// Shocks have unit variance, so their standard deviations are in `R` and `D`. A shock that loads on
/// both makes state and measurement noise correlated. Any covariance may be singular.
#[derive(Clone, Debug, PartialEq)]
pub struct StateSpace {
    transition: Matrix,
    shock_loading: Matrix,
    observation: Matrix,
    noise_loading: Matrix,
    state_intercept: Vector,
    observation_intercept: Vector,
    /// How many leading states had unknown values long ago. The others, such as agents' errors,
    /// started at zero.
    unknown_start: usize,
}

impl StateSpace {
    /// The model with the given `T`, `R` and `Z`, and no intercepts or measurement noise.
    pub fn new(transition: Matrix, shock_loading: Matrix, observation: Matrix) -> Result<Self> {
        let (states, shocks, observables) = (
            transition.nrows(),
            shock_loading.ncols(),
            observation.nrows(),
        );
        check_matrix("transition", &transition, states, states)?;
        check_matrix("shock loading", &shock_loading, states, shocks)?;
        check_matrix("observation matrix", &observation, observables, states)?;
        Ok(Self {
            transition,
            shock_loading,
            observation,
            noise_loading: Matrix::zeros(observables, shocks),
            state_intercept: Vector::zeros(states),
            observation_intercept: Vector::zeros(observables),
            unknown_start: 0,
        })
    }

    /// The model whose state noise `R ε` and measurement noise `D ε`, stacked, have this covariance.
    ///
    /// The shocks are those noises, orthogonalised in order.
    pub fn from_joint_covariance(
        transition: Matrix,
        observation: Matrix,
        covariance: &Matrix,
    ) -> Result<Self> {
        let states = transition.nrows();
        let factor = thin_factor(
            "joint covariance of the noises",
            covariance,
            states + observation.nrows(),
        )?;
        Self::new(transition, factor.rows(0, states).into_owned(), observation)?
            .with_noise_loading(factor.rows_range(states..).into_owned())
    }

    /// Sets `D`, the direct effect of the shocks on the observations.
    pub fn with_noise_loading(self, noise_loading: Matrix) -> Result<Self> {
        check_matrix(
            "noise loading",
            &noise_loading,
            self.observables(),
            self.shocks(),
        )?;
        Ok(Self {
            noise_loading,
            ..self
        })
    }

    /// Adds measurement errors with this covariance, as new shocks after the existing ones.
    pub fn with_measurement_errors(self, covariance: &Matrix) -> Result<Self> {
        let factor = thin_factor(
            "measurement error covariance",
            covariance,
            self.observables(),
        )?;
        Ok(Self {
            shock_loading: hstack(&[
                &self.shock_loading,
                &Matrix::zeros(self.states(), factor.ncols()),
            ]),
            noise_loading: hstack(&[&self.noise_loading, &factor]),
            ..self
        })
    }

    /// Sets `c`.
    pub fn with_state_intercept(self, state_intercept: Vector) -> Result<Self> {
        check_vector("state intercept", &state_intercept, self.states())?;
        Ok(Self {
            state_intercept,
            ..self
        })
    }

    /// Sets `d`.
    pub fn with_observation_intercept(self, observation_intercept: Vector) -> Result<Self> {
        check_vector(
            "observation intercept",
            &observation_intercept,
            self.observables(),
        )?;
        Ok(Self {
            observation_intercept,
            ..self
        })
    }

    /// Declares that the states started long ago at unknown values, and not at zero.
    ///
    /// A unit root that no shock moves, such as a constant level or a fixed seasonal, is then diffuse
    /// in [`Prior::long_run`], and so in the likelihood and in [`infer`](Self::infer). Moments and
    /// responses do not change. Solved economies declare this of their own variables, but not of
    /// their agents' errors.
    #[must_use]
    pub fn with_unknown_start(self) -> Self {
        let states = self.states();
        self.with_unknown_start_of(states)
    }

    /// The same for so many leading states, which must feed no later one that has a unit root.
    pub(crate) fn with_unknown_start_of(self, unknown_start: usize) -> Self {
        Self {
            unknown_start,
            ..self
        }
    }

    /// The same states and shocks, with `y = observation · s` in place of the observations.
    pub fn observing(&self, observation: Matrix) -> Result<Self> {
        Self::new(
            self.transition.clone(),
            self.shock_loading.clone(),
            observation,
        )?
        .with_unknown_start_of(self.unknown_start)
        .with_state_intercept(self.state_intercept.clone())
    }

    /// `T`.
    pub fn transition(&self) -> &Matrix {
        &self.transition
    }

    /// `R`.
    pub fn shock_loading(&self) -> &Matrix {
        &self.shock_loading
    }

    /// `Z`.
    pub fn observation(&self) -> &Matrix {
        &self.observation
    }

    /// `D`.
    pub fn noise_loading(&self) -> &Matrix {
        &self.noise_loading
    }

    /// `c`.
    pub fn state_intercept(&self) -> &Vector {
        &self.state_intercept
    }

    /// `d`.
    pub fn observation_intercept(&self) -> &Vector {
        &self.observation_intercept
    }

    /// The length of `s`.
    pub fn states(&self) -> usize {
        self.transition.nrows()
    }

    /// The length of `y`.
    pub fn observables(&self) -> usize {
        self.observation.nrows()
    }

    /// The length of `ε`.
    pub fn shocks(&self) -> usize {
        self.shock_loading.ncols()
    }
}

/// Requires the given length and finite entries.
pub(crate) fn check_vector(name: &'static str, vector: &Vector, length: usize) -> Result<()> {
    Ok(check_matrix(
        name,
        &Matrix::from_column_slice(vector.len(), 1, vector.as_slice()),
        length,
        1,
    )?)
}
