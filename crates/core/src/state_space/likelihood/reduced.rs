//! A model as a map from the states that matter to the next observations and those states.

use infoset_linalg::internal::{any_nonzero, cleaned, column, gram, reachable};

use crate::{Matrix, StateSpace, Vector};

/// `(y[t], s[t]) = intercept + system · s[t−1] + noise`, over the carried states.
pub struct Reduced {
    /// The states whose values reach a later observation.
    pub carried: Vec<usize>,
    pub observables: usize,
    pub intercept: Vector,
    pub system: Matrix,
    /// The covariance of the noise.
    pub noise: Matrix,
}

impl Reduced {
    pub fn new(model: &StateSpace) -> Self {
        let (n, states) = (model.observables(), model.states());
        let observation = model.observation.as_slice();
        let is_seen = |&i: &usize| any_nonzero(column(&model.observation, i));
        let mut seen = Vec::with_capacity(states);
        seen.extend((0..states).filter(is_seen));
        let feeds = |to: usize, from: usize| model.transition[(to, from)] != 0.0;
        let carried = reachable(states, |j| seen.iter().any(|&i| feeds(i, j)), feeds);
        let rows = n + carried.len();

        // Adds a column's effect on the observations to the top of `stacked`, and copies it below.
        let mut gross = vec![0.0; n];
        let mut stack = |column: &[f64], stacked: &mut [f64]| {
            let (top, bottom) = stacked.split_at_mut(n);
            for (size, direct) in gross.iter_mut().zip(&*top) {
                *size = direct.abs();
            }
            for &i in seen.iter().filter(|&&i| column[i] != 0.0) {
                for ((sum, size), z) in top.iter_mut().zip(&mut gross).zip(&observation[i * n..]) {
                    *sum += z * column[i];
                    *size += (z * column[i]).abs();
                }
            }
            for (sum, size) in top.iter_mut().zip(&gross) {
                *sum = cleaned(*sum, *size);
            }
            for (entry, &i) in bottom.iter_mut().zip(&carried) {
                *entry = column[i];
            }
        };
        let mut system = Matrix::zeros(rows, carried.len());
        for (position, &j) in carried.iter().enumerate() {
            stack(
                column(&model.transition, j),
                &mut system.as_mut_slice()[position * rows..][..rows],
            );
        }
        let mut shocks = Matrix::zeros(rows, model.shocks());
        for j in 0..model.shocks() {
            let stacked = &mut shocks.as_mut_slice()[j * rows..][..rows];
            stacked[..n].copy_from_slice(column(&model.noise_loading, j));
            stack(column(&model.shock_loading, j), stacked);
        }
        let mut intercept = Vector::zeros(rows);
        stack(model.state_intercept.as_slice(), intercept.as_mut_slice());
        for (sum, direct) in intercept.iter_mut().zip(&model.observation_intercept) {
            *sum += direct;
        }
        Self {
            carried,
            observables: n,
            intercept,
            system,
            noise: gram(&shocks),
        }
    }

    /// The number of carried states.
    pub fn states(&self) -> usize {
        self.carried.len()
    }
}
