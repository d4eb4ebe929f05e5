//! The posterior of the news-and-noise model, from a closed-form likelihood and quadrature.
//!
//! Whatever consumers see, if it includes productivity, growth rates follow
//!
//! ```text
//! Δa[t] = (1 − ρ)(c − a)[t−1] + uᵃ[t]        Δc[t] = uᶜ[t]
//! ```
//!
//! where `u` is their own surprise. Only its covariance depends on their information. The data give
//! `c − a` up to its first value, which is normal and is integrated out.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Matrix2x3, Matrix3, Vector2, Vector3};

use crate::Matrix;

/// What consumers see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumers {
    /// Both parts of productivity.
    Informed,
    /// Their sum, and a noisy signal of the permanent part.
    Uninformed,
}

/// The covariance of `(uᵃ, uᶜ)` if `σ_u = 1` and `σ_ν = noise`, by iterating the textbook filter.
fn surprises(consumers: Consumers, rho: f64, noise: f64) -> Matrix2<f64> {
    let transition = Matrix3::new(1.0 + rho, -rho, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, rho);
    let shocks = Matrix3::from_diagonal(&Vector3::new((1.0 - rho).powi(2), 0.0, rho));
    let outcomes = Matrix2x3::new(1.0, 0.0, 1.0, 1.0 / (1.0 - rho), -rho / (1.0 - rho), 0.0);
    if consumers == Consumers::Informed {
        return outcomes * shocks * outcomes.transpose();
    }
    let seen = Matrix2x3::new(1.0, 0.0, 1.0, 1.0, 0.0, 0.0);
    let errors = Matrix2::new(0.0, 0.0, 0.0, noise * noise);
    let (mut predicted, mut revision) = (shocks, shocks);
    for _ in 0..1_000_000 {
        let news = seen * predicted * seen.transpose() + errors;
        let gain = predicted * seen.transpose() * news.try_inverse().expect("signals bring news");
        revision = gain * seen * predicted;
        let next = transition * (predicted - revision) * transition.transpose() + shocks;
        let settled = (next[0] - predicted[0]).abs() < 1e-14 * next[0]
            && (next[4] - predicted[4]).abs() < 1e-14 * next[0];
        predicted = 0.5 * (next + next.transpose());
        if settled {
            break;
        }
    }
    outcomes * revision * outcomes.transpose()
}

/// The log-likelihood as a function of `σ_u`, given `ρ` and the ratio `σ_ν / σ_u`.
fn in_scale(consumers: Consumers, growth: &Matrix, rho: f64, ratio: f64) -> impl Fn(f64) -> f64 {
    let covariance = surprises(consumers, rho, ratio);
    let precision = covariance.try_inverse().expect("two shocks are seen");
    let (difference, pull) = (Vector2::new(-1.0, 1.0), Vector2::new(1.0 - rho, 0.0));
    let gap_variance = difference.dot(&(covariance * difference)) / (1.0 - rho * rho);
    let (mut gap, mut squares, mut slope) = (0.0, 0.0, 0.0);
    for t in 0..growth.nrows() {
        let residual = Vector2::new(growth[(t, 0)], growth[(t, 1)]) - pull * gap;
        let weighted = precision * residual;
        squares += residual.dot(&weighted);
        slope += pull.dot(&weighted);
        gap += growth[(t, 1)] - growth[(t, 0)];
    }
    let n = growth.nrows() as f64;
    let curvature = n * pull.dot(&(precision * pull)) + gap_variance.recip();
    let volume = n * covariance.determinant().ln() + (gap_variance * curvature).ln();
    move |sigma: f64| {
        let misfit = (squares - slope * slope / curvature) / (sigma * sigma);
        -n * (TAU * sigma * sigma).ln() - 0.5 * (volume + misfit)
    }
}

/// The log-likelihood of the columns `(Δa, Δc)` at `(ρ, σ_u, σ_ν)`.
pub fn log_likelihood(consumers: Consumers, growth: &Matrix, theta: &[f64]) -> f64 {
    in_scale(consumers, growth, theta[0], theta[2] / theta[1])(theta[1])
}

/// Beta(12, 3) for `ρ`, a gamma with shape 4 and mean 1 for `σ_u`, and a unit exponential for `σ_ν`.
fn log_prior([rho, sigma_u, sigma_nu]: [f64; 3]) -> f64 {
    (1092.0 * rho.powi(11) * (1.0 - rho).powi(2)).ln() + (256.0 / 6.0 * sigma_u.powi(3)).ln()
        - 4.0 * sigma_u
        - sigma_nu
}

/// Integrals over the posterior.
#[derive(Clone, Copy, Debug)]
pub struct Integrals {
    /// The log marginal likelihood.
    pub log_marginal: f64,
    /// The means of `(ρ, σ_u, σ_ν)`.
    pub means: [f64; 3],
}

/// By the trapezoid rule in the logit of `ρ` and the logarithms of `σ_ν / σ_u` and `σ_u`, where the
/// error falls exponentially in `1 / step`. The grid suits up to 200 quarters of growth in percent.
pub fn integrals(consumers: Consumers, growth: &Matrix, step: f64) -> Integrals {
    let grid = |low: f64, high: f64, step: f64| {
        (0..=((high - low) / step) as usize).map(move |i| low + i as f64 * step)
    };
    let steps = [step, 1.5 * step, 0.15 * step];
    let mut points = Vec::new();
    for logit in grid(-1.0, 9.0, steps[0]) {
        let rho = 1.0 / (1.0 + (-logit).exp());
        for ratio in grid(-12.0, 4.0, steps[1]).map(f64::exp) {
            let likelihood = in_scale(consumers, growth, rho, ratio);
            for sigma in grid(-1.0, 0.3, steps[2]).map(f64::exp) {
                let theta = [rho, sigma, ratio * sigma];
                let jacobian = rho * (1.0 - rho) * theta[1] * theta[2];
                points.push((likelihood(sigma) + log_prior(theta) + jacobian.ln(), theta));
            }
        }
    }
    let peak = points.iter().map(|point| point.0).fold(f64::MIN, f64::max);
    let sum = |value: &dyn Fn([f64; 3]) -> f64| -> f64 {
        let term = |&(height, theta): &(f64, [f64; 3])| (height - peak).exp() * value(theta);
        points.iter().map(term).sum()
    };
    let mass = sum(&|_| 1.0);
    Integrals {
        log_marginal: peak + (mass * steps.iter().product::<f64>()).ln(),
        means: [0, 1, 2].map(|i| sum(&|theta| theta[i]) / mass),
    }
}
