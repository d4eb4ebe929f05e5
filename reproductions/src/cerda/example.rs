//! A time-varying model of the form (2.1)–(2.2). The paper has no numerical example.

use infoset::{CerdaModel, CerdaPeriod, Matrix, Vector};
use infoset_oracles::cerda::Period;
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
