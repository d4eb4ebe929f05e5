//! Steady states that hold only because a zero is not quite zero, as where its logarithm is taken.

use super::StaticSystem;
use super::newton::FLOOR;
use super::ramsey::{SparseRow, cancel};
use crate::algebra::Point;
use crate::fault::{self, Fault};
use crate::{ErrorKind, Model};

/// A logarithm below this, or a level below its exponential, may stand for zero.
const LOW: f64 = -9.0;
/// A logarithm that is less certain than this is not determined.
const LOOSE: f64 = 0.01;

impl StaticSystem {
    /// About how far each variable could move if each equation were off by its residual and its
    /// rounding. Directions in which the equations do not change, as with a unit root, do not count.
    fn uncertainties(&self, point: Point) -> Vec<f64> {
        let (local, residuals) = (self.whole.linearise(point, FLOOR), self.residuals(point));
        let mut rows = vec![SparseRow::new(); residuals.len()];
        for (&(row, column), slope) in self.whole.entries.iter().zip(&local.slopes) {
            rows[row].extend(
                slope
                    .is_finite()
                    .then(|| (column, slope / local.scales[row])),
            );
        }
        let mut largest = vec![0.0; point.variables.len()];
        // The residuals' own signs, and then two patterns without order, lest errors cancel.
        for pattern in [0.0, 0.618_033_988_7, 0.414_213_562_4] {
            let error = |(i, residual): (usize, &f64)| {
                let size = residual.abs() + 4.0 * f64::EPSILON * local.sizes[i];
                let sign = 0.5 - (pattern * (i * i) as f64).fract();
                size.copysign(sign * residual.signum()) / local.scales[i]
            };
            let errors: Vec<f64> = residuals.iter().enumerate().map(error).collect();
            let step = cancel(&rows, &errors, largest.len(), &mut 0).unwrap_or_default();
            for ((most, change), unit) in largest.iter_mut().zip(step).zip(&local.units) {
                *most = (change * unit).abs().max(*most);
            }
        }
        largest
    }
}

impl Model {
    pub(super) fn check_not_vanishing(&self, levels: &[f64]) -> fault::Result<()> {
        let (structure, variables) = (&self.structure, self.variables());
        let where_is = |holds: &dyn Fn(f64) -> bool| {
            Vec::from_iter((0..variables.len()).filter(|&j| holds(levels[j])))
        };
        let is_defined_without = |zeros: &[usize]| {
            let mut levels = levels.to_vec();
            zeros.iter().for_each(|&j| levels[j] = 0.0);
            let point = self.point(&levels);
            let numbers = [
                structure.statics.residuals(point),
                structure.layout.tape.evaluate(point),
            ];
            numbers.iter().flatten().all(|x| x.is_finite())
                && (zeros.is_empty() || !self.context.loglinear)
        };
        let low = where_is(&|level| level < LOW && !structure.is_linear);
        let mut tiny = where_is(&|level| level != 0.0 && level.abs() < LOW.exp());
        // What is undefined already is reported with its equation, later.
        if tiny.is_empty() || is_defined_without(&tiny) || !is_defined_without(&[]) {
            tiny.clear();
        }
        if low.is_empty() && tiny.is_empty() {
            return Ok(());
        }
        let uncertainties = structure.statics.uncertainties(self.point(levels));
        let refuse = |j: usize, problem: &str| {
            let (name, level) = (&variables[j].name, levels[j]);
            let message =
                format!("`{name}` has no usable steady state: the value {level:.3e} {problem}");
            Err(Fault::new(ErrorKind::SteadyState, structure.symbols.declared_at(name), message)
                .help("what rests at zero has no logarithm and no percentage deviation: keep it in levels, or measure it against another variable"))
        };
        if let Some(&j) = low.iter().find(|&&j| uncertainties[j] > LOOSE) {
            return refuse(j, "is not determined, and stands for the logarithm of zero");
        }
        tiny.retain(|&j| levels[j].abs() <= 3.0 * uncertainties[j]);
        if tiny.is_empty() || is_defined_without(&tiny) {
            return Ok(());
        }
        let last_needed =
            Vec::from_iter(1..tiny.len()).partition_point(|&n| is_defined_without(&tiny[..n]));
        refuse(
            tiny[last_needed],
            "is zero but for rounding, and the model takes its logarithm or root, or divides by it",
        )
    }
}
