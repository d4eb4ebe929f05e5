//! Priors and a likelihood together.

use std::fmt;

use infoset_linalg::Vector;
use sha2::{Digest, Sha256};

use crate::coordinate::Coordinate;
use crate::density::{self, finite_height, other, require_finite};
use crate::parameter::check_names;
use crate::random::{Generator, uniform};
use crate::{Error, Parameter, Rejection, Result};

type LogLikelihood<'a> = dyn Fn(&[f64]) -> std::result::Result<f64, Rejection> + Sync + 'a;
type Gradient<'a> = dyn Fn(&[f64], &mut [f64]) -> std::result::Result<f64, Rejection> + Sync + 'a;

/// A hash of the parameters' names, bounds and priors.
pub(crate) type Fingerprint = [u8; 32];

/// The posterior density `p(θ | y) = p(y | θ) p(θ) / p(y)`, for independent priors.
///
/// The likelihood counts as zero outside the bounds and wherever it is rejected. The prior is not
/// renormalised for that, so the marginal likelihood `p(y)` pays for prior mass that is lost there.
/// This is Dynare's convention.
pub struct Posterior<'a> {
    parameters: Vec<Parameter>,
    log_likelihood: Box<LogLikelihood<'a>>,
    gradient: Option<Box<Gradient<'a>>>,
    pub(crate) coordinates: Vec<Coordinate>,
    pub(crate) fingerprint: Fingerprint,
}

/// A point with a positive posterior density, in the coordinates without bounds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub position: Vector,
    /// With the Jacobian.
    pub log_prior: f64,
    pub log_likelihood: f64,
}

/// A state, or why there is none. Where the prior rules it out, the likelihood is not asked.
pub(crate) type Outcome = std::result::Result<State, Option<Rejection>>;

impl State {
    /// The log of the prior times the likelihood to this power.
    pub fn tempered(&self, temperature: f64) -> f64 {
        self.log_prior + temperature * self.log_likelihood
    }

    pub fn height(&self) -> f64 {
        self.tempered(1.0)
    }
}

impl<'a> Posterior<'a> {
    /// The posterior of parameters that all have priors.
    ///
    /// `log_likelihood` gets them in order, and always within their bounds. It is called from several
    /// threads, and must give the same answer each time for results to be reproducible. A value that
    /// is not finite is a rejection with [`Cause::Other`](crate::Cause::Other).
    pub fn new(
        parameters: Vec<Parameter>,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, Rejection> + Sync + 'a,
    ) -> Result<Self> {
        Error::check_count("parameters", parameters.len(), 1, usize::MAX)?;
        check_names(&parameters)?;
        let coordinates = parameters.iter().map(Coordinate::new);
        Ok(Self {
            coordinates: coordinates.collect::<Result<_>>()?,
            fingerprint: fingerprint(&parameters),
            parameters: (parameters.into_iter().map(Parameter::cut_to_support)).collect(),
            log_likelihood: Box::new(log_likelihood),
            gradient: None,
        })
    }

    /// Gives it the gradient of the log-likelihood, which the search for the mode then uses, and
    /// [`Kernel::Nuts`](crate::Kernel::Nuts) needs.
    ///
    /// `gradient` gets the values and a slice to fill, and returns the log-likelihood. It should
    /// reject the same points.
    #[must_use]
    pub fn with_gradient(
        mut self,
        gradient: impl Fn(&[f64], &mut [f64]) -> std::result::Result<f64, Rejection> + Sync + 'a,
    ) -> Self {
        self.gradient = Some(Box::new(gradient));
        self
    }

    /// Whether it was [given a gradient](Posterior::with_gradient).
    pub fn has_gradient(&self) -> bool {
        self.gradient.is_some()
    }

    /// The parameters, in order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// `ln p(θ)`, whatever the bounds. It is `−∞` outside a prior's support, and unless there is one
    /// value for each parameter.
    pub fn log_prior(&self, values: &[f64]) -> f64 {
        let sum = density::log_prior(&self.parameters, values);
        if values.len() == self.size() && !sum.is_nan() {
            sum
        } else {
            f64::NEG_INFINITY
        }
    }

    /// `ln p(y | θ) + ln p(θ)`, or why the density is zero at these values.
    pub fn log_density(&self, values: &[f64]) -> std::result::Result<f64, Rejection> {
        density::log_density(&self.parameters, values, || (self.log_likelihood)(values))
    }

    /// The same, with its derivatives in the parameters' own units written to `gradient`.
    ///
    /// Every point is rejected unless the posterior [has a gradient](Posterior::has_gradient).
    pub fn log_density_gradient(
        &self,
        values: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, Rejection> {
        density::log_density_gradient(&self.parameters, values, gradient, |gradient| {
            self.log_likelihood_gradient(values, gradient)
        })
    }

    pub(crate) fn size(&self) -> usize {
        self.parameters.len()
    }

    fn log_likelihood_gradient(
        &self,
        values: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, Rejection> {
        let missing = || other("the likelihood has no gradient");
        self.gradient.as_ref().ok_or_else(missing)?(values, gradient)
    }

    /// The parameters' values at a position, and the log prior with the Jacobian.
    pub(crate) fn values(&self, position: &[f64]) -> (Vec<f64>, f64) {
        let mut log_prior = 0.0;
        let values = (self.coordinates.iter().zip(position)).map(|(coordinate, &at)| {
            let (value, term) = coordinate.value(at);
            log_prior += term;
            value
        });
        (values.collect(), log_prior)
    }

    pub(crate) fn evaluate(&self, position: Vector) -> Outcome {
        self.state_at(position, |values| (self.log_likelihood)(values))
    }

    /// The same, with the derivatives of the state's height in the coordinates written to `gradient`.
    pub(crate) fn evaluate_gradient(&self, position: Vector, gradient: &mut [f64]) -> Outcome {
        let state = self.state_at(position, |values| {
            self.log_likelihood_gradient(values, gradient)
        })?;
        let places = self.coordinates.iter().zip(&state.position);
        for (slope, (coordinate, &at)) in gradient.iter_mut().zip(places) {
            let (jacobian, of_prior) = coordinate.slopes(at);
            *slope = *slope * jacobian + of_prior;
        }
        require_finite(gradient)?;
        Ok(state)
    }

    fn state_at(
        &self,
        position: Vector,
        log_likelihood: impl FnOnce(&[f64]) -> std::result::Result<f64, Rejection>,
    ) -> Outcome {
        let (values, log_prior) = self.values(position.as_slice());
        if !log_prior.is_finite() {
            return Err(None);
        }
        Ok(State {
            position,
            log_prior,
            log_likelihood: finite_height(log_likelihood(&values)?)?,
        })
    }

    /// A draw from the prior within the bounds.
    pub(crate) fn draw(&self, generator: &mut Generator) -> Outcome {
        self.evaluate(Vector::from_fn(self.size(), |i, _| {
            self.coordinates[i].quantile(uniform(generator))
        }))
    }

    /// Requires `what`, which bears this fingerprint, to come from these parameters.
    pub(crate) fn check_owns(&self, what: &'static str, fingerprint: &Fingerprint) -> Result<()> {
        if *fingerprint == self.fingerprint {
            Ok(())
        } else {
            Err(Error::OtherPosterior { what })
        }
    }
}

impl fmt::Debug for Posterior<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Posterior"))
            .field("parameters", &self.parameters)
            .finish_non_exhaustive()
    }
}

/// Part of the checkpoint format. Starts are left out, since they do not change the posterior.
fn fingerprint(parameters: &[Parameter]) -> Fingerprint {
    let mut hash = Sha256::new();
    for parameter in parameters {
        let (lower, upper) = parameter.bounds();
        hash.update((parameter.name.len() as u64).to_le_bytes());
        hash.update(&parameter.name);
        if let Some(prior) = parameter.prior {
            let (start, end) = prior.support();
            let (mean, deviation) = (prior.mean(), prior.standard_deviation());
            hash.update([prior.family() as u8]);
            for number in [lower, upper, mean, deviation, start, end] {
                hash.update(number.to_le_bytes());
            }
        }
    }
    hash.finalize().into()
}
