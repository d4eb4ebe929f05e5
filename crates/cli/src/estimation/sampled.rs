//! Finished draws, what they say, and whether to trust them.

use infoset_estimate::{Draws, MarginalLikelihood, Mode, Posterior, Summary};

use super::walk::{Walk, pooled};
use crate::Result;
use crate::args::Sampler;

/// The thresholds of Vehtari, Gelman, Simpson, Carpenter and Bürkner, for four chains.
const MOST_RHAT: f64 = 1.01;
const LEAST_ESS: f64 = 400.0;
/// A larger error in a log marginal likelihood moves odds by over a quarter.
const MOST_ERROR: f64 = 0.25;

pub struct Sampled {
    pub mode: Mode,
    pub sampler: Sampler,
    /// Of each chain.
    pub seeds: Vec<u64>,
    pub warmup: Option<usize>,
    pub draws: Draws,
    pub summaries: Vec<Summary>,
    pub marginal_likelihood: infoset_estimate::Result<MarginalLikelihood>,
}

impl Sampled {
    pub(super) fn new(posterior: &Posterior, mode: Mode, walks: Vec<Walk>) -> Result<Self> {
        let sampler = walks.first().map_or(Sampler::Metropolis, Walk::sampler);
        let seeds = walks.iter().map(Walk::seed).collect();
        let warmup = walks.iter().filter_map(|walk| walk.warmup(posterior)).min();
        let draws = pooled(posterior, walks)?;
        Ok(Self {
            mode,
            sampler,
            seeds,
            warmup,
            summaries: draws.summaries(),
            marginal_likelihood: draws.marginal_likelihood(posterior),
            draws,
        })
    }

    /// How the marginal likelihood is estimated.
    pub fn method(&self) -> &'static str {
        match self.sampler {
            Sampler::Metropolis => "bridge sampling",
            Sampler::Smc => "tempering weights",
        }
    }

    /// Each reason not to trust the draws, in plain words.
    pub fn warnings(&self) -> Vec<String> {
        // A diagnostic that does not exist, as for a chain that never moved, counts as poor.
        let failing = |is_good: &dyn Fn(&Summary) -> bool| {
            let poor = self.summaries.iter().filter(|one| !is_good(one));
            let names: Vec<&str> = poor.map(|one| one.name.as_str()).collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        let mut warnings = Vec::new();
        if let Some(names) = failing(&|one| one.rhat <= MOST_RHAT) {
            let advice = match self.sampler {
                Sampler::Metropolis => {
                    "more --draws, or --sampler smc if there may be several modes"
                }
                Sampler::Smc => "more --draws",
            };
            warnings.push(format!(
                "the chains have not converged: R-hat is above {MOST_RHAT} for {names}; use {advice}"
            ));
        }
        if let Some(names) = failing(&|one| one.ess >= LEAST_ESS && one.tail_ess >= LEAST_ESS) {
            warnings.push(format!(
                "the effective sample size is below {LEAST_ESS} for {names}, so these figures are imprecise; use more --draws"
            ));
        }
        match &self.marginal_likelihood {
            Ok(found) if found.standard_error <= MOST_ERROR => {}
            Ok(found) => warnings.push(format!(
                "the log marginal likelihood has a numerical error of {:.2}; use more --draws",
                found.standard_error
            )),
            Err(error) => warnings.push(format!("there is no marginal likelihood: {error}")),
        }
        let heights = (0..self.draws.chains()).flat_map(|chain| {
            (0..self.draws.length()).map(move |draw| self.draws.log_posterior(chain, draw))
        });
        let excess = heights.fold(f64::MIN, f64::max) - self.mode.log_posterior();
        if excess > 0.01 && self.mode.is_verified() {
            warnings.push(format!(
                "a draw's log posterior is {excess:.2} above that of the mode shown, which is not the highest; use more --starts"
            ));
        }
        warnings
    }
}
