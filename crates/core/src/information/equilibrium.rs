//! A solved economy together with its variables.

use infoset_linalg::internal::sum;

use super::EndogenousFilter;
use crate::{Matrix, Result, StateSpace};

/// The agents' filter and the variables `y = G¹ξ + G²ξ̂`.
///
/// Its three state-space models have the same shocks, so their responses can be set side by side.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    filter: EndogenousFilter,
    on_states: Matrix,
    on_estimates: Matrix,
}

impl Equilibrium {
    /// The equilibrium with the given `G¹` and `G²`.
    pub fn new(filter: EndogenousFilter, on_states: Matrix, on_estimates: Matrix) -> Result<Self> {
        filter
            .economy()
            .joint_observation(&on_states, &on_estimates)?;
        Ok(Self {
            filter,
            on_states,
            on_estimates,
        })
    }

    /// The agents' filter.
    pub fn filter(&self) -> &EndogenousFilter {
        &self.filter
    }

    /// `G¹`.
    pub fn on_states(&self) -> &Matrix {
        &self.on_states
    }

    /// `G²`.
    pub fn on_estimates(&self) -> &Matrix {
        &self.on_estimates
    }

    /// The variables `y`, on the joint process of states and filtering errors.
    pub fn variables(&self) -> Result<StateSpace> {
        self.filter.outcomes(&self.on_states, &self.on_estimates)
    }

    /// The agents' estimates `(G¹ + G²) ξ̂` of the variables, on the same process.
    pub fn estimates(&self) -> Result<StateSpace> {
        let (rows, columns) = self.on_states.shape();
        self.filter.outcomes(
            &Matrix::zeros(rows, columns),
            &sum(&self.on_states, &self.on_estimates),
        )
    }

    /// The variables if agents saw the state: `ξ[t+1] = G ξ[t] + v[t+1]` and `y = (G¹ + G²) ξ`.
    pub fn full_information(&self) -> Result<StateSpace> {
        let economy = self.filter.economy();
        StateSpace::new(
            economy.full_information_transition(),
            economy.shock_loading().clone(),
            sum(&self.on_states, &self.on_estimates),
        )
    }
}
