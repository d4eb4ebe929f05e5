//! Estimates of the marginal likelihood.
//!
//! Two of them need a normal density close to the posterior, in the samplers' coordinates. It is fitted
//! to the first half of each chain and used on the second: a fit to the same draws would bias them.

use rayon::prelude::*;

use super::diagnostics::{effective_size, mapped, mean, variance};
use super::{Draws, Run};
use crate::gaussian::{Gaussian, moments};
use crate::posterior::State;
use crate::random::{Purpose, Streams};
use crate::{Distribution, Family, Posterior};

/// The share of the normal density that the harmonic mean keeps.
const KEPT: f64 = 0.9;
/// The draws that measure how much of that part is rejected.
const PROBES: usize = 2000;

/// An estimate of `ln p(y)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MarginalLikelihood {
    /// The estimate.
    pub log: f64,
    /// Its numerical standard error. It cannot allow for a mode that no draw has found.
    pub standard_error: f64,
}

fn fit(draws: &Draws) -> Option<Gaussian> {
    let (size, half) = (draws.names.len(), draws.length() / 2);
    let points = draws.runs.iter().flat_map(|run| {
        let stays = run.path[..half].chunk_by(|a, b| a == b);
        stays.map(|stay| (&run.points[stay[0]].state.position, stay.len() as f64))
    });
    if points.clone().count() <= size {
        return None;
    }
    let (mean, covariance) = moments(size, points);
    Gaussian::new(mean, &covariance)
}

/// A function of the draws in the second half of each chain.
fn second_halves(draws: &Draws, function: impl Fn(&State) -> f64) -> Vec<Vec<f64>> {
    let half = |run: &Run| {
        let stays = run.path[draws.length() / 2..].chunk_by(|a, b| a == b);
        let repeated =
            |stay: &[usize]| std::iter::repeat_n(function(&run.points[stay[0]].state), stay.len());
        stays.flat_map(repeated).collect()
    };
    draws.runs.iter().map(half).collect()
}

/// The variance of the log of the mean of terms that are worth `count` independent ones.
fn log_variance(terms: &[f64], count: f64) -> f64 {
    variance(terms) / (mean(terms).powi(2) * count)
}

fn estimate(log: f64, variance: f64) -> Option<MarginalLikelihood> {
    (log.is_finite() && variance.is_finite()).then(|| MarginalLikelihood {
        log,
        standard_error: variance.sqrt(),
    })
}

/// Meng and Wong's (1996) optimal bridge, with the effective size of the chains in place of their
/// length.
pub fn bridge(draws: &Draws, posterior: &Posterior) -> Option<MarginalLikelihood> {
    let normal = fit(draws)?;
    let log_ratio = |state: &State| state.height() - normal.log_density(&state.position);
    let sampled = second_halves(draws, log_ratio);
    let pooled = sampled.concat();
    let streams = Streams::new(Purpose::Bridge, draws.origin.0, draws.origin.1);
    let draw = |number| {
        let outcome = posterior.evaluate(normal.draw(&mut streams.stream(number)));
        outcome.map_or(f64::NEG_INFINITY, |state| log_ratio(&state))
    };
    let count = pooled.len().clamp(1000, 20_000);
    let fresh: Vec<f64> = (0..count).into_par_iter().map(draw).collect();

    // The chance that a point came from the chains rises with its ratio, and falls with the answer.
    let log_odds = (effective_size(&sampled) / count as f64).ln();
    let chance = |logit: f64| (1.0 + (-logit).exp()).recip();
    let terms = |log: f64| {
        let of_fresh = fresh.iter().map(|ratio| chance(ratio - log + log_odds));
        let of_sampled = mapped(&sampled, |ratio| chance(log - ratio - log_odds));
        (of_fresh.collect::<Vec<f64>>(), of_sampled)
    };
    let finite = pooled.iter().chain(&fresh).filter(|it| it.is_finite());
    let mut low = finite.clone().copied().reduce(f64::min)? - 50.0;
    let mut high = finite.copied().reduce(f64::max)? + 50.0;
    for _ in 0..1100 {
        let middle = low.midpoint(high);
        if high - low < 1e-9 || middle == low || middle == high {
            break;
        }
        let (of_fresh, of_sampled) = terms(middle);
        if mean(&of_fresh) > log_odds.exp() * mean(&of_sampled.concat()) {
            low = middle;
        } else {
            high = middle;
        }
    }
    let (of_fresh, of_sampled) = terms(low);
    let from_chains = log_variance(&of_sampled.concat(), effective_size(&of_sampled));
    estimate(low, log_variance(&of_fresh, count as f64) + from_chains)
}

/// The posterior mean of `f(θ) / (p(y | θ) p(θ))` is `1 / p(y)` for any density `f` within its support.
pub fn harmonic_mean(draws: &Draws, posterior: &Posterior) -> Option<MarginalLikelihood> {
    let (normal, size) = (fit(draws)?, posterior.size() as f64);
    let deviation = (2.0 * size).sqrt();
    let chi_square = Distribution::new(Family::Gamma, Some(size), Some(deviation), None, None);
    let radius = chi_square.ok()?.quantile(KEPT);
    let logs = second_halves(draws, |state| {
        if normal.distance(&state.position) <= radius {
            normal.log_density(&state.position) - state.height()
        } else {
            f64::NEG_INFINITY
        }
    });
    let largest = logs.iter().flatten().copied().reduce(f64::max)?;
    if !largest.is_finite() {
        return None;
    }
    let terms = mapped(&logs, |log| (log - largest).exp());
    let pooled = terms.concat();

    // The mass of the normal density within the radius and outside rejected regions.
    let (mut mass, mut mass_variance) = (KEPT, 0.0);
    if !draws.rejections().is_empty() {
        let streams = Streams::new(Purpose::Harmonic, draws.origin.0, draws.origin.1);
        let probe = |number| {
            let position = normal.draw(&mut streams.stream(number));
            let within = normal.distance(&position) <= radius;
            within.then(|| f64::from(posterior.evaluate(position).is_ok()))
        };
        let valid: Vec<f64> = (0..PROBES).into_par_iter().filter_map(probe).collect();
        mass *= mean(&valid);
        mass_variance = log_variance(&valid, valid.len() as f64);
    }
    estimate(
        mass.ln() - largest - mean(&pooled).ln(),
        log_variance(&pooled, effective_size(&terms)) + mass_variance,
    )
}

/// The mean of independent estimates. The spread of a few can be small by luck, so the error is the
/// greater of what it implies and what their own errors do.
pub fn pooled(estimates: &[MarginalLikelihood]) -> MarginalLikelihood {
    let count = estimates.len() as f64;
    let logs: Vec<f64> = estimates.iter().map(|estimate| estimate.log).collect();
    let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let levels: Vec<f64> = logs.iter().map(|log| (log - largest).exp()).collect();
    let own: f64 = estimates.iter().map(|it| it.standard_error.powi(2)).sum();
    MarginalLikelihood {
        log: largest + mean(&levels).ln(),
        standard_error: (variance(&logs).max(own / count) / count).sqrt(),
    }
}
