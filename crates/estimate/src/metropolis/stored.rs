//! A chain as a checkpoint.

use infoset_linalg::Matrix;

use super::chain::Moves;
use super::independence::Independence;
use super::nuts::Nuts;
use super::proposal::{Proposal, Window};
use super::{Chain, Kernel, MOST_STEPS, Metropolis};
use crate::checkpoint::{Reader, Sampler, Writer, require, require_current};
use crate::tally::Tally;
use crate::{Posterior, Result};

const KERNELS: [Kernel; 3] = [Kernel::RandomWalk, Kernel::Independence, Kernel::Nuts];

fn sampler(kernel: Kernel) -> Sampler {
    match kernel {
        Kernel::RandomWalk => Sampler::Metropolis,
        Kernel::Independence => Sampler::Independence,
        Kernel::Nuts => Sampler::Nuts,
    }
}

fn write_walk(walk: &Proposal, writer: &mut Writer) {
    writer.numbers(&[walk.log_scale]);
    writer.numbers(walk.factor.as_slice());
}

fn read_walk(reader: &mut Reader, size: usize) -> Result<Proposal> {
    Ok(Proposal {
        log_scale: reader.number()?,
        factor: Matrix::from_vec(size, size, reader.numbers(size * size)?),
    })
}

impl Chain {
    /// A checkpoint, laid out as [`CheckpointError`](crate::CheckpointError) describes.
    ///
    /// `identity` is any text that changes when the likelihood does, such as the model and its data.
    pub fn to_bytes(&self, identity: &str) -> Vec<u8> {
        let mut writer = Writer::new(sampler(self.settings.kernel), identity, &self.fingerprint);
        writer.word(self.settings.seed);
        writer.count(self.index);
        writer.count(self.settings.draws);
        writer.count(self.settings.warmup.is_some().into());
        writer.count(self.warmup);
        writer.count(self.steps);
        writer.word(self.generator.get_word_pos() as u64);
        match &self.moves {
            Moves::RandomWalk(walk) => write_walk(walk, &mut writer),
            Moves::Independence(walk, fitted) => {
                write_walk(walk, &mut writer);
                fitted.write(&mut writer);
            }
            Moves::Nuts(nuts) => nuts.write(&mut writer),
        }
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
        let (mut reader, place) = Reader::open(bytes, &KERNELS.map(sampler), identity, posterior)?;
        let kernel = KERNELS[place];
        let (seed, index) = (reader.word()?, reader.count(usize::MAX)?);
        let mut settings = Metropolis::new(reader.count(MOST_STEPS)?, seed).with_kernel(kernel);
        let (is_set, warmup) = (reader.count(1)? == 1, reader.count(MOST_STEPS)?);
        settings.warmup = is_set.then_some(warmup);
        require(settings.check().is_ok())?;
        let steps = reader.count(warmup + settings.draws)?;
        let mut generator = Self::generator(&settings, index);
        generator.set_word_pos(reader.word()?.into());
        let size = posterior.size();
        let moves = match kernel {
            Kernel::RandomWalk => Moves::RandomWalk(read_walk(&mut reader, size)?),
            Kernel::Independence => Moves::Independence(
                read_walk(&mut reader, size)?,
                Independence::read(&mut reader, size)?,
            ),
            Kernel::Nuts => {
                let held = if steps < warmup { steps } else { 0 };
                Moves::Nuts(Nuts::read(&mut reader, size, held)?)
            }
        };
        let (tally, state) = (Tally::read(&mut reader)?, reader.state(posterior)?);
        let mut left = steps.checked_sub(warmup).unwrap_or_else(|| match kernel {
            Kernel::RandomWalk => {
                steps - Window::around(steps, warmup, kernel.shortest_window(size)).start
            }
            _ => steps,
        });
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
            moves,
            state,
            visits,
            tally,
            fingerprint: posterior.fingerprint,
        })
    }
}
