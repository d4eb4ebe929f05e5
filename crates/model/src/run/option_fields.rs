//! Options that MATLAB code sets, as fields of `options_`.

use super::options::{EXTRA_OUTPUT, IMMATERIAL, ROOT_THRESHOLD, horizons};
use super::{Doubt, Interpreter};
use crate::fault::Fault;
use crate::syntax::{Name, Native};
use crate::words::has;

/// The starts of the names of fields of `options_` that tune `estimation`, or concern only
/// commands that are skipped.
const OTHER_COMMANDS: &str = "mh_ mode_ optim plot_ prior_ posterior_ ep ms osr occbin lmmcp \
    no_graph figures graph threads parallel bvar_ particle gradient_ moments_varendo \
    stack_solve_algo smoother savewithlegend";

/// Further fields of `options_` that change no result that is produced.
const IMMATERIAL_FIELDS: &str = "impulse_responses nk ramsey rplottype schur_vec_tol \
    spectraldensity varlist bnlms block bytecode cmaes conditional_forecast convergence csminwel \
    dr_cycle_reduction dr_logarithmic_reduction endogenous_terminal_period gmhmaxlik gpu gstep \
    hessian jacobian_flag kalman linear_approximation lyapunov_db lyapunov_fp lyapunov_srs \
    marginal_data_density maxnumberofbytes maximumnumberofmegabytes me_plot_tol \
    minimal_solving_periods minimal_workspace newrat no_homotopy nointeractive \
    number_of_grid_points_for_kde rwgmh saopt scalv simplex simpsa slowc solveopt sylvester_fp \
    terminal_condition timing trace_plot_ma trust_region_initial_step_bound_factor use_dll \
    use_mh_covariance_matrix xtick xticklabel zero_moments_tolerance initial_date initial_period \
    irf_opt endo_vars_for_moment_computations_in_estimation prior_analysis_endo_var_list";

impl Interpreter<'_> {
    /// `options_.field = ...`, and whether that was carried out.
    pub(super) fn matlab_option(&mut self, field: &str, part: &Native, doubt: &Doubt) -> bool {
        if field == "qz_criterium" {
            self.note(part.at, ROOT_THRESHOLD.into());
            return false;
        }
        let (target, code) = part.text.split_once('=').unwrap_or_default();
        let option = match field {
            "steadystate" => "nocheck",
            "forecasts" => "conf_sig",
            _ => field,
        };
        let is_plain = target.trim().ends_with(option) && self.control.is_empty();
        let value = (part.value.as_ref().filter(|_| is_plain))
            .and_then(|expr| self.evaluate(expr, part.at, true).ok()?.ok())
            .filter(|value| value.is_finite());
        let text = is_plain.then(|| self.text_of(code)).flatten();
        if field == "mode_file" {
            self.options.mode_file = (text.as_deref() != Some("")).then_some((text, part.at));
            return is_plain;
        }
        if text.is_some_and(|text| self.options.set_text(field, Name { text, at: part.at })) {
            return true;
        }
        if field == "conditional_variance_decomposition"
            && is_plain
            && let Ok(horizons) = horizons(code, field, part.at)
        {
            self.options.simulation.conditional_variance_decomposition = horizons;
            return true;
        }
        if field == "shock_decomp" {
            let changes_parts = !target.contains("shock_decomp.") || target.contains("init_state");
            if changes_parts && code.trim() != "0" {
                self.options.decomposition_obstacle = Some(Fault::clone(doubt));
            }
            return false;
        }
        let lower = field.to_ascii_lowercase();
        if self.matlab_estimation_option(field, part.at, value)
            || [IMMATERIAL, IMMATERIAL_FIELDS, EXTRA_OUTPUT]
                .iter()
                .any(|list| has(list, &lower))
            || OTHER_COMMANDS
                .split_ascii_whitespace()
                .any(|start| lower.starts_with(start))
        {
            return value.is_some() && !has(EXTRA_OUTPUT, &lower);
        }
        if let Some(value) = value
            && matches!(self.options.set(option, part.at, value), Ok(true))
        {
            return true;
        }
        if !has(
            "nograph noprint nomoments nocorr nofunctions nodecomposition",
            field,
        ) {
            self.options.doubt = Some(doubt.clone());
        }
        false
    }
}
