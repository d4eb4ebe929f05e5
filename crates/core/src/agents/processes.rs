//! Laws of motion with the same shocks, set side by side.

use infoset_linalg::internal::{pick, vstack, zeros};

use crate::Matrix;
use crate::state_space::Motion;

impl Motion {
    pub(super) fn stacked(step: &Matrix, outputs: &Matrix) -> Self {
        Self {
            map: vstack(&[step, outputs]),
            states: step.nrows(),
        }
    }

    /// The rows of the states, and those of the outputs.
    pub(super) fn unstacked(&self) -> (Matrix, Matrix) {
        (
            self.map.rows(0, self.states).into_owned(),
            self.map.rows_range(self.states..).into_owned(),
        )
    }

    /// The response to the listed shocks alone.
    pub(super) fn driven_by(&self, shocks: &[usize]) -> Self {
        let rows: Vec<usize> = (0..self.map.nrows()).collect();
        let columns = (0..self.states).chain(shocks.iter().map(|j| self.states + j));
        Self {
            map: pick(&self.map, &rows, columns),
            states: self.states,
        }
    }

    /// The same motion with `count` shocks, of which its own are the listed ones.
    pub(super) fn among_shocks(&self, shocks: &[usize], count: usize) -> Self {
        let states = self.states;
        let mut map = self.map.columns(0, states).into_owned();
        map.resize_horizontally_mut(states + count, 0.0);
        for (from, to) in shocks.iter().enumerate() {
            map.set_column(states + to, &self.map.column(states + from));
        }
        Self { map, states }
    }
}

/// The step of all the parts' states, in order, and each part's outputs in terms of them.
pub fn side_by_side(parts: &[&Motion]) -> (Matrix, Vec<Matrix>) {
    let states: usize = parts.iter().map(|part| part.states).sum();
    let shocks = parts.first().map_or(0, |part| part.shocks());
    let (mut step, mut outputs, mut first) = (zeros(states, states + shocks), Vec::new(), 0);
    for part in parts {
        let m = part.states;
        let mut map = zeros(part.map.nrows(), states + shocks);
        map.columns_mut(first, m).copy_from(&part.map.columns(0, m));
        (map.columns_mut(states, shocks)).copy_from(&part.map.columns(m, shocks));
        step.rows_mut(first, m).copy_from(&map.rows(0, m));
        outputs.push(map.rows_range(m..).into_owned());
        first += m;
    }
    (step, outputs)
}
