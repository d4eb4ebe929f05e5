//! The likelihood of a complete sample from the stationary distribution, by Chandrasekhar's recursions.
//!
//! From that start the state's covariance changes each period by `W M W'`, where `W` has only as many
//! columns as there are observables. Updating `W` and `M` avoids every product of two state-sized
//! matrices (Morf, Sidhu and Kailath, 1974). The recursions subtract variances, so they give up when
//! that costs too many digits, and the square-root filter takes over.

use std::f64::consts::TAU;

use infoset_linalg::internal::{product, vstack};

use super::{Prior, StateSpace};
use crate::{Matrix, Vector};

/// The least share of an observable's unconditional variance that its news may have.
const LEAST_NEWS: f64 = 1e-5;
/// The least product of that share and the share that the other observables leave unexplained at
/// the start. Inverting the first forecast variance loses digits that are never recovered.
const LEAST_PRODUCT: f64 = 1e-7;
/// A relative change in the forecast variances below which the gain has converged.
const CONVERGED: f64 = 1e-15;

/// `None` if the conditions do not hold, including for bad input.
pub(super) fn log_likelihood(
    model: &StateSpace,
    prior: &Prior,
    data: &Matrix,
    presample: usize,
) -> Option<f64> {
    let (transition, loading) = prior.stationary_under.as_ref()?;
    let n = model.observables();
    let applies = *transition == model.transition
        && *loading == model.shock_loading
        && data.ncols() == n
        && data.iter().all(|x| x.is_finite())
        // Trends that the observables do not load on never enter the likelihood.
        && product(&model.observation, &prior.diffuse).iter().all(|&x| x == 0.0);
    if !applies {
        return None;
    }
    // (y[t], s[t]) = intercept + system · s[t−1] + shocks · ε[t], over the states that are carried.
    let carried: Vec<usize> = (0..model.states())
        .filter(|&j| transition.column(j).amax() > 0.0)
        .collect();
    let m = carried.len();
    let motion = transition.select_columns(&carried);
    let system = vstack(&[
        &(&model.observation * &motion),
        &motion.select_rows(&carried),
    ]);
    let shocks = vstack(&[
        &(&model.observation * loading + &model.noise_loading),
        &loading.select_rows(&carried),
    ]);
    let mut intercept = &model.observation_intercept + &model.observation * &model.state_intercept;
    intercept.extend(carried.iter().map(|&j| model.state_intercept[j]));

    // `joint` is the covariance of (y, s) with y: the forecast variance F above the unscaled gain K.
    let spread = &system * prior.factor.select_rows(&carried);
    let mut joint =
        &spread * spread.rows(0, n).transpose() + &shocks * shocks.rows(0, n).transpose();
    let mut floors: Vec<f64> = (0..n).map(|i| LEAST_NEWS * joint[(i, i)]).collect();
    let mut precision = Matrix::zeros(n, n);
    let mut log_determinant = invert(&joint, &floors, &mut precision)?;
    let collinearity = (0..n)
        .map(|i| joint[(i, i)] * precision[(i, i)])
        .fold(1.0, f64::max);
    for floor in &mut floors {
        *floor *= (collinearity * LEAST_PRODUCT / LEAST_NEWS).max(1.0);
    }
    let (mut w, mut middle) = (joint.rows(n, m).into_owned(), -&precision);

    let (mut state, mut forecast) = (prior.mean.select_rows(&carried), Vector::zeros(n + m));
    let (mut surprise, mut weighted) = (Vector::zeros(n), Vector::zeros(n));
    let mut moved = Matrix::zeros(n + m, n);
    let [mut seen, mut change, mut scratch] = [0; 3].map(|_| Matrix::zeros(n, n));
    let (mut total, mut calm) = (0.0, 0);
    for (period, row) in data.row_iter().enumerate() {
        forecast.copy_from(&intercept);
        forecast.gemv(1.0, &system, &state, 1.0);
        surprise
            .iter_mut()
            .enumerate()
            .for_each(|(i, x)| *x = row[i] - forecast[i]);
        weighted.gemv(1.0, &precision, &surprise, 0.0);
        if period >= presample {
            total += log_determinant + surprise.dot(&weighted);
        }
        state.copy_from(&forecast.rows(n, m));
        state.gemv(1.0, &joint.rows(n, m), &weighted, 1.0);
        // A change can take as many periods as there are states to reach the observables.
        if calm > m {
            continue;
        }
        moved.gemm(1.0, &system, &w, 0.0);
        seen.tr_copy_from(&moved.rows(0, n));
        change.gemm(1.0, &middle, &seen, 0.0);
        joint.gemm(1.0, &moved, &change, 1.0);
        let settled = (0..n)
            .all(|i| seen.column(i).dot(&change.column(i)).abs() <= CONVERGED * joint[(i, i)]);
        calm = if settled { calm + 1 } else { 0 };
        scratch.gemm(1.0, &change, &precision, 0.0);
        seen.tr_copy_from(&change);
        middle.gemm(1.0, &scratch, &seen, 1.0);
        log_determinant = invert(&joint, &floors, &mut precision)?;
        scratch.gemm(1.0, &precision, &moved.rows(0, n), 0.0);
        w.copy_from(&moved.rows(n, m));
        w.gemm(-1.0, &joint.rows(n, m), &scratch, 1.0);
    }
    let value = -0.5 * (total + ((data.nrows() - presample) * n) as f64 * TAU.ln());
    value.is_finite().then_some(value)
}

/// Inverts the leading square of `joint` by sweeping, and returns the log of its determinant.
/// `None` unless every pivot exceeds its floor.
fn invert(joint: &Matrix, floors: &[f64], inverse: &mut Matrix) -> Option<f64> {
    let n = floors.len();
    inverse.copy_from(&joint.rows(0, n));
    let mut log_determinant = 0.0;
    for k in 0..n {
        let pivot = inverse[(k, k)];
        if pivot.is_nan() || pivot <= floors[k] {
            return None;
        }
        log_determinant += pivot.ln();
        inverse[(k, k)] = 1.0;
        inverse.column_mut(k).unscale_mut(pivot);
        for j in (0..n).filter(|&j| j != k) {
            let weight = std::mem::take(&mut inverse[(k, j)]);
            for i in 0..n {
                inverse[(i, j)] -= weight * inverse[(i, k)];
            }
        }
    }
    Some(log_determinant)
}
