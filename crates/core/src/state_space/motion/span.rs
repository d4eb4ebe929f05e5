//! Finding combinations of the states that never move, by elimination on columns.
//!
//! With `s[t] = A s[t−1] + B ε[t]`, the combination `w's` follows `w's[t] = λ w's[t−1]` if
//! `w'[A − λI, B] = 0`. For `λ = 0` it is zero, and for `λ = 1` it stays zero. If some outputs are
//! signals and `s` is the error in estimating a state from them, that need only hold where the
//! signals are zero: their news reveals the rest. Each such `w` removes one state.

use infoset_linalg::RANK_TOLERANCE;

use super::Motion;
use crate::Matrix;
use infoset_linalg::internal::{
    CANCELLED, column, column_mut, flush, largest, pick, subtract, two_columns, vectorised,
};

/// A signal with less news of its own than this, but more than rounding, is too close to call.
const CLEAR_NEWS: f64 = 1e-6;

/// The outcome of [`Motion::deflate`].
pub(crate) struct Deflation {
    pub shrank: bool,
    /// The signals that are no combination of earlier ones.
    pub independent: Vec<usize>,
}

/// A row, and the column that is one there and zero in the rows of earlier pivots.
#[derive(Clone, Copy)]
struct Pivot {
    row: usize,
    column: usize,
}

impl Motion {
    /// Removes the combinations of states that follow `root` alone, given the first `signals` outputs.
    ///
    /// The entries must be in [natural units](Self::rescale). `None` if a rank is in doubt.
    pub fn deflate(&mut self, root: f64, signals: usize) -> Option<Deflation> {
        let (m, width) = (self.states, self.map.ncols());
        let mut entries = Vec::with_capacity((m + signals) * width);
        for j in 0..width {
            entries.extend_from_slice(&column(&self.map, j)[..m + signals]);
        }
        let mut work = Matrix::from_vec(m + signals, width, entries);
        (0..m).for_each(|i| work[(i, i)] -= root);
        // Shocks come first, as their columns are the sparsest.
        let mut free: Vec<usize> = (m..width).chain(0..m).collect();
        let (independent, mut pivots) = vectorised(
            #[inline(always)]
            || {
                let independent = without_signals(&mut work, m, &mut free)?;
                Some((independent, echelon(&mut work, m, &free)))
            },
        )?;
        let shrank = pivots.len() < m;
        if shrank {
            clear_pivot_rows(&mut work, &pivots);
            pivots.sort_unstable_by_key(|pivot| pivot.row);
            let mut is_kept = vec![false; m];
            pivots.iter().for_each(|pivot| is_kept[pivot.row] = true);
            let dropped: Vec<usize> = (0..m).filter(|&i| !is_kept[i]).collect();
            let mut weights = pick(&work, &dropped, pivots.iter().map(|pivot| pivot.column));
            flush(weights.as_mut_slice(), CANCELLED);
            let kept: Vec<usize> = pivots.iter().map(|pivot| pivot.row).collect();
            if root != 0.0 && signals == 0 && !self.follows_exactly(root, &kept, &dropped, &weights)
            {
                return None;
            }
            self.substitute(&kept, &dropped, &weights);
        }
        Some(Deflation {
            shrank,
            independent,
        })
    }

    /// Whether each `s[dropped] − weights · s[kept]` follows `root` by cancellation, and not just
    /// because its other terms are small. However faint a trend is, it outgrows everything else.
    fn follows_exactly(
        &self,
        root: f64,
        kept: &[usize],
        dropped: &[usize],
        weights: &Matrix,
    ) -> bool {
        const TOLERANCE: f64 = 1e-9;
        dropped.iter().enumerate().all(|(at, &state)| {
            (0..self.map.ncols()).all(|j| {
                let terms = kept
                    .iter()
                    .enumerate()
                    .map(|(c, &i)| (i, -weights[(at, c)]));
                let (mut sum, mut gross) = (0.0, 0.0);
                for (i, weight) in terms.chain([(state, 1.0)]) {
                    let (entry, own) = (self.map[(i, j)], if i == j { root } else { 0.0 });
                    sum += weight * (entry - own);
                    gross += weight.abs() * (entry.abs() + own);
                }
                sum.abs() <= TOLERANCE * gross
            })
        })
    }

    /// Puts `weights · s[kept]` in place of `s[dropped]`.
    fn substitute(&mut self, kept: &[usize], dropped: &[usize], weights: &Matrix) {
        vectorised(
            #[inline(always)]
            || {
                for (at, &j) in kept.iter().enumerate() {
                    for (&weight, &other) in column(weights, at).iter().zip(dropped) {
                        if weight != 0.0 {
                            let (target, source) = two_columns(&mut self.map, j, other);
                            subtract(target, -weight, source);
                        }
                    }
                }
            },
        );
        *self = self.keeping(kept);
    }
}

/// Leaves in `free` columns that span the inputs on which the rows from `first` on are zero. Gives
/// the rows, counted from there, that took a column.
#[inline(always)]
fn without_signals(work: &mut Matrix, first: usize, free: &mut Vec<usize>) -> Option<Vec<usize>> {
    let mut independent = Vec::with_capacity(work.nrows() - first);
    for row in first..work.nrows() {
        let (mut best, mut size) = (0, 0.0);
        for (at, &j) in free.iter().enumerate() {
            if column(work, j)[row].abs() > size {
                (best, size) = (at, column(work, j)[row].abs());
            }
        }
        if size <= 0.1 * RANK_TOLERANCE {
            continue;
        }
        if size < CLEAR_NEWS {
            return None;
        }
        let pivot = free.remove(best);
        let reciprocal = column(work, pivot)[row].recip();
        for &j in free.iter() {
            let (target, source) = two_columns(work, j, pivot);
            let weight = target[row] * reciprocal;
            if weight != 0.0 {
                subtract(target, weight, source);
            }
        }
        independent.push(row - first);
    }
    Some(independent)
}

/// A basis of the span of the `free` columns' first `m` rows.
///
/// Small columns wait for a later pass, since dividing by their size would magnify their rounding.
#[inline(always)]
fn echelon(work: &mut Matrix, m: usize, free: &[usize]) -> Vec<Pivot> {
    let mut pivots: Vec<Pivot> = Vec::with_capacity(m);
    // Each column, and how many pivots it has been reduced by.
    let mut waiting: Vec<(usize, usize)> = free.iter().map(|&j| (j, 0)).collect();
    for least in [3e-2, 1e-4, 1e-7, RANK_TOLERANCE] {
        let mut left = 0;
        for at in 0..waiting.len() {
            if pivots.len() == m {
                return pivots;
            }
            let (j, reduced) = waiting[at];
            for pivot in &pivots[reduced..] {
                let (target, source) = two_columns(work, j, pivot.column);
                let weight = target[pivot.row];
                if weight != 0.0 {
                    subtract(&mut target[..m], weight, source);
                }
            }
            let entries = &mut column_mut(work, j)[..m];
            let size = largest(entries);
            let row = (size > least).then(|| entries.iter().position(|x| x.abs() == size));
            if let Some(Some(row)) = row {
                let reciprocal = entries[row].recip();
                entries.iter_mut().for_each(|x| *x *= reciprocal);
                entries[row] = 1.0;
                pivots.push(Pivot { row, column: j });
            } else if size > RANK_TOLERANCE {
                waiting[left] = (j, pivots.len());
                left += 1;
            }
        }
        waiting.truncate(left);
    }
    pivots
}

/// Makes each pivot's column zero in the rows of the later pivots too.
fn clear_pivot_rows(work: &mut Matrix, pivots: &[Pivot]) {
    vectorised(
        #[inline(always)]
        || {
            for (at, later) in pivots.iter().enumerate().rev() {
                for earlier in &pivots[..at] {
                    let (target, source) = two_columns(work, earlier.column, later.column);
                    let weight = target[later.row];
                    if weight != 0.0 {
                        subtract(target, weight, source);
                    }
                }
            }
        },
    );
}
