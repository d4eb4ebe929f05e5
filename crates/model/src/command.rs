//! The commands of a file, with their options.

use crate::{Location, Model};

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

/// The options of `calib_smoother` and `shock_decomposition`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Smoother {
    /// The variables to report; all if empty.
    pub variables: Vec<String>,
    /// The data file as written, perhaps without an extension.
    pub datafile: Option<String>,
    /// The first observation used, counted from one.
    pub first_obs: Option<usize>,
    /// The number of observations used.
    pub nobs: Option<usize>,
    /// Whether to subtract each series' mean.
    pub prefilter: bool,
    /// The sheet of a workbook.
    pub xls_sheet: Option<String>,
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
