//! Where the roots of a matrix lie, without computing them.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::fast::multiply;

use super::dense::{UNDERFLOW, column, pick, vectorised, zeros};
use crate::Matrix;

/// The margins keep every doubtful case away from the line that the careful route draws.
const INSIDE: f64 = 1.0 - 2.0 * UNIT_ROOT_TOLERANCE;
const NOT_OUTSIDE: f64 = 1.0 + 0.5 * UNIT_ROOT_TOLERANCE;

/// What is proved about the roots, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Roots {
    /// All lie inside the unit circle, and none counts as a unit root.
    Stable,
    /// None counts as explosive.
    NotExplosive,
    /// Nothing.
    Unknown,
}

/// Bounds the roots of the leading `n` rows and columns. Their powers cannot exceed any norm of
/// the same power of the matrix, which repeated squaring gives.
pub fn roots(matrix: &Matrix, n: usize) -> Roots {
    let (linked, radius) = without_unlinked(matrix, n);
    let alone = if radius < INSIDE {
        Roots::Stable
    } else if radius < NOT_OUTSIDE {
        Roots::NotExplosive
    } else {
        return Roots::Unknown;
    };
    if linked.is_empty() {
        return alone;
    }
    alone.max(by_squaring(pick(matrix, &linked, linked.iter().copied())))
}

/// A variable with no link to, or none from, the others has its diagonal entry as a root. Gives the
/// variables that are left, and the largest such root.
fn without_unlinked(matrix: &Matrix, n: usize) -> (Vec<usize>, f64) {
    let (entries, stride) = (matrix.as_slice(), matrix.nrows());
    let (mut linked, mut radius): (Vec<usize>, f64) = ((0..n).collect(), 0.0);
    loop {
        let before = linked.len();
        for at in (0..before).rev() {
            let i = linked[at];
            let inputs = column(matrix, i);
            if linked
                .iter()
                .all(|&j| j == i || entries[j * stride + i] == 0.0)
                || linked.iter().all(|&j| j == i || inputs[j] == 0.0)
            {
                let root = inputs[i].abs();
                radius = if root.is_nan() {
                    f64::INFINITY
                } else {
                    radius.max(root)
                };
                linked.swap_remove(at);
            }
        }
        if linked.len() == before {
            return (linked, radius);
        }
    }
}

fn by_squaring(mut power: Matrix) -> Roots {
    /// By this many squarings a root 1e-5 inside the circle has died out.
    const PATIENCE: usize = 22;
    const SQUARINGS: usize = 27;
    let n = power.nrows();
    let (mut next, mut totals) = (zeros(n, n), vec![0.0; n]);
    let (mut inside, mut not_outside) = (INSIDE, NOT_OUTSIDE);
    for squarings in 0..=SQUARINGS {
        let norm = vectorised(
            #[inline(always)]
            || {
                totals.fill(0.0);
                for entries in power.as_mut_slice().chunks_exact_mut(n) {
                    for (total, x) in totals.iter_mut().zip(entries) {
                        *total += x.abs();
                        *x = if x.abs() < UNDERFLOW { 0.0 } else { *x };
                    }
                }
                super::dense::largest(&totals)
            },
        );
        if norm < inside {
            return Roots::Stable;
        }
        if squarings >= PATIENCE && norm < not_outside {
            return Roots::NotExplosive;
        }
        let trace: f64 = power.as_slice().iter().step_by(n + 1).sum();
        if !norm.is_finite() || trace.abs() > n as f64 * not_outside {
            break;
        }
        multiply(&mut next, 1.0, &power, &power, 0.0);
        std::mem::swap(&mut power, &mut next);
        (inside, not_outside) = (inside * inside, not_outside * not_outside);
    }
    Roots::Unknown
}
