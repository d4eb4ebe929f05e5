//! The options of `estimation`. A mistake in one stops that command, and no other.

use super::options::{known_options, whole};
use super::{Interpreter, Pause};
use crate::fault::{Fault, Result};
use crate::syntax::{Name, Setting, Statement};
use crate::words::{has, words};
use crate::{Command, Estimation};

/// Options that say what the data are, for later commands too.
const ABOUT_DATA: &str = "datafile first_obs nobs prefilter xls_sheet xls_range loglinear logdata \
    diffuse_filter partial_information";

/// Options that take a number.
const NUMBERS: &str = "presample mh_replic mh_nblocks mh_nblck mh_drop forecast lik_init \
    prior_trunc mh_conf_sig order mode_compute";

const FLAGS: &str = "smoother bayesian_irf";

/// Options with values of other kinds.
const WORDS: &str = "mode_file posterior_sampling_method posterior_sampler_options";

/// Options that tune Dynare's algorithms or the style of its output.
const TUNING: &str = "additional_optimizer_steps analytic_derivation analytic_derivation_mode \
    brooks_gelman_plotrows consider_all_endogenous consider_all_endogenous_and_auxiliary \
    consider_only_observed cova_compute cpf_weights dirname distribution_approximation \
    dsge_varlag fast_kalman_filter filter_algorithm geweke_interval huge_number \
    keep_kalman_algo_if_singularity_is_detected lik_algo load_results_after_load_mh \
    mcmc_jumping_covariance mh_init_scale mh_init_scale_factor mh_initialize_from_previous_mcmc \
    mh_initialize_from_previous_mcmc_directory mh_initialize_from_previous_mcmc_prior \
    mh_initialize_from_previous_mcmc_record mh_jscale mh_mode mh_posterior_mode_estimation \
    mh_recover mh_tune_guess mh_tune_jscale mode_check mode_check_neighbourhood_size \
    mode_check_number_of_points mode_check_symmetric_plots no_init_estimation_check_first_obs \
    no_posterior_kernel_density nodiagnostic nonlinear_filter_initialization number_of_particles \
    optim particle_filter_options plot_priors posterior_graph posterior_max_subsample_draws \
    posterior_nograph proposal_approximation raftery_lewis_qrs resampling resampling_method \
    resampling_threshold rescale_prediction_error_covariance selected_variables_only \
    silent_optimizer sub_draws taper_steps use_penalized_objective_for_hessian \
    use_univariate_filters_if_singularity_is_detected";

/// Options that ask for output that is not produced.
const EXTRA_OUTPUT: &str = "moments_varendo raftery_lewis_diagnostics";

/// Options that `stoch_simul` or `forecast` use, though `estimation` does not.
const FOR_LATER: &str = "conditional_variance_decomposition relative_irf";

/// Options that change the likelihood, the prior or the draws.
const REFUSED: &str = "dsge_var endogenous_prior load_mh_file conditional_likelihood";

/// Options that say what the filter is, for later commands too.
const ABOUT_FILTER: &str = "lik_init conditional_likelihood";

const OTHER_SAMPLERS: &str = "tailored_random_block_metropolis_hastings \
    independent_metropolis_hastings slice dime";

/// Tails of this probability move no posterior noticeably. Dynare's default is 1e-10.
const NEGLIGIBLE_TAIL: f64 = 1e-6;

fn unsupported(option: impl std::fmt::Display, at: usize) -> Fault {
    let message = format!("the option `{option}` is not supported, and would change the result");
    Fault::unsupported(at, message)
}

impl<'a> Interpreter<'a> {
    pub(super) fn estimation(&mut self, statement: &'a Statement, names: &[Name]) -> Pause<'a> {
        let head = &statement.head;
        let mut obstacle = self.options.estimation_obstacle.clone();
        for option in &statement.options {
            if let Err(fault) = self.estimation_option(head, option) {
                self.keep_obstacle(&option.name.text.to_ascii_lowercase(), &fault);
                obstacle.get_or_insert(fault);
            }
        }
        let variables = self.symbols().variable_names(names);
        let sample = self.sample(variables.clone().unwrap_or_default());
        let simulation = &self.options.simulation;
        let mut estimation = Estimation {
            sample,
            conf_sig: self.options.forecast.conf_sig,
            irf: simulation.irf,
            nograph: simulation.nograph,
            noprint: simulation.noprint,
            ..self.options.estimation.clone()
        };
        let unread_mode = self.take_mode_file(&mut estimation).err();
        // With nothing to estimate, this is Dynare's older way to ask for `calib_smoother`.
        let command = if estimation.smoother && self.estimated_params.at.is_none() {
            if estimation.forecast > 0 {
                let message = "without `estimated_params`, the option `forecast` is ignored";
                self.note(head.at, message.into());
            }
            self.run_smoother(head);
            Command::CalibSmoother(estimation.sample)
        } else {
            Command::Estimation(estimation)
        };
        Pause {
            head,
            command: Some(command),
            obstacle: (obstacle.or(variables.err())).or(self.options.data_obstacle()),
            unread_mode,
        }
    }

    /// A fault in an option that other commands share stops them too.
    fn keep_obstacle(&mut self, option: &str, fault: &Fault) {
        if has(ABOUT_DATA, option) {
            self.options.sample_obstacle = Some(fault.clone());
        } else if has(ABOUT_FILTER, option) {
            self.options.filter_obstacle = Some(fault.clone());
        }
    }

    pub(super) fn estimation_option(&mut self, head: &Name, option: &Setting) -> Result<()> {
        let (name, at) = (option.name.text.to_ascii_lowercase(), option.name.at);
        let text = option.unquoted().unwrap_or_default();
        match name.as_str() {
            "nobs" | "first_obs" if text.starts_with('[') => {
                return Err(unsupported(option, at).help("estimate each sample by itself"));
            }
            "mode_file" => self.options.mode_file = Some((Some(text.to_owned()), at)),
            // Any other is the number or the name of an optimiser.
            "mode_compute" if !text.is_empty() => {
                self.options.estimation.find_mode = text.parse() != Ok(0.0);
            }
            "posterior_sampling_method" => self.sampling_method(text, at)?,
            "posterior_sampler_options" => self.sampler_options(text, at)?,
            _ if has(FLAGS, &name) && option.text.is_none() => {
                self.estimation_number(&name, at, 1.0)?;
            }
            _ if has(NUMBERS, &name) || has(FLAGS, &name) => {
                let expr = option.expr.as_ref().ok_or_else(|| {
                    Fault::value(at, format!("`{name}` needs a number, as in `{name}=1`"))
                })?;
                let value = self.evaluate(expr, at, false)?;
                self.estimation_number(&name, at, value.map_err(|doubt| Fault::clone(&doubt))?)?;
            }
            _ if has(TUNING, &name) => {}
            _ if has(REFUSED, &name) => return Err(unsupported(option, at)),
            _ if has(EXTRA_OUTPUT, &name) => self.note(
                at,
                format!("the option `{name}` is ignored: its output is not produced"),
            ),
            _ => {
                if has(FOR_LATER, &name) {
                    let message = format!("`estimation` leaves `{name}` to later commands");
                    self.note(at, message);
                }
                let own = [NUMBERS, FLAGS, WORDS, TUNING, EXTRA_OUTPUT, REFUSED];
                let own = own.into_iter().flat_map(str::split_ascii_whitespace);
                if !known_options().any(|known| known == name) {
                    return self.unknown_option(head, &name, at, own.chain(known_options()));
                }
                self.read_option(head, option)?.map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    }

    fn estimation_number(&mut self, name: &str, at: usize, value: f64) -> Result<()> {
        let estimation = &mut self.options.estimation;
        let invalid = |what| Err(Fault::value(at, format!("`{name}` must be {what}")));
        let refuse = |help| Err(unsupported(format!("{name}={value}"), at).help(help));
        match name {
            "presample" => estimation.presample = whole(name, at, value)?,
            "mh_replic" => estimation.mh_replic = whole(name, at, value)?,
            "mh_nblocks" | "mh_nblck" if value < 1.0 => return invalid("at least 1"),
            "mh_nblocks" | "mh_nblck" => estimation.mh_nblocks = whole(name, at, value)?,
            "mh_drop" if (0.0..1.0).contains(&value) => estimation.mh_drop = value,
            "mh_drop" => return invalid("at least 0 and below 1"),
            "forecast" => estimation.forecast = whole(name, at, value)?,
            "mode_compute" => estimation.find_mode = value != 0.0,
            "smoother" => estimation.smoother = value != 0.0,
            "bayesian_irf" => estimation.bayesian_irf = value != 0.0,
            "order" if value == 1.0 => self.options.order = Some(1),
            "order" => return refuse("the likelihood is that of `order=1`"),
            "lik_init" if [1.0, 2.0, 3.0].contains(&value) => {
                self.options.starts_wide = value == 2.0
            }
            "lik_init" => {
                return refuse(
                    "remove it: the filter starts from the stationary distribution, and is exactly \
                     diffuse along unit roots",
                );
            }
            "prior_trunc" if !(0.0..=NEGLIGIBLE_TAIL).contains(&value) => {
                return refuse("give bounds in `estimated_params` instead");
            }
            "mh_conf_sig" if value != 0.9 => {
                let message = "`mh_conf_sig` is ignored: posterior intervals cover 90%";
                self.note(at, message.into());
            }
            _ => {}
        }
        Ok(())
    }

    fn sampling_method(&mut self, method: &str, at: usize) -> Result<()> {
        const PLAIN: &str = "random_walk_metropolis_hastings";
        self.options.estimation.sequential = has("hssmc dsmh", method);
        if has(OTHER_SAMPLERS, method) {
            let message = format!(
                "random-walk Metropolis takes the place of `{method}`, and may need more draws"
            );
            self.note(at, message);
        } else if method != PLAIN && !self.options.estimation.sequential {
            let known = OTHER_SAMPLERS.split_ascii_whitespace();
            return Err(
                Fault::value(at, format!("`{method}` is not a sampling method"))
                    .suggest(method, known.chain([PLAIN, "hssmc", "dsmh"])),
            );
        }
        Ok(())
    }

    /// `('name', value, ...)`, of which only the number of particles is more than tuning.
    fn sampler_options(&mut self, text: &str, at: usize) -> Result<()> {
        let mut items = text.trim_matches(['(', ')']).split(',');
        let names_particles =
            |item: &str| words(item).any(|word| has("particles nparticles", word));
        if items.any(names_particles) {
            let count = items.next().and_then(|item| item.trim().parse().ok());
            let count = count.filter(|&count: &f64| count >= 1.0).ok_or_else(|| {
                Fault::value(at, "`'particles'` needs a positive number after it")
            })?;
            self.options.estimation.particles = Some(whole("particles", at, count)?);
        }
        Ok(())
    }

    /// `options_.field = ...`, with its value if that is a plain number. Tells whether the field
    /// concerns `estimation` alone.
    pub(super) fn matlab_estimation_option(
        &mut self,
        field: &str,
        at: usize,
        value: Option<f64>,
    ) -> bool {
        let is_read = field != "order" && (has(NUMBERS, field) || has(FLAGS, field));
        let outcome = match value {
            Some(value) if is_read => self.estimation_number(field, at, value),
            Some(0.0) if has(REFUSED, field) => Ok(()),
            _ if is_read || has(REFUSED, field) || field == "prior_restrictions" => {
                let message = "this line of MATLAB is not run, and changes `estimation`";
                Err(Fault::unsupported(at, message))
            }
            _ => return has(TUNING, &field.to_ascii_lowercase()) || has(EXTRA_OUTPUT, field),
        };
        if let Err(fault) = outcome {
            self.keep_obstacle(field, &fault);
            self.options.estimation_obstacle.get_or_insert(fault);
        }
        true
    }
}
