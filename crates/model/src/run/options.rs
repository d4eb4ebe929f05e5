//! The options of commands. Dynare keeps them in one structure, so each lasts until it is set again.

use super::{Doubt, Interpreter};
use crate::compile::Kind;
use crate::fault::{Fault, Result};
use crate::syntax::{Expr, Name, Setting, Statement};
use crate::words::{has, words};
use crate::{Estimation, ForecastOptions, Smoother, StochSimul, limits, nearest};

/// Options that are read.
const SUPPORTED: &str = "ar drop irf periods order hp_filter one_sided_hp_filter bandpass_filter \
    irf_shocks conditional_variance_decomposition relative_irf nograph graph noprint print \
    nomoments nocorr nofunctions nodecomposition partial_information loglinear nocheck tolf \
    datafile first_obs last_obs nobs prefilter xls_sheet xls_range conf_sig parameter_set diffuse_filter \
    instruments planner_discount init_state logdata heteroskedastic_filter";

/// Options that choose an algorithm or a style of output, and change no first-order result.
pub const IMMATERIAL: &str = "aim_solver colormap console_mode debug diffuse_kalman_tol \
    discretionary_tol dr dr_cycle_reduction_maxiter dr_cycle_reduction_tol dr_display_tol \
    dr_logarithmic_reduction_maxiter dr_logarithmic_reduction_tol \
    filtered_theoretical_moments_grid graph_format homotopy_force_continue homotopy_mode \
    homotopy_steps hp_ngrid irf_plot_threshold k_order_solver kalman_algo kalman_tol lyapunov \
    lyapunov_complex_threshold lyapunov_doubling_tol lyapunov_fixed_point_tol markowitz maxit \
    maxit_ nodisplay nomodelsummary non_zero nowarn planner_discount_latex_name pruning \
    qz_zero_threshold replic smoother_redux solve_algo solve_maxit solve_tolf solve_tolx sylvester \
    sylvester_fixed_point_tol tex tolx verbosity dynatol steady simul fsolve_options riccati_tol \
    use_univariate_smoother_if_singularity_is_detected";

/// Options that ask for output that is not produced.
pub const EXTRA_OUTPUT: &str = "contemporaneous_correlation spectral_density simul_replic filtered_vars \
    filter_step_ahead filter_decomposition filter_covariance smoothed_state_uncertainty \
    use_shock_groups with_epilogue";

/// Options of `model` that choose how Dynare evaluates it.
const OF_MODEL: &str = "linear use_dll block bytecode cutoff mfs no_static \
    differentiate_forward_vars parallel_local_files balanced_growth_test_tol linear_decomposition \
    static_mfs";

pub const ROOT_THRESHOLD: &str =
    "`qz_criterium` is ignored: a root within 1e-6 of the unit circle counts as stable";

pub struct Options {
    pub simulation: StochSimul,
    pub smoother: Smoother,
    pub forecast: ForecastOptions,
    /// Without the options that it shares with the commands above.
    pub estimation: Estimation,
    /// The name in `mode_file`, if it is known, and its place.
    pub mode_file: Option<(Option<String>, usize)>,
    pub parameter_set: Option<Name>,
    /// Whether `lik_init` is 2.
    pub starts_wide: bool,
    /// `Harvey_scale_factor`, the variance that the filter then starts from.
    pub width: f64,
    pub order: Option<usize>,
    pub partial_information: bool,
    pub loglinear: bool,
    pub logdata: bool,
    pub check: bool,
    pub tolerance: f64,
    pub one_sided_filter: bool,
    pub bandpass_filter: bool,
    /// Why the sample that the file names is not known.
    pub sample_obstacle: Option<Fault>,
    /// Why the filter is not the one that the file asks for, whatever the sample.
    pub filter_obstacle: Option<Fault>,
    /// Why `shock_decomposition` cannot be.
    pub decomposition_obstacle: Option<Fault>,
    /// Why `estimation` cannot be carried out.
    pub estimation_obstacle: Option<Fault>,
    /// A statement that would change the prior or the likelihood.
    pub restriction: Option<Fault>,
    /// A line that changes results in a way that is not known.
    pub doubt: Option<Doubt>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            simulation: StochSimul::default(),
            smoother: Smoother::default(),
            forecast: ForecastOptions::default(),
            estimation: Estimation::default(),
            mode_file: None,
            parameter_set: None,
            starts_wide: false,
            width: 10.0,
            order: None,
            partial_information: false,
            loglinear: false,
            logdata: false,
            check: true,
            tolerance: 1e-5,
            one_sided_filter: false,
            bandpass_filter: false,
            sample_obstacle: None,
            filter_obstacle: None,
            decomposition_obstacle: None,
            estimation_obstacle: None,
            restriction: None,
            doubt: None,
        }
    }
}

/// The options that any command may have.
pub fn known_options<'a>() -> impl Iterator<Item = &'a str> {
    [SUPPORTED, IMMATERIAL, EXTRA_OUTPUT]
        .into_iter()
        .flat_map(|list| list.split_ascii_whitespace())
}

pub fn whole(name: &str, at: usize, value: f64) -> Result<usize> {
    if value < 0.0 || value.fract() != 0.0 {
        return Err(Fault::value(
            at,
            format!("`{name}` must be a whole number, zero or more"),
        ));
    }
    if value > limits::PERIODS as f64 {
        return Err(Fault::limit(
            at,
            format!("`{name}` is above the limit of {}", limits::PERIODS),
        ));
    }
    Ok(value as usize)
}

/// `4`, `[1 4 8]` or `[1:4, 8]`.
pub fn horizons(text: &str, name: &str, at: usize) -> Result<Vec<usize>> {
    const MOST: usize = 10_000;
    let fault = || {
        Fault::value(
            at,
            format!("`{name}` needs up to {MOST} positive horizons, as in `[1 4 8]` or `[1:8]`"),
        )
    };
    let text = text.replace(['[', ']', ','], " ");
    let text = text.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let mut horizons = Vec::new();
    for item in text.split_whitespace() {
        let bound = |text: &str| {
            text.parse()
                .ok()
                .filter(|bound| (1..=limits::PERIODS).contains(bound))
                .ok_or_else(fault)
        };
        match item.split(':').map(bound).collect::<Result<Vec<usize>>>()?[..] {
            [only] => horizons.push(only),
            [first, last] => horizons.extend((first..=last).take(MOST + 1)),
            [first, step, last] => horizons.extend((first..=last).step_by(step).take(MOST + 1)),
            _ => return Err(fault()),
        }
        if horizons.len() > MOST {
            return Err(fault());
        }
    }
    if horizons.is_empty() {
        Err(fault())
    } else {
        Ok(horizons)
    }
}

/// The names in `option=(a, b)`.
pub fn names_in(option: &Setting) -> Vec<Name> {
    let name = |word: &str| Name {
        text: word.to_owned(),
        at: option.name.at,
    };
    words(option.text.as_deref().unwrap_or_default())
        .map(name)
        .collect()
}

/// The word in `option=word`.
pub fn named(option: &Setting) -> Name {
    Name {
        text: option.unquoted().unwrap_or_default().to_owned(),
        at: option.name.at,
    }
}

/// The date in `option=1984Q1` or `option=dates('1984Q1')`.
pub fn date(option: &Setting) -> String {
    let text = option.unquoted().unwrap_or_default();
    let inside = text
        .strip_prefix("dates('")
        .and_then(|rest| rest.strip_suffix("')"));
    inside.unwrap_or(text).to_owned()
}

impl Options {
    /// Why commands that read data cannot be carried out.
    pub fn data_obstacle(&self) -> Option<Fault> {
        self.filter_obstacle
            .clone()
            .or(self.sample_obstacle.clone())
    }

    /// Sets an option whose value is text, and tells whether `name` is one.
    pub fn set_text(&mut self, name: &str, text: Name) -> bool {
        let own = Some(text.text.clone()).filter(|text| !text.is_empty());
        match name {
            "datafile" => self.smoother.datafile = own,
            "xls_sheet" => self.smoother.xls_sheet = own,
            "xls_range" => self.smoother.xls_range = own,
            "parameter_set" => self.parameter_set = own.and(Some(text)),
            _ => return false,
        }
        true
    }

    /// Sets an option that is a number or a flag, and tells whether `name` is one.
    pub fn set(&mut self, name: &str, at: usize, value: f64) -> Result<bool> {
        let (simulation, on) = (&mut self.simulation, value != 0.0);
        let require = |holds: bool, what: &str| {
            if holds {
                Ok(value)
            } else {
                Err(Fault::value(at, format!("`{name}` must be {what}")))
            }
        };
        let positive = || whole(name, at, require(value >= 1.0, "at least 1")?).map(Some);
        match name {
            "ar" => simulation.ar = whole(name, at, value)?,
            "drop" => simulation.drop = whole(name, at, value)?,
            "irf" => simulation.irf = whole(name, at, value)?,
            "periods" => simulation.periods = whole(name, at, value)?,
            "order" => self.order = positive()?,
            "hp_filter" => {
                simulation.hp_filter =
                    on.then_some(require(value >= 0.0 && value.is_finite(), "zero or more")?)
            }
            "one_sided_hp_filter" => self.one_sided_filter = on,
            "relative_irf" => simulation.relative_irf = on,
            "nograph" => simulation.nograph = on,
            "graph" => simulation.nograph = !on,
            "noprint" => simulation.noprint = on,
            "print" => simulation.noprint = !on,
            "nomoments" => simulation.nomoments = on,
            "nocorr" => simulation.nocorr = on,
            "nofunctions" => simulation.nofunctions = on,
            "nodecomposition" => simulation.nodecomposition = on,
            "partial_information" => self.partial_information = on,
            "loglinear" => self.loglinear = on,
            "logdata" => self.logdata = on,
            "nocheck" => self.check &= !on,
            "diffuse_filter" => {
                (self.check, self.starts_wide) = (self.check && !on, self.starts_wide && !on)
            }
            "Harvey_scale_factor" => self.width = require(value > 0.0, "positive")?,
            "heteroskedastic_filter" if on => {
                let message =
                    "`heteroskedastic_filter` is not supported, and would change the result";
                self.filter_obstacle = Some(Fault::unsupported(at, message));
            }
            "heteroskedastic_filter" => {}
            "tolf" => {
                self.tolerance = require(value > 0.0, "positive")?.max(Self::default().tolerance)
            }
            "first_obs" => {
                (self.smoother.first_obs, self.smoother.first_date) = (positive()?, None)
            }
            "nobs" => (self.smoother.nobs, self.smoother.last_date) = (positive()?, None),
            "prefilter" => self.smoother.prefilter = on,
            "conf_sig" => {
                self.forecast.conf_sig = require(value > 0.0 && value < 1.0, "between 0 and 1")?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Interpreter<'_> {
    /// The options of a command that reads data, and reports these variables.
    pub(super) fn sample(&self, variables: Vec<String>) -> Smoother {
        let options = &self.options;
        let datafile = options.smoother.datafile.as_ref().map(|name| {
            let home = self
                .program
                .path
                .as_ref()
                .map(|path| path.with_file_name(""));
            let moved = (self.workspace.folder.as_ref().zip(home))
                .map(|(folder, home)| folder.strip_prefix(home).unwrap_or(folder).join(name));
            moved.map_or(name.clone(), |path| path.to_string_lossy().into_owned())
        });
        Smoother {
            variables,
            datafile,
            initial_variance: options.starts_wide.then_some(options.width),
            ..options.smoother.clone()
        }
    }

    pub(super) fn set_option(&mut self, name: &str, at: usize, expr: &Expr) -> Result<()> {
        match self.evaluate(expr, at, false)? {
            Ok(value) => drop(self.options.set(name, at, value)?),
            Err(doubt) => self.options.doubt = Some(doubt),
        }
        Ok(())
    }

    /// Reads one option of `command`, and returns what keeps that command from being carried out.
    pub(super) fn read_option(
        &mut self,
        command: &Name,
        option: &Setting,
    ) -> Result<Option<Fault>> {
        let (name, at) = (option.name.text.to_ascii_lowercase(), option.name.at);
        let unsupported = || {
            Fault::unsupported(
                at,
                format!("the option `{option}` is not supported, and would change the result"),
            )
        };
        let text = option.unquoted();
        let is_date = text.is_some_and(|text| {
            text.starts_with("dates(")
                || (option.expr.is_none() && text.starts_with(|c: char| c.is_ascii_digit()))
        });
        match name.as_str() {
            "instruments" | "planner_discount" => {}
            "irf_shocks" => {
                let names = names_in(option);
                names
                    .iter()
                    .try_for_each(|name| self.symbols().index_of(name, Kind::Shock).map(drop))?;
                self.options.simulation.irf_shocks =
                    names.into_iter().map(|name| name.text).collect();
            }
            "conditional_variance_decomposition" => {
                self.options.simulation.conditional_variance_decomposition =
                    horizons(text.unwrap_or_default(), &name, at)?
            }
            "bandpass_filter" => self.options.bandpass_filter = true,
            "last_obs" => self.options.smoother.last_date = Some(date(option)),
            "first_obs" if is_date => {
                let smoother = &mut self.options.smoother;
                (smoother.first_obs, smoother.first_date) = (None, Some(date(option)));
            }
            _ if self.options.set_text(&name, named(option)) => {}
            "init_state" => return Ok((!matches!(text, Some("0" | "false"))).then(unsupported)),
            "qz_criterium" => self.note(at, ROOT_THRESHOLD.into()),
            _ if has(SUPPORTED, &name) => match (&option.expr, text) {
                (Some(expr), _) if name == "periods" && command.text == "forecast" => {
                    let periods = self
                        .evaluate(expr, at, false)?
                        .map_err(|doubt| Fault::clone(&doubt));
                    match periods {
                        Ok(periods) => self.options.forecast.periods = whole(&name, at, periods)?,
                        Err(fault) => return Ok(Some(fault)),
                    }
                }
                (Some(expr), _) => self.set_option(&name, at, expr)?,
                (None, None)
                    if !has(
                        "ar drop irf periods order hp_filter tolf first_obs nobs conf_sig",
                        &name,
                    ) =>
                {
                    self.options.set(&name, at, 1.0)?;
                }
                _ => {
                    return Err(Fault::value(
                        at,
                        format!("`{name}` needs a number, as in `{name}=1`"),
                    ));
                }
            },
            _ if has(IMMATERIAL, &name) || command.text == "resid" => {}
            _ if has(EXTRA_OUTPUT, &name) => self.note(
                at,
                format!("the option `{name}` is ignored: its output is not produced"),
            ),
            _ => self.unknown_option(command, &name, at, known_options())?,
        }
        Ok(None)
    }

    /// An error if it is a slip for a known option, and otherwise a warning.
    pub(super) fn unknown_option<'b>(
        &mut self,
        command: &Name,
        name: &str,
        at: usize,
        known: impl Iterator<Item = &'b str>,
    ) -> Result<()> {
        if let Some(near) = nearest(name, known) {
            return Err(
                Fault::name(at, format!("`{command}` has no option `{name}`"))
                    .help(format!("did you mean `{near}`?")),
            );
        }
        self.note(at, format!("the option `{name}` is not known and is ignored, so results may differ from Dynare's"));
        Ok(())
    }

    pub(super) fn model_options(&mut self, statement: &Statement) {
        for Setting { name, .. } in &statement.options {
            if !has(OF_MODEL, &name.text.to_ascii_lowercase()) {
                self.note(
                    name.at,
                    format!("the option `{name}` of `model` is not known and is ignored"),
                );
            }
        }
    }
}
