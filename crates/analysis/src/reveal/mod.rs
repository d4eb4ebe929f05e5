//! Whether what agents see reveals the variables, and what else would help.

mod several;

use infoset::linalg::internal::sandwich;
use infoset::{Equilibrium, Knowledge, Matrix, Revelation};
use rayon::prelude::*;

use crate::{Economy, Error, Labelled, Result, UsesUnseen, View, memory};

/// Each candidate costs a solution, so larger models try only the most promising.
const MOST_CANDIDATES: usize = 40;
const CANDIDATES_IF_MORE: usize = 8;

/// What agents can infer about the declared variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reveal {
    /// How soon the observations determine every variable.
    pub verdict: Revelation,
    /// The modulus of the largest zero of the map from shocks to observations, if it has one.
    pub deciding_root: Option<f64>,
    /// The periods in which the slowest error halves.
    pub half_life: f64,
    /// Each variable's `error_variance`.
    pub errors: Labelled,
    /// For each variable whose error has any variance: that `error_variance`, and its `share` of the
    /// variable's variance.
    pub hidden: Labelled,
    /// The further observables that were tried and can be solved, best first.
    pub candidates: Vec<Candidate>,
    /// The best of them and those that tie with it; none if no single one would help.
    pub most_helpful: Vec<String>,
    /// The forward-looking equations that use what agents cannot see.
    pub uses_unseen: Vec<UsesUnseen>,
    /// Whether the full-information solution is an equilibrium too, while another is shown.
    /// None if that could not be worked out.
    pub revealing_equilibrium: Option<bool>,
    /// The shocks whose lack of variance is what lets agents know the state.
    pub switched_off: Vec<String>,
    /// Where agents know different things, each one's name and what it can infer. The other fields are
    /// then those of the agent from whom most is hidden.
    pub agents: Vec<(String, Reveal)>,
}

/// What one further observable would do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// Its name.
    pub variable: String,
    /// The verdict if agents saw it too.
    pub verdict: Revelation,
    /// The mean share of each hidden variable's error variance that would remain.
    pub remaining_error: f64,
    /// The half-life if agents saw it too.
    pub half_life: f64,
}

impl Candidate {
    /// Lower is better. It is rounded, so that equally good candidates tie.
    fn rank(&self) -> (u64, bool, u64) {
        (
            (self.remaining_error * 1e9).round() as u64,
            self.verdict != Revelation::Instant,
            (self.half_life * 1e6).round() as u64,
        )
    }
}

/// What one information set tells about the declared variables.
struct Known {
    verdict: Revelation,
    deciding_root: Option<f64>,
    half_life: f64,
    error_variances: Vec<f64>,
}

impl Known {
    fn everything(variables: usize) -> Self {
        Self {
            verdict: Revelation::Instant,
            deciding_root: None,
            half_life: 0.0,
            error_variances: vec![0.0; variables],
        }
    }

    fn hidden(&self) -> Vec<usize> {
        (0..self.error_variances.len())
            .filter(|&i| self.error_variances[i] > 0.0)
            .collect()
    }
}

impl From<Knowledge> for Known {
    fn from(knowledge: Knowledge) -> Self {
        Self {
            verdict: knowledge.verdict,
            deciding_root: knowledge.deciding_root,
            half_life: knowledge.half_life,
            error_variances: knowledge.error_variances.data.into(),
        }
    }
}

impl Economy {
    /// What agents can infer, and which further variable would help them most.
    ///
    /// The agents' filter is solved again for each candidate. Of more than 40, only the 8 whose errors
    /// correlate most with the others' are tried.
    pub fn reveal(&self) -> Result<Reveal> {
        let mut reveal = match (&self.solution.partial, &self.solution.several) {
            (Some(partial), _) => self.reveal_common(&partial.equilibrium)?,
            (_, Some(several)) if self.solution.is_partial() => self.reveal_several(several)?,
            _ => self.revealed(&Known::everything(self.variables().len()), Vec::new())?,
        };
        reveal.uses_unseen = self.uses_unseen()?;
        reveal.revealing_equilibrium = self.has_revealing_alternative().ok();
        reveal.switched_off = self.switched_off()?;
        Ok(reveal)
    }

    fn reveal_common(&self, equilibrium: &Equilibrium) -> Result<Reveal> {
        let known = Known::from(equilibrium.knowledge()?);
        let mut candidates = Vec::new();
        if known.verdict != Revelation::Instant {
            let tried = self.promising(equilibrium, &known.error_variances, &known.hidden())?;
            memory::agents_filters(
                self.solution.states.len(),
                tried.len().min(rayon::current_num_threads()),
            )?;
            candidates = self.candidates(&tried, &known, |variable| {
                Ok(equilibrium.also_observing(&[variable])?.knowledge()?.into())
            })?;
        }
        self.revealed(&known, candidates)
    }

    fn revealed(&self, known: &Known, mut candidates: Vec<Candidate>) -> Result<Reveal> {
        let (hidden, variances) = (known.hidden(), &known.error_variances[..]);
        candidates.sort_by_key(Candidate::rank);
        let best = candidates.first().filter(|best| {
            best.verdict != known.verdict
                || best.remaining_error < 1.0 - 1e-9 && !hidden.is_empty()
                || best.half_life < 0.999 * known.half_life
        });
        let most_helpful = (candidates.iter())
            .filter(|one| Some(one.rank()) == best.map(Candidate::rank))
            .map(|one| one.variable.clone())
            .collect();
        Ok(Reveal {
            verdict: known.verdict,
            deciding_root: known.deciding_root,
            half_life: known.half_life,
            errors: Labelled::from_columns(
                "variable",
                &self.variables().into(),
                &[("error_variance", variances)],
            ),
            hidden: self.hidden(&hidden, variances)?,
            candidates,
            most_helpful,
            uses_unseen: Vec::new(),
            revealing_equilibrium: None,
            switched_off: Vec::new(),
            agents: Vec::new(),
        })
    }

    fn hidden(&self, hidden: &[usize], error_variances: &[f64]) -> Result<Labelled> {
        let errors: Vec<f64> = hidden.iter().map(|&i| error_variances[i]).collect();
        let mut shares = Vec::new();
        if !hidden.is_empty() {
            let actual = self.solution.process(View::Actual, hidden)?;
            memory::moments(actual.states(), actual.observables(), 0)?;
            let moments = actual.moments()?;
            let share =
                |(at, error): (usize, &f64)| error / moments.variance(at).unwrap_or(f64::NAN);
            shares.extend(errors.iter().enumerate().map(share));
        }
        let names = hidden
            .iter()
            .map(|&i| self.variables()[i].clone())
            .collect();
        let columns = [("error_variance", &errors[..]), ("share", &shares)];
        Ok(Labelled::from_columns("variable", &names, &columns))
    }

    /// The variables that agents do not see or, if those are many, the most promising.
    fn promising(
        &self,
        equilibrium: &Equilibrium,
        error_variances: &[f64],
        hidden: &[usize],
    ) -> Result<Vec<usize>> {
        let unseen: Vec<usize> = (0..self.variables().len())
            .filter(|&i| {
                !(self.information.observed().unwrap_or_default()).contains(&self.variables()[i])
            })
            .collect();
        if unseen.len() <= MOST_CANDIDATES {
            return Ok(unseen);
        }
        // What one look at the candidate would explain of the current errors.
        let about_states = equilibrium.filter().error_covariance();
        let count = error_variances.len();
        let errors = if about_states.iter().all(|x| x.is_finite()) {
            sandwich(equilibrium.on_states(), about_states)
        } else {
            let moments = equilibrium.errors()?.moments()?;
            Matrix::from_fn(count, count, |i, j| {
                moments.covariance(i, j, 0).unwrap_or(0.0)
            })
        };
        let explained =
            |i: usize, j: usize| errors[(i, j)].powi(2) / (error_variances[i] * error_variances[j]);
        let promise = |i: usize| match error_variances[i] > 0.0 {
            true => hidden.iter().map(|&j| explained(i, j)).sum(),
            false => 0.0,
        };
        let mut ranked: Vec<(f64, usize)> = unseen.iter().map(|&i| (promise(i), i)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.monitor().note(&format!(
            "trying the {CANDIDATES_IF_MORE} most promising of {} further variables",
            unseen.len()
        ));
        Ok(ranked[..CANDIDATES_IF_MORE]
            .iter()
            .map(|(_, i)| *i)
            .collect())
    }

    /// What each of the tried variables would do, if `seeing` it has an equilibrium.
    fn candidates(
        &self,
        tried: &[usize],
        before: &Known,
        seeing: impl Fn(usize) -> Result<Known> + Sync,
    ) -> Result<Vec<Candidate>> {
        let hidden = before.hidden();
        let trial = |&variable: &usize| {
            self.monitor().check()?;
            let after = seeing(variable)?;
            let share = |&i: &usize| match after.error_variances[i].is_infinite() {
                true => 1.0,
                false => after.error_variances[i] / before.error_variances[i],
            };
            let remaining = hidden.iter().map(share).sum::<f64>() / hidden.len().max(1) as f64;
            Ok(Candidate {
                variable: self.variables()[variable].clone(),
                verdict: after.verdict,
                remaining_error: remaining.abs(),
                half_life: after.half_life,
            })
        };
        let outcomes: Vec<Result<Candidate>> = tried.par_iter().map(trial).collect();
        let kept = outcomes
            .into_iter()
            .filter(|outcome| outcome.as_ref().err().is_none_or(Error::is_fatal));
        kept.collect()
    }
}
