//! Metropolis steps that spread the particles out again after resampling.
//!
//! Each half of the population takes its proposals from the other half. A particle that shaped its own
//! proposal would be drawn back to where it was, which biases the marginal likelihood.

use infoset_linalg::{Matrix, Vector};
use rand::RngExt;
use rayon::prelude::*;

use super::Population;
use crate::Posterior;
use crate::gaussian::{Gaussian, moments};
use crate::metropolis::best_acceptance;
use crate::posterior::State;
use crate::random::{Generator, Streams, normals, uniform};
use crate::tally::Tally;

/// The degrees of freedom of the Student distribution that is fitted to the particles.
const FREEDOM: usize = 8;
/// Steps go on until no coordinate, nor the log-likelihood, is more correlated than this with its
/// value before them. The second is for the last stage.
const FORGOTTEN: [f64; 2] = [0.3, 0.15];

#[derive(Clone, Copy)]
enum Move {
    /// An autoregressive step that leaves the fitted Student distribution invariant. It grows into an
    /// independent draw where the fit is good.
    Fitted = 0,
    /// A share of the difference between two particles, which has the shape of a mode if both are in it.
    Difference = 1,
    /// The whole difference, which can lead from one mode to another.
    Leap = 2,
}

/// The moves between two checks of the correlations.
const ROUND: [Move; 5] = [
    Move::Fitted,
    Move::Difference,
    Move::Fitted,
    Move::Leap,
    Move::Fitted,
];

/// Half of the particles, as they were before the steps.
struct Guide<'a> {
    particles: &'a [State],
    fit: Gaussian,
}

impl<'a> Guide<'a> {
    fn new(particles: &'a [State], size: usize) -> Option<Self> {
        let (mean, covariance) = moments(size, particles.iter().map(|it| (&it.position, 1.0)));
        // Copies of few parents span too few dimensions, so correlations are shrunk as far as needed.
        let fit = [0.0, 1e-6, 1e-2].into_iter().find_map(|share| {
            let ridge = Matrix::from_diagonal(&covariance.diagonal()) * share;
            Gaussian::new(mean.clone(), &(&covariance + ridge))
        })?;
        Some(Self { particles, fit })
    }

    /// A proposal, and the log of the ratio of the densities of proposing the way back and the way there.
    fn propose(&self, from: &Vector, how: Move, scale: f64, rng: &mut Generator) -> (Vector, f64) {
        let size = from.len();
        let share = match how {
            Move::Fitted => {
                let spread = |at: &Vector| FREEDOM as f64 + self.fit.distance(at);
                let before = spread(from);
                let width = (before / normals(rng, FREEDOM + size).norm_squared()).sqrt();
                let kept = (from - &self.fit.mean) * (1.0 - scale * scale).max(0.0).sqrt();
                let new = &self.fit.factor * normals(rng, size) * (scale * width);
                let to = &self.fit.mean + kept + new;
                let log_ratio = 0.5 * (FREEDOM + size) as f64 * (spread(&to) / before).ln();
                return (to, log_ratio);
            }
            Move::Difference => scale * 2.38 / (2.0 * size as f64).sqrt(),
            Move::Leap => 1.0,
        };
        let mut pick = || &self.particles[rng.random_range(0..self.particles.len())].position;
        (from + (pick() - pick()) * share, 0.0)
    }
}

/// A particle on the move, with its own stream.
struct Walker<'a> {
    state: State,
    guide: &'a Guide<'a>,
    generator: Generator,
    tally: Tally,
}

impl Walker<'_> {
    /// True if it moved.
    fn step(&mut self, posterior: &Posterior, temperature: f64, how: Move, scale: f64) -> bool {
        let (to, log_ratio) =
            (self.guide).propose(&self.state.position, how, scale, &mut self.generator);
        let bar = self.state.tempered(temperature) + uniform(&mut self.generator).ln() - log_ratio;
        let proposed = self.tally.count(posterior.evaluate(to));
        let accepted = proposed.filter(|state| state.tempered(temperature) > bar);
        self.tally.decide(accepted.is_some());
        accepted.map(|state| self.state = state).is_some()
    }
}

/// Moves the particles at the population's temperature; `None` if they have all become one.
pub fn mutate(population: &mut Population, posterior: &Posterior, streams: Streams) -> Option<()> {
    let (size, before) = (posterior.size(), std::mem::take(&mut population.particles));
    let (first, second) = before.split_at(before.len() / 2);
    let guide = |half| Guide::new(half, size).or_else(|| Guide::new(&before, size));
    let guides = [guide(second)?, guide(first)?];
    let walker = |(number, state): (usize, &State)| Walker {
        state: state.clone(),
        guide: &guides[usize::from(number >= first.len())],
        generator: streams.stream(number),
        tally: Tally::default(),
    };
    let mut walkers: Vec<Walker> = before.iter().enumerate().map(walker).collect();

    let (temperature, last) = (
        population.temperature,
        usize::from(population.is_finished()),
    );
    // The largest of several correlations is about this even if all are zero.
    let noise = 2.0 / (before.len() as f64).sqrt();
    for _ in 0..(6 + size) * (1 + last) {
        for how in ROUND {
            let log_scale = population.log_scales.get_mut(how as usize);
            let scale = log_scale.as_ref().map_or(1.0, |log_scale| log_scale.exp());
            let moved = (walkers.par_iter_mut())
                .map(|walker| usize::from(walker.step(posterior, temperature, how, scale)))
                .sum::<usize>();
            if let Some(log_scale) = log_scale {
                let excess = moved as f64 / before.len() as f64 - best_acceptance(size);
                *log_scale = (*log_scale + 2.0 * excess).clamp(-20.0, 0.0);
            }
        }
        let remembered = |k: usize| {
            let read = |state: &State| *state.position.get(k).unwrap_or(&state.log_likelihood);
            let pairs = before.iter().zip(&walkers);
            correlation(pairs.map(|(old, new)| (read(old), read(&new.state))))
                > FORGOTTEN[last].max(noise)
        };
        if !(0..=size).any(remembered) {
            break;
        }
    }
    for walker in walkers {
        population.tally.add(&walker.tally);
        population.particles.push(walker.state);
    }
    Some(())
}

/// Zero if either side is constant.
fn correlation(pairs: impl Iterator<Item = (f64, f64)> + Clone) -> f64 {
    let (mut means, mut sums) = ((0.0, 0.0), (0.0, 0.0, 0.0));
    for (count, (x, y)) in (1_u32..).zip(pairs.clone()) {
        means.0 += (x - means.0) / f64::from(count);
        means.1 += (y - means.1) / f64::from(count);
    }
    for (x, y) in pairs {
        let (x, y) = (x - means.0, y - means.1);
        sums = (sums.0 + x * x, sums.1 + y * y, sums.2 + x * y);
    }
    let scale = sums.0.sqrt() * sums.1.sqrt();
    if scale > 0.0 { sums.2 / scale } else { 0.0 }
}
