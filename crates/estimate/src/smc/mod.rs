//! Tempered sequential Monte Carlo (Herbst and Schorfheide, 2014).

mod mutation;
mod population;
mod stored;

use rayon::prelude::*;

use crate::draws::MOST_CHAINS;
use crate::{Draws, Error, Posterior, Result};
pub use population::Population;

const MOST_PARTICLES: usize = 10_000_000;
const MOST_STAGES: usize = 1000;

/// The settings of sequential Monte Carlo, which needs no mode and can weigh several.
///
/// Particles start as draws from the prior, and move through `p(θ) p(y | θ)^φ` as the temperature `φ`
/// rises from 0 to 1. Each stage raises it as far as leaves 60% of the particles effective, resamples
/// them, and moves them by Metropolis steps until they have mostly forgotten where they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Smc {
    particles: usize,
    seed: u64,
}

impl Smc {
    /// Populations of this many particles: at least 20, and at least 4 for each parameter. A hundred
    /// for each parameter is a fair number.
    pub fn new(particles: usize, seed: u64) -> Self {
        Self { particles, seed }
    }

    /// The particles in each population.
    pub fn particles(&self) -> usize {
        self.particles
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Runs the independent populations numbered from 0 to `populations − 1` in parallel.
    pub fn sample(&self, posterior: &Posterior, populations: usize) -> Result<Draws> {
        Error::check_count("populations", populations, 1, MOST_CHAINS)?;
        let run = |index| {
            let mut population = Population::start(posterior, self, index)?;
            while !population.is_finished() {
                population.advance(posterior)?;
            }
            Ok(population)
        };
        let all: Vec<Result<Population>> = (0..populations).into_par_iter().map(run).collect();
        Draws::from_populations(posterior, &all.into_iter().collect::<Result<Vec<_>>>()?)
    }

    fn check(&self, posterior: &Posterior) -> Result<()> {
        let fewest = fewest_particles(posterior);
        Error::check_count("particles", self.particles, fewest, MOST_PARTICLES)
    }
}

/// Enough for each half of a population to have a covariance matrix.
fn fewest_particles(posterior: &Posterior) -> usize {
    (4 * posterior.size()).max(20)
}
