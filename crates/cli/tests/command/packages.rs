//! Replication packages as they are published, against what `scripts/record_dynare_packages.py`
//! recorded from Dynare 5.3.

use serde_json::Value;

use crate::{Desk, assert_near, checkout, numbers};

fn desk() -> Desk {
    let desk = Desk::new();
    let folder = checkout().join("crates/cli/tests/command/records/packages");
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
    }
    desk
}

fn dynare(case: &str) -> Value {
    let all: Value = serde_json::from_str(include_str!("records/packages/dynare.json")).unwrap();
    all[case].clone()
}

#[track_caller]
fn assert_series(ours: &Value, theirs: &Value, tolerance: f64) {
    let is_declared = |entry: &(&String, &Value)| !entry.0.starts_with("AUX_");
    for (name, expected) in theirs.as_object().unwrap().iter().filter(is_declared) {
        let (found, expected) = (numbers(&ours[name]), numbers(expected));
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance;
        assert!(
            found.len() == expected.len() && found.iter().zip(&expected).all(is_near),
            "{name}: {found:?} against {expected:?}"
        );
    }
}

/// The record has the first three periods and the last.
#[track_caller]
fn assert_decomposition(step: &Value, theirs: &Value, tolerance: f64) {
    let (parts, theirs) = (
        step["decomposition"]["y"].as_object().unwrap(),
        theirs["decomposition"].as_array().unwrap(),
    );
    assert_eq!(parts.len(), theirs.len());
    for (ours, theirs) in parts.values().zip(theirs) {
        let last = ours.as_array().unwrap().len() - 1;
        for (t, expected) in [0, 1, 2, last].into_iter().zip(numbers(theirs)) {
            assert_near(&ours[t], expected, tolerance);
        }
    }
}

#[track_caller]
fn assert_responses(report: &Value, theirs: &Value) {
    for (key, expected) in theirs["irfs"].as_object().unwrap() {
        let (variable, shock) = key.split_once('_').unwrap();
        for (t, expected) in numbers(expected).into_iter().enumerate() {
            assert_near(&report["irf"][shock][variable][t], expected, 1e-8);
        }
    }
}

fn warns(report: &Value, part: &str) -> bool {
    report["warnings"].to_string().contains(part)
}

fn smets_wouters(desk: &Desk) -> String {
    let example = desk.read("examples/smets_wouters.mod");
    example.split("stoch_simul(").next().unwrap().to_owned() + &desk.read("smets_wouters.txt")
}

#[test]
fn smets_and_wouters_run_from_their_data_and_mode_files() {
    let (desk, theirs) = (desk(), dynare("smets_wouters"));
    desk.write("sw.mod", smets_wouters(&desk));
    let run = desk.json("run sw.mod");
    let (estimation, height) = (&run["steps"][0], theirs["log_posterior"].as_f64().unwrap());
    assert_near(&estimation["mode"]["log_posterior"], height, 1e-6);
    assert_near(
        &estimation["laplace"],
        theirs["laplace"].as_f64().unwrap(),
        1e-6,
    );
    assert_decomposition(&run["steps"][1], &theirs, 1e-6);
    assert!(!warns(&run, "mode_file"), "{}", run["warnings"]);

    // The other commands take the same data, options and values.
    let likelihood = desk.json("likelihood sw.mod");
    let expected = estimation["mode"]["log_likelihood"].as_f64().unwrap();
    assert_near(&likelihood["log_likelihood"], expected, 1e-6);
    assert!(warns(&likelihood, "values in `mode_file`"));
    desk.refuses(
        "likelihood sw.mod --agents-observe c,i,w,pi,R",
        &["--lik-init 1"],
    );
    desk.text("likelihood sw.mod --agents-observe c,i,w,pi,R --lik-init 1");
}

#[test]
fn a_mode_file_that_does_not_fit_is_named() {
    let desk = desk();
    let text = smets_wouters(&desk).replace("shock_decomposition", "//");
    desk.write("sw.mod", text.replace("first_obs=1", "first_obs=100"));
    assert!(warns(
        &desk.json("run sw.mod"),
        "not the mode of this posterior"
    ));
    desk.write(
        "sw.mod",
        text.replace(
            "  g_on_a, ",
            "  stderr ygr, inv_gamma_pdf, 0.1, 2; g_on_a, ",
        ),
    );
    desk.refuses("run sw.mod", &["no value for `stderr ygr`"]);
    desk.write("sw.mod", text.replace("=smets_wouters_mode", "=us"));
    desk.refuses("run sw.mod", &["`xparam1`"]);
    // The sample is still the file's.
    assert_eq!(desk.json("likelihood sw.mod")["presample"], 4);
}

#[test]
fn trends_and_a_wide_start_give_dynares_likelihood_smoother_and_forecast() {
    let desk = desk();
    for variant in ["plain", "prefilter", "wide"] {
        let (theirs, define) = (dynare(variant), format!("-D variant=\"{variant}\""));
        let run = desk.json(&format!("run trends.mod {define}"));
        let step = &run["steps"][0];
        assert_near(
            &step["start"]["log_posterior"],
            theirs["log_posterior"].as_f64().unwrap(),
            1e-8,
        );
        assert_series(&step["smoothed"], &theirs["smoothed"], 1e-8);
        assert_series(&step["shocks"], &theirs["shocks"], 1e-8);
        assert_series(&step["forecast"], &theirs["forecast"], 1e-8);
        assert_decomposition(&run["steps"][1], &theirs, 1e-8);

        // `likelihood` solves and filters by another route than estimation does.
        let text = desk.read("trends.mod").replace("stderr 0.7", "stderr 0.8");
        desk.write("moved.mod", text);
        let report = desk.json(&format!(
            "likelihood moved.mod {define} --set rho=0.5 --set g=0.3"
        ));
        assert_near(
            &report["log_likelihood"],
            step["start"]["log_likelihood"].as_f64().unwrap(),
            1e-9,
        );
    }
}

#[test]
fn a_decomposition_after_an_assignment_is_dynares_and_says_so() {
    let run = desk().json("run reassigned.mod");
    assert_decomposition(&run["steps"][1], &dynare("reassigned"), 1e-9);
    assert!(
        warns(&run, "`rho` changed after the smoother of line 15"),
        "{}",
        run["warnings"]
    );
}

#[test]
fn a_decomposition_after_estimation_is_at_the_estimates() {
    let desk = desk();
    let model = desk.read("reassigned.mod");
    let model = model.split("calib_smoother").next().unwrap();
    let last = |prior: &str, draws: usize, rest: &str| {
        let estimation = format!("estimation(datafile=sample, mh_replic={draws}, nograph);");
        desk.write(
            "m.mod",
            format!("{model} estimated_params; rho, 0.5{prior}; end; {estimation}\n{rest}"),
        );
        let run = desk.json("run m.mod");
        // With both variables observed, the second shock to y is y₂ − z₂ − ρy₁.
        let used = (2.9 + 0.4 - run["steps"][1]["shocks"]["e"][1].as_f64().unwrap()) / 2.1;
        (run["steps"][0]["parameters"]["rho"].clone(), used)
    };
    let beta = ", beta_pdf, 0.5, 0.2";
    for (prior, draws, option, key) in [
        ("", 0, "", "mode"),
        ("", 0, ", parameter_set=mle_mode", "mode"),
        (beta, 0, "", "mode"),
        (beta, 400, "", "mean"),
        (beta, 400, ", parameter_set=posterior_mode", "mode"),
        (beta, 400, ", parameter_set=posterior_median", "median"),
    ] {
        let (estimate, used) = last(
            prior,
            draws,
            &format!("rho = 0.1; shock_decomposition(nograph{option});"),
        );
        assert_near(&estimate[key], used, 1e-9);
    }
    for (set, expected) in [("calibration", 0.1), ("prior_mean", 0.5)] {
        let (_, used) = last(
            beta,
            0,
            &format!("rho = 0.1; shock_decomposition(nograph, parameter_set={set});"),
        );
        assert!((used - expected).abs() < 1e-9, "{set}: {used}");
    }
    desk.write(
        "m.mod",
        desk.read("m.mod").replace("prior_mean", "posterior_mean"),
    );
    desk.refuses("run m.mod", &["draws from the posterior"]);
}

#[test]
fn a_planner_takes_the_steady_state_as_given() {
    let (run, theirs) = (desk().json("run planner.mod"), dynare("planner"));
    assert_responses(&run["steps"][0], &theirs);
    assert_near(
        &run["steps"][0]["mean"]["k"],
        theirs["steady_state"][1].as_f64().unwrap(),
        1e-7,
    );
}

#[test]
fn a_calibration_in_matlab_comes_from_dynares_results() {
    let desk = desk();
    desk.refuses(
        "irf hours.mod",
        &["hours_steadystate.m", "sets `weight`", "--calibration"],
    );
    let flag = "--calibration hours_results.mat";
    let report = desk.json(&format!("irf hours.mod {flag}"));
    assert_responses(&report, &dynare("hours"));
    assert_near(
        &desk.json(&format!("solve hours.mod {flag}"))["steady_state"]["h"],
        1.0 / 3.0,
        1e-12,
    );
    assert!(warns(
        &desk.json(&format!("solve hours.mod {flag} --set beta=0.98")),
        "do not follow `beta`"
    ));

    let text = desk.read("hours.mod");
    desk.write("hours.mod", text.replace("delta = 0.025", "delta = 0.1"));
    assert!(warns(
        &desk.json(&format!("solve hours.mod {flag}")),
        "the model file gives to `delta`"
    ));
    desk.write("hours.mod", format!("{text}set_param_value('beta', f(1));"));
    assert!(warns(
        &desk.json(&format!("solve hours.mod {flag}")),
        "after a command"
    ));
    desk.write("hours.mod", text.replace("c + k =", "1.1*c + k ="));
    desk.refuses(
        &format!("solve hours.mod {flag}"),
        &["do not solve the equations", "equation 3"],
    );
    desk.write(
        "hours.mod",
        text.replace(
            "stoch_simul(",
            "varobs c; estimated_params; beta, 0.99; end; stoch_simul(",
        ),
    );
    desk.write("c.csv", "c\n0.7\n0.8\n");
    desk.refuses(
        &format!("estimate hours.mod {flag} --data c.csv"),
        &["cannot follow"],
    );
    desk.refuses(&format!("solve planner.mod {flag}"), &["hours_results.mat"]);
    desk.refuses("solve hours.mod --calibration us.mat", &["has no `M_`"]);
}

#[test]
fn a_steady_state_file_that_sets_no_parameter_is_not_needed() {
    let desk = desk();
    let file = desk.read("hours_steadystate.m");
    desk.write(
        "hours_steadystate.m",
        file.replace("\nweight =", "\n% weight ="),
    );
    let text = desk
        .read("hours.mod")
        .replace("sizes = ", "% ")
        .replace("M_.Sigma_e", "%");
    desk.write(
        "hours.mod",
        text.replace(
            "model;",
            "weight = 2; initval; c = 1; k = 10; h = 0.3; end; model;",
        ),
    );
    let report = desk.json("solve hours.mod");
    assert!(warns(&report, "solved from `initval`"));
    let (alpha, ratio) = (0.33, (0.33 / (1.0 / 0.99 - 0.975_f64)).powf(1.0 / 0.67));
    let (wage, consumption) = (
        (1.0 - alpha) * ratio.powf(alpha),
        ratio.powf(alpha) - 0.025 * ratio,
    );
    assert_near(
        &report["steady_state"]["h"],
        wage / (wage + 2.0 * consumption),
        1e-9,
    );

    // With a unit root, only the file knows which steady state is meant.
    desk.write(
        "hours.mod",
        desk.read("hours.mod").replace("0.9*a(-1)", "a(-1)"),
    );
    desk.refuses("solve hours.mod", &["many solutions", "--calibration"]);
}

#[test]
fn calibrations_are_loaded() {
    let desk = desk();
    std::fs::create_dir(desk.path("inner")).unwrap();
    let variance = |name: &str, lines: &str| {
        let head = "var y; varexo e; parameters rho size_e;\nsize_e = 1;";
        let tail = "model; y = rho*y(-1) + size_e*e; end; shocks; var e = 1; end;";
        desk.write(name, format!("{head}\n{lines}\n{tail}"));
        desk.run(&format!("moments {name} --json"))
    };
    let each = |body: &str| {
        format!("for i = 1:length(M_.params)\n name = deblank(M_.param_names(i,:));\n {body}\nend")
    };
    let load = |rest: &str| format!("load calibration\n{rest}");
    for (lines, rho, size) in [
        (load("set_param_value('rho', rho);"), 0.75, 1.0),
        (load("rho = table(2, 1) + table(3);"), 0.5, 1.0),
        (load("rho = other.rho;"), 0.6, 1.0),
        (load("M_.params = params;"), 0.25, 2.0),
        (load("if strcmp(label, 'high')\nrho = 0.9;\nend"), 0.9, 1.0),
        (
            load(&each("eval(['M_.params(i)  = ' name ' ;'])")),
            0.75,
            3.0,
        ),
        (
            load(&each("eval(['M_.params(' int2str(i) ') = ', name, ';']);")),
            0.75,
            3.0,
        ),
        (
            load(&each("eval(['set_param_value(''' name ''', ' name ');']);")),
            0.75,
            3.0,
        ),
        (load(&each("M_.params(i) = eval(name);")), 0.75, 3.0),
        (
            load(
                "for j=1:M_.param_nbr, set_param_value(M_.param_names{j}, eval(M_.param_names{j})); end;",
            ),
            0.75,
            3.0,
        ),
        (
            load(&each(
                "if isfield(other, name), M_.params(i) = eval(['other.' name]); end",
            )),
            0.6,
            1.0,
        ),
        (
            format!(
                "s = load('calibration.mat');\n{}",
                each("set_param_value(name, s.(name));")
            ),
            0.75,
            3.0,
        ),
        (
            format!(
                "load('calibration.mat', 'rho');\n{}",
                each("set_param_value(name, eval(name));")
            ),
            0.75,
            1.0,
        ),
    ] {
        let output = variance("m.mod", &lines);
        assert!(
            output.status.success(),
            "{lines}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_near(
            &report["variance"]["y"],
            size * size / (1.0 - rho * rho),
            1e-10,
        );
        assert_eq!(
            report["warnings"].as_array().unwrap().len(),
            0,
            "{lines}: {}",
            report["warnings"]
        );
    }
    let above =
        "here = pwd;\ncd('..');\nload calibration.mat;\ncd(here);\nset_param_value('rho', rho);";
    assert!(variance("inner/m.mod", above).status.success());
    desk.write("saved.txt", "rho 0.5\nsize_e 2\ny 0\n");
    assert!(
        variance("m.mod", "load_params_and_steady_state('saved.txt');")
            .status
            .success()
    );
    for (lines, part) in [
        (
            "load elsewhere\nset_param_value('rho', rho);".to_owned(),
            "elsewhere.mat",
        ),
        (
            "cd(f(1));\nload calibration\nset_param_value('rho', rho);".to_owned(),
            "not run",
        ),
        (load("rho = missing;"), "NaN"),
        (
            format!("save calibration\n{}", load("set_param_value('rho', rho);")),
            "not run",
        ),
        (
            "save_params_and_steady_state('saved.txt'); load_params_and_steady_state('saved.txt');"
                .to_owned(),
            "skipped",
        ),
        (load("rho = table;"), "not a single number"),
        (load("rho = table(3, 1);"), "no such element"),
        (load("other = f(1);\nrho = other.rho;"), "only MATLAB knows"),
        (load(&each("M_.params(i) = 2*f(name);")), "`f`"),
        (
            load(&each("x = 1; M_.params(i) = eval(name);")),
            "--calibration",
        ),
    ] {
        let output = variance("m.mod", &lines);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && message.contains(part),
            "{lines}\n{message}"
        );
    }
}

#[test]
fn the_sample_is_chosen_by_dates_and_cells() {
    let desk = Desk::new();
    let rows: String = (0..8)
        .map(|t| format!("x,{}Q{},{}\n", 1990 + t / 4, t % 4 + 1, t * t % 5))
        .collect();
    desk.write("us.csv", format!("Title,,\nx,date,y\n{rows}"));
    let model = "var y; varexo e; parameters rho; rho = 0.5; model; y = rho*y(-1) + e; end;
        shocks; var e = 1; end; varobs y;\n";
    for (commands, first, count) in [
        ("calib_smoother(datafile=us, xls_range=B2:C8);", "1990Q1", 6),
        (
            "calib_smoother(datafile=us, xls_range=B2:C10, first_obs=1990Q3);",
            "1990Q3",
            6,
        ),
        (
            "data(file='us.csv', xls_range=B2:C10, first_obs=1990Q2, last_obs=1991Q1); calib_smoother;",
            "1990Q2",
            4,
        ),
        (
            "options_.datafile = 'us'; options_.xls_range = 'B2:C10';\nbvar_density(first_obs=5, nobs=3) 1; calib_smoother;",
            "1991Q1",
            3,
        ),
    ] {
        desk.write("m.mod", format!("{model}{commands}"));
        let periods = desk.json("run m.mod")["steps"][0]["periods"].clone();
        assert_eq!(
            (
                periods[0].as_str().unwrap(),
                periods.as_array().unwrap().len()
            ),
            (first, count),
            "{commands}"
        );
    }
    assert_eq!(desk.json("smooth m.mod")["periods"][0], "1991Q1");
    let flags = "smooth m.mod --data us.csv --range B2:C10 --first-obs";
    assert_eq!(
        desk.json(&format!("{flags} 1991Q2"))["periods"][0],
        "1991Q2"
    );
    assert!(warns(
        &desk.json(&format!("{flags} 1")),
        "smoother has nobs=3"
    ));
    desk.refuses(&format!("{flags} 1980Q2"), &["1980Q2"]);
}

#[test]
fn a_second_estimation_goes_on_from_the_mode_of_the_first() {
    let desk = desk();
    let model = desk.read("reassigned.mod");
    let commands = "estimated_params; rho, beta_pdf, 0.5, 0.2; end;
        estimation(datafile=sample, mh_replic=0);
        estimation(mode_file='m/Output/m_mode', mode_compute=0);";
    desk.write(
        "m.mod",
        model.split("calib_smoother").next().unwrap().to_owned() + commands,
    );
    let steps = &desk.json("run m.mod")["steps"];
    assert_near(
        &steps[1]["start"]["log_posterior"],
        steps[0]["mode"]["log_posterior"].as_f64().unwrap(),
        1e-9,
    );

    // Data are looked for where `cd` has led.
    std::fs::create_dir(desk.path("inner")).unwrap();
    desk.write("inner/sample.csv", "y,z\n1,2\n");
    desk.write(
        "m.mod",
        model.replace("calib_smoother", "cd inner\ncalib_smoother"),
    );
    assert_eq!(
        desk.json("run m.mod")["steps"][0]["periods"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
}
