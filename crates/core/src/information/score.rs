//! The score of an economy whose agents err, and the way back through their filter.
//!
//! The variables are `y = Yξ − G²f`, as in [`error_motion`](super::error_motion). With `e` the error
//! about the lagged variables, and `F` and `H` the rows of `G¹` for those and for the signals,
//!
//! ```text
//! f[t] = (I − K H) (e[t−1], ε[t])      e[t] = F f[t]      K = Σ H'(H Σ H')⁻¹      Σ = diag(Var e, I)
//! ```

use infoset_linalg::internal::{
    blocks, multiply, pick, solve_sum, stein, sum, symmetrise, times, transposed, view, view_mut,
    vstack, zeros,
};

use super::gains::Gains;
use crate::expectations::{Rule, Slopes, add_rows, subtract_multipliers};
use crate::state_space::{Motion, Observed, Score, Subspace};
use crate::{LinearModel, Matrix};

/// The parts of an equilibrium that its variables depend on.
pub(crate) struct Errors<'a> {
    /// `Y` and `G¹`.
    pub policy: &'a Matrix,
    pub on_states: Matrix,
    pub lagged: &'a [usize],
    /// The lagged variables, then the observed ones.
    pub rows: &'a [usize],
    pub seen: &'a [usize],
    /// The equations that determine `G¹`, and the variables that they determine, unless that is all.
    pub determined: Option<[Vec<usize>; 2]>,
    pub gains: Gains,
}

impl Errors<'_> {
    /// The score with respect to `Y` and `G¹`.
    pub fn score(&self, observed: &Observed) -> Option<Score<[Matrix; 2]>> {
        let Gains {
            columns, subspace, ..
        } = &self.gains;
        let ((n, width), k) = (self.policy.shape(), self.lagged.len());
        let m = columns.len() - (width - k);
        let mistaken: Vec<usize> = columns[..m].iter().map(|&j| self.lagged[j]).collect();
        let direct = |rows: &[usize]| pick(&self.on_states, rows, columns.iter().copied());
        let less = |rows| {
            sum(
                &direct(rows),
                &-pick(self.policy, rows, columns.iter().copied()),
            )
        };
        let (lagged, listed) = self.rows.split_at(k);
        // The effect of f on (x[t], e[t], y[t]).
        let effects = vstack(&[&less(lagged), &direct(&mistaken), &less(listed)]);
        let signals = direct(self.seen);
        let unexplained = self.gains.unexplained(&signals);
        let erring = times(&effects, &unexplained);

        // The columns are x[t−1], e[t−1] and ε[t].
        let informed = pick(self.policy, self.rows, 0..width).insert_rows(k, m, 0.0);
        let mut map = informed.insert_columns(k, m, 0.0);
        let mut right = map.columns_range_mut(k..);
        right += &erring;
        let beside = |part: &Matrix| {
            blocks(
                &Matrix::identity(k, k),
                &zeros(k, part.ncols()),
                &zeros(part.nrows(), k),
                part,
            )
        };
        let reached = Subspace {
            basis: beside(&subspace.basis),
            coordinates: beside(&subspace.coordinates),
        };
        let mut score = Motion { map, states: k + m }.score(observed, Some(&reached))?;
        score.is_certain &= self.gains.is_certain;
        score.through(|adjoint| {
            let on_erring = view(&adjoint).columns(k..width + m).to_matrix();
            let mut on_effects = times(&on_erring, transposed(&unexplained));
            let closed = view(&erring).rows(k..k + m).to_matrix();
            let on_unexplained = times(transposed(&effects), &on_erring);
            let (on_closed, mut on_signals) =
                self.gains
                    .adjoint(&signals, &unexplained, &closed, &on_unexplained)?;
            multiply(
                view_mut(&mut on_effects).rows(k..k + m),
                1.0,
                &on_closed,
                transposed(&unexplained),
                1.0,
            );
            let forecast_gain = times(view(&effects).rows(k..k + m), &self.gains.gain);
            multiply(
                &mut on_signals,
                -1.0,
                transposed(&forecast_gain),
                &on_closed,
                1.0,
            );

            let widened = |part: &Matrix| {
                let mut wide = zeros(part.nrows(), width);
                (columns.iter().zip(part.column_iter()))
                    .for_each(|(&j, from)| wide.set_column(j, &from));
                wide
            };
            let (on_effects, mut on) = (widened(&on_effects), [zeros(n, width), zeros(n, width)]);
            let on_policy = adjoint.remove_columns(k, m) - &on_effects;
            add_rows(&mut on[0], self.rows, &on_policy.remove_rows(k, m));
            add_rows(
                &mut on[1],
                &[lagged, &mistaken, listed].concat(),
                &on_effects,
            );
            add_rows(&mut on[1], self.seen, &widened(&on_signals));
            Some(on)
        })
    }

    /// Adds what a derivative with respect to `G¹ = −A₀⁻¹[A₋ B]` implies.
    pub fn add_slopes(
        &self,
        model: &LinearModel,
        rule: &Rule,
        adjoint: &Matrix,
        slopes: &mut Slopes,
    ) -> Option<()> {
        let mut multipliers = match &self.determined {
            None => rule.surprise_multipliers(model, adjoint)?,
            Some([equations, variables]) => {
                let square = pick(&model.actual, equations, variables.iter().copied()).transpose();
                let solved = solve_sum(&square, &(&square * 0.0), &adjoint.select_rows(variables))?;
                let mut all = zeros(adjoint.nrows(), adjoint.ncols());
                add_rows(&mut all, equations, &solved);
                all
            }
        };
        // The equation of a choice says only that it is no surprise.
        for &(equation, _) in &model.choices {
            multipliers.row_mut(equation).fill(0.0);
        }
        subtract_multipliers(slopes, &multipliers, &self.on_states, self.lagged);
        Some(())
    }
}

impl Gains {
    /// From a derivative with respect to `I − K H`, those with respect to `F (I − K H)` through the
    /// Riccati equation, and to `H` at a given `Σ`.
    ///
    /// The gain is optimal, so its own change drops out of that equation. What is left is a Lyapunov
    /// equation, whose adjoint is needed only on the subspace in which errors die out.
    fn adjoint(
        &self,
        signals: &Matrix,
        unexplained: &Matrix,
        closed: &Matrix,
        adjoint: &Matrix,
    ) -> Option<(Matrix, Matrix)> {
        let (m, gain) = (closed.nrows(), &self.gain);
        let on_gain = -times(&times(adjoint, transposed(signals)), &self.precision);
        let passed = times(transposed(unexplained), &on_gain);
        let mut on_signals = times(transposed(&passed), &self.prediction);
        multiply(&mut on_signals, -1.0, transposed(gain), adjoint, 1.0);
        let spread = times(signals, &self.prediction);
        multiply(
            &mut on_signals,
            -1.0,
            &times(transposed(gain), &on_gain),
            &spread,
            1.0,
        );

        let mut on_variance = times(view(&passed).rows(0..m), view(signals).columns(0..m));
        symmetrise(&mut on_variance);
        let (inherited, subspace) = (view(closed).columns(0..m).to_matrix(), &self.subspace);
        let given = times(&on_variance, &subspace.basis);
        let total = stein(
            &inherited.transpose(),
            &subspace.restrict(&inherited),
            &given,
        )
        .ok()?;
        let sources = times(&times(&subspace.coordinates, closed), &self.prediction);
        Some((times(&total, &sources) * 2.0, on_signals))
    }
}
