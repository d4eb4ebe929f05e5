//! BGW's economy under any rule and any gain, optimal or not, and the best rule by direct search.
//!
//! Nothing here solves a control problem: a loss is a sum of squared impulse responses.

use nalgebra::stack;

use crate::dense::{inverse, largest};
use crate::minimise::minimise;
use crate::random::RandomEconomy;
use crate::{Matrix, Vector};

/// The process of `(ξ, ξ̂)` that equations (6), (7), (11) and (17) imply.
pub struct ClosedLoop {
    transition: Matrix,
    /// The stationary covariance of `(ξ, ξ̂)`.
    pub covariance: Matrix,
    /// `i` in terms of `(ξ, ξ̂)`.
    indicators: Matrix,
    /// `(ξ, c)` in terms of `(ξ, ξ̂)`.
    targets: Matrix,
}

impl ClosedLoop {
    /// The economy with `rule` as its `η'` and `gain` as its `β`, unless it is unstable.
    pub fn new(economy: &RandomEconomy, rule: &Matrix, gain: &Matrix) -> Option<Self> {
        let (f, h) = (&economy.transition, &economy.indicators);
        let (j, n) = (
            &economy.choices_on_states * rule,
            &economy.choices_on_indicators * rule,
        );
        let identity = Matrix::identity(f.nrows(), f.nrows());
        // The new estimate is on both sides of (17), because the indicators respond to it.
        let solve = inverse(&(&identity - gain * &n));
        let on_state = &solve * gain * h;
        let on_estimate = solve * (&identity - gain * (h + &n)) * (f + &j);
        let transition = stack![f, j; &on_state * f, &on_state * &j + on_estimate];
        let loading = stack![economy.loading; on_state * &economy.loading];

        // Each pass doubles the number of impulse responses in the sum.
        let (mut covariance, mut power) = (&loading * loading.transpose(), transition.clone());
        for _ in 0..24 {
            covariance += &power * &covariance * power.transpose();
            power = &power * &power;
            match largest(&power) {
                size if size < 1e-10 => {
                    return Some(Self {
                        transition,
                        covariance,
                        indicators: stack![h, n],
                        targets: stack![identity, 0; 0, rule],
                    });
                }
                size if size < 1e30 => {}
                _ => break,
            }
        }
        None
    }

    /// The mean of `x'Wx`, where `x = (ξ, c)` and `W` is `weights`.
    pub fn loss(&self, weights: &Matrix) -> f64 {
        weights.dot(&(&self.targets * &self.covariance * self.targets.transpose()))
    }

    /// How far `forecast · ξ̂[t]` is from the expectation of `ξ` and of `ξ̂`, `horizon` periods on.
    ///
    /// It is the largest covariance of a forecast error with an indicator of the last `lags` periods,
    /// in units of the largest standard deviations of a state and of an indicator.
    pub fn predictability(&self, forecast: &Matrix, horizon: usize, lags: usize) -> f64 {
        let r = forecast.nrows();
        let mut error = (0..horizon).fold(Matrix::identity(2 * r, 2 * r), |power, _| {
            power * &self.transition
        });
        let mut on_estimates = error.columns_mut(r, r);
        on_estimates -= stack![forecast; forecast];
        let mut lagged = &self.covariance * self.indicators.transpose();
        let scale = (largest(&self.covariance) * largest(&(&self.indicators * &lagged))).sqrt();
        let mut covariances = Vec::new();
        for _ in 0..lags {
            covariances.push(largest(&(&error * &lagged)));
            lagged = &self.transition * lagged;
        }
        largest(&covariances) / scale
    }
}

/// The loss under `rule`, when agents apply `net_gain` to the part of a surprise in the indicators that
/// is not their own doing. It is infinite if the economy is unstable.
pub fn loss(economy: &RandomEconomy, weights: &Matrix, rule: &Matrix, net_gain: &Matrix) -> f64 {
    let echo = &economy.choices_on_indicators * rule * net_gain;
    let gain = net_gain * inverse(&(Matrix::identity(echo.nrows(), echo.nrows()) + echo));
    ClosedLoop::new(economy, rule, &gain).map_or(f64::INFINITY, |closed| closed.loss(weights))
}

/// The rule with the least [`loss`], by a search from the economy's own, which must be stabilising.
pub fn best_rule(economy: &RandomEconomy, weights: &Matrix, net_gain: &Matrix) -> Matrix {
    let (choices, states) = economy.rule.shape();
    let rule = |x: &Vector| Matrix::from_column_slice(choices, states, x.as_slice());
    rule(&minimise(
        |x| loss(economy, weights, &rule(x), net_gain),
        Vector::from_column_slice(economy.rule.as_slice()),
    ))
}
