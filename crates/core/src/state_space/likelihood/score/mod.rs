//! The log-likelihood of a law of motion, with its derivative with respect to every entry.
//!
//! Minus twice the log-likelihood is a log determinant, which the data do not enter, plus a sum of
//! squares. The first is differentiated backward through the covariances. The second has the
//! derivatives `−Σ q q'` for the noise's covariance and `−2 Σ q ŝ'` for the system, in terms of the
//! smoother's multipliers `q` and states `ŝ` (Koopman and Shephard, 1992).
//!
//! No state is removed, since one that is idle here need not be so at a point nearby.

mod chain;
mod means;
mod period;
mod start;
mod stretch;

use std::f64::consts::TAU;

use infoset_linalg::internal::{
    Svd, any_nonzero, column, dot, gram, hstack, multiply, thin_factor, times, transposed, view,
    view_mut, zeros,
};

use self::chain::Chain;
use self::period::Law;
use self::start::Start;
use crate::Matrix;
use crate::state_space::{Motion, Subspace};

/// The sum of squares is found twice, and the two may differ by this share.
const AGREEMENT: f64 = 1e-10;
/// The data tell less than this share of the variance along a trend that they do not show.
const UNSEEN: f64 = 1e-9;

/// The data that a score is of. It is for infoset's own use, and may change in any release.
#[doc(hidden)]
pub struct Observed {
    /// The data less their means, with a column for each period and NaN for gaps.
    pub deviations: Matrix,
    /// The covariance of the measurement errors.
    pub errors: Option<Matrix>,
    /// The number of periods that only inform the later ones.
    pub presample: usize,
}

/// A log-likelihood and its derivatives. It is for infoset's own use, and may change in any release.
#[doc(hidden)]
pub struct Score<T> {
    /// The log-likelihood.
    pub value: f64,
    /// Whether every observation counts, and the value has proved accurate. If not, the derivatives
    /// are to be trusted only if another route gives the same value.
    pub is_certain: bool,
    /// The derivatives with respect to the model.
    pub model: T,
    /// Those with respect to [`Observed::errors`], as a symmetric matrix.
    pub errors: Matrix,
    /// Those with respect to the mean of each observation.
    pub means: Matrix,
}

/// The log-likelihood of the first periods, and the derivatives of minus twice it.
struct Part {
    value: f64,
    /// The relative difference between the two sums of squares.
    gap: f64,
    law: Law,
    covariance: Matrix,
    directions: Matrix,
    /// The log-likelihood's own.
    means: Matrix,
}

impl<T> Score<T> {
    /// The same, with the derivatives taken back to what the model was made from.
    pub(crate) fn through<U>(self, back: impl FnOnce(T) -> Option<U>) -> Option<Score<U>> {
        Some(Score {
            value: self.value,
            is_certain: self.is_certain,
            model: back(self.model)?,
            errors: self.errors,
            means: self.means,
        })
    }
}

impl Motion {
    /// The score with respect to the map, from the long-run distribution in `subspace`. `None` if
    /// an observation is hardly a surprise.
    pub(crate) fn score(
        &self,
        observed: &Observed,
        subspace: Option<&Subspace>,
    ) -> Option<Score<Matrix>> {
        let (m, (rows, width)) = (self.states, self.map.shape());
        let data = &observed.deviations;
        (observed.presample <= data.ncols()).then_some(())?;
        let start = Start::new(self, subspace)?;
        let (covariance, directions) = (start.covariance(), start.directions());
        let loading = self.loading(observed.errors.as_ref())?;
        let law = Law {
            system: view(&self.map).columns(0..m).to_matrix(),
            noise: gram(&loading),
        };
        let up_to = |periods: usize| {
            let by = |loading| {
                let chain = Chain::new(&law, loading, covariance.clone(), data, periods)?;
                Part::new(&chain, data, &covariance, &directions, start.spread)
            };
            let quick = by(Some(&loading)).filter(|part| part.gap <= AGREEMENT);
            quick.or_else(|| by(None))
        };
        let mut part = up_to(data.ncols())?;
        if observed.presample > 0 {
            part.subtract(&up_to(observed.presample)?);
        }

        let mut map = hstack(&[&part.law.system, &zeros(rows, width - m)]);
        let shocks = view(&self.map).columns(m..width);
        multiply(
            view_mut(&mut map).columns(m..width),
            2.0,
            &part.law.noise,
            shocks,
            0.0,
        );
        let mut top = map.rows_mut(0, m);
        top += start.adjoint(&part.covariance, part.directions)?;
        Some(Score {
            value: part.value,
            is_certain: part.gap <= AGREEMENT && directions.ncols() == 0,
            model: map * -0.5,
            errors: view(&part.law.noise)
                .rows(m..rows)
                .columns(m..rows)
                .to_matrix()
                * -0.5,
            means: part.means,
        })
    }

    /// The effects of the shocks that have any, and then of the measurement errors.
    fn loading(&self, errors: Option<&Matrix>) -> Option<Matrix> {
        let (m, (rows, width)) = (self.states, self.map.shape());
        let live: Vec<usize> = (m..width)
            .filter(|&j| any_nonzero(column(&self.map, j)))
            .collect();
        let shocks = self.map.select_columns(&live);
        let Some(errors) = errors else {
            return Some(shocks);
        };
        let factor = thin_factor("measurement error covariance", errors, rows - m).ok()?;
        Some(hstack(&[&shocks, &factor.insert_rows(0, m, 0.0)]))
    }
}

impl Part {
    /// A diffuse start is the mean `directions · δ` with a flat prior on `δ`. Its score is the expected
    /// score given `δ`: that at the estimate, and a pass without data for each of its deviations.
    fn new(
        chain: &Chain,
        data: &Matrix,
        covariance: &Matrix,
        directions: &Matrix,
        spread: f64,
    ) -> Option<Self> {
        let ((rows, m), count) = (chain.law.system.shape(), directions.ncols());
        let periods = chain.links.last().map_or(0, |link| link.0.end);
        let mut filled = view(data).columns(0..periods).to_matrix();
        let mut cells = 0;
        for x in filled.as_mut_slice() {
            cells += usize::from(!x.is_nan());
            *x = if x.is_nan() { 0.0 } else { *x };
        }
        let (law, on_covariance) = chain.adjoint();
        let mut deviance = chain.log_determinant + cells as f64 * TAU.ln();

        let mut starts = vec![zeros(count, 1)];
        if count > 0 {
            let told = times(
                transposed(directions),
                &chain.smooth(zeros(m, 1), &filled).start,
            );
            let information = times(transposed(directions), &times(&on_covariance, directions));
            let Svd { left, values, .. } = Svd::new(&information).ok()?;
            for (j, value) in values.iter().enumerate().filter(|x| x.1 * spread > UNSEEN) {
                let deviation = view(&left).columns(j..j + 1).to_matrix() / value.sqrt();
                starts[0] += &deviation * deviation.dot(&told);
                starts.push(deviation);
                deviance += value.ln();
            }
        }
        let mut part = Self {
            value: f64::NAN,
            gap: f64::NAN,
            law,
            covariance: on_covariance,
            directions: zeros(m, count),
            means: zeros(rows - m, data.ncols()),
        };
        for (at, start) in starts.iter().enumerate() {
            let found = chain.smooth(times(directions, start), &filled);
            let (noise, first) = (gram(&found.multipliers), gram(&found.start));
            if at == 0 {
                // The smoothed shocks and start have the same sum of squares as the surprises.
                let again = dot(noise.as_slice(), chain.law.noise.as_slice())
                    + dot(first.as_slice(), covariance.as_slice());
                part.gap =
                    (again - found.squares).abs() / (found.squares.abs() + cells.max(1) as f64);
                part.value = -0.5 * (deviance + found.squares);
                (view_mut(&mut part.means).columns(0..periods))
                    .copy_from(view(&found.multipliers).rows(m..rows));
                filled.fill(0.0);
            }
            part.law.noise -= noise;
            part.covariance -= first;
            multiply(
                &mut part.law.system,
                -2.0,
                &found.multipliers,
                transposed(&found.states),
                1.0,
            );
            multiply(
                &mut part.directions,
                -2.0,
                &found.start,
                transposed(start),
                1.0,
            );
        }
        (part.value.is_finite() && part.gap.is_finite()).then_some(part)
    }

    fn subtract(&mut self, other: &Self) {
        self.value -= other.value;
        self.gap = self.gap.max(other.gap);
        self.law.system -= &other.law.system;
        self.law.noise -= &other.law.noise;
        self.covariance -= &other.covariance;
        self.directions -= &other.directions;
        self.means -= &other.means;
    }
}
