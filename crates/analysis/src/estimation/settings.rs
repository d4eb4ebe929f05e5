//! How to search and sample: the caller's choices, over a file's options, over the defaults.

use std::path::PathBuf;
use std::time::Duration;

use infoset_estimate::{Kernel, Metropolis};

use crate::workers::Workers;
use crate::{Error, ErrorKind, Result};

/// How to draw from a posterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampler {
    /// Adaptive random-walk Metropolis, from the mode.
    Metropolis,
    /// Tempered sequential Monte Carlo, from the prior: for a posterior with several modes.
    Smc,
    /// Metropolis with a proposal that is fitted to the posterior: for few parameters.
    Independence,
    /// The no-U-turn sampler: for many parameters. Without an exact gradient it gives way, with a
    /// warning, to [`Sampler::Independence`].
    Nuts,
}

impl Sampler {
    /// Its name in the command's flags.
    pub fn key(self) -> &'static str {
        match self {
            Self::Metropolis => "metropolis",
            Self::Smc => "smc",
            Self::Independence => "independence",
            Self::Nuts => "nuts",
        }
    }
}

/// How to search for a mode, and how to draw from the posterior.
///
/// Unless one of [`sampler`](Self::sampler), [`draws`](Self::draws), [`warmup`](Self::warmup) and
/// [`checkpoint`](Self::checkpoint) is set, the sampler is picked for the model, and runs until every
/// R-hat is at most 1.01 and every effective size at least 1,000, or for 500,000 proposals.
///
/// In [`run`](crate::run()), the options of the file's `estimation` command replace the defaults.
/// The work uses rayon's current thread pool, whose size changes no result.
#[derive(Clone, Debug)]
pub struct SamplerSettings {
    sampler: Option<Sampler>,
    draws: Option<usize>,
    pub(super) chains: Option<usize>,
    pub(super) warmup: Option<usize>,
    pub(super) starts: usize,
    are_starts_given: bool,
    /// Whether a checkpoint folder, too, leaves the sampler open.
    pub(crate) saves_rounds: bool,
    pub(crate) seed: u64,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(super) between_saves: Duration,
    pub(crate) workers: Option<Workers>,
}

impl Default for SamplerSettings {
    fn default() -> Self {
        Self {
            sampler: None,
            draws: None,
            chains: None,
            warmup: None,
            starts: 4,
            are_starts_given: false,
            saves_rounds: false,
            seed: 1,
            checkpoint: None,
            between_saves: Duration::from_secs(30),
            workers: None,
        }
    }
}

impl SamplerSettings {
    /// The sampler. If it is neither set nor picked, it is random-walk Metropolis.
    #[must_use]
    pub fn sampler(mut self, sampler: Sampler) -> Self {
        self.sampler = Some(sampler);
        self
    }

    /// The draws kept in each chain, or zero for the mode alone; by default 50,000 for the random
    /// walk, 10,000 for the fitted proposal, 1,000 for NUTS, or 2,000 particles.
    #[must_use]
    pub fn draws(mut self, count: usize) -> Self {
        self.draws = Some(count);
        self
    }

    /// Independent chains, or populations of particles; 4 by default.
    #[must_use]
    pub fn chains(mut self, count: usize) -> Self {
        self.chains = Some(count);
        self
    }

    /// The steps that tune a chain, before the draws that are kept.
    #[must_use]
    pub fn warmup(mut self, steps: usize) -> Self {
        self.warmup = Some(steps);
        self
    }

    /// The starts of the search for the mode: the file's values, then random ones. By default there
    /// are 4, or up to 32 for a model with few parameters if the sampler is picked.
    #[must_use]
    pub fn starts(mut self, count: usize) -> Self {
        (self.starts, self.are_starts_given) = (count, true);
        self
    }

    /// The seed of the random starts and the draws; 1 by default.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Saves the chains in this folder as they run, and resumes any that are there.
    #[must_use]
    pub fn checkpoint(mut self, folder: impl Into<PathBuf>) -> Self {
        self.checkpoint = Some(folder.into());
        self
    }

    /// The time between saves; 30 seconds by default.
    #[must_use]
    pub fn checkpoint_every(mut self, time: Duration) -> Self {
        self.between_saves = time;
        self
    }

    /// Has these workers advance the chains, and screen the sets of a search.
    #[doc(hidden)]
    #[must_use]
    pub fn workers(mut self, workers: Workers) -> Self {
        self.workers = Some(workers);
        self
    }

    /// Whether anything is set that only a posterior's draws can use.
    pub(crate) fn asks_for_draws(&self) -> bool {
        self.draws.is_some_and(|draws| draws > 0)
            || self.sampler.is_some()
            || self.chains.or(self.warmup).is_some()
            || self.checkpoint.is_some()
    }

    /// Refuses settings that contradict each other, as any work with them would.
    pub fn check(&self) -> Result<()> {
        let problem = if self.method() == Sampler::Smc && self.warmup.is_some() {
            "--warmup is for Metropolis; smc has none"
        } else if self.starts == 0 {
            "the search for the mode needs at least one start"
        } else if self.chains == Some(0) {
            "there must be at least one chain"
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Request, problem))
    }

    /// These settings, over the options of a file's `estimation` command.
    pub(crate) fn over(&self, file: &infoset_model::Estimation) -> Self {
        let own = if file.sequential {
            Sampler::Smc
        } else {
            Sampler::Metropolis
        };
        let sampler = self.sampler.unwrap_or(own);
        let (draws, warmup) = match sampler {
            Sampler::Smc => (file.particles, None),
            // A trajectory is worth hundreds of the steps that mh_replic counts.
            Sampler::Nuts => ((file.mh_replic == 0).then_some(0), None),
            // Dynare's mh_replic includes the draws that it drops, which are the warm-up here.
            Sampler::Metropolis | Sampler::Independence => {
                let dropped = (file.mh_replic as f64 * file.mh_drop) as usize;
                let warmup = (file.mh_replic > 0).then_some(dropped);
                (Some(file.mh_replic.saturating_sub(dropped)), warmup)
            }
        };
        Self {
            sampler: Some(sampler),
            draws: self.draws.or(draws),
            chains: self.chains.or(Some(file.mh_nblocks)),
            warmup: self.warmup.or(warmup),
            ..self.clone()
        }
    }

    /// The same, with any checkpoints one folder further down.
    pub(crate) fn in_subfolder(&self, name: &str) -> Self {
        Self {
            checkpoint: self.checkpoint.as_ref().map(|folder| folder.join(name)),
            ..self.clone()
        }
    }

    /// Whether the sampler and the length of the run are left open.
    pub(super) fn is_automatic(&self) -> bool {
        self.sampler.is_none()
            && self.draws.or(self.warmup).is_none()
            && (self.checkpoint.is_none() || self.saves_rounds)
    }

    /// These settings, with more starts where they are cheap. No diagnostic of the chains can tell of a
    /// mode that no start found.
    pub(super) fn searching_widely(&self, parameters: usize) -> Self {
        match self.are_starts_given {
            true => self.clone(),
            false => self.clone().starts((64 / parameters.max(1)).clamp(4, 32)),
        }
    }

    pub(super) fn method(&self) -> Sampler {
        self.sampler.unwrap_or(Sampler::Metropolis)
    }

    /// The draws in each chain.
    pub(crate) fn length(&self) -> usize {
        self.draws.unwrap_or(match self.method() {
            Sampler::Metropolis => 50_000,
            Sampler::Smc => 2000,
            Sampler::Independence => 10_000,
            Sampler::Nuts => 1000,
        })
    }

    pub(super) fn chain_count(&self) -> usize {
        self.chains.unwrap_or(4)
    }

    pub(super) fn metropolis(&self) -> Metropolis {
        let kernel = match self.method() {
            Sampler::Independence => Kernel::Independence,
            Sampler::Nuts => Kernel::Nuts,
            Sampler::Metropolis | Sampler::Smc => Kernel::RandomWalk,
        };
        let settings = Metropolis::new(self.length(), self.seed).with_kernel(kernel);
        (self.warmup).map_or(settings, |steps| settings.with_warmup(steps))
    }
}
