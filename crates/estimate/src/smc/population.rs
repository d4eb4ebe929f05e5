//! One population, stage by stage.

use rayon::prelude::*;

use super::mutation::mutate;
use super::{MOST_STAGES, Smc, fewest_particles};
use crate::posterior::{Fingerprint, Outcome, State};
use crate::prior::bisect;
use crate::random::{Purpose, Streams, uniform};
use crate::tally::Tally;
use crate::{Error, MarginalLikelihood, Posterior, Result};

/// The share of the particles that stay effective when the temperature is raised.
const EFFECTIVE: f64 = 0.6;
/// The most prior draws for each particle.
const MOST_BATCHES: usize = 100;

/// A population of particles that can be run a stage at a time, saved and resumed.
///
/// It depends on the posterior, the settings and its index, and not on the number of threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Population {
    pub(super) settings: Smc,
    pub(super) index: usize,
    pub(super) stage: usize,
    pub(super) temperature: f64,
    /// The log of the integral of the tempered posterior.
    pub(super) log_integral: f64,
    /// Its variance from the share of prior draws that were rejected.
    pub(super) start_variance: f64,
    /// Its variance from the weights, were the particles independent at every stage.
    pub(super) weight_variance: f64,
    pub(super) log_scales: [f64; 2],
    pub(crate) particles: Vec<State>,
    /// The first particle that each descends from. Resampling keeps these in order.
    pub(crate) families: Vec<usize>,
    pub(crate) tally: Tally,
    pub(crate) fingerprint: Fingerprint,
}

impl Population {
    /// Population number `index`, drawn from the prior within the bounds.
    ///
    /// Rejected draws are replaced, up to 100 draws for each particle. It is an error if too few are
    /// then left to move.
    pub fn start(posterior: &Posterior, settings: &Smc, index: usize) -> Result<Self> {
        settings.check(posterior)?;
        let (count, fewest) = (settings.particles, fewest_particles(posterior));
        let streams = Streams::new(Purpose::Particle, settings.seed, index);
        let (mut valid, mut tally, mut first) = (Vec::new(), Tally::default(), None);
        for batch in 0..MOST_BATCHES {
            let draw = |number| posterior.draw(&mut streams.stream(batch * count + number));
            let outcomes: Vec<Outcome> = (0..count).into_par_iter().map(draw).collect();
            first = first.or_else(|| outcomes.iter().find_map(|outcome| outcome.clone().err()?));
            valid.extend((outcomes.into_iter()).filter_map(|outcome| tally.count(outcome)));
            // Even with ten more by luck, this rate would not give enough.
            let hopeless = (valid.len() + 10) * MOST_BATCHES < fewest * (batch + 1);
            if valid.len() >= count || hopeless || (valid.is_empty() && tally.proposals >= 20_000) {
                break;
            }
        }
        if valid.len() < fewest {
            return Err(Error::PriorRejected {
                draws: tally.proposals,
                valid: valid.len(),
                cause: first.map_or("the prior density is zero".to_owned(), |it| it.to_string()),
            });
        }
        let share = valid.len() as f64 / tally.proposals as f64;
        let masses = (posterior.coordinates.iter()).map(|coordinate| coordinate.mass().ln());
        let distinct = valid.len().min(count) as u64;
        let families: Vec<usize> = (0..count as u64)
            .map(|number| (number * distinct / count as u64) as usize)
            .collect();
        Ok(Self {
            settings: *settings,
            index,
            stage: 0,
            temperature: 0.0,
            log_integral: share.ln() + masses.sum::<f64>(),
            start_variance: (1.0 - share) / valid.len() as f64,
            weight_variance: 0.0,
            log_scales: [-0.5, 0.0],
            particles: families.iter().map(|&first| valid[first].clone()).collect(),
            families,
            tally,
            fingerprint: posterior.fingerprint,
        })
    }

    /// Runs one stage in parallel, unless it is finished. An error leaves it as it was.
    pub fn advance(&mut self, posterior: &Posterior) -> Result<()> {
        posterior.check_owns("population", &self.fingerprint)?;
        if self.is_finished() {
            return Ok(());
        }
        let stalled = || Error::Stalled {
            stages: self.stage,
            temperature: self.temperature,
        };
        if self.stage >= MOST_STAGES {
            return Err(stalled());
        }
        let mut next = self.heated();
        let streams = Streams::new(Purpose::Particle, self.settings.seed, self.index);
        mutate(&mut next, posterior, streams.at_stage(self.stage + 1)).ok_or_else(stalled)?;
        *self = next;
        Ok(())
    }

    /// The population at the next temperature, resampled but not yet moved.
    fn heated(&self) -> Self {
        let count = self.particles.len();
        let heights = || self.particles.iter().map(|state| state.log_likelihood);
        let highest = heights().fold(f64::NEG_INFINITY, f64::max);
        let weights = |to: f64| {
            heights().map(move |height| ((to - self.temperature) * (height - highest)).exp())
        };
        let effective = |to: f64| {
            let sums = weights(to).fold((0.0, 0.0), |sums, w| (sums.0 + w, sums.1 + w * w));
            sums.0 * sums.0 / (sums.1 * count as f64)
        };
        let temperature = bisect(self.temperature, 1.0, |to| effective(to) > EFFECTIVE);
        let mean = weights(temperature).sum::<f64>() / count as f64;

        // Systematic resampling: a parent at each whole step along the weights, from a random offset.
        let streams = Streams::new(Purpose::Resampling, self.settings.seed, self.index);
        let offset = uniform(&mut streams.stream(self.stage));
        let (mut parents, mut reach) = (Vec::new(), 0.0);
        for (parent, weight) in weights(temperature).enumerate() {
            reach += weight / mean;
            while parents.len() as f64 + offset < reach {
                parents.push(parent);
            }
        }
        // Rounding in the sum can leave one too many or too few.
        parents.resize(count, parents.last().copied().unwrap_or(0));
        Self {
            stage: self.stage + 1,
            temperature,
            log_integral: self.log_integral
                + (temperature - self.temperature) * highest
                + mean.ln(),
            weight_variance: self.weight_variance
                + (effective(temperature).recip() - 1.0).max(0.0) / count as f64,
            particles: parents.iter().map(|&i| self.particles[i].clone()).collect(),
            families: parents.iter().map(|&i| self.families[i]).collect(),
            tally: self.tally.clone(),
            ..*self
        }
    }

    /// The product of the stages' mean weights, with an error from this population alone.
    ///
    /// The product is a sum of nearly independent parts, one from each family, so the spread of the
    /// families' sizes measures its variance, however badly the particles moved.
    pub(crate) fn marginal_likelihood(&self) -> MarginalLikelihood {
        let count = self.families.len() as f64;
        let sizes = self.families.chunk_by(|a, b| a == b).map(<[_]>::len);
        let concentration: f64 = sizes.map(|size| (size as f64 / count).powi(2)).sum();
        let from_families = -(1.0 - concentration + count.recip()).ln();
        MarginalLikelihood {
            log: self.log_integral,
            standard_error: (self.start_variance + from_families.max(self.weight_variance)).sqrt(),
        }
    }

    /// The power of the likelihood that the particles follow, from 0 to 1.
    pub fn temperature(&self) -> f64 {
        self.temperature
    }

    /// Whether the particles follow the posterior itself.
    pub fn is_finished(&self) -> bool {
        self.temperature == 1.0
    }

    /// Its number among the populations with its seed.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The settings that it started with.
    pub fn settings(&self) -> &Smc {
        &self.settings
    }
}
