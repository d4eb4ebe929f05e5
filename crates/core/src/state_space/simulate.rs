//! Paths from given or random shocks.

use infoset_linalg::internal::{BlockSparse, check_finite, check_matrix, transposed};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::schedule::Schedule;
use super::{Prior, StateSpace, check_vector};
use crate::{Matrix, Result, Vector};

/// A history of a state-space model, with one row for each period.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// `s`.
    pub states: Matrix,
    /// `y`.
    pub observations: Matrix,
    /// `ε`.
    pub shocks: Matrix,
}

/// A seeded stream of standard normal draws.
pub(crate) struct Normals(ChaCha8Rng);

impl Normals {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A position in a list of this length, which is not zero.
    pub fn index(&mut self, length: usize) -> usize {
        self.0.random_range(0..length)
    }

    pub fn vector(&mut self, length: usize) -> Vector {
        Vector::from_fn(length, |_, _| self.0.sample(StandardNormal))
    }
}

impl StateSpace {
    /// A random path. A longer path from the same seed starts with the shorter one.
    ///
    /// The initial state is drawn from the prior, with any diffuse part at its mean.
    pub fn simulate(&self, prior: &Prior, periods: usize, seed: u64) -> Result<Path> {
        Schedule::constant(self).simulate(prior, periods, seed)
    }

    /// The path after the state `initial`, under `shocks` with one row for each period.
    pub fn propagate(&self, initial: &Vector, shocks: &Matrix) -> Result<Path> {
        Schedule::constant(self).propagate(initial, shocks)
    }
}

impl Schedule<'_> {
    pub fn simulate(self, prior: &Prior, periods: usize, seed: u64) -> Result<Path> {
        self.require(periods)?;
        let schedule = self.starting_from(prior)?;
        let mut normals = Normals::new(seed);
        let factor = prior.factor()?;
        let initial = &prior.mean + factor * normals.vector(factor.ncols());
        let count = schedule.at(0).shocks();
        let shocks =
            Matrix::from_row_slice(periods, count, normals.vector(periods * count).as_slice());
        schedule.propagate(&initial, &shocks)
    }

    pub fn propagate(&self, initial: &Vector, shocks: &Matrix) -> Result<Path> {
        let (first, periods) = (self.at(0), shocks.nrows());
        self.require(periods)?;
        check_vector("initial state", initial, first.states())?;
        check_matrix("path of shocks", shocks, periods, first.shocks())?;
        let mut states = Matrix::zeros(periods, first.states());
        let mut observations = Matrix::zeros(periods, first.observables());
        let mut state = Matrix::from_column_slice(initial.len(), 1, initial.as_slice());
        let prepare = |model: &StateSpace| {
            [
                &model.transition,
                &model.shock_loading,
                &model.observation,
                &model.noise_loading,
            ]
            .map(BlockSparse::new)
        };
        for (period, (model, prepared)) in self.prepared(0..periods, prepare).enumerate() {
            let [transition, loading, observation, noise] = &*prepared;
            let shock = transposed(shocks).columns(period..period + 1).to_matrix();
            state = transition.times(&state) + loading.times(&shock);
            state.column_mut(0).axpy(1.0, &model.state_intercept, 1.0);
            let mut seen = observation.times(&state) + noise.times(&shock);
            seen.column_mut(0)
                .axpy(1.0, &model.observation_intercept, 1.0);
            states.row_mut(period).tr_copy_from(&state);
            observations.row_mut(period).tr_copy_from(&seen);
        }
        check_finite("simulated path", states.iter().chain(&observations))?;
        Ok(Path {
            states,
            observations,
            shocks: shocks.clone(),
        })
    }
}
