//! Which information set the data prefer.

use std::collections::HashSet;

use infoset_estimate::{Cause, Parameter};
use infoset_model::Uncounted;
use rayon::prelude::*;

use crate::estimation::warn_of_idle_parameters;
use crate::workers::{answer, garbled, side_by_side};
use crate::{
    Data, Error, ErrorKind, Estimation, Event, Information, Model, Monitor, Result, SampleSummary,
    Sampled, SamplerSettings,
};

/// Lower odds are conventionally not worth more than a mention.
const WEAK_ODDS: f64 = 3.0;
/// The error assumed in a log marginal likelihood that is Laplace's approximation.
const LAPLACE_ERROR: f64 = 1.0;
/// If no set has a likelihood, the causes of so many are given.
const MOST_CAUSES: usize = 16;

/// One model and one sample, under two or more information sets whose likelihoods can be compared.
#[derive(Debug)]
pub struct Comparison {
    estimations: Vec<Estimation>,
    monitor: Monitor,
}

/// Posterior odds, from equal prior odds for every information set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Odds {
    /// The values that the likelihoods count.
    pub sample: SampleSummary,
    /// The free parameters.
    pub parameters: Vec<Parameter>,
    /// One for each information set, in the order given.
    pub sets: Vec<SetOdds>,
    /// The position of the set with the highest probability.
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
    /// The other sets that a search found to give the same economy.
    pub same_economy: Vec<Information>,
    /// The draws, if any were made.
    pub sampled: Option<Sampled>,
    /// Why there is no marginal likelihood, if there is none.
    pub failure: Option<Error>,
    /// From the draws or, if a search made none, Laplace's approximation.
    pub log_marginal_likelihood: f64,
    /// Its standard error, if it is from the draws.
    pub numerical_error: f64,
    /// Laplace's approximation to it, in the samplers' coordinates.
    pub laplace: f64,
    /// Its own, with that of the sets that give the same economy.
    pub prior_probability: f64,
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
        let mut estimations = completed(sets, prepare)?;
        for (set, estimation) in estimations.iter_mut().enumerate() {
            estimation.set = set;
        }
        estimations
            .iter()
            .try_for_each(Estimation::require_priors)?;
        require_same_counts(
            estimations
                .iter()
                .filter_map(|one| Some((|| one.information().clone(), one.uncounted()?))),
        )?;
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
///
/// Each count comes with a way to name its set.
pub(crate) fn require_same_counts(
    mut counted: impl Iterator<Item = (impl Fn() -> Information, Uncounted)>,
) -> Result<()> {
    let Some((first, here)) = counted.next() else {
        return Ok(());
    };
    let Some((second, there)) = counted.find(|(_, other)| *other != here) else {
        return Ok(());
    };
    let (first, second) = (first(), second());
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
        let count = self.estimations.len();
        let sample = |estimation: &Estimation| {
            let mut set = SetOdds::new(estimation.information().clone(), 1.0 / count as f64);
            let warnings = set.sample(estimation, settings, &self.monitor)?;
            Ok((set, warnings))
        };
        let done: Result<Vec<_>> = match &settings.workers {
            None => self.estimations.iter().map(sample).collect(),
            // One set's chains would leave most of a cluster idle.
            workers => side_by_side(workers.as_ref(), count, || {
                let parts = self.estimations.par_iter().zip(self.monitor.parts(count));
                let each = |(one, monitor): (&Estimation, _)| sample(&one.under(monitor));
                let done = parts.with_max_len(1).map(each).collect();
                self.monitor.send(Event::SamplingEnded);
                done
            }),
        };
        let (sets, warnings): (Vec<_>, Vec<_>) = done?.into_iter().unzip();
        let first = &self.estimations[0];
        ranked(
            sets,
            warnings.concat(),
            first.sample.summary(),
            first.parameters(),
        )
    }

    /// Answers a task that the same comparison sent to its workers.
    #[doc(hidden)]
    pub fn carry_out(&self, task: &[u8]) -> Vec<u8> {
        answer(task, |task| {
            let estimation = self.estimations.get(task.count("set")?);
            estimation.ok_or_else(garbled)?.advance(task)
        })
    }
}

impl SetOdds {
    pub(crate) fn new(information: Information, prior_probability: f64) -> Self {
        Self {
            information,
            same_economy: Vec::new(),
            sampled: None,
            failure: None,
            log_marginal_likelihood: f64::NAN,
            numerical_error: f64::NAN,
            laplace: f64::NAN,
            prior_probability,
            log_odds: f64::NAN,
            probability: f64::NAN,
        }
    }

    /// The log of the posterior probability, but for a constant.
    pub(crate) fn log_weight(&self) -> f64 {
        self.log_marginal_likelihood + self.prior_probability.ln()
    }

    pub(crate) fn about(&self, warning: &str) -> String {
        format!("when agents observe {}, {warning}", self.information)
    }

    /// Draws from its posterior, and returns each reason not to trust the draws.
    pub(crate) fn sample(
        &mut self,
        estimation: &Estimation,
        settings: &SamplerSettings,
        monitor: &Monitor,
    ) -> Result<Vec<String>> {
        monitor.note(&format!("agents observe {}", self.information));
        let sampled = match estimation.draw(&settings.in_subfolder(&self.information.key())) {
            Err(error) if error.is_at_values() => {
                let warning = self.about(&error.to_string());
                self.failure = Some(error);
                return Ok(vec![warning]);
            }
            other => other?,
        };
        match &sampled.marginal_likelihood {
            Ok(found) => {
                self.log_marginal_likelihood = found.log;
                self.numerical_error = found.standard_error;
            }
            Err(error) => self.failure = Some(error.clone()),
        }
        let mut warnings = sampled.warnings();
        warnings.extend(estimation.prior_only(&sampled.mode, Some(&sampled)));
        warnings.extend(estimation.warnings());
        self.laplace = sampled.mode.laplace_without_bounds();
        self.sampled = Some(sampled);
        Ok(warnings.iter().map(|text| self.about(text)).collect())
    }
}

/// The sets with their odds, and what those show.
pub(crate) fn ranked(
    mut sets: Vec<SetOdds>,
    mut warnings: Vec<String>,
    sample: SampleSummary,
    parameters: &[Parameter],
) -> Result<Odds> {
    let mut order = Vec::from_iter((0..sets.len()).filter(|&i| sets[i].failure.is_none()));
    order.sort_by(|&a, &b| sets[b].log_weight().total_cmp(&sets[a].log_weight()));
    let Some(&best) = order.first() else {
        let causes = sets
            .iter()
            .flat_map(|set| Some(set.about(&set.failure.as_ref()?.to_string())));
        let causes = Vec::from_iter(causes.take(MOST_CAUSES)).join("\n  ");
        let message = format!("no information set has a marginal likelihood:\n  {causes}");
        return Err(Error::new(ErrorKind::Solution, message));
    };
    let top = sets[best].log_weight();
    let total: f64 = (order.iter().map(|&i| (sets[i].log_weight() - top).exp())).sum();
    for &i in &order {
        sets[i].log_odds = sets[i].log_weight() - top;
        sets[i].probability = sets[i].log_odds.exp() / total;
    }

    let error = |set: &SetOdds| Some(set.numerical_error).filter(|x| !x.is_nan());
    let rival = order.get(1).map(|&i| {
        let errors = [best, i].map(|k| error(&sets[k]).unwrap_or(LAPLACE_ERROR));
        (
            &sets[i].information,
            -sets[i].log_odds,
            errors[0].hypot(errors[1]),
        )
    });
    let is_settled = rival.is_none_or(|(_, gap, error)| gap > 2.0 * error);
    let first = &sets[best].information;
    let conclusion = match rival {
        None => format!("Only agents who observe {first} give a marginal likelihood."),
        Some((second, ..)) if !is_settled => {
            warnings.push(format!(
                "the gap between {{{first}}} and {{{second}}} is within twice its numerical error, so their order is not settled"
            ));
            let means = error(&sets[best]).map_or("approximations", |_| "draws");
            format!(
                "The {means} do not separate agents who observe {first} from those who observe {second}."
            )
        }
        Some((second, gap, _)) if gap.exp() < WEAK_ODDS => format!(
            "The data barely separate agents who observe {first} from those who observe {second}: the odds are below {WEAK_ODDS} to 1."
        ),
        Some(_) => format!("The data prefer agents who observe {first}."),
    };
    Ok(Odds {
        sample,
        parameters: parameters.to_vec(),
        sets,
        best,
        is_settled,
        conclusion,
        warnings,
    })
}
