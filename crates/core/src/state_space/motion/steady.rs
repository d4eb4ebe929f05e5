//! The errors that last when a state is estimated from the outputs.

use infoset_linalg::internal::{
    Cholesky, SteadyUpdate, pick, reached_states, sandwich, scaled, times, transposed, view, vstack,
};

use super::Motion;
use crate::Matrix;

/// The span of `basis`, in which the states are `basis · z` with `z = coordinates · states`.
pub(crate) struct Subspace {
    pub basis: Matrix,
    pub coordinates: Matrix,
}

/// The steady filter's errors about the states.
pub(crate) struct SteadyErrors {
    pub variance: Matrix,
    /// They stay in this subspace, and in it they die out.
    pub subspace: Subspace,
    /// The outputs that bring news of their own.
    pub independent: Vec<usize>,
}

impl Subspace {
    /// All of so many dimensions.
    pub fn whole(size: usize) -> Self {
        Self {
            basis: Matrix::identity(size, size),
            coordinates: Matrix::identity(size, size),
        }
    }

    /// The map within the subspace, for one that leaves it invariant.
    pub fn restrict(&self, map: &Matrix) -> Matrix {
        times(&self.coordinates, &times(map, &self.basis))
    }
}

impl Motion {
    /// Removes what the first `signals` outputs tell exactly, or in the limit by adding up growth
    /// rates. Gives the signals that then bring news of their own.
    pub fn remove_known_states(&mut self, signals: usize) -> Option<Vec<usize>> {
        // A combination with the root zero that a later pass shows would have shown in an earlier one.
        while self.deflate(0.0, signals)?.shrank {}
        loop {
            let pass = self.deflate(1.0, signals)?;
            if !pass.shrank {
                return Some(pass.independent);
            }
        }
    }

    /// The steady filter of the states from these outputs.
    pub fn steady_update(&self, signals: &[usize]) -> Option<SteadyUpdate> {
        let rows: Vec<usize> = signals.iter().map(|i| self.states + i).collect();
        SteadyUpdate::solve(
            &view(&self.map).rows(0..self.states).to_matrix(),
            &pick(&self.map, &rows, 0..self.map.ncols()).transpose(),
        )
    }

    /// The errors of someone who sees every output, if no rank is in doubt.
    pub fn steady_errors(&self) -> Option<SteadyErrors> {
        let (m, signals, width) = (self.states, self.outputs(), self.map.ncols());
        let [transition, loading, ..] = self.parts();
        // Further outputs repeat the states, so that they follow each change of coordinates.
        let tracked = Self {
            map: vstack(&[&self.map, &Matrix::identity(m, width)]),
            states: m,
        };
        let mut lean = tracked.keeping(&reached_states(&transition, &loading));
        let units = lean.rescale()?.split_off(signals);
        let independent = lean.remove_known_states(signals)?;
        let update = lean.steady_update(&independent)?;

        let (left, first) = (lean.states, lean.states + signals);
        let basis = view(&lean.map).rows(first..first + m).columns(0..left);
        let mut dual = basis.to_matrix();
        Cholesky::new(times(transposed(basis), basis)).solve_right(&mut dual);
        let back: Vec<f64> = units.iter().map(|unit| unit.recip()).collect();
        let basis = scaled(&basis.to_matrix(), &back, &vec![1.0; left]);
        Some(SteadyErrors {
            variance: sandwich(&basis, &update.variance),
            subspace: Subspace {
                basis,
                coordinates: scaled(&dual, &units, &vec![1.0; left]).transpose(),
            },
            independent,
        })
    }
}
