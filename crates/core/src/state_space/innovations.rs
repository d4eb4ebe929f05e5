//! Filtering and smoothing a stationary model from the gains of its likelihood's filter.
//!
//! No period multiplies two state-sized matrices, or stores one. The gains are those of a sample
//! without gaps, and a missing value is an unknown to be estimated by least squares on the news
//! (Gómez, Maravall and Peña, 1999). That also tells what any set of cells is worth to a variance.
//! Losing the first period is, by stationarity, losing the last and looking one period earlier, which
//! takes the smoothed variances from each period to the next.

use std::f64::consts::TAU;

use infoset_linalg::internal::{
    BlockSparse, Cholesky, View, both, column, diagonal, dot, gram, hstack, multiply,
    multiply_symmetric, times, transposed, view, view_mut, vstack, zeros,
};

use super::likelihood::{Belief, Gain, Reduced};
use super::{Motion, StateSpace};
use crate::{Matrix, Vector};

/// The least share of a missing value's precision that the other missing values must leave.
const SEPARATE: f64 = 1e-6;
/// Columns that are smoothed at once.
const BATCH: usize = 32;

/// A period and an observable.
type Cell = (usize, usize);

/// Means and variances, with a column for each period.
pub struct Estimates {
    pub means: Matrix,
    pub variances: Matrix,
}

/// `(s[t], y[t], z[t]) = map · (s[t−1], ε[t])`, where `y` is observed and `z` is wanted.
pub struct Innovations {
    /// `(s, y)` from `s[t−1]`, and `(s, z)` from `(s[t−1], ε[t])`.
    forecast: BlockSparse,
    outcome: BlockSparse,
    /// The transpose of the map to `(s, y)`.
    adjoint: BlockSparse,
    /// `z` from `s[t−1]`, and `y` from it.
    wanted: BlockSparse,
    observed: Matrix,
    /// The stationary `Var s`, `Cov(z, y)` and `Var z`.
    start: Matrix,
    cross: Matrix,
    pub variances: Vector,
    gains: Vec<Gain>,
    /// Deviations from the mean, with a column for each period and zeros in the gaps.
    data: Matrix,
    gaps: Vec<Cell>,
    shocks: usize,
}

impl Innovations {
    /// `None` if the model is not clearly stationary, if rounding could matter, or if this would
    /// take more than `room` numbers.
    pub fn new(model: &StateSpace, variables: &Matrix, data: &Matrix, room: usize) -> Option<Self> {
        let ((periods, n), q, shocks) = (data.shape(), variables.nrows(), model.shocks());
        let cells = (0..periods).flat_map(|t| (0..n).map(move |k| (t, k)));
        let gaps: Vec<Cell> = cells.filter(|&cell| data[cell].is_nan()).collect();
        // With more gaps, the regression on them costs more than the square-root filter.
        (gaps.len() <= 50 + 5 * model.states() && model.state_intercept.amax() == 0.0)
            .then_some(())?;
        let room = room.checked_sub(periods * (3 * n * (n + gaps.len()) + 2 * BATCH * shocks))?;

        let noise = vstack(&[&model.noise_loading, &zeros(q, shocks)]);
        let outputs = vstack(&[&model.observation, variables]);
        let (whole, unknown) = Motion::with_idle_states(model, &outputs, &noise);
        let motion = whole.keeping(&whole.live_states());
        let (start, motion) = match motion.covariance() {
            Some(start) => (whole.shocks_reach(unknown) || whole.forgets_start(unknown))
                .then_some((start, motion))?,
            None => whole
                .without_trends(unknown)
                .and_then(|lean| Some((lean.covariance()?, lean)))?,
        };
        let (m, width) = (motion.states, motion.map.ncols());
        let [s, y, z] = [0..m, m..m + n, m + n..m + n + q].map(|rows| view(&motion.map).rows(rows));
        let system = vstack(&[&y.to_matrix(), &s.to_matrix()]);
        let reduced = Reduced {
            carried: (0..m).collect(),
            observables: n,
            intercept: Vector::zeros(n + m),
            noise: gram(&view(&system).columns(m..width).to_matrix()),
            system: system.resize_horizontally(m, 0.0),
        };
        let belief = Belief {
            mean: Vector::zeros(m),
            covariance: start,
        };
        let gains = reduced.gains(&belief, periods, room)?;

        let spread = hstack(&[
            &times(z.columns(0..m), &belief.covariance),
            &z.columns(m..width).to_matrix(),
        ]);
        let deviation = |k, t| data[(t, k)] - model.observation_intercept[k];
        let both_rows = view(&motion.map).rows(0..m + n);
        Some(Self {
            forecast: BlockSparse::new(both_rows.columns(0..m)),
            outcome: BlockSparse::new(&vstack(&[&s.to_matrix(), &z.to_matrix()])),
            adjoint: BlockSparse::new(both_rows).transpose(),
            wanted: BlockSparse::new(z.columns(0..m)),
            observed: y.columns(0..m).to_matrix(),
            start: belief.covariance,
            cross: times(&spread, transposed(y)),
            variances: spread.component_mul(&z.to_matrix()).column_sum(),
            gains,
            data: Matrix::from_fn(n, periods, deviation).map(|x| if x.is_nan() { 0.0 } else { x }),
            gaps,
            shocks,
        })
    }

    fn gain(&self, period: usize) -> &Gain {
        &self.gains[period.min(self.gains.len() - 1)]
    }

    /// Filters the data and, beside them, a one in each of the `cells` from its period on. Each period
    /// is shown the estimates of the state before it, and its news.
    fn whiten(
        &self,
        cells: &[Cell],
        mut visit: impl FnMut(usize, &Matrix, &Matrix) -> Option<()>,
    ) -> Option<()> {
        let (m, n) = (self.start.nrows(), self.data.nrows());
        let mut states = zeros(m, 1);
        for period in 0..self.data.ncols() {
            let (before, until) = (
                states.ncols() - 1,
                cells.partition_point(|cell| cell.0 <= period),
            );
            states.resize_horizontally_mut(1 + until, 0.0);
            let (gain, forecast) = (self.gain(period), self.forecast.times(&states));
            let mut surprises = -view(&forecast).rows(m..m + n).to_matrix();
            surprises
                .column_mut(0)
                .axpy(1.0, &self.data.column(period), 1.0);
            (before..until).for_each(|at| surprises[(cells[at].1, 1 + at)] = 1.0);
            let news = times(&gain.whiten, &surprises);
            visit(period, &states, &news)?;
            view_mut(&mut states).copy_from(view(&forecast).rows(0..m));
            multiply(&mut states, 1.0, &gain.revision, &news, 1.0);
        }
        Some(())
    }

    /// Period by period, the revision of `z` for the news and its variance after it, without gaps.
    fn revisions(&self) -> impl Iterator<Item = (Matrix, Vector)> {
        let (mut cross, mut variances) = (self.cross.clone(), self.variances.clone());
        (0..self.data.ncols()).map(move |period| {
            let gain = self.gain(period);
            let revision = times(&cross, transposed(&gain.whiten));
            let left = &variances - squares(&revision);
            let fall = self.wanted.times(&gain.fall);
            multiply(
                &mut cross,
                -1.0,
                &fall,
                transposed(&times(&self.observed, &gain.fall)),
                1.0,
            );
            variances -= squares(&fall);
            (revision, left)
        })
    }

    /// `z` given the data so far, and the log density of each period's data.
    pub fn filtered(&self) -> Option<(Estimates, Vec<f64>)> {
        let (n, periods) = self.data.shape();
        let [mut means, mut variances] = [(); 2].map(|()| zeros(self.variances.len(), periods));
        let (mut revisions, mut moments) = (self.revisions(), zeros(1, 1));
        let (mut densities, mut credited) = (Vec::with_capacity(periods), 0.0);
        self.whiten(&self.gaps, |period, states, news| {
            let ((revision, own), width) = (revisions.next()?, news.ncols());
            let mut paths = self.wanted.times(states);
            multiply(&mut paths, 1.0, &revision, news, 1.0);
            moments.resize_mut(width, width, 0.0);
            multiply_symmetric(&mut moments, 1.0, transposed(news), news, 1.0);
            let precision = factored(view(&moments).rows(1..width).columns(1..width).to_matrix())?;
            let [mut scores, mut effects] =
                [view(&moments).rows(0..1), view(&paths)].map(|x| x.columns(1..width).to_matrix());
            precision.standardise(&mut scores);
            precision.standardise(&mut effects);
            means.set_column(
                period,
                &(paths.column(0) - &effects * scores.row(0).transpose()),
            );
            variances.set_column(period, &(own + squares(&effects)));

            // Integrating over the missing values gives back part of the complete sample's misfit.
            let credit =
                scores.norm_squared() - precision.log_determinant() + (width - 1) as f64 * TAU.ln();
            let misfit =
                dot(column(news, 0), column(news, 0)) + n as f64 * TAU.ln() - (credit - credited);
            densities.push(
                diagonal(&self.gain(period).whiten)
                    .map(f64::ln)
                    .sum::<f64>()
                    - 0.5 * misfit,
            );
            credited = credit;
            Some(())
        })?;
        Some((Estimates { means, variances }, densities))
    }

    /// `z` given all the data, up to `horizon` periods after them, and the shocks within the sample.
    pub fn smoothed(&self, horizon: usize) -> Option<(Estimates, Matrix)> {
        let ((n, periods), q) = (self.data.shape(), self.variances.len());
        let worth_of = |period| {
            let cells: Vec<Cell> = (0..n).map(|k| (period, k)).collect();
            Some(self.added_variances(&self.regression(&cells)?.1, horizon))
        };
        let (first, (last, end)) = both(
            || worth_of(0),
            || (worth_of(periods - 1), self.revisions().last()),
        );
        let (first, last) = (first?, last?);
        let mut variances = zeros(q, periods + horizon);
        variances.set_column(periods - 1, &end?.1);
        let change = |t: usize| last.column(t - 1) - first.column(t);
        for t in (1..periods).rev() {
            variances.set_column(t - 1, &(variances.column(t) - change(t)));
        }
        for t in periods..periods + horizon {
            variances.set_column(t, &(variances.column(t - 1) + change(t)));
        }

        let (residual, gaps) = self.regression(&self.gaps)?;
        variances += self.added_variances(&gaps, horizon);
        let mut means = zeros(q, periods + horizon);
        let shocks = self.smooth(view(&residual), horizon, |t, z| {
            means.set_column(t, &z.column(0))
        });
        Some((
            Estimates { means, variances },
            hstack(&shocks.iter().collect::<Vec<_>>()),
        ))
    }

    /// The sample's news when the `cells` are unknown, and an orthonormal basis of the news that
    /// they could have brought.
    fn regression(&self, cells: &[Cell]) -> Option<(Matrix, Matrix)> {
        let n = self.data.nrows();
        let mut all = zeros(self.data.len(), 1 + cells.len());
        self.whiten(cells, |t, _, news| {
            view_mut(&mut all)
                .rows(t * n..(t + 1) * n)
                .columns(0..news.ncols())
                .copy_from(news);
            Some(())
        })?;
        let (mut residual, mut basis) =
            (view(&all).columns(0..1).to_matrix(), all.remove_column(0));
        factored(times(transposed(&basis), &basis))?.standardise(&mut basis);
        let explained = times(transposed(&basis), &residual);
        multiply(&mut residual, -1.0, &basis, &explained, 1.0);
        Some((residual, basis))
    }

    /// What the variances of `z` gain when the news along an orthonormal `basis` is lost.
    fn added_variances(&self, basis: &Matrix, horizon: usize) -> Matrix {
        let mut added = zeros(self.variances.len(), self.data.ncols() + horizon);
        for first in (0..basis.ncols()).step_by(BATCH) {
            let batch = view(basis).columns(first..basis.ncols().min(first + BATCH));
            self.smooth(batch, horizon, |t, z| {
                added.column_mut(t).axpy(1.0, &squares(z), 1.0)
            });
        }
        added
    }

    /// Shows each period's `z` given whole samples of `news`, and returns the shocks behind it
    /// (Durbin and Koopman, 2012, §4.6.2).
    fn smooth(
        &self,
        news: View,
        horizon: usize,
        mut visit: impl FnMut(usize, &Matrix),
    ) -> Vec<Matrix> {
        let ((n, periods), m) = (self.data.shape(), self.start.nrows());
        let count = news.rows(0..0).to_matrix().ncols();
        let (mut weights, mut shocks) = (zeros(m, count), Vec::with_capacity(periods));
        for period in (0..periods).rev() {
            let (gain, mut own) = (
                self.gain(period),
                news.rows(period * n..(period + 1) * n).to_matrix(),
            );
            multiply(&mut own, -1.0, transposed(&gain.revision), &weights, 1.0);
            let earlier = self
                .adjoint
                .times(&vstack(&[&weights, &times(transposed(&gain.whiten), &own)]));
            weights = view(&earlier).rows(0..m).to_matrix();
            shocks.push(view(&earlier).rows(m..m + self.shocks).to_matrix());
        }
        shocks.reverse();
        let (mut states, none) = (times(&self.start, &weights), zeros(self.shocks, count));
        for period in 0..periods + horizon {
            let next = self
                .outcome
                .times(&vstack(&[&states, shocks.get(period).unwrap_or(&none)]));
            visit(period, &view(&next).rows(m..next.nrows()).to_matrix());
            states = view(&next).rows(0..m).to_matrix();
        }
        shocks
    }
}

fn factored(precision: Matrix) -> Option<Cholesky> {
    Some(Cholesky::new(precision)).filter(|factor| factor.pivot_ratio() >= SEPARATE)
}

/// The sum of squares in each row.
fn squares(matrix: &Matrix) -> Vector {
    matrix.component_mul(matrix).column_sum()
}
