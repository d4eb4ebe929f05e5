//! Picking the sampler, and drawing until the diagnostics are met.

use infoset_estimate::{Draws, Mode, Posterior, Summary};

use super::checkpoints::Store;
use super::sampled::MOST_RHAT;
use super::sampler_run::{SamplerRun, chains};
use super::{Estimation, Sampled, Sampler, SamplerSettings};
use crate::{Result, memory};

/// The least bulk and tail effective size of every parameter.
pub(super) const TARGET_ESS: f64 = 1000.0;
/// The chains stop once they have proposed about this many points in all, after their warm-up.
pub(super) const MOST_PROPOSALS: u64 = 500_000;
/// With more parameters, a fitted proposal is seldom taken, and NUTS is quicker.
const FEW_PARAMETERS: usize = 20;
/// NUTS takes over from a fitted proposal that would need more draws than this in all.
const PATIENCE: f64 = 100_000.0;

/// How many times as long the chains would have to be to meet the targets. At most one if they do.
pub(super) fn shortfall(summaries: &[Summary]) -> f64 {
    let each = summaries.iter().flat_map(|one| {
        // The excess of R-hat over one falls in proportion to the length.
        let of_rhat = (one.rhat - 1.0) / (MOST_RHAT - 1.0);
        [TARGET_ESS / one.ess, TARGET_ESS / one.tail_ess, of_rhat]
    });
    let known = each.map(|it| if it.is_nan() { f64::INFINITY } else { it });
    known.fold(0.0, f64::max)
}

/// Where chains of one sampler stopped.
struct Attempt {
    runs: Vec<SamplerRun>,
    summaries: Vec<Summary>,
    has_given_up: bool,
}

impl Estimation {
    /// Each decision depends on counts and draws alone, so one seed gives one result.
    pub(super) fn draw_automatically(
        &self,
        posterior: &Posterior,
        mode: Mode,
        settings: &SamplerSettings,
    ) -> Result<Sampled> {
        let attempt =
            |sampler, patience| self.attempt(posterior, &mode, settings, sampler, patience);
        let nuts = || attempt(Sampler::Nuts, f64::INFINITY);
        let is_small = self.parameters.len() <= FEW_PARAMETERS;
        let done = if !posterior.has_gradient() {
            let reason = self.why_no_gradient();
            self.monitor.note(&format!(
                "{reason}, so Metropolis is used, with a fitted proposal"
            ));
            attempt(Sampler::Independence, f64::INFINITY)?
        } else if !is_small {
            nuts()?
        } else if mode.rivals() > 0 {
            // Only a fitted proposal jumps between modes.
            attempt(Sampler::Independence, f64::INFINITY)?
        } else {
            let fitted = attempt(Sampler::Independence, PATIENCE)?;
            if fitted.has_given_up {
                (self.monitor).note("the fitted proposal mixes slowly, so NUTS takes over");
                nuts()?
            } else {
                fitted
            }
        };
        Sampled::new(self, posterior, mode, done.runs, Some(done.summaries))
    }

    /// Lengthens chains until they meet the targets or the limit, or seem to need more than
    /// `patience` draws in all.
    fn attempt(
        &self,
        posterior: &Posterior,
        mode: &Mode,
        settings: &SamplerSettings,
        sampler: Sampler,
        patience: f64,
    ) -> Result<Attempt> {
        let count = settings.chain_count();
        let mut length = first_length(sampler, count);
        let mut jobs: Vec<_> = (0..count).map(|index| (index, None)).collect();
        memory::draws(length, count, self.parameters.len())?;
        let store = Store::new(self, posterior);
        loop {
            let round = settings.clone().sampler(sampler).draws(length);
            // Each round is saved apart, so that a resumed run makes the same decisions.
            let round = round.in_subfolder(&format!("{}-{length}", sampler.key()));
            for (index, run) in &mut jobs {
                *run = (self.resumed(&store, posterior, &round, *index)?).or(run.take());
            }
            let mut chains = chains(self.finish_all(posterior, mode, &round, jobs)?);
            let summaries = Draws::summaries_of(posterior, &chains)?;
            let shortfall = shortfall(&summaries);
            let has_given_up = shortfall * (length * count) as f64 > patience && shortfall > 1.0;

            let proposals: u64 = chains.iter().map(|chain| chain.proposals()).sum();
            let per_step = proposals as f64 / chains[0].steps_done() as f64;
            let longest = (MOST_PROPOSALS as f64 / per_step) as usize;
            let wanted = length as f64 * (1.1 * shortfall).clamp(1.2, 3.0);
            let next = (wanted as usize).min(longest);
            let is_at_limit = next <= length + length / 100
                || memory::draws(next, count, self.parameters.len()).is_err();
            if shortfall <= 1.0 || has_given_up || is_at_limit {
                return Ok(Attempt {
                    runs: chains.into_iter().map(SamplerRun::from).collect(),
                    summaries,
                    has_given_up,
                });
            }
            self.monitor.note(&going_on(&summaries, length, next));
            for chain in &mut chains {
                chain.extend_to(next)?;
            }
            let runs = chains.into_iter().map(|chain| Some(chain.into()));
            (jobs, length) = (runs.enumerate().collect(), next);
        }
    }
}

/// The draws in each chain before the first look. Fewer would seldom do, and would give a part of the
/// posterior that is hard to reach less chance to show itself.
fn first_length(sampler: Sampler, chains: usize) -> usize {
    let (in_all, in_each) = match sampler {
        Sampler::Nuts => (2400_usize, 100),
        _ => (10_000, 500),
    };
    in_all.div_ceil(chains).max(in_each)
}

fn going_on(summaries: &[Summary], length: usize, next: usize) -> String {
    let sizes = summaries.iter().map(|one| one.ess.min(one.tail_ess));
    let least = sizes.fold(f64::INFINITY, f64::min).floor();
    let rhat = summaries.iter().map(|one| one.rhat).fold(0.0, f64::max);
    format!(
        "after {length} draws in each chain the least effective size is {least} and the largest R-hat {rhat:.3}; going on to {next}"
    )
}
