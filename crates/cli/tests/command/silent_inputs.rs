//! Statements and options that change a number, each of which is carried out, warned of or refused.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::{Desk, assert_near, assert_starts};

const SERIES: [f64; 8] = [0.4, 1.3, 0.9, 2.1, 2.2, 3.4, 3.1, 4.3];
const AR: &str = "var y; varexo e; parameters rho g; rho = 0.5; g = 0.5;
model(linear); y = rho*y(-1) + e; end; shocks; var e; stderr 0.4; end; varobs y;\n";
const DRIFT: &str = "var y mu; varexo e u; parameters g; g = 0.5;
model(linear); y = mu + e; mu = mu(-1) + g + u; end;
steady_state_model; mu = 0; y = 0; end; steady(nocheck);
shocks; var e; stderr 0.3; var u; stderr 0.2; end; varobs y;\n";

fn desk(model: &str) -> Desk {
    let desk = Desk::with(model);
    desk.write(
        "y.csv",
        format!("y\n{}\n", SERIES.map(|y| y.to_string()).join("\n")),
    );
    desk
}

fn warns(report: &Value, part: &str) -> bool {
    report["warnings"].to_string().contains(part)
}

#[test]
fn a_trend_counts_wherever_it_stands_before_the_data_are_used() {
    let gaps: Vec<f64> = (1..)
        .zip(SERIES)
        .map(|(t, y)| y - 0.5 * f64::from(t))
        .collect();
    let term =
        |error: f64, variance: f64| -0.5 * ((TAU * variance).ln() + error * error / variance);
    let later = gaps
        .windows(2)
        .map(|pair| term(pair[1] - 0.5 * pair[0], 0.16));
    let expected = term(gaps[0], 0.16 / 0.75) + later.sum::<f64>();
    for before in ["", "stoch_simul;"] {
        let desk = desk(&format!("{AR}{before} observation_trends; y (g); end;"));
        assert_near(
            &desk.json("likelihood model.mod --data y.csv")["log_likelihood"],
            expected,
            1e-10,
        );
        assert_starts(
            &desk.json("filter model.mod --data y.csv")["filtered"]["y"],
            &SERIES,
        );
        let forecast = desk.json("forecast model.mod --data y.csv");
        assert_starts(
            &forecast["forecast"]["y"],
            &[4.5 + 0.5 * gaps[7], 5.0 + 0.25 * gaps[7]],
        );
        assert_starts(
            &desk.json("smooth model.mod --data y.csv --agents-observe y")["smoothed"]["y"],
            &SERIES,
        );
    }
}

#[test]
fn an_estimated_trend_is_the_least_squares_slope() {
    let blocks = "rho = 0; observation_trends; y (g); end; estimated_params; g, 0; end;";
    let report = desk(&format!("{AR}{blocks}")).json("estimate model.mod --data y.csv");
    let moment: f64 = (1..).zip(SERIES).map(|(t, y)| f64::from(t) * y).sum();
    assert_near(&report["parameters"]["g"]["mode"], moment / 204.0, 1e-7);
    assert_near(
        &report["parameters"]["g"]["standard_error"],
        0.4 / 204.0_f64.sqrt(),
        1e-7,
    );
    assert!(!warns(&report, "say nothing"));
}

#[test]
fn what_the_filter_cannot_do_stops_every_command_that_uses_data() {
    for (statement, part) in [
        (
            "filter_initial_state; y(0) = 1; end;",
            "filter_initial_state",
        ),
        (
            "heteroskedastic_shocks; var e; periods 2; scales 3; end;",
            "heteroskedastic_shocks",
        ),
        ("observation_trends; y (y); end;", "not a parameter"),
        (
            "if f(1)\nobservation_trends; y (1); end;\nend",
            "observation_trends",
        ),
        ("estimation(lik_init=4);", "lik_init=4"),
        (
            "estimation(conditional_likelihood);",
            "conditional_likelihood",
        ),
    ] {
        let desk = desk(&format!(
            "{AR}estimated_params; rho, beta_pdf, 0.5, 0.2; end; stoch_simul;\n{statement}"
        ));
        desk.text("moments model.mod");
        for command in [
            "likelihood",
            "filter",
            "smooth",
            "forecast",
            "estimate",
            "compare --agents-observe y",
        ] {
            desk.refuses(&format!("{command} model.mod --data y.csv"), &[part]);
        }
    }
    let known_ahead = AR
        .replace("+ e;", "+ e + tax;")
        .replace("varexo e;", "varexo e; varexo_det tax;");
    for block in ["shocks", "mshocks"] {
        let desk = desk(&format!(
            "{known_ahead}stoch_simul; {block}; var tax; periods 2; values 1; end;"
        ));
        desk.refuses("forecast model.mod --data y.csv", &["varexo_det"]);
    }
}

#[test]
fn a_change_before_the_estimation_command_is_warned_of() {
    let desk = desk(&format!(
        "{AR}stoch_simul; shocks; var y = 1; end; estimated_params; rho, 0.5; end; estimation;"
    ));
    assert!(warns(
        &desk.json("likelihood model.mod --data y.csv"),
        "changes between"
    ));
}

#[test]
fn a_drift_that_is_dropped_is_warned_of() {
    // Both values are dense normal densities of the differences.
    let report = desk(DRIFT).json("likelihood model.mod --data y.csv");
    assert_near(&report["log_likelihood"], -22.668418, 1e-6);
    assert!(
        ["equation 2", "drift", "observation_trends"]
            .iter()
            .all(|part| warns(&report, part))
    );
    let with_trend = desk(&format!("{DRIFT}observation_trends; y (g); end;"));
    assert_near(
        &with_trend.json("likelihood model.mod --data y.csv")["log_likelihood"],
        -5.945896,
        1e-6,
    );
    assert!(warns(&desk(DRIFT).json("run model.mod"), "equation 2"));
    assert!(!warns(
        &desk(DRIFT).json("solve model.mod --set g=0"),
        "equation 2"
    ));
    let estimated = desk(&format!(
        "{DRIFT}g = 0; estimated_params; g, 0; stderr e, 0.3; end; estimation;"
    ));
    let output = estimated.run("estimate model.mod --data y.csv");
    assert!(String::from_utf8_lossy(&output.stderr).contains("equation 2"));
}

#[test]
fn simulations_start_from_histval() {
    let model = "var y z; varexo e; model(linear); y = 0.5*y(-1) + e; z = 1 + y(-2); end;
        histval; y(0) = 10; y(-1) = 4; end; shocks; var e; stderr 1e-9; end;\n";
    let desk = desk(&format!("{model}stoch_simul(periods=5, drop=0, irf=0);"));
    let paths = &desk.json("run model.mod")["steps"][0]["simulation"];
    assert_starts(&paths["y"], &[5.0, 2.5, 1.25, 0.625, 0.3125]);
    assert_starts(&paths["z"], &[5.0, 11.0, 6.0]);
    for flags in ["", "--agents-observe z"] {
        let report = desk.json(&format!("simulate model.mod --drop 2 {flags}"));
        assert_starts(&report["simulation"]["y"], &[1.25, 0.625]);
    }
}

#[test]
fn a_history_that_is_not_known_stops_only_what_starts_from_it() {
    let model = "var y; varexo e; model; y = y(-1)^0.5*exp(e); end; initval; y = 1; end; shocks; var e = 1; end;\n";
    for rest in [
        "histval_file(datafile='h.csv');",
        "histval; y(0) = f(1); end;",
        "histval; y(0) = 0; end; stoch_simul(loglinear);",
    ] {
        let desk = desk(&format!("{model}{rest}"));
        for command in ["solve", "irf", "moments"] {
            desk.text(&format!("{command} model.mod"));
        }
        desk.refuses("simulate model.mod", &["hist"]);
    }
}

#[test]
fn a_steady_state_that_rests_on_the_logarithm_of_zero_is_refused() {
    let model = |rest: &str, start: &str| {
        format!(
            "var y b lb; varexo e; model; y = y(-1)^0.5*exp(e); {rest} end; {start} shocks; var e; stderr 0.01; end;"
        )
    };
    let (guess, block) = (
        "initval; y = 1.2; b = 0.5; end;",
        "steady_state_model; y = 1; b = 5e-17; lb = ",
    );
    for (rest, start, name) in [
        ("b = exp(lb);", guess.to_owned(), "`lb`"),
        ("lb = log(b);", format!("{block} log(b); end;"), "`lb`"),
        (
            "lb = b/STEADY_STATE(b) - 1;",
            format!("{block} 0; end;"),
            "`b`",
        ),
        ("lb = log(b/b(-1));", format!("{block} 0; end;"), "`b`"),
    ] {
        desk(&model(&format!("b = 0.5*b(-1) + y - 1; {rest}"), &start))
            .refuses("moments model.mod", &[name, "zero"]);
    }
    for term in ["exp(-q)", "exp(100*q)", "1/q"] {
        let equations = format!("model; y = 0.5*y(-1) + e; {term} = exp(y) - 1; end;");
        let text = format!("var y q; varexo e; {equations} initval; q = 0.1; end;");
        desk(&text).refuses("moments model.mod", &["`q`", "zero"]);
    }
    // A level that is small, and not zero, has a logarithm.
    for size in [1e-6, 1e-14] {
        let start = format!("initval; y = 1; b = {size}; lb = log(b); end;");
        let text = model(&format!("b = 0.5*b(-1) + {size}*y; lb = log(b);"), &start);
        assert_near(
            &desk(&text).json("moments model.mod")["mean"]["lb"],
            f64::ln(2.0 * size),
            1e-8,
        );
    }
}

#[test]
fn the_options_of_run_are_taken_whole() {
    let run = |commands: &str| desk(&format!("{AR}rho = 0.999;\n{commands}")).json("run model.mod");
    assert_near(
        &run("stoch_simul(ar=1200, irf=0);")["steps"][0]["autocorrelation"]["y"][1199],
        0.999_f64.powi(1200),
        1e-10,
    );
    assert!(warns(
        &run("stoch_simul(periods=100, irf=0);"),
        "`drop=100` leaves none of `periods=100`"
    ));
    let report = run("stoch_simul(periods=120, irf=0); forecast;");
    assert_eq!(report["steps"][1]["periods"].as_array().unwrap().len(), 5);
    assert!(warns(&report, "the horizon is 5"));
    let report = run(
        "estimated_params; rho, 0.5; end; estimation(datafile=y, mode_compute=0, forecast=1, conf_sig=0.95);",
    );
    assert_near(
        &report["steps"][0]["upper"]["y"][0],
        0.5 * 4.3 + 1.959_963_985 * 0.4,
        1e-8,
    );
}

#[test]
fn the_flag_says_what_a_second_block_of_estimated_parameters_does() {
    let desk = desk(&format!(
        "{AR}estimated_params; rho, 0.5; end; estimated_params; stderr e, 1; end;"
    ));
    for (flag, count, is_warned) in [
        ("", 1, true),
        ("--dynare 5", 1, false),
        ("--dynare 6", 2, false),
    ] {
        let output = desk.run(&format!("estimate model.mod --data y.csv --json {flag}"));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["parameters"].as_object().unwrap().len(), count);
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("--dynare 6"),
            is_warned
        );
    }
}
