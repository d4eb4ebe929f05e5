//! One independent run of either sampler.

use infoset_estimate::{Chain, CheckpointError, Draws, Error, Mode, Population, Posterior, Smc};

use super::{Plan, failure};
use crate::args::Sampler;
use crate::{Failure, Result};

/// Metropolis steps between looks at the clock.
const STRIDE: usize = 100;

pub enum Walk {
    Chain(Box<Chain>),
    Population(Box<Population>),
}

impl Walk {
    pub fn start(posterior: &Posterior, mode: &Mode, plan: &Plan, index: usize) -> Result<Self> {
        Ok(match plan.sampler {
            Sampler::Metropolis => {
                Self::Chain(Chain::start(posterior, mode, &plan.metropolis(), index)?.into())
            }
            Sampler::Smc => {
                let settings = Smc::new(plan.draws, plan.seed);
                Self::Population(
                    Population::start(posterior, &settings, index)
                        .map_err(failure)?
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
            other => other.map(|chain| Self::Chain(chain.into())),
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
            Self::Chain(_) => Sampler::Metropolis,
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
            Self::Chain(chain) => chain.advance(posterior, STRIDE)?,
            Self::Population(population) => population.advance(posterior).map_err(failure)?,
        }
        Ok(())
    }

    /// Makes a saved run the plan's run number `index`, lengthening a chain if need be; or says why not.
    pub fn resume(
        &mut self,
        posterior: &Posterior,
        plan: &Plan,
        index: usize,
    ) -> std::result::Result<(), String> {
        let with = |flag: &str, value: &dyn std::fmt::Display| {
            Err(format!("it was made with --{flag} {value}"))
        };
        if self.sampler() != plan.sampler {
            return with("sampler", &self.sampler().key());
        }
        if self.index() != index {
            return Err(format!("it holds chain {}", self.index() + 1));
        }
        if self.seed() != plan.seed {
            return with("seed", &self.seed());
        }
        if let Some(made) = self.warmup(posterior)
            && made != plan.metropolis().warmup(posterior)
        {
            return with("warmup", &made);
        }
        let length = self.length();
        match self {
            Self::Chain(chain) if length <= plan.draws => {
                (chain.extend_to(plan.draws)).map_err(|error| error.to_string())
            }
            Self::Population(_) if length == plan.draws => Ok(()),
            _ => with("draws", &length),
        }
    }
}

/// The draws of finished runs of one sampler.
pub fn pooled(posterior: &Posterior, walks: Vec<Walk>) -> Result<Draws> {
    let (mut chains, mut populations) = (Vec::new(), Vec::new());
    for walk in walks {
        match walk {
            Walk::Chain(chain) => chains.push(*chain),
            Walk::Population(population) => populations.push(*population),
        }
    }
    match (chains.len(), populations.len()) {
        (_, 0) => Ok(Draws::from_chains(posterior, &chains)?),
        (0, _) => Ok(Draws::from_populations(posterior, &populations)?),
        _ => Err(Failure::new(
            "Metropolis chains and populations of particles cannot be merged",
        )),
    }
}
