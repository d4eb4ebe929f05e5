//! Damped Newton steps on one block, and Levenberg–Marquardt steps (Marquardt, 1963) where those fail.
//!
//! A residual is judged beside the terms that it is made of. So units do not matter, and
//! `1/c = 0.9/c` is not "solved" by a huge `c`, nor a growth model by an economy that has all but vanished.

use super::elimination;
use crate::algebra::{Point, Tape};

/// The relative residual that counts as a solution.
pub const SOLVED: f64 = 1e-10;
/// The relative residual past which another step gains nothing.
const EXACT: f64 = 1e-16;
/// The smallest unit of an unknown, so that steps can carry it through zero.
pub const FLOOR: f64 = 1e-2;
const ITERATIONS: usize = 300;
/// Arithmetic operations for the whole search.
const BUDGET: usize = 4_000_000_000;

pub struct Subsystem {
    pub unknowns: Vec<usize>,
    /// Row and column of each derivative, by rows.
    pub entries: Vec<(usize, usize)>,
    pub residuals: Tape,
    /// The derivatives, then the gross size of each equation.
    pub slopes: Tape,
}

pub struct Local {
    /// What each unknown is measured in.
    pub units: Vec<f64>,
    /// The derivatives, in those units.
    pub slopes: Vec<f64>,
    /// What each residual is divided by while a step is chosen.
    pub scales: Vec<f64>,
    /// What each residual is judged against. It may be zero, and owes nothing to [`FLOOR`].
    pub sizes: Vec<f64>,
}

impl Subsystem {
    /// An unknown is measured in its own size, or in `floor` if that is more.
    pub fn linearise(&self, point: Point, floor: f64) -> Local {
        let values: Vec<f64> = self.values(point.variables);
        let unit = |&value: &f64| {
            if value == 0.0 {
                FLOOR
            } else {
                value.abs().max(floor)
            }
        };
        let units: Vec<f64> = values.iter().map(unit).collect();
        let mut slopes = self.slopes.evaluate(point);
        let mut sizes = slopes.split_off(self.entries.len());
        let mut scales = sizes.clone();
        for (slope, &(row, column)) in slopes.iter_mut().zip(&self.entries) {
            if slope.is_finite() {
                sizes[row] += (*slope * values[column]).abs();
                *slope *= units[column];
                scales[row] += slope.abs();
            }
        }
        for (size, scale) in sizes.iter_mut().zip(&mut scales) {
            *size = if size.is_finite() { *size } else { 0.0 };
            *scale = if scale.is_normal() { *scale } else { 1.0 };
        }
        Local {
            units,
            slopes,
            scales,
            sizes,
        }
    }

    fn values(&self, variables: &[f64]) -> Vec<f64> {
        self.unknowns.iter().map(|&j| variables[j]).collect()
    }

    fn set(&self, variables: &mut [f64], values: &[f64]) {
        for (&j, &value) in self.unknowns.iter().zip(values) {
            variables[j] = value;
        }
    }
}

/// The largest relative residual; infinite if one is undefined.
pub fn worst(residuals: &[f64], sizes: &[f64]) -> f64 {
    let relative = |(&residual, size): (&f64, &f64)| match residual {
        0.0 => 0.0,
        _ if !residual.is_finite() => f64::INFINITY,
        _ => (residual.abs() / size).min(1.0),
    };
    residuals
        .iter()
        .zip(sizes)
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
    /// Newton's method in logarithms, which keeps each unknown's sign.
    Logarithmic,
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

    fn residuals(&mut self, block: &Subsystem, variables: &[f64]) -> Vec<f64> {
        self.work += 8 * block.residuals.length();
        block.residuals.evaluate(Point {
            variables,
            ..self.start
        })
    }

    fn linearise(&mut self, block: &Subsystem, variables: &[f64], floor: f64) -> Local {
        self.work += 8 * block.slopes.length();
        block.linearise(
            Point {
                variables,
                ..self.start
            },
            floor,
        )
    }

    pub fn misfit(&mut self, block: &Subsystem, variables: &[f64]) -> f64 {
        worst(
            &self.residuals(block, variables),
            &self.linearise(block, variables, FLOOR).sizes,
        )
    }

    /// Moves the block's unknowns to a solution, or else to the best point found.
    pub fn solve(&mut self, block: &Subsystem, variables: &mut [f64]) -> bool {
        let start = block.values(variables);
        let mut best = (self.misfit(block, variables), start.clone());
        for method in [
            Method::Newton,
            Method::Logarithmic,
            Method::Marquardt,
            Method::PlainMarquardt,
        ] {
            block.set(variables, &start);
            self.descend(block, variables, method);
            if self.ran_away(block, variables, &start) {
                continue;
            }
            // Steps never quite reach a solution that is zero.
            let reached = block.values(variables);
            for noise in [1e-15, 1e-20, 1e-30, 0.0, 1e-10] {
                for (&j, &value) in block.unknowns.iter().zip(&reached) {
                    variables[j] = if value.abs() <= noise { 0.0 } else { value };
                }
                let misfit = self.misfit(block, variables);
                if misfit <= SOLVED {
                    return true;
                }
                if misfit < best.0 {
                    best = (misfit, block.values(variables));
                }
            }
        }
        block.set(variables, &best.1);
        false
    }

    /// Whether the unknowns grew along a singular direction until rounding hid the residuals, as
    /// they can in `x = 0.7*x + 0.3*x + 1`.
    fn ran_away(&mut self, block: &Subsystem, variables: &[f64], start: &[f64]) -> bool {
        let grew = |(&j, from): (&usize, &f64)| variables[j].abs() > 1e8 * from.abs().max(FLOOR);
        block.unknowns.iter().zip(start).any(grew) && self.is_singular(block, variables)
    }

    pub fn is_singular(&mut self, block: &Subsystem, variables: &[f64]) -> bool {
        let local = self.linearise(block, variables, FLOOR);
        let residuals = vec![0.0; block.unknowns.len()];
        self.newton_step(block, &local, &residuals).is_none()
    }

    fn descend(&mut self, block: &Subsystem, variables: &mut [f64], method: Method) {
        let in_logs = method == Method::Logarithmic;
        let mut damping = 1e-3;
        let mut residuals = self.residuals(block, variables);
        for _ in 0..ITERATIONS {
            let mut local = self.linearise(block, variables, if in_logs { 0.0 } else { FLOOR });
            let misfit = worst(&residuals, &local.sizes);
            let vanished = worst(&residuals, &local.scales) <= EXACT * EXACT;
            if misfit <= EXACT || vanished || misfit.is_infinite() || self.work > BUDGET {
                return;
            }
            if method == Method::PlainMarquardt {
                local.scales.fill(1.0);
            }
            let before = squares(&residuals, &local.scales);
            let from = block.values(variables);
            let newton = (in_logs || method == Method::Newton)
                .then(|| self.newton_step(block, &local, &residuals));
            let mut after = None;
            for attempt in 0..if misfit <= SOLVED { 1 } else { 40 } {
                let step = match &newton {
                    _ if self.work > BUDGET => break,
                    Some(None) => break,
                    Some(Some(step)) => {
                        let longest = if in_logs {
                            step.iter().fold(1.0, |most, x| x.abs().max(most))
                        } else {
                            1.0
                        };
                        step.iter()
                            .map(|x| x * 0.5_f64.powi(attempt) / longest)
                            .collect()
                    }
                    None => self.marquardt_step(block, &local, &residuals, damping),
                };
                let moved = |((&x, change), unit): ((&f64, f64), &f64)| {
                    if in_logs && x != 0.0 {
                        x * (-change * x.signum()).exp()
                    } else {
                        x - change * unit
                    }
                };
                block.set(
                    variables,
                    &from
                        .iter()
                        .zip(step)
                        .zip(&local.units)
                        .map(moved)
                        .collect::<Vec<_>>(),
                );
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
                None => return block.set(variables, &from),
                Some(size) if size > before * (1.0 - 1e-9) => return,
                Some(_) => {}
            }
        }
    }

    /// None if the Jacobian is singular, as with a unit root.
    fn newton_step(
        &mut self,
        block: &Subsystem,
        local: &Local,
        residuals: &[f64],
    ) -> Option<Vec<f64>> {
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
        block: &Subsystem,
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
