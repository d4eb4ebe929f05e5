//! The size against which each variable is measured.

use super::Economy;
use crate::dense::largest;

/// A variable that is this small a part of its equations is rounding error.
const NEGLIGIBLE: f64 = 1e-10;

impl Economy {
    /// The largest coefficient on a variable in an equation, at any date.
    pub(super) fn weight(&self, row: usize, variable: usize) -> f64 {
        let matrices = [&self.lag, &self.current, &self.lead, &self.expected];
        largest(&matrices.map(|matrix| matrix[(row, variable)]))
    }

    /// Each variable's own size or, if it is zero but for rounding, the size at which it would
    /// matter in its equations. Sizes spread from the shocks, so that units play no part.
    pub(super) fn scales(&self, sizes: &[f64]) -> Vec<f64> {
        let n = sizes.len();
        let weights: Vec<Vec<f64>> = (0..n)
            .map(|i| (0..n).map(|r| self.weight(r, i)).collect())
            .collect();
        let mut equations: Vec<f64> = (0..n).map(|r| self.shock.row(r).norm()).collect();
        let mut scales = vec![1.0; n];
        let mut open: Vec<usize> = (0..n).collect();
        while !open.is_empty() {
            let matters_at = |i: usize| {
                let terms = equations
                    .iter()
                    .zip(&weights[i])
                    .filter(|(size, _)| **size > 0.0);
                terms
                    .map(|(size, weight)| size / weight)
                    .fold(f64::INFINITY, f64::min)
            };
            let share = |i: usize| match matters_at(i) {
                f64::INFINITY => -1.0,
                level => sizes[i] / level,
            };
            let (place, best) =
                (open.iter().map(|&i| share(i)).enumerate()).fold((0, -1.0), |best, next| {
                    if next.1 > best.1 { next } else { best }
                });
            let i = open.swap_remove(place);
            if (0.0..NEGLIGIBLE).contains(&best) {
                scales[i] = matters_at(i);
            } else if sizes[i] != 0.0 {
                scales[i] = sizes[i];
            }
            for (size, weight) in equations.iter_mut().zip(&weights[i]) {
                *size = size.max(weight * scales[i]);
            }
        }
        scales
    }

    /// Those of an agent's observables that move, given their sizes and [`Self::scales`].
    pub(super) fn moving(&self, agent: usize, sizes: &[f64], scales: &[f64]) -> Vec<usize> {
        let seen = self.agents[agent].iter().copied();
        seen.filter(|&i| sizes[i] >= NEGLIGIBLE * scales[i])
            .collect()
    }
}
