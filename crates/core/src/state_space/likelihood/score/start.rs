//! The long-run distribution of the state, and the way back through it.
//!
//! With an orthonormal basis `U` of the trends and `Π = I − UU'`, the part `Πs` is stationary under
//! `ΠA` and `ΠB`. The rest is diffuse.

use infoset_linalg::internal::{
    CLEARLY_STABLE, gram, hstack, invariant_subspace, inverse, multiply, natural_scale,
    orthonormal_completion, row_norms, sandwich, scaled, stationary_covariance, stein, times,
    transposed, view, view_mut, zeros,
};
use infoset_linalg::{RANK_TOLERANCE, UNIT_ROOT_TOLERANCE};

use crate::Matrix;
use crate::state_space::{Motion, Subspace};

pub struct Start<'a> {
    /// Where the state can be, if not everywhere. Roots outside it may be one.
    subspace: Option<&'a Subspace>,
    /// `[A B]`.
    step: Matrix,
    /// `U`.
    trends: Matrix,
    /// `[ΠA ΠB]`, and the same within the subspace.
    stable: Matrix,
    inner: Matrix,
    /// The stationary covariance, within the subspace.
    stationary: Matrix,
    /// A variance along the trends. It changes no diffuse likelihood, and keeps the filter regular.
    pub spread: f64,
}

impl<'a> Start<'a> {
    pub fn new(motion: &Motion, subspace: Option<&'a Subspace>) -> Option<Self> {
        let step = view(&motion.map).rows(0..motion.states).to_matrix();
        Self::with_trends(step.clone(), subspace, zeros(motion.states, 0)).or_else(|| {
            let trends = trends(&within(&step, subspace))?;
            let trends =
                subspace.map_or(trends.clone(), |subspace| times(&subspace.basis, &trends));
            let basis = orthonormal_completion(&trends).resize_horizontally(trends.ncols(), 0.0);
            Self::with_trends(step, subspace, basis)
        })
    }

    fn with_trends(step: Matrix, subspace: Option<&'a Subspace>, trends: Matrix) -> Option<Self> {
        let (m, width) = step.shape();
        let stable = without(&trends, step.clone());
        let inner = within(&stable, subspace);
        let [transition, loading] = split(&inner);
        let shocks = times(transposed(&trends), view(&step).columns(m..width));
        Some(Self {
            stationary: stationary_covariance(&transition, &gram(&loading), CLEARLY_STABLE)?,
            spread: Some(shocks.norm_squared())
                .filter(|&x| x > 0.0)
                .unwrap_or(1.0),
            subspace,
            step,
            trends,
            stable,
            inner,
        })
    }

    /// The diffuse directions. They are orthonormal a period earlier, as in [`Motion::lagged_process`].
    pub fn directions(&self) -> Matrix {
        times(view(&self.step).columns(0..self.step.nrows()), &self.trends)
    }

    /// The finite part of the covariance.
    pub fn covariance(&self) -> Matrix {
        let mut covariance = match self.subspace {
            Some(subspace) => sandwich(&subspace.basis, &self.stationary),
            None => self.stationary.clone(),
        };
        let directions = self.directions();
        multiply(
            &mut covariance,
            self.spread,
            &directions,
            transposed(&directions),
            1.0,
        );
        covariance
    }

    /// The derivative with respect to `[A B]`, from those to the covariance and the directions.
    ///
    /// The Lyapunov equation's adjoint `X = P̄ + A'XA` is needed only times the subspace's basis. That
    /// product has a Stein equation of its own, which unit roots outside the subspace leave regular.
    pub fn adjoint(&self, covariance: &Matrix, mut directions: Matrix) -> Option<Matrix> {
        let (m, width) = self.step.shape();
        let back = transposed(&self.stable).rows(0..m).to_matrix();
        let [transition, loading] = split(&self.inner);
        let mut ahead = times(&transition, &self.stationary);
        let sum = match self.subspace {
            Some(Subspace { basis, .. }) => {
                ahead = times(&ahead, transposed(basis));
                stein(&back, &transition, &times(covariance, basis))
            }
            None => stein(&back, &transition, covariance),
        };
        let (sum, mut adjoint) = (sum.ok()?, zeros(m, width));
        multiply(view_mut(&mut adjoint).columns(0..m), 2.0, &sum, &ahead, 0.0);
        multiply(
            view_mut(&mut adjoint).columns(m..width),
            2.0,
            &sum,
            &loading,
            0.0,
        );
        if self.trends.ncols() == 0 {
            return Some(adjoint);
        }

        // A U = U Λ, so a change in U solves dU Λ = ΠA dU + Π dA U.
        let (trends, a) = (&self.trends, view(&self.step).columns(0..m));
        multiply(
            &mut directions,
            2.0 * self.spread,
            covariance,
            &self.directions(),
            1.0,
        );
        let mut on_trends = times(transposed(a), &directions);
        multiply(
            &mut on_trends,
            -1.0,
            &adjoint,
            &times(transposed(&self.step), trends),
            1.0,
        );
        let undo = inverse(&times(transposed(trends), &self.directions()))?.transpose();
        let given = times(&without(trends, on_trends), &undo);
        let sum = match self.subspace {
            Some(Subspace { basis, coordinates }) => {
                let inner = stein(
                    &transition.transpose(),
                    &undo,
                    &times(transposed(basis), &given),
                );
                times(transposed(coordinates), &inner.ok()?)
            }
            None => stein(&back, &undo, &given).ok()?,
        };
        directions += without(trends, sum);
        let mut adjoint = without(trends, adjoint);
        multiply(
            view_mut(&mut adjoint).columns(0..m),
            1.0,
            &directions,
            transposed(trends),
            1.0,
        );
        Some(adjoint)
    }
}

/// `A` and `B`.
fn split(step: &Matrix) -> [Matrix; 2] {
    let (m, width) = step.shape();
    [0..m, m..width].map(|part| view(step).columns(part).to_matrix())
}

/// `[A B]` in the subspace's coordinates.
fn within(step: &Matrix, subspace: Option<&Subspace>) -> Matrix {
    let Some(subspace) = subspace else {
        return step.clone();
    };
    let [transition, loading] = split(step);
    hstack(&[
        &subspace.restrict(&transition),
        &times(&subspace.coordinates, &loading),
    ])
}

/// `Π · matrix`.
fn without(trends: &Matrix, mut matrix: Matrix) -> Matrix {
    let along = times(transposed(trends), &matrix);
    multiply(&mut matrix, -1.0, trends, &along, 1.0);
    matrix
}

/// A basis of the directions in which `[A B]` has unit roots.
fn trends(step: &Matrix) -> Option<Matrix> {
    let [transition, loading] = split(step);
    let scale = natural_scale(&transition, &loading).ok()?;
    let (basis, count) = invariant_subspace(&scaled(&transition, &scale, &scale), |root| {
        root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE
    })
    .ok()?;
    let basis = basis.resize_horizontally(count, 0.0);
    // A state that the trends leave alone must not get their rounding, in whatever units it has.
    let unit = |(length, size): (&f64, &f64)| match *length > RANK_TOLERANCE {
        true => size.recip(),
        false => f64::INFINITY,
    };
    let units: Vec<f64> = row_norms(&basis).iter().zip(&scale).map(unit).collect();
    Some(scaled(&basis, &units, &vec![1.0; count]))
}
