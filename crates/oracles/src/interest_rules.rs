//! Closed forms for Svensson's example (41)–(47) when the interest rate is the instrument.
//!
//! `q` is the price level `p − p*`.

use nalgebra::{dmatrix, dvector};

use crate::dense::inverse;
use crate::potential_output::Filter;
use crate::random::Draws;
use crate::svensson::Model;
use crate::{Matrix, Vector};

/// The example's parameters, and its filter.
#[derive(Clone, Debug)]
pub struct Calibration {
    /// `κ`.
    pub kappa: f64,
    /// `δ`.
    pub delta: f64,
    /// `λ`.
    pub lambda: f64,
    /// `σ`.
    pub sigma: f64,
    /// `γ`.
    pub gamma: f64,
    /// `ρ`.
    pub rho: f64,
    /// The variances of `η`, `ε` and `θ`.
    pub variances: [f64; 3],
}

/// (62): `i = μ₀ q + μ₁ q₋₁ − ϑ ȳ[t|t]`.
#[derive(Clone, Copy, Debug)]
pub struct RuleInEstimates {
    /// `μ₀` and `μ₁`.
    pub prices: [f64; 2],
    /// `ϑ`.
    pub potential: f64,
}

/// (5.34): `i = ω i₋₁ + Σ βⱼ q₋ⱼ − ξ ỹ`.
#[derive(Clone, Copy, Debug)]
pub struct RuleInObservables {
    /// `ω`.
    pub inertia: f64,
    /// `β₀`, `β₁` and `β₂`.
    pub prices: [f64; 3],
    /// `ξ`.
    pub indicator: f64,
}

impl Calibration {
    /// Parameters over the ranges that the literature uses, and beyond.
    pub fn random(draws: &mut Draws) -> Self {
        let mut decades = |low, high| 10.0_f64.powf(draws.uniform(low, high));
        let (kappa, lambda, sigma) = (decades(-1.7, 0.0), decades(-1.5, 0.0), decades(-1.0, 1.0));
        let variances = [0; 3].map(|_| decades(-1.0, 1.0));
        Self {
            kappa,
            lambda,
            sigma,
            variances,
            delta: draws.uniform(0.8, 0.999),
            gamma: draws.uniform(0.0, 0.95),
            rho: draws.uniform(0.0, 0.95),
        }
    }

    /// `μ` of (50)–(52).
    pub fn mu(&self) -> f64 {
        let middle = 1.0 + self.delta + self.kappa.powi(2) / self.lambda;
        2.0 / (middle + (middle * middle - 4.0 * self.delta).sqrt())
    }

    /// `g` of (59) under commitment.
    pub fn committed_inflation(&self) -> f64 {
        self.mu() / (1.0 - self.delta * self.rho * self.mu())
    }

    /// `g` of (59) under discretion.
    pub fn discretionary_inflation(&self) -> f64 {
        self.lambda / (self.kappa.powi(2) + self.lambda * (1.0 - self.delta * self.rho))
    }

    /// The filtering problem (65)–(66).
    pub fn filter(&self) -> Filter {
        let [var_eta, var_epsilon, var_theta] = self.variances;
        Filter {
            kappa: self.kappa,
            gamma: self.gamma,
            rho: self.rho,
            var_eta,
            var_epsilon,
            var_theta,
        }
    }

    /// The variance of the error about potential output. The error about `ν` is `κ` times that error.
    pub fn error_variance(&self) -> f64 {
        self.filter().error_variance()
    }

    /// The covariance of the errors in forecasting `(ȳ, ν, θ)`, and that of the errors in estimating them.
    fn error_covariances(&self) -> (Matrix, Matrix) {
        let (direction, roots) = (
            dvector![1.0, self.kappa, -1.0],
            Matrix::from_diagonal(&self.roots()),
        );
        let errors = &direction * direction.transpose() * self.error_variance();
        (
            &roots * &errors * &roots
                + Matrix::from_diagonal(&Vector::from_row_slice(&self.variances)),
            errors,
        )
    }

    fn roots(&self) -> Vector {
        dvector![self.gamma, self.rho, 0.0]
    }

    /// `K` of (67)–(69).
    pub fn gain(&self) -> Matrix {
        self.filter().gain()
    }

    /// `c = 1 − κ/(λσ)`: under commitment, (48) is `i = c π[t+1|t] − ϑ ȳ[t|t]`.
    pub fn forecast_response(&self) -> f64 {
        1.0 - self.kappa / (self.lambda * self.sigma)
    }

    /// The coefficients of (62).
    pub fn rule_in_estimates(&self) -> RuleInEstimates {
        let (c, mu) = (self.forecast_response(), self.mu());
        RuleInEstimates {
            prices: [c * (self.rho + mu - 1.0), -c * self.rho * mu],
            potential: (1.0 - self.gamma) / self.sigma,
        }
    }

    /// The coefficients of (5.34).
    pub fn rule_in_observables(&self) -> RuleInObservables {
        let (
            RuleInEstimates {
                prices: [mu0, mu1],
                potential,
            },
            k,
            mu,
        ) = (self.rule_in_estimates(), self.gain(), self.mu());
        let share = k[(0, 0)] / k[(1, 1)];
        let (inertia, b) = (
            self.gamma * (1.0 - share),
            potential * k[(0, 1)] / (self.committed_inflation() * k[(1, 1)]),
        );
        RuleInObservables {
            inertia,
            prices: [
                mu0 - b,
                mu1 - inertia * mu0 + b * (mu + self.rho),
                -inertia * mu1 - b * self.rho * mu,
            ],
            indicator: potential * share,
        }
    }

    /// The `σ` at which the `βⱼ` sum to zero. Above it the sum is negative.
    pub fn critical_sigma(&self) -> f64 {
        let k = self.gain();
        let kept = 1.0 - self.rule_in_observables().inertia;
        self.kappa / self.lambda
            - (1.0 - self.gamma) * k[(0, 1)] / (self.committed_inflation() * k[(1, 1)] * kept)
    }

    /// Whether `i = ω i₋₁ + Σ βⱼ q₋ⱼ + exogenous terms` leaves (41)–(42) with two roots beyond `radius`,
    /// as a unique equilibrium needs. It counts them by Routh's test, without finding them.
    pub fn is_determinate(&self, inertia: f64, prices: [f64; 3], radius: f64) -> bool {
        let times = |p: &[f64], [low, high]: [f64; 2]| -> Vec<f64> {
            (0..=p.len())
                .map(|j| {
                    p.get(j).map_or(0.0, |x| x * low) + if j > 0 { p[j - 1] * high } else { 0.0 }
                })
                .collect()
        };
        // (z − ω)(z − 1)[(z − 1)(δz − 1) − κσz] + κσ Σ βⱼ z^(2−j), lowest power first.
        let slope = self.kappa * self.sigma;
        let mut quartic = times(
            &times(&[1.0, -1.0 - self.delta - slope, self.delta], [-1.0, 1.0]),
            [-inertia, 1.0],
        );
        for (j, price) in prices.iter().enumerate() {
            quartic[2 - j] += slope * price;
        }
        // z = radius (1 + w)/(1 − w) takes the outside of the circle to the right half-plane.
        let mut a = [0.0; 5];
        for (power, coefficient) in quartic.iter().enumerate() {
            let term = (0..4).fold(vec![*coefficient], |p, j| {
                times(
                    &p,
                    if j < power {
                        [radius, radius]
                    } else {
                        [1.0, -1.0]
                    },
                )
            });
            a.iter_mut().zip(term).for_each(|(sum, x)| *sum += x);
        }
        let third = a[2] - a[4] * a[1] / a[3];
        let first_column = [a[4], a[3], third, a[1] - a[3] * a[0] / third, a[0]];
        first_column
            .windows(2)
            .filter(|pair| pair[0] * pair[1] < 0.0)
            .count()
            == 2
    }

    /// Inflation and the estimated gap (rows) on the estimates of `(ȳ, ν, θ)`, by undetermined
    /// coefficients, under `i = φ_π π + φ_y (y − ȳ[t|t])`, or with `ỹ` for `ȳ[t|t]` if `raw`.
    pub fn taylor_outcome(&self, inflation: f64, gap: f64, raw: bool) -> Matrix {
        let forcing =
            dmatrix![0.0, 1.0, 0.0; self.gamma - 1.0, 0.0, self.sigma * gap * f64::from(raw)];
        let columns: Vec<Vector> = self.roots().iter().zip(forcing.column_iter()).map(|(root, forcing)| {
            inverse(&dmatrix![1.0 - self.delta * root, -self.kappa; self.sigma * (inflation - root), 1.0 - root + self.sigma * gap]) * forcing
        }).collect();
        Matrix::from_columns(&columns)
    }

    /// The same under discretion.
    pub fn discretionary_outcome(&self) -> Matrix {
        dmatrix![0.0, 1.0, 0.0; 0.0, -self.kappa / self.lambda, 0.0]
            * self.discretionary_inflation()
    }

    /// The unconditional mean of (45) for such an outcome.
    pub fn mean_loss(&self, outcome: &Matrix) -> f64 {
        let ((forecasts, errors), roots) = (self.error_covariances(), self.roots());
        let estimates =
            (forecasts - errors).component_div(&(&roots * roots.transpose()).map(|x| 1.0 - x));
        let covariance = outcome * estimates * outcome.transpose();
        (covariance[(0, 0)] + self.lambda * (covariance[(1, 1)] + self.error_variance())) / 2.0
    }

    /// A history from zero, by (22)–(23) on the ideal indicators. Its columns are the estimates of
    /// `(ȳ, ν, θ)` and the true `ȳ`. Each row of `shocks` holds a period's standardised `(η, ε, θ)`.
    pub fn simulate(&self, shocks: &Matrix) -> Matrix {
        let [eta, epsilon, theta] = self.variances.map(f64::sqrt);
        let model = Model {
            h: dmatrix![self.gamma, 0.0; 0.0, self.rho],
            j: Matrix::zeros(2, 2),
            l: dmatrix![1.0, 0.0; -self.kappa, 1.0],
            m: Matrix::zeros(2, 2),
            shock_factor: dmatrix![eta, 0.0; 0.0, epsilon],
            noise_factor: dmatrix![theta; 0.0],
        };
        let history = model.simulate(&self.gain(), shocks);
        let noise = history.indicators.column(0) - history.estimates.column(0);
        Matrix::from_columns(&[
            history.estimates.column(0),
            history.estimates.column(1),
            noise.column(0),
            history.states.column(0),
        ])
    }
}
