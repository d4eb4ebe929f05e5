//! From a target and a plan to a mode and draws, with checkpoints on the way.

mod checkpoints;
mod plan;
mod progress;
mod sampled;
mod target;
mod walk;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use infoset_estimate::{Cause, Error, Maximum, Mode, Posterior, Search};
use rayon::prelude::*;

use checkpoints::{Store, refused};
pub use plan::{Plan, use_threads};
use progress::Progress;
pub use sampled::Sampled;
pub use target::Target;
use walk::Walk;

use crate::report::make_folder;
use crate::{Failure, Result, inform};

/// What an estimation found.
pub enum Fit {
    /// Nothing was searched for: the values are the file's starting ones.
    Start,
    Maximum(Box<Maximum>),
    Mode(Box<Mode>),
    Sampled(Box<Sampled>),
}

impl Fit {
    /// The values that later commands use: as in Dynare, the posterior mean if there are draws.
    pub fn values(&self, target: &Target) -> Vec<f64> {
        match self {
            Self::Start => target.starts(),
            Self::Maximum(maximum) => maximum.values(),
            Self::Mode(mode) => mode.values(),
            Self::Sampled(sampled) => sampled.summaries.iter().map(|one| one.mean).collect(),
        }
    }
}

pub fn maximum_likelihood(target: &Target, plan: &Plan) -> Result<Fit> {
    inform("finding the maximum of the likelihood");
    let maximum = Search::new(target.parameters.clone())
        .also_from_random(plan.starts - 1, plan.seed)
        .maximise(|values| target.log_likelihood(values))?;
    Ok(Fit::Maximum(maximum.into()))
}

fn find_mode(posterior: &Posterior, plan: &Plan) -> Result<Mode> {
    inform("finding the posterior mode");
    posterior.mode(plan.starts, plan.seed).map_err(failure)
}

/// The cause marks a failure of the model, and not of the flags or the files.
fn failure(error: Error) -> Failure {
    match error {
        Error::NoValidStart { .. } | Error::PriorRejected { .. } | Error::Stalled { .. } => {
            Failure::from(error).because(Cause::Other)
        }
        _ => error.into(),
    }
}

/// The mode, and the draws if the plan has any.
pub fn posterior(target: &Target, plan: &Plan) -> Result<Fit> {
    if plan.draws == 0 {
        return Ok(Fit::Mode(find_mode(&target.posterior()?, plan)?.into()));
    }
    Ok(Fit::Sampled(sample(target, plan)?.into()))
}

pub fn sample(target: &Target, plan: &Plan) -> Result<Sampled> {
    let posterior = target.posterior()?;
    let (mode, walks) = walk_all(target, &posterior, plan, 0..plan.chains)?;
    Sampled::new(&posterior, mode, walks)
}

/// Runs one chain into its checkpoint, which is returned.
pub fn one_chain(target: &Target, plan: &Plan, index: usize) -> Result<PathBuf> {
    let folder = (plan.checkpoint.as_ref()).ok_or(Failure::new("--chain needs --checkpoint"))?;
    walk_all(target, &target.posterior()?, plan, index..index + 1)?;
    Ok(checkpoints::path(folder, index))
}

/// The finished chains in the given files and folders. If `expected`, there must be that many.
pub fn merge(
    target: &Target,
    plan: &Plan,
    paths: &[PathBuf],
    expected: Option<u32>,
) -> Result<Fit> {
    let posterior = target.posterior()?;
    let store = Store::new(target, &posterior);
    let mut walks: Vec<(PathBuf, Walk)> = Vec::new();
    for path in checkpoints::listed(paths)? {
        let missing = || Failure::new(format!("there is no checkpoint {}", path.display()));
        let walk = store.read(&path)?.ok_or_else(missing)?;
        if !walk.is_finished() {
            let reason = format!(
                "it is only {:.0}% done; run its job again to finish it",
                (100.0 * walk.share()).floor()
            );
            return Err(refused(&path, &reason));
        }
        let same = |other: &Walk| (other.seed(), other.index()) == (walk.seed(), walk.index());
        if let Some((twin, _)) = walks.iter().find(|(_, other)| same(other)) {
            let reason = format!(
                "it repeats the draws of {}; give each job its own --chain",
                twin.display()
            );
            return Err(refused(&path, &reason));
        }
        if let Some((other, first)) = walks
            .first()
            .filter(|(_, first)| first.length() != walk.length())
        {
            let reason = format!(
                "it has {} draws, but {} has {}",
                walk.length(),
                other.display(),
                first.length()
            );
            return Err(refused(&path, &reason));
        }
        walks.push((path, walk));
    }
    if let Some(expected) = expected.filter(|&count| count as usize != walks.len()) {
        return Err(Failure::new(format!(
            "--chains asks for {expected} chains, but the checkpoints hold {}",
            walks.len()
        )));
    }
    let mut walks: Vec<Walk> = walks.into_iter().map(|(_, walk)| walk).collect();
    walks.sort_by_key(|walk| (walk.seed(), walk.index()));
    for same_seed in walks.chunk_by(|a, b| a.seed() == b.seed()) {
        let skipped =
            (same_seed.iter().enumerate()).position(|(index, walk)| walk.index() != index);
        if let Some(index) = skipped {
            inform(&format!(
                "warning: chain {} is missing, and the others are merged without it",
                index + 1
            ));
        }
    }
    let seed = walks.first().map_or(plan.seed, Walk::seed);
    let mode = find_mode(
        &posterior,
        &Plan {
            seed,
            ..plan.clone()
        },
    )?;
    Ok(Fit::Sampled(Sampled::new(&posterior, mode, walks)?.into()))
}

/// Takes the given chains to their ends, in parallel, from their checkpoints where they have any.
fn walk_all(
    target: &Target,
    posterior: &Posterior,
    plan: &Plan,
    indices: Range<usize>,
) -> Result<(Mode, Vec<Walk>)> {
    if plan.draws == 0 {
        return Err(Failure::new("this needs draws: --draws must be above 0"));
    }
    plan.check_size(indices.len(), target.parameters.len())?;
    let store = Store::new(target, posterior);
    let mut saved = Vec::new();
    for index in indices {
        saved.push((index, resumed(&store, posterior, plan, index)?));
    }
    let mode = find_mode(posterior, plan)?;
    let shares = saved
        .iter()
        .map(|(_, walk)| walk.as_ref().map_or(0.0, Walk::share));
    let progress = Progress::new(&shares.collect::<Vec<_>>());
    let failed = AtomicBool::new(false);
    let finish = |(index, walk): (usize, Option<Walk>)| -> Result<Walk> {
        let mut walk = walk.map_or_else(|| Walk::start(posterior, &mode, plan, index), Ok)?;
        // The first stride is saved at once, so that a folder that cannot be written costs no work.
        let mut last_save: Option<Instant> = None;
        while !walk.is_finished() && !failed.load(Ordering::Relaxed) {
            let before = walk.share();
            walk.advance(posterior)?;
            progress.moved(before, walk.share());
            if let Some(folder) = &plan.checkpoint
                && (walk.is_finished()
                    || last_save.is_none_or(|then| then.elapsed() >= plan.between_saves))
            {
                store.write(folder, &walk)?;
                last_save = Some(Instant::now());
            }
        }
        Ok(walk)
    };
    let walks = (saved.into_par_iter())
        .map(|job| finish(job).inspect_err(|_| failed.store(true, Ordering::Relaxed)))
        .collect::<Result<_>>()?;
    Ok((mode, walks))
}

/// The saved chain with this index, if there is one, made ready to go on under the plan.
fn resumed(
    store: &Store,
    posterior: &Posterior,
    plan: &Plan,
    index: usize,
) -> Result<Option<Walk>> {
    let Some(folder) = &plan.checkpoint else {
        return Ok(None);
    };
    make_folder(folder)?;
    let path = checkpoints::path(folder, index);
    let Some(mut walk) = store.read(&path)? else {
        return Ok(None);
    };
    walk.resume(posterior, plan, index)
        .map_err(|reason| refused(&path, &reason))?;
    inform(&format!(
        "resuming {}, which is {:.0}% done",
        path.display(),
        (100.0 * walk.share()).floor()
    ));
    Ok(Some(walk))
}
