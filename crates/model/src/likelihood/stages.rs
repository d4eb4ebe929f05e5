//! Which static equations must be solved when the estimated values move, and in what order.

use super::newton::Stage;
use crate::Model;
use crate::algebra::{Assembler, Graph, Id, Leaf, Replay};
use crate::steady::{StaticRow, triangular};

/// Equations, and as many sorted unknowns.
type BlockIndices = (Vec<usize>, Vec<usize>);

/// The stages, after which `replay.variables` is the steady state, and the residuals that they zero.
/// None if there is no order.
///
/// A block that holds whatever the estimated values are, as most of a linear model does, has no stage.
pub fn build(
    start: &Model,
    replay: &mut Replay,
    assembler: &mut Assembler,
) -> Option<(Vec<Stage>, Vec<Id>)> {
    let guess = &start.context.guess;
    let unknowns: Vec<Id> = (0..guess.len())
        .map(|j| replay.graph.leaf(Leaf::Level(j as u32)))
        .collect();
    replay.variables.clone_from(&unknowns);
    let rows = start.structure.statics.replay(replay);
    let Replay {
        graph,
        variables,
        guards,
        ..
    } = replay;

    let everything: Vec<usize> = (0..guess.len()).collect();
    let (blocks, solution) = match order(&rows, &everything, &everything) {
        Some(blocks) => (blocks, start.levels().ok()),
        None if start.structure.is_linear && !start.context.loglinear => {
            (around_unit_roots(graph, &rows, guess)?, None)
        }
        None => return None,
    };
    let from = solution.unwrap_or(guess);
    *variables = from.iter().map(|&level| graph.constant(level)).collect();

    let (mut stages, mut solved) = (Vec::new(), Vec::new());
    for (equations, columns) in blocks {
        let own: Vec<&StaticRow> = equations.iter().map(|&i| &rows[i]).collect();
        let residuals: Vec<Id> = own.iter().map(|row| row.residual).collect();
        let is_settled = at(graph, &residuals, variables).iter().all(|&residual| {
            (graph.value(residual)).is_some_and(|value| value == 0.0 || solution.is_some())
        });
        if is_settled {
            continue;
        }
        let mut places = Vec::new();
        for &j in &columns {
            variables[j] = unknowns[j];
            places.push(assembler.allocate(unknowns[j], from[j]));
        }
        let mut outputs = residuals;
        outputs.extend(own.iter().map(|row| row.size));
        let mut entries = Vec::new();
        for (i, row) in own.iter().enumerate() {
            for &(j, slope) in &row.slopes {
                if let Ok(column) = columns.binary_search(&j) {
                    entries.push((i, column));
                    outputs.push(slope);
                }
            }
        }
        let outputs = at(graph, &outputs, variables);
        solved.extend(&outputs[..own.len()]);
        let routine = assembler.compute(graph, &outputs);
        let outputs = assembler.places(&outputs);
        let from = columns.iter().map(|&j| from[j]).collect();
        stages.push(Stage::new(routine, places, from, entries, &outputs));
    }
    *guards = at(graph, guards, variables);
    Some((stages, solved))
}

/// `roots` with these expressions for the variables.
fn at(graph: &mut Graph, roots: &[Id], variables: &[Id]) -> Vec<Id> {
    graph.substitute(roots, |_, leaf| match leaf {
        Leaf::Level(j) => Some(variables[j as usize]),
        _ => None,
    })
}

/// The block-triangular order of some equations in some sorted unknowns.
fn order(rows: &[StaticRow], equations: &[usize], unknowns: &[usize]) -> Option<Vec<BlockIndices>> {
    let columns = |&i: &usize| {
        let column = |&(j, _): &(usize, Id)| unknowns.binary_search(&j).ok();
        rows[i].slopes.iter().filter_map(column).collect()
    };
    let pattern: Vec<Vec<usize>> = equations.iter().map(columns).collect();
    let pick = |places: Vec<usize>, of: &[usize]| places.iter().map(|&place| of[place]).collect();
    let blocks = triangular(&pattern, unknowns.len())?.into_iter();
    let original = |(rows, columns)| (pick(rows, equations), pick(columns, unknowns));
    Some(blocks.map(original).collect())
}

/// With a unit root some variables are free. Those in equations that hold at `guess` stay there, as
/// do those that move no equation, and the others must then be determined.
fn around_unit_roots(
    graph: &mut Graph,
    rows: &[StaticRow],
    guess: &[f64],
) -> Option<Vec<BlockIndices>> {
    let residuals: Vec<Id> = rows.iter().map(|row| row.residual).collect();
    let constants: Vec<Id> = guess.iter().map(|&level| graph.constant(level)).collect();
    let residuals = at(graph, &residuals, &constants);
    let is_zero = |id: Id| graph.value(id) == Some(0.0);
    let (holding, open): (Vec<usize>, Vec<usize>) =
        (0..rows.len()).partition(|&i| is_zero(residuals[i]));
    let mut moves = vec![false; guess.len()];
    for &(j, slope) in open.iter().flat_map(|&i| &rows[i].slopes) {
        moves[j] |= !is_zero(slope);
    }
    for &(j, _) in holding.iter().flat_map(|&i| &rows[i].slopes) {
        moves[j] = false;
    }
    let unknowns: Vec<usize> = (0..guess.len()).filter(|&j| moves[j]).collect();
    order(rows, &open, &unknowns)
}
