//! Everything about a file that no parameter value changes. It is worked out once.

mod calibration;
mod equations;
mod layout;
mod lower;
mod objective;
mod ramsey;
mod symbols;

pub use calibration::{Calibration, MatlabSteadyState};
pub use layout::{Layout, Slot};
pub use lower::{Scope, lower, outside_function};
pub use objective::Objective;
pub use symbols::{Kind, Symbols};

use std::sync::Arc;

use crate::agents::Signal;
use crate::algebra::{Graph, Id, Leaf, Tape};
use crate::fault::{Fault, Note, Result, count, list};
use crate::steady::StaticSystem;
use crate::syntax::{Body, Statement, Tree, find};
use crate::{Expanded, Location};
use calibration::Block;
use equations::Equations;

pub struct Label {
    pub text: String,
    pub at: usize,
    pub location: Location,
}

pub struct Structure {
    pub symbols: Symbols,
    /// The first `model` block.
    pub at: usize,
    pub labels: Vec<Label>,
    pub static_labels: Vec<Label>,
    pub statics: StaticSystem,
    /// The rows tagged `[dynamic]`, and their residuals at a steady state.
    pub dynamic_only: (Vec<usize>, Tape),
    pub layout: Layout,
    pub calibration: Option<Calibration>,
    /// In its place, if `steady_state_model` calls MATLAB.
    pub matlab_block: Option<MatlabSteadyState>,
    /// How many multipliers follow the declared variables, if a planner's conditions are among the rows.
    pub multipliers: usize,
    /// A linear-quadratic planner's objective, or why the file's planner is refused.
    pub objective: Option<Result<Objective>>,
    pub is_linear: bool,
    /// The parameters whose values the model reads.
    pub needed: Vec<usize>,
    /// The start of the model's fingerprint.
    pub description: String,
    /// What it was compiled from.
    pub tree: Arc<Tree>,
    fixed: Vec<Option<f64>>,
    /// The file's own structure, if this one has signals added to it.
    pub without_signals: Option<Arc<Self>>,
}

pub fn is_policy(statement: &Statement) -> bool {
    matches!(statement.body, Body::Command(_))
        && matches!(
            statement.head.text.as_str(),
            "ramsey_model" | "ramsey_policy" | "discretionary_policy"
        )
}

impl Structure {
    /// How many equations the file itself has.
    pub fn written(&self) -> usize {
        match self.multipliers {
            0 => self.labels.len(),
            constraints => constraints,
        }
    }

    /// The same, with a further variable for each signal.
    pub fn with_signals(base: &Arc<Self>, source: &Expanded, signals: &[Signal]) -> Result<Self> {
        let structure = Self::new(
            &base.tree,
            source,
            base.symbols.clone(),
            &base.fixed,
            signals,
            &mut Vec::new(),
        )?;
        Ok(Self {
            without_signals: Some(base.clone()),
            ..structure
        })
    }

    /// `fixed` marks the parameters that `steady_state_model` must leave alone.
    pub fn new(
        tree: &Arc<Tree>,
        source: &Expanded,
        symbols: Symbols,
        fixed: &[Option<f64>],
        signals: &[Signal],
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let blocks = || {
            tree.statements
                .iter()
                .filter(|s| matches!(s.body, Body::Model(_)))
        };
        let first = blocks()
            .next()
            .ok_or_else(|| Fault::syntax(0, "the file has no `model` block"))?;
        let at = first.head.at;
        let mut graph = Graph::default();
        let mut equations = Equations::new(tree, &symbols, &mut graph)?;
        let policy = tree
            .statements
            .iter()
            .find(|statement| is_policy(statement));
        check_count(&equations, &symbols, &mut graph, at, policy.is_some())?;

        let nonlinear = equations
            .dynamic
            .iter()
            .find(|row| graph.degree(row.residual) > 1);
        if let Some(row) = nonlinear
            && blocks().any(|block| find(&block.options, "linear").is_some())
        {
            let message = format!(
                "{} is not linear, though the model is declared so; it is linearised at the steady state",
                row.label
            );
            notes.push(Note {
                at: row.at,
                message,
            });
        }

        let is_linear = nonlinear.is_none();

        let objective = policy.map(|policy| {
            let objective = objective::read(tree, &symbols, &mut graph, policy.head.at)?;
            ramsey::add_conditions(tree, &symbols, &mut equations, &mut graph, objective)?;
            Ok(objective)
        });
        let multipliers = equations.multipliers;

        let residuals: Vec<Id> = equations.dynamic.iter().map(|row| row.residual).collect();
        let terms: Vec<Id> = equations.statics.iter().map(|row| row.residual).collect();
        let sizes = graph.gross(&terms);
        let static_residuals = equations.at_rest(&mut graph, &terms);
        let sizes = equations.at_rest(&mut graph, &sizes);
        let statics = StaticSystem::new(
            &mut graph,
            &static_residuals,
            &sizes,
            symbols.variables.len() + multipliers,
            at,
        )?;

        let resting = equations.at_rest(&mut graph, &residuals);
        let differing: Vec<usize> = (0..resting.len())
            .filter(|&i| resting[i] != static_residuals[i])
            .collect();
        let differing_residuals: Vec<Id> = differing.iter().map(|&i| resting[i]).collect();

        let mut read = [residuals, terms, equations.expected.clone()].concat();
        let signals = (signals.iter())
            .map(|signal| Ok((signal, signal.lower(&symbols, &mut graph)?)))
            .collect::<Result<Vec<_>>>()?;
        for (_, terms) in &signals {
            read.extend(
                terms
                    .noises
                    .iter()
                    .map(|noise| noise.1)
                    .chain([terms.value]),
            );
        }
        let objective = objective
            .filter(|_| multipliers == 0)
            .map(|objective: Result<_>| {
                Objective::new(&equations, &mut graph, objective?, &mut read)
            });
        let (calibration, matlab_block) =
            match Calibration::read(tree, &symbols, fixed, multipliers > 0, notes)? {
                Block::Absent => (None, None),
                Block::Formulas(block) => (Some(block), None),
                Block::Matlab(block) => (None, Some(block)),
            };
        let mut needed = parameters_in(&mut graph, &read);
        // The planner's discount factor is not a declared parameter.
        needed.retain(|&i| i < symbols.parameters.len());
        if let Some(calibration) = &calibration {
            needed.retain(|&i| !calibration.sets_parameter(i));
            needed.extend(&calibration.needed);
        }
        let labels = |rows: &[equations::Row]| {
            let label = |row: &equations::Row| Label {
                text: row.label.clone(),
                at: row.at,
                location: brief(source.locate(row.at)),
            };
            rows.iter().map(label).collect()
        };
        Ok(Self {
            at,
            labels: labels(&equations.dynamic),
            static_labels: labels(&equations.statics),
            statics,
            dynamic_only: (differing, Tape::new(&mut graph, &differing_residuals)),
            layout: Layout::new(&equations, &symbols, &signals, &mut graph)?,
            calibration,
            matlab_block,
            objective,
            multipliers,
            is_linear: is_linear && multipliers == 0,
            needed,
            description: crate::fingerprint::describe(tree, &symbols),
            symbols,
            tree: tree.clone(),
            fixed: fixed.to_vec(),
            without_signals: None,
        })
    }
}

/// A generated file may have all its equations on one line, which each label would then copy.
fn brief(mut location: Location) -> Location {
    const LONGEST: usize = 2000;
    location
        .line_text
        .truncate(location.line_text.floor_char_boundary(LONGEST));
    location.line_text.shrink_to_fit();
    location
}

pub fn parameters_in(graph: &mut Graph, roots: &[Id]) -> Vec<usize> {
    let parameter = |leaf| match leaf {
        Leaf::Parameter(i) => Some(i as usize),
        _ => None,
    };
    graph
        .leaves(roots)
        .into_iter()
        .filter_map(parameter)
        .collect()
}

fn check_count(
    equations: &Equations,
    symbols: &Symbols,
    graph: &mut Graph,
    at: usize,
    planner: bool,
) -> Result<()> {
    let (rows, variables) = (equations.dynamic.len(), symbols.variables.len());
    let sizes = format!(
        "the model has {} for {}",
        count(rows, "equation"),
        count(variables, "variable")
    );
    if planner && rows >= variables {
        return Err(Fault::value(
            at,
            format!("{sizes}, which leaves the planner nothing to choose"),
        ));
    }
    if planner {
        return Ok(());
    }
    let mut absent = vec![true; variables];
    let roots: Vec<Id> = equations
        .dynamic
        .iter()
        .map(|row| row.residual)
        .chain(equations.expected.iter().copied())
        .collect();
    for leaf in graph.leaves(&roots) {
        if let Leaf::Dated(crate::algebra::Series::Variable(i), _) = leaf {
            absent[i as usize] = false;
        }
    }
    let absent: Vec<&str> = (0..variables)
        .filter(|&i| absent[i])
        .map(|i| symbols.variables[i].name.as_str())
        .collect();
    let unused = format!("no equation has {}", list(absent.iter().copied()));
    match (rows == variables && rows > 0, absent.is_empty()) {
        (true, true) => Ok(()),
        (true, false) => Err(Fault::value(at, unused)),
        (false, true) => Err(Fault::value(at, sizes)),
        (false, false) => Err(Fault::value(at, sizes).help(unused)),
    }
}
