//! BGW's economy run forward one period at a time, beside its twin with full information.

use crate::random::RandomEconomy;
use crate::{Matrix, Vector, riccati};

/// Paths from a known state of zero, with one row for each period.
pub struct History {
    /// `ξ[t]`.
    pub states: Matrix,
    /// `ξ̂[t]`.
    pub estimates: Matrix,
    /// `ξ*[t]`: the states under the same shocks, had agents seen them.
    pub full_information: Matrix,
}

/// Enough periods for a response with this root to fall by a factor of e⁻³⁰.
pub fn horizon(root: f64) -> usize {
    60 + (30.0 / (1.0 - root)) as usize
}

/// The last of `periods` steps of (14)–(16), from `P₀ = I`.
pub fn settled(model: &RandomEconomy, periods: usize) -> riccati::Step {
    let (q, r) = (model.shock_covariance(), model.transition.nrows());
    let start = Matrix::identity(r, r);
    riccati::filter_after(&model.transition, &q, &model.indicators, start, periods)
}

/// Equations (6), (11) and (17) when agents give the weight `parallel_gain` to the news in the
/// indicators. Each row of `shocks` holds one period's standardised shocks.
pub fn history(model: &RandomEconomy, parallel_gain: &Matrix, shocks: &Matrix) -> History {
    let (periods, r) = (shocks.nrows(), model.transition.nrows());
    let mut history = History {
        states: Matrix::zeros(periods, r),
        estimates: Matrix::zeros(periods, r),
        full_information: Matrix::zeros(periods, r),
    };
    let advance = |state: &Vector, belief: &Vector| {
        &model.transition * state + &model.choices_on_states * (&model.rule * belief)
    };
    let (mut state, mut estimate, mut twin) =
        (Vector::zeros(r), Vector::zeros(r), Vector::zeros(r));
    for t in 0..periods {
        let shock = &model.loading * shocks.row(t).transpose();
        let forecast = advance(&estimate, &estimate);
        state = advance(&state, &estimate) + &shock;
        twin = advance(&twin, &twin) + shock;
        estimate = &forecast + parallel_gain * (&model.indicators * (&state - &forecast));
        history.states.set_row(t, &state.transpose());
        history.estimates.set_row(t, &estimate.transpose());
        history.full_information.set_row(t, &twin.transpose());
    }
    history
}

/// The [`history`] after one standard deviation of one shock in the first period.
pub fn response(
    model: &RandomEconomy,
    parallel_gain: &Matrix,
    shock: usize,
    periods: usize,
) -> History {
    let mut shocks = Matrix::zeros(periods, model.loading.ncols());
    shocks[(0, shock)] = 1.0;
    history(model, parallel_gain, &shocks)
}
