//! A chain as a checkpoint.

use infoset_linalg::Matrix;

use super::proposal::{Proposal, Window};
use super::{Chain, MOST_STEPS, Metropolis};
use crate::checkpoint::{Reader, Sampler, Writer, require, require_current};
use crate::tally::Tally;
use crate::{Posterior, Result};

impl Chain {
    /// A checkpoint, laid out as [`CheckpointError`](crate::CheckpointError) describes.
    ///
    /// `identity` is any text that changes when the likelihood does, such as the model and its data.
    pub fn to_bytes(&self, identity: &str) -> Vec<u8> {
        let mut writer = Writer::new(Sampler::Metropolis, identity, &self.fingerprint);
        writer.word(self.settings.seed);
        writer.count(self.index);
        writer.count(self.settings.draws);
        writer.count(self.settings.warmup.is_some().into());
        writer.count(self.warmup);
        writer.count(self.steps);
        writer.word(self.generator.get_word_pos() as u64);
        writer.numbers(&[self.proposal.log_scale]);
        writer.numbers(self.proposal.factor.as_slice());
        self.tally.write(&mut writer);
        writer.state(&self.state);
        writer.count(self.visits.len());
        for (state, steps) in &self.visits {
            writer.state(state);
            writer.count(*steps);
        }
        writer.finish()
    }

    /// The chain that was saved with this identity and these parameters, bounds and priors.
    pub fn from_bytes(bytes: &[u8], posterior: &Posterior, identity: &str) -> Result<Self> {
        let mut reader = Reader::open(bytes, Sampler::Metropolis, identity, posterior)?;
        let (seed, index) = (reader.word()?, reader.count(usize::MAX)?);
        let mut settings = Metropolis::new(reader.count(MOST_STEPS)?, seed);
        let (is_set, warmup) = (reader.count(1)? == 1, reader.count(MOST_STEPS)?);
        settings.warmup = is_set.then_some(warmup);
        require(settings.check().is_ok())?;
        let steps = reader.count(warmup + settings.draws)?;
        let mut generator = Self::generator(&settings, index);
        generator.set_word_pos(reader.word()?.into());
        let size = posterior.size();
        let proposal = Proposal {
            log_scale: reader.number()?,
            factor: Matrix::from_vec(size, size, reader.numbers(size * size)?),
        };
        let (tally, state) = (Tally::read(&mut reader)?, reader.state(posterior)?);
        let mut left = (steps.checked_sub(warmup))
            .unwrap_or_else(|| steps - Window::around(steps, warmup, size).start);
        let mut visits = Vec::new();
        for _ in 0..reader.count(left)? {
            let visit = (reader.state(posterior)?, reader.count(left)?);
            require(visit.1 > 0)?;
            left -= visit.1;
            visits.push(visit);
        }
        require(left == 0)?;
        reader.finish()?;
        require_current(&state, posterior)?;
        Ok(Self {
            settings,
            index,
            warmup,
            steps,
            generator,
            proposal,
            state,
            visits,
            tally,
            fingerprint: posterior.fingerprint,
        })
    }
}
