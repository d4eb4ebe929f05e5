//! The lecture's economy, handed to the library.

use infoset::{Economy, EndogenousFilter, Matrix, StateSpace};
use infoset_oracles::six_state::SixState;
use nalgebra::dmatrix;
use proptest::prelude::*;

pub const BENCHMARK: SixState = SixState {
    rho: 0.891,
    sigma_u: 0.67,
    sigma_nu: 0.89,
};

/// Persistence up to 0.95, and noise from a thirtieth of `σ_u` to thirty times it.
pub fn models() -> impl Strategy<Value = SixState> {
    (0.05..0.95, 0.2..5.0, -1.5..1.5).prop_map(|(rho, sigma_u, power): (f64, f64, f64)| SixState {
        rho,
        sigma_u,
        sigma_nu: sigma_u * 10.0_f64.powf(power),
    })
}

/// The consumers' filter for the state `(x, x₋₁, z, ν, a₋₁)`.
pub fn consumers(model: SixState) -> EndogenousFilter {
    let [a, b, c, _] = model.matrices();
    let (mut transition, mut loading, mut seen) = (
        a.resize(5, 5, 0.0),
        b.resize(5, 3, 0.0),
        c.resize(2, 5, 0.0),
    );
    transition.row_mut(4).copy_from(&seen.row(0));
    (loading[(3, 2)], seen[(1, 3)]) = (model.sigma_nu, 1.0);
    Economy::from_loading(transition, loading, seen)
        .unwrap()
        .filter()
        .unwrap()
}

pub const A: usize = 0;
pub const C: usize = 1;
pub const S: usize = 2;
pub const GROWTH: usize = 3;
pub const EMPLOYMENT: usize = 4;

/// The solved economy, seen through some of `a`, `c`, `s`, `Δa` and `c − a`.
pub fn observing(model: SixState, variables: &[usize]) -> StateSpace {
    let on_states = dmatrix![
        1.0, 0.0, 1.0, 0.0, 0.0;
        0.0, 0.0, 0.0, 0.0, 0.0;
        1.0, 0.0, 0.0, 1.0, 0.0;
        1.0, 0.0, 1.0, 0.0, -1.0;
        -1.0, 0.0, -1.0, 0.0, 0.0
    ];
    let on_estimates: Matrix = dmatrix![0.0; 1.0; 0.0; 0.0; 1.0]
        * dmatrix![1.0, -model.rho, 0.0, 0.0, 0.0]
        / (1.0 - model.rho);
    consumers(model)
        .outcomes(
            &on_states.select_rows(variables),
            &on_estimates.select_rows(variables),
        )
        .unwrap()
}
