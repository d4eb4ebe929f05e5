//! The score of some periods from a given start.

use std::f64::consts::TAU;

use infoset_linalg::internal::{
    Svd, add_multiple, dot, gram, multiply, times, transposed, view, zeros,
};

use super::chain::Chain;
use super::period::Law;
use super::steady::SteadyState;
use crate::Matrix;

/// The sum of squares is found twice, and the two may differ by this share.
const AGREEMENT: f64 = 1e-10;
/// The data tell less than this share of the variance along a trend that they do not show.
const UNSEEN: f64 = 1e-9;

/// The state before the first period: normal, plus `directions · δ` with a flat prior on `δ`.
pub struct Initial {
    pub mean: Matrix,
    pub covariance: Matrix,
    pub directions: Matrix,
    /// The variance of `δ` that `covariance` includes.
    pub spread: f64,
}

/// A log-likelihood with its derivatives.
pub struct Part {
    pub value: f64,
    /// The relative difference between the two sums of squares.
    gap: f64,
    /// The derivatives of minus twice the log-likelihood.
    pub law: Law,
    pub covariance: Matrix,
    pub directions: Matrix,
    /// Those of the log-likelihood itself, to the initial mean and to each observation's.
    pub mean: Matrix,
    pub means: Matrix,
}

impl Part {
    /// `data` has a column for each period. If long stretches lose digits, their steady filters are
    /// found with more care, and failing that every period is taken singly.
    pub fn new(law: &Law, steady: SteadyState, initial: &Initial, data: &Matrix) -> Option<Self> {
        let by = |steady: Option<&SteadyState>| {
            Self::along(
                &Chain::new(law, steady, initial.covariance.clone(), data)?,
                initial,
                data,
            )
        };
        let careful = (!steady.is_careful).then_some(SteadyState {
            is_careful: true,
            ..steady
        });
        let mut attempts = [steady].into_iter().chain(careful);
        (attempts.find_map(|steady| by(Some(&steady)).filter(Self::is_accurate)))
            .or_else(|| by(None))
    }

    pub fn is_accurate(&self) -> bool {
        self.gap <= AGREEMENT
    }

    /// A diffuse score is the expected score given `δ`: that at its estimate, and a pass without data
    /// for each of its independent deviations.
    fn along(chain: &Chain, initial: &Initial, data: &Matrix) -> Option<Self> {
        let ((rows, m), directions) = (chain.law.system.shape(), &initial.directions);
        let (mut filled, mut cells) = (data.clone(), 0);
        for x in filled.as_mut_slice() {
            cells += usize::from(!x.is_nan());
            *x = if x.is_nan() { 0.0 } else { *x };
        }
        let (mut law, mut covariance) = chain.adjoint();
        let mut deviance = chain.log_determinant + cells as f64 * TAU.ln();

        let (mut estimate, mut deviations) = (zeros(directions.ncols(), 1), Vec::new());
        if directions.ncols() > 0 {
            let information = times(transposed(directions), &times(&covariance, directions));
            let Svd { left, values, .. } = Svd::new(&information).ok()?;
            for (j, value) in values
                .iter()
                .enumerate()
                .filter(|x| x.1 * initial.spread > UNSEEN)
            {
                deviations.push(view(&left).columns(j..j + 1).to_matrix() / value.sqrt());
                deviance += value.ln();
            }
        }
        if !deviations.is_empty() {
            let told = times(
                transposed(directions),
                &chain.smooth(initial.mean.clone(), &filled).start,
            );
            deviations.iter().for_each(|x| estimate += x * x.dot(&told));
        }

        let mut on_directions = zeros(m, directions.ncols());
        let mut add = |mean: &Matrix, trends: &Matrix, data: &Matrix| {
            let found = chain.smooth(times(directions, trends) + mean, data);
            let (noise, first) = (gram(&found.multipliers), gram(&found.start));
            // The smoothed shocks and start have the same sum of squares as the surprises.
            let again = dot(noise.as_slice(), chain.law.noise.as_slice())
                + dot(first.as_slice(), initial.covariance.as_slice());
            law.noise -= noise;
            covariance -= first;
            multiply(
                &mut law.system,
                -2.0,
                &found.multipliers,
                transposed(&found.states),
                1.0,
            );
            multiply(
                &mut on_directions,
                -2.0,
                &found.start,
                transposed(trends),
                1.0,
            );
            (found, again)
        };
        let (found, again) = add(&initial.mean, &estimate, &filled);
        for deviation in &deviations {
            add(&zeros(m, 1), deviation, &zeros(rows - m, data.ncols()));
        }
        let part = Self {
            value: -0.5 * (deviance + found.squares),
            gap: (again - found.squares).abs() / (found.squares.abs() + cells.max(1) as f64),
            law,
            covariance,
            directions: on_directions,
            mean: found.start,
            means: view(&found.multipliers).rows(m..rows).to_matrix(),
        };
        (part.value.is_finite() && part.gap.is_finite()).then_some(part)
    }

    /// Leaves the log-likelihood given the periods of `earlier`.
    pub fn subtract(&mut self, earlier: &Self) {
        self.value -= earlier.value;
        self.gap = self.gap.max(earlier.gap);
        self.law.system -= &earlier.law.system;
        self.law.noise -= &earlier.law.noise;
        self.covariance -= &earlier.covariance;
        self.directions -= &earlier.directions;
        self.mean -= &earlier.mean;
        add_multiple(self.means.as_mut_slice(), -1.0, earlier.means.as_slice());
    }
}
