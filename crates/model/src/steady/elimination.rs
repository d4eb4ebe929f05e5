//! Gaussian elimination that passes over zeros, of which static Jacobians mostly consist.

/// Solves `rows · x = right`, unless a pivot is below `smallest`. Adds its operations to `work`.
pub fn solve(
    mut rows: Vec<Vec<f64>>,
    mut right: Vec<f64>,
    smallest: f64,
    work: &mut usize,
) -> Option<Vec<f64>> {
    let n = rows.len();
    *work += 8 * n * n;
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()))?;
        rows.swap(k, best);
        right.swap(k, best);
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = above[k][k];
        if !pivot.is_finite() || pivot.abs() <= smallest {
            return None;
        }
        let filled: Vec<(usize, f64)> = above[k]
            .iter()
            .copied()
            .enumerate()
            .skip(k + 1)
            .filter(|entry| entry.1 != 0.0)
            .collect();
        for (offset, row) in below
            .iter_mut()
            .enumerate()
            .filter(|entry| entry.1[k] != 0.0)
        {
            let factor = row[k] / pivot;
            for &(j, value) in &filled {
                row[j] -= factor * value;
            }
            right[k + 1 + offset] -= factor * right[k];
            *work += filled.len();
        }
    }
    for k in (0..n).rev() {
        let known: f64 = rows[k]
            .iter()
            .zip(&right)
            .skip(k + 1)
            .map(|(a, x)| a * x)
            .sum();
        right[k] = (right[k] - known) / rows[k][k];
    }
    right.iter().all(|x| x.is_finite()).then_some(right)
}
