//! The lecture's own matrices and the plain Riccati recursion: a route that avoids the library.

use infoset::Matrix;
use infoset_oracles::riccati::filter_after;
use nalgebra::dmatrix;

use super::model::NewsAndNoise;

/// The consumers' steady filter for `S = (x, x₋₁, z)`, with unit shocks `(ε, η, ν)`.
pub struct Textbook {
    rho: f64,
    /// `A`.
    transition: Matrix,
    /// `B`, with a zero column for `ν`.
    loading: Matrix,
    /// `KC`.
    learning: Matrix,
    /// `KCB + KD`: the effect of the shocks on `Ŝ`.
    news: Matrix,
    /// A factor of `Var(Ŝ[t] − AŜ[t−1])`.
    revisions: Matrix,
}

impl Textbook {
    pub fn new(model: NewsAndNoise) -> Self {
        let NewsAndNoise {
            rho,
            sigma_u,
            sigma_nu,
        } = model;
        let a = dmatrix![1.0 + rho, -rho, 0.0; 1.0, 0.0, 0.0; 0.0, 0.0, rho];
        let b = dmatrix![1.0 - rho, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, rho.sqrt(), 0.0] * sigma_u;
        let c = dmatrix![1.0, 0.0, 1.0; 1.0, 0.0, 0.0];
        let d = dmatrix![0.0, 0.0, 0.0; 0.0, 0.0, sigma_nu];

        // The recursion takes ν as a fourth state. It converges at least as fast as ρ²ᵗ.
        let mut shocks = b.clone().resize(4, 3, 0.0);
        shocks[(3, 2)] = sigma_nu;
        let q = &shocks * shocks.transpose();
        let seen = dmatrix![1.0, 0.0, 1.0, 0.0; 1.0, 0.0, 0.0, 1.0];
        let periods = (40.0 / (1.0 - rho)) as usize;
        let steady = filter_after(&a.clone().resize(4, 4, 0.0), &q, &seen, q.clone(), periods);
        let gain = steady.gain.rows(0, 3);
        let surprises = (&seen * steady.prediction * seen.transpose()).cholesky();
        Self {
            rho,
            learning: gain * &c,
            news: gain * (c * &b + d),
            revisions: gain * surprises.map_or(Matrix::repeat(2, 2, f64::NAN), |root| root.l()),
            transition: a,
            loading: b,
        }
    }

    /// The row that takes `S` to long-run productivity, and `Ŝ` to consumption.
    pub fn long_run(&self) -> Matrix {
        dmatrix![1.0, -self.rho, 0.0] / (1.0 - self.rho)
    }

    /// The covariance of `(uᵃ, uᶜ)` in `Δa = (1 − ρ)(c₋₁ − a₋₁) + uᵃ` and `Δc = uᶜ`.
    pub fn innovation_covariance(&self) -> Matrix {
        let mut rows = dmatrix![1.0, 0.0, 1.0; 0.0, 0.0, 0.0];
        rows.row_mut(1).copy_from(&self.long_run());
        let factor = rows * &self.revisions;
        &factor * factor.transpose()
    }

    /// The variance of `c − a`, which is an AR(1) with root `ρ` and innovation `uᶜ − uᵃ`.
    pub fn gap_variance(&self) -> f64 {
        let innovation = (self.long_run() - dmatrix![1.0, 0.0, 1.0]) * &self.revisions;
        innovation.norm_squared() / (1.0 - self.rho * self.rho)
    }

    /// The transition and shock loading of the econometrician's six states `(S, Ŝ)`.
    pub fn six_states(&self) -> (Matrix, Matrix) {
        let (a, seen) = (&self.transition, &self.learning * &self.transition);
        (
            nalgebra::stack![a, 0; seen, a - &seen],
            nalgebra::stack![self.loading; self.news],
        )
    }

    /// A factor of the six states' stationary covariance, with levels measured from the current `a`.
    ///
    /// Summing factors, and not covariances, keeps the digits of a tiny variance of `c − a`.
    pub fn spread_around_productivity(&self) -> Matrix {
        let level = dmatrix![1.0; 1.0; 0.0; 1.0; 1.0; 0.0];
        let centre = Matrix::identity(6, 6) - level * dmatrix![1.0, 0.0, 1.0, 0.0, 0.0, 0.0];
        let (transition, loading) = self.six_states();
        let (mut power, mut factor) = (&centre * transition, centre * loading);
        for _ in 0..14 {
            factor = nalgebra::stack![factor, &power * &factor]
                .transpose()
                .qr()
                .r()
                .transpose();
            power = &power * &power;
        }
        factor
    }
}
