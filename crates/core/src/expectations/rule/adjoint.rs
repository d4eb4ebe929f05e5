//! The way back from a decision rule to the equations that it solves.
//!
//! With `Y = [G R]` on `(x[t−1], ε[t])`, and `H` its rows for `x[t]`, the rule solves
//! `[A₋ B] + A₀Y + A₊G H = 0`. For a derivative `Ȳ`, the multipliers `Λ` of these equations solve
//! `W'Λ + [A₊'ΛH' 0] = Ȳ`, where `W` holds the coefficients on `y[t]` once the rule is expected.

use infoset_linalg::internal::{
    RootBound, column, column_mut, pick, stein, times, transposed, view, zeros,
};

use super::{Equations, Rule};
use crate::{LinearModel, Matrix, Solution};

impl Rule {
    /// The rule of a solution that the QZ decomposition gave.
    pub fn of(model: &LinearModel, solution: &Solution) -> Option<Self> {
        let equations = Equations::new(model, &model.current, &[]);
        let policy = pick(
            &solution.transition,
            &equations.led,
            equations.lagged.iter().copied(),
        );
        Some(Self {
            solution: equations.solve_given(Some(&policy))?,
            equations,
            myopic: None,
            roots: RootBound::Unknown,
        })
    }

    /// The columns of `coefficients` for `(x[t−1], ε[t])`, where `x` is widened to `lagged`.
    pub fn widened(&self, coefficients: &Matrix, lagged: &[usize]) -> Matrix {
        let (own, shocks) = (self.lagged(), self.equations.shocks);
        let mut wide = zeros(coefficients.nrows(), lagged.len() + shocks);
        let places = (lagged.iter().map(|j| own.binary_search(j).ok()))
            .chain((0..shocks).map(|j| Some(own.len() + j)));
        for (to, from) in places.enumerate() {
            if let Some(from) = from {
                column_mut(&mut wide, to).copy_from_slice(column(coefficients, from));
            }
        }
        wide
    }

    /// `Λ`, from `Ȳ` and `H`.
    pub fn multipliers(&self, mut adjoint: Matrix, motion: &Matrix) -> Option<Matrix> {
        let (Equations { led, lagged, .. }, given) = (&self.equations, self.equations.given());
        let (k, leads) = (motion.nrows(), given..given + led.len());
        // X = −A₊'ΛH' on the led variables solves a Stein equation in the model's two sets of roots.
        let response = view(&self.solution).columns(leads.clone());
        let direct = times(&times(transposed(response), &adjoint), transposed(motion));
        let forward = pick(&self.solution, led, leads).transpose();
        let foreseen = stein(
            &forward,
            &transposed(motion).rows(0..k).to_matrix(),
            &direct,
        )
        .ok()?;
        for j in 0..k {
            for (&i, x) in led.iter().zip(column(&foreseen, j)) {
                adjoint[(i, j)] += x;
            }
        }
        let policy = pick(&self.solution, led, 0..lagged.len());
        self.equations.solve_transposed(Some(&policy), &adjoint)
    }

    /// `A₀'⁻¹ · adjoint`, for the `A₀` of [`Self::surprises`].
    pub fn surprise_multipliers(&self, model: &LinearModel, adjoint: &Matrix) -> Option<Matrix> {
        match model.choices.is_empty() && model.actual == model.current {
            true => self.equations.solve_transposed(None, adjoint),
            false => {
                Equations::new(model, &model.actual, &model.choices).solve_transposed(None, adjoint)
            }
        }
    }
}
