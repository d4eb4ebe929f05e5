//! From a solution of the Riccati equation that is not stabilising to the one that is.
//!
//! A zero far outside the unit circle magnifies rounding at each pass of the reduction, until no
//! threshold tells it from an exact signal. The reduction then takes some errors for revealed, and
//! ends at a solution without them. Eigenvectors do not magnify rounding in that way, and show those
//! errors as explosive modes that the exact signals do not see.

use super::system::System;
use crate::dense::{hstack, narrowed, scaled};
use crate::inverse::inverse;
use crate::lyapunov::lyapunov_factor;
use crate::structure::unreachable_directions;
use crate::{Error, Matrix, Result, UNIT_ROOT_TOLERANCE};

/// Adds the errors in such modes to the factor `prediction`. `slack` coarsens what counts as unseen.
///
/// If they follow `e⁺ = Λ e` and move the standardised news by `C e`, their precision settles at
/// `Σ Λ'⁻ᵏ C'C Λ⁻ᵏ` over `k ≥ 1`.
pub(super) fn with_overlooked_errors(
    system: &System,
    prediction: Matrix,
    slack: f64,
) -> Result<Matrix> {
    let (signals, n) = system.h.shape();
    let update = system.conditioning(&prediction).0;
    let closed = &system.f - update.gain.rows_range(signals..) * &system.h;
    let (noisy, exact): (Vec<usize>, Vec<usize>) =
        (0..signals).partition(|&i| update.explained[i].is_some());
    let checks = system.checks(&update.news.select_rows(&exact))? / slack;
    let modes = unreachable_directions(&closed.transpose(), &checks.transpose(), |root| {
        root.norm() > 1.0 + UNIT_ROOT_TOLERANCE
    })?;
    if modes.ncols() == 0 {
        return Ok(prediction);
    }
    let deviations: Vec<f64> = update
        .explained
        .iter()
        .flatten()
        .map(|news| news.1)
        .collect();
    let news = scaled(
        &(update.news.select_rows(&noisy) * &system.h),
        &deviations,
        &vec![1.0; n],
    );
    let singular = || Error::NoConvergence {
        solver: super::SOLVER,
    };
    let backward =
        inverse(&(modes.transpose() * closed.transpose() * &modes)).ok_or_else(singular)?;
    let precision = lyapunov_factor(&backward, &(&backward * (news * &modes).transpose()))?;
    let errors = precision
        .is_square()
        .then(|| inverse(&precision.transpose()))
        .flatten()
        .ok_or_else(singular)?;
    Ok(narrowed(hstack(&[&prediction, &(modes * errors)])))
}
