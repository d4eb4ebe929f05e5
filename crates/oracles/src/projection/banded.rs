//! A difference equation with zeros before its first period and after its last, as one banded system.

use super::series::{add, dot};
use crate::Matrix;

/// Gaussian elimination of `lag·y[j-1] + current·y[j] + lead·y[j+1] = b[j]`, with row exchanges.
pub struct Banded(Vec<Step>);

/// The elimination of one unknown. Offsets count from its own row and column.
struct Step {
    exchange: usize,
    multipliers: Vec<f64>,
    pivot_row: Vec<f64>,
}

impl Banded {
    /// `None` if the system is singular.
    pub fn new([lag, current, lead]: &[Matrix; 3], periods: usize) -> Option<Self> {
        let n = current.nrows();
        // The rows that reach the column being eliminated, from that column on.
        let mut active: Vec<Vec<f64>> = Vec::new();
        let rows = |blocks: &[&Matrix]| -> Vec<Vec<f64>> {
            let entry = |i, j: usize| blocks.get(j / n).map_or(0.0, |block| block[(i, j % n)]);
            (0..n)
                .map(|i| (0..3 * n).map(|j| entry(i, j)).collect())
                .collect()
        };
        let later = rows(&[lag, current, lead]);
        active.extend(rows(&[current, lead]));
        let mut steps = Vec::new();
        for column in 0..n * periods {
            if column % n == 0 && column / n + 1 < periods {
                active.extend(later.iter().cloned());
            }
            let exchange = (0..active.len())
                .max_by(|&a, &b| active[a][0].abs().total_cmp(&active[b][0].abs()))?;
            active.swap(0, exchange);
            let pivot_row = active.remove(0);
            if !pivot_row[0].is_normal() {
                return None;
            }
            let mut multipliers = Vec::new();
            for row in &mut active {
                let multiplier = row[0] / pivot_row[0];
                add(row, -multiplier, &pivot_row);
                row.remove(0);
                row.push(0.0);
                multipliers.push(multiplier);
            }
            steps.push(Step {
                exchange,
                multipliers,
                pivot_row,
            });
        }
        Some(Self(steps))
    }

    /// Replaces `b`, period by period, with `y`.
    pub fn solve(&self, b: &mut [f64]) {
        for (i, step) in self.0.iter().enumerate() {
            b.swap(i, i + step.exchange);
            let pivot = b[i];
            add(&mut b[i + 1..], -pivot, &step.multipliers);
        }
        for (i, step) in self.0.iter().enumerate().rev() {
            b[i] = (b[i] - dot(&step.pivot_row[1..], &b[i + 1..])) / step.pivot_row[0];
        }
    }
}
