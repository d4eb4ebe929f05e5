//! The first-order conditions of a committed planner, for problems that are not linear-quadratic.
//!
//! The Lagrangian is `E Σ βᵗ (U[t] + λ[t]'f[t])`. A variable that `f` holds at date `k` gets the term
//! `β⁻ᵏ λ'∂f/∂y(k)`, moved `k` periods back. The conditions are the same for a loss and a welfare.
//! As in Dynare, the planner takes `STEADY_STATE` as given.

use super::equations::{Equations, Row};
use super::lower::checked_shift;
use super::{Symbols, is_policy, objective};
use crate::algebra::{Binary, Graph, Id, Leaf, Series};
use crate::fault::{Fault, Result};
use crate::limits;
use crate::syntax::Tree;

/// Adds a multiplier for each equation and a condition for each variable, if the problem calls
/// for them. `objective` is the period objective and its place.
///
/// The multipliers follow the declared variables, and the discount factor the declared parameters.
pub fn add_conditions(
    tree: &Tree,
    symbols: &Symbols,
    equations: &mut Equations,
    graph: &mut Graph,
    (at, objective): (usize, Id),
) -> Result<()> {
    let discretion = tree
        .statements
        .iter()
        .any(|statement| is_policy(statement) && statement.head.text == "discretionary_policy");
    let nonlinear = objective::constraints(equations).any(|(root, _)| graph.degree(root) > 1);
    // The linear-quadratic route has its coefficients before it has the steady state.
    let needs_levels = objective::steady_state_at(equations, graph, (at, objective)).is_some()
        && !objective::rests_at_zero(equations, graph, objective);
    if discretion || !(nonlinear || needs_levels || graph.degree(objective) > 2) {
        return Ok(());
    }
    check_supported(symbols, equations, graph, (at, objective))?;

    let declared = symbols.variables.len();
    let discount = graph.leaf(Leaf::Parameter(symbols.parameters.len() as u32));
    let mut conditions = vec![graph.constant(0.0); declared];
    let mut terms = vec![(graph.constant(1.0), objective, at)];
    for (i, row) in equations.dynamic.iter().enumerate() {
        let multiplier = Leaf::Dated(Series::Variable((declared + i) as u32), 0);
        terms.push((graph.leaf(multiplier), row.residual, row.at));
    }
    for (multiplier, root, at) in terms {
        for (series, date, slope) in graph.gradient(root) {
            let Series::Variable(j) = series else {
                continue;
            };
            let back = -checked_shift(date, at)?;
            let periods = graph.constant(f64::from(back));
            let weight = graph.binary(Binary::Power, discount, periods);
            let term = graph.binary(Binary::Multiply, multiplier, slope);
            let term = graph.shift(term, back);
            let term = graph.binary(Binary::Multiply, weight, term);
            let total = &mut conditions[j as usize];
            *total = graph.binary(Binary::Add, *total, term);
            graph.check_size(at)?;
        }
    }

    let mut rows = Vec::new();
    for (symbol, residual) in symbols.variables.iter().zip(conditions) {
        let name = &symbol.name;
        if graph.value(residual) == Some(0.0) {
            let message = format!("neither the objective nor any equation depends on `{name}`");
            return Err(Fault::value(symbols.declared_at(name), message));
        }
        rows.push(Row {
            label: format!("the planner's condition for `{name}`"),
            at,
            residual,
        });
    }
    equations.multipliers = equations.dynamic.len();
    equations.statics.extend(rows.iter().cloned());
    equations.dynamic.extend(rows);
    Ok(())
}

fn check_supported(
    symbols: &Symbols,
    equations: &Equations,
    graph: &mut Graph,
    (at, objective): (usize, Id),
) -> Result<()> {
    let refuse = |at, what: &str| {
        let message =
            format!("{what} is not supported in a policy problem that is not linear-quadratic");
        Err(Fault::unsupported(at, message))
    };
    if let Some(&at) = equations.expected_at.first() {
        return refuse(at, "`EXPECTATION`");
    }
    for (dynamic, resting) in equations.dynamic.iter().zip(&equations.statics) {
        if dynamic.residual != resting.residual {
            return refuse(resting.at, "a `[static]` equation");
        }
    }
    if graph.degree(objective) == 0 {
        return Err(Fault::value(at, "the objective depends on no variable"));
    }
    if symbols.variables.len() + equations.dynamic.len() > limits::VARIABLES {
        let message = format!(
            "with the planner's multipliers the model has more than {} variables",
            limits::VARIABLES
        );
        return Err(Fault::limit(at, message));
    }
    Ok(())
}
