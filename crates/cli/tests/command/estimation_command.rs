//! A file's `estimation` command, under `infoset run`.

use crate::assert_near;
use crate::estimate::{MEAN, SAMPLE, assert_marginal, conjugate, desk, number};

fn steps(commands: &str, flags: &str) -> serde_json::Value {
    desk(&format!("{MEAN}{commands}")).json(&format!("run model.mod {flags}"))["steps"].take()
}

#[test]
fn it_samples_as_the_file_asks_and_later_commands_use_the_mean() {
    let commands =
        "estimation(datafile=y, nobs=6, mh_replic=8000, mh_nblocks=3, mh_drop=0.25); steady;";
    let (steps, [mean, _, marginal]) = (steps(commands, ""), conjugate(&SAMPLE[..6]));
    let (found, mu) = (&steps[0], &steps[0]["parameters"]["mu"]);
    assert_eq!(
        [&found["chains"], &found["draws"], &found["warmup"]],
        [3, 6000, 2000]
    );
    assert_near(&mu["mean"], mean, 4.0 * number(&mu["monte_carlo_error"]));
    assert_marginal(found, marginal, 0.02);
    assert_near(&steps[1]["steady_state"]["y"], number(&mu["mean"]), 1e-12);
}

#[test]
fn without_draws_later_commands_use_the_mode_or_the_start() {
    let at_mode = steps("estimation(datafile=y, mh_replic=0); steady;", "");
    assert_near(
        &at_mode[1]["steady_state"]["y"],
        conjugate(&SAMPLE)[0],
        1e-6,
    );
    let at_start = steps(
        "estimation(datafile=y, mh_replic=0, mode_compute=0); steady;",
        "",
    );
    assert_eq!(at_start[0]["method"], "start");
    assert_near(&at_start[1]["steady_state"]["y"], 1.0, 1e-12);
}

#[test]
fn flags_override_the_files_options() {
    let found = steps(
        "estimation(datafile=absent, mh_replic=20000);",
        "--data y.csv --draws 50 --chains 1",
    );
    assert_eq!([&found[0]["chains"], &found[0]["draws"]], [1, 50]);
}

#[test]
fn it_writes_responses_the_smoother_and_a_forecast_when_asked() {
    let command =
        "estimation(datafile=y, mh_replic=400, bayesian_irf, irf=3, smoother, forecast=2) y;";
    let desk = desk(&format!("{MEAN}{command}"));
    let found = &desk.json("run model.mod")["steps"][0];
    let mean = number(&found["parameters"]["mu"]["mean"]);
    assert_near(&found["forecast"]["y"][1], mean, 1e-10);
    assert_near(&found["smoothed"]["y"][2], SAMPLE[2], 1e-10);
    assert_eq!(
        desk.read("model-results/1-estimation/irf-e.csv")
            .lines()
            .count(),
        4
    );
}

#[test]
fn loglinear_takes_the_logarithm_of_the_data() {
    let model = "
        var y; varexo e; parameters mu; mu = 0;
        model; y = exp(mu + e); end;
        steady_state_model; y = exp(mu); end;
        shocks; var e; stderr 2; end;
        varobs y;
        estimated_params; mu, normal_pdf, 1, 0.5; end;";
    let in_logs = desk(&format!(
        "{model} estimation(datafile=y, loglinear, logdata, mh_replic=0);"
    ));
    let in_levels = desk(&format!(
        "{model} estimation(datafile=y, loglinear, mh_replic=0);"
    ));
    in_levels.refuses("run model.mod", &["-0.5", "logdata"]);
    in_levels.write(
        "y.csv",
        format!("y\n{}\n", SAMPLE.map(|y| y.exp().to_string()).join("\n")),
    );
    let by_option = desk(&format!(
        "{model} options_.logdata = 1;\nestimation(datafile=y, loglinear, mh_replic=0);"
    ));
    for desk in [in_logs, in_levels, by_option] {
        let found = &desk.json("run model.mod")["steps"][0];
        assert_near(
            &found["log_marginal_likelihood"],
            conjugate(&SAMPLE)[2],
            1e-6,
        );
    }
}
