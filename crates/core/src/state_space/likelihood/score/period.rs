//! One period of the filter with all its observations at once, as a steady or a first period needs.

use infoset_linalg::internal::{
    Cholesky, View, column, column_mut, diagonal, multiply, times, transposed, view, view_mut,
    zeros,
};

use super::super::tally::is_clear;
use crate::Matrix;

/// `(s[t], y[t]) = system · s[t−1] + noise`, or the derivatives of something with respect to these.
pub struct Law {
    /// `M`.
    pub system: Matrix,
    /// `Ω`, the covariance of the noise.
    pub noise: Matrix,
}

/// With `Σ = M P M' + Ω`, the surprises have the covariance `F = Σ_yy`, and the gain is `K = Σ_sy F⁻¹`.
pub struct Period {
    /// `P`, of the last period's state.
    pub covariance: Matrix,
    /// `K` above `F⁻¹`, with zeros for what is missing.
    pub weights: Matrix,
    /// `ln det F`.
    pub log_determinant: f64,
}

impl Period {
    /// The period whose gaps are those of `data`, and the state's covariance after it. `None` if an
    /// observation is hardly a surprise.
    pub fn new(law: &Law, covariance: Matrix, data: &[f64]) -> Option<(Self, Matrix)> {
        let ((rows, m), n) = (law.system.shape(), data.len());
        let mut joint = law.noise.clone();
        let half = times(&law.system, &covariance);
        multiply(&mut joint, 1.0, &half, transposed(&law.system), 1.0);

        let (mut news, mut weights) = (zeros(n, n), zeros(rows, n));
        for (k, value) in data.iter().enumerate() {
            if value.is_nan() {
                news[(k, k)] = 1.0;
                continue;
            }
            let (states, observables) = column(&joint, m + k).split_at(m);
            column_mut(&mut weights, k)[..m].copy_from_slice(states);
            weights[(m + k, k)] = 1.0;
            for ((entry, x), other) in column_mut(&mut news, k)
                .iter_mut()
                .zip(observables)
                .zip(data)
            {
                *entry = if other.is_nan() { 0.0 } else { *x };
            }
        }
        let news = Cholesky::new(news);
        (news.pivot_ratio() > 0.0).then_some(())?;
        for (k, root) in diagonal(news.lower()).enumerate() {
            let terms = diagonal(&covariance).enumerate();
            let terms = terms.map(|(j, variance)| law.system[(m + k, j)].powi(2) * variance.abs());
            let size = (law.noise[(m + k, m + k)] + terms.sum::<f64>()).sqrt();
            (data[k].is_nan() || is_clear(root * root, size)).then_some(())?;
        }
        news.solve_right(&mut weights);

        let states = view(&joint).columns(0..m);
        let mut next = states.rows(0..m).to_matrix();
        multiply(
            &mut next,
            -1.0,
            view(&weights).rows(0..m),
            states.rows(m..rows),
            1.0,
        );
        next.fill_upper_triangle_with_lower_triangle();
        let period = Self {
            covariance,
            weights,
            log_determinant: news.log_determinant(),
        };
        Some((period, next))
    }

    /// `K`.
    pub fn gain(&self) -> View<'_> {
        view(&self.weights).rows(0..self.covariance.nrows())
    }

    /// `F⁻¹`.
    pub fn precision(&self) -> View<'_> {
        view(&self.weights).rows(self.covariance.nrows()..self.weights.nrows())
    }

    /// The derivative with respect to `Σ` of `count · ln det F + ⟨later, next covariance⟩`.
    pub fn joint_adjoint(&self, later: &Matrix, count: f64) -> Matrix {
        let (rows, m) = (self.weights.nrows(), later.nrows());
        let mut joint = zeros(rows, rows);
        let mut mixed = zeros(rows - m, m);
        multiply(&mut mixed, -1.0, transposed(self.gain()), later, 0.0);
        let mut own = self.precision().to_matrix();
        multiply(&mut own, -1.0, &mixed, self.gain(), count);
        for (part, below, right) in [
            (view(later), 0..m, 0..m),
            (view(&mixed), m..rows, 0..m),
            (transposed(&mixed), 0..m, m..rows),
            (view(&own), m..rows, m..rows),
        ] {
            view_mut(&mut joint)
                .rows(below)
                .columns(right)
                .copy_from(part);
        }
        joint
    }
}
