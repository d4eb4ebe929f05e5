//! The regular problem: doubling finds a stabilising gain, and Newton's method the best one.

use super::SOLVER;
use super::system::System;
use crate::dense::{gram, hstack, row_norms, scaled};
use crate::doubling::doubling;
use crate::inverse::inverse;
use crate::kernels::zeros;
use crate::lyapunov::lyapunov_factor;
use crate::{Error, Matrix, RANK_TOLERANCE, Result};

/// A factor of the stabilising solution.
///
/// Each Newton step computes the errors that a gain leaves, then the best gain for those errors.
/// From a stabilising gain every later one is stabilising too, and the errors fall monotonically
/// (Hewer, 1971), so the iteration cannot end at another solution.
pub(super) fn solve(system: &System) -> Result<Matrix> {
    const STEPS: usize = 100;
    if system.f.is_empty() {
        return Ok(Matrix::zeros(0, 0));
    }
    let errors_under = |gain: &Matrix| {
        lyapunov_factor(
            &(&system.f - gain * &system.h),
            &(&system.b - gain * &system.d),
        )
    };
    let mut factor = errors_under(&stabilizing_gain(system)?)?;
    let mut last_change = f64::INFINITY;
    for _ in 0..STEPS {
        let next = errors_under(&system.update(&factor).0)?;
        let size = next.norm_squared();
        let change = (gram(&next) - gram(&factor)).norm();
        factor = next;
        let only_rounding = change >= last_change && change <= 1e-5 * size;
        if change <= 1e-14 * size || size < 1e-28 || only_rounding {
            return Ok(factor);
        }
        last_change = change;
    }
    Err(Error::NoConvergence { solver: SOLVER })
}

/// The gain for unit shocks to every state and signal, which stabilises any detectable system.
///
/// Faint signals are first amplified. Otherwise explosive modes grow until they swamp the others in
/// rounding, and the gain found is not stabilising.
fn stabilizing_gain(system: &System) -> Result<Matrix> {
    const DOUBLINGS: usize = 60;
    let stalled = || Error::NoConvergence { solver: SOLVER };
    let faint = |size: &f64| {
        if (RANK_TOLERANCE..1.0).contains(size) {
            *size
        } else {
            1.0
        }
    };
    let sizes: Vec<f64> = row_norms(&system.h).iter().map(faint).collect();
    let ones = vec![1.0; system.f.nrows()];
    let (f, h) = (&system.f, &scaled(&system.h, &sizes, &ones));
    let n = f.nrows();
    let backward = hstack(&[&f.transpose(), &-h.tr_mul(h)]);
    let forward = hstack(&[&Matrix::identity(n, n), f]);
    let p = doubling(backward, forward, &zeros(n, n), DOUBLINGS).ok_or_else(stalled)?;
    let innovations = h * &p * h.transpose() + Matrix::identity(h.nrows(), h.nrows());
    let gain = f * p * h.transpose() * inverse(&innovations).ok_or_else(stalled)?;
    Ok(scaled(&gain.transpose(), &sizes, &ones).transpose())
}
