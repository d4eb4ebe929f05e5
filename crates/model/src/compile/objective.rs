//! `planner_objective`, and its derivatives in a linear-quadratic problem.

use super::equations::{Equations, ModelScope};
use super::{Symbols, lower};
use crate::algebra::{Graph, Id, Leaf, Series, Tape};
use crate::fault::{Fault, Result};
use crate::syntax::{Body, Tree};

pub struct Objective {
    pub at: usize,
    /// The variables that each output is differentiated by: none, one or two.
    pub orders: Vec<(Option<usize>, Option<usize>)>,
    pub tape: Tape,
    /// Where the problem has `STEADY_STATE`, which is then taken to be zero.
    pub steady_state_at: Option<usize>,
}

/// The place and expression of the period objective.
pub fn read(
    tree: &Tree,
    symbols: &Symbols,
    graph: &mut Graph,
    policy_at: usize,
) -> Result<(usize, Id)> {
    let found = tree
        .statements
        .iter()
        .rev()
        .find_map(|statement| match &statement.body {
            Body::Objective(expr) => Some((statement.head.at, expr)),
            _ => None,
        });
    let (at, expr) = found
        .ok_or_else(|| Fault::value(policy_at, "optimal policy needs a `planner_objective`"))?;
    let mut scope = ModelScope::new(tree, symbols, graph)?;
    let objective = lower(expr, graph, &mut scope)?;
    let allowed = |leaf: &Leaf| {
        matches!(
            leaf,
            Leaf::Parameter(_)
                | Leaf::Level(_)
                | Leaf::Exogenous(_)
                | Leaf::Dated(Series::Variable(_), 0)
        )
    };
    if !graph.leaves(&[objective]).iter().all(allowed) {
        return Err(Fault::unsupported(
            at,
            "the objective may hold only parameters and variables of the current period",
        )
        .help(
            "add a variable to the model for each lead, lag, shock or predetermined variable in it",
        ));
    }
    Ok((at, objective))
}

/// The residuals and the arguments of expectations, each with its place.
pub fn constraints(equations: &Equations) -> impl Iterator<Item = (Id, usize)> {
    let rows = equations.dynamic.iter().map(|row| (row.residual, row.at));
    let places = equations.expected_at.iter().copied();
    rows.chain(equations.expected.iter().copied().zip(places))
}

/// The first place in the problem that has `STEADY_STATE`.
pub fn steady_state_at(
    equations: &Equations,
    graph: &mut Graph,
    (at, objective): (usize, Id),
) -> Option<usize> {
    let is_level = |leaf: &Leaf| matches!(leaf, Leaf::Level(_));
    let mut parts = constraints(equations).chain([(objective, at)]);
    Some(
        parts
            .find(|part| graph.leaves(&[part.0]).iter().any(is_level))?
            .1,
    )
}

/// Whether zero solves the equations and is the objective's ideal, whatever the parameters are.
pub fn rests_at_zero(equations: &Equations, graph: &mut Graph, objective: Id) -> bool {
    let slopes = graph.gradient(objective).into_iter().map(|slope| slope.2);
    let roots: Vec<Id> = slopes
        .chain(constraints(equations).map(|part| part.0))
        .collect();
    let at_zero = graph.substitute(&roots, |graph, leaf| match leaf {
        Leaf::Parameter(_) => None,
        _ => Some(graph.constant(0.0)),
    });
    at_zero.into_iter().all(|id| graph.value(id) == Some(0.0))
}

impl Objective {
    /// Adds the objective to `read`, the expressions whose parameters need values.
    pub fn new(
        equations: &Equations,
        graph: &mut Graph,
        (at, objective): (usize, Id),
        read: &mut Vec<Id>,
    ) -> Result<Self> {
        const SCOPE: &str = "`discretionary_policy` needs a linear model and a quadratic objective; `ramsey_model` also takes nonlinear ones";
        for (root, at) in constraints(equations) {
            if graph.degree(root) > 1 {
                return Err(Fault::unsupported(
                    at,
                    "this equation is not linear, and the file has a planner with discretion",
                )
                .help(SCOPE));
            }
        }
        if graph.degree(objective) != 2 {
            let help = if graph.degree(objective) > 2 {
                SCOPE
            } else {
                "in a linear model, an objective without curvature has no single optimum"
            };
            return Err(Fault::unsupported(at, "the objective is not quadratic").help(help));
        }
        read.push(objective);
        let index = |series| match series {
            Series::Variable(i) => Some(i as usize),
            _ => None,
        };
        let (mut orders, mut outputs) = (vec![(None, None)], vec![objective]);
        for (first, _, slope) in graph.gradient(objective) {
            orders.push((index(first), None));
            outputs.push(slope);
            for (second, _, curvature) in graph.gradient(slope) {
                orders.push((index(first), index(second)));
                outputs.push(curvature);
            }
            graph.check_size(at)?;
        }
        Ok(Self {
            at,
            orders,
            tape: Tape::new(graph, &outputs),
            steady_state_at: steady_state_at(equations, graph, (at, objective)),
        })
    }
}
