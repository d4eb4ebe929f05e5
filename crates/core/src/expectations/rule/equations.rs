//! The nonzero coefficients of a model, its balanced units, and the residual of a solution.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::{any_nonzero, column, vectorised};

use super::rows::{Rows, Term};
use crate::{LinearModel, Matrix};

/// The nonzero entries of a matrix, row by row.
pub struct Sparse {
    starts: Vec<usize>,
    terms: Vec<Term>,
}

impl Sparse {
    /// The matrix with these columns and `rows` rows.
    #[inline(always)]
    fn new<'a>(rows: usize, columns: impl Iterator<Item = &'a [f64]>) -> Self {
        let (mut found, mut starts) = (Vec::with_capacity(6 * rows), vec![0; rows + 2]);
        for (j, entries) in columns.enumerate() {
            for (part, entries) in entries.chunks(64).enumerate() {
                let flags = entries.iter().enumerate();
                let mut present = flags.fold(0, |all, (i, &x)| all | u64::from(x != 0.0) << i);
                while present != 0 {
                    let at = present.trailing_zeros() as usize;
                    present &= present - 1;
                    found.push((64 * part + at, (j, entries[at])));
                    starts[64 * part + at + 2] += 1;
                }
            }
        }
        for i in 2..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut terms = vec![(0, 0.0); found.len()];
        for (i, term) in found {
            terms[starts[i + 1]] = term;
            starts[i + 1] += 1;
        }
        Self { starts, terms }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[Term] {
        &self.terms[self.starts[i]..self.starts[i + 1]]
    }
}

/// A model's equations in `y[t]`, the led variables `u[t+1]`, the lagged ones `x[t−1]` and `ε[t]`.
pub struct Equations {
    pub variables: usize,
    pub led: Vec<usize>,
    pub lagged: Vec<usize>,
    pub shocks: usize,
    /// The columns are in the order above.
    pub coefficients: Sparse,
    /// Multiplied by these, the coefficients of each equation and variable add up to about one.
    pub weights: Vec<f64>,
    pub units: Vec<f64>,
    /// The variables, those in the fewest equations first.
    pub order: Vec<usize>,
}

impl Equations {
    /// The model's equations, with `current` as the coefficients on `y[t]`. The equations of
    /// `choices` have no others.
    pub fn new(model: &LinearModel, current: &Matrix, choices: &[(usize, usize)]) -> Self {
        let (n, shocks) = model.shock.shape();
        let (led, lagged, mut coefficients) = vectorised(
            #[inline(always)]
            || {
                let (mut led, mut lagged) = (Vec::with_capacity(n), Vec::with_capacity(n));
                let mut columns = Vec::with_capacity(3 * n + shocks);
                columns.extend((0..n).map(|j| column(current, j)));
                for (matrix, present) in [(&model.lead, &mut led), (&model.lag, &mut lagged)] {
                    for j in 0..n {
                        if any_nonzero(column(matrix, j)) {
                            present.push(j);
                            columns.push(column(matrix, j));
                        }
                    }
                }
                columns.extend((0..shocks).map(|j| column(&model.shock, j)));
                (led, lagged, Sparse::new(n, columns.into_iter()))
            },
        );
        for &(i, _) in choices {
            let terms = &mut coefficients.terms[coefficients.starts[i]..coefficients.starts[i + 1]];
            terms
                .iter_mut()
                .filter(|term| term.0 >= n)
                .for_each(|term| term.1 = 0.0);
        }
        let mut counts = vec![0_u32; n];
        for &(j, _) in coefficients.terms.iter().filter(|term| term.0 < n) {
            counts[j] += 1;
        }
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by_key(|&j| counts[j]);
        let mut equations = Self {
            variables: n,
            led,
            lagged,
            shocks,
            coefficients,
            weights: vec![1.0; n],
            units: vec![1.0; n],
            order,
        };
        equations.balance();
        equations
    }

    /// The length of `(x, ε)`.
    pub fn given(&self) -> usize {
        self.lagged.len() + self.shocks
    }

    /// Sinkhorn's iteration, stopped early: it only guides the choice of pivots.
    fn balance(&mut self) {
        const SWEEPS: usize = 100;
        let n = self.variables;
        let owner: Vec<usize> = (0..n)
            .chain(self.led.iter().chain(&self.lagged).copied())
            .collect();
        let mut totals = vec![0.0; n];
        for _ in 0..SWEEPS {
            for (i, weight) in self.weights.iter_mut().enumerate() {
                let terms = self.coefficients.row(i).iter();
                let terms = terms.map_while(|&(j, x)| Some((*owner.get(j)?, x.abs())));
                let total: f64 = terms.clone().map(|(j, x)| x * self.units[j]).sum();
                *weight = total.recip();
                terms.for_each(|(j, x)| totals[j] += x * *weight);
            }
            let mut settled = true;
            for (unit, total) in self.units.iter_mut().zip(&mut totals) {
                settled &= (0.5..2.0).contains(&(*unit * *total));
                *unit = std::mem::take(total).recip();
            }
            if settled {
                return;
            }
        }
    }

    /// Puts zeros for the negligible coefficients in each column of a rule, if the equations allow it.
    ///
    /// Rounding left on a unit root, such as a price level, would pass for a trend in every variable.
    /// Rounding that moves a constant would pass for its natural size.
    pub fn remove_rounding(&self, rule: &mut Matrix) {
        let mut lean = None;
        for j in 0..self.given() {
            let balanced =
                (column(rule, j).iter().zip(&self.units)).map(|(x, unit)| x.abs() / unit);
            let least = RANK_TOLERANCE * balanced.clone().fold(0.0, f64::max);
            for (i, size) in balanced.enumerate() {
                if size > 0.0 && size < least {
                    lean.get_or_insert_with(|| rule.clone())[(i, j)] = 0.0;
                }
            }
        }
        let Some(lean) = lean else { return };
        let mut is_solved = vec![true; self.given()];
        self.check(&lean, true, 0.0, |j, holds| {
            is_solved
                .get_mut(j)
                .into_iter()
                .for_each(|all| *all &= holds);
        });
        for j in (0..is_solved.len()).filter(|&j| is_solved[j]) {
            rule.set_column(j, &lean.column(j));
        }
    }

    /// Whether `y = rule · (x, ε)` solves each equation, in each column, to a small share of that
    /// entry's own terms. So the test does not depend on units, and a zero must be exact,
    /// unless `negligible` allows that share of the column's largest entry in balanced units.
    ///
    /// Agents expect the rule to hold next period if `foreseen`, and otherwise expect `u[t+1] = 0`.
    pub fn are_solved_by(&self, rule: &Matrix, foreseen: bool, negligible: f64) -> bool {
        let mut solved = true;
        self.check(rule, foreseen, negligible, |_, holds| solved &= holds);
        solved
    }

    /// Tells for each equation and column [whether it holds](Self::are_solved_by), with the column.
    fn check(
        &self,
        rule: &Matrix,
        foreseen: bool,
        negligible: f64,
        mut tell: impl FnMut(usize, bool),
    ) {
        const TOLERANCE: f64 = 1e-11;
        let (n, led, given) = (self.variables, self.led.len(), self.given());
        let mut values = Rows::zeros(n + led + given, given);
        let mut sizes = Rows::zeros(led, given);
        let mut floors = Rows::zeros(1, given);
        for j in 0..given {
            for (i, &x) in column(rule, j).iter().enumerate() {
                values.row_mut(i)[j] = x;
            }
            if negligible > 0.0 {
                let balanced = column(rule, j).iter().zip(&self.units);
                floors.row_mut(0)[j] =
                    negligible * balanced.fold(0.0, |most, (x, unit)| (x.abs() / unit).max(most));
            }
            values.row_mut(n + led + j)[j] = 1.0;
        }
        let mut terms = Vec::with_capacity(n);
        vectorised(
            #[inline(always)]
            || {
                for panel in values.panels().filter(|_| foreseen) {
                    for (at, &variable) in self.led.iter().enumerate() {
                        terms.clear();
                        let weights = values.row(variable).iter().copied();
                        terms.extend(self.lagged.iter().copied().zip(weights));
                        for chunk in panel.clone() {
                            let (sum, gross) = values.sum(&terms, chunk);
                            *values.chunk_mut(n + at, chunk) = sum;
                            *sizes.chunk_mut(at, chunk) = gross;
                        }
                    }
                }
                for i in 0..n {
                    let (row, unit) = (self.coefficients.row(i), self.weights[i].recip());
                    terms.clear();
                    let leads = row.iter().filter(|term| (n..n + led).contains(&term.0));
                    terms.extend(leads.map(|&(j, x)| (j - n, x)));
                    for chunk in 0..values.chunks {
                        let (residual, gross) = values.sum(row, chunk);
                        let (_, ahead) = sizes.sum(&terms, chunk);
                        let floor = *floors.chunk_mut(0, chunk);
                        for lane in 0..residual.len() {
                            let bound =
                                TOLERANCE * (gross[lane] + ahead[lane]) + floor[lane] * unit;
                            let holds = (residual[lane].abs() <= bound) & (bound < f64::INFINITY);
                            tell(chunk * residual.len() + lane, holds);
                        }
                    }
                }
            },
        );
    }
}
