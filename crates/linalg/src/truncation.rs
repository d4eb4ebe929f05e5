//! Balanced truncation of a stable process, onto orthonormal states.
//!
//! A process is `s[t] = step · (s[t−1], ε[t])` with outputs `outputs · (s[t−1], ε[t])`.

use crate::dense::{Svd, gram, hstack, orthonormal_completion, scaled, vstack};
use crate::kernels::{times, transposed, view, zeros};
use crate::lyapunov::{lyapunov_factor, stein};
use crate::powers::CLEARLY_STABLE;
use crate::stationary::stationary_covariance;
use crate::{Matrix, Result};

/// The columns on the states, and those on the shocks.
fn split(matrix: &Matrix, states: usize) -> (Matrix, Matrix) {
    (
        view(matrix).columns(0..states).to_matrix(),
        view(matrix).columns(states..matrix.ncols()).to_matrix(),
    )
}

/// A stable process and a factor of the covariance of its states.
pub struct StableProcess {
    transition: Matrix,
    loading: Matrix,
    factor: Matrix,
}

/// The states of a [`StableProcess`], in falling order of what they carry from past shocks to
/// future outputs.
pub struct Balanced {
    /// The Hankel singular values, one for each state.
    pub values: Vec<f64>,
    transition: Matrix,
    loading: Matrix,
}

impl StableProcess {
    /// The process with this step, which must be stable.
    pub fn new(step: &Matrix) -> Result<Self> {
        let (transition, loading) = split(step, step.nrows());
        let factor = match transition.is_empty() || loading.is_empty() {
            true => zeros(step.nrows(), 0),
            false => lyapunov_factor(&transition, &loading)?,
        };
        Ok(Self {
            transition,
            loading,
            factor,
        })
    }

    /// A covariance factor of the outputs. Differences of nearly equal terms keep their digits.
    pub fn output_factor(&self, outputs: &Matrix) -> Matrix {
        let (on_states, on_shocks) = split(outputs, self.transition.nrows());
        hstack(&[&times(&on_states, &self.factor), &on_shocks])
    }

    /// The balanced states whose Hankel singular values are above `least`, by the square-root method
    /// (Tombs and Postlethwaite, 1987).
    pub fn balanced(&self, outputs: &Matrix, least: f64) -> Result<Balanced> {
        if self.factor.is_empty() || outputs.is_empty() {
            return Ok(Balanced {
                values: Vec::new(),
                transition: zeros(0, 0),
                loading: zeros(0, self.loading.ncols()),
            });
        }
        let on_states = split(outputs, self.transition.nrows()).0;
        let seen = lyapunov_factor(&self.transition.transpose(), &on_states.transpose())?;
        let mut svd = Svd::new(&times(transposed(&seen), &self.factor))?;
        svd.values.retain(|&value| value > least);
        let kept = svd.values.len();
        let inward = times(
            transposed(view(&svd.left).columns(0..kept)),
            transposed(&seen),
        );
        let inward = scaled(&inward, &svd.values, &vec![1.0; inward.ncols()]);
        let outward = times(&self.factor, view(&svd.right).columns(0..kept));
        Ok(Balanced {
            values: svd.values,
            transition: times(&times(&inward, &self.transition), &outward),
            loading: times(&inward, &self.loading),
        })
    }
}

impl Balanced {
    /// The step of at most `order` leading states, changed so that their covariance is the identity.
    ///
    /// Truncation keeps a process stable. Where rounding in the last states does not, they go too.
    pub fn orthonormal_step(&self, order: usize) -> Matrix {
        let attempt = |order: usize| {
            let transition = self.transition.view((0, 0), (order, order)).into_owned();
            let loading = self.loading.rows(0, order).into_owned();
            let covariance = stationary_covariance(&transition, &gram(&loading), CLEARLY_STABLE)?;
            let root = covariance.cholesky()?.unpack();
            (root.diagonal().min() > 1e-4).then_some(())?;
            root.solve_lower_triangular(&hstack(&[&times(&transition, &root), &loading]))
        };
        let found = (1..=order.min(self.values.len())).rev().find_map(attempt);
        found.unwrap_or_else(|| zeros(0, self.loading.ncols()))
    }
}

/// The least-squares projection of a process's outputs on `(s[t−1], ε[t])` of another with the same
/// shocks, whose states are orthonormal.
pub fn projected_outputs(outputs: &Matrix, step: &Matrix, onto: &Matrix) -> Result<Matrix> {
    let (from, to) = (split(step, step.nrows()), split(onto, onto.nrows()));
    let cross = stein(
        &from.0,
        &to.0.transpose(),
        &times(&from.1, transposed(&to.1)),
    )?;
    let (on_states, on_shocks) = split(outputs, step.nrows());
    Ok(hstack(&[&times(&on_states, &cross), &on_shocks]))
}

/// Twice as many orthonormal states, with each root twice: the given ones, and then the same again,
/// driven by the white noise that the first leave over. `None` if the step has a root at one.
pub fn repeated_step(step: &Matrix) -> Option<Matrix> {
    let m = step.nrows();
    if m == 0 {
        return Some(step.clone());
    }
    let (transition, loading) = split(step, m);
    let noise = orthonormal_completion(&step.transpose());
    let noise = noise.columns_range(m..).transpose();
    // That noise is fixed up to a rotation. The one taken has the same long-run sum as the shocks.
    let long_run = (Matrix::identity(m, m) - &transition)
        .lu()
        .solve(&loading)?;
    let (on_states, on_shocks) = split(&noise, m);
    let rotation = times(&on_states, &long_run) + on_shocks;
    let driven = times(&times(&loading, transposed(&rotation)), &noise);
    let mut whole = vstack(&[step, &driven]).insert_columns(m, m, 0.0);
    whole.view_mut((m, m), (m, m)).copy_from(&transition);
    Some(whole)
}
