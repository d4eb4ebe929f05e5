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
/// error falls exponentially in `1 / step`. The grid suits up to 400 quarters of growth in percent.
pub fn integrals(consumers: Consumers, growth: &Matrix, step: f64) -> Integrals {
    let points = cells(step)
        .flat_map(|(rho, ratio)| points(step, rho, ratio, in_scale(consumers, growth, rho, ratio)));
    add_up(step, &points.collect::<Vec<_>>())
}

/// The same with another log-likelihood, given as a function of `σ_u` for each `ρ` and `σ_ν / σ_u`.
///
/// It is not asked for where the closed form's integrand is below e⁻¹⁶ of the whole integral.
pub fn integrals_of<F: Fn(f64) -> f64>(
    consumers: Consumers,
    growth: &Matrix,
    step: f64,
    other: impl Fn(f64, f64) -> F,
) -> Integrals {
    let floor = integrals(consumers, growth, step).log_marginal - 16.0;
    let matters = |&(rho, ratio): &(f64, f64)| {
        let own = points(step, rho, ratio, in_scale(consumers, growth, rho, ratio));
        own.iter().any(|point| point.0 > floor)
    };
    let points = (cells(step).filter(matters))
        .flat_map(|(rho, ratio)| points(step, rho, ratio, other(rho, ratio)));
    add_up(step, &points.collect::<Vec<_>>())
}

/// The log of the integrand, and `(ρ, σ_u, σ_ν)`.
type Point = (f64, [f64; 3]);

/// The step in each of the three directions, as a multiple of `step`.
const STEPS: [f64; 3] = [1.0, 1.5, 0.15];

fn grid(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..=((high - low) / step) as usize).map(move |i| low + i as f64 * step)
}

/// Every `ρ` and `σ_ν / σ_u`.
fn cells(step: f64) -> impl Iterator<Item = (f64, f64)> {
    grid(-3.0, 9.0, STEPS[0] * step).flat_map(move |logit| {
        grid(-12.0, 5.0, STEPS[1] * step).map(move |log| (1.0 / (1.0 + (-logit).exp()), log.exp()))
    })
}

/// The integrand along `σ_u`, around its peak.
fn points(step: f64, rho: f64, ratio: f64, likelihood: impl Fn(f64) -> f64) -> Vec<Point> {
    let point = |log: f64| {
        let theta = [rho, log.exp(), ratio * log.exp()];
        let jacobian = rho * (1.0 - rho) * theta[1] * theta[2];
        (
            likelihood(theta[1]) + log_prior(theta) + jacobian.ln(),
            theta,
        )
    };
    let peak = grid(-8.0, 8.0, 0.2)
        .map(point)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let centre = peak.expect("a grid has points").1[1].ln();
    grid(centre - 0.7, centre + 0.7, STEPS[2] * step)
        .map(point)
        .collect()
}

fn add_up(step: f64, points: &[Point]) -> Integrals {
    let peak = points.iter().map(|point| point.0).fold(f64::MIN, f64::max);
    let sum = |value: &dyn Fn([f64; 3]) -> f64| -> f64 {
        let term = |&(height, theta): &Point| (height - peak).exp() * value(theta);
        points.iter().map(term).sum()
    };
    let (mass, volume) = (sum(&|_| 1.0), STEPS.iter().product::<f64>() * step.powi(3));
    Integrals {
        log_marginal: peak + (mass * volume).ln(),
        means: [0, 1, 2].map(|i| sum(&|theta| theta[i]) / mass),
    }
}
