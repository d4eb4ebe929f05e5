//! The equations of Herbst's lecture, written as they are printed.

use crate::{Matrix, Vector};
use nalgebra::dmatrix;

/// The log-linear New Keynesian model.
#[derive(Clone, Copy, Debug)]
pub struct Linear {
    /// `τ`.
    pub tau: f64,
    /// `κ`.
    pub kappa: f64,
    /// `β`.
    pub beta: f64,
    /// `ψ₁` and `ψ₂`.
    pub psi: [f64; 2],
    /// `ρ_R`, `ρ_g` and `ρ_z`.
    pub rho: [f64; 3],
}

impl Linear {
    /// Left less right side of the Euler equation, the Phillips curve, the rule and the two
    /// exogenous processes. The variables start with `(y, π, R, g, z)`; shocks are `(ε_R, ε_g, ε_z)`.
    pub fn residuals(&self, last: &[f64], now: &[f64], next: &[f64], shocks: &[f64]) -> Vector {
        let ([psi1, psi2], [rho_r, rho_g, rho_z]) = (self.psi, self.rho);
        let [y, pi, r, g, z] = [0, 1, 2, 3, 4];
        let gap = now[y] - now[g];
        Vector::from_vec(vec![
            now[y] - (next[y] - (now[r] - next[pi] - next[z]) / self.tau + now[g] - next[g]),
            now[pi] - (self.beta * next[pi] + self.kappa * gap),
            now[r] - (rho_r * last[r] + (1.0 - rho_r) * (psi1 * now[pi] + psi2 * gap) + shocks[0]),
            now[g] - (rho_g * last[g] + shocks[1]),
            now[z] - (rho_z * last[z] + shocks[2]),
        ])
    }

    /// `Γ₀`, `Γ₁`, `Ψ` and `Π` of (6), for `s = (y, π, R, ε_R, g, z, E y⁺, E π⁺)` and `η = (η_y, η_π)`.
    pub fn canonical_form(&self) -> [Matrix; 4] {
        let ([rho_r, rho_g, rho_z], tau, kappa) = (self.rho, self.tau, self.kappa);
        let [on_pi, on_gap] = self.psi.map(|psi| (1.0 - rho_r) * psi);
        let current = dmatrix![
            1.0, 0.0, 1.0 / tau, 0.0, rho_g - 1.0, -rho_z / tau, -1.0, -1.0 / tau;
            -kappa, 1.0, 0.0, 0.0, kappa, 0.0, 0.0, -self.beta;
            -on_gap, -on_pi, 1.0, -1.0, on_gap, 0.0, 0.0, 0.0;
            0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0;
            0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0;
            0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0;
            1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0;
            0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
        ];
        let lag = Vector::from_vec(vec![0.0, 0.0, rho_r, 0.0, rho_g, rho_z, 1.0, 1.0]);
        let identity = Matrix::identity(8, 8);
        [
            current,
            Matrix::from_diagonal(&lag),
            identity.columns(3, 3).into_owned(),
            identity.columns(6, 2).into_owned(),
        ]
    }

    /// The `ψ₁` at which `κ(ψ₁ − 1) + (1 − β)ψ₂ = 0`, so that one is a root.
    ///
    /// With `ψ₁, ψ₂ ≥ 0` and `0 ≤ ρ_R < 1`, the solution is unique above it and indeterminate below.
    pub fn determinacy_boundary(&self) -> f64 {
        1.0 - (1.0 - self.beta) * self.psi[1] / self.kappa
    }
}

/// Where `(y, π, R, g, z)` are in the `s` of [`Linear::canonical_form`].
pub const CANONICAL_VARIABLES: [usize; 5] = [0, 1, 2, 4, 5];

/// The nonlinear model, detrended by technology. Its variables are the logs of `(y, π, R, g, z, c)`.
#[derive(Clone, Copy, Debug)]
pub struct Nonlinear {
    /// `τ`.
    pub tau: f64,
    /// `ν`, the inverse of the elasticity of demand.
    pub nu: f64,
    /// `φ`, the cost of adjusting prices.
    pub phi: f64,
    /// `β`.
    pub beta: f64,
    /// `γ`, gross trend growth.
    pub gamma: f64,
    /// `π = π*`, gross inflation.
    pub pi: f64,
    /// `g = 1/(1 − ζ)`.
    pub g: f64,
    /// `ψ₁` and `ψ₂`.
    pub psi: [f64; 2],
    /// `ρ_R`, `ρ_g` and `ρ_z`.
    pub rho: [f64; 3],
}

impl Nonlinear {
    /// The printed steady state.
    pub fn steady_state(&self) -> Vector {
        let c = (1.0 - self.nu).powf(1.0 / self.tau);
        let rate = self.gamma / self.beta * self.pi;
        Vector::from_vec(vec![self.g * c, self.pi, rate, self.g, 1.0, c]).map(f64::ln)
    }

    /// The printed log-linear model, with the printed `κ`.
    pub fn linear(&self) -> Linear {
        Linear {
            tau: self.tau,
            kappa: self.tau * (1.0 - self.nu) / (self.nu * self.pi.powi(2) * self.phi),
            beta: self.beta,
            psi: self.psi,
            rho: self.rho,
        }
    }

    /// The equations in the order of [`Linear::residuals`], then market clearing, with `next` foreseen.
    pub fn residuals(&self, last: &[f64], now: &[f64], next: &[f64], shocks: &[f64]) -> Vector {
        let Self {
            tau,
            nu,
            phi,
            beta,
            gamma,
            pi: target,
            ..
        } = *self;
        let ([psi1, psi2], [rho_r, rho_g, rho_z]) = (self.psi, self.rho);
        let levels = |logs: &[f64]| std::array::from_fn::<f64, 6, _>(|i| logs[i].exp());
        let [y, pi, r, g, z, c] = levels(now);
        let [next_y, next_pi, _, _, next_z, next_c] = levels(next);
        let discount = beta * (next_c / c).powf(-tau);
        let flexible_output = (1.0 - nu).powf(1.0 / tau) * g;
        let desired_rate =
            gamma / beta * target * (pi / target).powf(psi1) * (y / flexible_output).powf(psi2);
        Vector::from_vec(vec![
            discount / (gamma * next_z) * r / next_pi - 1.0,
            phi * (pi - target) * ((1.0 - 0.5 / nu) * pi + 0.5 * target / nu)
                - phi * discount * next_y / y * (next_pi - target) * next_pi
                + (1.0 - c.powf(tau)) / nu
                - 1.0,
            r.ln() - ((1.0 - rho_r) * desired_rate.ln() + rho_r * last[2] + shocks[0]),
            g.ln() - ((1.0 - rho_g) * self.g.ln() + rho_g * last[3] + shocks[1]),
            z.ln() - (rho_z * last[4] + shocks[2]),
            c / y + (1.0 - 1.0 / g) + phi / 2.0 * (pi - target).powi(2) - 1.0,
        ])
    }
}

/// The derivative of `f` at `point`, by central differences of fourth order.
pub fn jacobian(f: impl Fn(&Vector) -> Vector, point: &Vector) -> Matrix {
    const STEP: f64 = 2e-4;
    let columns: Vec<Vector> = (0..point.len())
        .map(|j| {
            let at = |steps: f64| {
                let mut moved = point.clone();
                moved[j] += steps * STEP;
                f(&moved)
            };
            ((at(1.0) - at(-1.0)) * 8.0 - (at(2.0) - at(-2.0))) / (12.0 * STEP)
        })
        .collect();
    Matrix::from_columns(&columns)
}
