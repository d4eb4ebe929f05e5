//! `infoset identify`, the `identification` command, and the warning of a posterior that is its prior.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::{Desk, assert_near, checkout};

fn error_of(found: &Value, name: &str) -> f64 {
    found["parameters"][name]["standard_error"]
        .as_f64()
        .unwrap()
}

#[track_caller]
fn assert_information(found: &Value, [a, b]: [&str; 2], expected: f64) {
    let value = &found["fisher_information"][a][b];
    assert_near(value, expected, 1e-5 * expected.abs().max(1.0));
}

fn has_warning(found: &Value, part: &str) -> bool {
    let warnings = found["warnings"].as_array().unwrap();
    (warnings.iter()).any(|warning| warning.as_str().unwrap().contains(part))
}

const AR: &str = "var y; varexo e; parameters rho mu; rho = 0.8; mu = 3;
model(linear); y = mu*(1 - rho) + rho*y(-1) + e; end; shocks; var e; stderr 2; end; varobs y;
";

#[test]
fn an_autoregression_has_its_exact_information() {
    let desk = Desk::with(AR);
    for (rho, t) in [(0.8_f64, 5.0), (0.0, 40.0), (-0.99, 200.0)] {
        let found = desk.json(&format!("identify model.mod --set rho={rho} --periods {t}"));
        assert_eq!(
            (&found["rank"], &found["close"]),
            (&json!(3), &json!(false))
        );
        let rest = 1.0 - rho * rho;
        let on_rho = (t - 1.0) / rest + 2.0 * (rho / rest).powi(2);
        assert_information(&found, ["rho", "rho"], on_rho);
        assert_information(&found, ["rho", "stderr e"], rho / rest);
        assert_information(&found, ["stderr e", "stderr e"], t / 2.0);
        let on_mean = (rest + (t - 1.0) * (1.0 - rho).powi(2)) / 4.0;
        assert_information(&found, ["mu", "mu"], on_mean);
        assert_information(&found, ["mu", "rho"], 0.0);
        let variance = 1.0 / (on_rho - (rho / rest).powi(2) / (t / 2.0));
        assert!((error_of(&found, "rho") / variance.sqrt() - 1.0).abs() < 1e-5);
    }
    let centred = desk.json("identify model.mod --prefilter");
    assert_eq!(centred["unidentified"], json!([["mu"]]));
}

/// Values two periods apart are an autoregression with the root ρ², and shocks of variance σ²(1 + ρ²).
#[test]
fn gaps_and_a_presample_count_as_they_do_in_the_likelihood() {
    let desk = Desk::with(AR);
    let row = |t: usize| format!("{},{}\n", 1950 + t, ["1", "NA"][t % 2]);
    desk.write(
        "y.csv",
        format!("year,y\n{}", String::from_iter((0..21).map(row))),
    );
    let found = desk.json("identify model.mod --data y.csv --presample 1");
    let (rho, square) = (0.8_f64, 0.64_f64);
    let each = 4.0 * square / (1.0 - square * square) + 2.0 * (rho / (1.0 + square)).powi(2);
    assert_information(&found, ["rho", "rho"], 10.0 * each);
    assert_information(&found, ["stderr e", "stderr e"], 10.0 / 2.0);
}

#[test]
fn a_trend_hides_its_level_but_not_the_gap_between_two_series() {
    let desk = Desk::with(
        "var x y z; varexo e u; parameters a b; a = 1; b = 2;
        model(linear); x = x(-1) + e; y = a + x; z = b + x + u; end;
        shocks; var e; stderr 2; var u; stderr 0.5; end; varobs y z;",
    );
    let found = desk.json("identify model.mod --periods 50");
    assert_eq!(found["unidentified"], json!([["a", "b"]]));
    assert_near(&found["directions"][0]["b"], 1.0, 1e-7);
    assert_information(&found, ["stderr e", "stderr e"], 2.0 * 49.0 / 4.0);

    // The spectrum's derivative at a unit root would pass for that of the shock's size.
    let walk = Desk::with(&AR.replace("mu*(1 - rho) + ", ""));
    let found = walk.json("identify model.mod --set rho=1 --periods 30");
    assert_eq!(found["unidentified"], json!([["mu"]]));
    assert!(has_warning(&found, "held fixed: rho"));
    assert_information(&found, ["stderr e", "stderr e"], 2.0 * 29.0 / 4.0);
}

#[test]
fn a_trend_in_the_data_identifies_its_growth() {
    let model = |root: f64| {
        Desk::with(&format!(
            "var y; varexo e; parameters g; g = 0.5; model(linear); y = {root}*y(-1) + e; end;
            shocks; var e; stderr 2; end; varobs y; observation_trends; y (g); end;"
        ))
    };
    // The sums of t², of (t − 5.5)², and of the nine differences' ones.
    for (root, flag, sum) in [(0.0, "", 385.0), (0.0, "--prefilter", 82.5), (1.0, "", 9.0)] {
        let found = model(root).json(&format!("identify model.mod --periods 10 {flag}"));
        assert_eq!(found["rank"], 2);
        assert_information(&found, ["g", "g"], sum / 4.0);
    }
}

#[test]
fn a_product_is_left_open_in_any_units() {
    for (a, b, sd) in [(0.5, 1.2, 1.0), (5e-9, 1.2e8, 1e-7), (-3e5, 2e-6, 1e6)] {
        let desk = Desk::with(&format!(
            "var y x; varexo e; parameters a b c; a = {a:e}; b = {b:e}; c = 0;
            model(linear); x = a*b*x(-1) + e; y = 1e3*x + c*x(-1); end;
            shocks; var e; stderr {sd:e}; end; varobs y;"
        ));
        let found = desk.json("identify model.mod");
        assert_eq!(
            (&found["rank"], &found["close"]),
            (&json!(3), &json!(false))
        );
        assert_eq!(found["unidentified"], json!([["a", "b"]]));
        assert_near(&found["directions"][0]["b"], -b / a, 1e-6 * (b / a).abs());
        assert_eq!(found["parameters"]["a"]["standard_error"], Value::Null);
        assert!((error_of(&found, "stderr e") / sd * 600_f64.sqrt() - 1.0).abs() < 0.01);
    }
}

#[test]
fn a_close_decision_says_so() {
    let model = |gap: f64| {
        let desk = Desk::with(&format!(
            "var y; varexo e; parameters a b; a = 0.2; b = 0.3;
            model(linear); y = (a + b)*y(-1) + {gap:e}*b*y(-2) + e; end;
            shocks; var e = 1; end; varobs y;"
        ));
        let found = desk.json("identify model.mod");
        assert_eq!(found["close"], has_warning(&found, "rank is close"));
        (found["rank"].clone(), found["close"].clone())
    };
    assert_eq!(model(1e-3), (json!(3), json!(false)));
    assert_eq!(model(2e-7), (json!(3), json!(true)));
    assert_eq!(model(5e-9), (json!(2), json!(true)));
    assert_eq!(model(0.0), (json!(2), json!(false)));
}

#[test]
fn a_noise_that_agents_see_through_is_not_identified() {
    let desk = Desk::with(
        "var x c; varexo e u; parameters rho size; rho = 0.7; size = 0.5;
        model(linear); x = rho*x(-1) + e; c = EXPECTATION(0)(x) + u; end;
        shocks; var e = 1; var u = 0.1; end; varobs x c;",
    );
    let under = |seen: &str| desk.json(&format!("identify model.mod --agents-observe '{seen}'"));
    assert_eq!(under("x + noise(size)")["unidentified"], json!([]));
    assert_eq!(
        under("x + noise(size), e")["unidentified"],
        json!([["size"]])
    );
}

/// The average action's response depends on `alpha` and `sigma` only through `(1 − alpha)/sigma²`.
#[test]
fn in_a_beauty_contest_complementarity_passes_for_noise() {
    let desk = Desk::new();
    let text = desk.read("examples/beauty_contest.mod") + "varobs theta crowd;";
    desk.write("model.mod", text);
    let found = desk.json("identify model.mod");
    assert_eq!(
        found["unidentified"],
        json!([["alpha", "sigma"]]),
        "{found:#}"
    );
    assert_eq!(found["close"], false);
    assert_near(&found["directions"][0]["sigma"], -2.0, 1e-4);
    // One shock moves both series.
    assert!(has_warning(&found, "there are no standard errors"));
}

#[test]
fn a_planners_weight_is_identified_only_beside_the_slope() {
    let desk = Desk::with(
        "var pi y u; varexo e; parameters kappa lambda; kappa = 0.2; lambda = 0.5;
        model(linear); pi = 0.99*pi(+1) + kappa*y + u; u = 0.6*u(-1) + e; end;
        shocks; var e = 1; end; varobs pi;
        planner_objective pi^2 + lambda*y^2;
        ramsey_model(planner_discount=0.99, instruments=(y)); stoch_simul(order=1);",
    );
    let found = desk.json("identify model.mod");
    assert_eq!(found["unidentified"], json!([["kappa", "lambda"]]));
    assert_near(&found["directions"][0]["lambda"], 2.0 * 0.5 / 0.2, 1e-6);
}

/// Runs a case of `scripts/record_dynare_identification.py`, and compares its rank and open parameters.
fn beside_dynare(case: &str) -> (Value, Value) {
    let records: Value =
        serde_json::from_str(include_str!("records/identification/dynare.json")).unwrap();
    let record = records[case].clone();
    let text = std::fs::read_to_string(checkout().join(record["file"].as_str().unwrap())).unwrap();
    let end = (record["cut"].as_str()).map_or(text.len(), |cut| {
        text.rfind(&format!("\n{cut}")).unwrap() + 1
    });
    let desk = Desk::with(&[&text[..end], record["ending"].as_str().unwrap()].concat());
    let steps = desk.json("run model.mod")["steps"].clone();
    let found = &steps[0];
    assert_eq!(found["command"], "identification");
    assert_eq!(found["rank"], record["rank_of_moments"], "{case}");
    assert_eq!(found["rank"], record["rank_of_spectrum"], "{case}");
    assert_eq!(
        found["parameters"].as_object().unwrap().len(),
        record["parameters"]
    );
    let groups = found["unidentified"].as_array().unwrap().iter();
    let open = groups.flat_map(|group| group.as_array().unwrap());
    let open = BTreeSet::from_iter(open.map(|name| name.as_str().unwrap()));
    assert_eq!(json!(open), record["open"], "{case}");
    (steps, record)
}

#[test]
fn ranks_and_open_parameters_are_dynares() {
    beside_dynare("new_keynesian");
    beside_dynare("new_keynesian_calibration");
    let (steps, _) = beside_dynare("costs");
    assert!(has_warning(&steps[0], "ignores the option `ar=4`"));
    // (phi + theta)/(1 + theta) stays if theta moves by (1 + theta)/(phi − 1).
    assert_near(&steps[0]["directions"][0]["theta"], 1.7 / 0.5, 1e-6);
}

#[test]
fn smets_and_wouters_has_its_known_pairs() {
    let (steps, _) = beside_dynare("smets_wouters_prior_mean");
    let pairs = json!([["rho_p", "ma_p"], ["rho_w", "ma_w"]]);
    assert_eq!(steps[0]["unidentified"], pairs);
    assert_eq!(steps[0]["rank_nearby"], 36);
    beside_dynare("smets_wouters_calibration");
    let (steps, _) = beside_dynare("smets_wouters_everything");
    let pairs = json!([["curvature_p", "calvo_p"], ["curvature_w", "calvo_w"]]);
    assert_eq!(steps[0]["unidentified"], pairs);
}

/// Dynare's information is that of one simulated sample, of 20,000 periods.
#[test]
fn standard_errors_are_dynares_and_later_commands_use_the_same_values() {
    let (steps, record) = beside_dynare("strength");
    for (name, error) in record["standard_errors"].as_object().unwrap() {
        let ours = error_of(&steps[0], name);
        assert_near(error, ours, 0.02 * ours);
    }
    let variance = record["later_variance"].as_f64().unwrap();
    assert_near(&steps[1]["variance"]["d"], variance, 1e-9);
}

const PRIORS: &str = "estimated_params;
rho, 0.3, beta_pdf, 0.6, 0.2; mu, 1, gamma_pdf, 2, 1; stderr e, 1, uniform_pdf, , , 0, 3; end;
";

#[test]
fn the_command_takes_each_parameter_set() {
    let values = |commands: &str| {
        let desk = Desk::with(&format!("{AR}{PRIORS}{commands}"));
        desk.write("y.csv", "y\n1\n3\n2.5\n4\n2\n3\n1.5\n");
        let steps = desk.json("run model.mod")["steps"]
            .as_array()
            .unwrap()
            .clone();
        let found = &steps.last().unwrap()["parameters"];
        let values = ["rho", "mu", "stderr e"].map(|name| found[name]["value"].clone());
        (values, steps)
    };
    for (set, expected) in [
        ("calibration", [0.8, 3.0, 2.0]),
        ("prior_mean", [0.6, 2.0, 1.5]),
        ("prior_mode", [2.0 / 3.0, 1.5, 1.5]),
    ] {
        let (found, _) = values(&format!("identification(parameter_set={set});"));
        (found.iter().zip(expected))
            .for_each(|(value, expected)| assert_near(value, expected, 1e-6));
    }
    for key in ["mode", "mean", "median"] {
        let (found, steps) = values(&format!(
            "estimation(datafile='y.csv', mh_replic=200, nograph);
            identification(parameter_set=posterior_{key}, periods=7);"
        ));
        assert_eq!(found[0], steps[0]["parameters"]["rho"][key]);
        assert_eq!(steps[1]["periods"], 7);
    }
}

#[test]
fn what_cannot_be_checked_is_refused_or_named() {
    let with = |commands: &str| Desk::with(&format!("{AR}{PRIORS}{commands}"));
    with("identification(parameter_set=posterior_mean);")
        .refuses("run model.mod", &["no estimation before it"]);
    with("identification(period=3);").refuses("run model.mod", &["did you mean `periods`"]);
    with("identification(prior_mc=20); stoch_simul;").refuses(
        "run model.mod",
        &["`prior_mc=20`", "needs the parameter `rho`"],
    );
    let second = with("identification(order=2);").json("run model.mod");
    assert!(has_warning(&second, "results of `order=1`"));
    let explosive = AR.replace("0.8", "1.5") + "identification; resid;";
    let steps = &Desk::with(&explosive).json("run model.mod")["steps"];
    assert!(has_warning(&steps[0], "identification has no result"));
    assert_eq!(steps[1]["command"], "resid");

    let desk = Desk::with(AR);
    desk.refuses("identify model.mod --at prior-mean", &["no priors"]);
    desk.refuses(
        "identify model.mod --set rho=1.5",
        &["at the calibrated values"],
    );
    desk.refuses("identify model.mod --nobs 5", &["--data"]);
    desk.refuses("identify examples/late_news.mod", &["add varobs"]);
    desk.refuses("identify examples/growth.toml", &["file of matrices"]);
}

#[test]
fn a_posterior_that_is_only_its_prior_gets_a_warning() {
    // Whatever `a` is, `b` can undo it. Agents see through the noise.
    let desk = Desk::with(
        "var y; varexo e; parameters a b size; a = 0; b = 0; size = 1;
        model(linear); y = a + b + EXPECTATION(0)(e); end; shocks; var e = 1; end; varobs y;
        estimated_params; a, normal_pdf, 0, 1; b, normal_pdf, 0, 20; size, gamma_pdf, 1, 0.3; end;",
    );
    desk.write("y.csv", "y\n1\n3\n2.5\n4\n2\n3\n1.5\n");
    let seen = "model.mod --data y.csv --agents-observe 'e, e + noise(size)'";
    let mode = desk.json(&format!("estimate {seen} --draws 0"));
    assert!(has_warning(
        &mode,
        "the posterior of size is only its prior"
    ));
    for command in ["estimate", "compare"] {
        let found = desk.json(&format!("{command} {seen} --draws 6000"));
        assert!(
            has_warning(&found, "the posterior of a, size is only"),
            "{found:#}"
        );
    }
    let sound =
        desk.json("estimate examples/new_keynesian.mod --data data/us-small-nk.csv --draws 0");
    assert!(!has_warning(&sound, "only its prior"));
}

#[test]
fn identification_takes_no_number_among_the_folders() {
    let desk = Desk::with(&format!(
        "{}varobs x s; identification(nograph); steady;",
        crate::SIGNAL
    ));
    desk.text("run model.mod --out out");
    assert!(desk.path("out/identification-1").is_dir() && desk.path("out/1-steady").is_dir());
}

#[test]
fn a_prior_mean_outside_the_bounds_is_pointed_out() {
    let desk = Desk::with(
        "var x; varexo e; parameters rho; rho = 0.7;
        model(linear); x = rho*x(-1) + e; end; shocks; var e = 1; end; varobs x;
        estimated_params; rho, 0.7, 0.6, 0.9, normal_pdf, 0.5, 0.2; end;",
    );
    let outside = "rho is 0.5, outside its bounds of 0.6 and 0.9";
    assert!(has_warning(
        &desk.json("identify model.mod --at prior-mean"),
        outside
    ));
    assert!(!has_warning(&desk.json("identify model.mod"), "outside"));
}
