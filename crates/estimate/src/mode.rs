//! The posterior mode, from several starts.

use infoset_linalg::{Matrix, Vector};
use rayon::prelude::*;

use crate::evolution_strategy::is_at_edge;
use crate::gaussian::Gaussian;
use crate::mode_search::{LocalMode, LogPosterior};
use crate::peaks::{Peak, peaks};
use crate::posterior::{Fingerprint, State};
use crate::random::{Purpose, Streams};
use crate::search::verified_maximum;
use crate::surface::Point;
use crate::{Error, Estimate, Maximum, Parameter, Posterior, Precision, Result};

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
    poles: Vec<String>,
    /// Its own peak, and then any others that matter.
    pub(crate) peaks: Vec<Peak>,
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

        let centres: Vec<Point> =
            (local_modes.iter().flatten().map(|it| it.centre.clone())).collect();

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
        let (maximum, peaks) = rayon::join(verify, || peaks(&objective, centre, &centres));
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
            poles: self.poles(),
            peaks,
            fingerprint: self.fingerprint,
            reached: (local_modes.iter().map(|end| Some(end.as_ref()?.top.height))).collect(),
        })
    }

    /// Takes the parameters' starts for a mode that an earlier search found, and searches no further.
    ///
    /// `hessian` is that of minus the log posterior there, and gives the standard errors and
    /// Laplace's approximation. The mode [is verified](Mode::is_verified) if that is positive
    /// definite, and a Newton step finds no point that is higher by 0.1.
    pub fn mode_at_start(&self, hessian: Option<&Matrix>) -> Result<Mode> {
        let invalid = |cause| Error::NoValidStart { cause };
        let (n, state) = (self.size(), self.own_start().map_err(invalid)?);
        let values: Vec<f64> = self.parameters().iter().map(Parameter::start).collect();
        let objective = LogPosterior::new(self);
        let top = (objective.in_parameters(|surface| surface.start(&values))).map_err(invalid)?;
        let covariance = (hessian.filter(|hessian| hessian.shape() == (n, n)))
            .and_then(|hessian| {
                Some(
                    (0.5 * (hessian + hessian.transpose()))
                        .cholesky()?
                        .inverse(),
                )
            })
            .filter(|covariance| covariance.iter().all(|x| x.is_finite()));
        let is_top = |covariance: &Matrix| {
            objective.in_parameters(|surface| {
                let scales = covariance.map_diagonal(f64::sqrt).data.into();
                let point = Point {
                    scales,
                    ..top.clone()
                };
                let slope =
                    |i, _| surface.slope(&point, i).unwrap_or(0.0) * point.unit() / point.scales[i];
                let step = covariance * Matrix::from_fn(n, 1, slope);
                [1.0, 0.3, 0.1, 0.01].into_iter().all(|share| {
                    let moved = |i: usize| self.parameters()[i].clamp(values[i] + share * step[i]);
                    surface.height(&Vec::from_iter((0..n).map(moved))) < top.height + 0.1
                })
            })
        };
        let estimate = |(i, parameter): (usize, &Parameter)| Estimate {
            name: parameter.name.clone(),
            value: values[i],
            precision: (covariance.as_ref()).map_or(Precision::Unverified, |covariance| {
                Precision::StandardError(covariance[(i, i)].sqrt())
            }),
        };
        let centre = Point {
            values: state.position.as_slice().to_vec(),
            height: state.height(),
            scales: vec![0.1; n],
        };
        Ok(Mode {
            estimates: self.parameters().iter().enumerate().map(estimate).collect(),
            log_likelihood: top.height - self.log_prior(&values),
            log_posterior: top.height,
            laplace: (covariance.as_ref())
                .and_then(|covariance| Some(top.height + log_volume(covariance)?)),
            verified: covariance.as_ref().is_some_and(is_top),
            poles: self.poles(),
            peaks: peaks(&objective, &centre, &[]),
            fingerprint: self.fingerprint,
            reached: vec![Some(top.height)],
        })
    }

    fn poles(&self) -> Vec<String> {
        let unbounded = self.parameters().iter().filter(|parameter| {
            let (lower, upper) = parameter.bounds();
            parameter.has_pole_at(lower) || parameter.has_pole_at(upper)
        });
        unbounded.map(|parameter| parameter.name.clone()).collect()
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
    let covariance = Matrix::from_vec(n, n, entries.collect::<Option<_>>()?);
    Some(maximum.log_likelihood() + log_volume(&covariance)?)
}

/// The log of the integral of a normal density with this covariance, scaled to a height of one.
fn log_volume(covariance: &Matrix) -> Option<f64> {
    Gaussian::new(Vector::zeros(covariance.nrows()), covariance).map(|it| it.log_volume())
}

impl Mode {
    /// The distribution in the samplers' coordinates that the curvature at their top suggests.
    pub(crate) fn normal(&self) -> &Gaussian {
        &self.peaks[0].normal
    }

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

    /// The same in the samplers' coordinates, which have no bounds, and summed over the local modes
    /// that matter. It always exists, but is rough on the edge of a rejected region.
    pub fn laplace_without_bounds(&self) -> f64 {
        let logs = || self.peaks.iter().map(|peak| peak.log_mass);
        let top = logs().fold(f64::MIN, f64::max);
        top + logs().map(|log| (log - top).exp()).sum::<f64>().ln()
    }

    /// For each start, the log posterior at the highest point that it led to; `None` if it was
    /// rejected. Values that differ by more than about 0.01 point to several modes.
    pub fn reached_from_starts(&self) -> &[Option<f64>] {
        &self.reached
    }

    /// How many other local modes the starts found that hold at least 1% of the posterior, by
    /// Laplace's approximation.
    pub fn rivals(&self) -> usize {
        self.peaks.len() - 1
    }

    /// Whether the point passed the checks of a [`Maximum`], which one on a bound can. One on the edge
    /// of a rejected region cannot, nor one next to a bound where a prior density is infinite.
    /// Sampling does not need it.
    pub fn is_verified(&self) -> bool {
        self.verified
    }

    /// The names of the parameters whose prior density is infinite at a bound. If there are any,
    /// even a verified mode may be only a local one.
    pub fn poles(&self) -> &[String] {
        &self.poles
    }
}
