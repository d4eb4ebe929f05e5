//! The results of chains that were run apart.

use std::path::PathBuf;

use super::checkpoints::{self, Store, refused};
use super::sampler_run::SamplerRun;
use super::{Estimation, Fit, Outcome, Sampled, SamplerSettings};
use crate::{Error, ErrorKind, Result};

impl Estimation {
    /// Draws nothing, and reports on the finished chains in these checkpoints and folders.
    ///
    /// If the settings give a number of chains, there must be that many.
    pub fn merge(&self, settings: &SamplerSettings, paths: &[PathBuf]) -> Result<Fit> {
        settings.check()?;
        self.require_priors()?;
        let posterior = self.density()?;
        let mut runs = finished(&Store::new(self, &posterior), paths)?;
        if let Some(expected) = settings.chains.filter(|&count| count != runs.len()) {
            let message = format!(
                "--chains asks for {expected} chains, but the checkpoints hold {}",
                runs.len()
            );
            return Err(Error::new(ErrorKind::Request, message));
        }
        if runs.is_empty() {
            return Err(Error::new(ErrorKind::Request, "no checkpoint is named"));
        }
        runs.sort_by_key(|run| (run.seed(), run.index()));
        for same_seed in runs.chunk_by(|a, b| a.seed() == b.seed()) {
            let skipped = (same_seed.iter().enumerate()).position(|(i, run)| run.index() != i);
            if let Some(index) = skipped {
                self.monitor.warn(&format!(
                    "chain {} is missing, and the others are merged without it",
                    index + 1
                ));
            }
        }
        let mode = self.find_mode(settings.starts, runs[0].seed())?;
        self.fit(Outcome::Sampled(
            Sampled::new(self, &posterior, mode, runs, None)?.into(),
        ))
    }
}

/// The runs in the given files and folders, which must be finished, distinct and of one length.
fn finished(store: &Store, paths: &[PathBuf]) -> Result<Vec<SamplerRun>> {
    let mut runs: Vec<(PathBuf, SamplerRun)> = Vec::new();
    for path in checkpoints::listed(paths)? {
        let Some(run) = store.read(&path)? else {
            let message = format!("there is no checkpoint {}", path.display());
            return Err(Error::new(ErrorKind::File, message));
        };
        if !run.is_finished() {
            let reason = format!(
                "it is only {:.0}% done; run its job again to finish it",
                (100.0 * run.share()).floor()
            );
            return Err(refused(&path, &reason));
        }
        let same = |other: &SamplerRun| (other.seed(), other.index()) == (run.seed(), run.index());
        if let Some((twin, _)) = runs.iter().find(|(_, other)| same(other)) {
            let reason = format!(
                "it repeats the draws of {}; give each job its own --chain",
                twin.display()
            );
            return Err(refused(&path, &reason));
        }
        if let Some((other, first)) = runs.first()
            && first.length() != run.length()
        {
            let reason = format!(
                "it has {} draws, but {} has {}",
                run.length(),
                other.display(),
                first.length()
            );
            return Err(refused(&path, &reason));
        }
        runs.push((path, run));
    }
    Ok(runs.into_iter().map(|(_, run)| run).collect())
}
