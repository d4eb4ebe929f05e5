//! The Kalman filter and what is built on it.

mod histories;
mod inference;
mod marginals;
mod moments;
mod recovery;
mod singular;
mod starts;

use infoset::StateSpace;
use infoset_oracles::random::Draws;

/// A dense model with intercepts, in which the same shocks move states and observations.
pub fn random_model(
    draws: &mut Draws,
    states: usize,
    observables: usize,
    shocks: usize,
    radius: f64,
) -> StateSpace {
    let rank = draws.count(1, states);
    let loading = draws.matrix(states, rank) * draws.matrix(rank, shocks);
    StateSpace::new(
        draws.transition(states, radius),
        loading,
        draws.matrix(observables, states),
    )
    .and_then(|model| model.with_noise_loading(draws.matrix(observables, shocks)))
    .and_then(|model| model.with_state_intercept(draws.vector(states)))
    .and_then(|model| model.with_observation_intercept(draws.vector(observables)))
    .unwrap()
}
