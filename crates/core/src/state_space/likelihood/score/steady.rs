//! The steady filter that a stretch is measured from.

use infoset_linalg::internal::{
    doubling, gram, hstack, pick, sandwich, symmetrise, times, view, vstack, zeros,
};

use super::period::{Law, Period};
use super::stretch::{Span, Stretch};
use crate::Matrix;
use crate::state_space::{Motion, Subspace};

/// Enough for errors with roots up to about 0.998.
const DOUBLINGS: usize = 14;

/// What the steady filter is found from.
#[derive(Clone, Copy)]
pub struct SteadyState<'a> {
    /// A factor of the law's noise.
    pub loading: &'a Matrix,
    /// Where the state can be, if not everywhere.
    pub subspace: Option<&'a Subspace>,
    /// Whether to go straight to the solver that removes known states and checks its answer.
    pub is_careful: bool,
}

impl SteadyState<'_> {
    /// A stretch with the gaps of `seen`, if its steady filter is clear.
    pub fn stretch(
        &self,
        law: &Law,
        covariance: &Matrix,
        seen: &[f64],
        length: usize,
    ) -> Option<Stretch> {
        let m = covariance.nrows();
        let around =
            |steady| Stretch::new(law, Period::new(law, steady, seen)?.0, covariance, length);
        let present: Vec<usize> = (m..m + seen.len())
            .filter(|&i| !seen[i - m].is_nan())
            .collect();
        // As many observables as shocks reveal the state, if they are invertible.
        if present.len() == self.loading.ncols()
            && let Some(stretch) = around(zeros(m, m))
        {
            return Some(stretch);
        }
        let whole = Subspace::whole(m);
        let Subspace { basis, coordinates } = self.subspace.unwrap_or(&whole);
        let map = hstack(&[&times(&law.system, basis), self.loading]);
        let motion = Motion {
            map: vstack(&[
                &times(coordinates, view(&map).rows(0..m)),
                &pick(&map, &present, 0..map.ncols()),
            ]),
            states: basis.ncols(),
        };
        let quick = (!self.is_careful).then(|| limit(&motion, sandwich(coordinates, covariance)));
        let steady = (quick.flatten()).or_else(|| Some(motion.steady_errors()?.variance))?;
        around(sandwich(basis, &steady))
    }
}

/// Where the filter's covariance goes from `start`, unchecked: the score checks what is made of it.
fn limit(motion: &Motion, start: Matrix) -> Option<Matrix> {
    let (m, (rows, width)) = (motion.states, motion.map.shape());
    let law = Law {
        system: view(&motion.map).columns(0..m).to_matrix(),
        noise: gram(&view(&motion.map).columns(m..width).to_matrix()),
    };
    let (first, next) = Period::new(&law, start, &vec![0.0; rows - m])?;
    let (Span { power, information }, _) = Span::of(&law, &first);
    let backward = hstack(&[&power.transpose(), &-information]);
    let forward = hstack(&[&(next - &first.covariance), &power]);
    let mut limit = doubling(backward, forward, &first.covariance, DOUBLINGS)?;
    symmetrise(&mut limit);
    Some(limit)
}
