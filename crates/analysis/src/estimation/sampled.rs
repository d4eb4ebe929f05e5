//! Finished draws, what they say, and whether to trust them.

use infoset_estimate::{Draws, MarginalLikelihood, Mode, Parameter, Posterior, Summary};

use super::automatic::{MOST_PROPOSALS, TARGET_ESS, shortfall};
use super::sampler_run::{SamplerRun, pooled};
use super::{Estimation, Sampler};
use crate::Result;

/// The thresholds of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), for four chains.
pub(super) const MOST_RHAT: f64 = 1.01;
const LEAST_ESS: f64 = 400.0;
/// A larger error in a log marginal likelihood moves odds by over a quarter.
const MOST_ERROR: f64 = 0.25;
/// The share of NUTS's trajectories that may diverge without a warning.
const MOST_DIVERGENT: f64 = 0.005;

/// Draws from a posterior, and what they say.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sampled {
    /// The posterior mode.
    pub mode: Mode,
    /// How the draws were made.
    pub sampler: Sampler,
    /// The seed of each chain.
    pub seeds: Vec<u64>,
    /// The steps of each chain before the draws that are kept.
    pub warmup: Option<usize>,
    /// The draws.
    pub draws: Draws,
    /// Each parameter's moments, quantiles and diagnostics.
    pub summaries: Vec<Summary>,
    /// By bridge sampling after Markov chains, and from the tempering weights after sequential Monte Carlo.
    pub marginal_likelihood: Result<MarginalLikelihood>,
    pub(crate) parameters: Vec<Parameter>,
    /// Whether the length of the run was left to the diagnostics.
    is_automatic: bool,
    /// Of the posterior, around modes that the search found and the draws did not.
    missed_share: f64,
}

impl Sampled {
    /// `at_stop` has the summaries that ended an automatic run.
    pub(super) fn new(
        estimation: &Estimation,
        posterior: &Posterior,
        mode: Mode,
        runs: Vec<SamplerRun>,
        at_stop: Option<Vec<Summary>>,
    ) -> Result<Self> {
        let sampler = runs
            .first()
            .map_or(Sampler::Metropolis, SamplerRun::sampler);
        let seeds = runs.iter().map(SamplerRun::seed).collect();
        let warmup = runs.iter().filter_map(|run| run.warmup(posterior)).min();
        let draws = pooled(posterior, runs)?;
        Ok(Self {
            missed_share: draws.missed_share(&mode)?,
            is_automatic: at_stop.is_some(),
            mode,
            sampler,
            seeds,
            warmup,
            summaries: at_stop.unwrap_or_else(|| draws.summaries()),
            marginal_likelihood: draws.marginal_likelihood(posterior).map_err(Into::into),
            draws,
            parameters: estimation.parameters.clone(),
        })
    }

    /// If the length of the run was left to the diagnostics, whether it met them: the targets for R-hat
    /// and the effective sizes, with few divergences and no known mode missed.
    pub fn has_converged(&self) -> Option<bool> {
        let is_met = shortfall(&self.summaries) <= 1.0;
        (self.is_automatic).then(|| is_met && self.doubts_about_coverage().is_empty())
    }

    /// Signs that the draws miss a part of the posterior, which R-hat need not show.
    fn doubts_about_coverage(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        let all = self.draws.chains() * self.draws.length();
        if let Some(count) = self.draws.divergences()
            && count as f64 > MOST_DIVERGENT * all as f64
        {
            doubts.push(format!(
                "{count} of {all} trajectories diverged, so the draws may miss a narrow part of the posterior; check them with --sampler smc"
            ));
        }
        if self.missed_share > 0.0 {
            let advice = match self.sampler {
                Sampler::Smc => "more --draws",
                _ => "--sampler smc",
            };
            doubts.push(format!(
                "the draws miss a local mode that the search found, which by Laplace's approximation holds about {:.0}% of the posterior; use {advice}",
                100.0 * self.missed_share
            ));
        }
        doubts
    }

    /// The columns of a table with a row for each draw: `chain`, `draw`, the parameters,
    /// `log_posterior` and `log_likelihood`. A parameter with one of those names gets underscores.
    pub fn headings(&self) -> Vec<String> {
        let own = ["chain", "draw", "log_posterior", "log_likelihood"].map(String::from);
        let names = || self.parameters.iter().map(Parameter::name);
        let heading = |name: &str| {
            let mut heading = name.to_owned();
            while own.contains(&heading)
                || (heading != name && names().any(|other| other == heading))
            {
                heading.push('_');
            }
            heading
        };
        [&own[..2], &Vec::from_iter(names().map(heading)), &own[2..]].concat()
    }

    /// Each reason not to trust the draws, in plain words.
    pub(crate) fn warnings(&self) -> Vec<String> {
        // A diagnostic that does not exist, as for a chain that never moved, counts as poor.
        let failing = |is_good: &dyn Fn(&Summary) -> bool| {
            let poor = self.summaries.iter().filter(|one| !is_good(one));
            let names: Vec<&str> = poor.map(|one| one.name.as_str()).collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        let mut warnings = Vec::new();
        if self.is_automatic
            && let Some(names) = failing(&|one| shortfall(std::slice::from_ref(one)) <= 1.0)
        {
            warnings.push(format!(
                "the chains stopped at their limit of about {MOST_PROPOSALS} proposals, short of an R-hat of {MOST_RHAT} and effective sizes of {TARGET_ESS} for {names}; to go on, give --sampler {} with --draws above {}",
                self.sampler.key(),
                self.draws.length()
            ));
        }
        warnings.extend(self.doubts_about_coverage());
        if let Some(names) = failing(&|one| one.rhat <= MOST_RHAT) {
            let advice = match self.sampler {
                Sampler::Smc => "more --draws",
                _ => "more --draws, or --sampler smc if there may be several modes",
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
            let pole = super::fit::pole(&self.mode);
            let sequel = pole.as_deref().unwrap_or("use more --starts");
            warnings.push(format!(
                "a draw's log posterior is {excess:.2} above that of the mode shown, which is not the highest; {sequel}"
            ));
        }
        warnings
    }
}
