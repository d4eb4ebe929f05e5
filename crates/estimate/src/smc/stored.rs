//! A population as a checkpoint.

use super::{MOST_PARTICLES, MOST_STAGES, Population, Smc};
use crate::checkpoint::{Reader, Sampler, Writer, require, require_current};
use crate::tally::Tally;
use crate::{Posterior, Result};

impl Population {
    /// A checkpoint, laid out as [`CheckpointError`](crate::CheckpointError) describes.
    ///
    /// `identity` is any text that changes when the likelihood does, such as the model and its data.
    pub fn to_bytes(&self, identity: &str) -> Vec<u8> {
        let mut writer = Writer::new(Sampler::Smc, identity, &self.fingerprint);
        writer.word(self.settings.seed);
        writer.count(self.index);
        writer.count(self.settings.particles);
        writer.count(self.stage);
        writer.numbers(&[self.temperature, self.log_integral]);
        writer.numbers(&[self.start_variance, self.weight_variance]);
        writer.numbers(&self.log_scales);
        self.tally.write(&mut writer);
        for (state, &family) in self.particles.iter().zip(&self.families) {
            writer.state(state);
            writer.count(family);
        }
        writer.finish()
    }

    /// The population that was saved with this identity and these parameters, bounds and priors.
    pub fn from_bytes(bytes: &[u8], posterior: &Posterior, identity: &str) -> Result<Self> {
        let (mut reader, _) = Reader::open(bytes, &[Sampler::Smc], identity, posterior)?;
        let (seed, index) = (reader.word()?, reader.count(usize::MAX)?);
        let settings = Smc::new(reader.count(MOST_PARTICLES)?, seed);
        require(settings.check(posterior).is_ok())?;
        let mut population = Self {
            settings,
            index,
            stage: reader.count(MOST_STAGES)?,
            temperature: reader.number()?,
            log_integral: reader.number()?,
            start_variance: reader.number()?,
            weight_variance: reader.number()?,
            log_scales: [reader.number()?, reader.number()?],
            tally: Tally::read(&mut reader)?,
            particles: Vec::new(),
            families: Vec::new(),
            fingerprint: posterior.fingerprint,
        };
        for _ in 0..settings.particles {
            population.particles.push(reader.state(posterior)?);
            (population.families).push(reader.count(settings.particles - 1)?);
        }
        require(population.temperature.is_sign_positive() && population.temperature <= 1.0)?;
        require(population.start_variance >= 0.0 && population.families.is_sorted())?;
        reader.finish()?;
        require_current(&population.particles[0], posterior).map(|()| population)
    }
}
