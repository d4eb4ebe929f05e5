//! The fast route for a regulator whose controls all have a cost and whose solution is well
//! conditioned. It reports no errors: whatever it cannot vouch for is left to the careful route.

use super::doubling::long_horizon_value;
use super::{Regulator, RegulatorSolution};
use crate::dense::{product, sum};
use crate::fast::{
    Cholesky, Series, Triangle, add_squares, block, block_mut, diagonal, largest_share, multiply,
    multiply_symmetric, solve_triangular_right, times, transposed, zeros,
};
use crate::spectrum::spectral_radius;
use crate::{Matrix, UNIT_ROOT_TOLERANCE};

/// The largest estimated error in the value, relative to its diagonal.
const VALUE_ERROR: f64 = 1e-10;
/// The same for the policy.
const POLICY_ERROR: f64 = 1e-8;
/// A smaller residual, relative to its terms, is not worth a Newton step.
const ROUNDING: f64 = 1e-14;

/// [`Regulator::solve`] by doubling, if the answer is stabilising and its estimated error is small.
pub fn doubled_regulator(problem: &Regulator) -> Option<RegulatorSolution> {
    let problem = Ordinary::new(problem)?;
    let mut value = problem.doubled_value()?;
    let mut rule = problem.best_rule(&value)?;

    // An error E in the equation moves the value by Σ closed'ᵏ E closedᵏ. That this sum converges
    // also proves the rule stabilising, and only one solution has such a rule.
    let sizes = problem.term_sizes(&value, &rule.policy);
    let dynamics = transposed(&rule.closed).to_matrix();
    let mut series = Series::new(&dynamics, true);
    let mut exposure = zeros(sizes.len(), sizes.len());
    exposure.set_partial_diagonal(sizes.iter().map(|size| size * size));
    let doublings = series.sum(&mut exposure, 0.1)?;

    let mut defect = problem.defect(&value, &rule);
    let mut residual = largest_share(&defect, &sizes);
    if residual > ROUNDING {
        // Newton's step squares an error, so it is only trusted to polish.
        if residual > 1e-9 {
            return None;
        }
        series.sum_terms(&mut defect, doublings + 2);
        value += defect;
        rule = problem.best_rule(&value)?;
        residual = largest_share(&problem.defect(&value, &rule), &sizes);
    }
    let allowed = VALUE_ERROR.min(POLICY_ERROR / problem.policy_condition(&value, &rule));
    let accurate = diagonal(&exposure)
        .zip(diagonal(&value))
        .all(|(exposure, value)| residual.max(f64::EPSILON) * exposure <= allowed * value);
    if !accurate {
        return None;
    }
    // Rounding in place of an exact zero would move a multiple root by much more than itself.
    let radius = spectral_radius(&sum(&problem.a, &product(&problem.b, &rule.policy))).ok()?;
    (radius < 1.0 - UNIT_ROOT_TOLERANCE).then_some(RegulatorSolution {
        value,
        policy: rule.policy,
        spectral_radius: radius,
    })
}

/// A valid problem, with the discount moved into `A` and `B`.
struct Ordinary {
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
            block_mut(&mut loss)
                .rows(rows)
                .columns(columns)
                .copy_from(part);
        };
        place(block(&self.state_cost), 0..n, 0..n);
        place(transposed(&self.cross_cost), n..n + m, 0..n);
        place(block(&self.control_cost), n..n + m, n..n + m);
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

    /// Measures the controls from the rule that is best for one period, which removes `N`.
    fn doubled_value(&self) -> Option<Matrix> {
        let cost = Cholesky::new(self.control_cost.clone());
        if cost.pivot_ratio() < 1e-8 {
            return None;
        }
        let standardised = |matrix: &Matrix| {
            let mut matrix = matrix.clone();
            solve_triangular_right(transposed(cost.lower()), Triangle::Upper, &mut matrix);
            matrix
        };
        let (b, cross) = (standardised(&self.b), standardised(&self.cross_cost));
        let (mut a, mut q) = (self.a.clone(), self.state_cost.clone());
        let mut g = zeros(a.nrows(), a.nrows());
        multiply(&mut a, -1.0, &b, transposed(&cross), 1.0);
        multiply_symmetric(&mut q, -1.0, &cross, transposed(&cross), 1.0);
        multiply_symmetric(&mut g, 1.0, &b, transposed(&b), 0.0);
        long_horizon_value(a, g, q)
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
    fn term_sizes(&self, value: &Matrix, policy: &Matrix) -> Vec<f64> {
        let own = diagonal(value).zip(diagonal(&self.state_cost));
        let mut sizes: Vec<f64> = own.map(|(value, cost)| value.abs() + cost).collect();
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
