//! Unconditional moments, for the variables that have them.

use infoset_linalg::internal::{
    BlockSparse, check_finite, column, diagonal, dot, gram, hstack, independent_sizes, inverse,
    lyapunov_factor, multiply, multiply_symmetric, row_norms, times, transposed,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE};

use super::decoupled::Decoupled;
use super::responses::row_shares;
use super::{Motion, StateSpace};
use crate::{Matrix, Result, Vector};

/// A loading on the trends below this share of its terms is rounding.
const NO_TREND: f64 = 1e-8;

/// The unconditional moments of a model's observables.
///
/// An observable has none if it inherits a unit or explosive root that shocks or the intercept move.
/// Roots that nothing moves are taken to start at zero.
#[derive(Clone, Debug)]
pub struct Moments {
    stationary: Vec<bool>,
    /// The largest root, if some observable is not stationary.
    radius: f64,
    mean: Vector,
    covariance: Matrix,
    /// The stable part of the model: `b[t] = transition · b[t−1] + loading · ε[t]`, and
    /// `y[t] = ahead · b[t−1] + impact · ε[t]`.
    transition: Matrix,
    loading: Matrix,
    ahead: Matrix,
    impact: Matrix,
    /// `Cov(b[t], y[t])`.
    cross: Matrix,
}

impl StateSpace {
    /// The unconditional moments of the observables.
    pub fn moments(&self) -> Result<Moments> {
        self.moments_by_covariances()
            .map_or_else(|| self.moments_by_factors(), Ok)
    }

    /// The moments of a clearly stable model, unless some variance is mostly cancellation.
    fn moments_by_covariances(&self) -> Option<Moments> {
        /// The least standard deviation, as a share of what it would be if its terms were independent.
        const CLEAR: f64 = 1e-2;
        self.state_intercept
            .iter()
            .all(|&x| x == 0.0)
            .then_some(())?;
        let motion = Motion::of(self, &self.observation, &self.noise_loading);
        let (states, [transition, loading, ahead, impact]) = (motion.covariance()?, motion.parts());
        let spread = times(&ahead, &states);
        let (mut covariance, mut cross) = (gram(&impact), times(&loading, transposed(&impact)));
        multiply_symmetric(&mut covariance, 1.0, &spread, transposed(&ahead), 1.0);
        multiply(&mut cross, 1.0, &transition, transposed(&spread), 1.0);
        // One step of the motion shows the terms of a state whose own variance has cancelled.
        let mut inputs = vec![1.0; motion.map.ncols()];
        inputs
            .iter_mut()
            .zip(diagonal(&states))
            .for_each(|(size, variance)| *size = variance.abs().sqrt());
        let terms = independent_sizes(&motion.map, &inputs);
        inputs[..motion.states]
            .iter_mut()
            .zip(terms)
            .for_each(|(size, terms)| *size = size.max(terms));
        let terms = independent_sizes(&motion.map, &inputs).split_off(motion.states);
        let is_clear =
            |(variance, size): (f64, f64)| variance.is_finite() && variance.sqrt() >= CLEAR * size;
        diagonal(&covariance)
            .zip(terms)
            .all(is_clear)
            .then_some(())?;
        Some(Moments {
            stationary: vec![true; self.observables()],
            radius: 0.0,
            mean: self.observation_intercept.clone(),
            covariance,
            transition,
            loading,
            ahead,
            impact,
            cross,
        })
    }

    fn moments_by_factors(&self) -> Result<Moments> {
        let parts = Decoupled::from_rest(self)?;
        // Only states that carry a trend can cancel one, however large the others are.
        let (mut trends, mut sizes) = (
            parts.moving_trends.clone(),
            Vector::from_column_slice(&parts.scale),
        );
        for (mut row, size) in trends.row_iter_mut().zip(&mut sizes) {
            if row.norm() <= NO_TREND * *size {
                row.fill(0.0);
                *size = 0.0;
            }
        }
        let exposure = row_norms(&(&self.observation * trends));
        // A coefficient that a solver left at rounding level carries no trend either.
        let all = self.observation.abs() * Vector::from_column_slice(&parts.scale);
        let gross = self.observation.abs() * sizes + all * (f64::EPSILON / NO_TREND);
        let observation = times(&self.observation, &parts.cycles);
        let lagged = &parts.transition * lyapunov_factor(&parts.transition, &parts.loading)?;
        let states = hstack(&[&lagged, &parts.loading]);
        let noise = hstack(&[
            &Matrix::zeros(self.observables(), lagged.ncols()),
            &self.noise_loading,
        ]);
        let mut factor = times(&observation, &states) + &noise;
        let terms = observation.abs() * row_norms(&states) + row_norms(&noise);
        for (mut row, size) in factor.row_iter_mut().zip(&terms) {
            if size.is_finite() && row.norm() <= RANK_TOLERANCE * size {
                row.fill(0.0);
            }
        }
        let (mean, covariance) = (
            &self.observation_intercept + &observation * parts.cycle_mean()?,
            gram(&factor),
        );
        check_finite("moments", mean.iter().chain(&covariance))?;
        Ok(Moments {
            stationary: exposure
                .iter()
                .zip(&gross)
                .map(|(x, size)| *x <= NO_TREND * size)
                .collect(),
            radius: parts.radius,
            mean,
            covariance,
            ahead: times(&observation, &parts.transition),
            impact: times(&observation, &parts.loading) + &self.noise_loading,
            transition: parts.transition,
            loading: parts.loading,
            cross: times(&states, transposed(&factor)),
        })
    }
}

impl Moments {
    /// Whether observable `i` exists and has moments.
    pub fn is_stationary(&self, i: usize) -> bool {
        self.stationary.get(i) == Some(&true)
    }

    /// The mean of observable `i`, if it is stationary.
    pub fn mean(&self, i: usize) -> Option<f64> {
        self.is_stationary(i).then(|| self.mean[i])
    }

    /// The variance of observable `i`, if it is stationary.
    pub fn variance(&self, i: usize) -> Option<f64> {
        self.covariance(i, i, 0)
    }

    /// `Cov(yᵢ[t], yⱼ[t − lag])`, if both are stationary.
    pub fn covariance(&self, i: usize, j: usize, lag: u32) -> Option<f64> {
        (self.is_stationary(i) && self.is_stationary(j)).then(|| match lag {
            0 => self.covariance[(i, j)],
            _ => {
                let later = (1..lag).fold(self.cross.column(j).into_owned(), |x, _| {
                    &self.transition * x
                });
                self.ahead.row(i).tr_dot(&later)
            }
        })
    }

    /// `Cov(y[t], y[t − lag])` for lags 0 to `last_lag`. Every observable must be stationary.
    pub fn autocovariances(&self, last_lag: u32) -> Result<Vec<Matrix>> {
        if self.stationary.contains(&false) {
            return Err(MatrixError::not_stationary(self.radius).into());
        }
        super::check_periods(last_lag as usize)?;
        let lagged = self
            .cross_covariances(last_lag)
            .map(|cross| times(&self.ahead, &cross));
        Ok(std::iter::once(self.covariance.clone())
            .chain(lagged)
            .collect())
    }

    /// For each observable, its covariances with itself at lags 0 to `last_lag`, if it is stationary.
    pub fn own_autocovariances(&self, last_lag: u32) -> Result<Vec<Option<Vec<f64>>>> {
        super::check_periods(last_lag as usize)?;
        let rows = self.ahead.transpose();
        let mut all: Vec<_> = (0..rows.ncols())
            .map(|i| Some(vec![self.variance(i)?]))
            .collect();
        for cross in self.cross_covariances(last_lag) {
            for (i, own) in all.iter_mut().enumerate() {
                own.iter_mut()
                    .for_each(|own| own.push(dot(column(&rows, i), column(&cross, i))));
            }
        }
        Ok(all)
    }

    /// `Cov(b[t], y[t − lag])` for the first `count` lags.
    fn cross_covariances(&self, count: u32) -> impl Iterator<Item = Matrix> {
        let transition = BlockSparse::new(&self.transition);
        std::iter::successors(Some(self.cross.clone()), move |cross| {
            Some(transition.times(cross))
        })
        .take(count as usize)
    }

    /// For each observable, each shock's share in its variance, if it is stationary. The shares of
    /// a constant are zero.
    pub fn variance_shares(&self) -> Result<Vec<Option<Vector>>> {
        let mut variances = self.impact.map(|x| x * x);
        if let Some(whole) = self.variances_of_all_shocks_at_once(&variances) {
            variances = whole;
        } else {
            for (shock, mut column) in variances.column_iter_mut().enumerate() {
                let factor = lyapunov_factor(
                    &self.transition,
                    &self.loading.columns(shock, 1).into_owned(),
                )?;
                column += row_norms(&times(&self.ahead, &factor)).map(|x| x * x);
            }
        }
        for i in (0..variances.nrows()).filter(|&i| self.covariance[(i, i)] == 0.0) {
            variances.row_mut(i).fill(0.0);
        }
        let shares = row_shares(variances);
        Ok((0..shares.nrows())
            .map(|i| self.stationary[i].then(|| shares.row(i).transpose()))
            .collect())
    }

    /// Each shock's part of each variance in a large model, if the parts add up to the variances.
    ///
    /// For any `|p| < 1`, the loading `B` gives the variance `ZZ'`, with `Z = √(1 − p²)(I − pA)⁻¹B`,
    /// plus that of the loading `(A − pI)(I − pA)⁻¹B`, in which roots near `p` have almost died out.
    fn variances_of_all_shocks_at_once(&self, impact: &Matrix) -> Option<Matrix> {
        const SHIFTS: [f64; 4] = [0.1, 0.7, 0.93, 0.99];
        const MOST_STEPS: usize = 400;
        /// With fewer states times shocks, one Lyapunov equation for each shock is quick.
        const LARGE: usize = 2000;
        if self.loading.len() < LARGE {
            return None;
        }
        let identity = Matrix::identity(self.transition.nrows(), self.transition.nrows());
        let undo = SHIFTS
            .iter()
            .map(|&p| {
                Some(BlockSparse::new(&inverse(
                    &(&identity - &self.transition * p),
                )?))
            })
            .collect::<Option<Vec<_>>>()?;
        let (transition, ahead) = (
            BlockSparse::new(&self.transition),
            BlockSparse::new(&self.ahead),
        );
        let (mut variances, mut rest) = (impact.clone(), self.loading.clone());
        for (&p, undo) in SHIFTS.iter().zip(&undo).cycle().take(MOST_STEPS) {
            let damped = undo.times(&rest);
            variances.zip_apply(&ahead.times(&damped), |sum, x| {
                *sum += (1.0 - p * p) * x * x
            });
            rest = transition.times(&damped) - damped * p;
            let adds_up = |(parts, whole): (&f64, &f64)| {
                *whole == 0.0 || (parts / whole - 1.0).abs() <= 1e-10
            };
            if variances
                .column_sum()
                .iter()
                .zip(&self.covariance.diagonal())
                .all(adds_up)
            {
                return Some(variances);
            }
        }
        None
    }
}
