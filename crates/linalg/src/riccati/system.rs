//! The filtering problem and one step of its Riccati recursion.

use super::{reduce, regular};
use crate::conditioning::{Conditioning, Spread, condition};
use crate::dense::{Svd, row_norms, scaled, vstack};
use crate::{Matrix, RANK_TOLERANCE, Result, Root, Vector};

/// `x⁺ = f x + b ε` and `y = h x + d ε`, with `Var ε = I`.
#[derive(Clone)]
pub(super) struct System {
    pub f: Matrix,
    pub b: Matrix,
    pub h: Matrix,
    pub d: Matrix,
}

impl System {
    /// The same problem with states, then signals, measured in the given units.
    pub fn in_units(&self, scale: &[f64]) -> Self {
        let (states, signals) = scale.split_at(self.f.nrows());
        let shocks = vec![1.0; self.b.ncols()];
        Self {
            f: scaled(&self.f, states, states),
            b: scaled(&self.b, states, &shocks),
            h: scaled(&self.h, signals, states),
            d: scaled(&self.d, signals, &shocks),
        }
    }

    /// The problem for `z = basis' x`, when the rest of `x` is known.
    pub fn restricted(&self, basis: &Matrix) -> Self {
        let transposed = basis.transpose();
        Self {
            f: &transposed * &self.f * basis,
            b: transposed * &self.b,
            h: &self.h * basis,
            d: self.d.clone(),
        }
    }

    /// The forecast gain for the prediction errors `factor`, and the uncertainty left in `(y, x⁺)`.
    pub fn update(&self, factor: &Matrix) -> (Matrix, Spread) {
        let (update, left) = self.conditioning(factor);
        (update.gain.rows_range(self.h.nrows()..).into_owned(), left)
    }

    /// What the signals tell about `(y, x⁺)`, and the uncertainty that they leave.
    pub fn conditioning(&self, factor: &Matrix) -> (Conditioning, Spread) {
        let signals = self.h.nrows();
        let mut tiers = [Spread::new(
            &vstack(&[&self.h, &self.f]),
            factor,
            &vstack(&[&self.d, &self.b]),
        )
        .in_natural_units()];
        let update = condition(&mut tiers, &(0..signals).collect::<Vec<_>>());
        let [left] = tiers;
        (update, left)
    }

    /// Orthonormal rows that span what the given combinations of the signals see of the state.
    ///
    /// Signals that merely repeat others check nothing.
    pub fn checks(&self, weights: &Matrix) -> Result<Matrix> {
        let seen = Svd::new(&(weights * &self.h))?;
        Ok(seen.right.columns(0, seen.rank(weights.amax())).transpose())
    }

    /// Next period's prediction errors, as a factor.
    pub fn step(&self, factor: &Matrix) -> Matrix {
        let states = self.h.nrows()..self.h.nrows() + self.f.nrows();
        self.update(factor)
            .1
            .extract(states.clone())
            .rows_range(states)
            .into_owned()
    }

    /// The stabilising solution. The system is detectable and in units that make its variables of
    /// size one. `slack` is that of [`reduce::reduce`].
    pub fn stabilizing_solution(&self, slack: f64) -> Result<Solution> {
        let reduced = reduce::reduce(self, slack)?;
        let mut factor = &reduced.basis * regular::solve(&reduced.system)?;
        let mut sizes = row_norms(&factor);
        // The reduced problem looks `depth` periods ahead. That many steps put it back in the past.
        for _ in 0..reduced.depth {
            factor = self.step(&without_known_rows(factor));
            sizes = sizes.sup(&row_norms(&factor));
        }
        Ok(Solution {
            factor: without_known_rows(factor),
            sizes,
            zeros: reduced.zeros,
        })
    }
}

pub(super) struct Solution {
    /// A factor of the prediction errors.
    pub factor: Matrix,
    /// The largest error met for each state. If it is far above one, `factor` cannot be trusted:
    /// its rounding may have passed for a signal and removed that very error.
    pub sizes: Vector,
    pub zeros: Option<Vec<Root>>,
}

fn without_known_rows(mut factor: Matrix) -> Matrix {
    for (i, deviation) in row_norms(&factor).iter().enumerate() {
        if *deviation <= 0.01 * RANK_TOLERANCE {
            factor.row_mut(i).fill(0.0);
        }
    }
    factor
}
