//! Dense random matrix equations.

use infoset::Matrix;
use infoset::linalg::{Regulator, lyapunov};
use infoset_oracles::random::Draws;

use crate::{Result, VARIANTS, shrinkage};

fn transitions(draws: &mut Draws, states: usize, radius: f64) -> Vec<Matrix> {
    let first = draws.transition(states, radius);
    (0..VARIANTS).map(|k| &first * shrinkage(k)).collect()
}

/// `X = A X A' + Q`, where `A` has spectral radius 0.95.
pub struct Lyapunov {
    /// `A`, in each variant.
    pub transitions: Vec<Matrix>,
    /// `Q`.
    pub covariance: Matrix,
}

impl Lyapunov {
    /// The equation of this size.
    pub fn new(states: usize) -> Self {
        let mut draws = Draws::new(1);
        Self {
            transitions: transitions(&mut draws, states, 0.95),
            covariance: draws.covariance(states, states),
        }
    }

    /// `X`.
    pub fn solve(&self, variant: usize) -> Result<Matrix> {
        Ok(lyapunov(&self.transitions[variant], &self.covariance)?)
    }
}

/// A regulator with one control for every four states, and spectral radius 1.05 without control.
pub struct Riccati {
    /// `A`, in each variant.
    pub transitions: Vec<Matrix>,
    /// `B`.
    pub control: Matrix,
    /// `Q`.
    pub state_cost: Matrix,
    /// `R`.
    pub control_cost: Matrix,
}

impl Riccati {
    /// The problem of this size.
    pub fn new(states: usize) -> Self {
        let mut draws = Draws::new(2);
        let controls = states.div_ceil(4);
        Self {
            transitions: transitions(&mut draws, states, 1.05),
            control: draws.matrix(states, controls),
            state_cost: draws.covariance(states, states),
            control_cost: draws.covariance(controls, 2 * controls),
        }
    }

    /// The stabilising solution `P`.
    pub fn solve(&self, variant: usize) -> Result<Matrix> {
        let regulator = Regulator::new(
            self.transitions[variant].clone(),
            self.control.clone(),
            self.state_cost.clone(),
            self.control_cost.clone(),
        );
        Ok(regulator.solve()?.value)
    }
}
