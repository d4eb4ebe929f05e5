//! One agent's steady filter on a given law of motion.

use infoset_linalg::internal::{
    Basis, SteadyUpdate, Svd, column, gram, hstack, orthonormal_completion, scaled, steady_filter,
    stein, times, transposed, vstack, zeros,
};

use crate::state_space::Motion;
use crate::{Matrix, Result};

/// A signal whose new part is smaller than this, beside its usual size, is rounding.
const LEAST_SIGNAL: f64 = 1e-9;

/// The filter for `z[t] = (s[t−1], ε[t])`. Its errors about the states, leaving out the hidden
/// trends, are `e[t]`, and its prediction errors are `ζ[t] = (e[t−1], ε[t])`.
pub struct Filter {
    /// `e[t]` in terms of `ζ[t]`.
    pub closed: Matrix,
    /// The error about `z[t]` in terms of `ζ[t]`, apart from that in the hidden trends.
    pub unexplained: Matrix,
    /// `Cov(z, ζ)`.
    pub cross: Matrix,
    trends: Option<Trends>,
}

/// What is needed for the errors about hidden trends.
struct Trends {
    /// Their directions in `z`.
    directions: Matrix,
    /// The errors, on the states `(e, errors about the trends)`, with those about `z` as outputs.
    errors: Motion,
}

/// `matrix` with the identity of this order after it on the diagonal.
fn with_identity(matrix: &Matrix, order: usize) -> Matrix {
    let (rows, columns) = matrix.shape();
    let mut whole = matrix.clone().resize(rows + order, columns + order, 0.0);
    (whole.view_mut((rows, columns), (order, order))).fill_with_identity();
    whole
}

impl Filter {
    /// The filter for `s[t] = step · z[t]` and `signals · z[t]`, which ignore the `hidden` directions
    /// of the leading states. A positive `noise` adds that much to each signal, as further shocks.
    pub fn new(step: &Matrix, signals: &Matrix, hidden: &Matrix, noise: f64) -> Result<Self> {
        let (m, width) = step.shape();
        if noise > 0.0 {
            let count = signals.nrows();
            let step = step.clone().resize_horizontally(width + count, 0.0);
            let signals = hstack(&[signals, &(Matrix::identity(count, count) * noise)]);
            return Self::new(&step, &signals, hidden, 0.0);
        }
        let h = hidden.ncols();
        if h == 0 {
            return Self::detectable(step, signals);
        }
        let k = hidden.nrows();
        let kept = orthonormal_completion(hidden)
            .columns_range(h..)
            .into_owned();
        let (states, kept) = (with_identity(&kept, m - k), with_identity(&kept, width - k));
        let signals = times(signals, &kept);
        let inner = Self::detectable(&times(transposed(&states), &times(step, &kept)), &signals)?;

        // The errors about the trends have no variance, but they have a covariance with the others.
        let directions = hidden.clone().resize_vertically(width, 0.0);
        let ahead = directions.rows(0, m).tr_mul(step);
        let (own, driven) = (&ahead * &directions, &ahead * &kept);
        let cross = stein(
            &own,
            &inner.closed.columns(0, m - h).transpose(),
            &(&driven * &inner.cross * inner.closed.transpose()),
        )?
        .resize_horizontally(width - h, 0.0);
        let news = Svd::new(&(&signals * &inner.cross * signals.transpose()))?;
        let rank = news.rank(1.0);
        let news_signals = news.left.columns(0, rank).tr_mul(&signals);
        let weighted = scaled(&news_signals, &news.values[..rank], &vec![1.0; width - h]);
        let revision = &cross * news_signals.transpose() * weighted;
        let unexplained = &kept * &inner.unexplained;
        let about = &unexplained - &directions * revision;
        let with_trends = |on_others: &Matrix, on_trends: &Matrix| {
            let mut whole = on_others.clone().insert_columns(m - h, h, 0.0);
            whole.columns_mut(m - h, h).copy_from(on_trends);
            whole
        };
        let about = with_trends(&about, &directions);
        let closed = with_trends(&inner.closed, &zeros(m - h, h));
        let errors = Motion::stacked(&vstack(&[&closed, &(ahead * &about)]), &about);
        Ok(Self {
            closed: inner.closed,
            unexplained,
            cross: kept * inner.cross + &directions * cross,
            trends: Some(Trends { directions, errors }),
        })
    }

    fn detectable(step: &Matrix, signals: &Matrix) -> Result<Self> {
        let (m, width) = step.shape();
        let (given, mut basis) = (signals.transpose(), Basis::new(width));
        for j in 0..given.ncols() {
            basis.extend(column(&given, j), LEAST_SIGNAL);
        }
        let signals = basis.into_matrix();
        let ordinary = (signals.ncols() > 0).then(|| SteadyUpdate::solve(step, &signals));
        let (unexplained, variance) = match ordinary.flatten() {
            Some(update) => (update.unexplained, update.variance),
            None if width == 0 => (zeros(0, 0), zeros(0, 0)),
            None => {
                let steady = steady_filter(
                    &step.clone().resize_vertically(width, 0.0),
                    &Matrix::identity(width - m, width - m).insert_rows(0, m, 0.0),
                    &signals.transpose(),
                    &zeros(signals.ncols(), width - m),
                )?;
                let explained = times(&steady.update_gain, transposed(&signals));
                (
                    Matrix::identity(width, width) - explained,
                    gram(&steady.prediction.rows(0, m).into_owned()),
                )
            }
        };
        Ok(Self {
            closed: times(step, &unexplained),
            unexplained,
            cross: with_identity(&variance, width - m),
            trends: None,
        })
    }

    /// The errors about `targets · z[t]`. They have unit roots only if the targets have hidden trends.
    pub fn errors(&self, targets: &Matrix) -> Motion {
        let targets = (targets.clone()).resize_horizontally(self.unexplained.nrows(), 0.0);
        match &self.trends {
            Some(trends) if times(&targets, &trends.directions).amax() > LEAST_SIGNAL => {
                let (step, about) = trends.errors.unstacked();
                let errors = Motion::stacked(&step, &times(&targets, &about));
                errors.without_trends(0).unwrap_or(errors)
            }
            _ => Motion::stacked(&self.closed, &times(&targets, &self.unexplained)),
        }
    }
}
