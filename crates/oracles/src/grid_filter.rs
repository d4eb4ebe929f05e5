//! Cerdá's Problem 1 with one state and one signal, by Bayes' rule on a grid.
//!
//! Agents hold true conditional expectations. The route uses the shocks' densities, and nothing
//! that is special to normal ones.

use crate::cerda::Period;
use crate::mixture::Mixture;
use crate::{Matrix, Vector};

/// One period of the economy with rational expectations.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// `y[t]`.
    pub state: f64,
    /// `z[t]`.
    pub observation: f64,
    /// The sum of the expectation terms in `y[t]`.
    pub settled: f64,
    /// `E(y[t] | z[0], …, z[t])`.
    pub mean: f64,
    /// The variance of `y[t]` given the same.
    pub variance: f64,
    /// `y*[t+1|t], …, y*[t+p|t]`, as far as the model goes. With `p = 0`, `y*[t+1|t]`.
    pub expectations: Vec<f64>,
}

/// The history under the unit shocks `(u[0], v[0], u[1], …)`, which agents know to follow `laws`.
///
/// The variances of `u` and `v` must be positive, and the cost grows with their ratio.
pub fn rational_path(periods: &[Period], laws: &[Mixture; 2], shocks: &Vector) -> Vec<Outcome> {
    let narrowest = |law: &Mixture| {
        law.components()
            .iter()
            .map(|c| c.deviation)
            .fold(f64::INFINITY, f64::min)
    };
    let widest = laws[0]
        .components()
        .iter()
        .map(|c| c.mean.abs() + 9.0 * c.deviation)
        .fold(0.0, f64::max);
    let steepest = periods
        .iter()
        .map(|period| period.transition[0].abs())
        .fold(0.0, f64::max);
    let quietest = periods
        .iter()
        .map(|period| period.shock_factor[0].abs())
        .fold(f64::INFINITY, f64::min);

    let mut path: Vec<Outcome> = Vec::new();
    // Last period's grid, as pairs of a value and its probability.
    let (mut belief, mut reach) = (vec![(0.0, 1.0)], 0.0);
    for (t, period) in periods.iter().enumerate() {
        let (a, m) = (period.transition[0], period.observation[0]);
        let (u, v) = (period.shock_factor[0], period.noise_factor[0]);
        let terms = (1..)
            .zip(&period.weights)
            .map(|(i, b)| b[0] * path[t - i].expectations[i - 1]);
        let settled: f64 = terms.sum();
        let known = period.mean[0] + settled;
        let (last_state, last_mean) = path
            .last()
            .map_or((0.0, 0.0), |last| (last.state, last.mean));
        let state = known + a * last_state + u * shocks[2 * t];
        let observation = m * state + v * shocks[2 * t + 1];

        // Sums over a grid this fine and wide equal the integrals to rounding error.
        let sharpness = (steepest.hypot(1.0) / (quietest * narrowest(&laws[0])))
            .hypot(m / (v * narrowest(&laws[1])));
        reach = f64::hypot(a * reach, u * widest);
        let (spacing, centre) = (0.75 / sharpness, known + a * last_mean);
        let points = (reach / spacing).ceil() as i32;
        let weigh = |y: f64| {
            let moves = belief
                .iter()
                .map(|(from, chance)| chance * laws[0].density((y - known - a * from) / u));
            (
                y,
                moves.sum::<f64>() * laws[1].density((observation - m * y) / v),
            )
        };
        let grid: Vec<(f64, f64)> = (-points..=points)
            .map(|i| weigh(centre + f64::from(i) * spacing))
            .collect();
        let total: f64 = grid.iter().map(|(_, weight)| weight).sum();
        belief = (grid.into_iter().map(|(y, weight)| (y, weight / total)))
            .filter(|(_, chance)| *chance > 1e-24)
            .collect();

        let mean = centre
            + belief
                .iter()
                .map(|(y, chance)| chance * (y - centre))
                .sum::<f64>();
        path.push(Outcome {
            state,
            observation,
            settled,
            mean,
            variance: belief
                .iter()
                .map(|(y, chance)| chance * (y - mean).powi(2))
                .sum(),
            expectations: expectations(periods, &path, mean),
        });
    }
    path
}

/// Takes expectations of (2.1) in each of the coming periods, and solves the equations together.
fn expectations(periods: &[Period], earlier: &[Outcome], mean: f64) -> Vec<f64> {
    let t = earlier.len();
    let lags = periods
        .iter()
        .map(|period| period.weights.len())
        .fold(1, usize::max);
    let count = lags.min(periods.len() - 1 - t);
    if count == 0 {
        return Vec::new();
    }
    let (mut system, mut given) = (Matrix::identity(count, count), Vector::zeros(count));
    for (row, period) in periods[t + 1..][..count].iter().enumerate() {
        given[row] = period.mean[0];
        match row {
            0 => given[row] += period.transition[0] * mean,
            _ => system[(row, row - 1)] = -period.transition[0],
        }
        for (i, b) in (1..).zip(&period.weights) {
            match earlier.get(t + 1 + row - i) {
                Some(past) => given[row] += b[0] * past.expectations[i - 1],
                None => system[(row, row)] -= b[0],
            }
        }
    }
    let solved = system.lu().solve(&given).unwrap_or(given * f64::NAN);
    solved.iter().copied().collect()
}

/// A period of a model with one state and one signal. `shock` and `noise` are standard deviations.
pub fn scalar_period(
    mean: f64,
    transition: f64,
    weights: &[f64],
    shock: f64,
    observation: f64,
    noise: f64,
) -> Period {
    let single = |x: f64| Matrix::repeat(1, 1, x);
    Period {
        mean: Vector::repeat(1, mean),
        transition: single(transition),
        weights: weights.iter().copied().map(single).collect(),
        shock_factor: single(shock),
        observation: single(observation),
        noise_factor: single(noise),
    }
}
