//! A moving average as one slice: the responses to every shock on impact, then at lag one, and so on.

use crate::Matrix;

/// The covariance of two moving averages, over the lags that both have.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
    // Four independent sums keep the processor busy without the optimiser's help.
    let mut sums = [0.0; 4];
    for (x, y) in a.iter().zip(b) {
        sums[0] += x[0] * y[0];
        sums[1] += x[1] * y[1];
        sums[2] += x[2] * y[2];
        sums[3] += x[3] * y[3];
    }
    for (x, y) in a_rest.iter().zip(b_rest) {
        sums[0] += x * y;
    }
    sums[0] + sums[1] + sums[2] + sums[3]
}

/// The standard deviation.
pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// Adds `weight·term` to `sum`, over the lags that both have.
pub fn add(sum: &mut [f64], weight: f64, term: &[f64]) {
    if weight == 0.0 {
        return;
    }
    let length = sum.len().min(term.len());
    let (sum, sum_rest) = sum[..length].as_chunks_mut::<4>();
    let (term, term_rest) = term[..length].as_chunks::<4>();
    for (x, y) in sum.iter_mut().zip(term) {
        x[0] += weight * y[0];
        x[1] += weight * y[1];
        x[2] += weight * y[2];
        x[3] += weight * y[3];
    }
    for (x, y) in sum_rest.iter_mut().zip(term_rest) {
        *x += weight * y;
    }
}

/// `a` over `divisor`.
pub fn divided(a: &[f64], divisor: f64) -> Vec<f64> {
    a.iter().map(|x| x / divisor).collect()
}

/// `a` moved `places` entries later, at the same length. One period is one place for each shock.
pub fn delayed(a: &[f64], places: usize) -> Vec<f64> {
    let mut moved = vec![0.0; a.len()];
    moved[places..].copy_from_slice(&a[..a.len() - places]);
    moved
}

/// Removes from `a` its fit on an orthonormal basis, and returns the coefficients.
pub fn remove_fit(a: &mut [f64], basis: &[Vec<f64>]) -> Vec<f64> {
    let mut coefficients = vec![0.0; basis.len()];
    let before = norm(a);
    for _ in 0..2 {
        for (coefficient, direction) in coefficients.iter_mut().zip(basis) {
            let part = dot(a, direction);
            add(a, -part, direction);
            *coefficient += part;
        }
        // Only cancellation calls for a second pass.
        if norm(a) > 0.7 * before {
            break;
        }
    }
    coefficients
}

/// The moving average of each variable, from one matrix for each lag.
pub fn by_variable(responses: &[Matrix]) -> Vec<Vec<f64>> {
    let (variables, shocks) = responses[0].shape();
    let entries = |i| {
        responses
            .iter()
            .flat_map(move |r| (0..shocks).map(move |s| r[(i, s)]))
    };
    (0..variables).map(|i| entries(i).collect()).collect()
}

/// One matrix for each lag, from the moving averages of all variables end to end.
pub fn by_lag(stacked: &[f64], lags: usize, shocks: usize) -> Vec<Matrix> {
    let variables = stacked.len() / (lags * shocks);
    (0..lags)
        .map(|j| {
            Matrix::from_fn(variables, shocks, |i, s| {
                stacked[(i * lags + j) * shocks + s]
            })
        })
        .collect()
}
