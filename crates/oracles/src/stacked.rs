//! Conditioning by brute force: every variable is an affine function of all the sample's shocks.

use std::f64::consts::TAU;

use crate::dense::{deviation, lyapunov, symmetric_eigen};
use crate::{Matrix, Vector};

/// The random vector `mean + loading · e`, where `e` stacks independent standard normal shocks.
#[derive(Clone, Debug)]
pub struct Affine {
    /// The mean.
    pub mean: Vector,
    /// One column for each shock of the whole sample.
    pub loading: Matrix,
}

impl Affine {
    /// `factor` times the shocks from `start` on, out of `total`.
    pub fn shocks(factor: &Matrix, start: usize, total: usize) -> Self {
        let mut loading = Matrix::zeros(factor.nrows(), total);
        loading.columns_mut(start, factor.ncols()).copy_from(factor);
        Self {
            mean: Vector::zeros(factor.nrows()),
            loading,
        }
    }

    /// `matrix · self`.
    pub fn mapped(&self, matrix: &Matrix) -> Self {
        Self {
            mean: matrix * &self.mean,
            loading: matrix * &self.loading,
        }
    }

    /// `self + other`.
    pub fn plus(&self, other: &Self) -> Self {
        Self {
            mean: &self.mean + &other.mean,
            loading: &self.loading + &other.loading,
        }
    }

    /// `self + constant`.
    pub fn shifted(&self, constant: &Vector) -> Self {
        Self {
            mean: &self.mean + constant,
            loading: self.loading.clone(),
        }
    }

    /// The value under the given shocks.
    pub fn value(&self, shocks: &Vector) -> Vector {
        &self.mean + &self.loading * shocks
    }
}

/// A stacked sample, whose observations must be linearly independent.
pub struct Sample {
    /// An orthonormal basis of the observations' loadings.
    basis: Matrix,
    /// The data in that basis.
    coordinates: Vector,
    log_determinant: f64,
}

impl Sample {
    /// Row `t` of `data` holds the values of `observations[t]`, with NaN for the missing ones.
    pub fn new(observations: &[Affine], data: &Matrix, shocks: usize) -> Self {
        let cells = observations
            .iter()
            .enumerate()
            .flat_map(|(t, y)| (0..y.mean.len()).map(move |i| (t, i)));
        let seen: Vec<(usize, usize)> = cells.filter(|&cell| !data[cell].is_nan()).collect();
        if seen.is_empty() {
            return Self {
                basis: Matrix::zeros(shocks, 0),
                coordinates: Vector::zeros(0),
                log_determinant: 0.0,
            };
        }
        let loadings = Matrix::from_fn(shocks, seen.len(), |k, j| {
            observations[seen[j].0].loading[(seen[j].1, k)]
        });
        let deviations = Vector::from_iterator(
            seen.len(),
            seen.iter()
                .map(|&(t, i)| data[(t, i)] - observations[t].mean[i]),
        );
        let (basis, triangle) = loadings.qr().unpack();
        Self {
            basis,
            coordinates: triangle
                .tr_solve_upper_triangular(&deviations)
                .unwrap_or(deviations * f64::NAN),
            log_determinant: 2.0 * triangle.diagonal().map(|x| x.abs().ln()).sum(),
        }
    }

    /// The orthogonal projection onto the observations, in the space of shocks.
    pub fn projector(&self) -> Matrix {
        &self.basis * self.basis.transpose()
    }

    /// The mean and covariance of `variable` given the sample.
    pub fn project(&self, variable: &Affine) -> (Vector, Matrix) {
        let explained = &variable.loading * &self.basis;
        let residual = &variable.loading - &explained * self.basis.transpose();
        (
            &variable.mean + explained * &self.coordinates,
            &residual * residual.transpose(),
        )
    }

    /// The log of the sample's joint normal density.
    pub fn log_density(&self) -> f64 {
        -0.5 * (self.coordinates.len() as f64 * TAU.ln()
            + self.log_determinant
            + self.coordinates.norm_squared())
    }
}

/// The log density of `data` under `s = T s₋₁ + R ε`, `y = Z s`, from the stationary distribution.
pub fn stationary_log_density(t: &Matrix, r: &Matrix, z: &Matrix, data: &Matrix) -> f64 {
    let (values, vectors) = symmetric_eigen(&lyapunov(t, &(r * r.transpose())));
    let roots = Vector::from_iterator(values.len(), values.iter().map(|x| deviation(*x)));
    let (states, shocks) = r.shape();
    let total = states + data.nrows() * shocks;
    let mut state = Affine::shocks(&(vectors * Matrix::from_diagonal(&roots)), 0, total);
    let observe = |period: usize| {
        state = state
            .mapped(t)
            .plus(&Affine::shocks(r, states + period * shocks, total));
        state.mapped(z)
    };
    Sample::new(
        &(0..data.nrows()).map(observe).collect::<Vec<_>>(),
        data,
        total,
    )
    .log_density()
}
