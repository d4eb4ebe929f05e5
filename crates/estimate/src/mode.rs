//! The posterior mode, from several starts.

use std::f64::consts::TAU;

use infoset_linalg::{Matrix, Vector};
use rayon::prelude::*;

use crate::evolution_strategy::is_at_edge;
use crate::mode_search::{LocalMode, LogPosterior};
use crate::posterior::{Fingerprint, State};
use crate::random::{Purpose, Streams};
use crate::search::verified_maximum;
use crate::{Error, Estimate, Maximum, Posterior, Precision, Result, gaussian};

/// How many prior draws one start may take to find a point that is not rejected.
const ATTEMPTS: usize = 2000;

/// The highest point of the posterior that a search reached.
#[derive(Clone, Debug)]
pub struct Mode {
    estimates: Vec<Estimate>,
    log_likelihood: f64,
    log_posterior: f64,
    laplace: Option<f64>,
    reached: Vec<Option<f64>>,
    verified: bool,
    /// The top in the samplers' coordinates, and a factor of the covariance that its curvature suggests.
    pub(crate) centre: Vector,
    pub(crate) spread: Matrix,
    pub(crate) fingerprint: Fingerprint,
}

impl Posterior<'_> {
    /// Looks for the mode from `starts` starts in parallel: the parameters' own, then prior draws.
    ///
    /// If their own is rejected or out of bounds, it is passed over, and at least one draw is made.
    /// The highest point is returned even if it fails the checks for a maximum, as on the edge of a
    /// rejected region: see [`Mode::is_verified`]. It is an error only if no start can be found.
    pub fn mode(&self, starts: usize, seed: u64) -> Result<Mode> {
        Error::check_count("starts", starts, 1, 100_000)?;
        let (objective, own) = (LogPosterior::new(self), self.own_start());
        let starts = starts.max(if own.is_ok() { 1 } else { 2 });
        let search = |number| {
            let mut generator = Streams::new(Purpose::ModeSearch, seed, 0).stream(number);
            let start = match number {
                0 => own.clone().ok(),
                _ => (0..ATTEMPTS).find_map(|_| self.draw(&mut generator).ok()),
            };
            objective.maximise(&start?, &mut generator)
        };
        let mut local_modes: Vec<Option<LocalMode>> =
            (0..starts).into_par_iter().map(search).collect();

        // The height next to an infinite density says nothing, so such tops come last.
        let merit = |found: &LocalMode| match objective.is_at_pole(&found.top) {
            false => (true, found.top.height),
            true => (false, found.centre.height),
        };
        let best = (local_modes.iter_mut().flatten())
            .reduce(|best, next| {
                if merit(next) > merit(best) {
                    next
                } else {
                    best
                }
            })
            .ok_or_else(|| Error::NoValidStart {
                cause: own.err().unwrap_or_default(),
            })?;
        let LocalMode { centre, top } = best;
        let verify = || {
            objective.in_parameters(|surface| {
                let attempts = if is_at_edge(surface, top) { 1 } else { 2 };
                let shape = verified_maximum(surface, top, attempts).ok()?;
                (!objective.is_at_pole(top)).then(|| Maximum::new(surface, top, &shape, Vec::new()))
            })
        };
        let (maximum, spread) = rayon::join(verify, || objective.spread(centre));
        let unverified =
            (self.parameters().iter().zip(&top.values)).map(|(parameter, &value)| Estimate {
                name: parameter.name.clone(),
                value,
                precision: Precision::Unverified,
            });
        Ok(Mode {
            estimates: match &maximum {
                Some(maximum) => maximum.estimates().to_vec(),
                None => unverified.collect(),
            },
            log_likelihood: top.height - self.log_prior(&top.values),
            log_posterior: top.height,
            laplace: maximum.as_ref().and_then(laplace),
            verified: maximum.is_some(),
            centre: centre.values.clone().into(),
            spread,
            fingerprint: self.fingerprint,
            reached: (local_modes.iter().map(|end| Some(end.as_ref()?.top.height))).collect(),
        })
    }

    fn own_start(&self) -> std::result::Result<State, String> {
        let mut position = Vec::new();
        for (parameter, coordinate) in self.parameters().iter().zip(&self.coordinates) {
            let start = parameter.start;
            (parameter.check(1, start)).map_err(|error| error.to_string())?;
            // A bound is infinitely far away in the samplers' coordinates.
            let inward = f64::from(start == parameter.lower) - f64::from(start == parameter.upper);
            position.push(coordinate.of(start + 1e-3 * inward * coordinate.spread));
        }
        self.evaluate(position.into()).map_err(|cause| match cause {
            Some(rejection) => rejection.to_string(),
            None => "the prior density is zero".to_owned(),
        })
    }
}

fn laplace(maximum: &Maximum) -> Option<f64> {
    let n = maximum.estimates().len();
    let entries = (0..n * n).map(|k| maximum.covariance(k / n, k % n));
    let factor = gaussian::factor(&Matrix::from_vec(n, n, entries.collect::<Option<_>>()?))?;
    let log_volume = factor.map_diagonal(|pivot| pivot.ln() + 0.5 * TAU.ln());
    Some(maximum.log_likelihood() + log_volume.sum())
}

impl Mode {
    /// The parameters in order, with standard errors from the curvature of the log posterior.
    pub fn estimates(&self) -> &[Estimate] {
        &self.estimates
    }

    /// `θ̂`, as the log-likelihood takes it.
    pub fn values(&self) -> Vec<f64> {
        (self.estimates.iter().map(|estimate| estimate.value)).collect()
    }

    /// `ln p(y | θ̂)`.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// `ln p(y | θ̂) + ln p(θ̂)`.
    pub fn log_posterior(&self) -> f64 {
        self.log_posterior
    }

    /// Laplace's approximation to the log marginal likelihood, if every parameter has a standard error.
    pub fn laplace(&self) -> Option<f64> {
        self.laplace
    }

    /// For each start, the log posterior at the highest point that it led to; `None` if it was
    /// rejected. Values that differ by more than about 0.01 point to several modes.
    pub fn reached_from_starts(&self) -> &[Option<f64>] {
        &self.reached
    }

    /// Whether the point passed the checks of a [`Maximum`], which one on a bound can. One on the edge
    /// of a rejected region cannot, nor one next to a bound where a prior density is infinite.
    /// Sampling does not need it.
    pub fn is_verified(&self) -> bool {
        self.verified
    }
}
