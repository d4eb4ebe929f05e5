//! The local modes that hold a share of the posterior, by Laplace's approximation.

use infoset_linalg::Vector;
use rayon::prelude::*;

use crate::gaussian::Gaussian;
use crate::mode_search::LogPosterior;
use crate::surface::Point;

/// A mode with a smaller share is left out.
const LEAST_SHARE: f64 = 0.01;
/// Nor is the curvature measured at one that is lower than the first by this much.
const DEPTH: f64 = 30.0;
/// Tops within this many standard deviations of each other count as one.
const APART: f64 = 3.0;

/// A local mode, in the samplers' coordinates.
#[derive(Clone, Debug)]
pub struct Peak {
    /// The distribution that its curvature suggests.
    pub normal: Gaussian,
    /// Of the posterior.
    pub share: f64,
    /// The log of the marginal likelihood that it holds.
    pub log_mass: f64,
}

/// The peak at `first`, and those of the `others` that are distinct and matter.
pub fn peaks(objective: &LogPosterior, first: &Point, others: &[Point]) -> Vec<Peak> {
    let mut found: Vec<(Gaussian, f64)> = Vec::new();
    let rivals = others.iter().filter(|it| it.height > first.height - DEPTH);
    for top in std::iter::once(first).chain(rivals) {
        let centre = Vector::from_column_slice(&top.values);
        if (found.iter()).all(|(normal, _)| normal.distance(&centre) > APART * APART) {
            let normal = Gaussian::with_factor(centre, objective.spread(top));
            found.push((normal, top.height));
        }
    }
    let log_mass = |(normal, height): &(Gaussian, f64)| height + normal.log_volume();
    let logs: Vec<f64> = found.iter().map(log_mass).collect();
    let share = |own: f64| {
        logs.iter()
            .map(|log| (log - own).exp())
            .sum::<f64>()
            .recip()
    };
    let all = found
        .into_iter()
        .zip(&logs)
        .map(|((normal, _), &log)| Peak {
            normal,
            share: share(log),
            log_mass: log,
        });
    let matters = |(i, peak): (usize, Peak)| (i == 0 || peak.share >= LEAST_SHARE).then_some(peak);
    all.enumerate().filter_map(matters).collect()
}

/// The share of the peaks that these positions all but miss. A position belongs to the peak whose
/// approximation is highest there.
pub fn missed_share(peaks: &[Peak], positions: &[&Vector]) -> f64 {
    if peaks.len() < 2 {
        return 0.0;
    }
    let owner = |position: &&Vector| {
        let height = |peak: &Peak| peak.share.ln() + peak.normal.log_density(position);
        let heights = peaks.iter().map(height).enumerate();
        heights.max_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    };
    let owners: Vec<Option<usize>> = positions.par_iter().map(owner).collect();
    let missed = peaks.iter().enumerate().filter(|&(i, peak)| {
        let held = owners.iter().filter(|&&owner| owner == Some(i)).count();
        peak.share >= LEAST_SHARE && (held as f64) < 0.05 * peak.share * owners.len() as f64
    });
    missed.fold(0.0, |sum, (_, peak)| sum + peak.share)
}
