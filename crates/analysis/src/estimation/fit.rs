//! What an estimation found, and whether to trust it.

use infoset_estimate::{Cause, Maximum, Mode, Parameter};

use super::{Estimation, Sampled};
use crate::{Error, Result, SampleSummary};

/// The result of an [`Estimation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The values that the likelihood counts.
    pub sample: SampleSummary,
    /// The free parameters.
    pub parameters: Vec<Parameter>,
    /// At the file's starting values. The log-likelihood is NaN if they have none.
    pub start: LogDensities,
    /// What was found.
    pub outcome: Outcome,
    /// Each reason not to trust it.
    pub warnings: Vec<String>,
}

/// How far an estimation went, and what it found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// Nothing was searched for: the values are the file's starting ones.
    Start,
    /// The maximum of the likelihood.
    Maximum(Box<Maximum>),
    /// The posterior mode.
    Mode(Box<Mode>),
    /// The mode, and draws from the posterior.
    Sampled(Box<Sampled>),
}

/// The two terms of the log posterior at one point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LogDensities {
    /// The log-likelihood.
    pub log_likelihood: f64,
    /// The log prior; NaN if there is none.
    pub log_prior: f64,
}

impl LogDensities {
    /// Their sum, which is the log posterior but for a constant.
    pub fn log_posterior(&self) -> f64 {
        self.log_likelihood + self.log_prior
    }
}

impl Outcome {
    fn sampled(&self) -> Option<&Sampled> {
        match self {
            Self::Sampled(sampled) => Some(sampled),
            _ => None,
        }
    }

    fn mode(&self) -> Option<&Mode> {
        match self {
            Self::Start | Self::Maximum(_) => None,
            Self::Mode(mode) => Some(mode),
            Self::Sampled(sampled) => Some(&sampled.mode),
        }
    }
}

impl Fit {
    /// The values that a file's later commands use: as in Dynare, the posterior mean if there are draws.
    pub fn values(&self) -> Vec<f64> {
        match &self.outcome {
            Outcome::Start => self.parameters.iter().map(Parameter::start).collect(),
            Outcome::Maximum(maximum) => maximum.values(),
            Outcome::Mode(mode) => mode.values(),
            Outcome::Sampled(sampled) => sampled.summaries.iter().map(|one| one.mean).collect(),
        }
    }

    /// At the maximum or the mode, if one was searched for.
    pub fn peak(&self) -> Option<LogDensities> {
        if let Outcome::Maximum(maximum) = &self.outcome {
            return Some(LogDensities {
                log_likelihood: maximum.log_likelihood(),
                log_prior: f64::NAN,
            });
        }
        self.outcome.mode().map(|mode| LogDensities {
            log_likelihood: mode.log_likelihood(),
            log_prior: mode.log_posterior() - mode.log_likelihood(),
        })
    }

    /// The draws, if there are any.
    pub fn sampled(&self) -> Option<&Sampled> {
        self.outcome.sampled()
    }
}

impl Estimation {
    /// Searches for nothing, and gives the densities at the file's starting values.
    pub fn at_start(&self) -> Result<Fit> {
        self.fit(Outcome::Start)
    }

    pub(super) fn fit(&self, outcome: Outcome) -> Result<Fit> {
        let starts: Vec<f64> = self.parameters.iter().map(Parameter::start).collect();
        let log_prior = match self.has_priors() {
            true => self.density()?.log_prior(&starts),
            false => f64::NAN,
        };
        let mut warnings = Vec::new();
        let log_likelihood = match (self.log_likelihood(&starts), &outcome) {
            (Ok(value), _) => value,
            (Err(rejection), Outcome::Start) => {
                let message = format!("at the starting values, {rejection}");
                return Err(Error::at_values(Cause::Other, message));
            }
            (Err(rejection), _) => {
                warnings.push(format!("the starting values were passed over: {rejection}"));
                f64::NAN
            }
        };
        if let Outcome::Maximum(maximum) = &outcome {
            warnings.extend(several_peaks("likelihood", maximum.reached_from_starts()));
            warnings.extend(maximum.flat_directions().iter().map(|direction| {
                format!("the data do not identify these parameters: the likelihood is flat along {direction}")
            }));
        }
        if let Some(mode) = outcome.mode() {
            let peaks = several_peaks("posterior", mode.reached_from_starts());
            // Starts that climb toward a pole stop at any height, and none of them is a maximum.
            warnings.extend(match pole(mode).filter(|_| mode.is_verified()) {
                Some(pole) => peaks.map(|_| format!("the mode shown is only a local one: {pole}")),
                None => peaks,
            });
            warnings.extend((!mode.is_verified()).then(|| match (&self.stored_mode, mode.laplace()) {
                (None, _) => unverified_mode(mode),
                (Some(_), None) => "mode_file has no Hessian that is positive definite and belongs to these values, so there are no standard errors".to_owned(),
                (Some(_), Some(_)) => "the point in mode_file is not the mode of this posterior, which is higher nearby: it may be from another sample or other options, and Laplace's approximation there is Dynare's, but unreliable; remove mode_compute=0 to search from it".to_owned(),
            }));
        }
        if let Outcome::Sampled(sampled) = &outcome {
            warnings.extend(sampled.warnings());
        }
        if let Some(mode) = outcome.mode() {
            warnings.extend(self.prior_only(mode, outcome.sampled()));
        }
        warnings.extend(self.warnings());
        Ok(Fit {
            sample: self.sample.summary(),
            parameters: self.parameters.clone(),
            start: LogDensities {
                log_likelihood,
                log_prior,
            },
            outcome,
            warnings,
        })
    }
}

fn several_peaks(surface: &str, reached: &[Option<f64>]) -> Option<String> {
    let mut heights: Vec<f64> = reached.iter().flatten().copied().collect();
    heights.sort_by(|a, b| b.total_cmp(a));
    heights.dedup_by(|lower, higher| *higher - *lower < 0.01);
    // A search that ends this far down has lost its way, and found no rival.
    let lowest = heights.first()? - 100.0;
    heights.retain(|&height| height > lowest);
    let listed: Vec<String> = heights
        .iter()
        .map(|height| format!("{height:.2}"))
        .collect();
    (listed.len() > 1).then(|| {
        format!(
            "the {surface} has several local maxima: the starts reached log values of {}, and the highest is shown",
            listed.join(", ")
        )
    })
}

/// Says which priors are unbounded, if any are.
pub(super) fn pole(mode: &Mode) -> Option<String> {
    let poles = mode.poles();
    (!poles.is_empty()).then(|| {
        format!(
            "the prior density of {} is infinite at a bound",
            poles.join(", ")
        )
    })
}

fn unverified_mode(mode: &Mode) -> String {
    let reason = pole(mode).unwrap_or_else(|| {
        "the posterior does not level off there, as on the edge of the region where the model has a solution".to_owned()
    });
    format!("the mode shown is only the highest point found: {reason}")
}
