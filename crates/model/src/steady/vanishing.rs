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
    /// The derivatives that are next to nothing in their equations, and that fall as their own
    /// variables grow in size: each as that variable and its place in the layout.
    fn faint_derivatives(&self, levels: &[f64]) -> Vec<(usize, usize)> {
        let layout = &self.structure.layout;
        if self.structure.is_linear {
            return Vec::new();
        }
        let values = layout.tape.evaluate(self.point(levels));
        let effects = (layout.entries.iter().zip(&values).enumerate()).filter_map(
            |(place, (entry, value))| {
                let j = entry.scale?;
                Some((
                    j,
                    place,
                    entry.row,
                    (value * levels[j].abs().max(FLOOR)).abs(),
                ))
            },
        );
        let mut totals = vec![0.0; layout.columns.len()];
        effects
            .clone()
            .for_each(|(_, _, row, effect)| totals[row] += effect);
        let is_faint = |&(j, _, row, effect): &(usize, usize, usize, f64)| {
            levels[j] != 0.0 && effect > 0.0 && effect < LOW.exp() * totals[row]
        };
        let faint = Vec::from_iter(effects.filter(is_faint).map(|(j, place, ..)| (j, place)));
        let mut moved = levels.to_vec();
        faint.iter().for_each(|&(j, _)| moved[j] = 1.01 * levels[j]);
        self.falling(&faint, levels, &moved, 0.005)
    }

    /// Those of the derivatives that fall by more than a share between two points.
    fn falling(
        &self,
        derivatives: &[(usize, usize)],
        from: &[f64],
        to: &[f64],
        share: f64,
    ) -> Vec<(usize, usize)> {
        if derivatives.is_empty() {
            return Vec::new();
        }
        let [before, after] =
            [from, to].map(|levels| self.structure.layout.tape.evaluate(self.point(levels)));
        let falls = |&&(_, place): &&(usize, usize)| {
            after[place].abs() < (1.0 - share) * before[place].abs()
        };
        derivatives.iter().filter(falls).copied().collect()
    }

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
        let faint = self.faint_derivatives(levels);
        if low.is_empty() && tiny.is_empty() && faint.is_empty() {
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
        // Such a variable has run off until its term was lost in the rounding of the others.
        let mut moved = levels.to_vec();
        faint
            .iter()
            .for_each(|&(j, _)| moved[j] = levels[j] + uncertainties[j].copysign(levels[j]));
        if let Some(&(j, _)) = self.falling(&faint, levels, &moved, 0.1).first() {
            return refuse(
                j,
                "is not determined, and stands for the logarithm or the inverse of zero",
            );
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
