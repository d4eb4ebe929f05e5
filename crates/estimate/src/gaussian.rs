//! Normal distributions fitted to draws.

use std::f64::consts::TAU;

use infoset_linalg::{Matrix, Vector};

use crate::random::{Generator, normals};

/// The mean and covariance of points with these weights, of which there is at least one.
pub fn moments<'a>(
    size: usize,
    points: impl Iterator<Item = (&'a Vector, f64)> + Clone,
) -> (Vector, Matrix) {
    let (mut mean, mut total) = (Vector::zeros(size), 0.0);
    for (point, weight) in points.clone() {
        total += weight;
        // Unlike a sum, this leaves the mean of equal points exact, and so their variance zero.
        mean += (point - &mean) * (weight / total);
    }
    let mut covariance = Matrix::zeros(size, size);
    for (point, weight) in points {
        let gap = point - &mean;
        covariance.ger(weight / total, &gap, &gap, 1.0);
    }
    (mean, covariance)
}

/// The lower Cholesky factor, if the matrix is positive definite by more than rounding.
pub fn factor(covariance: &Matrix) -> Option<Matrix> {
    let factor = covariance.clone().cholesky()?.unpack();
    let sound = |i: usize| factor[(i, i)].powi(2) > 1e-14 * covariance[(i, i)];
    (0..factor.nrows()).all(sound).then_some(factor)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gaussian {
    pub mean: Vector,
    /// Lower triangular, with a positive diagonal.
    pub factor: Matrix,
    log_constant: f64,
}

impl Gaussian {
    pub fn new(mean: Vector, covariance: &Matrix) -> Option<Self> {
        let factor = factor(covariance)?;
        let is_finite = mean.iter().chain(&factor).all(|it| it.is_finite());
        is_finite.then(|| Self::with_factor(mean, factor))
    }

    pub fn with_factor(mean: Vector, factor: Matrix) -> Self {
        let log_constant = -factor
            .map_diagonal(|pivot| pivot.ln() + 0.5 * TAU.ln())
            .sum();
        Self {
            mean,
            factor,
            log_constant,
        }
    }

    /// Minus the log density at the mean.
    pub fn log_volume(&self) -> f64 {
        -self.log_constant
    }

    /// The gap from the mean, in coordinates that are independent and standard.
    pub fn standardise(&self, point: &Vector) -> Vector {
        let mut gap = point - &self.mean;
        self.factor.solve_lower_triangular_mut(&mut gap);
        gap
    }

    /// The squared distance from the mean, in standard deviations.
    pub fn distance(&self, point: &Vector) -> f64 {
        self.standardise(point).norm_squared()
    }

    pub fn log_density(&self, point: &Vector) -> f64 {
        self.log_constant - 0.5 * self.distance(point)
    }

    pub fn draw(&self, generator: &mut Generator) -> Vector {
        &self.mean + &self.factor * normals(generator, self.mean.len())
    }
}
