//! Dynare's `lik_init=2`: a filter that starts from a wide prior, in place of the long run.

use infoset::{Prior, StateSpace};

use crate::{Matrix, Vector};

/// The listed variables as a process, and a prior under which, in the first period, they and the
/// lagged variables are independent with this variance. It may change in any release.
///
/// `rule` has a row for each variable, on the lagged ones and then the standardised shocks. The
/// states are the lagged variables, and then the other listed ones.
pub fn wide_start(
    rule: &Matrix,
    lagged: &[usize],
    variables: &[usize],
    variance: f64,
) -> infoset::Result<(StateSpace, Prior)> {
    let mut states = lagged.to_vec();
    for variable in variables {
        states.extend((!states.contains(variable)).then_some(variable));
    }
    let (rows, n) = (rule.select_rows(&states), states.len());
    let process = StateSpace::new(
        (rows.columns(0, lagged.len()).into_owned()).resize_horizontally(n, 0.0),
        rows.columns_range(lagged.len()..).into_owned(),
        Matrix::from_fn(variables.len(), n, |i, j| {
            f64::from(variables[i] == states[j])
        }),
    )?;
    let prior = Prior::new(Vector::zeros(n), &(Matrix::identity(n, n) * variance))?;
    Ok((process, prior.about_first_period()))
}
