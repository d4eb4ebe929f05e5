//! Cerdá's model solved in the space of all its shocks, without any recursion for the estimates.
//!
//! An expectation is an orthogonal projection `Π` in that space, so (2.1) is the linear equation
//! `Y = W + Σ Bᵢ Y Πᵢ` in the loadings `Y` of `y[t]`.

use crate::dense::inverse;
use crate::random::Draws;
use crate::stacked::{Affine, Sample};
use crate::{Matrix, Vector};

/// `y = mean + A y₋₁ + Σ Bᵢ ŷ[t|t−i] + u`, `z = M y + v`. In initial periods `A = 0` and there is no `B`.
#[derive(Clone, Debug)]
pub struct Period {
    /// `m` in an initial period, and zero later.
    pub mean: Vector,
    /// `A`.
    pub transition: Matrix,
    /// `B₁, …, B_p`.
    pub weights: Vec<Matrix>,
    /// A square factor of `R`, or of `S`.
    pub shock_factor: Matrix,
    /// `M`.
    pub observation: Matrix,
    /// A square, invertible factor of `V`.
    pub noise_factor: Matrix,
}

impl Period {
    /// `R` (or `S`) and `V`.
    pub fn covariances(&self) -> (Matrix, Matrix) {
        let square = |factor: &Matrix| factor * factor.transpose();
        (square(&self.shock_factor), square(&self.noise_factor))
    }
}

/// A model whose matrices are drawn anew in each period. The first `max(lags, 1)` are initial.
pub fn random_periods(
    draws: &mut Draws,
    states: usize,
    observables: usize,
    lags: usize,
    count: usize,
) -> Vec<Period> {
    let period = |t: usize| {
        let initial = t < lags.max(1);
        let weight =
            |draws: &mut Draws| draws.matrix(states, states).normalize() * (0.6 / lags as f64);
        Period {
            mean: draws.vector(states) * f64::from(initial),
            transition: draws.matrix(states, states).normalize() * f64::from(!initial),
            weights: (0..if initial { 0 } else { lags })
                .map(|_| weight(draws))
                .collect(),
            shock_factor: draws.matrix(states, states),
            observation: draws.matrix(observables, states),
            noise_factor: draws.basis(observables),
        }
    };
    (0..count).map(period).collect()
}

/// Every variable of the model as a function of all its shocks.
pub struct Stacked {
    /// `y[t]`.
    pub states: Vec<Affine>,
    /// `z[t]`.
    pub observations: Vec<Affine>,
    /// `u[t]`.
    pub shocks: Vec<Affine>,
    /// `v[t]`.
    pub noise: Vec<Affine>,
    /// The number of standard normal shocks.
    pub dimension: usize,
}

impl Stacked {
    /// Solves the model period by period, by one large linear system each.
    pub fn new(periods: &[Period]) -> Self {
        let (m, n) = periods[0].observation.shape();
        let dimension = periods.len() * (n + m);
        let mut model = Self {
            states: Vec::new(),
            observations: Vec::new(),
            shocks: Vec::new(),
            noise: Vec::new(),
            dimension,
        };
        let unused_data = Matrix::zeros(periods.len(), m);
        let mut projectors: Vec<Matrix> = Vec::new();
        for (t, period) in periods.iter().enumerate() {
            let u = Affine::shocks(&period.shock_factor, t * (n + m), dimension);
            let v = Affine::shocks(&period.noise_factor, t * (n + m) + n, dimension);
            let mut y = u.shifted(&period.mean);
            if let Some(previous) = model.states.last() {
                y = y.plus(&previous.mapped(&period.transition));
            }
            // Only the shocks of earlier periods are projected on.
            let past = t * (n + m);
            let mut on_mean = Matrix::identity(n, n);
            let mut on_loadings = Matrix::identity(n * past, n * past);
            for (weight, projector) in period.weights.iter().zip(projectors.iter().rev()) {
                on_mean -= weight;
                on_loadings -= projector.view((0, 0), (past, past)).kronecker(weight);
            }
            y.mean = inverse(&on_mean) * y.mean;
            if !period.weights.is_empty() {
                let given = Vector::from_column_slice(&y.loading.as_slice()[..n * past]);
                let solved = on_loadings.lu().solve(&given).unwrap_or(given * f64::NAN);
                y.loading.as_mut_slice()[..n * past].copy_from_slice(solved.as_slice());
            }
            model
                .observations
                .push(y.mapped(&period.observation).plus(&v));
            projectors.push(model.sample(&unused_data, t).projector());
            model.states.push(y);
            model.shocks.push(u);
            model.noise.push(v);
        }
        model
    }

    /// The sample `z[0], …, z[last]`.
    pub fn sample(&self, data: &Matrix, last: usize) -> Sample {
        Sample::new(&self.observations[..=last], data, self.dimension)
    }
}

/// The values of one variable for each period, as rows.
pub fn path(variables: &[Affine], shocks: &Vector) -> Matrix {
    Matrix::from_rows(
        &variables
            .iter()
            .map(|variable| variable.value(shocks).transpose())
            .collect::<Vec<_>>(),
    )
}
