//! Time-series models over a whole sample at once, with no recursion on beliefs.

use std::f64::consts::TAU;

use crate::dense::{deviation, lyapunov, symmetric_eigen};
use crate::stacked::{Affine, Sample};
use crate::{Matrix, Vector};

/// Every state and observation of `s = T s₋₁ + R ε`, `y = d + Z s + D ε`, from the stationary distribution.
///
/// The stacked shocks are those behind the initial state, then each period's `ε`.
pub struct Stationary {
    /// `s` in each period.
    pub states: Vec<Affine>,
    /// `y` in each period.
    pub observations: Vec<Affine>,
}

impl Stationary {
    /// The model with the matrices `[T, R, Z, D]` and the intercept `d`.
    pub fn new([t, r, z, noise]: [&Matrix; 4], intercept: &Vector, periods: usize) -> Self {
        let (values, vectors) = symmetric_eigen(&lyapunov(t, &(r * r.transpose())));
        let roots = Vector::from_vec(values).map(deviation);
        let total = r.nrows() + periods * r.ncols();
        let mut state = Affine::shocks(&(vectors * Matrix::from_diagonal(&roots)), 0, total);
        let (mut states, mut observations) = (Vec::new(), Vec::new());
        for period in 0..periods {
            let fresh = |loading| Affine::shocks(loading, r.nrows() + period * r.ncols(), total);
            state = state.mapped(t).plus(&fresh(r));
            observations.push(state.mapped(z).plus(&fresh(noise)).shifted(intercept));
            states.push(state.clone());
        }
        Self {
            states,
            observations,
        }
    }

    /// The first `periods` rows of `data`, to condition on.
    pub fn given(&self, data: &Matrix, periods: usize) -> Sample {
        Sample::new(
            &self.observations[..periods],
            data,
            self.states[0].loading.ncols(),
        )
    }
}

/// The variance of `y = φ y₋₁ + ε + θ ε₋₁`, where `ε` has the standard deviation `σ`.
pub fn arma_variance([phi, theta, sigma]: [f64; 3]) -> f64 {
    sigma.powi(2) * (1.0 + (phi + theta).powi(2) / (1.0 - phi * phi))
}

/// The log density of a sample from that process, from its full covariance matrix; NaN if it has none.
pub fn arma_log_density(parameters: [f64; 3], data: &[f64]) -> f64 {
    let ([phi, theta, sigma], n) = (parameters, data.len());
    let variance = arma_variance(parameters);
    let first = phi * variance + theta * sigma.powi(2);
    let covariance = Matrix::from_fn(n, n, |i, j| match i.abs_diff(j) {
        0 => variance,
        lag => first * phi.powi(lag as i32 - 1),
    });
    covariance.cholesky().map_or(f64::NAN, |factor| {
        let data = Vector::from_column_slice(data);
        -0.5 * (n as f64 * TAU.ln() + factor.ln_determinant() + data.dot(&factor.solve(&data)))
    })
}

/// `y[t] = x[t]'β[t] + u[t]` with random-walk coefficients, as one weighted regression for all `β[t]`.
pub struct DriftingRegression {
    /// The estimates, with one row for each period.
    pub coefficients: Matrix,
    /// Their standard errors.
    pub standard_errors: Matrix,
    /// The log density of the data under a flat prior of height `(2π)^(−k/2)` on the first `β`.
    pub log_likelihood: f64,
}

impl DriftingRegression {
    /// `noise` and `drift` are the standard deviations of `u` and of each coefficient's change.
    pub fn new(regressors: &Matrix, data: &[f64], noise: f64, drift: &[f64]) -> Self {
        let (n, k) = regressors.shape();
        // One equation for each observation, then one for each change in a coefficient.
        let mut design = Matrix::zeros(n + (n - 1) * k, n * k);
        let mut target = Vector::zeros(design.nrows());
        for t in 0..n {
            target[t] = data[t] / noise;
            for j in 0..k {
                design[(t, t * k + j)] = regressors[(t, j)] / noise;
            }
        }
        for i in 0..(n - 1) * k {
            design[(n + i, i)] = -1.0 / drift[i % k];
            design[(n + i, i + k)] = 1.0 / drift[i % k];
        }
        let (factors, mut rotated) = (design.qr(), target);
        factors.q_tr_mul(&mut rotated);
        let triangle = factors.r();
        let root = triangle
            .solve_upper_triangular(&Matrix::identity(n * k, n * k))
            .unwrap_or(&triangle * f64::NAN);
        let estimates = &root * rotated.rows(0, n * k);
        Self {
            coefficients: Matrix::from_row_slice(n, k, estimates.as_slice()),
            standard_errors: Matrix::from_fn(n, k, |t, j| root.row(t * k + j).norm()),
            log_likelihood: -(n as f64) * (0.5 * TAU.ln() + noise.ln())
                - (n - 1) as f64 * drift.iter().map(|sd| sd.ln()).sum::<f64>()
                - triangle.diagonal().map(|x| x.abs().ln()).sum()
                - 0.5 * rotated.rows_range(n * k..).norm_squared(),
        }
    }
}
