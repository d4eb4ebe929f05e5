//! What is believed about the state before the sample.

use infoset_linalg::internal::{check_finite, check_matrix, gram, product, thin_factor};

use super::moments::Decoupled;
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
    pub(crate) factor: Matrix,
    pub(crate) diffuse: Matrix,
    pub(crate) about_first_period: bool,
    /// The `T` and `R` under which the covariance is stationary, apart from the diffuse directions.
    pub(super) stationary_under: Option<(Matrix, Matrix)>,
}

impl Prior {
    /// A normal prior. The covariance may be singular.
    pub fn new(mean: Vector, covariance: &Matrix) -> Result<Self> {
        let factor = thin_factor("prior covariance", covariance, mean.len())?;
        Ok(Self {
            factor,
            ..Self::known(mean)?
        })
    }

    /// A state known exactly.
    pub fn known(state: Vector) -> Result<Self> {
        check_vector("prior mean", &state, state.len())?;
        let none = Matrix::zeros(state.len(), 0);
        Ok(Self {
            mean: state,
            factor: none.clone(),
            diffuse: none,
            about_first_period: false,
            stationary_under: None,
        })
    }

    /// The stationary distribution. It is an error if the model has a unit or explosive root.
    pub fn stationary(model: &StateSpace) -> Result<Self> {
        let parts = Decoupled::new(model)?;
        parts.require_stationary()?;
        Self::from_parts(model, &parts, false)
    }

    /// Diffuse along the unit and explosive roots, and stationary along the others.
    ///
    /// The diffuse directions are orthonormal, which fixes the constant in the likelihood.
    pub fn diffuse(model: &StateSpace) -> Result<Self> {
        Self::from_parts(model, &Decoupled::new(model)?, false)
    }

    /// The limit after a start at zero long ago: as [`diffuse`](Self::diffuse), except that a unit
    /// root that nothing moves is known to be zero.
    pub fn long_run(model: &StateSpace) -> Result<Self> {
        Self::from_parts(model, &Decoupled::new(model)?, true)
    }

    fn from_parts(model: &StateSpace, parts: &Decoupled, only_moving: bool) -> Result<Self> {
        let (mean, factor) = parts.stationary_state()?;
        Ok(Self {
            mean,
            factor,
            diffuse: parts.trend_directions(only_moving),
            about_first_period: false,
            stationary_under: Some((model.transition.clone(), model.shock_loading.clone())),
        })
    }

    /// Adds `κ · directions · directions'` to the covariance, in the exact limit `κ → ∞`.
    ///
    /// It replaces any earlier diffuse part. The likelihood is then that of Durbin and Koopman: the
    /// limit after adding `½ log κ` for each direction that the data resolve.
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
        Gaussian::from_factors(self.mean.clone(), &self.diffuse, &self.factor)
    }
}
