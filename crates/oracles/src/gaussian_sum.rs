//! Exact conditional expectations in Cerdá's model when the shocks are mixtures of normals.
//!
//! Given which component each shock came from, the model is Gaussian. So the expectation averages
//! one Kalman filter for each history of components, and its cost grows exponentially with time.

use crate::cerda::Period;
use crate::dense::inverse;
use crate::mixture::Mixture;
use crate::{Matrix, Vector};

/// One history of components. Each row belongs to one sample.
struct Branch {
    /// The probability of the history times the density of the data, up to a common factor.
    weights: Vector,
    means: Matrix,
    covariance: Matrix,
}

/// `E(y[t] | z[0], …, z[t])` for each period, with one row for each of many samples.
///
/// `data[t]` holds `z[t]`, and `settled[t]` the sum of the expectation terms in `y[t]`, which the
/// earlier data determine. `laws` are those of a period's unit shocks: first `u`'s, then `v`'s.
pub fn conditional_means(
    periods: &[Period],
    laws: &[Mixture],
    settled: &[Matrix],
    data: &[Matrix],
) -> Vec<Matrix> {
    let (samples, n) = settled[0].shape();
    let mut branches = vec![Branch {
        weights: Vector::repeat(samples, 1.0),
        means: Matrix::zeros(samples, n),
        covariance: Matrix::zeros(n, n),
    }];
    let (mut estimates, combinations) = (Vec::new(), combinations(laws));
    for (t, period) in periods.iter().enumerate() {
        let (mut total, mut sum) = (Vector::zeros(samples), Matrix::zeros(samples, n));
        for parent in std::mem::take(&mut branches) {
            let carried = &parent.means * period.transition.transpose() + &settled[t];
            for combination in &combinations {
                let branch = step(&parent, carried.clone(), combination, period, &data[t]);
                total += &branch.weights;
                for (mut sum, mean) in sum.column_iter_mut().zip(branch.means.column_iter()) {
                    sum += mean.component_mul(&branch.weights);
                }
                if t + 1 < periods.len() {
                    branches.push(branch);
                }
            }
        }
        for mut column in sum.column_iter_mut() {
            column.component_div_assign(&total);
        }
        estimates.push(sum);
    }
    estimates
}

/// A component for each of a period's shocks: its probability, the means and the deviations.
type Combination = (f64, Vector, Vector);

fn combinations(laws: &[Mixture]) -> Vec<Combination> {
    let none = (1.0, Vector::zeros(0), Vector::zeros(0));
    laws.iter().fold(vec![none], |earlier, law| {
        let extended = earlier.iter().flat_map(|(chance, means, deviations)| {
            law.components().iter().map(move |part| {
                (
                    chance * part.probability,
                    means.push(part.mean),
                    deviations.push(part.deviation),
                )
            })
        });
        extended.collect()
    })
}

fn step(
    parent: &Branch,
    mut means: Matrix,
    (chance, centres, deviations): &Combination,
    period: &Period,
    data: &Matrix,
) -> Branch {
    let (a, z, (m, n)) = (
        &period.transition,
        &period.observation,
        period.observation.shape(),
    );
    let moments = |factor: &Matrix, start: usize, count: usize| {
        let scaled = factor * Matrix::from_diagonal(&deviations.rows(start, count));
        (
            factor * centres.rows(start, count),
            &scaled * scaled.transpose(),
        )
    };
    let shift = |rows: &mut Matrix, by: Vector| {
        for (mut column, by) in rows.column_iter_mut().zip(&by) {
            column.add_scalar_mut(*by);
        }
    };
    let (shock_mean, r) = moments(&period.shock_factor, 0, n);
    let (noise_mean, v) = moments(&period.noise_factor, n, m);
    shift(&mut means, shock_mean + &period.mean);
    let mut surprises = data - &means * z.transpose();
    shift(&mut surprises, -noise_mean);

    let prior = a * &parent.covariance * a.transpose() + r;
    let precision = inverse(&(z * &prior * z.transpose() + v));
    let gain = &prior * z.transpose() * &precision;
    let distances = (&surprises * &precision)
        .component_mul(&surprises)
        .column_sum();
    let height = chance * precision.determinant().sqrt();
    Branch {
        weights: parent
            .weights
            .zip_map(&distances, |weight, d| weight * height * (-0.5 * d).exp()),
        means: means + surprises * gain.transpose(),
        covariance: &prior - gain * z * &prior,
    }
}
