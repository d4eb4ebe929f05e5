//! The doubling algorithm for a two-point boundary problem (Anderson, 1978).

use crate::Matrix;
use crate::dense::blocks;
use crate::kernels::{
    UNDERFLOW, add_multiple, cleaned, column_mut, flush, multiply, times, two_columns, vectorised,
    view, zeros,
};

/// The next change is about the square of the last one.
const SETTLED: f64 = 1e-9;

/// `start + X`, where `u[t] = X x[t−1]` on the path that stays bounded under
///
/// ```text
/// x[t] = E x[t−1] + G u[t+1]      backward = [E G]
/// u[t] = H x[t−1] + F u[t+1]      forward  = [H F]
/// ```
///
/// Each step joins two such spans of time into one, so `H` converges quadratically. Nothing in it
/// depends on units. Rational expectations and Riccati equations are both of this form.
///
/// `None` if it has not settled in `most` steps. The caller checks the answer.
pub fn doubling(
    mut backward: Matrix,
    mut forward: Matrix,
    start: &Matrix,
    most: usize,
) -> Option<Matrix> {
    let (f, k) = start.shape();
    let (lags, leads) = (|| 0..k, || k..k + f);
    let mut gross: Vec<f64> = (start.as_slice().iter().zip(forward.as_slice()))
        .map(|(a, b)| a.abs() + b.abs())
        .collect();
    let (mut joined, mut solved) = (zeros(f, k + f), zeros(f, k + f));
    let (mut squared, mut meeting) = (zeros(k, k + f), zeros(f, f));
    for _ in 0..most {
        // solved = (I − HG)⁻¹ [HE F]
        multiply(
            &mut joined,
            1.0,
            view(&forward).columns(lags()),
            &backward,
            0.0,
        );
        let tail = &mut joined.as_mut_slice()[f * k..];
        for (entry, x) in meeting.as_mut_slice().iter_mut().zip(&*tail) {
            *entry = -x;
        }
        (meeting.as_mut_slice().iter_mut().step_by(f + 1)).for_each(|x| *x += 1.0);
        tail.copy_from_slice(&forward.as_slice()[f * k..]);
        invert(&mut meeting, &mut |_| ());
        without_underflow([&mut meeting, &mut joined]);
        multiply(&mut solved, 1.0, &meeting, &joined, 0.0);
        without_underflow([&mut solved]);

        // [H F] ← [H 0] + F · solved
        multiply(
            &mut joined,
            1.0,
            view(&forward).columns(leads()),
            &solved,
            0.0,
        );
        let (policy, power) = forward.as_mut_slice().split_at_mut(f * k);
        let (changes, next_power) = joined.as_slice().split_at(f * k);
        let (settled, finite) = vectorised(
            #[inline(always)]
            || {
                let (mut settled, mut finite) = (true, true);
                for ((entry, size), change) in policy.iter_mut().zip(&mut gross).zip(changes) {
                    *entry += change;
                    *size += change.abs();
                    settled &= change.abs() <= SETTLED * *size;
                    finite &= *size < f64::INFINITY;
                }
                power.copy_from_slice(next_power);
                flush(power, UNDERFLOW);
                flush(policy, UNDERFLOW);
                (settled, finite)
            },
        );
        if !finite {
            return None;
        }
        if settled {
            let sums = start.as_slice().iter().zip(&*policy).zip(&gross);
            let entries = sums.map(|((a, b), size)| cleaned(a + b, *size));
            return Some(Matrix::from_vec(f, k, entries.collect()));
        }

        // [E G] ← [EE G] + EG · solved
        multiply(
            &mut squared,
            1.0,
            view(&backward).columns(lags()),
            &backward,
            0.0,
        );
        without_underflow([&mut squared]);
        backward.as_mut_slice()[..k * k].copy_from_slice(&squared.as_slice()[..k * k]);
        multiply(
            &mut backward,
            1.0,
            view(&squared).columns(leads()),
            &solved,
            1.0,
        );
        without_underflow([&mut backward]);
    }
    None
}

fn without_underflow<const N: usize>(matrices: [&mut Matrix; N]) {
    vectorised(
        #[inline(always)]
        || {
            for matrix in matrices {
                flush(matrix.as_mut_slice(), UNDERFLOW);
            }
        },
    );
}

/// The inverse, in place. A large matrix is halved first, so that most of the work is in products.
///
/// Nothing is checked. `pivot` is given numbers whose product is the determinant, up to its sign.
pub fn invert(matrix: &mut Matrix, pivot: &mut impl FnMut(f64)) {
    const SMALL: usize = 64;
    let n = matrix.nrows();
    if n <= SMALL {
        return vectorised(
            #[inline(always)]
            || gauss_jordan(matrix, &mut [0; SMALL][..n], pivot),
        );
    }
    let (top, bottom) = (view(&*matrix).rows(0..n / 2), view(&*matrix).rows(n / 2..n));
    let (mut first, across) = (top.columns(0..n / 2).to_matrix(), top.columns(n / 2..n));
    let (below, mut second) = (
        bottom.columns(0..n / 2),
        bottom.columns(n / 2..n).to_matrix(),
    );
    invert(&mut first, pivot);
    let (right, left) = (-times(&first, across), -times(below, &first));
    multiply(&mut second, 1.0, below, &right, 1.0);
    invert(&mut second, pivot);
    let corner = times(&right, &second);
    multiply(&mut first, 1.0, &corner, &left, 1.0);
    *matrix = blocks(&first, &corner, &times(&second, &left), &second);
}

/// Gauss–Jordan inversion in place.
///
/// Two columns are exchanged only if their off-diagonal entries dominate the 2×2 minor. Unlike
/// partial pivoting, that does not depend on units, and never mixes blocks that do not feed each other.
#[inline(always)]
fn gauss_jordan(matrix: &mut Matrix, swaps: &mut [usize], found: &mut impl FnMut(f64)) {
    const DOMINANT: f64 = 4.0;
    let n = swaps.len();
    for k in 0..n {
        let entries = matrix.as_slice();
        let pivot = DOMINANT * entries[k * n + k].abs();
        let (mut best, mut most) = (k, 0.0);
        for j in k + 1..n {
            let cross = (entries[j * n + k] * entries[k * n + j]).abs();
            if cross > pivot * entries[j * n + j].abs() && cross > most {
                (best, most) = (j, cross);
            }
        }
        swaps[k] = best;
        if best != k {
            matrix.swap_columns(k, best);
        }
        let source = column_mut(matrix, k);
        found(source[k]);
        let reciprocal = std::mem::replace(&mut source[k], 1.0).recip();
        source.iter_mut().for_each(|x| *x *= reciprocal);
        for j in (0..n).filter(|&j| j != k) {
            let (target, source) = two_columns(matrix, j, k);
            let weight = target[k];
            if weight != 0.0 {
                add_multiple(target, -weight, source);
                target[k] = -weight * reciprocal;
            }
        }
    }
    for (k, &other) in swaps.iter().enumerate().rev() {
        if other != k {
            matrix.swap_rows(k, other);
        }
    }
}
