//! `estimate` and `compare` with no sampler and no length given.

use serde_json::{Value, json};

use crate::estimate::{ESTIMATE, MEAN, desk, number};
use crate::{Desk, assert_near};

/// The model `y = …`, in which `e` is standard normal, with one observation of zero. Each parameter
/// has a normal prior with the mean and standard deviation given.
fn one_equation(equation: &str, priors: &[(&str, f64, f64)]) -> Desk {
    let (mut parameters, mut estimated) = (String::new(), String::new());
    for (name, mean, deviation) in priors {
        parameters += &format!("parameters {name}; {name} = {mean}; ");
        estimated += &format!("{name}, normal_pdf, {mean}, {deviation}; ");
    }
    let desk = Desk::with(&format!(
        "var y; varexo e; {parameters} model(linear); y = {equation}; end;
         shocks; var e = 1; end; varobs y; estimated_params; {estimated} end;"
    ));
    desk.write("y.csv", "y\n0\n");
    desk
}

#[track_caller]
fn assert_targets(found: &Value) {
    assert_eq!(found["converged"], true, "{}", found["warnings"]);
    for one in found["parameters"].as_object().unwrap().values() {
        let least = number(&one["ess"]).min(number(&one["ess_tail"]));
        assert!(least >= 1000.0 && number(&one["rhat"]) <= 1.01, "{one}");
    }
}

/// The 5% and 95% points of `a` must lie where 1000 independent draws could put them. Its posterior is
/// symmetric about zero, and `inner` and `outer` are its exact 92.5% and 97.5% points.
fn assert_right_or_warned(found: &Value, (inner, outer): (f64, f64)) {
    if found["converged"] == false {
        let warnings = found["warnings"].to_string();
        assert!(warnings.contains("their limit") || warnings.contains("diverged"));
        return;
    }
    assert_targets(found);
    let a = &found["parameters"]["a"];
    for point in [-number(&a["q05"]), number(&a["q95"])] {
        assert!((inner..outer).contains(&point), "{a}");
    }
}

#[test]
fn few_parameters_get_a_fitted_proposal_and_the_draws_of_a_run_of_that_length() {
    let desk = Desk::new();
    let line = "estimate examples/new_keynesian.mod --data data/us-small-nk.csv --starts 1";
    let mut found = desk.json(line);
    assert_targets(&found);
    assert_eq!(found["method"], "metropolis");
    let draws = &found["draws"];
    let fixed = desk.json(&format!("{line} --sampler independence --draws {draws}"));
    found["converged"] = Value::Null;
    assert_eq!(found, fixed);
}

#[test]
fn many_parameters_get_nuts() {
    let names = Vec::from_iter((0..21).map(|i| format!("p{i}")));
    let priors = Vec::from_iter(names.iter().map(|name| (name.as_str(), 1.0, 1.0)));
    let found = one_equation(&format!("{} + e", names.join(" + ")), &priors).json(ESTIMATE);
    assert_targets(&found);
    assert_eq!(
        (&found["method"], &found["divergences"]),
        (&json!("nuts"), &json!(0))
    );
    for one in found["parameters"].as_object().unwrap().values() {
        assert_near(
            &one["mean"],
            1.0 / 22.0,
            4.0 * number(&one["monte_carlo_error"]),
        );
    }
}

#[test]
fn any_of_four_flags_keeps_the_random_walk_and_a_fixed_length() {
    let desk = desk(MEAN);
    for flag in [
        "--sampler metropolis",
        "--warmup 100",
        "--checkpoint saved",
        "--draws 50000",
    ] {
        let found = desk.json(&format!("{ESTIMATE} --chains 1 {flag}"));
        let how = json!([found["sampler"], found["draws"], found["converged"]]);
        assert_eq!(how, json!(["metropolis", 50_000, null]));
    }
    assert_targets(&desk.json(&format!("{ESTIMATE} --chains 1")));
}

#[test]
fn compare_runs_each_set_until_it_converges() {
    let line = "compare examples/news_and_noise.mod --data data/us-news-and-noise.csv --prefilter";
    let found = Desk::new().json(line);
    for set in found["information_sets"].as_array().unwrap() {
        assert_targets(set);
    }
}

/// The posterior is Cauchy's.
#[test]
fn heavy_tails_are_covered_or_warned_of() {
    let desk = one_equation("(1 + a^2)*e", &[("a", 0.0, 1e5)]);
    assert_right_or_warned(&desk.json(ESTIMATE), (4.17, 12.7));
}

/// `b` lies close to `a²`, and `a` keeps its prior.
#[test]
fn a_curved_ridge_is_covered_or_warned_of() {
    let desk = one_equation("b - a^2 + 0.1*e", &[("a", 0.0, 1.0), ("b", 0.0, 1e3)]);
    assert_right_or_warned(&desk.json(ESTIMATE), (1.44, 1.96));
}

/// `b` has the standard deviation `exp(a)`, and `a` keeps its prior.
#[test]
fn a_funnel_is_covered_or_warned_of() {
    let desk = one_equation("b + exp(a)*e", &[("a", 0.0, 1.5), ("b", 0.0, 1e4)]);
    assert_right_or_warned(&desk.json(ESTIMATE), (2.16, 2.94));
}

/// The peaks are at −1 and 1, where the prior's densities are as `exp(−0.4)` to `exp(0.4)`.
#[test]
fn two_modes_get_their_weights_and_a_walk_that_misses_one_says_so() {
    let desk = one_equation("a^2 - 1 + 0.01*e", &[("a", 0.4, 1.0)]);
    for seed in 1..=4 {
        let found = desk.json(&format!("{ESTIMATE} --seed {seed}"));
        assert_targets(&found);
        let a = &found["parameters"]["a"];
        assert_near(
            &a["mean"],
            0.4_f64.tanh(),
            4.0 * number(&a["monte_carlo_error"]),
        );
    }
    let walk = desk.json(&format!("{ESTIMATE} --draws 2000 --starts 20"));
    assert!(walk["warnings"].to_string().contains("holds about 31%"));
}

/// The likelihood is a comb of narrow peaks, too many for the starts to find.
#[test]
fn chains_that_cannot_converge_stop_at_the_limit_and_say_so() {
    let desk = one_equation("sin(a) + 0.002*e", &[("a", 0.0, 30.0)]);
    let found = desk.json(&format!("{ESTIMATE} --starts 2"));
    assert_eq!(found["converged"], false);
    assert!(
        found["warnings"]
            .to_string()
            .contains("their limit of about 500000")
    );
    assert!((450_000.0..550_000.0).contains(&number(&found["proposals"])));
}

#[test]
fn without_an_exact_gradient_metropolis_stands_in_for_nuts() {
    let model = "var a c x y; varexo e u; parameters rho; rho = 0.5;
        model(linear); a = rho*a(-1) + e; [agent='firm', chooses='x'] x = a; [average] c = x; y = c + u; end;
        shocks; var e = 1; var u = 1; end; varobs y; estimated_params; rho, beta_pdf, 0.5, 0.1; end;
        // infoset: agent firm observes a + private_noise(1)";
    let desk = desk(model);
    let line = format!("{ESTIMATE} --sampler nuts --draws 20 --warmup 0 --chains 1 --starts 1");
    let output = desk.run(&format!("{line} --json"));
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        said.contains("several agents has no exact gradient"),
        "{said}"
    );
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(found["method"], "metropolis");
}
