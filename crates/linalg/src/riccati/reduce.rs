//! Reduction of a singular filtering problem to a regular one, by Silverman's (1976) structure
//! algorithm.

use super::system::System;
use crate::dense::{Svd, orthonormal_completion, vstack};
use crate::spectrum::eigenvalues;
use crate::structure::unreachable_directions;
use crate::{Matrix, RANK_TOLERANCE, Result, Root, UNIT_ROOT_TOLERANCE};

/// A problem with noise in every signal and no zero on the unit circle.
pub(super) struct Reduced {
    pub system: System,
    /// Orthonormal columns that map its states to the original ones.
    pub basis: Matrix,
    /// How many periods of future signals it treats as current.
    pub depth: usize,
    /// The zeros of the original problem, if its signals span all its shocks.
    pub zeros: Option<Vec<Root>>,
}

/// After the first pass, rank decisions are `slack` times as ready to call a value zero.
pub(super) fn reduce(original: &System, slack: f64) -> Result<Reduced> {
    let n = original.f.nrows();
    let size = original.f.amax().max(1.0);
    let mut system = original.clone();
    let mut basis = Matrix::identity(n, n);
    let mut depth = 0;
    // Each pass but the last removes a state.
    loop {
        let size = if depth == 0 { size } else { size * slack };
        let noise = Svd::new(&system.d)?;
        let noisy = noise.rank(size);
        let exact = noise.left.columns_range(noisy..).transpose() * &system.h;
        let with_noise = noise.left.columns(0, noisy).transpose();
        (system.h, system.d) = (&with_noise * &system.h, with_noise * &system.d);
        let seen = Svd::new(&exact)?;
        let known = seen.rank(size);
        if known == 0 {
            return without_unit_zeros(system, basis, depth, &noise);
        }
        // States seen exactly leave the problem. Their next values become signals about the rest.
        let known_states = seen.right.columns(0, known).transpose();
        system.h = vstack(&[&system.h, &(&known_states * &system.f)]);
        system.d = vstack(&[&system.d, &(known_states * &system.b)]);
        let unknown = seen.right.columns_range(known..).into_owned();
        system = system.restricted(&unknown);
        basis *= unknown;
        depth += 1;
    }
}

/// Drops the modes that the signals' history reveals in the limit but that would stall an iteration.
///
/// Once the shocks in the signals are substituted out, a mode that no other shock reaches is a zero.
/// Its error variance tends to zero unless it is explosive: like 1/t if it is on the unit circle.
fn without_unit_zeros(system: System, basis: Matrix, depth: usize, noise: &Svd) -> Result<Reduced> {
    let noisy = system.d.nrows();
    let mut on_signals = &system.b * noise.right.columns(0, noisy);
    for (mut column, value) in on_signals.column_iter_mut().zip(&noise.values) {
        column /= *value;
    }
    let inverse_dynamics = &system.f - on_signals * &system.h;
    let other_shocks = &system.b * noise.right.columns_range(noisy..);
    let spanned = other_shocks.amax() <= RANK_TOLERANCE;
    let zeros = spanned
        .then(|| eigenvalues(&inverse_dynamics))
        .transpose()?;
    let revealed = unreachable_directions(&inverse_dynamics, &other_shocks, |root| {
        root.norm() <= 1.0 + UNIT_ROOT_TOLERANCE
            && (spanned || root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE)
    })?;
    let kept = orthonormal_completion(&revealed)
        .columns_range(revealed.ncols()..)
        .into_owned();
    Ok(Reduced {
        system: system.restricted(&kept),
        basis: basis * kept,
        depth,
        zeros,
    })
}
