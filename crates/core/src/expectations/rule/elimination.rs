//! One period's equations solved for `y[t]`, by Gaussian elimination that keeps zeros exact.

use infoset_linalg::internal::{UNDERFLOW, cleaned, column, flush, subtract, vectorised};

use super::equations::Equations;
use super::rows::Rows;
use crate::Matrix;

/// In balanced units a smaller pivot suggests a singular matrix.
const LEAST_PIVOT: f64 = 1e-8;
/// A pivot may be this share of the largest candidate, if its equation is shorter.
const THRESHOLD: f64 = 0.25;

impl Equations {
    /// `y[t]` in terms of `(x[t−1], ε[t], v[t+1])`, where `u[t+1] = guess · x[t] + v[t+1]`.
    ///
    /// No guess is a guess of zero. `None` if the equations come close to leaving `y[t]` open.
    pub fn solve_given(&self, guess: Option<&Matrix>) -> Option<Matrix> {
        self.eliminate(guess, false)
    }

    /// `solution`, from [`Self::solve_given`], if it [solves the equations](Self::are_solved_by).
    ///
    /// Elimination gives faint effects, as between distant sectors, few correct digits. One step of
    /// iterative refinement restores them (Skeel, 1980), down to the rounding of the largest effect.
    pub fn verified(&self, solution: Matrix, guess: Option<&Matrix>) -> Option<Matrix> {
        if self.are_solved_by(&solution, guess.is_some(), 0.0) {
            return Some(solution);
        }
        (self.eliminate(guess, true))
            .filter(|refined| self.are_solved_by(refined, guess.is_some(), 1e-17))
    }

    fn eliminate(&self, guess: Option<&Matrix>, refine: bool) -> Option<Matrix> {
        let width = self.given() + self.led.len();
        let (mut square, mut right) = self.tableau(guess);
        let pivots = vectorised(
            #[inline(always)]
            || {
                let pivots = self.factor(&mut square)?;
                substitute(&square, &pivots, &mut right);
                Some(pivots)
            },
        )?;
        if refine {
            self.refine(guess, &square, &pivots, &mut right);
        }
        Some(right.to_matrix(width, self.order.iter().copied().zip(pivots)))
    }

    /// `W'⁻¹ · right`, where `W` holds the coefficients on `y[t]` under the guess.
    pub fn solve_transposed(&self, guess: Option<&Matrix>, right: &Matrix) -> Option<Matrix> {
        let (n, width) = right.shape();
        let (mut square, _) = self.tableau(guess);
        let mut rows = Rows::zeros(n, width);
        for (at, &variable) in self.order.iter().enumerate() {
            for (j, x) in rows.row_mut(at)[..width].iter_mut().enumerate() {
                *x = right.as_slice()[j * n + variable];
            }
        }
        let pivots = vectorised(
            #[inline(always)]
            || {
                let pivots = self.factor(&mut square)?;
                // (L U)' is (U'D⁻¹)(D L'), where D is the diagonal of U.
                let mut factors = vec![0.0; n * n];
                let diagonal: Vec<f64> = (0..n).map(|j| square[pivots[j] * n + j]).collect();
                for (i, &equation) in pivots.iter().enumerate() {
                    let (row, reciprocal) = (&square[equation * n..][..n], diagonal[i].recip());
                    for (j, x) in row.iter().enumerate() {
                        factors[j * n + i] = x * if j < i { diagonal[j] } else { reciprocal };
                    }
                    factors[i * n + i] = diagonal[i];
                }
                substitute(&factors, &Vec::from_iter(0..n), &mut rows);
                Some(pivots)
            },
        )?;
        Some(rows.to_matrix(width, pivots.into_iter().zip(0..n)))
    }

    /// Adds to `solved` the solution for its own residual.
    fn refine(&self, guess: Option<&Matrix>, factors: &[f64], pivots: &[usize], solved: &mut Rows) {
        let n = self.variables;
        let (square, mut residual) = self.tableau(guess);
        residual.append(solved);
        vectorised(
            #[inline(always)]
            || {
                let mut terms = Vec::with_capacity(n + 1);
                for panel in residual.panels() {
                    for (i, row) in square.chunks_exact(n).enumerate() {
                        let present = row.iter().zip(pivots).filter(|term| *term.0 != 0.0);
                        terms.clear();
                        terms.push((i, 1.0));
                        terms.extend(present.map(|(x, at)| (n + at, -x)));
                        residual.combine(i, &terms, panel.clone());
                    }
                }
                substitute(factors, pivots, &mut residual);
                for i in 0..n {
                    subtract(solved.row_mut(i), -1.0, residual.row(i));
                }
            },
        );
    }

    /// The coefficients on `y[t]` by rows, with the variables in their `order`, and the other side.
    fn tableau(&self, guess: Option<&Matrix>) -> (Vec<f64>, Rows) {
        let (n, led, given) = (self.variables, self.led.len(), self.given());
        let (mut square, mut right) = (vec![0.0; n * n], Rows::zeros(n, given + led));
        let mut place = vec![0; n];
        for (at, &variable) in self.order.iter().enumerate() {
            place[variable] = at;
        }
        let guess = guess.map(Matrix::transpose);
        let mut expected = vec![(0.0, 0.0); self.lagged.len()];
        for i in 0..n {
            let (row, other_side) = (&mut square[i * n..][..n], right.row_mut(i));
            let mut looks_ahead = false;
            for &(j, x) in self.coefficients.row(i) {
                if j < n {
                    row[place[j]] = x;
                } else if j >= n + led {
                    other_side[j - n - led] = -x;
                } else {
                    other_side[given + j - n] = -x;
                    let Some(guess) = &guess else { continue };
                    looks_ahead = true;
                    let weights = column(guess, j - n);
                    for ((sum, gross), weight) in expected.iter_mut().zip(weights) {
                        *sum += x * weight;
                        *gross += (x * weight).abs();
                    }
                }
            }
            if looks_ahead {
                for (term, &variable) in expected.iter_mut().zip(&self.lagged) {
                    let ((sum, gross), entry) = (std::mem::take(term), &mut row[place[variable]]);
                    *entry = cleaned(*entry + sum, entry.abs() + gross);
                }
            }
        }
        (square, right)
    }

    /// Overwrites `square` with its triangular factors. Gives the equation that each column takes.
    #[inline(always)]
    fn factor(&self, square: &mut [f64]) -> Option<Vec<usize>> {
        let n = self.variables;
        let mut pivots: Vec<usize> = (0..n).collect();
        let mut candidates = vec![0; n];
        for j in 0..n {
            let mut count = 0;
            for (at, &i) in pivots.iter().enumerate().skip(j) {
                candidates[count] = at;
                count += usize::from(square[i * n + j] != 0.0);
            }
            let candidates = &candidates[..count];
            let size = |at: usize| square[pivots[at] * n + j].abs() * self.weights[pivots[at]];
            let length = |at: usize| self.coefficients.row(pivots[at]).len();
            let mut best = *candidates.first()?;
            for &at in &candidates[1..] {
                best = if size(at) > size(best) { at } else { best };
            }
            let most = size(best);
            for &at in candidates {
                if 2 * length(at) <= length(best) && size(at) >= THRESHOLD * most {
                    best = at;
                }
            }
            if !(LEAST_PIVOT..f64::INFINITY).contains(&(most * self.units[self.order[j]])) {
                return None;
            }
            let pivot = pivots[best] * n;
            let reciprocal = square[pivot + j].recip();
            flush(&mut square[pivot + j + 1..pivot + n], UNDERFLOW);
            for &at in candidates.iter().filter(|&&at| at != best) {
                let row = pivots[at] * n;
                let [target, source] = square
                    .get_disjoint_mut([row + j..row + n, pivot + j..pivot + n])
                    .ok()?;
                let multiplier = target[0] * reciprocal;
                target[0] = 0.0;
                if multiplier.abs() >= UNDERFLOW {
                    target[0] = multiplier;
                    subtract(&mut target[1..], multiplier, &source[1..]);
                }
            }
            pivots.swap(j, best);
        }
        Some(pivots)
    }
}

/// Leaves the solution for column `j` in the row `pivots[j]` of `right`.
#[inline(always)]
fn substitute(factors: &[f64], pivots: &[usize], right: &mut Rows) {
    let n = pivots.len();
    let mut terms = vec![(0, 0.0); n + 1];
    let forward = (0..n).map(|j| (j, 0..j, 1.0));
    let backward = (0..n)
        .rev()
        .map(|j| (j, j + 1..n, factors[pivots[j] * n + j].recip()));
    let steps = forward.chain(backward);
    for panel in right.panels() {
        for (j, others, weight) in steps.clone() {
            let row = &factors[pivots[j] * n..][..n];
            terms[0] = (pivots[j], weight);
            let mut count = 1;
            for (&x, &equation) in row[others.clone()].iter().zip(&pivots[others]) {
                terms[count] = (equation, -x * weight);
                count += usize::from(x != 0.0);
            }
            if count > 1 || weight != 1.0 {
                right.combine(pivots[j], &terms[..count], panel.clone());
            }
        }
    }
}
