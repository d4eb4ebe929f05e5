//! A state split into its trends and its stationary part.

use infoset_linalg::internal::{
    flush, hstack, invariant_subspace, inverse, natural_scale, orthonormal_completion,
    reachable_basis, reached_states, row_norms, scaled, stein,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE, UNIT_ROOT_TOLERANCE, spectral_radius};

use super::StateSpace;
use super::stationary::stationary_factor;
use crate::{Matrix, Result, Vector};

/// The state as `trends · a + cycles · b`, where `a` has the unit and explosive roots, `b` has the
/// stable ones, and neither feeds the other.
pub(super) struct Decoupled {
    pub radius: f64,
    /// The size of each state; zero if nothing moves it.
    pub scale: Vec<f64>,
    trends: Matrix,
    /// The part of `trends` that shocks, the intercept or an unknown start move.
    pub moving_trends: Matrix,
    pub cycles: Matrix,
    /// The transition, shock loading and intercept of `b`.
    pub transition: Matrix,
    pub loading: Matrix,
    intercept: Vector,
}

/// One for each state to which nonzero entries lead from the inputs or from the `unknown` leading
/// states, and zero for the others.
fn reached(transition: &Matrix, inputs: &Matrix, unknown: usize) -> Vector {
    let mut shares = Vector::zeros(transition.nrows());
    let starts = Matrix::identity(transition.nrows(), unknown);
    reached_states(transition, &hstack(&[inputs, &starts]))
        .into_iter()
        .for_each(|i| shares[i] = 1.0);
    shares
}

/// The units of the states in which to split them.
///
/// A trend whose start is unknown matters however small its shock is, but in natural units its links
/// to other states would then pass for rounding. So shocks of equal size set the units, if that
/// brings faint links to light.
fn units(transition: &Matrix, inputs: &Matrix, unknown: usize) -> Result<Vec<f64>> {
    const FAINT: f64 = 1e-6;
    // The digits by which the links fall short of that size.
    let shortfall = |scale: &[f64]| -> f64 {
        let links = (0..unknown).flat_map(|j| (0..unknown).map(move |i| (i, j)));
        let sizes = links.map(|(i, j)| transition[(i, j)].abs() * scale[j] / scale[i]);
        let faint = sizes.filter(|&size| size > 0.0 && size < FAINT);
        faint.map(|size| (FAINT / size).log10()).sum()
    };
    let natural = natural_scale(transition, inputs)?;
    let missing = shortfall(&natural);
    if missing == 0.0 {
        return Ok(natural);
    }
    let (effects, mut equal) = (transition.rows(0, unknown) * inputs, inputs.clone());
    for (mut input, effect) in equal.column_iter_mut().zip(effects.column_iter()) {
        if effect.amax().is_normal() {
            input /= effect.amax();
        }
    }
    let reveals = |scale: &Vec<f64>| shortfall(scale) < missing;
    let other = natural_scale(transition, &equal).ok().filter(reveals);
    Ok(other.unwrap_or(natural))
}

/// Another orthonormal basis of some trends, which begins with those that the observables ignore.
///
/// Mixed with the others, their rounding would be magnified in the given units, and pass for a further
/// trend in the observables. Everything is in natural units.
fn hidden_first(trends: Matrix, transition: &Matrix, observation: &Matrix) -> Matrix {
    let k = trends.ncols();
    let sizes = row_norms(observation).map(|size| if size > 0.0 { size } else { 1.0 });
    let seen = scaled(&(observation * &trends), sizes.as_slice(), &vec![1.0; k]);
    let own = trends.tr_mul(&(transition * &trends));
    let visible = reachable_basis(&own.transpose(), &seen.transpose(), 1.0);
    if visible.ncols() == 0 || visible.ncols() == k {
        return trends;
    }
    let mut hidden = &trends * orthonormal_completion(&visible).columns_range(visible.ncols()..);
    flush(hidden.as_mut_slice(), RANK_TOLERANCE);
    hstack(&[&hidden, &(trends * visible)])
}

/// The shock loading and the intercept, side by side.
fn inputs(model: &StateSpace) -> Matrix {
    let intercept = model.state_intercept.as_slice();
    hstack(&[
        &model.shock_loading,
        &Matrix::from_column_slice(intercept.len(), 1, intercept),
    ])
}

impl Decoupled {
    /// After a start at zero.
    pub fn from_rest(model: &StateSpace) -> Result<Self> {
        Self::after_start(model, 0)
    }

    /// After the model's own start.
    pub fn long_run(model: &StateSpace) -> Result<Self> {
        Self::after_start(model, model.unknown_start)
    }

    /// After a start at zero of all but the `unknown` leading states. States that nothing reaches
    /// then stay there, and their own motion, however violent, must not add its rounding to the
    /// split of the others.
    fn after_start(model: &StateSpace, unknown: usize) -> Result<Self> {
        let reached = reached(&model.transition, &inputs(model), unknown);
        let mut moving = model.clone();
        for (mut column, &share) in moving.transition.column_iter_mut().zip(&reached) {
            column *= share;
        }
        Self::split(&moving, unknown)
    }

    pub fn new(model: &StateSpace) -> Result<Self> {
        Self::split(model, 0)
    }

    fn split(model: &StateSpace, unknown: usize) -> Result<Self> {
        let n = model.states();
        let radius = spectral_radius(&model.transition)?;
        if radius < 1.0 - UNIT_ROOT_TOLERANCE {
            return Ok(Self {
                radius,
                scale: vec![1.0; n],
                trends: Matrix::zeros(n, 0),
                moving_trends: Matrix::zeros(n, 0),
                cycles: Matrix::identity(n, n),
                transition: model.transition.clone(),
                loading: model.shock_loading.clone(),
                intercept: model.state_intercept.clone(),
            });
        }
        let inputs = inputs(model);
        let scale = units(&model.transition, &inputs, unknown)?;
        let reached = reached(&model.transition, &inputs, unknown);
        let transition = scaled(&model.transition, &scale, &scale);
        let (basis, k) =
            invariant_subspace(&transition, |root| root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE)?;
        let rotated = basis.transpose() * &transition * &basis;
        let inputs = basis.transpose() * scaled(&inputs, &scale, &vec![1.0; inputs.ncols()]);
        let (t11, t22) = (
            rotated.view((0, 0), (k, k)).into_owned(),
            rotated.view((k, k), (n - k, n - k)).into_owned(),
        );
        // With T₁₁X − XT₂₂ = T₁₂, the combination z₁ + X z₂ is free of z₂.
        let backward = inverse(&t11).ok_or(MatrixError::not_stationary(radius))?;
        let x = stein(
            &backward,
            &t22,
            &(&backward * rotated.view((0, k), (k, n - k))),
        )?;
        let sources = hstack(&[&inputs, &basis.rows(0, unknown).transpose()]);
        let moved = reachable_basis(
            &t11,
            &(sources.rows(0, k) + &x * sources.rows_range(k..)),
            x.amax().max(1.0),
        );
        let in_given_units = |mut directions: Matrix| {
            for (i, length) in row_norms(&directions).iter().enumerate() {
                directions
                    .row_mut(i)
                    .scale_mut(if *length > RANK_TOLERANCE {
                        scale[i]
                    } else {
                        0.0
                    });
            }
            directions
        };
        // The scale of a state that nothing reaches can be vast, and would magnify rounding.
        let mask = Matrix::from_diagonal(&reached);
        let trends = basis.columns(0, k).into_owned();
        let observation = scaled(&model.observation, &vec![1.0; model.observables()], &scale);
        let ordered = |trends| in_given_units(hidden_first(trends, &transition, &observation));
        Ok(Self {
            radius,
            cycles: &mask * in_given_units(basis.columns_range(k..) - &trends * x),
            moving_trends: mask * ordered(&trends * moved),
            trends: ordered(trends),
            transition: t22,
            loading: inputs.view((k, 0), (n - k, model.shocks())).into_owned(),
            intercept: inputs.column(model.shocks()).rows_range(k..).into_owned(),
            scale: scale.iter().zip(&reached).map(|(a, b)| a * b).collect(),
        })
    }

    pub fn require_stationary(&self) -> Result<()> {
        match self.trends.ncols() {
            0 => Ok(()),
            _ => Err(MatrixError::not_stationary(self.radius).into()),
        }
    }

    /// An orthonormal basis of the directions with unit or explosive roots, or of those that move.
    pub fn trend_directions(&self, only_moving: bool) -> Matrix {
        let trends = if only_moving {
            &self.moving_trends
        } else {
            &self.trends
        };
        let (n, k) = trends.shape();
        let moved: Vec<usize> = (0..n)
            .filter(|&i| trends.row(i).iter().any(|&x| x != 0.0))
            .collect();
        // Dividing by the triangular factor acts on each row alone, so small rows keep their accuracy.
        let basis = orthonormal_completion(&trends.select_rows(&moved));
        let triangle = basis.columns(0, k).tr_mul(&trends.select_rows(&moved));
        triangle
            .tr_solve_upper_triangular(&trends.transpose())
            .map_or(trends.clone(), |x| x.transpose())
    }

    /// The mean of `b`.
    pub fn cycle_mean(&self) -> Result<Vector> {
        let intercept =
            Matrix::from_column_slice(self.intercept.len(), 1, self.intercept.as_slice());
        Ok(
            stein(&self.transition, &Matrix::identity(1, 1), &intercept)?
                .column(0)
                .into_owned(),
        )
    }

    /// The mean and a covariance factor of `cycles · b`.
    pub fn stationary_state(&self) -> Result<(Vector, Matrix)> {
        let factor = stationary_factor(&self.cycles, &self.transition, &self.loading)?;
        Ok((&self.cycles * self.cycle_mean()?, factor))
    }
}
