//! The flags of `identify`.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use infoset_analysis::internal::with;
use infoset_analysis::{IdentifyOptions, ParameterSet};

use super::{Common, MOST_PERIODS, Sample};

#[derive(Args)]
#[command(
    mut_arg("sheet", |flag| flag.requires("data")),
    mut_arg("range", |flag| flag.requires("data")),
    mut_arg("lik_init", |flag| flag.hide(true).requires("data")),
    mut_arg("first_obs", |flag| flag.requires("data")),
    mut_arg("nobs", |flag| flag.requires("data")),
    mut_arg("presample", |flag| flag.requires("data"))
)]
pub struct Identify {
    #[command(flatten)]
    pub common: Common,
    /// The parameters' values
    #[arg(long, default_value = "start", value_name = "VALUES")]
    at: Values,
    /// The length of the sample [default: 300]
    #[arg(long, value_name = "N", conflicts_with = "data", value_parser = value_parser!(u32).range(1..=i64::from(MOST_PERIODS)))]
    periods: Option<u32>,
    /// The sample has the length and the gaps of these data
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    #[command(flatten)]
    sample: Sample,
}

#[derive(Clone, Copy, ValueEnum)]
enum Values {
    /// Those from which an estimation starts or, without estimated_params, the calibrated ones
    Start,
    /// Those that the file assigns
    Calibration,
    /// The priors' means
    PriorMean,
    /// The priors' modes
    PriorMode,
}

impl Identify {
    pub fn options(&self) -> IdentifyOptions {
        let options = IdentifyOptions::default().at(match self.at {
            Values::Start => ParameterSet::Start,
            Values::Calibration => ParameterSet::Calibration,
            Values::PriorMean => ParameterSet::PriorMean,
            Values::PriorMode => ParameterSet::PriorMode,
        });
        let periods = self.periods.map(|count| count as usize);
        let data = self.data.as_ref().map(|path| self.sample.of(Some(path)));
        let options = with(options, IdentifyOptions::periods, periods);
        let options = with(options, IdentifyOptions::data, data);
        with(options, IdentifyOptions::prefilter, self.sample.prefilter())
    }
}
