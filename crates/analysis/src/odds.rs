//! Which information set the data prefer.

use std::collections::HashSet;

use infoset_estimate::{Cause, MarginalLikelihood, Parameter};

use crate::estimation::warn_of_idle_parameters;
use crate::{
    Data, Error, ErrorKind, Estimation, Information, Model, Monitor, Result, SampleSummary,
    Sampled, SamplerSettings,
};

/// Lower odds are conventionally not worth more than a mention.
const WEAK_ODDS: f64 = 3.0;

/// One model and one sample, under two or more information sets whose likelihoods can be compared.
#[derive(Debug)]
pub struct Comparison {
    estimations: Vec<Estimation>,
    monitor: Monitor,
}

/// Posterior odds, from equal prior odds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Odds {
    /// The values that the likelihoods count.
    pub sample: SampleSummary,
    /// The free parameters.
    pub parameters: Vec<Parameter>,
    /// One for each information set, in the order given.
    pub sets: Vec<SetOdds>,
    /// The position of the set with the highest marginal likelihood.
    pub best: usize,
    /// Whether it leads the next by more than twice the numerical error.
    pub is_settled: bool,
    /// A sentence that says what the odds show.
    pub conclusion: String,
    /// Each reason not to trust them.
    pub warnings: Vec<String>,
}

/// How one information set fares. Its odds are NaN if it has no marginal likelihood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SetOdds {
    /// What agents see.
    pub information: Information,
    /// The draws, or why the model has no likelihood under this set.
    pub sampled: Result<Sampled>,
    /// The log marginal likelihood with its numerical error, or why there is none.
    pub marginal_likelihood: Result<MarginalLikelihood>,
    /// The log of the odds against the best set.
    pub log_odds: f64,
    /// The posterior probability.
    pub probability: f64,
}

impl Model {
    /// Prepares to compare information sets. If fewer than two are given, the file's own and then
    /// full information are added.
    pub fn comparison(&self, data: &Data, sets: &[Information]) -> Result<Comparison> {
        let (equations, sample) = self.estimable(data)?;
        let prepare =
            |set: &Information| Estimation::new(equations, sample.clone(), set, &self.monitor);
        let estimations = completed(sets, prepare)?;
        estimations
            .iter()
            .try_for_each(Estimation::require_priors)?;
        require_same_counts(&estimations)?;
        warn_of_idle_parameters(&estimations, &self.monitor);
        for estimation in &estimations {
            for warning in estimation.cautions() {
                let information = estimation.information();
                self.monitor
                    .warn(&format!("when agents observe {information}, {warning}"));
            }
        }
        Ok(Comparison {
            estimations,
            monitor: self.monitor.clone(),
        })
    }
}

fn completed(
    given: &[Information],
    prepare: impl Fn(&Information) -> Result<Estimation>,
) -> Result<Vec<Estimation>> {
    let (mut sets, mut keys) = (Vec::new(), HashSet::new());
    for set in given {
        let set = prepare(set)?;
        if !keys.insert(set.information().key()) {
            let message = format!("the information set {} is given twice", set.information());
            return Err(Error::new(ErrorKind::Request, message));
        }
        sets.push(set);
    }
    for other in [Information::default(), Information::full()] {
        if sets.len() < 2 {
            let set = prepare(&other)?;
            sets.extend(keys.insert(set.information().key()).then_some(set));
        }
    }
    if sets.len() < 2 {
        return Err(Error::new(
            ErrorKind::Request,
            "there is only full information to compare: name another set with --agents-observe a,b",
        ));
    }
    Ok(sets)
}

/// Densities of different numbers of observations have no odds: their ratio depends on the units.
fn require_same_counts(estimations: &[Estimation]) -> Result<()> {
    let mut counted =
        (estimations.iter()).filter_map(|one| Some((one.information(), one.uncounted()?)));
    let Some((first, here)) = counted.next() else {
        return Ok(());
    };
    let Some((second, there)) = counted.find(|(_, other)| *other != here) else {
        return Ok(());
    };
    let (cause, what, counts) = here.against(there);
    let advice = match cause {
        Cause::UnitRoot => "use --presample to condition on the first periods",
        _ => "add a measurement error, or take a variable out of varobs",
    };
    let message = format!(
        "the observables have {} {what} if agents observe {first}, but {} if they observe {second}, so the likelihoods cannot be compared; {advice}",
        counts[0], counts[1]
    );
    Err(Error::new(ErrorKind::Request, message))
}

impl Comparison {
    /// Draws from the posterior under each set, and gives the odds.
    ///
    /// A set under which the model has no likelihood does not stop the others. Each set's
    /// checkpoints have a folder of their own.
    pub fn odds(&self, settings: &SamplerSettings) -> Result<Odds> {
        settings.check()?;
        let (mut sets, mut warnings) = (Vec::new(), Vec::new());
        for estimation in &self.estimations {
            let information = estimation.information().clone();
            self.monitor.note(&format!("agents observe {information}"));
            let sampled = estimation.draw(&settings.in_subfolder(&information.key()));
            let (own, marginal_likelihood) = match &sampled {
                Ok(sampled) => (
                    [
                        sampled.warnings(),
                        Vec::from_iter(estimation.prior_only(&sampled.mode, Some(sampled))),
                        estimation.warnings(),
                    ]
                    .concat(),
                    sampled.marginal_likelihood.clone(),
                ),
                Err(error) if error.is_at_values() => (vec![error.to_string()], Err(error.clone())),
                Err(error) => return Err(error.clone()),
            };
            warnings.extend(
                (own.iter()).map(|text| format!("when agents observe {information}, {text}")),
            );
            sets.push(SetOdds {
                information,
                sampled,
                marginal_likelihood,
                log_odds: f64::NAN,
                probability: f64::NAN,
            });
        }
        self.ranked(sets, warnings)
    }

    fn ranked(&self, mut sets: Vec<SetOdds>, mut warnings: Vec<String>) -> Result<Odds> {
        let mut ranked: Vec<(usize, MarginalLikelihood)> = (sets.iter().enumerate())
            .filter_map(|(i, set)| Some((i, *set.marginal_likelihood.as_ref().ok()?)))
            .collect();
        ranked.sort_by(|a, b| b.1.log.total_cmp(&a.1.log));
        let Some(&(best, top)) = ranked.first() else {
            let reasons = warnings.join("\n  ");
            let message = format!("no information set has a marginal likelihood:\n  {reasons}");
            return Err(Error::new(ErrorKind::Solution, message));
        };
        let total: f64 = ranked
            .iter()
            .map(|(_, one)| (one.log - top.log).exp())
            .sum();
        for &(i, one) in &ranked {
            sets[i].log_odds = one.log - top.log;
            sets[i].probability = sets[i].log_odds.exp() / total;
        }

        let rival = ranked.get(1).map(|&(i, next)| {
            let error = top.standard_error.hypot(next.standard_error);
            (&sets[i].information, top.log - next.log, error)
        });
        let is_settled = rival.is_none_or(|(_, gap, error)| gap > 2.0 * error);
        let first = &sets[best].information;
        let conclusion = match rival {
            None => format!("Only agents who observe {first} give a marginal likelihood."),
            Some((second, ..)) if !is_settled => {
                warnings.push(format!(
                    "the gap between {{{first}}} and {{{second}}} is within twice its numerical error, so their order is not settled"
                ));
                format!(
                    "The draws do not separate agents who observe {first} from those who observe {second}."
                )
            }
            Some((second, gap, _)) if gap.exp() < WEAK_ODDS => format!(
                "The data barely separate agents who observe {first} from those who observe {second}: the odds are below {WEAK_ODDS} to 1."
            ),
            Some(_) => format!("The data prefer agents who observe {first}."),
        };
        let estimation = &self.estimations[best];
        Ok(Odds {
            sample: estimation.sample.summary(),
            parameters: estimation.parameters().to_vec(),
            sets,
            best,
            is_settled,
            conclusion,
            warnings,
        })
    }
}
