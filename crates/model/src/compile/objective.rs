//! `planner_objective`, for linear-quadratic problems.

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
}

impl Objective {
    /// Adds the objective to `read`, the expressions whose parameters need values.
    pub fn new(
        tree: &Tree,
        symbols: &Symbols,
        equations: &Equations,
        graph: &mut Graph,
        policy_at: usize,
        read: &mut Vec<Id>,
    ) -> Result<Self> {
        const SCOPE: &str = "optimal policy is solved for linear models with quadratic objectives";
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
        let rows = equations.dynamic.iter().map(|row| (row.residual, row.at));
        for (root, at) in rows.chain(
            equations
                .expected
                .iter()
                .copied()
                .zip(equations.expected_at.iter().copied()),
        ) {
            if graph.degree(root) > 1 {
                return Err(Fault::unsupported(
                    at,
                    "this equation is not linear, and the file has a planner",
                )
                .help(SCOPE));
            }
            if graph
                .leaves(&[root])
                .iter()
                .any(|leaf| matches!(leaf, Leaf::Level(_)))
            {
                return Err(Fault::unsupported(
                    at,
                    "`STEADY_STATE` is not supported in a model with a planner",
                ));
            }
        }
        let mut scope = ModelScope::new(tree, symbols, graph)?;
        let objective = lower(expr, graph, &mut scope)?;
        let allowed = |leaf: &Leaf| {
            matches!(
                leaf,
                Leaf::Parameter(_) | Leaf::Exogenous(_) | Leaf::Dated(Series::Variable(_), 0)
            )
        };
        if !graph.leaves(&[objective]).iter().all(allowed) {
            return Err(Fault::unsupported(at, "the objective may hold only parameters and variables of the current period")
                .help("add a variable to the model for each lead, lag, shock or predetermined variable in it"));
        }
        if graph.degree(objective) != 2 {
            return Err(Fault::unsupported(at, "the objective is not quadratic").help(SCOPE));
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
        })
    }
}
