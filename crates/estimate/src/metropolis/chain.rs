//! One chain, step by step.

use super::proposal::{Proposal, Window};
use super::{MOST_STEPS, Metropolis};
use crate::draws::FEWEST_DRAWS;
use crate::posterior::{Fingerprint, State};
use crate::random::{Generator, Purpose, Streams, normals, uniform};
use crate::tally::Tally;
use crate::{Error, Mode, Posterior, Result};

/// A Metropolis chain that can be run a little at a time, saved and resumed.
///
/// Its draws depend on the posterior, the mode, the seed, the warm-up and its index. They do not depend
/// on threads, on other chains, or on where it was paused.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub(super) settings: Metropolis,
    pub(super) index: usize,
    pub(super) warmup: usize,
    pub(super) steps: usize,
    pub(super) generator: Generator,
    pub(super) proposal: Proposal,
    pub(super) state: State,
    /// Each state with the number of steps spent in it: the kept draws, or the warm-up's current window.
    pub(crate) visits: Vec<(State, usize)>,
    pub(crate) tally: Tally,
    pub(crate) fingerprint: Fingerprint,
}

impl Chain {
    /// Chain number `index`, at a random point near the mode. Starts are spread twice as widely as
    /// the posterior seems to be, so that chains which agree have had to find each other.
    pub fn start(
        posterior: &Posterior,
        mode: &Mode,
        settings: &Metropolis,
        index: usize,
    ) -> Result<Self> {
        settings.check()?;
        posterior.check_owns("mode", &mode.fingerprint)?;
        let centre = posterior.evaluate(mode.centre.clone());
        let centre = centre.map_err(|_| Error::OtherPosterior { what: "mode" })?;
        let (mut generator, size) = (Self::generator(settings, index), posterior.size());
        // On a normal posterior such a start is lower by about twice the size.
        let lowest = centre.height() - 10.0 - 5.0 * size as f64;
        let dispersed = (0..200).find_map(|attempt| {
            let reach = 2.0 * 0.95_f64.powi(attempt);
            let position = &mode.centre + &mode.spread * normals(&mut generator, size) * reach;
            (posterior.evaluate(position).ok()).filter(|state| state.height() > lowest)
        });
        Ok(Self {
            settings: *settings,
            index,
            warmup: settings.warmup(posterior),
            steps: 0,
            generator,
            proposal: Proposal {
                log_scale: 0.0,
                factor: mode.spread.clone(),
            },
            state: dispersed.unwrap_or(centre),
            visits: Vec::new(),
            tally: Tally::default(),
            fingerprint: posterior.fingerprint,
        })
    }

    pub(super) fn generator(settings: &Metropolis, index: usize) -> Generator {
        Streams::new(Purpose::Chain, settings.seed, index).stream(0)
    }

    /// Takes this many steps, or as many as are left. It fails only if given another posterior.
    pub fn advance(&mut self, posterior: &Posterior, steps: usize) -> Result<()> {
        posterior.check_owns("chain", &self.fingerprint)?;
        for _ in 0..steps.min(self.steps_total() - self.steps) {
            self.step(posterior);
        }
        Ok(())
    }

    fn step(&mut self, posterior: &Posterior) {
        let position = &self.state.position + self.proposal.step(&mut self.generator);
        let proposed = self.tally.count(posterior.evaluate(position));
        let gain = |state: &State| (state.height() - self.state.height()).min(0.0);
        let chance = proposed.as_ref().map_or(0.0, |state| gain(state).exp());
        let accepted = uniform(&mut self.generator) < chance;
        if let Some(state) = proposed.filter(|_| accepted) {
            self.state = state;
        }
        match self.visits.last_mut() {
            Some((_, steps)) if !accepted => *steps += 1,
            _ => self.visits.push((self.state.clone(), 1)),
        }
        if self.steps < self.warmup {
            self.adapt(chance, posterior.size());
        } else {
            self.tally.decide(accepted);
        }
        self.steps += 1;
    }

    fn adapt(&mut self, chance: f64, size: usize) {
        let window = Window::around(self.steps, self.warmup, size);
        self.proposal.tune(chance, self.steps - window.start);
        if self.steps + 1 == window.end {
            if window.end < self.warmup {
                self.proposal.learn(&window, &self.visits);
            }
            self.visits.clear();
        }
    }

    /// Sets the number of draws to keep, which cannot be below those already made. The chain then
    /// gives the draws that it would have given with this number from the start.
    pub fn extend_to(&mut self, draws: usize) -> Result<()> {
        let made = self.steps.saturating_sub(self.warmup);
        Error::check_count("draws", draws, made.max(FEWEST_DRAWS), MOST_STEPS)?;
        self.settings.draws = draws;
        Ok(())
    }

    /// The steps taken, with those of the warm-up.
    pub fn steps_done(&self) -> usize {
        self.steps
    }

    /// The warm-up and the draws together.
    pub fn steps_total(&self) -> usize {
        self.warmup + self.settings.draws
    }

    /// Whether it has all its draws.
    pub fn is_finished(&self) -> bool {
        self.steps == self.steps_total()
    }

    /// Its number among the chains with its seed.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The settings that it started with, but for [`Chain::extend_to`].
    pub fn settings(&self) -> &Metropolis {
        &self.settings
    }
}
