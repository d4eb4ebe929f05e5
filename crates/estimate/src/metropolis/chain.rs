//! One chain, step by step.

use super::independence::Independence;
use super::nuts::Nuts;
use super::proposal::{Proposal, Window};
use super::{Kernel, MOST_STEPS, Metropolis};
use crate::draws::FEWEST_DRAWS;
use crate::posterior::{Fingerprint, State};
use crate::random::{Generator, Purpose, Streams, normals, uniform};
use crate::tally::Tally;
use crate::{Error, Mode, Posterior, Result};

/// A Markov chain that can be run a little at a time, saved and resumed.
///
/// Its draws depend on the posterior, the mode, its settings and its index. They do not depend on
/// threads, on other chains, or on where it was paused.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub(super) settings: Metropolis,
    pub(super) index: usize,
    pub(super) warmup: usize,
    pub(super) steps: usize,
    pub(super) generator: Generator,
    pub(super) moves: Moves,
    pub(super) state: State,
    /// Each state with the number of steps spent in it: the kept draws, or those of the warm-up.
    /// A random walk holds only the warm-up's current window.
    pub(crate) visits: Vec<(State, usize)>,
    pub(crate) tally: Tally,
    pub(crate) fingerprint: Fingerprint,
}

/// A kernel, as far as it has been tuned.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Moves {
    RandomWalk(Proposal),
    Independence(Proposal, Independence),
    Nuts(Nuts),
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
        settings.check_gradient(posterior)?;
        let (top, spread) = (&mode.normal().mean, &mode.normal().factor);
        let centre = posterior.evaluate(top.clone());
        let centre = centre.map_err(|_| Error::OtherPosterior { what: "mode" })?;
        let (mut generator, size) = (Self::generator(settings, index), posterior.size());
        // On a normal posterior such a start is lower by about twice the size.
        let lowest = centre.height() - 10.0 - 5.0 * size as f64;
        let dispersed = (0..200).find_map(|attempt| {
            let reach = 2.0 * 0.95_f64.powi(attempt);
            let position = top + spread * normals(&mut generator, size) * reach;
            (posterior.evaluate(position).ok()).filter(|state| state.height() > lowest)
        });
        let state = dispersed.unwrap_or(centre);
        let walk = Proposal {
            log_scale: 0.0,
            factor: spread.clone(),
        };
        Ok(Self {
            settings: *settings,
            index,
            warmup: settings.warmup(posterior),
            steps: 0,
            generator,
            moves: match settings.kernel {
                Kernel::RandomWalk => Moves::RandomWalk(walk),
                Kernel::Independence => Moves::Independence(walk, Independence::new(mode)),
                Kernel::Nuts => Moves::Nuts(Nuts::new(posterior, mode, &state)),
            },
            state,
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
        self.settings.check_gradient(posterior)?;
        for _ in 0..steps.min(self.steps_total() - self.steps) {
            self.step(posterior);
        }
        Ok(())
    }

    fn step(&mut self, posterior: &Posterior) {
        let shortest = self.settings.kernel.shortest_window(posterior.size());
        let window =
            (self.steps < self.warmup).then(|| Window::around(self.steps, self.warmup, shortest));
        let age = window.as_ref().map(|window| self.steps - window.start);
        let next = self.transition(posterior, age);
        let has_moved = next.is_some();
        if let Some(state) = next {
            self.state = state;
        }
        match self.visits.last_mut() {
            Some((_, steps)) if !has_moved => *steps += 1,
            _ => self.visits.push((self.state.clone(), 1)),
        }
        self.steps += 1;
        match window {
            None => self.tally.decide(has_moved),
            Some(window) if self.steps == window.end => self.end_window(posterior, &window),
            Some(_) => {}
        }
    }

    /// The next state, if the chain moves. In the warm-up, the step is `age` steps into its window.
    fn transition(&mut self, posterior: &Posterior, age: Option<usize>) -> Option<State> {
        let (from, generator, tally) = (&self.state, &mut self.generator, &mut self.tally);
        let walk = match &mut self.moves {
            Moves::RandomWalk(walk) => walk,
            Moves::Independence(walk, fitted) => {
                if uniform(generator) < fitted.share() {
                    let (position, log_ratio) = fitted.propose(&from.position, generator);
                    let proposed = tally.count(posterior.evaluate(position));
                    let (next, chance) = accept(from, proposed, log_ratio, generator);
                    if age.is_some() {
                        fitted.tune(chance);
                    }
                    return next;
                }
                walk
            }
            Moves::Nuts(nuts) => {
                let transition = nuts.transition(posterior, from, generator, tally);
                match age {
                    Some(_) => nuts.tune(transition.acceptance),
                    None => nuts.divergences += u64::from(transition.has_diverged),
                }
                return transition.state;
            }
        };
        let proposed = tally.count(posterior.evaluate(&from.position + walk.step(generator)));
        let (next, chance) = accept(from, proposed, 0.0, generator);
        if let Some(age) = age {
            walk.tune(chance, age);
        }
        next
    }

    fn end_window(&mut self, posterior: &Posterior, window: &Window) {
        let is_last = window.end == self.warmup;
        // The first fifth still bears the marks of the start.
        let states = || -> Vec<&State> {
            let stays = self.visits.iter();
            let all = stays.flat_map(|(state, steps)| std::iter::repeat_n(state, *steps));
            all.skip(self.steps / 5).collect()
        };
        match &mut self.moves {
            Moves::Nuts(nuts) if is_last => nuts.end_warmup(),
            _ if is_last => {}
            Moves::RandomWalk(walk) => walk.learn(window, &self.visits),
            Moves::Independence(walk, fitted) => fitted.learn(posterior, &states(), walk),
            Moves::Nuts(nuts) => nuts.learn(&states()),
        }
        if is_last || self.settings.kernel == Kernel::RandomWalk {
            self.visits.clear();
        }
    }

    pub(crate) fn divergences(&self) -> Option<u64> {
        match &self.moves {
            Moves::Nuts(nuts) => Some(nuts.divergences),
            _ => None,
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

    /// The points that it has proposed, with those of the warm-up: one at each step, or for NUTS
    /// each point of each trajectory.
    pub fn proposals(&self) -> u64 {
        self.tally.proposals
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

/// The proposed state if Metropolis and Hastings' rule takes it, and the chance of that. `log_ratio` is
/// the log of the density of proposing the way back over that of the way there.
fn accept(
    from: &State,
    proposed: Option<State>,
    log_ratio: f64,
    generator: &mut Generator,
) -> (Option<State>, f64) {
    let gain = (proposed.as_ref()).map(|state| state.height() - from.height() + log_ratio);
    let chance = (gain.filter(|gain| !gain.is_nan())).map_or(0.0, |gain| gain.min(0.0).exp());
    let is_taken = uniform(generator) < chance;
    (proposed.filter(|_| is_taken), chance)
}
