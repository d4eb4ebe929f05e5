//! Seeded random matrices and models.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::dense::spectral_radius;
use crate::{Matrix, Vector, riccati};

/// A seeded source of random numbers.
pub struct Draws(ChaCha8Rng);

/// The sizes of a random economy, in BGW's symbols.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// `r`.
    pub states: usize,
    /// `s`, the rank of `Q`.
    pub shocks: usize,
    /// `n`.
    pub indicators: usize,
    /// The spectral radius of `F`.
    pub radius: f64,
}

/// The matrices of BGW's (6), (7) and (11). The rule makes `F + F_c η'` stable.
#[derive(Clone, Debug)]
pub struct RandomEconomy {
    /// `F_ξ`.
    pub transition: Matrix,
    /// A factor of `Q` with `s` columns.
    pub loading: Matrix,
    /// `H_ξ'`.
    pub indicators: Matrix,
    /// `F_c`.
    pub choices_on_states: Matrix,
    /// `H_c`.
    pub choices_on_indicators: Matrix,
    /// `η'`.
    pub rule: Matrix,
}

impl RandomEconomy {
    /// `Q`.
    pub fn shock_covariance(&self) -> Matrix {
        &self.loading * self.loading.transpose()
    }
}

impl Draws {
    /// A stream that is independent of the library's simulations with the same seed.
    pub fn new(seed: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(1);
        Self(generator)
    }

    /// A standard normal number.
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// A uniform number between the bounds.
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// A whole number between the bounds, both included.
    pub fn count(&mut self, low: usize, high: usize) -> usize {
        self.0.random_range(low..=high)
    }

    /// Standard normal entries.
    pub fn matrix(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_fn(rows, columns, |_, _| self.normal())
    }

    /// Standard normal entries.
    pub fn vector(&mut self, length: usize) -> Vector {
        Vector::from_fn(length, |_, _| self.normal())
    }

    /// A covariance matrix of the given rank.
    pub fn covariance(&mut self, size: usize, rank: usize) -> Matrix {
        let factor = self.matrix(size, rank);
        &factor * factor.transpose()
    }

    /// A square matrix with the given spectral radius.
    pub fn transition(&mut self, size: usize, radius: f64) -> Matrix {
        let matrix = self.matrix(size, size);
        &matrix * (radius / spectral_radius(&matrix))
    }

    /// A change of basis with singular values between 1/3 and 3.
    pub fn basis(&mut self, size: usize) -> Matrix {
        let stretch = Vector::from_fn(size, |_, _| 3.0_f64.powf(self.uniform(-1.0, 1.0)));
        self.matrix(size, size).qr().q()
            * Matrix::from_diagonal(&stretch)
            * self.matrix(size, size).qr().q()
    }

    /// A diagonal change of units between 1e-6 and 1e6. Each end comes up one time in four.
    pub fn units(&mut self, size: usize) -> Matrix {
        Matrix::from_diagonal(&Vector::from_fn(size, |_, _| {
            10.0_f64.powf(self.uniform(-12.0, 12.0).clamp(-6.0, 6.0))
        }))
    }

    /// Up to `most` states, any number of shocks and indicators up to that, and a radius up to 1.5.
    pub fn shape(&mut self, most: usize) -> Shape {
        let states = self.count(1, most);
        Shape {
            states,
            shocks: self.count(1, states),
            indicators: self.count(1, states),
            radius: self.uniform(0.1, 1.5),
        }
    }

    /// A dense economy of the given shape, with one to three choice variables.
    pub fn economy(&mut self, shape: Shape) -> RandomEconomy {
        let (r, choices) = (shape.states, self.count(1, 3));
        let (transition, choices_on_states) =
            (self.transition(r, shape.radius), self.matrix(r, choices));
        let (identity, control_cost) = (Matrix::identity(r, r), Matrix::identity(choices, choices));
        let (_, rule) = riccati::regulate(
            &transition,
            &choices_on_states,
            &identity,
            &control_cost,
            &identity,
            300,
        );
        RandomEconomy {
            transition,
            loading: self.matrix(r, shape.shocks),
            indicators: self.matrix(shape.indicators, r),
            choices_on_states,
            choices_on_indicators: self.matrix(shape.indicators, choices),
            rule,
        }
    }
}
