//! Grids and columns of numbers, as the plots take them.

use infoset::{Gaussian, Matrix};
use infoset_estimate::{Draws, Summary};

/// `0, 1, …, count − 1`.
pub fn steps(count: usize) -> Vec<f64> {
    (0..count).map(|i| i as f64).collect()
}

/// `count` evenly spaced numbers, both ends included.
pub fn linear(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count)
        .map(|i| first + (last - first) * i as f64 / (count - 1) as f64)
        .collect()
}

/// `count` numbers from `10^first` to `10^last`, evenly spaced on a log axis.
pub fn decades(first: f64, last: f64, count: usize) -> Vec<f64> {
    linear(first, last, count)
        .into_iter()
        .map(|power| 10.0_f64.powf(power))
        .collect()
}

/// One column of a matrix whose rows are periods.
pub fn column(matrix: &Matrix, index: usize) -> Vec<f64> {
    matrix.column(index).iter().copied().collect()
}

/// The response of one variable to one shock, period by period.
pub fn response(responses: &[Matrix], variable: usize, shock: usize) -> Vec<f64> {
    responses
        .iter()
        .map(|matrix| matrix[(variable, shock)])
        .collect()
}

/// The mean of element `index` in each period, plus `width` standard deviations.
pub fn band_edge(path: &[Gaussian], index: usize, width: f64) -> Vec<f64> {
    path.iter()
        .map(|belief| belief.mean[index] + width * belief.covariance[(index, index)].sqrt())
        .collect()
}

/// The mean of element `index` in each period.
pub fn means(path: &[Gaussian], index: usize) -> Vec<f64> {
    path.iter().map(|belief| belief.mean[index]).collect()
}

/// The share of one parameter's draws in each bin, over its width.
pub fn histogram(draws: &Draws, parameter: usize, edges: &[f64]) -> Vec<f64> {
    let weight = ((draws.chains() * draws.length()) as f64 * (edges[1] - edges[0])).recip();
    let mut heights = vec![0.0; edges.len() + 1];
    for chain in 0..draws.chains() {
        for draw in 0..draws.length() {
            let value = draws.values(chain, draw)[parameter];
            heights[edges.partition_point(|&edge| edge <= value)] += weight;
        }
    }
    heights[1..edges.len()].to_vec()
}

/// The half-width of a 90% normal band, in standard deviations.
pub const NINETY_PERCENT: f64 = 1.644_853_626_951_472_2;

/// The edges of 30 bins that span all but the tails of one parameter's draws, in every sample.
pub fn bins<'a>(samples: impl IntoIterator<Item = &'a Draws>, parameter: usize) -> Vec<f64> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for draws in samples {
        let mut values: Vec<f64> = (0..draws.chains())
            .flat_map(|chain| (0..draws.length()).map(move |draw| (chain, draw)))
            .map(|(chain, draw)| draws.values(chain, draw)[parameter])
            .collect();
        values.sort_by(f64::total_cmp);
        let tail = values.len() / 1000;
        low = low.min(values[tail]);
        high = high.max(values[values.len() - 1 - tail]);
    }
    linear(low, high, 31)
}

/// R-hat to three decimals. Its later digits depend on how rounding breaks ties between ranks.
pub fn rhat(summary: &Summary) -> f64 {
    (1e3 * summary.rhat).round() / 1e3
}
