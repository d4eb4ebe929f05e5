//! Running the chains, with checkpoints on the way.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use infoset_estimate::{Mode, Posterior};
use rayon::prelude::*;

use super::checkpoints::{self, Store, refused};
use super::sampler_run::SamplerRun;
use super::tasks::stretch;
use super::{Estimation, Fit, Outcome, Sampled, Sampler, SamplerSettings};
use crate::error::make_folder;
use crate::workers::side_by_side;
use crate::{Error, ErrorKind, Event, Monitor, Result, memory};

impl Estimation {
    /// The posterior mode and, unless the settings ask for none, draws from the posterior.
    pub fn posterior(&self, settings: &SamplerSettings) -> Result<Fit> {
        settings.check()?;
        self.require_priors()?;
        self.fit(match settings.length() {
            0 => Outcome::Mode(self.find_mode(settings.starts, settings.seed)?.into()),
            _ => Outcome::Sampled(self.draw(settings)?.into()),
        })
    }

    /// Runs only the chain with this index, which counts from zero, and returns its checkpoint.
    ///
    /// [`merge`](Self::merge) then gives the results of running them together.
    pub fn run_chain(&self, settings: &SamplerSettings, index: usize) -> Result<PathBuf> {
        settings.check()?;
        self.require_priors()?;
        let refuse = |message: String| Err(Error::new(ErrorKind::Request, message));
        let number = index.saturating_add(1);
        if let Some(chains) = settings.chains.filter(|&chains| chains < number) {
            return refuse(format!(
                "there is no chain {number} among --chains {chains}"
            ));
        }
        let Some(folder) = &settings.checkpoint else {
            return refuse("--chain needs --checkpoint".to_owned());
        };
        self.run_all(&self.density()?, settings, number - 1..number)?;
        Ok(checkpoints::path(folder, number - 1))
    }

    pub(crate) fn draw(&self, settings: &SamplerSettings) -> Result<Sampled> {
        let posterior = self.density()?;
        if settings.is_automatic() {
            let settings = &settings.searching_widely(self.parameters.len());
            let mode = self.find_mode(settings.starts, settings.seed)?;
            return self.draw_automatically(&posterior, mode, settings);
        }
        let (mode, runs) = self.run_all(&posterior, settings, 0..settings.chain_count())?;
        Sampled::new(self, &posterior, mode, runs, None)
    }

    /// Takes the given chains to their ends, in parallel, from their checkpoints where they have any.
    fn run_all(
        &self,
        posterior: &Posterior,
        settings: &SamplerSettings,
        indices: Range<usize>,
    ) -> Result<(Mode, Vec<SamplerRun>)> {
        let settings = &self.feasible(settings);
        if settings.length() == 0 {
            let message = "this needs draws: --draws must be above 0";
            return Err(Error::new(ErrorKind::Request, message));
        }
        memory::draws(settings.length(), indices.len(), self.parameters.len())?;
        let store = Store::new(self, posterior);
        let mut saved = Vec::new();
        for index in indices {
            saved.push((index, self.resumed(&store, posterior, settings, index)?));
        }
        let mode = self.find_mode(settings.starts, settings.seed)?;
        let runs = self.finish_all(posterior, &mode, settings, saved)?;
        Ok((mode, runs))
    }

    /// The settings, with Metropolis in place of NUTS if there is no gradient.
    fn feasible(&self, settings: &SamplerSettings) -> SamplerSettings {
        if settings.method() != Sampler::Nuts || self.has_gradient() {
            return settings.clone();
        }
        self.monitor.warn(&format!(
            "{}, so Metropolis with a fitted proposal is used in place of NUTS",
            self.why_no_gradient()
        ));
        settings.clone().sampler(Sampler::Independence)
    }

    /// Takes each chain to its end, from where it is or else from its start.
    pub(super) fn finish_all(
        &self,
        posterior: &Posterior,
        mode: &Mode,
        settings: &SamplerSettings,
        saved: Vec<(usize, Option<SamplerRun>)>,
    ) -> Result<Vec<SamplerRun>> {
        let store = Store::new(self, posterior);
        let shares = saved.iter().flat_map(|(_, run)| run).map(SamplerRun::share);
        let progress = Progress::new(&self.monitor, shares.sum(), saved.len());
        let (failed, begun) = (AtomicBool::new(false), Instant::now());
        let workers = settings.workers.as_ref();
        let finish = |(index, run): (usize, Option<SamplerRun>)| -> Result<SamplerRun> {
            self.monitor.check()?;
            let start = |posterior: &Posterior| SamplerRun::start(posterior, mode, settings, index);
            let mut run = run.map_or_else(|| self.unless_cancelled(start), Ok)?;
            // The first stride is saved at once, so that a folder that cannot be written costs no work.
            let mut last_save: Option<Instant> = None;
            while !run.is_finished() && !failed.load(Ordering::Relaxed) {
                let before = run.share();
                match workers {
                    Some(workers) => {
                        let time = stretch(begun.elapsed(), settings.between_saves);
                        run = self.advanced_by(workers, posterior, &run, time)?;
                    }
                    None => self.advance_here(posterior, &mut run)?,
                }
                progress.add(run.share() - before);
                let go_on = self.monitor.check();
                if let Some(folder) = &settings.checkpoint
                    && (run.is_finished()
                        || go_on.is_err()
                        || workers.is_some()
                        || last_save.is_none_or(|then| then.elapsed() >= settings.between_saves))
                {
                    store.write(folder, &run)?;
                    last_save = Some(Instant::now());
                }
                go_on?;
            }
            Ok(run)
        };
        // After a cancellation each chain stops itself, so that it is saved.
        let stop_others = |error: &Error| {
            failed.fetch_or(error.kind() != ErrorKind::Cancelled, Ordering::Relaxed);
        };
        let runs = side_by_side(workers, saved.len(), || {
            (saved.into_par_iter().with_max_len(1))
                .map(|job| finish(job).inspect_err(stop_others))
                .collect::<Result<_>>()
        });
        self.monitor.send(Event::SamplingEnded);
        runs
    }

    /// Does a little of a run. A stage of tempering can take minutes, so a cancellation abandons it.
    fn advance_here(&self, posterior: &Posterior, run: &mut SamplerRun) -> Result<()> {
        let SamplerRun::Population(population) = run else {
            return run.advance(posterior);
        };
        let mut next = SamplerRun::Population(population.clone());
        match self.unless_cancelled(|posterior| next.advance(posterior)) {
            Ok(()) => *run = next,
            Err(error) if error.kind() != ErrorKind::Cancelled => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }

    /// Work on a posterior that rejects every point once there is a cancellation. It then ends
    /// quickly, and its result is thrown away.
    fn unless_cancelled<T>(&self, work: impl FnOnce(&Posterior) -> Result<T>) -> Result<T> {
        let was_cut = AtomicBool::new(false);
        let stop = || (self.go_on()).inspect_err(|_| was_cut.store(true, Ordering::Relaxed));
        let outcome = work(&self.density_unless(stop)?);
        match was_cut.load(Ordering::Relaxed) {
            true => Err(Error::cancelled()),
            false => outcome,
        }
    }

    /// The saved chain with this index, if there is one, made ready to go on under the settings.
    pub(super) fn resumed(
        &self,
        store: &Store,
        posterior: &Posterior,
        settings: &SamplerSettings,
        index: usize,
    ) -> Result<Option<SamplerRun>> {
        let Some(folder) = &settings.checkpoint else {
            return Ok(None);
        };
        make_folder(folder)?;
        let path = checkpoints::path(folder, index);
        let Some(mut run) = store.read(&path)? else {
            return Ok(None);
        };
        (run.resume(posterior, settings, index)).map_err(|reason| refused(&path, &reason))?;
        self.monitor.note(&format!(
            "resuming {}, which is {:.0}% done",
            path.display(),
            (100.0 * run.share()).floor()
        ));
        Ok(Some(run))
    }
}

/// Tells the monitor how far the chains are, all together.
struct Progress<'a> {
    monitor: &'a Monitor,
    /// In chains. The lock also keeps the events in order.
    done: Mutex<f64>,
    chains: f64,
}

impl<'a> Progress<'a> {
    fn new(monitor: &'a Monitor, done: f64, chains: usize) -> Self {
        let progress = Self {
            monitor,
            done: Mutex::new(0.0),
            chains: chains as f64,
        };
        progress.add(done);
        progress
    }

    fn add(&self, share: f64) {
        if let Ok(mut done) = self.done.lock() {
            *done += share;
            (self.monitor).send(Event::Sampling((*done / self.chains).min(1.0)));
        }
    }
}
