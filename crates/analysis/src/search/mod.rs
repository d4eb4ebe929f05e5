//! Which of some candidates agents watched: the odds of every subset.

mod leaders;
mod records;
mod screening;
mod store;
mod subsets;
mod tasks;

use std::fmt;
use std::sync::Arc;

use infoset_estimate::Parameter;

use crate::estimation::warn_of_idle_parameters;
use crate::sample::Sample;
use crate::{
    Data, Error, ErrorKind, Estimation, Information, Labelled, Model, Monitor, Odds, Result,
    SamplerSettings,
};
use screening::Share;
use store::Store;
use subsets::{Subset, Subsets};

/// What a [`Search`] looks through.
#[derive(Clone, Debug)]
pub struct SearchOptions {
    candidates: Vec<String>,
    agent: Option<String>,
    information: Information,
    leaders: usize,
    starts: usize,
}

impl SearchOptions {
    /// Every subset of these items, such as `y`, `y(-1)` or `y + noise(0.5)`. There may be 12.
    pub fn new(candidates: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            candidates: candidates.into_iter().map(Into::into).collect(),
            agent: None,
            information: Information::default(),
            leaders: 10,
            starts: 1,
        }
    }

    /// The agent who may watch them. It needs no naming unless there are several.
    #[must_use]
    pub fn agent(mut self, name: impl Into<String>) -> Self {
        self.agent = Some(name.into());
        self
    }

    /// What holds in every set. The agent always sees what this says that it observes, but not what
    /// the file says.
    #[must_use]
    pub fn information(mut self, information: Information) -> Self {
        self.information = information;
        self
    }

    /// The most economies that are sampled; 10 by default.
    #[must_use]
    pub fn leaders(mut self, count: usize) -> Self {
        self.leaders = count;
        self
    }

    /// The starts of each economy's search for a mode in the screening: the file's values, then random
    /// ones, which cost far more. There is one by default. The best of 100 points in the priors is
    /// always a further one. The leaders get the starts of the sampler's settings.
    #[must_use]
    pub fn starts(mut self, count: usize) -> Self {
        self.starts = count;
        self
    }
}

/// One model and one sample, under every subset of some candidates.
///
/// Every subset is equally likely a priori. Subsets that give the same economy are estimated once,
/// and the economy has the sum of their prior probabilities.
pub struct Search {
    equations: infoset_model::Model,
    sample: Arc<Sample>,
    subsets: Subsets,
    parameters: Vec<Parameter>,
    /// That of the estimation in which every candidate is watched.
    identity: String,
    leaders: usize,
    starts: usize,
    monitor: Monitor,
}

/// What a [`Search`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Watched {
    /// One set for each economy, the most probable first, and then each set without a likelihood.
    pub odds: Odds,
    /// A row for each candidate. `posterior` is the probability that it is watched. `prior` is the
    /// share of the subsets with a likelihood that have it.
    pub inclusion: Labelled,
    /// The position of the economy that is also that of full information, if there is one.
    pub full_information: Option<usize>,
    /// The posterior probability of the economies that were not sampled.
    pub unsampled: f64,
}

impl Model {
    /// Prepares to search the subsets of some candidates.
    pub fn search(&self, data: &Data, options: &SearchOptions) -> Result<Search> {
        let subsets = Subsets::new(&self.source, options)?;
        let (equations, sample) = self.estimable(data)?;
        let everything = subsets.information(subsets.all());
        let widest = Estimation::new(equations, sample.clone(), &everything, &self.monitor)?;
        widest.require_priors()?;
        warn_of_idle_parameters(std::slice::from_ref(&widest), &self.monitor);
        Ok(Search {
            equations: equations.clone(),
            sample,
            subsets,
            parameters: widest.parameters().to_vec(),
            identity: widest.identity(),
            leaders: options.leaders,
            starts: options.starts,
            monitor: self.monitor.clone(),
        })
    }
}

impl Search {
    /// Merges the subsets, screens the economies by Laplace's approximation, and samples the leaders.
    ///
    /// With a [checkpoint](SamplerSettings::checkpoint) folder, work that is there is not done again.
    pub fn odds(&self, settings: &SamplerSettings) -> Result<Watched> {
        self.finish(settings, Share::Job(0, 1))
    }

    /// Does the share of the work of one job among `count`, and leaves it in the checkpoint folder.
    /// `index` counts from zero.
    pub fn run_job(&self, settings: &SamplerSettings, index: usize, count: usize) -> Result<()> {
        if index >= count {
            let number = index.saturating_add(1);
            let message = format!("there is no job {number} among --jobs {count}");
            return Err(Error::new(ErrorKind::Request, message));
        }
        require_folder(settings)?;
        let screened = self.screen(settings, Share::Job(index, count))?;
        self.sample_leaders(&screened, settings).map(drop)
    }

    /// The same as [`odds`](Self::odds), but it is an error if the jobs have left any economy unscreened.
    pub fn merge(&self, settings: &SamplerSettings) -> Result<Watched> {
        require_folder(settings)?;
        self.finish(settings, Share::Merge)
    }

    fn finish(&self, settings: &SamplerSettings, share: Share) -> Result<Watched> {
        let screened = self.screen(settings, share)?;
        let sampled = self.sample_leaders(&screened, settings)?;
        self.watched(&screened, sampled)
    }

    fn estimation(&self, subset: Subset, monitor: &Monitor) -> Result<Estimation> {
        let information = self.subsets.information(subset);
        let mut estimation =
            Estimation::new(&self.equations, self.sample.clone(), &information, monitor)?;
        estimation.set = subset;
        Ok(estimation)
    }

    /// What saved work must have been done for, each part with the words that refuse another.
    fn store(&self, settings: &SamplerSettings, share: Share) -> Result<Store> {
        let described = |parameter: &Parameter| {
            let ((lower, upper), prior) = (parameter.bounds(), parameter.prior());
            let moments = prior.map(|prior| [prior.mean(), prior.standard_deviation()]);
            let numbers = [parameter.start(), lower, upper].into_iter();
            let numbers = numbers.chain(moments.into_iter().flatten());
            let numbers = Vec::from_iter(numbers.map(|x| format!("{x:.11e}")));
            let family = prior.map_or("", |prior| prior.family().key());
            format!("{family} {};", numbers.join(" "))
        };
        let parts = [
            (
                "other candidates, or another agent",
                self.subsets.identity(),
            ),
            (
                "another model, calibration, data set, sample or information",
                self.identity.clone(),
            ),
            (
                "other priors, bounds or starting values",
                self.parameters.iter().map(described).collect(),
            ),
            (
                "another --seed or --starts",
                format!("{} {}", settings.seed, self.starts),
            ),
        ];
        Store::open(
            settings.checkpoint.as_deref(),
            &parts,
            share == Share::Merge,
        )
    }
}

fn require_folder(settings: &SamplerSettings) -> Result<()> {
    match settings.checkpoint {
        Some(_) => Ok(()),
        None => Err(Error::new(
            ErrorKind::Request,
            "the jobs of a search need --checkpoint, with one folder for all",
        )),
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("candidates", &self.subsets.candidates)
            .finish_non_exhaustive()
    }
}
