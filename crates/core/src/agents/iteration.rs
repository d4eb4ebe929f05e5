//! The fixed point of the wedges, on states that are renewed as the residual falls.

use infoset_linalg::internal::{Anderson, dot};

use super::correction::{flattened, shaped};
use super::renewal::Renewal;
use super::residual::Trial;
use super::system::System;
use super::wedges::{ROUNDING, Wedges};
use crate::Result;

/// How often the states are renewed, at most, and how often in a row without halving the residual.
const ROUNDS: usize = 150;
const PATIENCE: usize = 8;
/// The most corrections on one set of states.
const CORRECTIONS: usize = 8;

/// Wedges, and the [error](Trial::error) that they leave.
pub struct Candidate {
    pub wedges: Vec<Wedges>,
    pub error: f64,
}

impl Candidate {
    pub fn new(system: &System, wedges: Vec<Wedges>, noise: f64) -> Result<Self> {
        let trial = Trial::new(system, wedges, noise)?;
        Ok(Self {
            error: trial.error(&trial.residual()?),
            wedges: trial.wedges,
        })
    }
}

/// The best wedges found from a start, by the time the error is `target` or stops falling.
///
/// `noise` is added to every signal. Only a failure at the start itself is an error.
pub fn iterate(system: &System, start: Vec<Wedges>, noise: f64, target: f64) -> Result<Candidate> {
    let mut trial = Trial::new(system, start, noise)?;
    let mut residual = trial.residual()?;
    let mut best = (residual.size(), trial.wedges.clone());
    let (mut mark, mut idle, mut renewal) = (f64::INFINITY, 0, Renewal::new());
    for _ in 0..ROUNDS {
        let size = residual.size();
        if size <= target {
            let error = trial.error(&residual);
            if error <= target {
                let wedges = trial.wedges;
                return Ok(Candidate { wedges, error });
            }
        }
        (mark, idle) = if size < 0.5 * mark {
            (size, 0)
        } else {
            (mark, idle + 1)
        };
        if idle >= PATIENCE || idle >= 2 && size < 1e2 * ROUNDING {
            break;
        }
        let goal = (renewal.share_left() * size.min(1.0)).max(0.1 * target.min(size));
        let next = renewal.wedges(&trial, &residual, noise).and_then(|wedges| {
            let trial = corrected(Trial::new(system, wedges, noise)?, noise, goal);
            Ok((trial.residual()?, trial))
        });
        let gain = next.as_ref().map_or(0.0, |next| size / next.0.size());
        // Only the plainest round is kept even if it loses, as nothing else is left to try.
        match next {
            Ok(next) if renewal.is_plain() || gain > 1.0 => (residual, trial) = next,
            Err(_) if renewal.is_plain() => break,
            _ => {}
        }
        renewal.advance(gain, &trial.wedges, residual.size());
        if residual.size() < best.0 {
            best = (residual.size(), trial.wedges.clone());
        }
    }
    Candidate::new(system, best.1, noise)
}

/// The trial corrected on the same states, until its projected residual is no longer than `goal`.
fn corrected(mut trial: Trial<'_>, noise: f64, goal: f64) -> Trial<'_> {
    /// A step that multiplies the residual by more than this is shortened.
    const GROWTH: f64 = 2.0;
    let measured = |trial: &Trial| {
        let residual = flattened(&trial.projected_residual());
        (dot(&residual, &residual).sqrt(), residual)
    };
    let (mut size, mut residual) = measured(&trial);
    let mut anderson = Anderson::default();
    for _ in 0..CORRECTIONS {
        if size <= goal {
            break;
        }
        let point = flattened(trial.wedges.iter().map(|part| &part.loadings));
        let step = trial.correction(&residual, (0.3 * goal / size).min(0.02));
        let accelerated = anderson.next(&point, &step);
        let shortened = [0.5, 0.125, 0.03].into_iter().map(|share| {
            let entries = point.iter().zip(&step);
            entries.map(|(x, step)| x + share * step).collect()
        });
        let found = std::iter::once(accelerated)
            .chain(shortened)
            .find_map(|point| {
                let parts = trial.wedges.iter().zip(shaped(&point, &trial.wedges));
                let wedges = parts.map(|(part, loadings)| Wedges {
                    step: part.step.clone(),
                    loadings,
                });
                let next = Trial::new(trial.system, wedges.collect(), noise).ok()?;
                let (next_size, residual) = measured(&next);
                (next_size <= GROWTH * size).then_some((next, next_size, residual))
            });
        let Some(found) = found else { break };
        (trial, size, residual) = found;
    }
    trial
}
