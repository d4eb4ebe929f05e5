//! How to sample: the flags, over a file's options, over the defaults.

use std::path::PathBuf;
use std::time::Duration;

use infoset_estimate::Metropolis;
use infoset_model::Estimation;

use crate::args::{Sampler, Sampling};
use crate::{Failure, Result};

/// All the draws are held in memory.
const MOST_NUMBERS: usize = 100_000_000;

#[derive(Clone)]
pub struct Plan {
    pub sampler: Sampler,
    /// In each chain. Zero asks for the mode alone.
    pub draws: usize,
    pub chains: usize,
    pub warmup: Option<usize>,
    pub starts: usize,
    pub seed: u64,
    pub checkpoint: Option<PathBuf>,
    pub between_saves: Duration,
}

impl Plan {
    pub fn new(flags: &Sampling, seed: u64, file: Option<&Estimation>) -> Result<Self> {
        let size = |flag: Option<u32>| flag.map(|n| n as usize);
        let sampler = flags.sampler.unwrap_or(match file {
            Some(options) if options.sequential => Sampler::Smc,
            _ => Sampler::Metropolis,
        });
        // Dynare's mh_replic includes the draws that it drops, which are the warm-up here.
        let (draws, warmup) = match (sampler, file) {
            (Sampler::Smc, _) if flags.warmup.is_some() => {
                return Err(Failure::new("--warmup is for Metropolis; smc has none"));
            }
            (Sampler::Smc, _) => (file.and_then(|file| file.particles).unwrap_or(2000), None),
            (Sampler::Metropolis, Some(file)) => {
                let dropped = (file.mh_replic as f64 * file.mh_drop) as usize;
                let warmup = (file.mh_replic > 0).then_some(dropped);
                (file.mh_replic.saturating_sub(dropped), warmup)
            }
            (Sampler::Metropolis, None) => (50_000, None),
        };
        let chains = size(flags.chains).or(file.map(|file| file.mh_nblocks));
        Ok(Self {
            sampler,
            draws: size(flags.draws).unwrap_or(draws),
            chains: chains.unwrap_or(4),
            warmup: size(flags.warmup).or(warmup),
            starts: size(flags.starts).unwrap_or(4),
            seed,
            checkpoint: flags.checkpoint.clone(),
            between_saves: Duration::from_secs(flags.checkpoint_every.into()),
        })
    }

    pub fn metropolis(&self) -> Metropolis {
        let settings = Metropolis::new(self.draws, self.seed);
        self.warmup
            .map_or(settings, |steps| settings.with_warmup(steps))
    }

    /// Refuses more draws than fit in memory.
    pub fn check_size(&self, chains: usize, parameters: usize) -> Result<()> {
        let count = self
            .draws
            .saturating_mul(chains)
            .saturating_mul(parameters + 2);
        if count > MOST_NUMBERS {
            return Err(Failure::new(format!(
                "the draws would take {count} numbers, above the limit of {MOST_NUMBERS}: ask for fewer draws or chains"
            )));
        }
        Ok(())
    }
}

impl Sampler {
    /// Its name in flags and in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Metropolis => "metropolis",
            Self::Smc => "smc",
        }
    }
}

/// Sets the number of threads for the whole process, if the flags give one.
pub fn use_threads(flags: &Sampling) -> Result<()> {
    if let Some(threads) = flags.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads as usize)
            .build_global()?;
    }
    Ok(())
}
