//! The filter of Svensson's slides, in their notation, with measurement noise kept apart from the state.

use crate::dense::{inverse, largest};
use crate::random::Draws;
use crate::{Matrix, Vector, riccati};

/// `X⁺ = H X + J X̂ + u` (15) and `Z = L X + M X̂ + v` (16).
#[derive(Clone, Debug)]
pub struct Model {
    /// `H`.
    pub h: Matrix,
    /// `J`.
    pub j: Matrix,
    /// `L`.
    pub l: Matrix,
    /// `M`.
    pub m: Matrix,
    /// A factor of `Σ_uu`.
    pub shock_factor: Matrix,
    /// A factor of `Σ_vv`.
    pub noise_factor: Matrix,
}

/// A simulated history, with one row for each period.
pub struct History {
    /// `X[t]`.
    pub states: Matrix,
    /// `X[t|t]`.
    pub estimates: Matrix,
    /// `Z[t]`.
    pub indicators: Matrix,
}

impl Model {
    /// Up to five states, an `H` that may be explosive, a stable `H + J`, and `Σ_uu` of any rank.
    pub fn random(draws: &mut Draws) -> Self {
        let shape = draws.shape(5);
        let (states, indicators) = (shape.states, shape.indicators);
        let (h, effect) = (
            draws.transition(states, shape.radius),
            draws.matrix(states, 2),
        );
        let identity = Matrix::identity(states, states);
        let (_, rule) = riccati::regulate(
            &h,
            &effect,
            &identity,
            &Matrix::identity(2, 2),
            &identity,
            300,
        );
        Self {
            h,
            j: effect * rule,
            l: draws.matrix(indicators, states),
            m: draws.matrix(indicators, states),
            shock_factor: draws.matrix(states, shape.shocks),
            noise_factor: draws.basis(indicators),
        }
    }

    /// `K` of (24) and `P` of (25), by iterating (25) until it stops changing. `None` if it does not.
    pub fn gain(&self) -> Option<(Matrix, Matrix)> {
        const MOST_STEPS: usize = 2_000_000;
        /// Steps without a smaller change, after which only rounding is left.
        const PATIENCE: usize = 200;
        let (h, l) = (&self.h, &self.l);
        let sigma_uu = &self.shock_factor * self.shock_factor.transpose();
        let sigma_vv = &self.noise_factor * self.noise_factor.transpose();
        let gain = |p: &Matrix| p * l.transpose() * inverse(&(l * p * l.transpose() + &sigma_vv));
        let mut p = &sigma_uu + Matrix::identity(h.nrows(), h.nrows()) * largest(&sigma_uu);
        let (mut smallest, mut since) = (f64::INFINITY, 0);
        for _ in 0..MOST_STEPS {
            let next = h * (&p - gain(&p) * l * &p) * h.transpose() + &sigma_uu;
            let change = largest(&(&next - &p)) / largest(&next);
            p = (&next + next.transpose()) / 2.0;
            (smallest, since) = if change < smallest {
                (change, 0)
            } else {
                (smallest, since + 1)
            };
            if change == 0.0 || (smallest < 1e-9 && since > PATIENCE) {
                return Some((gain(&p), p));
            }
        }
        None
    }

    /// The economy under (15), (16), (22) and (23), from zero. Each row of `shocks` holds a period's
    /// standardised `u` and then `v`.
    pub fn simulate(&self, k: &Matrix, shocks: &Matrix) -> History {
        let ((indicators, states), periods) = (self.l.shape(), shocks.nrows());
        let mut history = History {
            states: Matrix::zeros(periods, states),
            estimates: Matrix::zeros(periods, states),
            indicators: Matrix::zeros(periods, indicators),
        };
        let (mut x, mut estimate) = (Vector::zeros(states), Vector::zeros(states));
        for t in 0..periods {
            let draw = shocks.row(t).transpose();
            let u = &self.shock_factor * draw.rows(0, self.shock_factor.ncols());
            let v = &self.noise_factor * draw.rows_range(self.shock_factor.ncols()..);
            let forecast = (&self.h + &self.j) * &estimate;
            x = &self.h * x + &self.j * estimate + u;
            estimate = &forecast + k * (&self.l * (&x - &forecast) + &v);
            history.states.set_row(t, &x.transpose());
            history.estimates.set_row(t, &estimate.transpose());
            history
                .indicators
                .set_row(t, &(&self.l * &x + &self.m * &estimate + v).transpose());
        }
        history
    }
}
