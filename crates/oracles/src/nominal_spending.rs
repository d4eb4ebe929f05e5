//! Inflation and output growth when firms set `pᵢ = Eᵢ[p + ξ(q − p)]` on a signal of spending `q`.
//!
//! ```text
//! Δq = ρ Δq(−1) + u     z = ρ_z z(−1) + e     inflation = Δp + z     output growth = Δq − inflation
//! ```
//!
//! No fixed point is needed. With common noise of variance `σ²`, the price level is the Kalman
//! estimate of `q`. With private noise it is the mean of estimates made as if the variance were `σ²/ξ`.

use nalgebra::{Matrix2, Matrix2x5, Matrix5, Matrix5x3, Vector2, Vector5, matrix};

use crate::Matrix;
use crate::random::Draws;

/// What firms see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Information {
    /// Everything.
    Full,
    /// One noisy signal, the same for all.
    Common,
    /// A signal with private noise.
    Dispersed,
}

/// The equilibrium. Its state is `Δq`, `z`, the average errors about `q` and `Δq`, and the lag of the first error.
pub struct Economy {
    transition: Matrix5<f64>,
    loading: Matrix5x3<f64>,
}

/// Output growth and inflation.
const OBSERVATION: Matrix2x5<f64> = matrix![0.0, -1.0, 1.0, 0.0, -1.0; 1.0, 1.0, -1.0, 0.0, 1.0];

/// The steady gain for `(q, Δq)`, by iterating on the Riccati equation.
fn gain(rho: f64, shock: f64, noise_variance: f64) -> Vector2<f64> {
    let (transition, shocks) = (matrix![1.0, rho; 0.0, rho], Matrix2::repeat(shock * shock));
    let (mut covariance, mut gain) = (shocks, Vector2::zeros());
    for _ in 0..100_000 {
        let last = gain;
        gain = covariance.column(0) / (covariance[(0, 0)] + noise_variance);
        if (gain - last).norm() <= 1e-15 * gain.norm() {
            break;
        }
        let updated = covariance - gain * covariance.row(0);
        covariance = transition * updated * transition.transpose() + shocks;
    }
    gain
}

impl Economy {
    /// The last argument holds the standard deviations of the noise, of `u` and of `e`.
    pub fn new(
        information: Information,
        xi: f64,
        [rho, rho_z]: [f64; 2],
        [sigma, u, e]: [f64; 3],
    ) -> Self {
        let (k, common) = match information {
            Information::Full => (Vector2::repeat(1.0), 0.0),
            Information::Common => (gain(rho, u, sigma * sigma), sigma),
            Information::Dispersed => (gain(rho, u, sigma * sigma / xi), 0.0),
        };
        Self {
            transition: matrix![
                rho, 0.0, 0.0, 0.0, 0.0;
                0.0, rho_z, 0.0, 0.0, 0.0;
                0.0, 0.0, 1.0 - k[0], rho * (1.0 - k[0]), 0.0;
                0.0, 0.0, -k[1], rho * (1.0 - k[1]), 0.0;
                0.0, 0.0, 1.0, 0.0, 0.0
            ],
            loading: matrix![
                u, 0.0, 0.0;
                0.0, e, 0.0;
                u * (1.0 - k[0]), 0.0, -common * k[0];
                u * (1.0 - k[1]), 0.0, -common * k[1];
                0.0, 0.0, 0.0
            ],
        }
    }

    /// Output growth and inflation, with a row for each period, after 500 periods that are dropped.
    pub fn simulate(&self, periods: usize, draws: &mut Draws) -> Matrix {
        let (mut state, mut data) = (Vector5::zeros(), Matrix::zeros(500 + periods, 2));
        for mut row in data.row_iter_mut() {
            state = self.transition * state + self.loading * draws.vector(3);
            row.copy_from(&(OBSERVATION * state).transpose());
        }
        data.rows(500, periods).into_owned()
    }

    /// The textbook Kalman filter on such data, from the stationary distribution.
    pub fn log_likelihood(&self, data: &Matrix) -> f64 {
        let shocks = self.loading * self.loading.transpose();
        let (mut covariance, mut power) = (shocks, self.transition);
        for _ in 0..30 {
            covariance += power * covariance * power.transpose();
            power *= power;
        }
        let (mut mean, mut total) = (Vector5::zeros(), 0.0);
        for row in data.row_iter() {
            let surprise = Vector2::new(row[0], row[1]) - OBSERVATION * mean;
            let cross = covariance * OBSERVATION.transpose();
            let variance = OBSERVATION * cross;
            let Some(precision) = variance.try_inverse() else {
                return f64::NAN;
            };
            total -= std::f64::consts::TAU.ln()
                + 0.5 * (variance.determinant().ln() + surprise.dot(&(precision * surprise)));
            mean = self.transition * (mean + cross * precision * surprise);
            let updated = covariance - cross * precision * cross.transpose();
            covariance =
                self.transition * updated.symmetric_part() * self.transition.transpose() + shocks;
        }
        total
    }
}
