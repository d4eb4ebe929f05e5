//! Damped Newton steps on one block, and Levenberg–Marquardt steps where those fail.
//!
//! A residual is judged beside the terms that it is made of. So units do not matter, and
//! `1/c = 0.9/c` is not "solved" by a huge `c`.

use super::elimination;
use crate::algebra::{Point, Tape};

/// The relative residual that counts as a solution.
pub const SOLVED: f64 = 1e-10;
/// The relative residual past which another step gains nothing.
const EXACT: f64 = 1e-16;
const ITERATIONS: usize = 300;
/// Arithmetic operations for the whole search.
const BUDGET: usize = 4_000_000_000;

pub struct Block {
    pub unknowns: Vec<usize>,
    /// Row and column of each derivative, by rows.
    pub entries: Vec<(usize, usize)>,
    pub residuals: Tape,
    /// The derivatives, then the gross size of each equation.
    pub slopes: Tape,
}

pub struct Local {
    /// The derivatives, with each unknown measured in its `unit`.
    slopes: Vec<f64>,
    /// What each residual is compared with.
    pub scales: Vec<f64>,
}

fn unit(value: f64) -> f64 {
    value.abs().max(1e-2)
}

impl Block {
    pub fn linearise(&self, point: Point) -> Local {
        let mut slopes = self.slopes.evaluate(point);
        let mut scales = slopes.split_off(self.entries.len());
        for (slope, &(row, column)) in slopes.iter_mut().zip(&self.entries) {
            *slope *= unit(point.variables[self.unknowns[column]]);
            if slope.is_finite() {
                scales[row] += slope.abs();
            }
        }
        for scale in scales.iter_mut().filter(|scale| !scale.is_normal()) {
            *scale = 1.0;
        }
        Local { slopes, scales }
    }
}

/// The largest relative residual; infinite if one is undefined.
fn worst(residuals: &[f64], scales: &[f64]) -> f64 {
    let relative = |(residual, scale): (&f64, &f64)| {
        if residual.is_nan() {
            f64::INFINITY
        } else {
            residual.abs() / scale
        }
    };
    residuals
        .iter()
        .zip(scales)
        .map(relative)
        .fold(0.0, f64::max)
}

fn squares(residuals: &[f64], scales: &[f64]) -> f64 {
    residuals
        .iter()
        .zip(scales)
        .map(|(residual, scale)| (residual / scale).powi(2))
        .sum()
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Newton,
    /// With equations weighted by their present scales.
    Marquardt,
    /// With equations weighted as they are written, which makes the objective a fixed one.
    PlainMarquardt,
}

pub struct Search<'a> {
    start: Point<'a>,
    work: usize,
}

impl<'a> Search<'a> {
    pub fn new(start: Point<'a>) -> Self {
        Self { start, work: 0 }
    }

    fn residuals(&mut self, block: &Block, variables: &[f64]) -> Vec<f64> {
        self.work += 8 * block.residuals.length();
        block.residuals.evaluate(Point {
            variables,
            ..self.start
        })
    }

    fn linearise(&mut self, block: &Block, variables: &[f64]) -> Local {
        self.work += 8 * block.slopes.length();
        block.linearise(Point {
            variables,
            ..self.start
        })
    }

    pub fn misfit(&mut self, block: &Block, variables: &[f64]) -> f64 {
        worst(
            &self.residuals(block, variables),
            &self.linearise(block, variables).scales,
        )
    }

    /// Moves the block's unknowns to a solution, or else to the best point found.
    pub fn solve(&mut self, block: &Block, variables: &mut [f64]) -> bool {
        let values = |variables: &[f64]| {
            block
                .unknowns
                .iter()
                .map(|&j| variables[j])
                .collect::<Vec<_>>()
        };
        let start = values(variables);
        let mut best = (self.misfit(block, variables), start.clone());
        for method in [Method::Newton, Method::Marquardt, Method::PlainMarquardt] {
            set(block, variables, &start);
            self.descend(block, variables, method);
            let misfit = self.misfit(block, variables);
            if misfit <= SOLVED {
                return true;
            }
            if misfit < best.0 {
                best = (misfit, values(variables));
            }
        }
        set(block, variables, &best.1);
        false
    }

    fn descend(&mut self, block: &Block, variables: &mut [f64], method: Method) {
        let mut damping = 1e-3;
        let mut residuals = self.residuals(block, variables);
        for _ in 0..ITERATIONS {
            let mut local = self.linearise(block, variables);
            let misfit = worst(&residuals, &local.scales);
            if misfit <= EXACT || misfit.is_infinite() || self.work > BUDGET {
                return;
            }
            if method == Method::PlainMarquardt {
                local.scales.fill(1.0);
            }
            let before = squares(&residuals, &local.scales);
            let from: Vec<f64> = block.unknowns.iter().map(|&j| variables[j]).collect();
            let newton =
                (method == Method::Newton).then(|| self.newton_step(block, &local, &residuals));
            let attempts = if misfit <= SOLVED { 1 } else { 40 };
            let mut after = None;
            for attempt in 0..attempts {
                let step = match &newton {
                    _ if self.work > BUDGET => break,
                    Some(None) => break,
                    Some(Some(step)) => step.iter().map(|x| x * 0.5_f64.powi(attempt)).collect(),
                    None => self.marquardt_step(block, &local, &residuals, damping),
                };
                let to: Vec<f64> = from
                    .iter()
                    .zip(step)
                    .map(|(&x, change)| x - change * unit(x))
                    .collect();
                set(block, variables, &to);
                let trial = self.residuals(block, variables);
                let size = squares(&trial, &local.scales);
                if size < before {
                    (residuals, after) = (trial, Some(size));
                    damping = (damping / 10.0).max(1e-14);
                    break;
                }
                damping *= 4.0;
            }
            match after {
                None => return set(block, variables, &from),
                Some(size) if size > before * (1.0 - 1e-9) => return,
                Some(_) => {}
            }
        }
    }

    /// None if the Jacobian is singular, as with a unit root.
    fn newton_step(&mut self, block: &Block, local: &Local, residuals: &[f64]) -> Option<Vec<f64>> {
        let n = block.unknowns.len();
        let mut rows = vec![vec![0.0; n]; n];
        for (&(row, column), slope) in block.entries.iter().zip(&local.slopes) {
            rows[row][column] = slope / local.scales[row];
        }
        let right = residuals
            .iter()
            .zip(&local.scales)
            .map(|(residual, scale)| residual / scale)
            .collect();
        elimination::solve(rows, right, 1e-13, &mut self.work)
    }

    /// It has no part along directions that leave the residuals unchanged.
    fn marquardt_step(
        &mut self,
        block: &Block,
        local: &Local,
        residuals: &[f64],
        damping: f64,
    ) -> Vec<f64> {
        let n = block.unknowns.len();
        let (mut normal, mut right) = (vec![vec![0.0; n]; n], vec![0.0; n]);
        let scaled = |(&(row, column), slope): (&(usize, usize), &f64)| {
            (row, column, slope / local.scales[row])
        };
        let entries: Vec<_> = block
            .entries
            .iter()
            .zip(&local.slopes)
            .map(scaled)
            .filter(|entry| entry.2.is_finite())
            .collect();
        for equation in entries.chunk_by(|a, b| a.0 == b.0) {
            self.work += equation.len().pow(2);
            for &(row, i, a) in equation {
                right[i] += a * residuals[row] / local.scales[row];
                for &(_, j, b) in equation {
                    normal[i][j] += a * b;
                }
            }
        }
        let largest = (0..n).map(|i| normal[i][i]).fold(0.0, f64::max);
        for (i, row) in normal.iter_mut().enumerate() {
            row[i] += damping * largest;
        }
        elimination::solve(normal, right, 0.0, &mut self.work).unwrap_or_else(|| vec![0.0; n])
    }
}

fn set(block: &Block, variables: &mut [f64], values: &[f64]) {
    for (&j, &value) in block.unknowns.iter().zip(values) {
        variables[j] = value;
    }
}
