//! A law of motion as one matrix, and the removal of states that it can do without.

mod span;
mod steady;

use infoset_linalg::internal::{
    CLEARLY_STABLE, RootBound, any_nonzero, blocks, column, column_mut, gram, hstack, largest,
    pick, product, reachable, root_bound, stationary_covariance, sum, view, zeros,
};

pub(crate) use self::steady::Subspace;
use crate::{Matrix, Result, StateSpace};

/// `(s[t], y[t]) = map · (s[t−1], ε[t])`.
pub(crate) struct Motion {
    pub map: Matrix,
    pub states: usize,
}

impl Motion {
    /// The model after a start at zero, with the outputs `observation · s + noise · ε`, and without
    /// the states that only hold a shock, that no shock reaches or that reach no output.
    pub fn of(model: &StateSpace, observation: &Matrix, noise: &Matrix) -> Self {
        let (whole, _) = Self::with_idle_states(model, observation, noise);
        whole.keeping(&whole.live_states())
    }

    /// The same with the states that no shock reaches or that reach no output, and the number of
    /// leading states whose start is unknown.
    pub fn with_idle_states(
        model: &StateSpace,
        observation: &Matrix,
        noise: &Matrix,
    ) -> (Self, usize) {
        let (t, r) = (model.transition(), model.shock_loading());
        let columns: Vec<usize> = (0..t.ncols())
            .filter(|&j| any_nonzero(column(t, j)))
            .collect();
        let rows = moved_rows(t);
        let direct = sum(&product(observation, r), noise);
        // The state is either what is carried into the next period, or what that makes of it.
        let (map, kept) = if rows.len() < columns.len() {
            let ahead = pick(t, &rows, 0..t.ncols());
            let seen = observation.select_columns(&rows);
            let (own, fresh) = (ahead.select_columns(&rows), product(&ahead, r));
            (blocks(&own, &fresh, &seen, &direct), rows)
        } else {
            let ahead = t.select_columns(&columns);
            let seen = product(observation, &ahead);
            let (own, fresh) = (ahead.select_rows(&columns), r.select_rows(&columns));
            (blocks(&own, &fresh, &seen, &direct), columns)
        };
        let states = kept.len();
        let unknown = kept.partition_point(|&i| i < model.unknown_start);
        (Self { map, states }, unknown)
    }

    /// `A` and `B` of the states' rows, and `C` and `D` of the outputs'.
    pub fn parts(&self) -> [Matrix; 4] {
        let (m, (height, width)) = (self.states, self.map.shape());
        [
            (0..m, 0..m),
            (0..m, m..width),
            (m..height, 0..m),
            (m..height, m..width),
        ]
        .map(|(rows, columns)| view(&self.map).rows(rows).columns(columns).to_matrix())
    }

    /// The stationary covariance of the states, if they are clearly stable.
    pub fn covariance(&self) -> Option<Matrix> {
        let top = view(&self.map).rows(0..self.states);
        let transition = top.columns(0..self.states).to_matrix();
        let noise = gram(&top.columns(self.states..self.map.ncols()).to_matrix());
        stationary_covariance(&transition, &noise, CLEARLY_STABLE)
    }

    /// The same outputs without the unit roots that they do not inherit, if no others are left.
    /// The start of so many leading states is `unknown`.
    pub fn without_trends(&self, unknown: usize) -> Option<Self> {
        let (mut lean, units) = self.minimal(RootBound::Unknown, unknown)?;
        for (i, unit) in units.into_iter().enumerate() {
            lean.map.row_mut(lean.states + i).scale_mut(unit);
        }
        Some(lean)
    }

    fn outputs(&self) -> usize {
        self.map.nrows() - self.states
    }

    pub fn shocks(&self) -> usize {
        self.map.ncols() - self.states
    }

    /// The process on the fewest states that can be found, if it is then clearly stationary
    /// wherever the `unknown` leading states start.
    ///
    /// The states are followed by the outputs, which have zero columns in the transition.
    pub fn stationary_process(
        &self,
        known: RootBound,
        unknown: usize,
    ) -> Result<Option<StateSpace>> {
        let Some((lean, units)) = self.minimal(known, unknown) else {
            return Ok(None);
        };
        let (m, p) = (lean.states, lean.outputs());
        let mut entries: Vec<f64> = lean.map.data.into();
        let loading = entries[(m + p) * m..].to_vec();
        entries.truncate((m + p) * m);
        entries.resize((m + p) * (m + p), 0.0);
        let mut observation = zeros(p, m + p);
        for (i, unit) in units.into_iter().enumerate() {
            observation[(i, m + i)] = unit;
        }
        StateSpace::new(
            Matrix::from_vec(m + p, m + p, entries),
            Matrix::from_vec(m + p, self.shocks(), loading),
            observation,
        )
        .map(Some)
    }

    /// The process whose state is `(s[t−1], ε[t])`.
    pub fn lagged_process(&self) -> Result<StateSpace> {
        let (m, shocks) = (self.states, self.shocks());
        StateSpace::new(
            (self.map.rows(0, m).into_owned()).resize_vertically(m + shocks, 0.0),
            Matrix::identity(shocks, shocks).insert_rows(0, m, 0.0),
            self.map.rows_range(m..).into_owned(),
        )
    }

    /// An equivalent stationary motion, and the units of its outputs.
    fn minimal(&self, known: RootBound, unknown: usize) -> Option<(Self, Vec<f64>)> {
        let mut lean = self.keeping(&self.live_states());
        let units = lean.rescale()?;
        // What the outputs do not see is what the shocks of the transposed motion do not reach.
        let mut trending = known != RootBound::Stable;
        // A root that is left out only because no shock moves it may still hold its start.
        let mut may_hold_start = trending && !self.shocks_reach(unknown);
        for _ in 0..2 {
            lean.map = lean.map.transpose();
            while lean.deflate(0.0, 0)?.shrank {}
            if trending {
                while lean.deflate(1.0, 0)?.shrank {}
                trending = root_bound(&lean.map, lean.states) != RootBound::Stable;
                may_hold_start |= trending && unknown > 0;
            }
        }
        (!trending && (!may_hold_start || self.forgets_start(unknown))).then_some((lean, units))
    }

    /// Whether the start of the `unknown` leading states clearly has no lasting effect on the outputs.
    pub fn forgets_start(&self, unknown: usize) -> bool {
        let (states, starts) = (self.states, Matrix::identity(self.map.nrows(), unknown));
        let map = hstack(&[&self.map.columns(0, states).into_owned(), &starts]);
        let started = Self { map, states };
        started.minimal(RootBound::Unknown, 0).is_some()
    }

    /// Whether nonzero entries lead from the shocks to each of so many leading states.
    pub fn shocks_reach(&self, count: usize) -> bool {
        count == 0 || self.reached_from(0).get(count - 1) == Some(&(count - 1))
    }

    /// The states that nonzero entries lead to from a shock or from the `unknown` leading states.
    fn reached_from(&self, unknown: usize) -> Vec<usize> {
        let (m, map) = (self.states, &self.map);
        let is_moved = |i| i < unknown || (m..map.ncols()).any(|j| map[(i, j)] != 0.0);
        reachable(m, is_moved, |from, to| map[(to, from)] != 0.0)
    }

    /// The states that nonzero entries lead to from a shock, and from which they lead to an output.
    pub fn live_states(&self) -> Vec<usize> {
        self.live_states_from(0)
    }

    /// The same if the `unknown` leading states move like shocked ones.
    pub fn live_states_from(&self, unknown: usize) -> Vec<usize> {
        let (m, map, reached) = (self.states, &self.map, self.reached_from(unknown));
        let is_seen = |at: usize| any_nonzero(&column(map, reached[at])[m..]);
        let feeds = |from: usize, to: usize| map[(reached[from], reached[to])] != 0.0;
        let live = reachable(reached.len(), is_seen, feeds);
        live.into_iter().map(|at| reached[at]).collect()
    }

    /// The motion without the other states.
    pub fn keeping(&self, states: &[usize]) -> Self {
        let (height, width) = self.map.shape();
        let rows: Vec<usize> = states.iter().copied().chain(self.states..height).collect();
        let columns = states.iter().copied().chain(self.states..width);
        Self {
            map: pick(&self.map, &rows, columns),
            states: states.len(),
        }
    }

    /// Measures each state and output by the largest term that goes into it, and gives the units of
    /// the outputs. Shocks must reach every state. `None` if the sizes do not settle.
    pub fn rescale(&mut self) -> Option<Vec<f64>> {
        /// Feedback would raise the sizes for ever, so after two sweeps smaller rises are ignored.
        const SLACK: f64 = 16.0;
        let (m, (height, width)) = (self.states, self.map.shape());
        let (mut sizes, mut inputs) = (vec![0.0; width], vec![0.0; height]);
        sizes[m..].fill(1.0);
        let mut settled = false;
        let mut pending: Vec<usize> = (m..width).collect();
        for sweep in 0..m + 3 {
            for j in pending.drain(..) {
                for (input, x) in inputs.iter_mut().zip(column(&self.map, j)) {
                    let term = x.abs() * sizes[j];
                    *input = if term > *input { term } else { *input };
                }
            }
            let slack = if sweep < 2 { 2.0 } else { SLACK };
            for (j, (size, &input)) in sizes[..m].iter_mut().zip(&inputs).enumerate() {
                if input > slack * *size {
                    *size = power_of_two(input);
                    pending.push(j);
                }
            }
            settled = pending.is_empty();
            if settled {
                break;
            }
        }
        let units: Vec<f64> = (inputs[m..].iter())
            .map(|&size| if size > 0.0 { power_of_two(size) } else { 1.0 })
            .collect();
        for (weight, size) in inputs.iter_mut().zip(sizes[..m].iter().chain(&units)) {
            *weight = size.recip();
        }
        for (j, size) in sizes.iter().enumerate() {
            for (x, weight) in column_mut(&mut self.map, j).iter_mut().zip(&inputs) {
                *x *= size * weight;
            }
        }
        (settled && largest(self.map.as_slice()).is_finite()).then_some(units)
    }
}

/// The rows that are not all zero.
pub(crate) fn moved_rows(matrix: &Matrix) -> Vec<usize> {
    let mut is_moved = vec![false; matrix.nrows()];
    for j in 0..matrix.ncols() {
        (is_moved.iter_mut().zip(column(matrix, j))).for_each(|(flag, &x)| *flag |= x != 0.0);
    }
    (0..is_moved.len()).filter(|&i| is_moved[i]).collect()
}

/// The power of two at or below a positive number. Scaling by it is exact.
fn power_of_two(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits())
}
