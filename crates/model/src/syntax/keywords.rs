//! The words that start a Dynare statement. Any other word starts a line of MATLAB.

pub const DECLARATIONS: &str =
    "var varexo varexo_det parameters trend_var log_trend_var model_local_variable";

/// Commands of the form `keyword(options) names;`.
pub const COMMANDS: &str = "steady check resid stoch_simul calib_smoother shock_decomposition \
    forecast ramsey_model ramsey_policy discretionary_policy estimation varobs osr_params \
    predetermined_variables change_type unit_root_vars identification";

/// Skipped up to the next `;`.
pub const SKIPPED_COMMANDS: &str = "bvar_density bvar_forecast compilation_setup \
    conditional_forecast data det_cond_forecast dsample dynare_sensitivity dynasave dynatype \
    evaluate_planner_objective extended_path external_function histval_file \
    initial_condition_decomposition initval_file load_params_and_steady_state markov_switching \
    method_of_moments model_comparison model_diagnostics model_info ms_compute_mdd \
    ms_compute_probabilities ms_estimation ms_forecast ms_irf ms_simulation \
    ms_variance_decomposition occbin_graph occbin_setup occbin_solver occbin_write_regimes osr \
    pac_model perfect_foresight_setup perfect_foresight_solver \
    perfect_foresight_with_expectation_errors_setup \
    perfect_foresight_with_expectation_errors_solver plot_conditional_forecast \
    plot_shock_decomposition posterior_function print_bytecode_dynamic_model \
    print_bytecode_static_model prior_function realtime_shock_decomposition rplot \
    save_params_and_steady_state sbvar sensitivity set_time simul smoother2histval \
    squeeze_shock_decomposition svar svar_global_identification_check trend_component_model \
    var_expectation_model var_model varexobs write_latex_dynamic_model \
    write_latex_original_model write_latex_static_model write_latex_steady_state_model";

/// Skipped up to their `end;`.
pub const SKIPPED_BLOCKS: &str = "conditional_forecast_paths deterministic_trends epilogue \
    filter_initial_state generate_irfs heteroskedastic_shocks homotopy_setup init2shocks \
    irf_calibration matched_irfs matched_irfs_weights matched_moments moment_calibration mshocks \
    occbin_constraints optim_weights osr_params_bounds pac_target_info \
    ramsey_constraints shock_groups svar_identification";

/// Dynare 6's statements that change earlier ones.
pub const EDITS: &str = "model_remove model_replace var_remove";

/// A statement one keystroke away from one of these is a slip, not MATLAB.
pub const OFTEN_MISTYPED: &str = "varexo parameters model initval endval histval shocks varobs \
    steady check stoch_simul steady_state_model estimated_params estimation \
    predetermined_variables planner_objective ramsey_model discretionary_policy calib_smoother \
    shock_decomposition forecast";
