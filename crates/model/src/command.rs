//! The commands of a file, with their options.

use std::fmt;

use crate::{Identification, Location, Matrix, Model};

/// A command, and the model as it stands there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What to compute.
    pub command: Command,
    /// Where the file asks for it.
    pub location: Location,
    /// What to compute it for.
    pub model: Model,
}

/// A computing command. As in Dynare, an option stays in force for later commands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// `steady`.
    Steady,
    /// `check`.
    Check,
    /// `resid`.
    Resid,
    /// `stoch_simul`, `ramsey_policy` or `discretionary_policy`.
    StochSimul(StochSimul),
    /// `calib_smoother`.
    CalibSmoother(Smoother),
    /// `shock_decomposition`.
    ShockDecomposition(Smoother),
    /// `forecast`.
    Forecast(ForecastOptions),
    /// `estimation`. Hand its result to [`Steps::adopt`](crate::Steps::adopt).
    Estimation(Estimation),
    /// `identification`. Hand the values that it checks to [`Steps::adopt`](crate::Steps::adopt).
    Identification(Identification),
}

/// The options of `stoch_simul`. The defaults are Dynare's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StochSimul {
    /// The variables to report; all if empty.
    pub variables: Vec<String>,
    /// The length of impulse responses.
    pub irf: usize,
    /// The shocks to show responses to; all if empty.
    pub irf_shocks: Vec<String>,
    /// The length of a simulation; zero for theoretical moments.
    pub periods: usize,
    /// The periods dropped from the start of a simulation.
    pub drop: usize,
    /// The number of autocorrelations.
    pub ar: usize,
    /// The smoothing parameter of the Hodrick–Prescott filter that moments are taken after.
    pub hp_filter: Option<f64>,
    /// The horizons at which to decompose the variance of forecast errors.
    pub conditional_variance_decomposition: Vec<usize>,
    /// Responses to a unit shock, times 100.
    pub relative_irf: bool,
    /// No figures.
    pub nograph: bool,
    /// No tables.
    pub noprint: bool,
    /// No moments. Also set while the file asks for a filter that is not supported.
    pub nomoments: bool,
    /// No table of correlations.
    pub nocorr: bool,
    /// No table of decision rules.
    pub nofunctions: bool,
    /// No variance decomposition.
    pub nodecomposition: bool,
}

impl Default for StochSimul {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            irf: 40,
            irf_shocks: Vec::new(),
            periods: 0,
            drop: 100,
            ar: 5,
            hp_filter: None,
            conditional_variance_decomposition: Vec::new(),
            relative_irf: false,
            nograph: false,
            noprint: false,
            nomoments: false,
            nocorr: false,
            nofunctions: false,
            nodecomposition: false,
        }
    }
}

/// The options of `calib_smoother` and `shock_decomposition`, and the sample of `estimation`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Smoother {
    /// The variables to report; all if empty.
    pub variables: Vec<String>,
    /// The data file as written, perhaps without an extension.
    pub datafile: Option<String>,
    /// The first observation used, counted from one.
    pub first_obs: Option<usize>,
    /// In its place, the date of that observation, such as `1984Q1`.
    pub first_date: Option<String>,
    /// The date of the last one used, in place of `nobs`.
    pub last_date: Option<String>,
    /// The number of observations used.
    pub nobs: Option<usize>,
    /// Whether to subtract each series' mean.
    pub prefilter: bool,
    /// The sheet of a workbook.
    pub xls_sheet: Option<String>,
    /// The cells of that sheet, such as `B2:D200`.
    pub xls_range: Option<String>,
    /// Under `lik_init=2`, the [variance](crate::Likelihood::with_initial_variance) that the filter starts from.
    pub initial_variance: Option<f64>,
}

/// The options of `forecast`. The defaults are Dynare's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ForecastOptions {
    /// The variables to report; all if empty.
    pub variables: Vec<String>,
    /// The horizon.
    pub periods: usize,
    /// The coverage of the bands.
    pub conf_sig: f64,
}

impl Default for ForecastOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            periods: 5,
            conf_sig: 0.9,
        }
    }
}

/// The options of `estimation`. The defaults are Dynare's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimation {
    /// The data, and the variables to report.
    pub sample: Smoother,
    /// The first periods of the sample, which the likelihood is conditional on.
    pub presample: usize,
    /// The draws in each chain, those that are dropped included; zero for the mode alone.
    pub mh_replic: usize,
    /// The number of chains, at least one.
    pub mh_nblocks: usize,
    /// The share of each chain that is dropped from its start, below one.
    pub mh_drop: f64,
    /// Whether to search for the mode. It is false under `mode_compute=0`.
    pub find_mode: bool,
    /// The `mode_file` that was read. Its mode is the start of the model's
    /// [estimated parameters](Model::estimated_parameters).
    pub mode_file: Option<String>,
    /// The Hessian of minus the log posterior that it holds, in the order of those parameters.
    pub hessian: Option<Matrix>,
    /// Sequential Monte Carlo, which is `'hssmc'` or `'dsmh'`, in place of Metropolis.
    pub sequential: bool,
    /// The number of its particles, if `posterior_sampler_options` gives one.
    pub particles: Option<usize>,
    /// Whether to report the posterior of impulse responses.
    pub bayesian_irf: bool,
    /// Their length.
    pub irf: usize,
    /// Whether to report smoothed variables and shocks.
    pub smoother: bool,
    /// The horizon of a forecast; zero for none.
    pub forecast: usize,
    /// The coverage of its bands.
    pub conf_sig: f64,
    /// No figures.
    pub nograph: bool,
    /// No tables.
    pub noprint: bool,
}

impl Default for Estimation {
    fn default() -> Self {
        Self {
            sample: Smoother::default(),
            presample: 0,
            mh_replic: 20_000,
            mh_nblocks: 2,
            mh_drop: 0.5,
            find_mode: true,
            mode_file: None,
            hessian: None,
            sequential: false,
            particles: None,
            bayesian_irf: false,
            irf: 40,
            smoother: false,
            forecast: 0,
            conf_sig: 0.9,
            nograph: false,
            noprint: false,
        }
    }
}

/// The values that the option `parameter_set` can name. It displays as a file spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterSet {
    /// `posterior_mode`.
    PosteriorMode,
    /// `posterior_mean`.
    PosteriorMean,
    /// `posterior_median`.
    PosteriorMedian,
    /// `mle_mode`.
    MaximumLikelihood,
    /// `prior_mean`.
    PriorMean,
    /// `prior_mode`.
    PriorMode,
    /// `calibration`.
    Calibration,
}

impl ParameterSet {
    pub(crate) const ALL: [Self; 7] = [
        Self::PosteriorMode,
        Self::PosteriorMean,
        Self::PosteriorMedian,
        Self::MaximumLikelihood,
        Self::PriorMean,
        Self::PriorMode,
        Self::Calibration,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::PosteriorMode => "posterior_mode",
            Self::PosteriorMean => "posterior_mean",
            Self::PosteriorMedian => "posterior_median",
            Self::MaximumLikelihood => "mle_mode",
            Self::PriorMean => "prior_mean",
            Self::PriorMode => "prior_mode",
            Self::Calibration => "calibration",
        }
    }
}

impl fmt::Display for ParameterSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
