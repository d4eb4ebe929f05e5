//! A model as a map from the states that matter to the next observations and those states.

use infoset_linalg::internal::cleaned;
use infoset_linalg::internal::fast::{column, multiply_symmetric, transposed};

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
        let is_seen = |&i: &usize| observation[i * n..][..n].iter().any(|&x| x != 0.0);
        let mut seen = Vec::with_capacity(states);
        seen.extend((0..states).filter(is_seen));
        let carried = carried_states(&model.transition, &seen);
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
        let mut noise = Matrix::zeros(rows, rows);
        multiply_symmetric(&mut noise, 1.0, &shocks, transposed(&shocks), 0.0);
        Self {
            carried,
            observables: n,
            intercept,
            system,
            noise,
        }
    }

    /// The number of carried states.
    pub fn states(&self) -> usize {
        self.carried.len()
    }
}

/// The states from which nonzero entries lead to one that is seen, in one period or more.
fn carried_states(transition: &Matrix, seen: &[usize]) -> Vec<usize> {
    let states = transition.nrows();
    let (mut carried, mut others): (_, Vec<usize>) =
        (Vec::with_capacity(states), (0..states).collect());
    let mut next = 0;
    while let Some(&i) = seen.get(next).or_else(|| carried.get(next - seen.len())) {
        others.retain(|&j| {
            let feeds = transition[(i, j)] != 0.0;
            if feeds {
                carried.push(j);
            }
            !feeds
        });
        next += 1;
    }
    carried.sort_unstable();
    carried
}
