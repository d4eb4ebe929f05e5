//! Priors beside posteriors, and traces.

use std::f64::consts::TAU;

use infoset_estimate::{Draws, Parameter, Summary};
use infoset_plot::Panel;

use crate::report::Report;

/// Points on each curve.
const GRID: usize = 400;
/// A trace shows no more draws or chains than these.
const TRACED: (usize, usize) = (400, 4);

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

/// Silverman's rule, on the draws that count as independent. With several modes, the spread is that
/// of the sharpest.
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

fn prior_and_posterior(
    parameter: &Parameter,
    sorted: &[f64],
    summary: &Summary,
    mode: f64,
) -> Panel {
    let width = bandwidth(sorted, summary);
    let mut panel = Panel::new(parameter.name(), "", "density");
    let (mut low, mut high) = (mode, mode);
    if width > 0.0 {
        let (x, y) = density(sorted, width, parameter.bounds());
        (low, high) = (low.min(x[0]), high.max(x[GRID - 1]));
        panel = panel.line("posterior", x, y);
    }
    if let Some(prior) = parameter.prior() {
        // As much of the prior as leaves the posterior a fair part of the axis.
        let room = 2.0 * (high - low);
        let low = prior.quantile(0.01).clamp(low - room, low);
        let high = prior.quantile(0.99).clamp(high, high + room);
        let height = |x: f64| Some(prior.log_density(x).exp()).filter(|y| y.is_finite());
        let heights = evenly(low, high).map(|x| height(x).unwrap_or(f64::NAN));
        panel = panel.line("prior", evenly(low, high), heights);
    }
    panel.vertical("posterior mode", mode)
}

pub fn add_densities(
    report: &mut Report,
    parameters: &[Parameter],
    draws: &Draws,
    summaries: &[Summary],
    mode: &[f64],
) {
    let panel = |(i, parameter)| {
        let mut pooled: Vec<f64> = (0..draws.chains())
            .flat_map(|chain| (0..draws.length()).map(move |draw| draws.values(chain, draw)[i]))
            .collect();
        pooled.sort_by(f64::total_cmp);
        prior_and_posterior(parameter, &pooled, &summaries[i], mode[i])
    };
    let panels = parameters.iter().enumerate().map(panel);
    report.long_figure("posteriors", "Priors and posteriors", panels);
}

pub fn add_traces(report: &mut Report, names: &[String], draws: &Draws) {
    let shown = || (0..draws.length()).step_by(draws.length().div_ceil(TRACED.0));
    let panel = |name: &str, value: &dyn Fn(usize, usize) -> f64| {
        (0..draws.chains().min(TRACED.1)).fold(Panel::new(name, "draw", ""), |panel, chain| {
            panel.line(
                format!("chain {}", chain + 1),
                shown().map(|draw| (draw + 1) as f64),
                shown().map(|draw| value(chain, draw)),
            )
        })
    };
    let height = panel("log posterior", &|chain, draw| {
        draws.log_posterior(chain, draw)
    });
    let others = (names.iter().enumerate())
        .map(|(i, name)| panel(name, &|chain, draw| draws.values(chain, draw)[i]));
    report.long_figure("traces", "Traces", [height].into_iter().chain(others));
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
