//! Chains on disk: one file each, replaced atomically.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use infoset_estimate::{CheckpointError, Error, Posterior};

use super::Target;
use super::walk::Walk;
use crate::{Failure, Result};

const EXTENSION: &str = "checkpoint";

/// The file of the chain with this index, which counts from zero.
pub fn path(folder: &Path, index: usize) -> PathBuf {
    folder.join(format!("chain-{}.{EXTENSION}", index + 1))
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Failure {
    Failure::new(format!("cannot read {}: {cause}", path.display()))
}

/// The files that are named, and the checkpoints in the folders that are.
pub fn listed(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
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
            return Err(Failure::new(message));
        }
    }
    Ok(files)
}

/// Reads and writes the checkpoints of one target.
pub struct Store<'a> {
    posterior: &'a Posterior<'a>,
    identity: String,
}

impl<'a> Store<'a> {
    pub fn new(target: &Target, posterior: &'a Posterior<'a>) -> Self {
        let identity = target.identity();
        Self {
            posterior,
            identity,
        }
    }

    /// The chain in the file, or none if there is no such file.
    pub fn read(&self, path: &Path) -> Result<Option<Walk>> {
        let bytes = match fs::read(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|cause| unreadable(path, &cause))?,
        };
        let refusal = |error| {
            let reason = match error {
                Error::Checkpoint(CheckpointError::OtherIdentity) => {
                    "it was made for another model, calibration, data set, sample or information set".to_owned()
                }
                other => other.to_string(),
            };
            refused(path, &reason)
        };
        let walk = Walk::from_bytes(&bytes, self.posterior, &self.identity);
        walk.map(Some).map_err(refusal)
    }

    pub fn write(&self, folder: &Path, walk: &Walk) -> Result<()> {
        let bytes = walk.to_bytes(&self.identity);
        Ok(infoset_data::write_atomic(
            path(folder, walk.index()),
            bytes,
        )?)
    }
}

pub fn refused(path: &Path, reason: &str) -> Failure {
    Failure::new(format!(
        "the checkpoint {} is refused, and left as it is: {reason}",
        path.display()
    ))
}
