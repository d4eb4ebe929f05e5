//! Chains on disk: one file each, replaced atomically.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use infoset_estimate::{CheckpointError, Posterior};

use super::Estimation;
use super::sampler_run::SamplerRun;
use crate::{Error, ErrorKind, Result};

const EXTENSION: &str = "checkpoint";

/// The file of the chain with this index, which counts from zero.
pub(super) fn path(folder: &Path, index: usize) -> PathBuf {
    folder.join(format!("chain-{}.{EXTENSION}", index + 1))
}

fn unreadable(path: &Path, cause: &io::Error) -> Error {
    Error::new(
        ErrorKind::File,
        format!("cannot read {}: {cause}", path.display()),
    )
}

/// The files that are named, and the checkpoints in the folders that are.
pub(super) fn listed(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in fs::read_dir(path).map_err(|cause| unreadable(path, &cause))? {
            let file = entry.map_err(|cause| unreadable(path, &cause))?.path();
            files.extend(
                file.extension()
                    .is_some_and(|end| end == EXTENSION)
                    .then_some(file),
            );
        }
        if files.len() == before {
            let message = format!("{} has no .{EXTENSION} file", path.display());
            return Err(Error::new(ErrorKind::File, message));
        }
    }
    Ok(files)
}

/// Reads and writes the checkpoints of one estimation.
pub(super) struct Store<'a> {
    posterior: &'a Posterior<'a>,
    identity: String,
}

impl<'a> Store<'a> {
    pub fn new(estimation: &Estimation, posterior: &'a Posterior<'a>) -> Self {
        let identity = estimation.identity();
        Self {
            posterior,
            identity,
        }
    }

    /// The chain in the file, or none if there is no such file.
    pub fn read(&self, path: &Path) -> Result<Option<SamplerRun>> {
        let bytes = match fs::read(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|cause| unreadable(path, &cause))?,
        };
        let refusal = |error| {
            let reason = match error {
                infoset_estimate::Error::Checkpoint(CheckpointError::OtherIdentity) => {
                    "it was made for another model, calibration, data set, sample or information set".to_owned()
                }
                other => other.to_string(),
            };
            refused(path, &reason)
        };
        let run = SamplerRun::from_bytes(&bytes, self.posterior, &self.identity);
        run.map(Some).map_err(refusal)
    }

    pub fn write(&self, folder: &Path, run: &SamplerRun) -> Result<()> {
        let bytes = run.to_bytes(&self.identity);
        infoset_data::write_atomic(path(folder, run.index()), bytes)
            .map_err(|error| Error::new(ErrorKind::File, error))
    }
}

pub(super) fn refused(path: &Path, reason: &str) -> Error {
    Error::new(
        ErrorKind::File,
        format!(
            "the checkpoint {} is refused, and left as it is: {reason}",
            path.display()
        ),
    )
}
