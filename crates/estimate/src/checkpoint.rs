//! A sampler's state as bytes. The layout is in `checkpoint.md`.

use infoset_linalg::{Matrix, Vector};
use sha2::{Digest, Sha256};

use crate::gaussian::Gaussian;
use crate::posterior::{Fingerprint, State};
use crate::{Error, Posterior, Result};

const MAGIC: &[u8; 8] = b"INFOSETC";
const VERSION: u64 = 1;
const DAMAGED: Error = Error::Checkpoint(CheckpointError::Damaged);

/// Why bytes cannot be resumed from.
///
#[doc = include_str!("checkpoint.md")]
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// They do not start as a checkpoint does.
    #[error("this is not a checkpoint")]
    NotACheckpoint,
    /// A later release wrote them.
    #[error("the checkpoint has format {found}, and this release reads only up to {VERSION}")]
    #[non_exhaustive]
    NewerVersion {
        /// Their format version.
        found: u64,
    },
    /// They fail their checksum, or make no sense.
    #[error("the checkpoint is damaged or cut short")]
    Damaged,
    /// They hold a chain where a population is wanted, or the reverse.
    #[error("the checkpoint belongs to another sampler")]
    OtherSampler,
    /// They were saved under another identity.
    #[error("the checkpoint belongs to another model or data set")]
    OtherIdentity,
    /// The parameters' names, order, bounds or priors differ.
    #[error("the checkpoint was made with other parameters, bounds or priors")]
    OtherPriors,
    /// The log-likelihood at a saved draw is no longer the saved one.
    #[error(
        "the checkpoint's draws have another likelihood now, as when other starting values lead to another steady state"
    )]
    OtherLikelihood,
}

#[derive(Clone, Copy)]
pub(crate) enum Sampler {
    Metropolis = 1,
    Smc = 2,
    Independence = 3,
    Nuts = 4,
}

pub(crate) fn require(sound: bool) -> Result<()> {
    if sound { Ok(()) } else { Err(DAMAGED) }
}

/// Requires a saved state to have the same likelihood now, which no identity can make sure of.
pub(crate) fn require_current(state: &State, posterior: &Posterior) -> Result<()> {
    let saved = state.log_likelihood;
    match posterior.evaluate(state.position.clone()) {
        Ok(now) if (now.log_likelihood - saved).abs() <= 1e-6 * (1.0 + saved.abs()) => Ok(()),
        _ => Err(CheckpointError::OtherLikelihood.into()),
    }
}

pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub fn new(sampler: Sampler, identity: &str, fingerprint: &Fingerprint) -> Self {
        let mut writer = Self(MAGIC.to_vec());
        writer.word(VERSION);
        writer.word(sampler as u64);
        writer.0.extend(Sha256::digest(identity));
        writer.0.extend(fingerprint);
        writer
    }

    pub fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    pub fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    pub fn numbers(&mut self, numbers: &[f64]) {
        (self.0).extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }

    pub fn state(&mut self, state: &State) {
        self.numbers(state.position.as_slice());
        self.numbers(&[state.log_prior, state.log_likelihood]);
    }

    pub fn gaussian(&mut self, normal: &Gaussian) {
        self.numbers(normal.mean.as_slice());
        self.numbers(normal.factor.as_slice());
    }

    pub fn finish(mut self) -> Vec<u8> {
        let checksum = Sha256::digest(&self.0);
        self.0.extend(checksum);
        self.0
    }
}

/// The bytes that are left. Nothing is allocated for a count before its items have been read.
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Checks everything up to the sampler's own part, and says which of the `samplers` that is.
    pub fn open(
        bytes: &'a [u8],
        samplers: &[Sampler],
        identity: &str,
        posterior: &Posterior,
    ) -> Result<(Self, usize)> {
        if !bytes.starts_with(MAGIC) && !MAGIC.starts_with(bytes) {
            return Err(CheckpointError::NotACheckpoint.into());
        }
        let (content, checksum) = bytes.split_last_chunk::<32>().ok_or(DAMAGED)?;
        require(Sha256::digest(content)[..] == checksum[..])?;
        let mut reader = Self(content);
        reader.take::<8>()?;
        let version = reader.word()?;
        require(version > 0)?;
        if version > VERSION {
            return Err(CheckpointError::NewerVersion { found: version }.into());
        }
        let number = reader.word()?;
        let place = samplers.iter().position(|&it| it as u64 == number);
        let place = place.ok_or(CheckpointError::OtherSampler)?;
        let problem = if reader.take::<32>()?[..] != Sha256::digest(identity)[..] {
            CheckpointError::OtherIdentity
        } else if reader.take()? != posterior.fingerprint {
            CheckpointError::OtherPriors
        } else {
            return Ok((reader, place));
        };
        Err(problem.into())
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (taken, rest) = self.0.split_first_chunk().ok_or(DAMAGED)?;
        self.0 = rest;
        Ok(*taken)
    }

    pub fn word(&mut self) -> Result<u64> {
        self.take().map(u64::from_le_bytes)
    }

    pub fn count(&mut self, most: usize) -> Result<usize> {
        let count = usize::try_from(self.word()?).ok();
        count.filter(|&count| count <= most).ok_or(DAMAGED)
    }

    pub fn number(&mut self) -> Result<f64> {
        let number = f64::from_le_bytes(self.take()?);
        require(number.is_finite()).map(|()| number)
    }

    pub fn numbers(&mut self, count: usize) -> Result<Vec<f64>> {
        (0..count).map(|_| self.number()).collect()
    }

    pub fn state(&mut self, posterior: &Posterior) -> Result<State> {
        let position = self.numbers(posterior.size())?;
        require(posterior.values(&position).1.is_finite())?;
        Ok(State {
            position: Vector::from_vec(position),
            log_prior: self.number()?,
            log_likelihood: self.number()?,
        })
    }

    pub fn gaussian(&mut self, size: usize) -> Result<Gaussian> {
        let mean = Vector::from_vec(self.numbers(size)?);
        let factor = Matrix::from_vec(size, size, self.numbers(size * size)?);
        require(factor == factor.lower_triangle() && factor.diagonal().min() > 0.0)?;
        Ok(Gaussian::with_factor(mean, factor))
    }

    pub fn finish(self) -> Result<()> {
        require(self.0.is_empty())
    }
}
