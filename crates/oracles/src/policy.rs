//! Svensson's policy problem under full information, by brute force.

use crate::dense::{gap, inverse, largest, lyapunov};
use crate::{Matrix, Vector};

/// `[X⁺; Ω x⁺] = dynamics · w` and the loss `Σ δᵗ w' loss w`, where `w = (X, x, i)`.
#[derive(Clone, Debug)]
pub struct Problem {
    /// `[A¹ + A², B]`.
    pub dynamics: Matrix,
    /// `Ω`.
    pub lead: Matrix,
    /// The period loss.
    pub loss: Matrix,
    /// `δ`.
    pub discount: f64,
}

impl Problem {
    fn sizes(&self) -> (usize, usize, usize) {
        (
            self.dynamics.nrows() - self.lead.nrows(),
            self.lead.nrows(),
            self.dynamics.ncols(),
        )
    }

    /// The best path of `w` (rows are periods) from `start`, as one quadratic programme over all periods.
    ///
    /// A past promise adds `promise' Ω x[0]` to the loss. The last period has no forward-looking
    /// constraint, so only periods far from it approximate the infinite horizon.
    pub fn commitment_path(&self, start: &Vector, promise: &Vector, periods: usize) -> Matrix {
        let (states, forward, size) = self.sizes();
        let (z, root) = (states + forward, self.discount.sqrt());
        // In the discounted variables δ^(t/2) w[t], every period has the same weight.
        let unknowns = periods * size;
        let mut constraints = Matrix::zeros(states + (periods - 1) * z, unknowns);
        constraints
            .view_mut((0, 0), (states, states))
            .fill_with_identity();
        for t in 1..periods {
            let row = states + (t - 1) * z;
            constraints
                .view_mut((row, (t - 1) * size), (z, size))
                .copy_from(&(&self.dynamics * -root));
            constraints
                .view_mut((row, t * size), (states, states))
                .fill_with_identity();
            constraints
                .view_mut((row + states, t * size + states), (forward, forward))
                .copy_from(&self.lead);
        }
        let curvature = Matrix::identity(periods, periods).kronecker(&(&self.loss * 2.0));
        let conditions = nalgebra::stack![curvature, constraints.transpose(); constraints, 0];
        let mut given = Vector::zeros(conditions.nrows());
        given
            .rows_mut(states, forward)
            .copy_from(&-self.lead.tr_mul(promise));
        given.rows_mut(unknowns, states).copy_from(start);
        let solution = conditions.lu().solve(&given).unwrap_or(given * f64::NAN);
        Matrix::from_fn(periods, size, |t, j| {
            solution[t * size + j] / root.powi(t as i32)
        })
    }

    /// How far a plan is from the model and from the first-order conditions of commitment, in relative terms.
    ///
    /// The plan is `w = outcome · s` and `s⁺ = transition · s`, where `s = (X, Ξ₋₁)` and `Ξ₋₁` is the
    /// promise of [`Problem::commitment_path`]. The multipliers of `X` are fitted by least squares.
    pub fn commitment_residual(&self, outcome: &Matrix, transition: &Matrix) -> f64 {
        let (states, forward, size) = self.sizes();
        let z = states + forward;
        let expected = &self.lead * outcome.rows(states, forward) * transition;
        let model = gap(
            &nalgebra::stack![transition.rows(0, states); expected],
            &(&self.dynamics * outcome),
        );

        // The derivative of the Lagrangian by w is `known + δ A₁' Λ transition − (Λ, 0, 0)`.
        let marginal = &self.loss * outcome * 2.0;
        let mut known = &marginal
            - self
                .dynamics
                .rows(states, forward)
                .tr_mul(&transition.rows(states, forward))
                * self.discount;
        let mut promised = known.view_mut((states, states), (forward, forward));
        promised += self.lead.transpose();
        let effects = transition
            .transpose()
            .kronecker(&self.dynamics.rows(0, states).transpose())
            * self.discount
            - Matrix::identity(z, z).kronecker(&Matrix::identity(size, states));
        let (span, known) = (
            effects.qr().q(),
            Vector::from_column_slice(known.as_slice()),
        );
        let unexplained = &known - &span * span.tr_mul(&known);
        largest(&[model, largest(&unexplained) / largest(&marginal)])
    }

    /// `w = outcome · X` when today's instruments are `i = today · X` and the public expects `x⁺ = G X⁺`.
    pub fn period_outcome(&self, expected: &Matrix, today: &Matrix) -> Matrix {
        let (states, forward, size) = self.sizes();
        let equations = self.dynamics.rows_range(states..)
            - &self.lead * expected * self.dynamics.rows(0, states);
        let forward_rule = -inverse(&equations.columns(states, forward).into_owned())
            * (equations.columns(0, states)
                + equations.columns_range(states + forward..size) * today);
        nalgebra::stack![Matrix::identity(states, states); forward_rule; today]
    }

    /// The loss `X'VX` of using `i = today · X` once, and `i = later · X` with `x = G X` ever after.
    pub fn value_of_deviation(&self, expected: &Matrix, later: &Matrix, today: &Matrix) -> Matrix {
        let motion = self.dynamics.rows(0, self.sizes().0) * self.discount.sqrt();
        let (usual, once) = (
            self.period_outcome(expected, later),
            self.period_outcome(expected, today),
        );
        let continuation = lyapunov(
            &(&motion * &usual).transpose(),
            &(usual.transpose() * &self.loss * &usual),
        );
        once.transpose() * (&self.loss + motion.transpose() * continuation * &motion) * &once
    }
}
