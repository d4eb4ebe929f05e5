//! A model file's linear-quadratic policy problem, in Svensson's form.
//!
//! The predetermined variables are the lags and the shocks, and all of the file's variables count as
//! forward-looking. Each instrument adds an equation that sets one of them.

use infoset::linalg::covariance_factor;
use infoset::{Block, Equilibrium, Matrix, PolicyModel, PolicyOutcome, Start, StateSpace, Vector};
use infoset_model::Planner;
use nalgebra::{dmatrix, stack};

use super::equations::{Observer, Problem};
use crate::{Error, ErrorKind, PlannerLoss, Result};

pub(super) struct Policy {
    pub informed: StateSpace,
    pub equilibrium: Option<Equilibrium>,
    pub steady_state: Vector,
    pub loss: PlannerLoss,
}

/// What drives the economy besides its own lags.
struct Forcing {
    /// Its effect in the equations.
    loading: Matrix,
    /// One for a constant, and zero for shocks.
    persistence: f64,
    /// The loss as a quadratic form in the variables and, for a constant, the constant.
    weights: Matrix,
}

pub(super) fn solve(
    problem: &Problem,
    planner: &Planner,
    seen: Option<&Observer>,
) -> Result<Policy> {
    let system = &problem.system;
    if seen.is_some() && planner.instruments.is_empty() {
        return Err(Error::new(
            ErrorKind::Model,
            "under partial information it matters which variables the planner sets from estimates: add the option instruments=(...)",
        ));
    }
    // First-order conditions do not care about the sign, so files give either a loss or a welfare.
    let sign = if planner.hessian.trace() < 0.0 {
        -0.5
    } else {
        0.5
    };
    let shocks = |loading: Matrix| Forcing {
        loading,
        persistence: 0.0,
        weights: &planner.hessian * sign,
    };
    let outcome = |forcing: Forcing, seen| {
        optimum(problem, planner, &forcing, seen).map_err(|error| match error {
            infoset::Error::LossNotConvex { target, .. } => Error::new(ErrorKind::Model, format!(
                "the planner's objective is neither convex nor concave (see {}), so it is not a linear-quadratic loss",
                system.variables.get(target).map_or("its linear terms", String::as_str)
            )),
            other => problem.explain(other),
        })
    };

    let certain = outcome(shocks(system.shock.clone()), None)?
        .equilibrium(&[Block::Forward])?
        .full_information()?;
    let actual = outcome(shocks(&system.shock * &problem.shock_factor), seen)?;
    let mut steady_state = system.steady_state.clone();
    if planner.gradient.amax() > 0.0 || planner.constants.amax() > 0.0 {
        let gradient = Matrix::from_column_slice(
            planner.gradient.len(),
            1,
            (&planner.gradient * sign).as_slice(),
        );
        // The objective's own constant is irrelevant. Any that is large enough completes the square.
        let square = |constant: &f64| stack![&planner.hessian * sign, gradient; gradient.transpose(), dmatrix![*constant]];
        let constant = (-12..24)
            .map(|power| 10.0_f64.powi(power))
            .find(|constant| covariance_factor(&square(constant)).is_ok());
        let loading =
            Matrix::from_column_slice(planner.constants.len(), 1, planner.constants.as_slice());
        let levels = outcome(
            Forcing {
                loading,
                persistence: 1.0,
                weights: square(&constant.unwrap_or(0.0)),
            },
            None,
        )?;
        steady_state = limit(
            &levels.equilibrium(&[Block::Forward])?.full_information()?,
            problem.lagged.len(),
        )?;
    }
    Ok(Policy {
        informed: problem.informed(certain.transition().clone(), certain.observation())?,
        equilibrium: seen
            .map(|_| actual.equilibrium(&[Block::Forward]))
            .transpose()?,
        steady_state,
        loss: PlannerLoss {
            period_zero: match actual.loss(Start::PeriodZero) {
                Err(infoset::Error::InfiniteLoss) => None,
                loss => Some(loss?),
            },
            timeless: actual.loss(Start::Timeless).ok(),
        },
    })
}

fn optimum(
    problem: &Problem,
    planner: &Planner,
    forcing: &Forcing,
    seen: Option<&Observer>,
) -> infoset::Result<PolicyOutcome> {
    let system = &problem.system;
    let ((equations, n), lags, forces) = (
        system.current.shape(),
        problem.lagged.len(),
        forcing.loading.ncols(),
    );
    let (states, free, identity) = (lags + forces, n - equations, Matrix::identity(n, n));
    // With full information and commitment the planner sets every variable, so any will do.
    let instruments = if planner.instruments.is_empty() {
        (0..free).collect()
    } else {
        planner.instruments.clone()
    };

    let (mut actual, mut estimated) = (
        Matrix::zeros(states + n, states + n),
        Matrix::zeros(states + n, states + n),
    );
    actual
        .view_mut((0, states), (lags, n))
        .copy_from(&identity.select_rows(&problem.lagged));
    actual
        .view_mut((lags, lags), (forces, forces))
        .fill_diagonal(forcing.persistence);
    estimated
        .view_mut((states, states), (equations, n))
        .copy_from(&system.expected);
    // Under full information estimates are exact, and writing them avoids inverting the current matrix.
    let target = if seen.is_some() {
        &mut actual
    } else {
        &mut estimated
    };
    let mut rows = target.rows_range_mut(states..);
    rows += stack![system.lag.select_columns(&problem.lagged), forcing.loading, system.current; 0, 0, identity.select_rows(&instruments)];
    for &(row, variable) in seen.iter().flat_map(|seen| &seen.agent.choices) {
        let (row, variable) = (states + row, states + variable);
        let whole = estimated.row(row) + actual.row(row);
        estimated.set_row(row, &whole);
        actual.row_mut(row).fill(0.0);
        actual[(row, variable)] = 1.0;
        estimated[(row, variable)] -= 1.0;
    }

    let covariance = Matrix::from_fn(states, states, |i, j| {
        f64::from(i == j && i >= lags) * (1.0 - forcing.persistence)
    });
    let effect = -Matrix::identity(free, free).insert_rows(0, states + equations, 0.0);
    let mut targets = identity
        .insert_columns(0, states, 0.0)
        .resize_vertically(forcing.weights.nrows(), 0.0);
    if targets.nrows() > n {
        targets[(n, lags)] = 1.0;
    }
    let mut model = PolicyModel::new(
        actual,
        effect,
        -system.lead.clone().resize_vertically(n, 0.0),
        &covariance,
    )?
    .with_estimates_in_dynamics(estimated)?
    .with_loss(
        targets,
        Matrix::zeros(forcing.weights.nrows(), free),
        &forcing.weights,
        planner.discount,
    )?;
    if let Some(seen) = seen {
        let count = seen.indicators.nrows();
        model = model.with_selection(seen.selection).with_indicators(
            seen.indicators.clone().insert_columns(0, states, 0.0),
            &Matrix::zeros(count, count),
        )?;
    }
    if planner.commitment {
        model.commitment()
    } else {
        model.discretion()
    }
}

/// Where the variables settle when the state at `constant` stays at one.
fn limit(process: &StateSpace, constant: usize) -> Result<Vector> {
    let intercept = process.transition().column(constant).remove_row(constant);
    let rest = StateSpace::new(
        process
            .transition()
            .clone()
            .remove_row(constant)
            .remove_column(constant),
        Matrix::zeros(intercept.len(), 0),
        process.observation().clone().remove_column(constant),
    )?;
    let moments = rest
        .with_state_intercept(intercept)?
        .with_observation_intercept(process.observation().column(constant).into_owned())?
        .moments()?;
    let means: Option<Vec<f64>> = (0..process.observables())
        .map(|i| moments.mean(i))
        .collect();
    means.map(Vector::from).ok_or_else(|| Error::new(ErrorKind::Solution, "the optimal policy has no steady state: the constants or the objective's linear terms make a variable drift"))
}
