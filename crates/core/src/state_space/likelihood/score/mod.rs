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
mod part;
mod period;
mod run;
mod start;
mod steady;
mod stretch;

use std::f64::consts::TAU;

use infoset_linalg::internal::{
    any_nonzero, column, gram, hstack, multiply, symmetrise, thin_factor, times, transposed, view,
    view_mut, zeros,
};

use self::part::{Initial, Part};
use self::period::{Law, Period};
use self::start::Start;
use self::steady::SteadyState;
use crate::Matrix;
use crate::state_space::{Motion, Subspace};

/// The data that a score is of. It is for infoset's own use, and may change in any release.
#[doc(hidden)]
pub struct Observed {
    /// The data less their means, with a column for each period and NaN for gaps.
    pub deviations: Matrix,
    /// The covariance of the measurement errors.
    pub errors: Option<Matrix>,
    /// The number of periods that only inform the later ones.
    pub presample: usize,
    /// If given, the lagged and the observed variables are independent in the first period, each
    /// with this variance. Otherwise they start from the long run.
    pub initial_variance: Option<f64>,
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
        let start = Start::new(self, subspace)?;
        let initial = Initial {
            mean: zeros(self.states, 1),
            covariance: start.covariance(),
            directions: start.directions(),
            spread: start.spread,
        };
        let part = self.part(observed, 0, &initial, subspace)?;
        let mut score = self.score_of(&part);
        let mut top = score.model.rows_mut(0, self.states);
        top -= start.adjoint(&part.covariance, part.directions)? / 2.0;
        score.is_certain &= initial.directions.ncols() == 0;
        Some(score)
    }

    /// The same if the first period's states and outputs have the covariance `noise`, whatever the map.
    pub(crate) fn score_from(
        &self,
        observed: &Observed,
        mut noise: Matrix,
    ) -> Option<Score<Matrix>> {
        let (m, rows) = (self.states, self.map.nrows());
        if let Some(errors) = &observed.errors {
            let mut own = noise.view_range_mut(m.., m..);
            own += errors;
        }
        let data = observed.deviations.as_slice().get(..rows - m)?;
        let law = Law {
            system: zeros(rows, m),
            noise,
        };
        let (first, covariance) = Period::new(&law, zeros(m, m), data)?;
        let values = Matrix::from_fn(
            rows - m,
            1,
            |i, _| if data[i].is_nan() { 0.0 } else { data[i] },
        );
        let initial = Initial {
            mean: times(first.gain(), &values),
            covariance,
            directions: zeros(m, 0),
            spread: 0.0,
        };
        let part = self.part(observed, 1, &initial, None)?;
        let mut score = self.score_of(&part);

        // The first period depends only on the means and the measurement errors.
        let (count, weighted) = (
            f64::from(observed.presample == 0),
            times(first.precision(), &values),
        );
        let cells = data.iter().filter(|x| !x.is_nan()).count() as f64;
        score.value -=
            0.5 * count * (first.log_determinant + values.dot(&weighted) + cells * TAU.ln());
        let later = times(transposed(first.gain()), &part.mean);
        let joint = first.joint_adjoint(&part.covariance, count);
        score.errors -= joint.view_range(m.., m..) / 2.0;
        multiply(
            &mut score.errors,
            1.0,
            &(&weighted * (count / 2.0) - &later),
            transposed(&weighted),
            1.0,
        );
        symmetrise(&mut score.errors);
        score.means = hstack(&[&(weighted * count - later), &score.means]);
        Some(score)
    }

    /// The periods from `first` on, given those of them that are in the presample.
    fn part(
        &self,
        observed: &Observed,
        first: usize,
        initial: &Initial,
        subspace: Option<&Subspace>,
    ) -> Option<Part> {
        let periods = observed.deviations.ncols();
        (observed.presample <= periods).then_some(())?;
        let loading = &self.loading(observed.errors.as_ref())?;
        let law = Law {
            system: view(&self.map).columns(0..self.states).to_matrix(),
            noise: gram(loading),
        };
        // A trend that the data do not show has no steady variance, unless it is removed.
        let steady = SteadyState {
            loading,
            subspace,
            is_careful: initial.directions.ncols() > 0,
        };
        let up_to = |end: usize| {
            let data = view(&observed.deviations).columns(first..end).to_matrix();
            Part::new(&law, steady, initial, &data)
        };
        let mut part = up_to(periods)?;
        if observed.presample > first {
            part.subtract(&up_to(observed.presample)?);
        }
        Some(part)
    }

    /// The score for a given start.
    fn score_of(&self, part: &Part) -> Score<Matrix> {
        let (m, (rows, width)) = (self.states, self.map.shape());
        let mut map = hstack(&[&(&part.law.system * -0.5), &zeros(rows, width - m)]);
        let shocks = view(&self.map).columns(m..width);
        multiply(
            view_mut(&mut map).columns(m..width),
            -1.0,
            &part.law.noise,
            shocks,
            0.0,
        );
        Score {
            value: part.value,
            is_certain: part.is_accurate(),
            model: map,
            errors: part.law.noise.view_range(m.., m..) * -0.5,
            means: part.means.clone(),
        }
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
