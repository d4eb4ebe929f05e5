//! Sampling the most probable economies, and what the search then shows.

use infoset_estimate::Cause;

use super::records::Merged;
use super::screening::Screened;
use super::{Search, Subset, Watched};
use crate::odds::ranked;
use crate::solve::Source;
use crate::{Error, Information, Labelled, Result, SamplerSettings, SetOdds};

/// Sampling ends once the economies that are left hold less of the posterior than this.
const NEGLIGIBLE: f64 = 0.01;
/// If more than this rests on Laplace's approximation, there is a warning.
const NOTABLE: f64 = 0.1;
/// Log marginal likelihoods that differ by more than this have missed a mode, or its shape.
const MISSED: f64 = 1.0;
/// The draws at which merged subsets are checked once more.
const CHECKS: usize = 8;

/// The odds of each screened economy, still to be normalised, and the warnings of sampling.
type Scored = (Vec<SetOdds>, Vec<String>);

impl Search {
    /// A subset as the model lists it or, if the model refuses it, as it was given.
    pub(super) fn settled(&self, subset: Subset) -> Information {
        let given = self.subsets.information(subset);
        let source = Source::Equations(self.equations.clone());
        given.settle(&source).map_or(given, |settled| settled.1)
    }

    fn screened(&self, members: &[Subset], laplace: std::result::Result<f64, &String>) -> SetOdds {
        let subsets = self.subsets.all() + 1;
        let mut set = SetOdds::new(
            self.settled(members[0]),
            members.len() as f64 / subsets as f64,
        );
        set.same_economy = members[1..].iter().map(|&one| self.settled(one)).collect();
        match laplace {
            Ok(value) => (set.laplace, set.log_marginal_likelihood) = (value, value),
            Err(cause) => set.failure = Some(Error::at_values(Cause::Other, cause)),
        }
        set
    }

    /// Samples the most probable economy that is left, until the rest are negligible.
    ///
    /// A job passes over those of other jobs. It may know of fewer rivals than there are, and so
    /// sample economies that the merged result will not need.
    pub(super) fn sample_leaders(
        &self,
        screened: &Screened,
        settings: &SamplerSettings,
    ) -> Result<Scored> {
        let each =
            |(one, _): &(Merged, bool)| self.screened(&one.members, one.laplace.as_ref().copied());
        let mut sets: Vec<SetOdds> = screened.economies.iter().map(each).collect();
        let mut left = Vec::from_iter((0..sets.len()).filter(|&i| sets[i].failure.is_none()));
        left.sort_by(|&a, &b| sets[b].log_weight().total_cmp(&sets[a].log_weight()));
        let mut warnings = Vec::new();
        let most = if settings.length() > 0 {
            self.leaders
        } else {
            0
        };
        for (place, &i) in left.iter().enumerate().take(most) {
            let top = (left.iter().map(|&k| sets[k].log_weight())).fold(f64::MIN, f64::max);
            let mass = |part: &[usize]| -> f64 {
                part.iter()
                    .map(|&k| (sets[k].log_weight() - top).exp())
                    .sum()
            };
            // The runner-up is always sampled, so that the lead has a numerical error.
            if place >= 2 && mass(&left[place..]) < NEGLIGIBLE * mass(&left) {
                break;
            }
            if let (economy, true) = &screened.economies[i] {
                warnings.extend(self.sample(economy, &mut sets[i], settings)?);
            }
        }
        Ok((sets, warnings))
    }

    fn sample(
        &self,
        economy: &Merged,
        set: &mut SetOdds,
        settings: &SamplerSettings,
    ) -> Result<Vec<String>> {
        let mut estimation = self.estimation(economy.members[0], &self.monitor)?;
        estimation.start_from(&economy.mode);
        let (screened, mut settings) = (set.laplace, settings.clone());
        // Jobs need a folder, and must pick the sampler that one process without it would.
        settings.saves_rounds = true;
        let mut warnings = set.sample(&estimation, &settings, &self.monitor)?;
        warnings.extend((set.laplace > screened + MISSED).then(|| {
            set.about(&format!(
                "further starts raised Laplace's approximation by {:.1}, so the screening may have missed modes under other sets too; give --starts to screen from more",
                set.laplace - screened
            ))
        }));
        if set.failure.take().is_some() {
            set.log_marginal_likelihood = set.laplace;
        }
        let places = Vec::from_iter(set.sampled.iter().flat_map(|one| one.spread_out(CHECKS)));
        for &member in &economy.members[1..] {
            if !self.agrees(member, &estimation, &places)? {
                warnings.push(format!(
                    "{{{}}} was merged with {{{}}}, but has another likelihood at some of the draws: compare the two without --search",
                    self.settled(member),
                    set.information
                ));
            }
        }
        Ok(warnings)
    }

    pub(super) fn watched(
        &self,
        screened: &Screened,
        (sets, mut warnings): Scored,
    ) -> Result<Watched> {
        let mut economies = Vec::from_iter(screened.economies.iter().map(|one| &one.0).zip(sets));
        let weight = |set: &SetOdds| set.log_weight().max(f64::MIN);
        economies.sort_by(|a, b| weight(&b.1).total_cmp(&weight(&a.1)));
        let (economies, mut sets): (Vec<&Merged>, Vec<SetOdds>) = economies.into_iter().unzip();
        let failed = |(subset, cause): &(Subset, String)| self.screened(&[*subset], Err(cause));
        sets.extend(screened.failures.iter().map(failed));
        if let Some(best) = economies.first().filter(|best| best.laplace.is_ok()) {
            let estimation = self.estimation(best.members[0], &self.monitor)?;
            warnings.extend(estimation.cautions().iter().map(|text| sets[0].about(text)));
        }
        let mut odds = ranked(sets, warnings, self.sample.summary(), &self.parameters)?;

        let possible =
            || (economies.iter().zip(&odds.sets)).filter(|(_, set)| set.failure.is_none());
        let share = |k: usize, weight: fn(&SetOdds) -> f64| {
            let parts = possible().map(|(economy, set)| {
                let watching = economy
                    .members
                    .iter()
                    .filter(|&subset| subset >> k & 1 == 1);
                weight(set) * (watching.count() as f64 / economy.members.len() as f64)
            });
            parts.sum::<f64>() / possible().map(|(_, set)| weight(set)).sum::<f64>()
        };
        let candidates = &self.subsets.candidates;
        let column = |weight| Vec::from_iter((0..candidates.len()).map(|k| share(k, weight)));
        let (posterior, prior) = (
            column(|set| set.probability),
            column(|set| set.prior_probability),
        );
        let columns = [("posterior", &posterior[..]), ("prior", &prior)];
        let unsampled = (possible().filter(|(_, set)| set.numerical_error.is_nan()))
            .fold(0.0, |sum, (_, set)| sum + set.probability);
        odds.warnings.extend((unsampled > NOTABLE).then(|| {
            format!(
                "{:.0}% of the posterior probability rests on Laplace's approximation alone; more --leaders would sample more of it",
                100.0 * unsampled
            )
        }));
        odds.warnings.extend(misweighed(&odds.sets, unsampled));
        Ok(Watched {
            inclusion: Labelled::from_columns("candidate", &candidates[..].into(), &columns),
            full_information: economies.iter().position(|one| one.is_full_information),
            unsampled,
            odds,
        })
    }
}

/// Warns if the sampled economies show that Laplace's approximation misweighs the others.
fn misweighed(sets: &[SetOdds], unsampled: f64) -> Option<String> {
    let sampled = sets.iter().filter(|set| !set.numerical_error.is_nan());
    let gaps = sampled.map(|set| set.laplace - set.log_marginal_likelihood);
    let gap = (gaps.filter(|gap| gap.is_finite())).max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    // The probability of the others, if the approximation is as far off for them.
    let corrected = unsampled / (unsampled + (1.0 - unsampled) * gap.exp());
    (gap.abs() > MISSED && (corrected - unsampled).abs() > NEGLIGIBLE).then(|| {
        format!(
            "Laplace's approximation is off by up to {gap:+.1} in the sampled economies; if it is as far off in the rest, they hold {:.1}% of the posterior probability, not {:.1}%",
            100.0 * corrected,
            100.0 * unsampled
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_approximation_that_moves_the_unsampled_mass_is_reported() {
        let warning = |gap: f64, unsampled| {
            let mut set = SetOdds::new(Information::full(), 1.0);
            (
                set.laplace,
                set.log_marginal_likelihood,
                set.numerical_error,
            ) = (gap, 0.0, 0.01);
            misweighed(&[set], unsampled)
        };
        // Odds of 1 to 1 become 1 to 9, and 1 to 199 become 20 to 199.
        assert!(warning(9_f64.ln(), 0.5).unwrap().contains("10.0% of"));
        assert!(warning(-20_f64.ln(), 0.005).unwrap().contains("9.1% of"));
        assert_eq!(warning(0.7, 0.5), None);
        assert_eq!(warning(4.0, 0.005), None);
    }
}
