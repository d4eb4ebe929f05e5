//! The `estimation` command, and what it leaves for later ones.

use infoset_model::ErrorKind::{self, Name, Unsupported, Value};
use infoset_model::{Command, Estimation, ModelFile, Settings, Step};
use nalgebra::dmatrix;

use crate::{AR, assert_marked, assert_mentions, file, warnings};

const BLOCK: &str = "estimated_params; rho, 0.1; stderr e, 1; end;\n";

#[track_caller]
fn options(commands: &str) -> Estimation {
    let step = file(&format!("{AR}{BLOCK}{commands}")).estimation();
    match step
        .unwrap_or_else(|error| panic!("{error}"))
        .unwrap()
        .command
    {
        Command::Estimation(options) => options,
        other => panic!("{other:?}"),
    }
}

/// The last step, after each `estimation` has found `values`.
fn after(file: &ModelFile, values: &[f64]) -> Result<Step, infoset_model::Error> {
    let (mut steps, mut last) = (file.steps(), None);
    while let Some(step) = steps.next() {
        if matches!(last.insert(step?).command, Command::Estimation(_)) {
            steps.adopt(values);
        }
    }
    Ok(last.unwrap())
}

#[test]
fn the_defaults_are_dynares() {
    let o = options("estimation;");
    assert_eq!(
        (o.mh_replic, o.mh_nblocks, o.mh_drop, o.irf),
        (20_000, 2, 0.5, 40)
    );
    assert_eq!((o.presample, o.forecast, o.particles), (0, 0, None));
    assert!(o.find_mode && !(o.sequential || o.smoother || o.bayesian_irf || o.nograph));
    assert!(file(AR).estimation().unwrap().is_none());
}

#[test]
fn options_are_read_from_the_command_from_matlab_and_from_earlier_commands() {
    let o = options(
        "stoch_simul(irf=12, noprint, order=2);
        options_.mh_nblck = 3;
        options_.presample = 9;
        estimation(datafile='us.xlsx', xls_sheet=Q, first_obs=3, nobs=50, prefilter=1, presample=4,
          mh_replic=1e3, MH_DROP=0.2, mode_compute=0, bayesian_irf, smoother, forecast=8, nograph) y;",
    );
    let sample = &o.sample;
    assert_eq!(sample.variables, ["y"]);
    assert_eq!(
        (sample.datafile.as_deref(), sample.xls_sheet.as_deref()),
        (Some("us.xlsx"), Some("Q"))
    );
    assert_eq!((sample.first_obs, sample.nobs), (Some(3), Some(50)));
    assert_eq!(
        (o.presample, o.mh_replic, o.mh_nblocks, o.mh_drop),
        (4, 1000, 3, 0.2)
    );
    assert_eq!((o.irf, o.forecast), (12, 8));
    assert!(sample.prefilter && o.bayesian_irf && o.smoother && o.nograph && o.noprint);
    assert!(!o.find_mode);

    let o = options(
        "estimation(posterior_sampling_method='hssmc',
          posterior_sampler_options=('steps', 25, 'particles', 5000));",
    );
    assert_eq!((o.sequential, o.particles), (true, Some(5000)));
}

#[test]
fn tuning_is_accepted_and_missing_output_is_warned_of() {
    let tuned =
        "estimation(mh_jscale=0.3, mode_compute=my_search, optim=('MaxIter', 2), tex, order=1,
        kalman_algo=1, plot_priors=0, mode_check, lik_init=3, diffuse_filter, prior_trunc=0,
        posterior_sampling_method='random_walk_metropolis_hastings', geweke_interval=[0.2 0.5]);";
    assert_eq!(options(tuned), options("estimation;"));
    assert_eq!(warnings(&format!("{AR}{BLOCK}{tuned}")), [""; 0]);
    for (option, part) in [
        ("moments_varendo", "not produced"),
        ("filtered_vars", "not produced"),
        ("conditional_variance_decomposition=4", "later commands"),
        ("mode_file=earlier", "not read"),
        ("mh_conf_sig=0.95", "90%"),
        ("posterior_sampling_method='slice'", "takes the place"),
        ("something_quite_new", "not known"),
    ] {
        let command = format!("estimation({option});");
        assert_eq!(options(&command), options("estimation;"));
        let found = warnings(&format!("{AR}{BLOCK}{command}"));
        assert!(found.len() == 1 && found[0].contains(part), "{found:?}");
    }
}

#[test]
fn what_would_change_the_answer_stops_that_step_alone() {
    #[rustfmt::skip]
    let cases: &[(&str, ErrorKind, &str)] = &[
        ("estimation(§order=2);", Unsupported, "`order=2`"),
        ("estimation(§lik_init=4);", Unsupported, "stationary distribution"),
        ("estimation(§dsge_var=0.8);", Unsupported, "would change the result"),
        ("estimation(§endogenous_prior);", Unsupported, "would change the result"),
        ("estimation(§load_mh_file);", Unsupported, "would change the result"),
        ("estimation(§prior_trunc=0.01);", Unsupported, "give bounds"),
        ("estimation(§nobs=[40:50]);", Unsupported, "each sample"),
        ("§filter_initial_state; y(0) = 1; end; estimation;", Unsupported, "filter_initial_state"),
        ("§options_.lik_init = 5;\nestimation;", Unsupported, "`lik_init=5`"),
        ("§options_.mh_replic = f(1);\nestimation;", Unsupported, "not run"),
        ("estimation(§mh_drop=1);", Value, "below 1"),
        ("estimation(§mh_nblocks=0);", Value, "at least 1"),
        ("estimation(§mh_replic);", Value, "needs a number"),
        ("estimation(§presample=-1);", Value, "whole number"),
        ("estimation(§posterior_sampling_method='hsmc');", Value, "did you mean `hssmc`"),
        ("estimation(§posterior_sampler_options=('particles'));", Value, "positive number"),
        ("estimation(§mh_replics=1);", Name, "did you mean `mh_replic`"),
        ("estimation §z;", Name, "not declared"),
    ];
    for &(commands, kind, part) in cases {
        let marked = format!("{AR}{BLOCK}check;\n{commands}");
        let file = file(&marked.replace('§', ""));
        let mut steps = file.steps();
        assert!(file.model().is_ok() && steps.next().unwrap().is_ok());
        assert_marked(&steps.next().unwrap().unwrap_err(), &marked, kind, part);
        assert_marked(&file.estimation().unwrap_err(), &marked, kind, part);
    }
}

#[test]
fn estimation_needs_neither_earlier_commands_nor_the_values_that_it_replaces() {
    for before in ["identification;", "shock_decomposition(init_state=1);"] {
        let file = file(&format!("{AR}{BLOCK}{before} estimation;"));
        let model = file.estimation().unwrap().unwrap().model;
        assert_eq!(model.estimated_parameters().unwrap().len(), 2);
    }
}

#[test]
fn with_nothing_to_estimate_it_is_the_smoother() {
    let file = file(&format!("{AR}estimation(datafile=d, smoother); check;"));
    let steps: Vec<Step> = file.steps().collect::<Result<_, _>>().unwrap();
    assert!(matches!(&steps[0].command, Command::CalibSmoother(o) if o.datafile.is_some()));
    assert!(steps.len() == 2 && file.estimation().unwrap().is_none());
}

const TWO_SHOCKS: &str = "var y; varexo e u; parameters rho mean level;
    rho = 0.5; model; y = mean + rho*y(-1) + e + u; end;
    steady_state_model; y = 2; mean = 2*(1 - rho); end;
    shocks; var e = 1; var u = 4; corr e, u = 0.5; end; varobs y;
    estimated_params; rho, 0.1; stderr e, 1; end;
    estimation;";

#[test]
fn later_commands_use_the_estimates_until_they_are_overridden() {
    let last = |rest: &str| {
        let text = format!("{TWO_SHOCKS} {rest} stoch_simul;");
        let settings = Settings::default().set("rho", 0.3);
        let file = ModelFile::parse("a", text.as_bytes(), &settings).unwrap();
        let model = after(&file, &[0.75, 3.0]).unwrap().model;
        let covariance = model.linearize().unwrap().shock_covariance;
        (model.parameter_values().to_vec(), covariance)
    };
    assert_eq!(
        last("level = mean + rho;"),
        (vec![0.75, 0.5, 1.25], dmatrix![9.0, 3.0; 3.0, 4.0])
    );
    assert_eq!(
        last("rho = 0; level = 1; shocks; var e = 25; end;"),
        (vec![0.0, 2.0, 1.0], dmatrix![25.0, 3.0; 3.0, 4.0])
    );
    assert_eq!(
        last("level = 1; estimated_params; mean_free, 0; end;").0,
        [0.75, 0.5, 1.0]
    );
    assert_eq!(
        last("level = 1; estimated_params; level, 0; stderr u, 1; end; estimation;"),
        (vec![0.75, 0.5, 0.75], dmatrix![9.0, 4.5; 4.5, 9.0])
    );
}

#[test]
fn a_later_block_does_not_reach_back() {
    let text = format!("{AR}{BLOCK}estimation; estimated_params; stderr y, 1; end; estimation;");
    let model = file(&text).estimation().unwrap().unwrap().model;
    let system = model.with_estimates(&[0.5, 1.0]).unwrap().linearize();
    assert_eq!(system.unwrap().measurement_covariance, dmatrix![0.0]);
}

#[test]
fn estimates_that_are_not_adopted_or_do_not_fit_stop_the_next_command() {
    let file = file(&format!("{TWO_SHOCKS} stoch_simul;"));
    let error = file.steps().nth(1).unwrap().unwrap_err();
    assert_eq!(error.location().unwrap().line, 6);
    assert_mentions(&error, "needs the parameter `rho`");
    assert_mentions(&after(&file, &[0.5]).unwrap_err(), "got 1 value for 2");
    let mut steps = file.steps();
    steps.adopt(&[0.5, 1.0]);
    assert_mentions(&steps.next().unwrap().unwrap_err(), "only after");
    assert!(steps.next().is_none());
}
