//! The posterior of one quantity in a few numbers, and how far to trust them.

use super::FEWEST_DRAWS;
use super::diagnostics::{
    effective_particles, effective_size, mapped, mean, normal_scores, scale_reduction, split,
    variance,
};
use crate::{Error, Result};

/// The posterior of one quantity, with the rank-normalised diagnostics of Vehtari, Gelman, Simpson,
/// Carpenter and Bürkner (2021), as ArviZ computes them.
///
/// There are two differences from ArviZ. One chain has an R-hat, from its halves. Draws that are all
/// equal count as stuck, with an infinite R-hat and effective sizes of one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Its name.
    pub name: String,
    /// The posterior mean.
    pub mean: f64,
    /// The posterior standard deviation.
    pub standard_deviation: f64,
    /// The 5% quantile.
    pub q05: f64,
    /// The median.
    pub median: f64,
    /// The 95% quantile.
    pub q95: f64,
    /// The ends of the shortest interval with 90% of the draws, which is the highest-density one if
    /// the posterior has one peak.
    pub hdi90: (f64, f64),
    /// The bulk effective sample size: how many independent draws would fix the centre as well.
    pub ess: f64,
    /// The lesser of the same for the 5% and 95% quantiles.
    pub tail_ess: f64,
    /// Near one if all halves of chains agree in location and scale. Above 1.01 they do not yet.
    pub rhat: f64,
    /// The standard error of [`Summary::mean`].
    pub monte_carlo_error: f64,
}

impl Summary {
    /// Summarises any quantity along Markov chains of one length, with at least 4 finite draws each.
    pub fn from_chains(name: impl Into<String>, chains: &[Vec<f64>]) -> Result<Self> {
        let (name, length) = (name.into(), chains.first().map_or(0, Vec::len));
        Error::check_count("draws", length, FEWEST_DRAWS, usize::MAX)?;
        let problem = if chains.iter().any(|chain| chain.len() != length) {
            format!("the chains of {name:?} differ in length")
        } else if chains.iter().flatten().any(|value| !value.is_finite()) {
            format!("a draw of {name:?} is not finite")
        } else {
            return Ok(Self::new(name, chains, None));
        };
        Err(Error::Draws { problem })
    }

    /// With `families`, the chains are populations of particles.
    pub(super) fn new(name: String, chains: &[Vec<f64>], families: Option<&[Vec<usize>]>) -> Self {
        let all = sorted(chains);
        let [q05, median, q95] = [0.05, 0.5, 0.95].map(|share| quantile(&all, share));
        let halves = split(chains);
        let (scores, middle) = (normal_scores(&halves), quantile(&sorted(&halves), 0.5));
        let folded = normal_scores(&mapped(&halves, |value| (value - middle).abs()));
        let rhat = scale_reduction(&scores).max(scale_reduction(&folded));

        let stuck = rhat.is_nan();
        let size = |chains: &[Vec<f64>]| match families {
            _ if stuck => 1.0,
            Some(families) => effective_particles(chains, families),
            None => effective_size(&split(chains)),
        };
        let below = |quantile: f64| size(&mapped(chains, |value| f64::from(value <= quantile)));
        let standard_deviation = variance(&all).sqrt();
        Self {
            name,
            mean: mean(&all),
            standard_deviation,
            q05,
            median,
            q95,
            hdi90: shortest_interval(&all),
            ess: match families {
                None if !stuck => effective_size(&scores),
                _ => size(&normal_scores(chains)),
            },
            tail_ess: below(q05).min(below(q95)),
            rhat: if stuck { f64::INFINITY } else { rhat },
            monte_carlo_error: standard_deviation / size(chains).sqrt(),
        }
    }
}

fn sorted(chains: &[Vec<f64>]) -> Vec<f64> {
    let mut all = chains.concat();
    all.sort_unstable_by(f64::total_cmp);
    all
}

/// Interpolates between order statistics, as NumPy and R do by default.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (low, high) = (sorted[place as usize], sorted[place.ceil() as usize]);
    match place.fract() {
        0.5 => low.midpoint(high),
        part => low + part * (high - low),
    }
}

/// The first of the shortest intervals that span 90% of the draws, rounded down as in ArviZ.
fn shortest_interval(sorted: &[f64]) -> (f64, f64) {
    let ends = sorted.iter().zip(&sorted[sorted.len() * 9 / 10..]);
    (ends.map(|(&low, &high)| (low, high)))
        .min_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
        .unwrap_or((f64::NAN, f64::NAN))
}
