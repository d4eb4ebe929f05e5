//! What can be learnt from the history of some moving averages.

use super::series::{add, delayed, divided, dot, norm, remove_fit};

/// A regressor with less than this share that is new is redundant.
const REDUNDANT: f64 = 1e-8;
/// The same for the oldest observations.
const REDUNDANT_IF_OLD: f64 = 1e-2;
/// The most by which dropping an old observation may raise the first threshold.
const BLURRED: f64 = 1e-4;

/// An orthonormal basis for the current and past values of what an agent sees.
#[derive(Default)]
pub struct History(Vec<Vec<f64>>);

impl History {
    /// Gram–Schmidt on each observable and its lags. Lagging the last direction found, and not the
    /// observable, spans the same space and stays well conditioned under a unit root.
    ///
    /// Truncation amounts to a known start, from which a non-invertible signal would reveal its
    /// shock, by weights that explode with the lag. That shows as an old observation with almost
    /// nothing new in it, or with news about recent shocks. Dropping it leaves what an infinite
    /// history would tell.
    pub fn new(observables: &[&[f64]], shocks: usize) -> Self {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut redundant = REDUNDANT;
        for observable in observables {
            let lags = observable.len() / shocks;
            let mut regressor = divided(observable, norm(observable));
            for lag in 0..lags {
                remove_fit(&mut regressor, &basis);
                let new = norm(&regressor);
                let about_recent_shocks = norm(&regressor[..lags / 2 * shocks]) > 0.8 * new;
                if 4 * lag >= 3 * lags && (new < REDUNDANT_IF_OLD || about_recent_shocks) {
                    redundant = redundant.max(BLURRED.min(10.0 * new));
                    break;
                }
                if new < redundant {
                    break;
                }
                let direction = divided(&regressor, new);
                regressor = delayed(&direction, shocks);
                basis.push(direction);
            }
        }
        Self(basis)
    }

    /// The expectation of a moving average.
    pub fn project(&self, series: &[f64]) -> Vec<f64> {
        let mut fit = vec![0.0; series.len()];
        if series.iter().any(|&x| x != 0.0) {
            for direction in &self.0 {
                add(&mut fit, dot(series, direction), direction);
            }
        }
        fit
    }
}
