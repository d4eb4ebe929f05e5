//! Commands, their options, and the model at each.

use infoset_model::{Command, ErrorKind, Step, StochSimul};
use nalgebra::{dmatrix, dvector};

use crate::{AR, assert_mentions, failure, file, linearize, model, warnings};

fn steps(text: &str) -> Vec<Step> {
    file(text).steps().collect::<Result<_, _>>().unwrap()
}

fn simulation(step: &Step) -> &StochSimul {
    match &step.command {
        Command::StochSimul(options) => options,
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_command_sees_the_values_in_force() {
    let text = format!(
        "{AR}resid(1); steady(solve_algo=2); check;\nrho = 0.7; stoch_simul;\nrho = 0.9; stoch_simul;"
    );
    let seen: Vec<_> = steps(&text)
        .iter()
        .map(|step| (step.location.line, step.model.parameter_values()[0]))
        .collect();
    assert_eq!(seen, [(6, 0.5), (6, 0.5), (6, 0.5), (7, 0.7), (8, 0.9)]);
    assert_eq!(model(&text).parameter_values(), [0.7]);
}

#[test]
fn shocks_may_follow_steady() {
    let system = linearize(&format!("{AR}steady; rho = 0.9; shocks; var e = 9; end;"));
    assert_eq!((system.lag[0], system.shock_covariance[0]), (-0.5, 9.0));
}

#[test]
fn options_last_until_they_are_set_again() {
    let steps = steps(&format!(
        "{AR}stoch_simul(IRF=12, hp_filter=1600, nograph, irf_shocks=(e), graph_format=(eps, pdf), // why
         conditional_variance_decomposition=[1 4:6, 10]) y; stoch_simul(graph, hp_filter=0);"
    ));
    let (first, second) = (simulation(&steps[0]), simulation(&steps[1]));
    assert_eq!(
        (first.irf, first.hp_filter, first.nograph, first.ar),
        (12, Some(1600.0), true, 5)
    );
    assert_eq!(first.conditional_variance_decomposition, [1, 4, 5, 6, 10]);
    assert_eq!(
        (second.irf, second.hp_filter, second.nograph),
        (12, None, false)
    );
    assert_eq!((first.variables.len(), second.variables.len()), (1, 0));
}

#[test]
fn data_commands_have_their_options() {
    let steps = steps(&format!(
        "{AR}calib_smoother(datafile='../my data (1).csv', first_obs=3, prefilter=1) y;
         shock_decomposition(parameter_set=calibration, datafile=us.xlsx, nobs=20); forecast(periods=8, conf_sig=0.68);"
    ));
    let [
        Command::CalibSmoother(smoother),
        Command::ShockDecomposition(decomposition),
        Command::Forecast(forecast),
    ] = [&steps[0].command, &steps[1].command, &steps[2].command]
    else {
        panic!("{steps:?}")
    };
    assert_eq!(
        (smoother.datafile.as_deref(), smoother.prefilter),
        (Some("../my data (1).csv"), true)
    );
    assert_eq!(
        (
            decomposition.datafile.as_deref(),
            decomposition.first_obs,
            decomposition.nobs
        ),
        (Some("us.xlsx"), Some(3), Some(20))
    );
    assert_eq!((forecast.periods, forecast.conf_sig), (8, 0.68));
}

#[test]
fn agents_see_the_directive_or_else_varobs_under_partial_information() {
    let base = "var y z; varexo e; model; y = e; z = y; end; varobs y;";
    assert_eq!(model(base).agents_observe(), None);
    let text = format!("{base} stoch_simul; stoch_simul(partial_information);");
    assert_eq!(model(&text).agents_observe().unwrap(), ["y"]);
    let partial: Vec<bool> = steps(&text)
        .iter()
        .map(|step| step.model.agents_observe().is_some())
        .collect();
    assert_eq!(partial, [false, true]);
    assert_eq!(
        model(&format!("{text} // infoset: agents_observe z, y"))
            .agents_observe()
            .unwrap(),
        ["z", "y"]
    );
}

#[test]
fn nothing_that_changes_a_number_is_ignored_in_silence() {
    for (command, part) in [
        ("stoch_simul(order=2);", "`order=2`"),
        ("stoch_simul(bandpass_filter=[6 32]);", "no moments"),
        ("stoch_simul(qz_criterium=1.1);", "`qz_criterium`"),
        ("stoch_simul(quite_new_thing=3);", "may differ"),
        (
            "filter_initial_state; y(0) = 0.1; end;",
            "every result that uses data",
        ),
    ] {
        assert!(
            warnings(&format!("{AR}{command}")).concat().contains(part),
            "{command}"
        );
    }
    assert!(
        warnings("var y; model; y = y(-1)^2; end; stoch_simul;")[0]
            .contains("default is `order=2`")
    );
    assert_eq!(
        warnings(&format!("{AR}stoch_simul(nodisplay, pruning);")),
        [""; 0]
    );
    assert!(
        simulation(&steps(&format!("{AR}stoch_simul(one_sided_hp_filter=1600);"))[0]).nomoments
    );
    for command in [
        "calib_smoother(heteroskedastic_filter);",
        "shock_decomposition(parameter_set=posterior_mode);",
        "filter_initial_state; y(0) = 0.1; end; calib_smoother;",
    ] {
        assert_eq!(
            failure(&format!("{AR}{command}")).kind(),
            ErrorKind::Unsupported
        );
    }
}

const POLICY: &str = "var p x; varexo u; parameters beta; beta = 0.9; model(linear); p = beta*p(+1) + 0.1*x + u(-1) + 2; end;";

#[test]
fn a_planner_has_the_derivatives_of_the_loss() {
    for objective in [
        "p^2 + 0.5*(x - 1)^2 + p*x/4",
        "-(p*p + (x - 1)^2/2 + 0.25*p*x)",
    ] {
        let text = format!(
            "{POLICY} planner_objective {objective}; discretionary_policy(instruments=(x), planner_discount=beta^2, irf=3);"
        );
        let planner = linearize(&text).planner.unwrap();
        assert_eq!(
            planner.hessian,
            dmatrix![2.0, 0.25, 0.0; 0.25, 1.0, 0.0; 0.0, 0.0, 0.0]
        );
        assert_eq!(
            (planner.gradient, planner.constant),
            (dvector![0.0, -1.0, 0.0], 0.5)
        );
        assert_eq!(
            (planner.commitment, planner.instruments, planner.discount),
            (false, vec![1], 0.81)
        );
        assert_eq!(planner.constants, dvector![-2.0, 0.0]);
        assert_eq!(simulation(&steps(&text)[0]).irf, 3);
    }
}

#[test]
fn ramsey_model_applies_to_every_command() {
    let steps = steps(&format!(
        "{POLICY} planner_objective p^2; steady; ramsey_model(planner_discount=beta); stoch_simul;"
    ));
    assert_eq!(steps.len(), 2);
    assert!(
        steps
            .iter()
            .all(|step| step.model.linearize().unwrap().planner.unwrap().commitment)
    );
}

#[test]
fn discretion_takes_only_linear_quadratic_problems() {
    assert_mentions(
        &failure(&format!(
            "{POLICY} planner_objective p^4; discretionary_policy(instruments=(x));"
        )),
        "not quadratic",
    );
    assert_mentions(
        &failure(&format!(
            "{POLICY} planner_objective p(-1)^2; ramsey_model;"
        )),
        "current period",
    );
    assert_mentions(
        &failure(&format!("{POLICY} ramsey_model;")),
        "`planner_objective`",
    );
    assert_mentions(
        &failure(&format!(
            "{POLICY} planner_objective p^2; discretionary_policy;"
        )),
        "1 instrument",
    );
    assert_mentions(
        &failure(
            "var p x; model; p = abs(x); end; planner_objective p^2; discretionary_policy(instruments=(x));",
        ),
        "not linear",
    );
}

#[test]
fn a_linear_quadratic_planner_keeps_steady_state_where_that_is_zero() {
    let policy = |constant: &str, command: &str| {
        let equations = POLICY.replace("0.1*x", "0.1*(x - STEADY_STATE(x))");
        let equations = equations.replace(" + 2;", constant);
        format!(
            "{equations} planner_objective p^2 + x^2; {command}(instruments=(x), planner_discount=beta);"
        )
    };
    for command in ["ramsey_model", "discretionary_policy"] {
        let system = linearize(&policy(";", command));
        assert!(system.planner.is_some() && system.current[(0, 1)] == -0.1);
    }
    // With a constant p rests at 2/(1 − β), where no multiplier can meet its condition but p = 0.
    assert_mentions(
        &failure(&policy(" + 2;", "ramsey_model")),
        "no steady state",
    );
    assert_mentions(
        &failure(&policy(" + 2;", "discretionary_policy")),
        "only where it is zero",
    );
}
