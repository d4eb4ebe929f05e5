//! The news-and-noise model as Franco's lecture writes it: three states, and the consumers' estimates of them.

use std::f64::consts::PI;

use nalgebra::{dmatrix, stack};

use crate::dense::inverse;
use crate::{Matrix, riccati};

/// The model whose productivity is a random walk. Its shocks are `(ε, η, ν)`, scaled to unit variance.
#[derive(Clone, Copy, Debug)]
pub struct SixState {
    /// `ρ`.
    pub rho: f64,
    /// The standard deviation of productivity growth.
    pub sigma_u: f64,
    /// The standard deviation of the signal's noise.
    pub sigma_nu: f64,
}

impl SixState {
    /// `[A, B, C, D]` for the state `(x, x₋₁, z)` and the observations `(a, s)`.
    pub fn matrices(&self) -> [Matrix; 4] {
        let rho = self.rho;
        [
            dmatrix![1.0 + rho, -rho, 0.0; 1.0, 0.0, 0.0; 0.0, 0.0, rho],
            dmatrix![1.0 - rho, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, rho.sqrt(), 0.0] * self.sigma_u,
            dmatrix![1.0, 0.0, 1.0; 1.0, 0.0, 0.0],
            dmatrix![0.0, 0.0, 0.0; 0.0, 0.0, self.sigma_nu],
        ]
    }

    /// The gain of `Ŝ[t|t]` and the covariance of the surprises in `(a, s)`, by iterating the filter.
    pub fn steady_filter(&self) -> (Matrix, Matrix) {
        let [a, b, c, _] = self.matrices();
        // The noise is a fourth state.
        let (mut q, mut seen) = ((&b * b.transpose()).resize(4, 4, 0.0), c.resize(2, 4, 0.0));
        (q[(3, 3)], seen[(1, 3)]) = (self.sigma_nu.powi(2), 1.0);
        // The recursion converges at least as fast as ρ²ᵗ.
        let periods = 50 + (40.0 / (1.0 - self.rho)) as usize;
        let step = riccati::filter_after(&a.resize(4, 4, 0.0), &q, &seen, q.clone(), periods);
        (
            step.gain.rows(0, 3).into_owned(),
            &seen * step.prediction * seen.transpose(),
        )
    }

    /// The transition and shock loading of `(S, Ŝ)`, with `k` for the lecture's `K`.
    pub fn system(&self, k: &Matrix) -> (Matrix, Matrix) {
        let [a, b, c, d] = self.matrices();
        let learned = k * &c * &a;
        (
            stack![a, 0; learned, &a - &learned],
            stack![b; k * (c * &b + d)],
        )
    }

    /// A factor of the stationary covariance of `(S, Ŝ)`, with levels measured from the current `a`.
    ///
    /// Summing factors, and not covariances, keeps the digits of a tiny variance of `c − a`.
    pub fn spread_around_productivity(&self) -> Matrix {
        let level = dmatrix![1.0; 1.0; 0.0; 1.0; 1.0; 0.0];
        let centre = Matrix::identity(6, 6) - level * self.observation().rows(0, 1);
        let (transition, loading) = self.system(&self.steady_filter().0);
        let (mut power, mut factor) = (&centre * transition, centre * loading);
        for _ in 0..14 {
            factor = stack![factor, &power * &factor]
                .transpose()
                .qr()
                .r()
                .transpose();
            power = &power * &power;
        }
        factor
    }

    /// The responses of `(S, Ŝ)` to the shocks, with `k` for the lecture's `K`.
    pub fn state_responses(&self, k: &Matrix, periods: usize) -> Vec<Matrix> {
        let (transition, impact) = self.system(k);
        std::iter::successors(Some(impact), |state| Some(&transition * state))
            .take(periods)
            .collect()
    }

    /// The row that takes `S` to long-run productivity, and `Ŝ` to consumption.
    pub fn long_run(&self) -> Matrix {
        dmatrix![1.0, -self.rho, 0.0] / (1.0 - self.rho)
    }

    /// The map from `(S, Ŝ)` to `(a, c)`.
    pub fn observation(&self) -> Matrix {
        stack![dmatrix![1.0, 0.0, 1.0], 0; 0, self.long_run()]
    }

    /// The responses of `(a, c)` to the shocks.
    pub fn responses(&self, periods: usize) -> Vec<Matrix> {
        self.state_responses(&self.steady_filter().0, periods)
            .iter()
            .map(|state| self.observation() * state)
            .collect()
    }

    /// The lecture's coefficients of `(a, c)` on their first lag.
    pub fn var_coefficients(&self) -> Matrix {
        dmatrix![self.rho, 1.0 - self.rho; 0.0, 1.0]
    }

    /// The covariance of the consumers' own surprises in the given combinations of `(a, c)`.
    fn covariance_of_surprises_in(&self, combinations: &Matrix) -> Matrix {
        let (gain, surprises) = self.steady_filter();
        let effects = combinations * stack![dmatrix![1.0, 0.0]; self.long_run() * gain];
        &effects * surprises * effects.transpose()
    }

    /// The covariance of `(uᵃ, uᶜ)`, the consumers' own surprises in `(a, c)`.
    pub fn surprise_covariance(&self) -> Matrix {
        self.covariance_of_surprises_in(&Matrix::identity(2, 2))
    }

    /// The variance of `c − a`, which is an AR(1) with root `ρ` and innovation `uᶜ − uᵃ`.
    pub fn gap_variance(&self) -> f64 {
        self.covariance_of_surprises_in(&dmatrix![-1.0, 1.0])[0] / (1.0 - self.rho * self.rho)
    }

    /// The responses of `(a, c)` to the two shocks of a long-run identification.
    ///
    /// The first is the surprise in consumption, which stays where it jumps. The second is the rest of
    /// the surprise in productivity. Productivity closes its gap with consumption at the rate `1 − ρ`.
    pub fn identified_responses(&self, periods: usize) -> Vec<Matrix> {
        let surprises = self.surprise_covariance();
        let jump = surprises[(1, 1)].sqrt();
        let shared = surprises[(0, 1)] / jump;
        let own = (surprises[(0, 0)] - shared.powi(2)).sqrt();
        std::iter::successors(Some(1.0), |left| Some(left * self.rho))
            .map(|left| dmatrix![jump + left * (shared - jump), left * own; jump, 0.0])
            .take(periods)
            .collect()
    }

    /// Each shock's R² on the consumers' surprises in `(a, s)` up to `0, …, last_lead` periods after it.
    pub fn explained_shares(&self, last_lead: usize) -> Vec<[f64; 3]> {
        let ([a, b, c, d], (gain, surprises)) = (self.matrices(), self.steady_filter());
        let (mut error, mut noise, mut shares) = (b, d, [0.0; 3]);
        (0..=last_lead)
            .map(|_| {
                let surprise = &c * &error + &noise;
                let explained = surprise.transpose() * inverse(&surprises) * &surprise;
                error = &a * (&error - &gain * surprise);
                noise.fill(0.0);
                shares = [0, 1, 2].map(|i| shares[i] + explained[(i, i)]);
                shares
            })
            .collect()
    }

    /// Each shock's variance given all past and future `(a, s)`.
    ///
    /// At each frequency one combination of the shocks leaves both series unmoved. Its squared weights
    /// are inverse to the spectra of `x`, `z` and `ν`, and are averaged here by the midpoint rule.
    pub fn hidden_variances(&self) -> [f64; 3] {
        const POINTS: usize = 4096;
        let rho = self.rho;
        (0..POINTS).fold([0.0; 3], |mean, point| {
            let cosine = (PI * (point as f64 + 0.5) / POINTS as f64).cos();
            let common = (1.0 + rho * rho - 2.0 * rho * cosine) / self.sigma_u.powi(2);
            let weights = [
                common * (2.0 - 2.0 * cosine) / (1.0 - rho).powi(2),
                common / rho,
                self.sigma_nu.powi(-2),
            ];
            let total = weights.iter().sum::<f64>() * POINTS as f64;
            [0, 1, 2].map(|i| mean[i] + weights[i] / total)
        })
    }
}
