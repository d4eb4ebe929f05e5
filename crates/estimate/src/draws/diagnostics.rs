//! R-hat and effective sample sizes, by the definitions that ArviZ uses.

use super::autocovariance::autocovariances;
use crate::prior::normal_quantile;

/// Exact for equal values.
pub fn mean(values: &[f64]) -> f64 {
    let first = values.first().copied().unwrap_or(0.0);
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

/// The unbiased estimate; zero for one value.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    squares / (values.len().max(2) - 1) as f64
}

pub fn mapped(chains: &[Vec<f64>], function: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
    let map = |chain: &Vec<f64>| chain.iter().map(|&value| function(value)).collect();
    chains.iter().map(map).collect()
}

/// The halves of each chain, without the middle draw of an odd number.
pub fn split(chains: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let halves = chains.iter().flat_map(|chain| {
        let half = chain.len() / 2;
        [chain[..half].to_vec(), chain[chain.len() - half..].to_vec()]
    });
    halves.collect()
}

/// Each draw's rank among all of them, as a normal quantile. Ties share their mean rank.
pub fn normal_scores(chains: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut order: Vec<(f64, usize)> = chains.iter().flatten().copied().zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut scores, mut below) = (vec![0.0; order.len()], 0);
    for ties in order.chunk_by(|a, b| a.0 == b.0) {
        let rank = below as f64 + 0.5 * (ties.len() + 1) as f64;
        let score = normal_quantile((rank - 0.375) / (order.len() as f64 + 0.25));
        ties.iter().for_each(|&(_, place)| scores[place] = score);
        below += ties.len();
    }
    scores.chunks(chains[0].len()).map(<[_]>::to_vec).collect()
}

fn variance_of_means(chains: &[Vec<f64>]) -> f64 {
    variance(&chains.iter().map(|chain| mean(chain)).collect::<Vec<_>>())
}

/// The potential scale reduction. It is infinite if only the means vary, and NaN if nothing does.
pub fn scale_reduction(chains: &[Vec<f64>]) -> f64 {
    let within = mean(&chains.iter().map(|it| variance(it)).collect::<Vec<_>>());
    (variance_of_means(chains) / within + 1.0 - (chains[0].len() as f64).recip()).sqrt()
}

/// How many independent draws would give as precise a mean, by Geyer's (1992) initial monotone
/// sequence.
pub fn effective_size(chains: &[Vec<f64>]) -> f64 {
    let length = chains[0].len();
    let count = (chains.len() * length) as f64;
    let covariances = autocovariances(&chains.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let within = covariances[0] * length as f64 / (length - 1) as f64;
    let total = covariances[0] + variance_of_means(chains);
    if total == 0.0 {
        return count;
    }
    let correlation = |lag: usize| match lag {
        0 => 1.0,
        _ => 1.0 - (within - covariances[lag]) / total,
    };
    let pair = |lag: usize| correlation(lag) + correlation(lag + 1);
    let (mut lag, mut least, mut time) = (0, f64::INFINITY, -1.0);
    while lag + 4 < length && pair(lag) > 0.0 {
        least = least.min(pair(lag));
        time += 2.0 * least;
        lag += 2;
    }
    if correlation(lag) > 0.0 || pair(lag) >= 0.0 {
        time += correlation(lag);
    }
    count / time.max(count.log10().recip())
}

/// The same for populations, in which the sums over families are nearly independent.
pub fn effective_particles(populations: &[Vec<f64>], families: &[Vec<usize>]) -> f64 {
    let pooled = populations.concat();
    let (count, centre, spread) = (pooled.len() as f64, mean(&pooled), variance(&pooled));
    if spread == 0.0 {
        return count;
    }
    let (mut squares, mut concentration, mut rest) = (0.0, 0.0, &pooled[..]);
    for family in families.iter().flat_map(|it| it.chunk_by(|a, b| a == b)) {
        let (members, others) = rest.split_at(family.len());
        let share = family.len() as f64 / count;
        squares += (share * (mean(members) - centre)).powi(2);
        concentration += share * share;
        rest = others;
    }
    if concentration >= 1.0 {
        return 1.0;
    }
    let between = variance_of_means(populations) / populations.len() as f64;
    (spread / between.max(squares / (1.0 - concentration))).min(count)
}
