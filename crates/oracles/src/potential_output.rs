//! Svensson's example with unobservable potential output (§5): its gain in closed form, and
//! commitment by brute force.

use nalgebra::dmatrix;

use crate::Matrix;

/// The filtering problem (65)–(66): `ȳ` and `ν` are autoregressions, seen through `ȳ + θ` and `ν − κȳ`.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    /// `κ`.
    pub kappa: f64,
    /// `γ`, the persistence of `ȳ`.
    pub gamma: f64,
    /// `ρ`, the persistence of `ν`.
    pub rho: f64,
    /// `σ_η²`, of the innovations to `ȳ`.
    pub var_eta: f64,
    /// `σ_ε²`, of the innovations to `ν`.
    pub var_epsilon: f64,
    /// `σ_θ²`. It must be positive, and may be infinite.
    pub var_theta: f64,
}

impl Filter {
    /// `q = Var(ȳ − ȳ[t|t])`, the positive root of the quadratic that the slides leave out.
    ///
    /// Since `ν − κȳ` is known, the errors in `(ȳ, ν)` are `(1, κ) e` with `Var e = q`. A period later
    /// the forecast errors have `det P = aq + b`, and that of `ν − κȳ` has the variance `cq + d`, where
    ///
    /// ```text
    /// a = γ²σ_ε² + κ²ρ²σ_η²     b = σ_η²σ_ε²     c = κ²(ρ − γ)²     d = κ²σ_η² + σ_ε²
    /// ```
    ///
    /// Given `ν − κȳ`, the variance of `ȳ` is their ratio. The noisy indicator adds its precision, so
    /// `1/q = (cq + d)/(aq + b) + 1/σ_θ²`, or `(c + a/σ_θ²) q² + (d − a + b/σ_θ²) q − b = 0`.
    pub fn error_variance(&self) -> f64 {
        let a =
            self.gamma.powi(2) * self.var_epsilon + (self.kappa * self.rho).powi(2) * self.var_eta;
        let (b, (c, d)) = (self.var_eta * self.var_epsilon, self.surprise_variance());
        let (square, linear) = (c + a / self.var_theta, d - a + b / self.var_theta);
        2.0 * b / (linear + (linear * linear + 4.0 * square * b).sqrt())
    }

    /// `c` and `d`.
    fn surprise_variance(&self) -> (f64, f64) {
        (
            (self.kappa * (self.rho - self.gamma)).powi(2),
            self.kappa.powi(2) * self.var_eta + self.var_epsilon,
        )
    }

    /// `K` of (67)–(69), with `k₁₁ = q/σ_θ²` and `k₁₂ = (1 − k₁₁) κ (γ(ρ − γ)q − σ_η²)/(cq + d)`.
    ///
    /// The last factors are the regression of the forecast error in `ȳ` on that in `ν − κȳ`.
    pub fn gain(&self) -> Matrix {
        let (q, (c, d)) = (self.error_variance(), self.surprise_variance());
        let covariance = self.kappa * (self.gamma * (self.rho - self.gamma) * q - self.var_eta);
        let k11 = q / self.var_theta;
        let k12 = (1.0 - k11) * covariance / (c * q + d);
        dmatrix![k11, k12; self.kappa * k11, self.kappa * k12 + 1.0]
    }
}

/// The path of inflation that minimises `promise · π[0] + ½ Σ δᵗ (π[t]² + λ gap[t]²)`, where
/// `κ gap[t] = π[t] − δπ[t+1] − ν[t]`, as one quadratic programme over the periods of `cost_push`.
///
/// Inflation is zero after them. The normal equations are tridiagonal, so the horizon can be very long.
pub fn committed_inflation(
    kappa: f64,
    lambda: f64,
    delta: f64,
    cost_push: &[f64],
    promise: f64,
) -> Vec<f64> {
    let (weight, periods) = (lambda / kappa.powi(2), cost_push.len());
    // Row t is the derivative by π[t], divided by δᵗ. Elimination leaves π[t] = path[t] + on_next[t] π[t+1].
    let (mut path, mut on_next) = (vec![0.0; periods], vec![0.0; periods]);
    for t in 0..periods {
        let (pivot, given) = match t.checked_sub(1) {
            None => (1.0 + weight, weight * cost_push[0] - promise),
            Some(s) => (
                1.0 + weight * (1.0 + delta - on_next[s]),
                weight * (cost_push[t] - cost_push[s] + path[s]),
            ),
        };
        (path[t], on_next[t]) = (given / pivot, weight * delta / pivot);
    }
    for t in (1..periods).rev() {
        path[t - 1] += on_next[t - 1] * path[t];
    }
    path
}
