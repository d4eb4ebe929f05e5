//! From subsets to distinct economies, each with Laplace's approximation to its marginal likelihood.

use std::sync::Mutex;

use infoset_estimate::{Mode, Parameter, internal};
use infoset_model::Uncounted;
use rayon::prelude::*;

use super::records::{Merged, Probe};
use super::store::Store;
use super::{Search, Subset};
use crate::identification::prior_quantile;
use crate::odds::require_same_counts;
use crate::workers::side_by_side;
use crate::{Error, ErrorKind, Estimation, Event, Result, SamplerSettings};

/// The parameter values at which subsets are compared, before the mode is known.
const POINTS: usize = 12;
/// From this one on, points are as far from the starting values as the priors go.
const FAR: usize = 8;
/// The points among which a second start for the mode is chosen.
const OTHER_POINTS: usize = 100;
/// Subsets are merged only if at least so many of those have a likelihood.
const LEAST_POINTS: usize = 3;

/// Which part of the work is this process's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Share {
    /// An index from zero, and the number of jobs.
    Job(usize, usize),
    /// None of the screening.
    Merge,
}

pub(super) struct Screened {
    /// Those that are screened so far, and whether each is this process's to sample.
    pub economies: Vec<(Merged, bool)>,
    /// The subsets without a likelihood, and why.
    pub failures: Vec<(Subset, String)>,
}

impl Search {
    pub(super) fn screen(&self, settings: &SamplerSettings, share: Share) -> Result<Screened> {
        settings.check()?;
        let store = self.store(settings, share)?;
        let (index, jobs) = match share {
            Share::Job(index, jobs) => (index, jobs),
            Share::Merge => (0, 1),
        };
        let (groups, failures) = self.grouped(&store, settings, index as f64 / jobs as f64)?;
        self.monitor.note(&format!(
            "they give {} different economies, and {} have no likelihood",
            groups.len(),
            failures.len()
        ));

        let name = |group: &[Subset]| format!("modes/{}", group[0]);
        let own = Vec::from_iter(groups.iter().skip(index).step_by(jobs));
        let mut done = Vec::new();
        if share != Share::Merge {
            let note = format!("screening {} by Laplace's approximation", own.len());
            self.monitor.note(&note);
            done = self.each(&own, settings, |group| {
                store.remembered(&name(group), || self.with_modes(group, settings))
            })?;
        }
        let (mut done, mut economies, mut missing) = (done.into_iter(), Vec::new(), 0);
        for (k, group) in groups.iter().enumerate() {
            let is_own = k % jobs == index;
            let found = match is_own.then(|| done.next()).flatten() {
                None => store.read::<Vec<Merged>>(&name(group))?,
                found => found,
            };
            missing += usize::from(found.is_none());
            economies.extend(found.into_iter().flatten().map(|one| (one, is_own)));
        }
        if share == Share::Merge && missing > 0 {
            let message = format!(
                "{missing} of the {} economies are not screened: run the missing jobs, or finish here with --checkpoint in place of --merge",
                groups.len()
            );
            return Err(Error::new(ErrorKind::File, message));
        }
        Ok(Screened {
            economies,
            failures,
        })
    }

    /// The work on each item, in parallel, with news of its progress.
    fn each<T: Sync, U: Send>(
        &self,
        items: &[T],
        settings: &SamplerSettings,
        work: impl Fn(&T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let done = Mutex::new(0.0);
        self.monitor.send(Event::Screening(0.0));
        let results = items.par_iter().with_max_len(1).map(|item| {
            self.monitor.check()?;
            let result = work(item)?;
            if let Ok(mut done) = done.lock() {
                *done += 1.0;
                (self.monitor).send(Event::Screening(*done / items.len() as f64));
            }
            Ok(result)
        });
        let results = side_by_side(settings.workers.as_ref(), items.len(), || results.collect());
        self.monitor.send(Event::ScreeningEnded);
        results
    }

    /// The subsets whose likelihoods agree at every point, and those that have none.
    ///
    /// Jobs start at different places in the list, and so find much of it done by the others.
    #[expect(clippy::type_complexity)]
    fn grouped(
        &self,
        store: &Store,
        settings: &SamplerSettings,
        place: f64,
    ) -> Result<(Vec<Vec<Subset>>, Vec<(Subset, String)>)> {
        let (mut subsets, full) = (self.subsets.listed(), self.subsets.full_information());
        let note =
            format!("comparing {full} information sets at {POINTS} values of the parameters");
        self.monitor.note(&note);
        let first = (place * full as f64) as usize;
        subsets.rotate_left(first);
        let probes = self.each(&subsets, settings, |&subset| {
            store.remembered(&format!("sets/{subset}"), || self.probed(subset, settings))
        })?;
        let mut probes = Vec::from_iter(subsets.into_iter().zip(probes));
        probes.rotate_right(first);

        let mut groups: Vec<(Vec<Subset>, Vec<Option<f64>>, Uncounted)> = Vec::new();
        let mut failures = Vec::new();
        for (subset, probe) in probes {
            let (heights, counts) = match probe {
                Ok(found) => found,
                Err(cause) => {
                    failures.extend((subset != full).then_some((subset, cause)));
                    continue;
                }
            };
            let is_known = heights.iter().flatten().count() >= LEAST_POINTS;
            let twin = groups.iter_mut().find(|(_, others, their_counts)| {
                let mut pairs = heights.iter().zip(others);
                is_known && counts == *their_counts && pairs.all(|(a, b)| agree(*a, *b))
            });
            match twin {
                Some(group) => group.0.push(subset),
                None if subset == full => {}
                None => groups.push((vec![subset], heights, counts)),
            }
        }
        require_same_counts(
            groups
                .iter()
                .map(|(members, _, counts)| (move || self.settled(members[0]), *counts)),
        )?;
        Ok((groups.into_iter().map(|group| group.0).collect(), failures))
    }

    pub(super) fn probe(&self, subset: Subset) -> Result<Probe> {
        let estimation = match self.estimation(subset, &self.monitor.silent()) {
            Err(error) if !error.is_fatal() => return Ok(Err(error.to_string())),
            other => other?,
        };
        let at = |k| estimation.log_likelihood(&point(&self.parameters, k));
        Ok(match estimation.uncounted() {
            Some(counts) => Ok(((0..POINTS).map(|k| at(k).ok()).collect(), counts)),
            None => Err(at(0).map_or_else(
                |rejection| rejection.to_string(),
                |_| "only the starting values have a likelihood".to_owned(),
            )),
        })
    }

    /// The group's mode. Members whose likelihood differs there are other economies, with modes of their own.
    pub(super) fn modes(&self, group: &[Subset], seed: u64) -> Result<Vec<Merged>> {
        let (quiet, full) = (self.monitor.silent(), self.subsets.full_information());
        let (mut left, mut found) = (group.to_vec(), Vec::new());
        while left.first().is_some_and(|&first| first != full) {
            let mut estimation = self.estimation(left[0], &quiet)?;
            let mode = match self.mode(&mut estimation, seed) {
                Err(error) if !error.is_at_values() => return Err(error),
                mode => mode,
            };
            let places = Vec::from_iter(mode.iter().map(|mode| mode.values()));
            let (mut members, mut others) = (vec![left[0]], Vec::new());
            for &subset in &left[1..] {
                match self.agrees(subset, &estimation, &places)? {
                    true => members.push(subset),
                    false => others.push(subset),
                }
            }
            found.push(Merged {
                is_full_information: members.pop_if(|last| *last == full).is_some(),
                members,
                mode: places.concat(),
                laplace: (mode.map(|mode| mode.laplace_without_bounds()))
                    .map_err(|error| error.to_string()),
            });
            left = others;
        }
        Ok(found)
    }

    /// The better of the modes from the file's values and from the highest of many other points.
    ///
    /// A start that is drawn blindly mostly lies far down the posterior, and costs ten times as much.
    fn mode(&self, estimation: &mut Estimation, seed: u64) -> Result<Mode> {
        let own = estimation.find_mode(self.starts, seed)?;
        let height = |values: Vec<f64>| {
            let likelihood = || estimation.log_likelihood(&values);
            let height = internal::log_density(&self.parameters, &values, likelihood).ok()?;
            Some((height, values))
        };
        let others = (FAR..FAR + OTHER_POINTS).map(|k| point(&self.parameters, k));
        let Some((_, best)) = (others.filter_map(height)).max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Ok(own);
        };
        estimation.start_from(&best);
        let other = estimation.find_mode(1, seed)?;
        let is_better = other.laplace_without_bounds() > own.laplace_without_bounds() + 0.1
            && other.log_posterior() > own.log_posterior();
        Ok(if is_better { other } else { own })
    }

    /// Whether a subset has the likelihood of `other` at each of these values.
    pub(super) fn agrees(
        &self,
        subset: Subset,
        other: &Estimation,
        places: &[Vec<f64>],
    ) -> Result<bool> {
        self.monitor.check()?;
        let own = self.estimation(subset, &self.monitor.silent())?;
        Ok(places.iter().all(|values| {
            agree(
                own.log_likelihood(values).ok(),
                other.log_likelihood(values).ok(),
            )
        }))
    }
}

/// Whether two log-likelihoods are the same, but for rounding, or neither exists.
fn agree(a: Option<f64>, b: Option<f64>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => (a - b).abs() <= 1e-7 * a.abs().max(1e3),
        _ => a == b,
    }
}

/// The starting values, and then values ever further toward all parts of the priors.
fn point(parameters: &[Parameter], k: usize) -> Vec<f64> {
    let reach = (k as f64 / FAR as f64).min(1.0);
    let value = |(i, parameter): (usize, &Parameter)| {
        let turn = ((1 + i + k * parameters.len()) as f64).powi(2) * 0.618_033_988_749_895;
        let far = prior_quantile(parameter, 0.03 + 0.94 * turn.fract());
        parameter.start() + reach * (far - parameter.start())
    };
    parameters.iter().enumerate().map(value).collect()
}
