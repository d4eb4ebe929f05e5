//! Markov chains: a random walk, a fitted proposal (Hastings, 1970) and the no-U-turn sampler.

mod chain;
mod independence;
mod nuts;
mod proposal;
mod stored;
mod trajectory;
mod transport;

use rayon::prelude::*;

use crate::draws::{FEWEST_DRAWS, MOST_CHAINS};
use crate::{Draws, Error, Mode, Posterior, Result};
pub use chain::Chain;
pub(crate) use proposal::best_acceptance;

/// The most steps of either kind.
const MOST_STEPS: usize = 1_000_000_000;

/// How a chain moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// By normal steps. It takes at least three steps for each parameter to make an effective draw.
    RandomWalk,
    /// Mostly by proposals from a mixture of Student t distributions that is fitted to the posterior,
    /// and else by a random walk. It is the quickest for up to about twenty parameters, and can jump
    /// between the modes that the search found.
    Independence,
    /// Along the trajectories of the no-U-turn sampler. It needs a [gradient](Posterior::with_gradient),
    /// and is the quickest for many parameters.
    Nuts,
}

impl Kernel {
    /// The fewest steps between two fits during the warm-up.
    fn shortest_window(self, size: usize) -> usize {
        match self {
            Self::RandomWalk => 25 * size.max(2),
            Self::Independence => 50 + 10 * size,
            Self::Nuts => 15,
        }
    }
}

/// The settings of Markov chains, which are by default those of random-walk Metropolis.
///
/// Chains move in coordinates without bounds: the log of the distance from one bound, or the logit
/// between two. The first proposal comes from the curvature there. It adapts during the warm-up only,
/// so the kept draws come from a plain Markov chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Metropolis {
    draws: usize,
    seed: u64,
    warmup: Option<usize>,
    kernel: Kernel,
}

impl Metropolis {
    /// Keeps `draws` draws in each chain, at least 4, after a warm-up.
    pub fn new(draws: usize, seed: u64) -> Self {
        Self {
            draws,
            seed,
            warmup: None,
            kernel: Kernel::RandomWalk,
        }
    }

    /// Sets how the chains move.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Sets the length of the warm-up. By default it depends only on the kernel and the number of
    /// parameters `n`, so that a longer run continues a shorter one.
    ///
    /// | Kernel | Steps |
    /// |---|---|
    /// | Random walk | `1000 + 400 n` |
    /// | Independence | `400 + 50 n` |
    /// | NUTS | `100 + n` |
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

    /// How the chains move.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The length of the warm-up for this posterior.
    pub fn warmup(&self, posterior: &Posterior) -> usize {
        let size = posterior.size();
        self.warmup.unwrap_or(match self.kernel {
            Kernel::RandomWalk => 1000 + 400 * size,
            Kernel::Independence => 400 + 50 * size,
            Kernel::Nuts => 100 + size,
        })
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

    fn check_gradient(&self, posterior: &Posterior) -> Result<()> {
        match self.kernel {
            Kernel::Nuts if !posterior.has_gradient() => Err(Error::NoGradient),
            _ => Ok(()),
        }
    }

    fn check(&self) -> Result<()> {
        Error::check_count("draws", self.draws, FEWEST_DRAWS, MOST_STEPS)?;
        Error::check_count("warm-up steps", self.warmup.unwrap_or(0), 0, MOST_STEPS)
    }
}
