//! Unconditional moments, for the variables that have them.

use infoset_linalg::internal::{
    check_finite, gram, hstack, invariant_subspace, inverse, lyapunov_factor, natural_scale,
    orthonormal_completion, reachable_basis, row_norms, scaled, stein,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE, UNIT_ROOT_TOLERANCE, spectral_radius};

use super::StateSpace;
use super::responses::row_shares;
use super::stationary::stationary_factor;
use crate::{Matrix, Result, Vector};

/// A loading on the trends below this share of its terms is rounding.
const NO_TREND: f64 = 1e-8;

/// The state as `trends · a + cycles · b`, where `a` has the unit and explosive roots, `b` has the
/// stable ones, and neither feeds the other.
pub(super) struct Decoupled {
    radius: f64,
    /// The size of each state; zero if nothing moves it.
    scale: Vec<f64>,
    trends: Matrix,
    /// The part of `trends` that shocks or the intercept move.
    moving_trends: Matrix,
    cycles: Matrix,
    /// The transition, shock loading and intercept of `b`.
    transition: Matrix,
    loading: Matrix,
    intercept: Vector,
}

/// One for each state to which nonzero entries lead from the inputs, and zero for the others.
fn reached_states(transition: &Matrix, inputs: &Matrix) -> Vector {
    let n = transition.nrows();
    let mut reached = Vector::from_fn(n, |i, _| f64::from(inputs.row(i).amax() > 0.0));
    let mut pending: Vec<usize> = (0..n).filter(|&i| reached[i] > 0.0).collect();
    while let Some(j) = pending.pop() {
        for i in 0..n {
            if reached[i] == 0.0 && transition[(i, j)] != 0.0 {
                reached[i] = 1.0;
                pending.push(i);
            }
        }
    }
    reached
}

/// The shock loading and the intercept, side by side.
fn inputs(model: &StateSpace) -> Matrix {
    let intercept = model.state_intercept.as_slice();
    hstack(&[
        &model.shock_loading,
        &Matrix::from_column_slice(intercept.len(), 1, intercept),
    ])
}

impl Decoupled {
    /// After a start at zero. States that nothing reaches then stay there, and their own motion,
    /// however violent, must not add its rounding to the split of the others.
    pub fn from_rest(model: &StateSpace) -> Result<Self> {
        let reached = reached_states(&model.transition, &inputs(model));
        let mut moving = model.clone();
        for (mut column, &share) in moving.transition.column_iter_mut().zip(&reached) {
            column *= share;
        }
        Self::new(&moving)
    }

    pub fn new(model: &StateSpace) -> Result<Self> {
        let n = model.states();
        let radius = spectral_radius(&model.transition)?;
        if radius < 1.0 - UNIT_ROOT_TOLERANCE {
            return Ok(Self {
                radius,
                scale: vec![1.0; n],
                trends: Matrix::zeros(n, 0),
                moving_trends: Matrix::zeros(n, 0),
                cycles: Matrix::identity(n, n),
                transition: model.transition.clone(),
                loading: model.shock_loading.clone(),
                intercept: model.state_intercept.clone(),
            });
        }
        let inputs = inputs(model);
        let scale = natural_scale(&model.transition, &inputs)?;
        let reached = reached_states(&model.transition, &inputs);
        let transition = scaled(&model.transition, &scale, &scale);
        let (basis, k) =
            invariant_subspace(&transition, |root| root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE)?;
        let rotated = basis.transpose() * transition * &basis;
        let inputs = basis.transpose() * scaled(&inputs, &scale, &vec![1.0; inputs.ncols()]);
        let (t11, t22) = (
            rotated.view((0, 0), (k, k)).into_owned(),
            rotated.view((k, k), (n - k, n - k)).into_owned(),
        );
        // With T₁₁X − XT₂₂ = T₁₂, the combination z₁ + X z₂ is free of z₂.
        let backward = inverse(&t11).ok_or(MatrixError::not_stationary(radius))?;
        let x = stein(
            &backward,
            &t22,
            &(&backward * rotated.view((0, k), (k, n - k))),
        )?;
        let moved = reachable_basis(
            &t11,
            &(inputs.rows(0, k) + &x * inputs.rows_range(k..)),
            x.amax().max(1.0),
        );
        let in_given_units = |mut directions: Matrix| {
            for (i, length) in row_norms(&directions).iter().enumerate() {
                directions
                    .row_mut(i)
                    .scale_mut(if *length > RANK_TOLERANCE {
                        scale[i]
                    } else {
                        0.0
                    });
            }
            directions
        };
        // The scale of a state that nothing reaches can be vast, and would magnify rounding.
        let mask = Matrix::from_diagonal(&reached);
        let trends = basis.columns(0, k).into_owned();
        Ok(Self {
            radius,
            cycles: &mask * in_given_units(basis.columns_range(k..) - &trends * x),
            moving_trends: mask * in_given_units(&trends * moved),
            trends: in_given_units(trends),
            transition: t22,
            loading: inputs.view((k, 0), (n - k, model.shocks())).into_owned(),
            intercept: inputs.column(model.shocks()).rows_range(k..).into_owned(),
            scale: scale.iter().zip(&reached).map(|(a, b)| a * b).collect(),
        })
    }

    pub fn require_stationary(&self) -> Result<()> {
        match self.trends.ncols() {
            0 => Ok(()),
            _ => Err(MatrixError::not_stationary(self.radius).into()),
        }
    }

    /// An orthonormal basis of the directions with unit or explosive roots, or of those that move.
    pub fn trend_directions(&self, only_moving: bool) -> Matrix {
        let trends = if only_moving {
            &self.moving_trends
        } else {
            &self.trends
        };
        let (n, k) = trends.shape();
        let moved: Vec<usize> = (0..n)
            .filter(|&i| trends.row(i).iter().any(|&x| x != 0.0))
            .collect();
        // Dividing by the triangular factor acts on each row alone, so small rows keep their accuracy.
        let basis = orthonormal_completion(&trends.select_rows(&moved));
        let triangle = basis.columns(0, k).tr_mul(&trends.select_rows(&moved));
        triangle
            .tr_solve_upper_triangular(&trends.transpose())
            .map_or(trends.clone(), |x| x.transpose())
    }

    /// The mean of `b`.
    fn cycle_mean(&self) -> Result<Vector> {
        let intercept =
            Matrix::from_column_slice(self.intercept.len(), 1, self.intercept.as_slice());
        Ok(
            stein(&self.transition, &Matrix::identity(1, 1), &intercept)?
                .column(0)
                .into_owned(),
        )
    }

    /// The mean and a covariance factor of `cycles · b`.
    pub fn stationary_state(&self) -> Result<(Vector, Matrix)> {
        let factor = stationary_factor(&self.cycles, &self.transition, &self.loading)?;
        Ok((&self.cycles * self.cycle_mean()?, factor))
    }
}

/// The unconditional moments of a model's observables.
///
/// An observable has none if it inherits a unit or explosive root that shocks or the intercept move.
/// Roots that nothing moves are taken to start at zero.
#[derive(Clone, Debug)]
pub struct Moments {
    stationary: Vec<bool>,
    radius: f64,
    mean: Vector,
    covariance: Matrix,
    /// The stable part of the model: `y = observation · b + noise`.
    observation: Matrix,
    transition: Matrix,
    loading: Matrix,
    noise: Matrix,
    /// `Cov(b, y)`.
    cross: Matrix,
}

impl StateSpace {
    /// The unconditional moments of the observables.
    pub fn moments(&self) -> Result<Moments> {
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
        let observation = &self.observation * &parts.cycles;
        let lagged = &parts.transition * lyapunov_factor(&parts.transition, &parts.loading)?;
        let states = hstack(&[&lagged, &parts.loading]);
        let noise = hstack(&[
            &Matrix::zeros(self.observables(), lagged.ncols()),
            &self.noise_loading,
        ]);
        let mut factor = &observation * &states + &noise;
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
            observation,
            transition: parts.transition,
            loading: parts.loading,
            noise: self.noise_loading.clone(),
            cross: states * factor.transpose(),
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
                let ahead = (0..lag).fold(self.cross.column(j).into_owned(), |x, _| {
                    &self.transition * x
                });
                self.observation.row(i).tr_dot(&ahead)
            }
        })
    }

    /// `Cov(y[t], y[t − lag])` for lags 0 to `last_lag`. Every observable must be stationary.
    pub fn autocovariances(&self, last_lag: u32) -> Result<Vec<Matrix>> {
        if self.stationary.contains(&false) {
            return Err(MatrixError::not_stationary(self.radius).into());
        }
        super::check_periods(last_lag as usize)?;
        let mut cross = self.cross.clone();
        let lagged = (0..last_lag).map(|_| {
            cross = &self.transition * &cross;
            &self.observation * &cross
        });
        Ok(std::iter::once(self.covariance.clone())
            .chain(lagged)
            .collect())
    }

    /// For each observable, each shock's share in its variance, if it is stationary. The shares of
    /// a constant are zero.
    pub fn variance_shares(&self) -> Result<Vec<Option<Vector>>> {
        let mut variances = (&self.observation * &self.loading + &self.noise).map(|x| x * x);
        let ahead = &self.observation * &self.transition;
        if let Some(whole) = self.variances_of_all_shocks_at_once(&ahead, &variances) {
            variances = whole;
        } else {
            for (shock, mut column) in variances.column_iter_mut().enumerate() {
                let factor = lyapunov_factor(
                    &self.transition,
                    &self.loading.columns(shock, 1).into_owned(),
                )?;
                column += row_norms(&(&ahead * factor)).map(|x| x * x);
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
    fn variances_of_all_shocks_at_once(&self, ahead: &Matrix, impact: &Matrix) -> Option<Matrix> {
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
            .map(|&p| inverse(&(&identity - &self.transition * p)))
            .collect::<Option<Vec<_>>>()?;
        let (mut variances, mut rest) = (impact.clone(), self.loading.clone());
        for (&p, undo) in SHIFTS.iter().zip(&undo).cycle().take(MOST_STEPS) {
            let damped = undo * rest;
            variances += (ahead * &damped).map(|x| (1.0 - p * p) * x * x);
            rest = &self.transition * &damped - damped * p;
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
