//! A solved economy together with its variables.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::{hstack, others, product, row_norms, sum, times, vstack, zeros};

use super::{Economy, EndogenousFilter};
use crate::state_space::moved_rows;
use crate::{Error, Matrix, Result, StateSpace};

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
        filter.economy().check_loadings(&on_states, &on_estimates)?;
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

    /// The listed variables and then the agents' estimates of them, on fewer states than the joint
    /// process has. It has the same shocks, and from a start at zero the same paths.
    ///
    /// Its state is last period's forecast of `ξ`, the agents' errors about that, and `ε[t]`. Elements
    /// of `ξ` that only hold a shock are left out, as are errors that never occur.
    pub fn process(&self, variables: &[usize]) -> Result<StateSpace> {
        let (on_states, on_estimates) = self.loadings(variables)?;
        self.process_of(&on_states, &on_estimates)
    }

    /// The same for any `G¹` and `G²`.
    pub(super) fn process_of(
        &self,
        on_states: &Matrix,
        on_estimates: &Matrix,
    ) -> Result<StateSpace> {
        let (economy, step) = (self.filter.economy(), &self.filter.steady);
        let (f, j, loading) = (
            economy.transition(),
            economy.state_feedback(),
            economy.shock_loading(),
        );
        let (r, shocks) = loading.shape();
        let mut fresh = moved_rows(loading);
        let (mut mistaken, steered) = (moved_rows(f), moved_rows(j));
        fresh.retain(|i| !mistaken.contains(i) && !steered.contains(i));
        let carried = others(r, &fresh);
        if step.error_covariance.iter().all(|x| x.is_finite()) {
            let factor = self.filter.factors().1;
            let (errors, terms) = (row_norms(&times(f, factor)), f.abs() * row_norms(factor));
            mistaken.retain(|&i| errors[i] > RANK_TOLERANCE * terms[i]);
        }
        let placed =
            |rows: &[usize]| Matrix::from_fn(r, rows.len(), |i, at| f64::from(rows[at] == i));
        let states = hstack(&[&placed(&carried), &zeros(r, mistaken.len()), loading]);
        let errors = economy.errors_of(step, &hstack(&[&placed(&mistaken), loading]));
        // a·ξ − b·f
        let mixed = |a: &Matrix, b: &Matrix| {
            let missed = hstack(&[&zeros(b.nrows(), carried.len()), &-product(b, &errors)]);
            sum(&product(a, &states), &missed)
        };
        let (steering, whole) = (j.select_rows(&carried), sum(on_states, on_estimates));
        let transition = vstack(&[
            &mixed(&(f.select_rows(&carried) + &steering), &steering),
            &mixed(&zeros(mistaken.len(), r), &-f.select_rows(&mistaken)),
            &zeros(shocks, states.ncols()),
        ]);
        StateSpace::new(
            transition,
            Matrix::identity(shocks, shocks).insert_rows(0, states.ncols() - shocks, 0.0),
            vstack(&[&mixed(&whole, on_estimates), &mixed(&whole, &whole)]),
        )
        .map(|process| process.with_unknown_start_of(carried.len()))
    }

    /// The equilibrium in which agents see the listed variables too.
    pub fn also_observing(&self, variables: &[usize]) -> Result<Self> {
        let (economy, (on_states, on_estimates)) =
            (self.filter.economy(), self.loadings(variables)?);
        let filter = Economy::from_loading(
            economy.transition().clone(),
            economy.shock_loading().clone(),
            vstack(&[economy.indicators(), &on_states]),
        )?
        .with_feedback(
            economy.state_feedback().clone(),
            vstack(&[economy.indicator_feedback(), &on_estimates]),
        )?
        .filter_from_known_trends()?;
        Self::new(filter, self.on_states.clone(), self.on_estimates.clone())
    }

    /// The rows of `G¹` and `G²` for some variables.
    fn loadings(&self, variables: &[usize]) -> Result<(Matrix, Matrix)> {
        Error::check_variables(variables, self.on_states.nrows())?;
        Ok((
            self.on_states.select_rows(variables),
            self.on_estimates.select_rows(variables),
        ))
    }

    /// The variables if agents saw the state: `ξ[t+1] = G ξ[t] + v[t+1]` and `y = (G¹ + G²) ξ`.
    pub fn full_information(&self) -> Result<StateSpace> {
        let economy = self.filter.economy();
        StateSpace::new(
            economy.full_information_transition(),
            economy.shock_loading().clone(),
            sum(&self.on_states, &self.on_estimates),
        )
        .map(StateSpace::with_unknown_start)
    }
}
