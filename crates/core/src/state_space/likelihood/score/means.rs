//! The passes over means, and the derivatives of the sum of squared surprises.

use std::ops::Range;

use infoset_linalg::internal::{
    UNDERFLOW, View, column, column_mut, dot, flush, multiply, times, transposed, two_columns,
    vectorised, view, view_mut, zeros,
};

use super::chain::{Chain, Link};
use super::stretch::Stretch;
use crate::Matrix;

/// As many entries as are summed in registers at once.
const WIDE: usize = 8;

/// The smoother's output. Each matrix has a column for each period.
pub struct Smoothed {
    /// `Σ v'F⁻¹v`.
    pub squares: f64,
    /// `q[t]`: the log-likelihood's derivative with respect to the forecast of `(s[t], y[t])`.
    pub multipliers: Matrix,
    /// The mean of `s[t−1]` given all data.
    pub states: Matrix,
    /// `r`: the log-likelihood's derivative with respect to the mean at the start.
    pub start: Matrix,
}

impl Chain<'_> {
    /// Goes forward and back from a column of means. `data` has zeros in its gaps.
    pub fn smooth(&self, mut mean: Matrix, data: &Matrix) -> Smoothed {
        let (rows, m) = self.law.system.shape();
        let periods = data.ncols();
        let mut found = Smoothed {
            squares: 0.0,
            multipliers: zeros(rows, periods),
            states: zeros(m, periods),
            start: zeros(m, 1),
        };
        let mut stretches = Vec::new();
        for link in &self.links {
            match link {
                Link::Run(run) => run.go_forward(&mut mean, data, &mut found),
                Link::Stretch(stretch, range) => {
                    column_mut(&mut found.states, range.start).copy_from_slice(mean.as_slice());
                    let steady = Steady::new(self, stretch, view(data).columns(range.clone()));
                    let pass = steady.pass(&mean, &zeros(m, 1));
                    let at =
                        |all: &Matrix, t: usize| view(all).rows(0..m).columns(t..t + 1).to_matrix();
                    let told = at(&pass.multipliers, 0);
                    let offset = times(&stretch.variance, &told);
                    found.squares += pass.squares - told.dot(&offset);
                    mean = at(&pass.means, range.len());
                    multiply(&mut mean, 1.0, stretch.power(), &offset, 1.0);
                    stretches.push((steady, told, range));
                }
            }
        }
        for link in self.links.iter().rev() {
            if let Link::Run(run) = link {
                run.go_back(&mut found);
            } else if let Some((steady, told, range)) = stretches.pop() {
                steady.go_back(told, range.clone(), &mut found);
            }
        }
        found
    }
}

/// A stretch's filter given its offset, with its data.
struct Steady<'a> {
    stretch: &'a Stretch,
    /// `C`.
    observed: View<'a>,
    data: View<'a>,
    /// `L` and `L'`, in strips of whole chunks.
    closed: [Vec<[f64; WIDE]>; 2],
}

/// The steady filter's output. Columns are padded, and there is one for the period before the first.
struct Pass {
    squares: f64,
    means: Matrix,
    /// `F⁻¹v`, without padding.
    weighted: Matrix,
    /// `r`.
    multipliers: Matrix,
}

impl<'a> Steady<'a> {
    fn new(chain: &'a Chain, stretch: &'a Stretch, data: View<'a>) -> Self {
        let (rows, m) = chain.law.system.shape();
        let padded = |closed: Matrix| {
            let mut strips = vec![[0.0; WIDE]; m.div_ceil(WIDE) * m];
            for j in 0..m {
                for (i, part) in column(&closed, j).chunks(WIDE).enumerate() {
                    strips[i * m + j][..part.len()].copy_from_slice(part);
                }
            }
            strips
        };
        Self {
            stretch,
            observed: view(&chain.law.system).rows(m..rows),
            data,
            closed: [stretch.closed().clone(), stretch.closed().transpose()].map(padded),
        }
    }

    /// From the mean at the start, and `r` at the end.
    fn pass(&self, mean: &Matrix, later: &Matrix) -> Pass {
        let mut surprises = self.data.to_matrix();
        let (m, length) = (mean.nrows(), surprises.ncols());
        let [mut means, mut multipliers] =
            [(); 2].map(|()| zeros(m.next_multiple_of(WIDE), length + 1));
        column_mut(&mut means, 0)[..m].copy_from_slice(mean.as_slice());
        let fresh = view_mut(&mut means).rows(0..m).columns(1..length + 1);
        multiply(fresh, 1.0, self.stretch.steady.gain(), self.data, 0.0);
        accumulate(
            &self.closed[0],
            m,
            &mut means,
            (0..length).map(|t| (t + 1, t)),
        );

        let before = view(&means).rows(0..m).columns(0..length);
        multiply(&mut surprises, -1.0, self.observed, before, 1.0);
        let weighted = times(self.stretch.steady.precision(), &surprises);
        column_mut(&mut multipliers, length)[..m].copy_from_slice(later.as_slice());
        let fresh = view_mut(&mut multipliers).rows(0..m).columns(0..length);
        multiply(fresh, 1.0, transposed(self.observed), &weighted, 0.0);
        accumulate(
            &self.closed[1],
            m,
            &mut multipliers,
            (0..length).rev().map(|t| (t, t + 1)),
        );
        Pass {
            squares: dot(surprises.as_slice(), weighted.as_slice()),
            means,
            weighted,
            multipliers,
        }
    }

    /// Smooths the stretch, from the offset that its own data (`told`) and the later ones suggest.
    fn go_back(&self, mut told: Matrix, range: Range<usize>, found: &mut Smoothed) {
        let (
            Stretch {
                steady, variance, ..
            },
            length,
        ) = (self.stretch, range.len());
        let (rows, m) = (found.multipliers.nrows(), told.nrows());
        multiply(
            &mut told,
            1.0,
            transposed(self.stretch.power()),
            &found.start,
            1.0,
        );
        let mut mean = view(&found.states)
            .columns(range.start..range.start + 1)
            .to_matrix();
        multiply(&mut mean, 1.0, variance, &told, 1.0);
        let mut pass = self.pass(&mean, &found.start);

        let all = view(&pass.multipliers).rows(0..m);
        let (before, after) = (all.columns(0..length), all.columns(1..length + 1));
        multiply(
            &mut pass.weighted,
            -1.0,
            transposed(steady.gain()),
            after,
            1.0,
        );
        for (part, source) in [(0..m, after), (m..rows, view(&pass.weighted))] {
            view_mut(&mut found.multipliers)
                .rows(part)
                .columns(range.clone())
                .copy_from(source);
        }
        let mut states = view_mut(&mut found.states).columns(range);
        states.copy_from(view(&pass.means).rows(0..m).columns(0..length));
        multiply(states, 1.0, &steady.covariance, before, 1.0);
        found.start = all.columns(0..1).to_matrix();
    }
}

/// For each step in turn, adds `transition` times its second column to its first.
fn accumulate(
    transition: &[[f64; WIDE]],
    m: usize,
    columns: &mut Matrix,
    steps: impl Iterator<Item = (usize, usize)>,
) {
    vectorised(
        #[inline(always)]
        || {
            for (to, from) in steps {
                let (target, source) = two_columns(columns, to, from);
                for (i, target) in target.as_chunks_mut::<WIDE>().0.iter_mut().enumerate() {
                    let mut sum = *target;
                    for (weight, block) in source[..m].iter().zip(&transition[i * m..][..m]) {
                        for lane in 0..WIDE {
                            sum[lane] += weight * block[lane];
                        }
                    }
                    flush(&mut sum, UNDERFLOW);
                    *target = sum;
                }
            }
        },
    );
}
