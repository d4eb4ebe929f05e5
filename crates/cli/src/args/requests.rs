//! The flags, as the analysis takes them.

use std::path::Path;
use std::time::Duration;

use clap::Args;
use infoset_analysis::internal::{Declared, with};
use infoset_analysis::{
    self as analysis, Data, DynareVersion, Economy, Model, SamplerSettings, Selection, Settings,
};
use infoset_data::FrameFormat;

use super::estimation::Sampler;
use super::{
    Candidates, Common, Dynare, Equilibrium, Information, Sample, Sampling, Solving, Tables,
    WithData,
};
use crate::{Result, progress, warnings};

impl Solving {
    fn declared<'a>(
        &self,
        lists: Vec<analysis::Information>,
        agents: &'a [String],
        full_information: bool,
    ) -> Declared<'a> {
        Declared {
            lists,
            agents,
            full_information,
            equilibrium: self.equilibrium.map(|which| match which {
                Equilibrium::Minimal => Selection::Minimal,
                Equilibrium::Revealing => Selection::Revealing,
            }),
            tolerance: self.tolerance,
        }
    }
}

impl Information {
    /// What the flags put in place of the file's declarations.
    pub fn given(&self) -> analysis::Information {
        let lists = (self.agents_observe.iter()).map(analysis::Information::observing);
        (self
            .solving
            .declared(lists.collect(), &self.agent, self.full_information))
        .one()
    }
}

impl Candidates {
    /// Every combination of one list and of one `observes` clause for each agent.
    pub fn sets(&self) -> Vec<analysis::Information> {
        let lists =
            (self.agents_observe.iter()).map(|list| analysis::Information::observing(&list.0));
        (self
            .solving
            .declared(lists.collect(), &self.agent, self.full_information))
        .several()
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
    pub fn solve(&self) -> Result<(Model, Economy)> {
        let model = self.read()?;
        let economy = model.solve(&self.information.given())?;
        Ok((model, economy))
    }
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

impl Tables {
    /// None is CSV.
    pub fn frames(self) -> Option<FrameFormat> {
        match self {
            Self::Csv => None,
            Self::Parquet => Some(FrameFormat::Parquet),
            Self::Arrow => Some(FrameFormat::Arrow),
        }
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
