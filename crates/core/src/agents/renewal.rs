//! The states on which the next round corrects the wedges.
//!
//! They always carry the wedges and their residual. The rest affects only the speed and the order,
//! so the quicker ways are tried first, and each is kept for as long as it pays.

use super::residual::{Residual, Trial};
use super::wedges::{ROUNDING, Wedges, order};
use crate::Result;

/// The largest and the least share of the residual that new states may miss.
const COARSEST: f64 = 0.3;
const FINEST: f64 = 1e-3;
/// Roots are repeated only among this many states, since that doubles them.
const FEW: usize = 16;

pub struct Renewal {
    /// Whether to drop first the states that matter less than the residual, which keeps the order low.
    truncates: bool,
    /// Whether to take each root twice. With truncation, and near a solution that has few states,
    /// this squares the error.
    repeats: bool,
    missed: f64,
    /// The residual when the wedges were last examined for having few states that matter.
    examined: f64,
}

impl Renewal {
    pub fn new() -> Self {
        Self {
            truncates: true,
            repeats: true,
            missed: COARSEST,
            examined: 1.0,
        }
    }

    pub fn is_plain(&self) -> bool {
        !self.truncates && !self.repeats
    }

    /// The share of the residual that is worth leaving on the new states.
    pub fn share_left(&self) -> f64 {
        if self.truncates && self.repeats {
            1e-3
        } else {
            0.2
        }
    }

    /// The trial's wedges on new states.
    pub fn wedges(&self, trial: &Trial, residual: &Residual, noise: f64) -> Result<Vec<Wedges>> {
        let size = residual.size().min(1.0);
        let missed = if self.truncates { 0.1 } else { self.missed };
        let least = (missed * size).max(ROUNDING);
        let wedges = if self.truncates && order(&trial.wedges) > 0 {
            let short = Trial::new(trial.system, truncated(&trial.wedges, size)?, noise)?;
            short.residual()?.widened(&short.wedges, least)?
        } else {
            residual.widened(&trial.wedges, least)?
        };
        Ok(match self.repeats {
            true => wedges
                .into_iter()
                .map(Wedges::with_repeated_roots)
                .collect(),
            false => wedges,
        })
    }

    /// Chooses the next way, after a round that divided the residual by `gain` and left `size`.
    pub fn advance(&mut self, gain: f64, wedges: &[Wedges], size: f64) {
        if self.truncates {
            self.repeats &= gain > 30.0 && order(wedges) <= FEW * wedges.len();
            self.truncates = gain > 2.0;
            self.examined = size;
            return;
        }
        if self.is_plain() {
            // Coarse truncation keeps the order low, but can undo what the round gains.
            self.missed =
                (self.missed * if gain < 1.3 { 0.3 } else { 1.2 }).clamp(FINEST, COARSEST);
        }
        self.repeats = !self.repeats && gain < 2.0 && order(wedges) <= FEW;
        if size < 0.2 * self.examined {
            self.examined = size;
            if truncated(wedges, size).is_ok_and(|short| order(&short) <= 4 * short.len()) {
                (self.truncates, self.repeats) = (true, true);
            }
        }
    }
}

fn truncated(wedges: &[Wedges], least: f64) -> Result<Vec<Wedges>> {
    wedges
        .iter()
        .map(|part| part.truncated(least.max(ROUNDING)))
        .collect()
}
