//! The decision rule by doubling, for models that are clearly determinate.
//!
//! Solving one period's equations leaves a problem in the lagged variables `x` and the led ones `u`
//! alone, and doubling finds `u[t+1] = X x[t]`. With that substituted, the equations give
//! `x[t] = T x[t−1] + …` and `u[t] = X x[t−1] + S (u[t+1] − X x[t]) + …`. The model's roots are those
//! of `T` and the reciprocals of those of `S`, so bounds on these two prove that it is determinate.
//! Anything short of such a proof gives `None`, and is left to the QZ decomposition.

mod adjoint;
mod elimination;
mod equations;
mod rows;

use equations::Equations;
use infoset_linalg::eigenvalues;
use infoset_linalg::internal::{RootBound, both, column, doubling, pick, root_bound, zeros};

use super::{Determinacy, LinearModel, Verdict};
use crate::{Matrix, Result, Root};

/// Enough for roots on the two sides of the unit circle whose ratio is 1 − 1e-5.
const DOUBLINGS: usize = 22;
/// A larger `X`, in balanced units, suggests that the rank condition fails.
const LARGEST_POLICY: f64 = 1e7;

/// The unique stable solution of a model.
pub(crate) struct Rule {
    equations: Equations,
    /// `y[t]` in terms of `(x[t−1], ε[t], u[t+1] − X x[t])`.
    pub solution: Matrix,
    /// The same with `X = 0`, if the equations can be solved so.
    myopic: Option<Matrix>,
    /// What is known about the roots of `T`.
    pub roots: RootBound,
}

impl Rule {
    pub fn new(model: &LinearModel) -> Option<Self> {
        const ATTEMPTS: usize = 3;
        let equations = Equations::new(model, &model.current, &[]);
        let (k, f) = (equations.lagged.len(), equations.led.len());
        let given = equations.given();
        let myopic = equations.solve_given(None);
        // The guess that doubling corrects, and the solution under it. At first it is zero.
        let mut start: Option<(Matrix, Matrix)> = None;
        let mut scrambled = false;
        for _ in 0..ATTEMPTS {
            let policy = match (&start, &myopic) {
                (Some((guess, solution)), _) => corrected(&equations, guess, solution),
                (None, Some(solution)) => corrected(&equations, &zeros(f, k), solution),
                (None, None) => None,
            };
            let found = policy.and_then(|policy| {
                let solution = equations.solve_given(Some(&policy))?;
                Some((policy, solution))
            });
            if let Some((policy, solution)) = found {
                let backward = root_bound(&pick(&solution, &equations.lagged, 0..k), k);
                let forward = root_bound(&pick(&solution, &equations.led, given..given + f), f);
                match (backward != RootBound::Unknown, forward == RootBound::Stable) {
                    (true, true) => {
                        if let Some(mut solution) = equations.verified(solution, Some(&policy)) {
                            if backward != RootBound::Stable {
                                equations.remove_rounding(&mut solution);
                            }
                            return Some(Self {
                                equations,
                                solution,
                                myopic,
                                roots: backward,
                            });
                        }
                        let solution = equations.solve_given(Some(&policy))?;
                        start = Some((policy, solution));
                        continue;
                    }
                    // Roots may have landed on the wrong sides, as when inflation must pay the debt.
                    (false, false) => {}
                    _ => return None,
                }
            }
            if std::mem::replace(&mut scrambled, true) {
                return None;
            }
            let guess = arbitrary_guess(&equations);
            let solution = equations.solve_given(Some(&guess))?;
            start = Some((guess, solution));
        }
        None
    }

    /// The variables `x`.
    pub fn lagged(&self) -> &[usize] {
        &self.equations.lagged
    }

    /// The model's roots, which are those of `T` and the reciprocals of those of `S`.
    pub fn determinacy(&self) -> Result<Determinacy> {
        let Equations { lagged, led, .. } = &self.equations;
        let given = self.equations.given();
        let (backward, forward) = both(
            || eigenvalues(&pick(&self.solution, lagged, 0..lagged.len())),
            || eigenvalues(&pick(&self.solution, led, given..given + led.len())),
        );
        let reciprocal = |root: Root| match root.norm() {
            size if size < f64::EPSILON * led.len() as f64 => f64::INFINITY.into(),
            size => (root / size).conj() / size + Root::ZERO,
        };
        let mut roots = backward?;
        roots.extend(forward?.into_iter().map(reciprocal));
        roots.sort_by(|a, b| (a.norm().total_cmp(&b.norm())).then(b.im.total_cmp(&a.im)));
        Ok(Determinacy {
            verdict: Verdict::Unique,
            roots,
            explosive_roots: led.len(),
            forward_looking: led.len(),
        })
    }

    /// `−A₀⁻¹[A₋ B]` in the leading columns, if `A₀` is clearly invertible.
    pub fn surprises(&mut self, model: &LinearModel) -> Option<Matrix> {
        if model.choices.is_empty() && model.actual == model.current {
            return self.equations.verified(self.myopic.take()?, None);
        }
        let equations = Equations::new(model, &model.actual, &model.choices);
        equations.verified(equations.solve_given(None)?, None)
    }
}

/// `X`, from the solution of one period's equations under a guess at it.
fn corrected(equations: &Equations, guess: &Matrix, solution: &Matrix) -> Option<Matrix> {
    let (lagged, led, given) = (&equations.lagged, &equations.led, equations.given());
    let columns = (0..lagged.len()).chain(given..given + led.len());
    let mut forward = pick(solution, led, columns.clone());
    for (entry, x) in forward.as_mut_slice().iter_mut().zip(guess.as_slice()) {
        *entry -= x;
    }
    let policy = doubling(pick(solution, lagged, columns), forward, guess, DOUBLINGS)?;
    let units = &equations.units;
    let moderate = lagged.iter().enumerate().all(|(j, &state)| {
        let mut entries = column(&policy, j).iter().zip(led);
        entries.all(|(x, &variable)| x.abs() * units[state] <= LARGEST_POLICY * units[variable])
    });
    moderate.then_some(policy)
}

/// A guess with no pattern. Zero fails if some equation has no current variable of its own, or an
/// explosive root shows in no led variable.
fn arbitrary_guess(equations: &Equations) -> Matrix {
    let (lagged, led, units) = (&equations.lagged, &equations.led, &equations.units);
    let size = 0.5 / (lagged.len() as f64).sqrt();
    Matrix::from_fn(led.len(), lagged.len(), |i, j| {
        let count = (1 + i + j * led.len()) as f64;
        let fraction = (count * count * std::f64::consts::FRAC_1_SQRT_2).fract();
        (2.0 * fraction - 1.0) * size * units[led[i]] / units[lagged[j]]
    })
}
