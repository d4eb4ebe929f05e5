//! How far an economy strays from its twin with full information.

use infoset::{EndogenousFilter, Matrix, StateSpace};

/// The process of `ξ − ξ*`. Subtracting (9) from (22) removes the shocks from the top block.
pub fn departures(filter: &EndogenousFilter) -> infoset::Result<StateSpace> {
    let (joint, r) = (filter.joint_process()?, filter.error_covariance().nrows());
    let mut loading = joint.shock_loading().clone();
    loading.rows_mut(0, r).fill(0.0);
    StateSpace::new(
        joint.transition().clone(),
        loading,
        Matrix::identity(r, 2 * r),
    )
}

/// The responses to one shock, with a row for each period and a column for each observable.
pub fn responses_to(model: &StateSpace, shock: usize, periods: usize) -> infoset::Result<Matrix> {
    let responses = model.impulse_responses(periods)?;
    Ok(Matrix::from_fn(periods, model.observables(), |t, i| {
        responses[t][(i, shock)]
    }))
}
