//! The flags, as the analysis takes them.

use std::path::Path;
use std::time::Duration;

use clap::Args;
use infoset_analysis::{
    self as analysis, Data, DynareVersion, Economy, Model, SamplerSettings, Selection, Settings,
};

use super::estimation::Sampler;
use super::{
    Candidates, Common, Dynare, Equilibrium, Information, Sample, Sampling, Solving, WithData,
};
use crate::{Result, progress, warnings};

impl Solving {
    fn applied(&self, information: analysis::Information) -> analysis::Information {
        let selection = self.equilibrium.map(|which| match which {
            Equilibrium::Minimal => Selection::Minimal,
            Equilibrium::Revealing => Selection::Revealing,
        });
        let information = with(
            information,
            analysis::Information::tolerance,
            self.tolerance,
        );
        with(information, analysis::Information::equilibrium, selection)
    }
}

impl Information {
    /// What the flags put in place of the file's declarations.
    pub fn given(&self) -> analysis::Information {
        let default = match &self.agents_observe {
            _ if self.full_information => analysis::Information::full(),
            Some(items) => analysis::Information::observing(items),
            None => analysis::Information::default(),
        };
        (self.solving).applied(
            self.agent
                .iter()
                .fold(default, analysis::Information::agent),
        )
    }
}

impl Candidates {
    /// Every combination of one list and of one `observes` clause for each agent.
    pub fn sets(&self) -> Vec<analysis::Information> {
        let mut groups: Vec<(Option<&str>, Vec<&String>)> = Vec::new();
        for declaration in &self.agent {
            let mut words = declaration.split_whitespace();
            let name = words
                .next()
                .filter(|_| words.any(|word| word == "observes"));
            match groups
                .iter_mut()
                .find(|group| name.is_some() && group.0 == name)
            {
                Some(group) => group.1.push(declaration),
                None => groups.push((name, vec![declaration])),
            }
        }
        let mut sets: Vec<_> = (self.agents_observe.iter())
            .map(|list| analysis::Information::observing(&list.0))
            .collect();
        if sets.is_empty()
            && (!groups.is_empty()
                || self.solving.equilibrium.is_some()
                || self.solving.tolerance.is_some())
        {
            sets.push(analysis::Information::default());
        }
        for (_, alternatives) in &groups {
            let each = |set: analysis::Information| {
                alternatives.iter().map(move |&one| set.clone().agent(one))
            };
            sets = sets.into_iter().flat_map(each).collect();
        }
        sets.extend(self.full_information.then(analysis::Information::full));
        sets.into_iter()
            .map(|set| self.solving.applied(set))
            .collect()
    }
}

impl<I: Args> Common<I> {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default().monitor(&progress::monitor());
        for (name, value) in &self.define {
            settings = settings.define(name, value);
        }
        for (name, value) in &self.set {
            settings = settings.set(name, *value);
        }
        let version = self.dynare.map(|release| match release {
            Dynare::Five => DynareVersion::Five,
            Dynare::Six => DynareVersion::Six,
        });
        let settings = with(settings, Settings::dynare, version);
        with(settings, Settings::calibration, self.calibration.as_ref())
    }

    /// In an estimation's JSON, `warnings` are reasons not to trust it, which those of reading are not.
    pub fn read_for_estimation(&self) -> Result<Model> {
        self.read().inspect(|_| warnings::forget_recent())
    }

    pub fn read(&self) -> Result<Model> {
        Ok(Model::read(&self.model, &self.settings())?)
    }
}

impl Common {
    pub fn solve(&self) -> Result<Economy> {
        Ok(self.read()?.solve(&self.information.given())?)
    }
}

/// Applies a builder's method if there is a value for it.
pub fn with<T, V>(builder: T, method: impl Fn(T, V) -> T, value: Option<V>) -> T {
    value.into_iter().fold(builder, method)
}

impl<I: Args> WithData<I> {
    pub fn data(&self) -> Data {
        self.sample.of(self.data.as_deref())
    }
}

impl Sample {
    pub fn prefilter(&self) -> Option<bool> {
        (self.prefilter || self.no_prefilter).then_some(self.prefilter)
    }

    pub fn of(&self, path: Option<&Path>) -> Data {
        let data = path.map_or_else(Data::default, Data::file);
        let data = with(data, Data::sheet, self.sheet.as_ref());
        let data = with(data, Data::range, self.range.as_ref());
        let first = |data: Data, period: &String| match period.parse() {
            Ok(number) => data.first_obs(number),
            Err(_) => data.first_date(period),
        };
        let data = with(data, first, self.first_obs.as_ref());
        let variance = self.lik_init.map(|start| (start == 2).then_some(10.0));
        let data = with(data, Data::initial_variance, variance);
        let data = with(data, Data::nobs, self.nobs);
        let data = with(data, Data::presample, self.presample);
        with(data, Data::prefilter, self.prefilter())
    }
}

impl Sampling {
    pub fn settings(&self, seed: u64) -> SamplerSettings {
        let size = |flag: Option<u32>| flag.map(|n| n as usize);
        let sampler = self.sampler.map(|sampler| match sampler {
            Sampler::Metropolis => analysis::Sampler::Metropolis,
            Sampler::Smc => analysis::Sampler::Smc,
            Sampler::Independence => analysis::Sampler::Independence,
            Sampler::Nuts => analysis::Sampler::Nuts,
        });
        let settings = SamplerSettings::default()
            .seed(seed)
            .checkpoint_every(Duration::from_secs(self.checkpoint_every.into()));
        let settings = with(settings, SamplerSettings::sampler, sampler);
        let settings = with(settings, SamplerSettings::draws, size(self.draws));
        let settings = with(settings, SamplerSettings::chains, size(self.chains));
        let settings = with(settings, SamplerSettings::warmup, size(self.warmup));
        let settings = with(settings, SamplerSettings::starts, size(self.starts));
        with(
            settings,
            SamplerSettings::checkpoint,
            self.checkpoint.as_ref(),
        )
    }

    /// Sets the number of threads for the whole process, if the flags give one.
    pub fn use_threads(&self) -> Result<()> {
        if let Some(threads) = self.threads {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads as usize)
                .build_global()?;
        }
        Ok(())
    }
}
