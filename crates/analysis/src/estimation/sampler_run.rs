//! One independent run of any sampler.

use infoset_estimate::{
    Chain, CheckpointError, Draws, Error, Kernel, Mode, Population, Posterior, Smc,
};

use super::search::explain;
use super::{Sampler, SamplerSettings};
use crate::{ErrorKind, Result};

/// Proposals between looks at the clock.
const STRIDE: u64 = 100;

pub(super) enum SamplerRun {
    Chain(Box<Chain>),
    Population(Box<Population>),
}

impl From<Chain> for SamplerRun {
    fn from(chain: Chain) -> Self {
        Self::Chain(chain.into())
    }
}

impl SamplerRun {
    pub fn start(
        posterior: &Posterior,
        mode: &Mode,
        settings: &SamplerSettings,
        index: usize,
    ) -> Result<Self> {
        Ok(match settings.method() {
            Sampler::Metropolis | Sampler::Independence | Sampler::Nuts => {
                Chain::start(posterior, mode, &settings.metropolis(), index)?.into()
            }
            Sampler::Smc => {
                let smc = Smc::new(settings.length(), settings.seed);
                Self::Population(
                    Population::start(posterior, &smc, index)
                        .map_err(explain)?
                        .into(),
                )
            }
        })
    }

    pub fn from_bytes(
        bytes: &[u8],
        posterior: &Posterior,
        identity: &str,
    ) -> infoset_estimate::Result<Self> {
        match Chain::from_bytes(bytes, posterior, identity) {
            Err(Error::Checkpoint(CheckpointError::OtherSampler)) => {
                Population::from_bytes(bytes, posterior, identity)
                    .map(|population| Self::Population(population.into()))
            }
            other => other.map(Self::from),
        }
    }

    pub fn to_bytes(&self, identity: &str) -> Vec<u8> {
        match self {
            Self::Chain(chain) => chain.to_bytes(identity),
            Self::Population(population) => population.to_bytes(identity),
        }
    }

    pub fn sampler(&self) -> Sampler {
        match self {
            Self::Chain(chain) => match chain.settings().kernel() {
                Kernel::Independence => Sampler::Independence,
                Kernel::Nuts => Sampler::Nuts,
                _ => Sampler::Metropolis,
            },
            Self::Population(_) => Sampler::Smc,
        }
    }

    pub fn index(&self) -> usize {
        match self {
            Self::Chain(chain) => chain.index(),
            Self::Population(population) => population.index(),
        }
    }

    pub fn seed(&self) -> u64 {
        match self {
            Self::Chain(chain) => chain.settings().seed(),
            Self::Population(population) => population.settings().seed(),
        }
    }

    pub fn warmup(&self, posterior: &Posterior) -> Option<usize> {
        match self {
            Self::Chain(chain) => Some(chain.settings().warmup(posterior)),
            Self::Population(_) => None,
        }
    }

    /// The draws that it has once it is finished.
    pub fn length(&self) -> usize {
        match self {
            Self::Chain(chain) => chain.settings().draws(),
            Self::Population(population) => population.settings().particles(),
        }
    }

    pub fn is_finished(&self) -> bool {
        match self {
            Self::Chain(chain) => chain.is_finished(),
            Self::Population(population) => population.is_finished(),
        }
    }

    /// Roughly how much of the work is done.
    pub fn share(&self) -> f64 {
        match self {
            Self::Chain(chain) => chain.steps_done() as f64 / chain.steps_total() as f64,
            // The temperature rises ever faster.
            Self::Population(population) => population.temperature().powf(0.25),
        }
    }

    /// Does a little of the work.
    pub fn advance(&mut self, posterior: &Posterior) -> Result<()> {
        match self {
            Self::Chain(chain) => {
                let (proposals, steps) = (chain.proposals(), chain.steps_done() as u64);
                while !chain.is_finished()
                    && (chain.proposals() - proposals).max(chain.steps_done() as u64 - steps)
                        < STRIDE
                {
                    chain.advance(posterior, 1)?;
                }
            }
            Self::Population(population) => population.advance(posterior).map_err(explain)?,
        }
        Ok(())
    }

    /// Makes a saved run run number `index` under the settings, lengthening a chain if need be; or says why not.
    pub fn resume(
        &mut self,
        posterior: &Posterior,
        settings: &SamplerSettings,
        index: usize,
    ) -> std::result::Result<(), String> {
        let with = |flag: &str, value: &dyn std::fmt::Display| {
            Err(format!("it was made with --{flag} {value}"))
        };
        if self.sampler() != settings.method() {
            return with("sampler", &self.sampler().key());
        }
        if self.index() != index {
            return Err(format!("it holds chain {}", self.index() + 1));
        }
        if self.seed() != settings.seed {
            return with("seed", &self.seed());
        }
        if let Some(made) = self.warmup(posterior)
            && made != settings.metropolis().warmup(posterior)
        {
            return with("warmup", &made);
        }
        let length = self.length();
        match self {
            Self::Chain(chain) if length <= settings.length() => {
                (chain.extend_to(settings.length())).map_err(|error| error.to_string())
            }
            Self::Population(_) if length == settings.length() => Ok(()),
            _ => with("draws", &length),
        }
    }
}

/// The Markov chains among the runs.
pub(super) fn chains(runs: Vec<SamplerRun>) -> Vec<Chain> {
    let chain = |run| match run {
        SamplerRun::Chain(chain) => Some(*chain),
        SamplerRun::Population(_) => None,
    };
    runs.into_iter().filter_map(chain).collect()
}

/// The draws of finished runs of one sampler.
pub(super) fn pooled(posterior: &Posterior, runs: Vec<SamplerRun>) -> Result<Draws> {
    let samplers = || runs.iter().map(SamplerRun::sampler);
    if let Some((one, other)) = samplers().zip(samplers().skip(1)).find(|(a, b)| a != b) {
        let (one, other) = (one.key(), other.key());
        let message =
            format!("the draws of --sampler {one} and --sampler {other} cannot be merged");
        return Err(crate::Error::new(ErrorKind::File, message));
    }
    if samplers().all(|sampler| sampler != Sampler::Smc) {
        return Ok(Draws::from_chains(posterior, &chains(runs))?);
    }
    let populations = runs.into_iter().filter_map(|run| match run {
        SamplerRun::Population(population) => Some(*population),
        SamplerRun::Chain(_) => None,
    });
    Ok(Draws::from_populations(
        posterior,
        &Vec::from_iter(populations),
    )?)
}
