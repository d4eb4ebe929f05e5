//! What the results on the model's responses and VARs share.

use infoset::{Matrix, StateSpace};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::six_state::SixState;

use super::model::{NewsAndNoise, Variable};
use crate::series::response;

/// Productivity and consumption, in levels.
pub const LEVELS: [Variable; 2] = [Variable::Productivity, Variable::Consumption];

/// Their names in figures.
pub const NAMES: [&str; 2] = ["Productivity", "Consumption"];

/// `Δa` and `c − a`. They are stationary, and keep the common trend of `a` and `c`.
pub const COINTEGRATED: [Variable; 2] = [Variable::ProductivityGrowth, Variable::Employment];

/// `Δa` and `Δc`.
pub const GROWTH: [Variable; 2] = [Variable::ProductivityGrowth, Variable::ConsumptionGrowth];

/// The library's solution, as seen through `variables`.
pub fn solved(model: NewsAndNoise, variables: &[Variable]) -> infoset::Result<StateSpace> {
    model.equilibrium(variables)?.variables()
}

/// The same model in the lecture's own form, which shares no code with the library.
pub fn six_state(model: NewsAndNoise) -> SixState {
    SixState {
        rho: model.rho,
        sigma_u: model.sigma_u,
        sigma_nu: model.sigma_nu,
    }
}

/// The largest gap between two lists of matrices, in multiples of `unit`.
pub fn largest_gap(expected: &[Matrix], computed: &[Matrix], unit: f64) -> f64 {
    let gaps: Vec<f64> = expected
        .iter()
        .zip(computed)
        .map(|(expected, computed)| gap(&(expected / unit), &(computed / unit)))
        .collect();
    largest(&gaps)
}

/// One entry of each matrix, with zero in place of what is only rounding error beside the rest.
pub fn plotted(matrices: &[Matrix], row: usize, column: usize) -> Vec<f64> {
    let rounding = 1e-11 * largest(matrices.iter().flatten());
    response(matrices, row, column)
        .into_iter()
        .map(|value| if value.abs() < rounding { 0.0 } else { value })
        .collect()
}
