//! The Riccati equation by doubling, when its solution is well conditioned.
//!
//! The change in the value from any start `P₀` solves a Riccati equation in standard form, which
//! needs `R + B'PB` to be invertible only at `P₀`. Nothing here reports an error: whatever it cannot
//! vouch for is left to the reduction.

use super::{Regulator, RegulatorSolution};
use crate::Matrix;
use crate::dense::{gram, hstack, product, sum};
use crate::doubling::doubling;
use crate::kernels::{
    Cholesky, column, diagonal, multiply, multiply_symmetric, times, transposed, view, view_mut,
    zeros,
};
use crate::powers::CLEARLY_STABLE;
use crate::spectrum::spectral_radius;
use crate::stationary::{Series, largest_share};

const DOUBLINGS: usize = 24;
/// The largest estimated error in the value, relative to its diagonal.
const VALUE_ERROR: f64 = 1e-10;
/// The same for the policy.
const POLICY_ERROR: f64 = 1e-8;
/// A smaller residual, relative to its terms, is not worth a Newton step.
const ROUNDING: f64 = 1e-14;

impl Regulator {
    /// [`solve`](Self::solve) by doubling, if the answer is stabilising and its estimated error is
    /// small. It is public only for tests.
    #[doc(hidden)]
    pub fn by_doubling(&self) -> Option<RegulatorSolution> {
        let problem = Ordinary::new(self)?;
        let n = problem.a.nrows();
        let (value, policy) = problem.solve(zeros(n, n), 0.0)?;
        // Rounding in place of an exact zero would move a multiple root by much more than itself.
        let radius = spectral_radius(&sum(&problem.a, &product(&problem.b, &policy))).ok()?;
        Some(RegulatorSolution {
            value,
            policy,
            spectral_radius: radius,
        })
    }
}

/// A valid problem, with the discount moved into `A` and `B`.
pub(super) struct Ordinary {
    a: Matrix,
    b: Matrix,
    /// `Q`, `R` and `N'`.
    state_cost: Matrix,
    control_cost: Matrix,
    cross_cost: Matrix,
}

/// The best rule for one period, given the value from the next one on.
struct Rule {
    policy: Matrix,
    /// `A + B F`.
    closed: Matrix,
    /// `R + B'PB`.
    curvature: Cholesky,
}

impl Ordinary {
    fn new(problem: &Regulator) -> Option<Self> {
        let (n, m) = (problem.transition.nrows(), problem.control.ncols());
        let cross = problem.cross_cost.as_ref();
        let fits = n > 0
            && problem.transition.is_square()
            && problem.control.nrows() == n
            && problem.state_cost.shape() == (n, n)
            && problem.control_cost.shape() == (m, m)
            && cross.is_none_or(|cross| cross.shape() == (m, n));
        if !(fits && problem.discount > 0.0) {
            return None;
        }
        let root = problem.discount.sqrt();
        let ordinary = Self {
            a: &problem.transition * root,
            b: &problem.control * root,
            state_cost: symmetric(&problem.state_cost)?,
            control_cost: symmetric(&problem.control_cost)?,
            cross_cost: cross.map_or_else(|| zeros(n, m), |cross| transposed(cross).to_matrix()),
        };
        let finite = |matrix: &Matrix| matrix.as_slice().iter().all(|x| x.is_finite());
        (finite(&ordinary.a) && finite(&ordinary.b) && ordinary.has_convex_loss())
            .then_some(ordinary)
    }

    /// Whether the loss is positive definite once rounding is added to its diagonal.
    fn has_convex_loss(&self) -> bool {
        let (n, m) = self.b.shape();
        let mut loss = zeros(n + m, n + m);
        let mut place = |part, rows, columns| {
            view_mut(&mut loss)
                .rows(rows)
                .columns(columns)
                .copy_from(part);
        };
        place(view(&self.state_cost), 0..n, 0..n);
        place(transposed(&self.cross_cost), n..n + m, 0..n);
        place(view(&self.control_cost), n..n + m, n..n + m);
        for i in 0..n + m {
            loss[(i, i)] *= 1.0 + 1e-13;
            // A state that is absent from the loss is no obstacle.
            if i < n
                && loss[(i, i)] == 0.0
                && (self.state_cost.row(i).iter().chain(&self.cross_cost.row(i))).all(|x| *x == 0.0)
            {
                loss[(i, i)] = 1.0;
            }
        }
        Cholesky::new(loss).pivot_ratio() > 0.0
    }

    /// The dual of filtering `x⁺ = motion · (x, ε)` from `y = signals' · (x, ε)`.
    pub fn dual(motion: &Matrix, signals: &Matrix) -> Self {
        let (m, width) = motion.shape();
        let loading = view(motion).columns(m..width).to_matrix();
        let noise = view(signals).rows(m..width);
        Self {
            a: transposed(motion).rows(0..m).to_matrix(),
            b: view(signals).rows(0..m).to_matrix(),
            state_cost: gram(&loading),
            control_cost: times(transposed(noise), noise),
            cross_cost: times(&loading, noise),
        }
    }

    /// The value and the policy, by doubling from the value `start`. Errors are judged beside the
    /// diagonal of the value, or beside `floor` where that is larger.
    pub fn solve(&self, start: Matrix, floor: f64) -> Option<(Matrix, Matrix)> {
        let first = self.best_rule(&start)?;
        if first.curvature.pivot_ratio() < 1e-8 {
            return None;
        }
        let mut reach = self.b.clone();
        first.curvature.standardise(&mut reach);
        let backward = hstack(&[&first.closed, &-gram(&reach)]);
        let forward = hstack(&[
            &self.defect(&start, &first),
            &transposed(&first.closed).to_matrix(),
        ]);
        let mut value = doubling(backward, forward, &start, DOUBLINGS)?;
        value.fill_upper_triangle_with_lower_triangle();
        let mut rule = self.best_rule(&value)?;

        // An error E in the equation moves the value by Σ closed'ᵏ E closedᵏ. That this sum converges
        // also proves the rule stabilising, and only one solution has such a rule.
        let sizes = self.term_sizes(&value, &rule.policy, floor);
        let dynamics = transposed(&rule.closed).to_matrix();
        let mut series = Series::new(&dynamics, true);
        let mut exposure = zeros(sizes.len(), sizes.len());
        exposure.set_partial_diagonal(sizes.iter().map(|size| size * size));
        let doublings = series.sum(&mut exposure, 0.1, CLEARLY_STABLE)?;

        let mut defect = self.defect(&value, &rule);
        let mut residual = largest_share(&defect, &sizes);
        if residual > ROUNDING {
            // Newton's step squares an error, so it is only trusted to polish.
            if residual > 1e-9 {
                return None;
            }
            series.sum_terms(&mut defect, doublings + 2);
            value += defect;
            rule = self.best_rule(&value)?;
            residual = largest_share(&self.defect(&value, &rule), &sizes);
        }
        let allowed = VALUE_ERROR.min(POLICY_ERROR / self.policy_condition(&value, &rule));
        let accurate = diagonal(&exposure)
            .zip(diagonal(&value))
            .all(|(exposure, value)| {
                residual.max(f64::EPSILON) * exposure <= allowed * value.max(floor)
            });
        accurate.then_some((value, rule.policy))
    }

    fn best_rule(&self, value: &Matrix) -> Option<Rule> {
        let ahead = times(value, &self.b);
        let mut curvature = self.control_cost.clone();
        multiply_symmetric(&mut curvature, 1.0, transposed(&self.b), &ahead, 1.0);
        let curvature = Cholesky::new(curvature);
        if curvature.pivot_ratio() == 0.0 {
            return None;
        }
        let mut slopes = self.cross_cost.clone();
        multiply(&mut slopes, -1.0, transposed(&self.a), &ahead, -1.0);
        curvature.solve_right(&mut slopes);
        let policy = transposed(&slopes).to_matrix();
        let mut closed = self.a.clone();
        multiply(&mut closed, 1.0, &self.b, &policy, 1.0);
        Some(Rule {
            policy,
            closed,
            curvature,
        })
    }

    /// The loss from following the rule for one period and then having the value, less the value.
    fn defect(&self, value: &Matrix, rule: &Rule) -> Matrix {
        let Rule { policy, closed, .. } = rule;
        let mut defect = &self.state_cost - value;
        let mut marginal = self.cross_cost.clone();
        multiply(
            &mut marginal,
            1.0,
            transposed(policy),
            &self.control_cost,
            1.0,
        );
        multiply(&mut defect, 1.0, &marginal, policy, 1.0);
        multiply(
            &mut defect,
            1.0,
            transposed(policy),
            transposed(&self.cross_cost),
            1.0,
        );
        multiply_symmetric(
            &mut defect,
            1.0,
            &times(transposed(closed), value),
            closed,
            1.0,
        );
        defect
    }

    /// For each state, the square root of the size of the terms in its diagonal entry of the equation.
    fn term_sizes(&self, value: &Matrix, policy: &Matrix, floor: f64) -> Vec<f64> {
        let own = diagonal(value).zip(diagonal(&self.state_cost));
        let mut sizes: Vec<f64> = own
            .map(|(value, cost)| value.abs().max(floor) + cost)
            .collect();
        add_squares(&mut sizes, &self.a, value);
        add_squares(&mut sizes, policy, &self.control_cost);
        sizes.iter_mut().for_each(|size| *size = size.sqrt());
        sizes
    }

    /// How much the inverse of `R + B'PB` magnifies a relative error in its terms.
    fn policy_condition(&self, value: &Matrix, rule: &Rule) -> f64 {
        let m = self.b.ncols();
        let mut terms: Vec<f64> = diagonal(&self.control_cost).collect();
        add_squares(&mut terms, &self.b, value);
        let mut inverse = Matrix::identity(m, m);
        rule.curvature.solve_right(&mut inverse);
        let ratios = diagonal(&inverse).zip(terms).map(|(x, size)| x * size);
        ratios.fold(1.0, f64::max)
    }
}

/// Adds the diagonal that `M' W M` would have if `W` had only its diagonal.
fn add_squares(target: &mut [f64], m: &Matrix, w: &Matrix) {
    for (j, sum) in target.iter_mut().enumerate() {
        let terms = column(m, j).iter().zip(diagonal(w));
        *sum += terms.map(|(x, weight)| x * x * weight.abs()).sum::<f64>();
    }
}

/// The symmetric part of a finite cost matrix that has only rounding beside it.
fn symmetric(cost: &Matrix) -> Option<Matrix> {
    let mut part = cost.clone();
    for j in 0..cost.ncols() {
        for i in 0..j {
            let (above, below) = (cost[(i, j)], cost[(j, i)]);
            if above != below {
                let size = cost[(i, i)].sqrt() * cost[(j, j)].sqrt();
                let close = (above - below).abs() <= 1e-12 * size;
                part[(i, j)] = close.then(|| above.midpoint(below))?;
                part[(j, i)] = part[(i, j)];
            }
        }
    }
    Some(part)
}
