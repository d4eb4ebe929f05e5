//! The no-U-turn sampler (Hoffman and Gelman, 2014) under a transport map, and its warm-up.
//!
//! A trajectory that meets a rejected point is cut off there, and the draw comes from the part
//! before. That leaves the posterior as it is, so it counts as a rejection and not as a divergence.

use std::f64::consts::FRAC_PI_2;

use infoset_linalg::Vector;

use super::trajectory::follow;
use super::transport::Transport;
use crate::checkpoint::{Reader, Writer, require};
use crate::posterior::{Outcome, State};
use crate::random::{Generator, uniform};
use crate::tally::Tally;
use crate::{Mode, Posterior, Result};

/// Steps are from this long to a quarter of a turn around a standard normal.
const SHORTEST_STEP: f64 = 1e-8;
/// The mean chance of acceptance to which they are tuned.
const ACCEPTANCE: f64 = 0.8;

#[derive(Clone, Debug, PartialEq)]
pub struct Nuts {
    transport: Transport,
    step: f64,
    /// At the chain's state.
    gradient: Vector,
    /// At each step of the warm-up, while that lasts.
    gradients: Vec<Vector>,
    /// After the warm-up.
    pub divergences: u64,
}

/// What one step did.
pub struct Transition {
    /// None if the chain stays where it is.
    pub state: Option<State>,
    pub acceptance: f64,
    pub has_diverged: bool,
}

/// A state and its gradient. Where only the gradient fails, zero stands in: any function of the
/// position keeps the draws exact, and to reject the point would not.
fn evaluate(posterior: &Posterior, position: Vector) -> (Outcome, Vector) {
    let mut gradient = Vector::zeros(position.len());
    let outcome = posterior.evaluate_gradient(position.clone(), gradient.as_mut_slice());
    let outcome = outcome.or_else(|_| {
        gradient.fill(0.0);
        posterior.evaluate(position)
    });
    (outcome, gradient)
}

impl Nuts {
    pub fn new(posterior: &Posterior, mode: &Mode, state: &State) -> Self {
        Self {
            transport: Transport::linear(mode.normal().clone()),
            step: 0.3,
            gradient: evaluate(posterior, state.position.clone()).1,
            gradients: Vec::new(),
            divergences: 0,
        }
    }

    pub fn transition(
        &mut self,
        posterior: &Posterior,
        from: &State,
        generator: &mut Generator,
        tally: &mut Tally,
    ) -> Transition {
        let transport = &self.transport;
        let standard = |state: &State, gradient: &Vector| {
            let height = state.height() - transport.standardise(&state.position).1;
            (height, transport.score(&state.position, gradient))
        };
        let start = transport.standardise(&from.position).0;
        let at_start = standard(from, &self.gradient);
        let (mut passed, mut is_at_edge) = (Vec::new(), false);
        let density = |point: &Vector| {
            if *point == start {
                return Some(at_start.clone());
            }
            let (outcome, gradient) = evaluate(posterior, transport.position(point));
            is_at_edge = matches!(outcome, Err(Some(_)));
            let state = tally.count(outcome)?;
            let found = standard(&state, &gradient);
            passed.push((point.clone(), state, gradient));
            Some(found)
        };
        // Steps of one length can fall into a cycle.
        let step = self.step * (0.8 + 0.4 * uniform(generator));
        let Some(trajectory) = follow(&start, step, generator, density) else {
            return Transition {
                state: None,
                acceptance: 0.0,
                has_diverged: true,
            };
        };
        let end = passed.into_iter().find(|it| it.0 == trajectory.end);
        Transition {
            state: end.map(|(_, state, gradient)| {
                self.gradient = gradient;
                state
            }),
            acceptance: trajectory.acceptance,
            has_diverged: trajectory.is_cut && !is_at_edge,
        }
    }

    /// Tunes the length of a step after a trajectory of the warm-up.
    pub fn tune(&mut self, acceptance: f64) {
        let gain = 3.0 / (self.gradients.len() as f64 + 4.0).powf(0.75);
        let change = gain * (acceptance - ACCEPTANCE);
        self.step = (self.step * change.exp()).clamp(SHORTEST_STEP, FRAC_PI_2);
        self.gradients.push(self.gradient.clone());
    }

    /// Fits the map to the states at the latest steps.
    pub fn learn(&mut self, states: &[&State]) {
        let latest = &self.gradients[self.gradients.len() - states.len()..];
        let draws: Vec<_> = states.iter().map(|it| &it.position).zip(latest).collect();
        if let Some(transport) = self.transport.refitted(&draws) {
            self.transport = transport;
        }
    }

    pub fn end_warmup(&mut self) {
        self.gradients = Vec::new();
    }

    pub fn write(&self, writer: &mut Writer) {
        self.transport.write(writer);
        writer.numbers(&[self.step]);
        writer.word(self.divergences);
        for gradient in std::iter::once(&self.gradient).chain(&self.gradients) {
            writer.numbers(gradient.as_slice());
        }
    }

    /// `held` is the number of steps if the warm-up is not over, and else zero.
    pub fn read(reader: &mut Reader, size: usize, held: usize) -> Result<Self> {
        let (transport, step) = (Transport::read(reader, size)?, reader.number()?);
        let divergences = reader.word()?;
        require((SHORTEST_STEP..=FRAC_PI_2).contains(&step) && divergences < 1 << 48)?;
        let mut gradient = || reader.numbers(size).map(Vector::from_vec);
        Ok(Self {
            transport,
            step,
            gradient: gradient()?,
            gradients: (0..held).map(|_| gradient()).collect::<Result<_>>()?,
            divergences,
        })
    }
}
