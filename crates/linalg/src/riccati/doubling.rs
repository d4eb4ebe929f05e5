//! Structure-preserving doubling for `P = Q + A'P (I + G P)⁻¹ A`.

use crate::Matrix;
use crate::fast::{Lu, block_mut, diagonal, multiply, multiply_symmetric, transposed, zeros};

/// The value with `2ᵏ` periods to go and no terminal loss, once it has stopped changing.
///
/// `G` and `Q` are positive semidefinite. The limit is the least solution, which is the stabilising
/// one only if the loss sees every unit and explosive root: the caller must check.
pub(super) fn long_horizon_value(a: Matrix, mut g: Matrix, q: Matrix) -> Option<Matrix> {
    const DOUBLINGS: usize = 24;
    /// Each change is about the square of the one before, so the next would be rounding.
    const SETTLED: f64 = 1e-9;
    let n = a.nrows();
    let (mut a, mut value) = (a, q);
    let (mut lu, mut work) = (Lu::with_order(n), zeros(n, n));
    let (mut damped, mut discounted) = (zeros(n, n), zeros(n, n));
    let (mut units, mut before) = (vec![0.0; n], vec![0.0; n]);
    for _ in 0..DOUBLINGS {
        for (i, (cost, reach)) in diagonal(&value).zip(diagonal(&g)).enumerate() {
            (units[i], before[i]) = (pivot_weight(cost, reach), cost);
        }
        multiply(&mut work, 1.0, &g, &value, 0.0);
        for (j, column) in work.as_mut_slice().chunks_exact_mut(n).enumerate() {
            column[j] += 1.0;
            column
                .iter_mut()
                .zip(&units)
                .for_each(|(x, unit)| *x *= unit);
        }
        lu.refactor(&work);
        if lu.pivot_ratio() == 0.0 {
            return None;
        }
        // target = source (I + G P)⁻¹
        let divide = |target: &mut Matrix, source: &Matrix| {
            block_mut(&mut *target).copy_from(source);
            lu.solve_right(&mut *target);
            for (column, unit) in target.as_mut_slice().chunks_exact_mut(n).zip(&units) {
                column.iter_mut().for_each(|x| *x *= unit);
            }
        };
        divide(&mut discounted, &value);
        multiply(&mut work, 1.0, transposed(&a), &discounted, 0.0);
        multiply_symmetric(&mut value, 1.0, &work, &a, 1.0);
        if diagonal(&value)
            .zip(&before)
            .all(|(now, before)| (now - before).abs() <= SETTLED * now.abs())
        {
            return Some(value);
        }
        divide(&mut damped, &a);
        multiply(&mut work, 1.0, &damped, &g, 0.0);
        multiply_symmetric(&mut g, 1.0, &work, transposed(&a), 1.0);
        multiply(&mut work, 1.0, &damped, &a, 0.0);
        std::mem::swap(&mut a, &mut work);
    }
    None
}

/// The weight on a state's row of `I + G P` that makes the choice of pivots independent of units.
///
/// A state that costs nothing has a unit column there, so its row should serve no other.
fn pivot_weight(cost: f64, reach: f64) -> f64 {
    if cost > 0.0 {
        cost.sqrt()
    } else if reach > 0.0 {
        1e-8 / reach.sqrt()
    } else {
        1.0
    }
}
