//! What is believed about the state before the sample.

use std::sync::OnceLock;

use infoset_linalg::internal::{check_finite, check_matrix, gram, product, thin_factor};

use super::decoupled::Decoupled;
use super::stationary::{stationary_factor, stationary_moments};
use super::{StateSpace, check_vector};
use crate::{Error, Matrix, Result, Vector};

/// The mean and covariance of a normal distribution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gaussian {
    /// The mean.
    pub mean: Vector,
    /// The covariance. Entries are infinite where a diffuse prior has not yet been resolved.
    pub covariance: Matrix,
}

impl Gaussian {
    /// The standard deviation of each element.
    pub fn standard_deviations(&self) -> Vector {
        self.covariance.diagonal().map(f64::sqrt)
    }

    /// The lower and upper ends of each element's central interval with the given probability.
    pub fn interval(&self, probability: f64) -> Result<(Vector, Vector)> {
        check_probability(probability)?;
        let half = self.standard_deviations()
            * (std::f64::consts::SQRT_2 * statrs::function::erf::erf_inv(probability));
        Ok((&self.mean - &half, &self.mean + half))
    }

    pub(super) fn from_factors(mean: Vector, diffuse: &Matrix, finite: &Matrix) -> Result<Self> {
        let mut covariance = gram(finite);
        check_finite("filter", mean.iter().chain(&covariance))?;
        if diffuse.ncols() > 0 {
            let unbounded = product(diffuse, &diffuse.transpose());
            covariance.zip_apply(&unbounded, |entry, order| {
                if order != 0.0 {
                    *entry = f64::INFINITY.copysign(order);
                }
            });
        }
        Ok(Self { mean, covariance })
    }
}

/// Requires a number strictly between zero and one.
pub(crate) fn check_probability(probability: f64) -> Result<()> {
    if probability > 0.0 && probability < 1.0 {
        return Ok(());
    }
    Err(Error::InvalidArgument(format!(
        "a band's probability must lie between 0 and 1, not at {probability}"
    )))
}

/// The distribution of the state in the period before the first observation.
#[derive(Clone, Debug)]
pub struct Prior {
    pub(crate) mean: Vector,
    finite: Finite,
    pub(crate) diffuse: Matrix,
    pub(crate) about_first_period: bool,
    /// The `T` and `R` under which the covariance is stationary, apart from the diffuse directions.
    stationary_under: Option<(Matrix, Matrix)>,
}

/// The finite part of a prior's covariance.
#[derive(Clone, Debug)]
enum Finite {
    Factor(Matrix),
    /// The stationary covariance of a plainly stable model. The fast likelihood needs no factor,
    /// so that is computed when it is first used.
    Stable {
        covariance: Matrix,
        transition: Matrix,
        loading: Matrix,
        factor: OnceLock<Result<Matrix>>,
    },
}

impl Prior {
    /// A normal prior. The covariance may be singular.
    pub fn new(mean: Vector, covariance: &Matrix) -> Result<Self> {
        let factor = thin_factor("prior covariance", covariance, mean.len())?;
        Ok(Self {
            finite: Finite::Factor(factor),
            ..Self::known(mean)?
        })
    }

    /// A state known exactly.
    pub fn known(state: Vector) -> Result<Self> {
        check_vector("prior mean", &state, state.len())?;
        let none = Matrix::zeros(state.len(), 0);
        Ok(Self {
            mean: state,
            finite: Finite::Factor(none.clone()),
            diffuse: none,
            about_first_period: false,
            stationary_under: None,
        })
    }

    /// The stationary distribution. It is an error if the model has a unit or explosive root.
    pub fn stationary(model: &StateSpace) -> Result<Self> {
        if let Some(prior) = Self::plainly_stable(model) {
            return Ok(prior);
        }
        let parts = Decoupled::new(model)?;
        parts.require_stationary()?;
        Self::from_parts(model, &parts, false)
    }

    /// Diffuse along the unit and explosive roots, and stationary along the others.
    ///
    /// The diffuse directions are orthonormal, which fixes the constant in the likelihood.
    pub fn diffuse(model: &StateSpace) -> Result<Self> {
        match Self::plainly_stable(model) {
            Some(prior) => Ok(prior),
            None => Self::from_parts(model, &Decoupled::new(model)?, false),
        }
    }

    /// The limit after a start long ago: as [`diffuse`](Self::diffuse), except that a unit root that
    /// nothing moves is known to be zero, unless its [start is unknown](StateSpace::with_unknown_start).
    pub fn long_run(model: &StateSpace) -> Result<Self> {
        match Self::plainly_stable(model) {
            Some(prior) => Ok(prior),
            None => Self::from_parts(model, &Decoupled::long_run(model)?, true),
        }
    }

    fn plainly_stable(model: &StateSpace) -> Option<Self> {
        let (transition, loading) = (&model.transition, &model.shock_loading);
        let (mean, covariance) =
            stationary_moments(transition, &gram(loading), model.state_intercept.as_slice())?;
        Some(Self {
            mean,
            finite: Finite::Stable {
                covariance,
                transition: transition.clone(),
                loading: loading.clone(),
                factor: OnceLock::new(),
            },
            diffuse: Matrix::zeros(model.states(), 0),
            about_first_period: false,
            stationary_under: Some((transition.clone(), loading.clone())),
        })
    }

    fn from_parts(model: &StateSpace, parts: &Decoupled, only_moving: bool) -> Result<Self> {
        let (mean, factor) = parts.stationary_state()?;
        Ok(Self {
            mean,
            finite: Finite::Factor(factor),
            diffuse: parts.trend_directions(only_moving),
            about_first_period: false,
            stationary_under: Some((model.transition.clone(), model.shock_loading.clone())),
        })
    }

    /// Adds `κ · directions · directions'` to the covariance, in the exact limit `κ → ∞`.
    ///
    /// It replaces any earlier diffuse part. The likelihood is then that of Durbin and Koopman (2012):
    /// the limit after adding `½ log κ` for each direction that the data resolve.
    pub fn with_diffuse_directions(self, directions: Matrix) -> Result<Self> {
        check_matrix(
            "diffuse directions",
            &directions,
            self.mean.len(),
            directions.ncols(),
        )?;
        Ok(Self {
            diffuse: directions,
            stationary_under: None,
            ..self
        })
    }

    /// Makes this the distribution of the state in the first period itself, before it is observed.
    ///
    /// That period's shocks then act only as measurement noise.
    #[must_use]
    pub fn about_first_period(self) -> Self {
        Self {
            about_first_period: true,
            stationary_under: None,
            ..self
        }
    }

    /// The mean and covariance.
    pub fn distribution(&self) -> Result<Gaussian> {
        Gaussian::from_factors(self.mean.clone(), &self.diffuse, self.factor()?)
    }

    /// The distribution of a linear function of the state.
    pub(super) fn mapped(&self, map: impl Fn(&Matrix) -> Matrix) -> Result<Self> {
        let mean = Matrix::from_column_slice(self.mean.len(), 1, self.mean.as_slice());
        Ok(Self {
            mean: map(&mean).column(0).into_owned(),
            finite: Finite::Factor(map(self.factor()?)),
            diffuse: map(&self.diffuse),
            about_first_period: self.about_first_period,
            stationary_under: None,
        })
    }

    /// A factor of the finite part of the covariance.
    pub(super) fn factor(&self) -> Result<&Matrix> {
        match &self.finite {
            Finite::Factor(factor) => Ok(factor),
            Finite::Stable {
                transition,
                loading,
                factor,
                ..
            } => {
                let n = transition.nrows();
                let compute = || stationary_factor(&Matrix::identity(n, n), transition, loading);
                factor.get_or_init(compute).as_ref().map_err(Error::clone)
            }
        }
    }

    /// The finite part of the covariance of some states.
    pub(super) fn covariance_of(&self, states: &[usize]) -> Matrix {
        match &self.finite {
            Finite::Factor(factor) => gram(&factor.select_rows(states)),
            Finite::Stable { covariance, .. } => {
                covariance.select_rows(states).select_columns(states)
            }
        }
    }

    /// Whether the covariance is the model's stationary one, apart from the diffuse directions.
    pub(super) fn is_stationary_under(&self, model: &StateSpace) -> bool {
        self.stationary_under
            .as_ref()
            .is_some_and(|(transition, loading)| {
                *transition == model.transition && *loading == model.shock_loading
            })
    }
}
