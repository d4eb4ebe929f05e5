//! Draws from the posterior, and what they say.

mod autocovariance;
mod diagnostics;
mod marginal;
mod summary;

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::posterior::{Fingerprint, State};
use crate::tally::Tally;
use crate::{Cause, Chain, Error, Mode, Population, Posterior, Result, peaks};
pub use marginal::MarginalLikelihood;
pub use summary::Summary;

/// The diagnostics split each chain, and need a variance of each half.
pub(crate) const FEWEST_DRAWS: usize = 4;
pub(crate) const MOST_CHAINS: usize = 100_000;

/// Equally weighted draws from the posterior, in chains of one length.
///
/// A population of particles counts as a chain. Chains and draws are numbered from 0, in the order
/// given, and a number out of range panics as it does for a slice.
#[derive(Clone, Debug, PartialEq)]
pub struct Draws {
    names: Vec<String>,
    runs: Vec<Run>,
    /// For particles, each population's own estimate and the family of each of its particles.
    populations: Option<(Vec<MarginalLikelihood>, Vec<Vec<usize>>)>,
    /// The seed and index of the first chain, for the draws that marginal likelihoods need.
    origin: (u64, usize),
    harmonic_mean: Option<MarginalLikelihood>,
    divergences: Option<u64>,
    fingerprint: Fingerprint,
}

/// One chain. A point that it stayed at is held once.
#[derive(Clone, Debug, PartialEq)]
struct Run {
    points: Vec<Point>,
    /// For each draw, its place in `points`.
    path: Vec<usize>,
    tally: Tally,
}

#[derive(Clone, Debug, PartialEq)]
struct Point {
    state: State,
    values: Vec<f64>,
    log_posterior: f64,
}

impl Run {
    fn new<'a>(
        posterior: &Posterior,
        visits: impl Iterator<Item = (&'a State, usize)>,
        tally: &Tally,
    ) -> Self {
        let (mut points, mut path) = (Vec::new(), Vec::new());
        for (state, steps) in visits {
            let values = posterior.values(state.position.as_slice()).0;
            path.extend(std::iter::repeat_n(points.len(), steps));
            points.push(Point {
                state: state.clone(),
                log_posterior: state.log_likelihood + posterior.log_prior(&values),
                values,
            });
        }
        let tally = tally.clone();
        Self {
            points,
            path,
            tally,
        }
    }

    fn point(&self, draw: usize) -> &Point {
        &self.points[self.path[draw]]
    }
}

/// What must be known of a chain or a population before it joins others.
struct Member {
    seed: u64,
    index: usize,
    length: usize,
    finished: bool,
}

/// The seed and index of the first, if all can be joined.
fn check_members(what: &str, members: impl Iterator<Item = Member>) -> Result<(u64, usize)> {
    let refuse = |problem| Error::Draws { problem };
    let (mut seen, mut first) = (BTreeSet::new(), None);
    for member in members {
        let Member {
            seed,
            index,
            length,
            finished,
        } = member;
        let &mut (_, other, expected) = first.get_or_insert((seed, index, length));
        if !finished {
            return Err(refuse(format!(
                "the {what} with index {index} is not finished"
            )));
        } else if length != expected {
            return Err(refuse(format!(
                "the {what} with index {index} has {length} draws, but that with index {other} has {expected}"
            )));
        } else if !seen.insert((seed, index)) {
            return Err(refuse(format!(
                "the {what} with index {index} and seed {seed} is given twice"
            )));
        }
    }
    let first = first.map(|(seed, index, _)| (seed, index));
    first.ok_or_else(|| refuse(format!("there is no {what}")))
}

impl Draws {
    /// The kept draws of finished chains of one length, no two with the same seed and index.
    pub fn from_chains(posterior: &Posterior, chains: &[Chain]) -> Result<Self> {
        let mut draws = Self::joined(posterior, chains)?;
        draws.harmonic_mean = marginal::harmonic_mean(&draws, posterior);
        Ok(draws)
    }

    /// The [summaries](Draws::summaries) that these chains would give, at no cost in likelihoods:
    /// enough to decide whether to [extend](Chain::extend_to) them.
    pub fn summaries_of(posterior: &Posterior, chains: &[Chain]) -> Result<Vec<Summary>> {
        Ok(Self::joined(posterior, chains)?.summaries())
    }

    fn joined(posterior: &Posterior, chains: &[Chain]) -> Result<Self> {
        for chain in chains {
            posterior.check_owns("chain", &chain.fingerprint)?;
        }
        let members = chains.iter().map(|chain| Member {
            seed: chain.settings().seed(),
            index: chain.index(),
            length: chain.settings().draws(),
            finished: chain.is_finished(),
        });
        let origin = check_members("chain", members)?;
        let runs = chains.iter().map(|chain| {
            let visits = chain.visits.iter().map(|(state, steps)| (state, *steps));
            Run::new(posterior, visits, &chain.tally)
        });
        let counts = chains.iter().filter_map(Chain::divergences);
        Ok(Self {
            divergences: counts.reduce(|a, b| a + b),
            ..Self::new(posterior, runs.collect(), origin)
        })
    }

    /// The particles of finished populations of one size, no two with the same seed and index.
    pub fn from_populations(posterior: &Posterior, populations: &[Population]) -> Result<Self> {
        for population in populations {
            posterior.check_owns("population", &population.fingerprint)?;
        }
        let members = populations.iter().map(|population| Member {
            seed: population.settings().seed(),
            index: population.index(),
            length: population.settings().particles(),
            finished: population.is_finished(),
        });
        let origin = check_members("population", members)?;
        let runs = populations.iter().map(|population| {
            let visits = population.particles.iter().map(|state| (state, 1));
            Run::new(posterior, visits, &population.tally)
        });
        let own = (populations.iter()).map(|it| (it.marginal_likelihood(), it.families.clone()));
        Ok(Self {
            populations: Some(own.unzip()),
            ..Self::new(posterior, runs.collect(), origin)
        })
    }

    fn new(posterior: &Posterior, runs: Vec<Run>, origin: (u64, usize)) -> Self {
        let names = posterior.parameters().iter().map(|it| it.name.clone());
        Self {
            names: names.collect(),
            runs,
            populations: None,
            origin,
            harmonic_mean: None,
            divergences: None,
            fingerprint: posterior.fingerprint,
        }
    }

    /// The number of chains.
    pub fn chains(&self) -> usize {
        self.runs.len()
    }

    /// The number of draws in each.
    pub fn length(&self) -> usize {
        self.runs[0].path.len()
    }

    /// The parameters in one draw, in order.
    pub fn values(&self, chain: usize, draw: usize) -> &[f64] {
        &self.runs[chain].point(draw).values
    }

    /// `ln p(y | θ) + ln p(θ)` at one draw.
    pub fn log_posterior(&self, chain: usize, draw: usize) -> f64 {
        self.runs[chain].point(draw).log_posterior
    }

    /// `ln p(y | θ)` at one draw.
    pub fn log_likelihood(&self, chain: usize, draw: usize) -> f64 {
        self.runs[chain].point(draw).state.log_likelihood
    }

    /// A summary of each parameter, in order.
    ///
    /// Particles have no order in time. Their effective sizes and errors come from the spread between
    /// the families that descend from each first particle, or between populations if that is greater.
    pub fn summaries(&self) -> Vec<Summary> {
        let summarise = |(i, name): (usize, &String)| {
            let chains: Vec<Vec<f64>> = (self.runs.iter())
                .map(|run| {
                    run.path
                        .iter()
                        .map(|&at| run.points[at].values[i])
                        .collect()
                })
                .collect();
            let families = self.populations.as_ref().map(|(_, families)| &families[..]);
            Summary::new(name.clone(), &chains, families)
        };
        self.names.par_iter().enumerate().map(summarise).collect()
    }

    /// For each chain, the share of proposals that it took: after the warm-up, or over all stages.
    /// For NUTS it is the share of trajectories that moved the chain.
    pub fn acceptance_rates(&self) -> Vec<f64> {
        (self.runs.iter().map(|run| run.tally.acceptance_rate())).collect()
    }

    /// How many points were proposed in all, with the warm-up and with a population's prior draws.
    pub fn proposals(&self) -> u64 {
        self.tally().proposals
    }

    /// How many of [`Draws::proposals`] the likelihood rejected, for each cause that occurred.
    pub fn rejections(&self) -> Vec<(Cause, u64)> {
        self.tally().rejections.into_iter().collect()
    }

    /// For NUTS, the trajectories after the warm-up whose energy went astray. Where they are many, the
    /// posterior has a part too narrow for the steps, which the draws may miss. A trajectory that ends
    /// at a rejected point is not among them, but among the [rejections](Draws::rejections).
    pub fn divergences(&self) -> Option<u64> {
        self.divergences
    }

    /// The share of the posterior around local modes that the search for `mode` found, and the draws
    /// all but missed. It is rough, as it comes from Laplace's approximation. Modes with under 1% do
    /// not count.
    pub fn missed_share(&self, mode: &Mode) -> Result<f64> {
        if mode.fingerprint != self.fingerprint {
            return Err(Error::OtherPosterior { what: "mode" });
        }
        let positions = (self.runs.iter())
            .flat_map(|run| run.path.iter().map(|&at| &run.points[at].state.position));
        Ok(peaks::missed_share(&mode.peaks, &Vec::from_iter(positions)))
    }

    fn tally(&self) -> Tally {
        let mut total = Tally::default();
        self.runs.iter().for_each(|run| total.add(&run.tally));
        total
    }

    /// The marginal likelihood `p(y) = ∫ p(y | θ) p(θ) dθ`. The same draws give the same answer.
    ///
    /// For chains it is found by bridge sampling, with up to 20,000 more evaluations of the likelihood,
    /// and it is an error if they moved too little to span every dimension. For populations it is the
    /// mean of their products of weights.
    pub fn marginal_likelihood(&self, posterior: &Posterior) -> Result<MarginalLikelihood> {
        posterior.check_owns("sample", &self.fingerprint)?;
        match &self.populations {
            Some((estimates, _)) => Ok(marginal::pooled(estimates)),
            None => marginal::bridge(self, posterior).ok_or(Error::TooFewDraws),
        }
    }

    /// Geweke's (1999) modified harmonic mean: a second, less precise route to the marginal likelihood.
    ///
    /// It allows for the part of its weighting density that lies in rejected regions. It assumes one
    /// mode, and is `None` if the draws are too few. It is `None` for particles too: they shape each
    /// other's moves, which biases it upward.
    pub fn harmonic_mean(&self) -> Option<MarginalLikelihood> {
        self.harmonic_mean
    }
}
