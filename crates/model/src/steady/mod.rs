//! The static equations, and the search for their solution.

mod elimination;
mod found;
mod newton;
mod ordering;
mod ramsey;
mod vanishing;

pub use elimination::solve as eliminate;
pub use found::{Origin, worst_equations};
pub use newton::{FLOOR, SOLVED, worst};
pub use ordering::triangular;
pub use ramsey::search_instruments;

use crate::algebra::{Graph, Id, Point, Replay, Series, Tape};
use crate::fault::Result;
use newton::{Search, Subsystem};

pub struct StaticSystem {
    whole: Subsystem,
    /// Square blocks that can be solved in turn; empty if there is no such order.
    blocks: Vec<Subsystem>,
}

/// One static equation, as expressions.
pub struct StaticRow {
    pub residual: Id,
    /// What the residual would be if no terms cancelled.
    pub size: Id,
    /// Each variable in it, and the derivative.
    pub slopes: Vec<(usize, Id)>,
}

impl StaticSystem {
    /// `sizes` are what `residuals` would be if no terms cancelled.
    pub fn new(
        graph: &mut Graph,
        residuals: &[Id],
        sizes: &[Id],
        variables: usize,
        at: usize,
    ) -> Result<Self> {
        let mut gradients = Vec::new();
        for &residual in residuals {
            let variable = |(series, _, derivative)| match series {
                Series::Variable(i) => Some((i as usize, derivative)),
                _ => None,
            };
            gradients.push(
                graph
                    .gradient(residual)
                    .into_iter()
                    .filter_map(variable)
                    .collect::<Vec<_>>(),
            );
            graph.check_size(at)?;
        }
        let mut block = |rows: Vec<usize>, unknowns: Vec<usize>| {
            let (mut entries, mut outputs) = (Vec::new(), Vec::new());
            for (row, &equation) in rows.iter().enumerate() {
                for &(variable, derivative) in &gradients[equation] {
                    if let Ok(column) = unknowns.binary_search(&variable) {
                        entries.push((row, column));
                        outputs.push(derivative);
                    }
                }
            }
            outputs.extend(rows.iter().map(|&i| sizes[i]));
            let own: Vec<Id> = rows.iter().map(|&i| residuals[i]).collect();
            let block = Subsystem {
                unknowns,
                entries,
                residuals: Tape::new(graph, &own),
                slopes: Tape::new(graph, &outputs),
            };
            graph.check_size(at).map(|()| block)
        };
        let whole = block((0..residuals.len()).collect(), (0..variables).collect())?;
        let pattern: Vec<Vec<usize>> = gradients
            .iter()
            .map(|row| row.iter().map(|entry| entry.0).collect())
            .collect();
        let order = ordering::triangular(&pattern, variables).filter(|order| order.len() > 1);
        let blocks = order
            .into_iter()
            .flatten()
            .map(|(rows, unknowns)| block(rows, unknowns));
        Ok(Self {
            whole,
            blocks: blocks.collect::<Result<_>>()?,
        })
    }

    pub fn residuals(&self, point: Point) -> Vec<f64> {
        self.whole.residuals.evaluate(point)
    }

    pub fn replay_residuals(&self, replay: &mut Replay) -> Vec<Id> {
        replay.run(&self.whole.residuals)
    }

    pub fn replay(&self, replay: &mut Replay) -> Vec<StaticRow> {
        let residuals = self.replay_residuals(replay);
        // Only Newton's steps use these, and they check for themselves.
        let guarded = replay.guards.len();
        let mut slopes = replay.run(&self.whole.slopes);
        replay.guards.truncate(guarded);
        let sizes = slopes.split_off(self.whole.entries.len());
        let row = |(residual, size)| StaticRow {
            residual,
            size,
            slopes: Vec::new(),
        };
        let mut rows: Vec<StaticRow> = residuals.into_iter().zip(sizes).map(row).collect();
        for (&(i, j), slope) in self.whole.entries.iter().zip(slopes) {
            rows[i].slopes.push((j, slope));
        }
        rows
    }

    /// Whether each of the first `rows` residuals is within `tolerance`, or is mere rounding beside its terms.
    pub fn holds(&self, point: Point, rows: usize, tolerance: f64) -> bool {
        let residuals = &self.residuals(point)[..rows];
        residuals.iter().all(|residual| residual.abs() <= tolerance) || {
            let scales = self.whole.linearise(point, newton::FLOOR).sizes;
            residuals.iter().zip(scales).all(|(residual, scale)| {
                residual.is_finite() && residual.abs() <= tolerance.max(newton::SOLVED * scale)
            })
        }
    }

    /// Whether a solution has no others arbitrarily near it, as it has with a unit root.
    pub fn is_isolated(&self, point: Point) -> bool {
        !Search::new(point).is_singular(&self.whole, point.variables)
    }

    /// A solution near `start.variables`, or else the best point that was found.
    pub fn solve(&self, start: Point, tolerance: f64) -> std::result::Result<Vec<f64>, Vec<f64>> {
        let guess = start.variables;
        if self
            .residuals(start)
            .iter()
            .all(|&residual| residual == 0.0)
        {
            return Ok(guess.to_vec());
        }
        let mut search = Search::new(start);
        let mut best = (search.misfit(&self.whole, guess), guess.to_vec());
        // A variable left out of `initval` starts at zero, where logs and ratios are undefined.
        for filler in [0.0, 1.0, 0.5, 0.1, 2.0] {
            if filler != 0.0 && !guess.contains(&0.0) {
                break;
            }
            let from: Vec<f64> = guess
                .iter()
                .map(|&x| if x == 0.0 { filler } else { x })
                .collect();
            for blocks in [&self.blocks[..], std::slice::from_ref(&self.whole)] {
                let mut point = from.clone();
                if !blocks.is_empty() && blocks.iter().all(|block| search.solve(block, &mut point))
                {
                    return Ok(point);
                }
                let misfit = search.misfit(&self.whole, &point);
                if misfit < best.0 {
                    best = (misfit, point);
                }
            }
        }
        // With a unit root, parameters given to a few digits may leave no exact solution.
        let close = best.0 <= tolerance
            && self.holds(
                Point {
                    variables: &best.1,
                    ..start
                },
                guess.len(),
                tolerance,
            );
        if close { Ok(best.1) } else { Err(best.1) }
    }
}
