//! Newton's method on one block of static equations, always from the same point.
//!
//! A linear block takes one step. Residuals are judged as the full search judges them.

use crate::algebra::Routine;
use crate::steady::{FLOOR, SOLVED, eliminate, worst};

/// The relative residual that is mere rounding.
const ROUNDING: f64 = 1e-15;
/// Scaled pivots below this are left to the full search.
const SMALLEST_PIVOT: f64 = 1e-11;
/// Evaluations of the block, those of halved steps included.
const EVALUATIONS: usize = 60;

pub struct Stage {
    /// What does not depend on the unknowns.
    once: Routine,
    repeated: Routine,
    /// The registers of the unknowns, and the values that they start with.
    unknowns: Vec<usize>,
    from: Vec<f64>,
    residuals: Vec<usize>,
    sizes: Vec<usize>,
    /// The row, column and register of each derivative.
    slopes: Vec<(usize, usize, usize)>,
}

impl Stage {
    /// `outputs` are the registers of the residuals, their gross sizes, and the derivatives at `entries`.
    pub fn new(
        routine: Routine,
        unknowns: Vec<usize>,
        from: Vec<f64>,
        entries: Vec<(usize, usize)>,
        outputs: &[usize],
    ) -> Self {
        let n = unknowns.len();
        let (once, repeated) = routine.split(&unknowns);
        let slopes = entries.into_iter().zip(&outputs[2 * n..]);
        Self {
            once,
            repeated,
            unknowns,
            from,
            residuals: outputs[..n].to_vec(),
            sizes: outputs[n..2 * n].to_vec(),
            slopes: slopes.map(|((i, j), &place)| (i, j, place)).collect(),
        }
    }

    /// Leaves the solution in the registers, with all that was computed from it.
    pub fn solve(&self, registers: &mut [f64], scratch: &mut Vec<f64>) -> Option<()> {
        let n = self.unknowns.len();
        scratch.clear();
        scratch.resize(5 * n, 1.0);
        let mut parts = scratch.chunks_exact_mut(n);
        let [residuals, sizes, scales, base, step] =
            std::array::from_fn(|_| parts.next().unwrap_or_default());
        let (mut before, mut was_solved) = (None, false);
        self.once.run(registers);
        for _ in 0..EVALUATIONS {
            self.repeated.run(registers);
            for i in 0..n {
                (residuals[i], sizes[i]) = (registers[self.residuals[i]], registers[self.sizes[i]]);
            }
            for &(i, j, slope) in &self.slopes {
                sizes[i] += (registers[slope] * registers[self.unknowns[j]]).abs();
            }
            let is_defined = sizes.iter().all(|size| size.is_finite());
            let misfit = worst(residuals, sizes);
            if is_defined && misfit <= if was_solved { SOLVED } else { ROUNDING } {
                return Some(());
            }
            let squares = |scales: &[f64]| -> f64 {
                (0..n).map(|i| (residuals[i] / scales[i]).powi(2)).sum()
            };
            if is_defined && before.is_none_or(|before| squares(scales) < before) {
                for (value, &place) in base.iter_mut().zip(&self.unknowns) {
                    *value = registers[place];
                }
                self.newton_step(registers, base, scales, step)?;
                (before, was_solved) = (Some(squares(scales)), misfit <= SOLVED);
            } else {
                before?;
                step.iter_mut().for_each(|change| *change *= 0.5);
            }
            for (j, &place) in self.unknowns.iter().enumerate() {
                // Steps never quite reach a solution that is zero.
                let value = base[j] - step[j];
                let is_noise = self.from[j] == 0.0 && value.abs() <= ROUNDING;
                registers[place] = if is_noise { 0.0 } else { value };
            }
        }
        None
    }

    /// The first register that it writes.
    pub fn first(&self) -> usize {
        self.unknowns[0]
    }

    /// Moves the unknowns' weights to the residuals, by the implicit function theorem: with `J` their
    /// Jacobian, the residuals get `−J'⁻¹` times them.
    pub fn weigh_residuals(&self, registers: &[f64], weights: &[f64]) -> Option<Vec<(usize, f64)>> {
        let n = self.unknowns.len();
        let unit = |j: usize| registers[self.unknowns[j]].abs().max(FLOOR);
        let (mut rows, mut scales) = (vec![vec![0.0; n]; n], vec![0.0; n]);
        for &(i, j, slope) in &self.slopes {
            scales[i] += registers[slope].abs() * unit(j);
        }
        for &(i, j, slope) in &self.slopes {
            rows[j][i] = registers[slope] * unit(j) / scales[i];
        }
        let right = (0..n).map(|j| -weights[self.unknowns[j]] * unit(j));
        let solution = eliminate(rows, right.collect(), SMALLEST_PIVOT, &mut 0)?;
        Some(
            (0..n)
                .map(|i| (self.residuals[i], solution[i] / scales[i]))
                .collect(),
        )
    }

    /// Sets what each equation is divided by, and the step to subtract from `point`.
    fn newton_step(
        &self,
        registers: &[f64],
        point: &[f64],
        scales: &mut [f64],
        step: &mut [f64],
    ) -> Option<()> {
        let n = point.len();
        let unit = |j: usize| point[j].abs().max(FLOOR);
        for (scale, &size) in scales.iter_mut().zip(&self.sizes) {
            *scale = registers[size];
        }
        for &(i, j, slope) in &self.slopes {
            scales[i] += registers[slope].abs() * unit(j);
        }
        if let [(_, _, slope)] = self.slopes[..] {
            step[0] = registers[self.residuals[0]] / registers[slope];
            return (registers[slope].abs() * unit(0) > SMALLEST_PIVOT * scales[0]).then_some(());
        }
        let mut rows = vec![vec![0.0; n]; n];
        for &(i, j, slope) in &self.slopes {
            rows[i][j] = registers[slope] * unit(j) / scales[i];
        }
        let right = (0..n).map(|i| registers[self.residuals[i]] / scales[i]);
        let solution = eliminate(rows, right.collect(), SMALLEST_PIVOT, &mut 0)?;
        for (j, change) in solution.into_iter().enumerate() {
            step[j] = change * unit(j);
        }
        Some(())
    }
}
