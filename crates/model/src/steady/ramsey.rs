//! The steady state of a planner's conditions, which are linear in the multipliers.
//!
//! The system has the constraints first and then one condition for each declared variable. Its
//! unknowns are the declared variables and then one multiplier for each constraint.

use super::newton::FLOOR;
use super::{StaticSystem, elimination};
use crate::algebra::Point;

/// The residual of the conditions that counts as zero, relative to their largest terms.
const OPTIMAL: f64 = 1e-9;
const ITERATIONS: usize = 100;
/// Arithmetic operations for the whole search.
const BUDGET: usize = 4_000_000_000;

/// The columns and values of a row of a matrix.
pub type SparseRow = Vec<(usize, f64)>;

impl StaticSystem {
    /// The variables of `point`, with the multipliers that best fit the conditions, or else zeros.
    pub fn fit_multipliers(&self, point: Point, multipliers: usize, work: &mut usize) -> Vec<f64> {
        let declared = point.variables.len() - multipliers;
        let mut variables = point.variables.to_vec();
        variables[declared..].fill(0.0);
        let point = Point {
            variables: &variables,
            ..point
        };
        *work += 8 * (self.whole.slopes.length() + self.whole.residuals.length());
        let mut rows = vec![SparseRow::new(); declared];
        let slopes = self.whole.slopes.evaluate(point);
        for (&(row, column), slope) in self.whole.entries.iter().zip(slopes) {
            if row >= multipliers && column >= declared {
                rows[row - multipliers].push((column - declared, slope));
            }
        }
        let residuals = self.residuals(point);
        if let Some(fit) = cancel(&rows, &residuals[multipliers..], multipliers, work) {
            variables[declared..].copy_from_slice(&fit);
        }
        variables
    }

    /// Whether the conditions hold. The test is relative, as the objective has no natural scale.
    pub fn is_optimal(&self, point: Point, multipliers: usize) -> bool {
        let declared = point.variables.len() - multipliers;
        let mut slopes = self.whole.slopes.evaluate(point);
        let mut sizes = slopes.split_off(self.whole.entries.len());
        for (&(row, column), slope) in self.whole.entries.iter().zip(slopes) {
            if column < declared {
                sizes[row] += slope.abs() * point.variables[column].abs().max(FLOOR);
            }
        }
        let finite = sizes[multipliers..].iter().filter(|size| size.is_finite());
        let bound = OPTIMAL * finite.fold(0.0, |most, size| size.max(most));
        self.residuals(point)[multipliers..]
            .iter()
            .all(|residual| residual.abs() <= bound)
    }
}

/// Gauss–Newton steps from `point` towards a zero of `residuals`, for as long as they gain.
///
/// `residuals` adds its operations to its second argument. The caller judges the result.
pub fn search_instruments(
    mut point: Vec<f64>,
    residuals: impl Fn(&[f64], &mut usize) -> Vec<f64>,
) -> Vec<f64> {
    let squares = |values: &[f64]| values.iter().map(|x| x * x).sum::<f64>();
    let mut work = 0;
    let mut present = residuals(&point, &mut work);
    for _ in 0..ITERATIONS {
        let before = squares(&present);
        if before == 0.0 || !before.is_finite() {
            break;
        }
        let mut rows = vec![SparseRow::new(); present.len()];
        for j in 0..point.len() {
            if work > BUDGET {
                return point;
            }
            let change = 1e-7 * point[j].abs().max(FLOOR);
            let mut moved = point.clone();
            moved[j] += change;
            for (i, value) in residuals(&moved, &mut work).into_iter().enumerate() {
                rows[i].push((j, (value - present[i]) / change));
            }
        }
        let Some(step) = cancel(&rows, &present, point.len(), &mut work) else {
            break;
        };
        let better = (0..20).find_map(|halvings| {
            let moved = |(x, change): (&f64, &f64)| x + change * 0.5_f64.powi(halvings);
            let trial: Vec<f64> = point.iter().zip(&step).map(moved).collect();
            let values =
                (trial != point && work <= BUDGET).then(|| residuals(&trial, &mut work))?;
            (squares(&values) < before).then_some((trial, values))
        });
        match better {
            Some(found) => (point, present) = found,
            None => break,
        }
    }
    point
}

/// The `x` that minimises `|rows·x + offsets|`; none if a number is not finite.
///
/// A slight ridge copes with dependent columns, and refinement then removes its bias.
pub fn cancel(rows: &[SparseRow], offsets: &[f64], n: usize, work: &mut usize) -> Option<Vec<f64>> {
    const RIDGE: f64 = 1e-14;
    const REFINEMENTS: usize = 4;
    let mut normal = vec![vec![0.0; n]; n];
    for row in rows {
        *work += row.len().pow(2);
        for &(i, a) in row {
            for &(j, b) in row {
                normal[i][j] += a * b;
            }
        }
    }
    for (i, row) in normal.iter_mut().enumerate() {
        row[i] += if row[i] == 0.0 { 1.0 } else { RIDGE * row[i] };
    }
    let mut solution = vec![0.0; n];
    for _ in 0..REFINEMENTS {
        let mut gradient = vec![0.0; n];
        for (row, offset) in rows.iter().zip(offsets) {
            let residual = offset + row.iter().map(|&(j, a)| a * solution[j]).sum::<f64>();
            for &(j, a) in row {
                gradient[j] += a * residual;
            }
        }
        let step = elimination::solve(normal.clone(), gradient, 0.0, work)?;
        for (x, change) in solution.iter_mut().zip(step) {
            *x -= change;
        }
    }
    Some(solution)
}
