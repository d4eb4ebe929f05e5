//! The flags, as the analysis takes them.

use std::time::Duration;

use clap::Args;
use infoset_analysis::{self as analysis, Data, Economy, Model, SamplerSettings, Settings};

use super::estimation::Sampler;
use super::{Candidates, Common, Information, Sampling, WithData};
use crate::{Result, progress};

impl Information {
    /// What agents see, if the flags say.
    pub fn given(&self) -> Option<analysis::Information> {
        let named = self
            .agents_observe
            .as_ref()
            .map(analysis::Information::observing);
        named.or(self.full_information.then(analysis::Information::full))
    }

    /// What agents see by the flags, or else by the file.
    pub fn or_own(&self, model: &Model) -> analysis::Information {
        self.given().unwrap_or_else(|| model.information())
    }
}

impl Candidates {
    pub fn sets(&self) -> Vec<analysis::Information> {
        (self.agents_observe.iter())
            .map(|list| analysis::Information::observing(&list.0))
            .chain(self.full_information.then(analysis::Information::full))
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
        settings
    }

    pub fn read(&self) -> Result<Model> {
        Ok(Model::read(&self.model, &self.settings())?)
    }
}

impl Common {
    pub fn solve(&self) -> Result<Economy> {
        let model = self.read()?;
        Ok(model.solve(&self.information.or_own(&model))?)
    }
}

/// Applies a builder's method if there is a value for it.
fn with<T, V>(builder: T, method: impl Fn(T, V) -> T, value: Option<V>) -> T {
    value.into_iter().fold(builder, method)
}

impl<I: Args> WithData<I> {
    pub fn data(&self) -> Data {
        let prefilter = (self.prefilter || self.no_prefilter).then_some(self.prefilter);
        let data = with(Data::file(&self.data), Data::sheet, self.sheet.as_ref());
        let data = with(data, Data::first_obs, self.first_obs);
        let data = with(data, Data::nobs, self.nobs);
        let data = with(data, Data::presample, self.presample);
        with(data, Data::prefilter, prefilter)
    }
}

impl Sampling {
    pub fn settings(&self, seed: u64) -> SamplerSettings {
        let size = |flag: Option<u32>| flag.map(|n| n as usize);
        let sampler = self.sampler.map(|sampler| match sampler {
            Sampler::Metropolis => analysis::Sampler::Metropolis,
            Sampler::Smc => analysis::Sampler::Smc,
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
