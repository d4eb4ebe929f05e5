//! Kernel estimates of posterior densities, beside the priors.

use std::f64::consts::TAU;

use infoset_estimate::{Parameter, Summary};

use super::Sampled;

/// Points on each curve.
const GRID: usize = 400;

/// A density at evenly spaced points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The parameter's values.
    pub values: Vec<f64>,
    /// The density at each; NaN where it is infinite.
    pub heights: Vec<f64>,
}

/// One parameter's marginal densities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Densities {
    /// The parameter's name.
    pub parameter: String,
    /// Its value at the posterior mode.
    pub mode: f64,
    /// A kernel estimate; none if the draws have no spread.
    pub posterior: Option<Curve>,
    /// The prior, over a range that is at most five times the posterior's.
    pub prior: Option<Curve>,
}

fn evenly(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..GRID).map(move |i| low + (high - low) * i as f64 / (GRID - 1) as f64)
}

/// A Gaussian kernel estimate, with the mass that would cross a bound reflected in it.
fn density(sorted: &[f64], width: f64, bounds: (f64, f64)) -> (Vec<f64>, Vec<f64>) {
    let tail = sorted.len() / 2000;
    let low = (sorted[tail] - 2.0 * width).max(bounds.0);
    let high = (sorted[sorted.len() - 1 - tail] + 2.0 * width).min(bounds.1);
    let kernel_sum = |x: f64| -> f64 {
        let within = |edge: f64| sorted.partition_point(|&draw| draw < edge);
        let near = &sorted[within(x - 5.0 * width)..within(x + 5.0 * width)];
        (near.iter())
            .map(|draw| (-0.5 * ((x - draw) / width).powi(2)).exp())
            .sum()
    };
    let scale = sorted.len() as f64 * width * TAU.sqrt();
    let height = |x: f64| {
        let images = [x, 2.0 * bounds.0 - x, 2.0 * bounds.1 - x];
        images.map(kernel_sum).iter().sum::<f64>() / scale
    };
    evenly(low, high).map(|x| (x, height(x))).unzip()
}

/// Silverman's (1986) rule, on the draws that count as independent. With several modes, the spread is
/// that of the sharpest.
fn bandwidth(sorted: &[f64], summary: &Summary) -> f64 {
    /// The central quarter of a normal distribution is so many standard deviations wide.
    const QUARTER: f64 = 0.637;
    let quarters = sorted.iter().zip(&sorted[sorted.len() / 4..]);
    let densest = quarters
        .map(|(low, high)| high - low)
        .fold(f64::MAX, f64::min);
    let spread = summary.standard_deviation.min(1.5 * densest / QUARTER);
    0.9 * spread * summary.ess.max(10.0).powf(-0.2)
}

fn densities(parameter: &Parameter, sorted: &[f64], summary: &Summary, mode: f64) -> Densities {
    let width = bandwidth(sorted, summary);
    let (mut low, mut high) = (mode, mode);
    let posterior = (width > 0.0).then(|| {
        let (values, heights) = density(sorted, width, parameter.bounds());
        (low, high) = (low.min(values[0]), high.max(values[GRID - 1]));
        Curve { values, heights }
    });
    let prior = parameter.prior().map(|prior| {
        // As much of the prior as leaves the posterior a fair part of the axis.
        let room = 2.0 * (high - low);
        let low = prior.quantile(0.01).clamp(low - room, low);
        let high = prior.quantile(0.99).clamp(high, high + room);
        let height = |x: f64| Some(prior.log_density(x).exp()).filter(|y| y.is_finite());
        Curve {
            values: evenly(low, high).collect(),
            heights: evenly(low, high)
                .map(|x| height(x).unwrap_or(f64::NAN))
                .collect(),
        }
    });
    Densities {
        parameter: parameter.name().to_owned(),
        mode,
        posterior,
        prior,
    }
}

impl Sampled {
    /// Each parameter's prior and posterior, computed as the iterator reaches it.
    pub fn densities(&self) -> impl Iterator<Item = Densities> + '_ {
        let (draws, mode) = (&self.draws, self.mode.values());
        self.parameters
            .iter()
            .enumerate()
            .map(move |(i, parameter)| {
                let mut pooled: Vec<f64> = (0..draws.chains())
                    .flat_map(|chain| {
                        (0..draws.length()).map(move |draw| draws.values(chain, draw)[i])
                    })
                    .collect();
                pooled.sort_by(f64::total_cmp);
                densities(parameter, &pooled, &self.summaries[i], mode[i])
            })
    }
}

#[test]
fn the_density_of_uniform_draws_is_flat_up_to_the_bounds() {
    let draws: Vec<f64> = (0..4000).map(|i| (f64::from(i) + 0.5) / 2000.0).collect();
    let (x, y) = density(&draws, 0.1, (0.0, 2.0));
    assert_eq!((x[0], x[GRID - 1]), (0.0, 2.0));
    assert!(y.iter().all(|height| (height - 0.5).abs() < 1e-4));
}

#[test]
fn two_narrow_modes_keep_their_height() {
    // Each is flat, 0.2 wide, and has half the mass.
    let draw = |i: i32| f64::from(i % 2) * 3.0 + f64::from(i * 37 % 4000) / 20_000.0;
    let mut draws: Vec<f64> = (0..4000).map(draw).collect();
    let mut summary = Summary::from_chains("x", std::slice::from_ref(&draws)).unwrap();
    summary.ess = 4000.0;
    draws.sort_by(f64::total_cmp);
    let (_, y) = density(&draws, bandwidth(&draws, &summary), (-9.0, 9.0));
    assert!((y.into_iter().fold(0.0, f64::max) - 2.5).abs() < 0.1);
}
