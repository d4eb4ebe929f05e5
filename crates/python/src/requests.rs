//! The package's keywords, as the analysis takes them. Python has checked their types and ranges.

use std::path::PathBuf;
use std::time::Duration;

use infoset_analysis::internal::{Declared, with};
use infoset_analysis::{
    self as analysis, DataFrame, DynareVersion, Monitor, Sampler, SamplerSettings, Selection,
    Settings, internal,
};
use infoset_data::polars::prelude::Column;
use numpy::PyReadonlyArray1;
use pyo3::Borrowed;
use pyo3::prelude::*;

use crate::refusal::{Refusal, Result};
use crate::work::Caller;

#[derive(FromPyObject)]
pub struct Source {
    pub path: PathBuf,
    /// In place of the file's.
    pub text: Option<String>,
    parameters: Vec<(String, f64)>,
    macros: Vec<(String, String)>,
    calibration: Option<PathBuf>,
    dynare: Option<u8>,
}

impl Source {
    pub fn settings(&self, monitor: &Monitor) -> Settings {
        let mut settings = Settings::default().monitor(monitor);
        for (name, value) in &self.macros {
            settings = settings.define(name, value);
        }
        for (name, value) in &self.parameters {
            settings = settings.set(name, *value);
        }
        let version = self.dynare.map(|release| match release {
            6 => DynareVersion::Six,
            _ => DynareVersion::Five,
        });
        let settings = with(settings, Settings::dynare, version);
        with(settings, Settings::calibration, self.calibration.as_ref())
    }
}

/// One information set, or several.
#[derive(FromPyObject)]
pub struct Sets {
    lists: Vec<Vec<String>>,
    agents: Vec<String>,
    full_information: bool,
    equilibrium: Option<String>,
    tolerance: Option<f64>,
}

/// Each text may hold several items.
pub fn items(texts: &[String]) -> impl Iterator<Item = &str> {
    (texts.iter().flat_map(|text| internal::items(text))).map(str::trim)
}

impl Sets {
    pub fn declared(&self) -> Declared<'_> {
        let observing = |list: &Vec<String>| analysis::Information::observing(items(list));
        Declared {
            lists: self.lists.iter().map(observing).collect(),
            agents: &self.agents,
            full_information: self.full_information,
            equilibrium: self.equilibrium.as_deref().map(|which| match which {
                "revealing" => Selection::Revealing,
                _ => Selection::Minimal,
            }),
            tolerance: self.tolerance,
        }
    }
}

enum Cells {
    Numbers(Vec<f64>),
    Texts(Vec<Option<String>>),
}

impl FromPyObject<'_, '_> for Cells {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(match object.extract::<PyReadonlyArray1<f64>>() {
            Ok(numbers) => Self::Numbers(numbers.as_array().to_vec()),
            Err(_) => Self::Texts(object.extract()?),
        })
    }
}

#[derive(FromPyObject)]
enum Period {
    Number(usize),
    Date(String),
}

#[derive(FromPyObject)]
pub struct Data {
    path: Option<PathBuf>,
    columns: Option<Vec<(String, Cells)>>,
    sheet: Option<String>,
    range: Option<String>,
    first_obs: Option<Period>,
    nobs: Option<usize>,
    presample: Option<usize>,
    prefilter: Option<bool>,
    lik_init: Option<u8>,
}

impl Data {
    pub fn read(self) -> Result<analysis::Data> {
        use analysis::Data;
        let column = |(name, cells): (String, Cells)| match cells {
            Cells::Numbers(numbers) => Column::new(name.into(), numbers),
            Cells::Texts(texts) => Column::new(name.into(), texts),
        };
        let data = match self.columns {
            Some(columns) => {
                let frame = DataFrame::new(columns.into_iter().map(column).collect());
                Data::frame(&frame.map_err(|cause| Refusal::new("DataError", cause))?)?
            }
            None => self.path.map_or_else(Data::default, Data::file),
        };
        let data = match self.first_obs {
            Some(Period::Number(number)) => data.first_obs(number),
            Some(Period::Date(date)) => data.first_date(date),
            None => data,
        };
        let variance = self.lik_init.map(|start| (start == 2).then_some(10.0));
        let data = with(data, Data::initial_variance, variance);
        let data = with(with(data, Data::sheet, self.sheet), Data::range, self.range);
        let data = with(data, Data::nobs, self.nobs);
        let data = with(data, Data::presample, self.presample);
        Ok(with(data, Data::prefilter, self.prefilter))
    }
}

#[derive(FromPyObject)]
pub struct Sampling {
    sampler: Option<String>,
    draws: Option<usize>,
    chains: Option<usize>,
    warmup: Option<usize>,
    starts: Option<usize>,
    seed: u64,
    checkpoint: Option<PathBuf>,
    checkpoint_every: f64,
    has_workers: bool,
}

impl Sampling {
    pub fn settings(self, caller: &Caller) -> SamplerSettings {
        let all = [
            Sampler::Metropolis,
            Sampler::Smc,
            Sampler::Independence,
            Sampler::Nuts,
        ];
        let sampler = (all.into_iter()).find(|one| Some(one.key()) == self.sampler.as_deref());
        let between = Duration::try_from_secs_f64(self.checkpoint_every).unwrap_or(Duration::MAX);
        let settings = (SamplerSettings::default().seed(self.seed)).checkpoint_every(between);
        let settings = with(settings, SamplerSettings::sampler, sampler);
        let settings = with(settings, SamplerSettings::draws, self.draws);
        let settings = with(settings, SamplerSettings::chains, self.chains);
        let settings = with(settings, SamplerSettings::warmup, self.warmup);
        let settings = with(settings, SamplerSettings::starts, self.starts);
        let settings = with(settings, SamplerSettings::checkpoint, self.checkpoint);
        let workers = self.has_workers.then(|| caller.workers());
        with(settings, SamplerSettings::workers, workers)
    }
}
