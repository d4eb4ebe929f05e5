//! Adaptive random-walk Metropolis.

mod chain;
mod proposal;
mod stored;

use rayon::prelude::*;

use crate::draws::{FEWEST_DRAWS, MOST_CHAINS};
use crate::{Draws, Error, Mode, Posterior, Result};
pub use chain::Chain;
pub(crate) use proposal::best_acceptance;

/// The most steps of either kind.
const MOST_STEPS: usize = 1_000_000_000;

/// The settings of random-walk Metropolis.
///
/// Chains walk in coordinates without bounds: the log of the distance from one bound, or the logit
/// between two. The first proposal comes from the curvature there. Its scale and covariance adapt
/// during the warm-up only, so the kept draws come from a plain Metropolis chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Metropolis {
    draws: usize,
    seed: u64,
    warmup: Option<usize>,
}

impl Metropolis {
    /// Keeps `draws` draws in each chain, at least 4, after a warm-up.
    pub fn new(draws: usize, seed: u64) -> Self {
        Self {
            draws,
            seed,
            warmup: None,
        }
    }

    /// Sets the length of the warm-up. By default it is 1000 steps and 400 more for each parameter,
    /// whatever the number of draws, so that a longer run continues a shorter one.
    pub fn with_warmup(self, steps: usize) -> Self {
        let warmup = Some(steps);
        Self { warmup, ..self }
    }

    /// The draws kept in each chain.
    pub fn draws(&self) -> usize {
        self.draws
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The length of the warm-up for this posterior.
    pub fn warmup(&self, posterior: &Posterior) -> usize {
        self.warmup.unwrap_or(1000 + 400 * posterior.size())
    }

    /// Runs the chains numbered from 0 to `chains − 1` in parallel.
    pub fn sample(&self, posterior: &Posterior, mode: &Mode, chains: usize) -> Result<Draws> {
        Error::check_count("chains", chains, 1, MOST_CHAINS)?;
        let run = |index| {
            let mut chain = Chain::start(posterior, mode, self, index)?;
            chain.advance(posterior, usize::MAX).map(|()| chain)
        };
        let chains: Vec<Result<Chain>> = (0..chains).into_par_iter().map(run).collect();
        Draws::from_chains(posterior, &chains.into_iter().collect::<Result<Vec<_>>>()?)
    }

    fn check(&self) -> Result<()> {
        Error::check_count("draws", self.draws, FEWEST_DRAWS, MOST_STEPS)?;
        Error::check_count("warm-up steps", self.warmup.unwrap_or(0), 0, MOST_STEPS)
    }
}
