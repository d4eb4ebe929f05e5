//! At which values, and for which sample, identification is checked.

use infoset::Matrix;
use infoset_estimate::{Distribution, Parameter};
use infoset_model::{Model as Equations, trend_origin};

use super::fisher::Design;
use crate::sample::Sample;
use crate::{Data, Error, ErrorKind, Model, Result, SampleSummary, memory};

/// Dynare's default.
const PERIODS: usize = 300;

pub(super) const STARTS: &str = "starting values";
pub(super) const CALIBRATED: &str = "calibrated values";

/// The values at which identification is checked.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum ParameterSet {
    /// Those from which an estimation starts or, without `estimated_params`, the calibrated ones.
    #[default]
    Start,
    /// Those that the file assigns.
    Calibration,
    /// The priors' means.
    PriorMean,
    /// The priors' modes.
    PriorMode,
    /// One for each estimated parameter, such as [`Fit::values`](crate::Fit::values).
    Given(Vec<f64>),
}

/// What [`Model::identify`] checks. By default that is the starting values, and 300 periods.
#[derive(Clone, Debug)]
pub struct IdentifyOptions {
    at: ParameterSet,
    data: Option<Data>,
    periods: Option<usize>,
    prefilter: Option<bool>,
    pub(super) strength: bool,
}

impl Default for IdentifyOptions {
    fn default() -> Self {
        Self {
            at: ParameterSet::Start,
            data: None,
            periods: None,
            prefilter: None,
            strength: true,
        }
    }
}

impl IdentifyOptions {
    /// The parameters' values.
    #[must_use]
    pub fn at(mut self, values: ParameterSet) -> Self {
        self.at = values;
        self
    }

    /// The sample has the length, gaps and presample of these data. Their values do not matter.
    #[must_use]
    pub fn data(mut self, data: Data) -> Self {
        self.data = Some(data);
        self
    }

    /// The sample has this many periods, without gaps.
    #[must_use]
    pub fn periods(mut self, count: usize) -> Self {
        self.periods = Some(count);
        self
    }

    /// Whether the observables' means are left out. Otherwise that is as the data have it, or else
    /// the file's `estimation` command.
    #[must_use]
    pub fn prefilter(mut self, prefilter: bool) -> Self {
        self.prefilter = Some(prefilter);
        self
    }

    /// Whether to compute the Fisher information and the standard errors, which take most of the time.
    #[must_use]
    pub fn strength(mut self, wanted: bool) -> Self {
        self.strength = wanted;
        self
    }

    pub(super) fn design(
        &self,
        model: &Model,
        equations: &Equations,
    ) -> Result<(Design, Option<SampleSummary>)> {
        let refuse = |message| Err(Error::new(ErrorKind::Request, message));
        let data = (self.prefilter.into_iter())
            .fold(self.data.clone().unwrap_or_default(), Data::prefilter);
        let data = model.sample_options_or_own(&data);
        if data.initial_variance.flatten().is_some() {
            model.monitor.warn("lik_init=2 is not used: the standard errors are for a filter that starts from the long run");
        }
        match (&self.data, self.periods) {
            (Some(_), Some(_)) => refuse("give the sample's length or its data, but not both"),
            (None, Some(0)) => refuse("the sample needs at least one period"),
            (None, periods) => {
                let (periods, series) = (periods.unwrap_or(PERIODS), equations.observables().len());
                memory::filter(periods, 0, series)?;
                let design = Design {
                    pattern: Matrix::zeros(periods, series),
                    presample: 0,
                    uses_means: data.prefilter != Some(true),
                    origin: trend_origin(1, periods, data.prefilter == Some(true)),
                };
                Ok((design, None))
            }
            (Some(_), None) => {
                let sample = Sample::for_equations(&data, equations)?;
                let design = Design {
                    pattern: sample.values.map(|x| if x.is_nan() { x } else { 0.0 }),
                    presample: sample.presample,
                    uses_means: !sample.is_prefiltered(),
                    origin: sample.time(0),
                };
                Ok((design, Some(sample.summary())))
            }
        }
    }

    /// The values, and what to call them.
    pub(crate) fn values(
        &self,
        equations: &Equations,
        parameters: &[Parameter],
    ) -> Result<(Vec<f64>, &'static str)> {
        let of_priors = |point: fn(&Distribution) -> f64| {
            let values = parameters.iter().map(|one| one.prior().map(point));
            values.collect::<Option<Vec<f64>>>().ok_or_else(|| {
                let message = "the file gives no priors to take the values from";
                Error::new(ErrorKind::Request, message)
            })
        };
        Ok(match &self.at {
            ParameterSet::Start => {
                let starts = parameters.iter().map(Parameter::start).collect();
                (starts, STARTS)
            }
            ParameterSet::Calibration => (equations.calibrated_estimates()?, CALIBRATED),
            ParameterSet::PriorMean => (of_priors(Distribution::mean)?, "prior means"),
            ParameterSet::PriorMode => (of_priors(Distribution::mode)?, "prior modes"),
            ParameterSet::Given(values) => (values.clone(), "values given"),
        })
    }
}
