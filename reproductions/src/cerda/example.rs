//! Models of the form (2.1)–(2.2). The paper has no numerical example.

use infoset::{CerdaModel, CerdaPath, CerdaPeriod, Matrix, Vector};
use infoset_oracles::cerda::Period;
use infoset_oracles::grid_filter::scalar_period;
use infoset_oracles::stacked::Affine;
use nalgebra::{dmatrix, dvector};

/// Two states and one signal. The persistence of `y₁` and the signal's weight on `y₂` move in cycles.
///
/// `B₁ + … + B_p` is triangular, with eigenvalues `weight` and `weight / 2`. `noise` is `V`.
pub fn periods(count: usize, lags: usize, weight: f64, noise: f64) -> Vec<Period> {
    let period = |t: usize| {
        let cycle = |length: f64| (std::f64::consts::TAU * t as f64 / length).sin();
        let later = Period {
            mean: Vector::zeros(2),
            transition: dmatrix![0.35 + 0.15 * cycle(20.0), 0.2; -0.1, 0.6],
            weights: vec![dmatrix![1.0, 0.25; 0.0, 0.5] * weight / lags.max(1) as f64; lags],
            shock_factor: dmatrix![1.0, 0.0; 0.3, 0.7],
            observation: dmatrix![1.0, cycle(12.0)],
            noise_factor: dmatrix![noise.sqrt()],
        };
        if t >= lags.max(1) {
            return later;
        }
        Period {
            mean: dvector![1.0, -1.0],
            transition: Matrix::zeros(2, 2),
            weights: Vec::new(),
            shock_factor: Matrix::identity(2, 2) * 1.5,
            ..later
        }
    };
    (0..count).map(period).collect()
}

/// `A` in [`scalar_periods`].
pub const PERSISTENCE: f64 = 0.5;

/// One state, seen with noise of variance `noise`. `weights` are `B₁, …, B_p`, `m = 0` and `R = S = M = 1`.
pub fn scalar_periods(count: usize, weights: &[f64], noise: f64) -> Vec<Period> {
    let period = |t: usize| {
        let (transition, weights) = if t < weights.len().max(1) {
            (0.0, &[][..])
        } else {
            (PERSISTENCE, weights)
        };
        scalar_period(0.0, transition, weights, 1.0, 1.0, noise.sqrt())
    };
    (0..count).map(period).collect()
}

/// The library's history of [`scalar_periods`] under the unit shocks `(u[0], v[0], u[1], …)`.
pub fn scalar_path(weights: &[f64], noise: f64, shocks: &Vector) -> infoset::Result<CerdaPath> {
    let count = shocks.len() / 2;
    let series = |offset: usize| Matrix::from_fn(count, 1, |t, _| shocks[2 * t + offset]);
    model(&scalar_periods(count, weights, noise), weights.len())?
        .propagate(&series(0), &(series(1) * noise.sqrt()))
}

/// The coefficients of a function that is affine in `dimension` shocks, from its response to each.
pub fn coefficients(
    dimension: usize,
    function: impl Fn(&Vector) -> infoset::Result<Vector>,
) -> infoset::Result<Affine> {
    let mean = function(&Vector::zeros(dimension))?;
    let mut loading = Matrix::zeros(mean.len(), dimension);
    for (shock, mut response) in loading.column_iter_mut().enumerate() {
        let impulse = Vector::from_fn(dimension, |i, _| f64::from(i == shock));
        response.copy_from(&(function(&impulse)? - &mean));
    }
    Ok(Affine { mean, loading })
}

/// The library's model for the same matrices, in which the first `max(lags, 1)` periods are initial.
pub fn model(periods: &[Period], lags: usize) -> infoset::Result<CerdaModel> {
    let period = |(t, p): (usize, &Period)| {
        let (r, v) = p.covariances();
        if t < lags.max(1) {
            CerdaPeriod::initial(p.mean.clone(), &r, p.observation.clone(), &v)
        } else {
            CerdaPeriod::new(
                p.transition.clone(),
                p.weights.clone(),
                &r,
                p.observation.clone(),
                &v,
            )
        }
    };
    CerdaModel::new(
        periods
            .iter()
            .enumerate()
            .map(period)
            .collect::<infoset::Result<_>>()?,
    )
}
