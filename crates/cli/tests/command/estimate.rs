//! `infoset estimate` against closed forms and Dynare.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::{Desk, assert_near};

/// A normal sample with an unknown mean and a known variance, and the conjugate prior.
pub const MEAN: &str = "
var y; varexo e; parameters mu; mu = 0;
model(linear); y = mu + e; end;
shocks; var e; stderr 2; end;
varobs y;
estimated_params; mu, normal_pdf, 1, 0.5; end;
";
pub const SAMPLE: [f64; 8] = [2.5, -0.5, 3.0, 1.5, 4.5, 0.0, 2.0, 5.0];
pub const ESTIMATE: &str = "estimate model.mod --data y.csv";

pub fn desk(model: &str) -> Desk {
    let desk = Desk::with(model);
    desk.write(
        "y.csv",
        format!("y\n{}\n", SAMPLE.map(|y| y.to_string()).join("\n")),
    );
    desk
}

/// The posterior mean and standard deviation of `MEAN`, and the log marginal likelihood.
pub fn conjugate(sample: &[f64]) -> [f64; 3] {
    let (mut mean, mut variance, mut log) = (1.0, 0.25, 0.0);
    for y in sample {
        let total = variance + 4.0;
        log -= 0.5 * ((TAU * total).ln() + (y - mean).powi(2) / total);
        (mean, variance) = (mean + variance / total * (y - mean), 4.0 * variance / total);
    }
    [mean, variance.sqrt(), log]
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Within four of its own errors, which must be small.
#[track_caller]
pub fn assert_marginal(found: &Value, exact: f64, largest_error: f64) {
    let error = number(&found["log_marginal_likelihood_error"]);
    assert!(error < largest_error, "{error}");
    assert_near(&found["log_marginal_likelihood"], exact, 4.0 * error);
}

#[test]
fn all_samplers_find_the_conjugate_posterior_and_marginal_likelihood() {
    let ([mean, deviation, marginal], desk) = (conjugate(&SAMPLE), desk(MEAN));
    for flags in [
        "--draws 5000",
        "--sampler smc --draws 1000",
        "--sampler nuts --draws 2000",
        "--sampler independence --draws 2000",
        "",
    ] {
        let found = desk.json(&format!("{ESTIMATE} {flags}"));
        let mu = &found["parameters"]["mu"];
        let error = deviation / number(&mu["ess"]).sqrt();
        assert!(error < 0.015 && number(&mu["rhat"]) < 1.01, "{mu}");
        assert_near(&mu["mode"], mean, 1e-6);
        assert_near(&mu["mean"], mean, 4.0 * error);
        assert_near(&mu["sd"], deviation, 4.0 * error);
        // A 5% point is 2.1 times as uncertain as the mean.
        assert_near(&mu["q05"], mean - 1.644_854 * deviation, 8.4 * error);
        assert_near(&mu["q95"], mean + 1.644_854 * deviation, 8.4 * error);
        assert_marginal(&found, marginal, 0.03);
        assert_eq!(found["warnings"], serde_json::json!([]));
    }
    // The posterior is normal, so Laplace's approximation is exact.
    let mode = desk.json(&format!("{ESTIMATE} --draws 0"));
    assert_near(&mode["log_marginal_likelihood"], marginal, 1e-6);
    assert_near(&mode["parameters"]["mu"]["standard_error"], deviation, 1e-6);
    assert_eq!(mode["parameters"]["mu"]["mean"], Value::Null);
}

#[test]
fn the_sample_is_chosen_by_first_obs_nobs_and_presample() {
    let [mean, _, marginal] = conjugate(&SAMPLE[3..6]);
    let flags = "--draws 0 --first-obs 2 --nobs 5 --presample 2";
    let in_file = format!("{MEAN} estimation(datafile=y, first_obs=2, nobs=5, presample=2);");
    for found in [
        desk(MEAN).json(&format!("{ESTIMATE} {flags}")),
        desk(&in_file).json(&format!("{ESTIMATE} --draws 0")),
    ] {
        assert_near(&found["parameters"]["mu"]["mode"], mean, 1e-6);
        assert_near(&found["log_marginal_likelihood"], marginal, 1e-6);
    }
}

#[test]
fn maximum_likelihood_gives_the_sample_moments_or_stops_on_a_bound() {
    let n = SAMPLE.len() as f64;
    let mean = SAMPLE.iter().sum::<f64>() / n;
    let around =
        |centre: f64| (SAMPLE.iter().map(|y| (y - centre).powi(2)).sum::<f64>() / n).sqrt();
    let free = MEAN.replace("mu, normal_pdf, 1, 0.5;", "mu, 0; stderr e, 1;");
    let found = desk(&free).json(ESTIMATE);
    let [mu, sigma] = ["mu", "stderr e"].map(|name| &found["parameters"][name]);
    assert_near(&mu["mode"], mean, 1e-6);
    assert_near(&sigma["mode"], around(mean), 1e-6);
    assert_near(&mu["standard_error"], around(mean) / n.sqrt(), 1e-5);

    let bounded = desk(&format!("{free} estimated_params_bounds; mu, -1, 1; end;")).json(ESTIMATE);
    assert_eq!(bounded["parameters"]["mu"]["mode_at_bound"], "upper");
    assert_near(
        &bounded["parameters"]["stderr e"]["mode"],
        around(1.0),
        1e-6,
    );

    let demeaned = desk(&free.replace("mu, 0; ", "")).json(&format!("{ESTIMATE} --prefilter"));
    assert_near(
        &demeaned["parameters"]["stderr e"]["mode"],
        around(mean),
        1e-6,
    );

    let ignoring_priors = desk(MEAN).json(&format!("{ESTIMATE} --maximum-likelihood"));
    assert_near(&ignoring_priors["parameters"]["mu"]["mode"], mean, 1e-6);
    desk(&free).refuses(&format!("{ESTIMATE} --draws 100"), &["no priors"]);
}

/// These data swing too regularly for their level to move.
#[test]
fn a_trend_may_have_no_variance_at_the_maximum() {
    let desk = Desk::with(
        "var y m; varexo e u; model(linear); m = m(-1) + e; y = m + u; end; varobs y;
         estimated_params; stderr e, 0.3; stderr u, 1; end;",
    );
    desk.write("y.csv", format!("y\n{}", "4\n6\n".repeat(5)));
    let found = desk.json(ESTIMATE);
    assert_eq!(found["parameters"]["stderr e"]["mode_at_bound"], "lower");
    // The diffuse level takes one degree of freedom.
    assert_near(
        &found["parameters"]["stderr u"]["mode"],
        (10.0_f64 / 9.0).sqrt(),
        1e-6,
    );
    assert!(found["warnings"].to_string().contains("--presample"));
    assert_eq!(
        desk.json(&format!("{ESTIMATE} --presample 1"))["warnings"],
        serde_json::json!([])
    );
}

/// Neither `a` nor `b` affects the data, but each must be below one for a unique stable solution.
#[test]
fn draws_without_a_unique_solution_are_counted_by_cause_and_carry_no_weight() {
    let desk = desk(
        "var y p k; varexo e u; parameters mu a b; mu = 0; a = 0.5; b = 0.5;
         model(linear); y = mu + e; p = a*p(+1) + u; k = b*k(-1) + u; end;
         shocks; var e; stderr 2; var u; stderr 1; end;
         varobs y;
         estimated_params;
           mu, normal_pdf, 1, 0.5; a, 0.5, uniform_pdf, , , 0, 2; b, 0.5, uniform_pdf, , , 0, 4;
         end;",
    );
    for flags in [
        "--draws 5000",
        "--sampler smc --draws 1000",
        "--sampler nuts --draws 2500",
        "",
    ] {
        let found = desk.json(&format!("{ESTIMATE} {flags}"));
        for cause in ["indeterminate", "no_stable_solution"] {
            assert!(number(&found["rejections"][cause]) > 100.0, "{found}");
        }
        for name in ["a", "b"] {
            let one = &found["parameters"][name];
            assert_near(&one["mean"], 0.5, 4.0 * number(&one["monte_carlo_error"]));
        }
        assert_marginal(&found, conjugate(&SAMPLE)[2] - 8.0_f64.ln(), 0.05);
    }
}

/// The record is from `scripts/record_dynare_posterior.py`.
#[test]
fn the_new_keynesian_posterior_is_dynares_within_monte_carlo_error() {
    check_against_dynare("--draws 20000", &["mean", "sd", "q05", "q95"]);
    // The record's errors for quantiles are rough, and too small near a bound. So the quantiles of the
    // other samplers are held to closed forms.
    for flags in ["--sampler nuts --draws 600", ""] {
        check_against_dynare(flags, &["mean", "sd"]);
    }
}

fn check_against_dynare(flags: &str, keys: &[&str]) {
    let dynare: Value = serde_json::from_str(include_str!("dynare_posterior.json")).unwrap();
    let found = Desk::new().json(&format!(
        "estimate examples/new_keynesian.mod --data data/us-small-nk.csv {flags}"
    ));
    assert_near(&found["start"]["log_prior"], -11.831_372_42, 1e-8);
    let above = |place: &str| {
        number(&found[place]["log_posterior"])
            - number(&dynare[format!("log_posterior_at_{place}")])
    };
    assert!(above("start").abs() < 1e-7, "{}", above("start"));
    // Octave's search uses one-sided differences, and stops a little below the top.
    assert!((0.0..1e-4).contains(&above("mode")), "{}", above("mode"));
    assert_eq!(found["parameters"]["kappa"]["mode_at_bound"], "upper");
    // Dynare's harmonic mean is too high by the mass that its weighting density has beyond the bounds.
    let theirs =
        number(&dynare["modified_harmonic_mean"]) + number(&dynare["log_weight_within_bounds"]);
    let errors = [
        &dynare["modified_harmonic_mean_mcse"],
        &found["log_marginal_likelihood_error"],
    ]
    .map(number);
    assert_near(
        &found["log_marginal_likelihood"],
        theirs,
        4.0 * errors[0].hypot(errors[1]),
    );
    for (name, theirs) in dynare["parameters"].as_object().unwrap() {
        let ours = &found["parameters"][name];
        assert!(
            number(&ours["rhat"]) < 1.02 && number(&ours["ess"]) > 400.0,
            "{name}: {ours}"
        );
        assert_near(
            &ours["mode"],
            number(&theirs["mode"]),
            0.01 * number(&theirs["sd"]),
        );
        for &key in keys {
            let size = if key.starts_with('q') {
                "ess_tail"
            } else {
                "ess"
            };
            // Our error is theirs, scaled by the effective sizes.
            // NUTS swings from side to side, which fixes a mean better than a spread.
            let own = match key {
                "sd" => number(&ours["ess"]).min(number(&ours["ess_tail"])),
                _ => number(&ours[size]),
            };
            let ratio = number(&theirs[size]) / own;
            let error = number(&theirs[format!("{key}_mcse")]) * (1.0 + ratio).sqrt();
            let gap = (number(&ours[key]) - number(&theirs[key])) / error;
            println!("{name} {key}: {gap:.2}");
            assert!(gap.abs() < 4.0, "{name} {key}: {gap} errors");
        }
    }
}

/// With this seed, one of the random starts leads to a lower mode, at −860.21.
#[test]
fn the_default_search_gives_the_best_mode_of_smets_and_wouters() {
    let line = "estimate examples/smets_wouters.mod --data data/us-smets-wouters.csv --draws 0";
    let found = Desk::new().json(line);
    // The figures are those of a search and a Hessian by differences of the likelihood alone.
    assert_near(&found["mode"]["log_posterior"], -847.896_747, 1e-6);
    assert_near(&found["laplace"], -929.408, 1e-3);
}

#[test]
fn one_seed_gives_one_result_on_any_number_of_threads() {
    let desk = desk(MEAN);
    for flags in [
        "--draws 300 --chains 3",
        "--sampler smc --draws 200 --chains 3",
        "--sampler nuts --draws 200 --chains 3",
        "",
    ] {
        let run = |more: &str| {
            let text = desk.text(&format!("{ESTIMATE} {flags} {more} --json --out out"));
            (text, desk.read("out/draws.csv"), desk.read("out/irf-e.csv"))
        };
        assert_eq!(run("--threads 1"), run("--threads 5"));
        assert_ne!(run("--seed 2").1, run("--seed 1").1);
    }
}

#[test]
fn short_chains_get_a_plain_warning() {
    let output = Desk::new()
        .run("estimate examples/new_keynesian.mod --data data/us-small-nk.csv --draws 100 --warmup 100 --starts 1");
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success());
    assert!(warnings.contains("have not converged") && warnings.contains("effective sample size"));
}

#[test]
fn the_files_hold_the_draws_and_their_bands() {
    let model = MEAN.replace(
        "mu, normal_pdf, 1, 0.5;",
        "mu, normal_pdf, 1, 0.5; stderr e, inv_gamma_pdf, 2, 1;",
    );
    let desk = desk(&model);
    let found = desk.json(&format!(
        "{ESTIMATE} --draws 250 --chains 2 --periods 2 --out out"
    ));
    let table = |name: &str| -> Vec<Vec<f64>> {
        let text = desk.read(name);
        let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        text.lines().skip(1).map(cells).collect()
    };
    assert!(
        desk.read("out/draws.csv")
            .starts_with("chain,draw,mu,stderr e,log_posterior,log_likelihood\n1,1,")
    );
    let draws = table("out/draws.csv");
    assert_eq!((draws.len(), &draws[499][..2]), (500, &[2.0, 250.0][..]));
    for row in &draws {
        let term = |y: f64| -0.5 * (TAU.ln() + ((y - row[2]) / row[3]).powi(2)) - row[3].ln();
        assert!((row[5] - SAMPLE.map(term).iter().sum::<f64>()).abs() < 1e-10);
    }
    let mean = draws.iter().map(|row| row[2]).sum::<f64>() / 500.0;
    assert_near(&found["parameters"]["mu"]["mean"], mean, 1e-12);

    // The response on impact is the shock's standard deviation.
    let mut sizes: Vec<f64> = draws.iter().map(|row| row[3]).collect();
    sizes.sort_by(f64::total_cmp);
    let bands = table("out/irf-e.csv");
    for (column, rank) in [(1, 250), (2, 25), (3, 474)] {
        assert!((bands[0][column] - sizes[rank]).abs() < 1e-9 && bands[1][column] == 0.0);
    }
    assert!(desk.read("out/estimates.tex").contains("mu & normal & $1"));
    for figure in ["posteriors", "traces", "irf-e"] {
        for end in ["svg", "pdf"] {
            assert!(
                desk.path(&format!("out/{figure}.{end}")).is_file(),
                "{figure}.{end}"
            );
        }
    }
}

#[test]
fn files_left_from_an_earlier_run_and_a_prior_without_a_mode_are_named() {
    let desk = desk(&MEAN.replace("1, 0.5;", "1, 0.5; stderr y, gamma_pdf, 0.1, 0.2;"));
    let warnings = |draws: u32| {
        String::from_utf8(
            desk.run(&format!("{ESTIMATE} --out out --draws {draws}"))
                .stderr,
        )
        .unwrap()
    };
    assert!(warnings(100).contains("the prior density of stderr y is infinite"));
    assert!(!warnings(100).contains("earlier run"));
    assert!(warnings(0).contains("earlier run: draws.csv, irf-e.csv"));
}

/// Under discretion, inflation is `λ / (λ + κ²)` times a cost shock that is white noise.
#[test]
fn a_planners_weight_can_be_estimated() {
    let desk = desk(
        "var y x; varexo e; parameters lambda; lambda = 1;
         model(linear); y = 0.99*y(+1) + 0.5*x + e; end;
         shocks; var e; stderr 4; end;
         planner_objective y^2 + lambda*x^2;
         varobs y;
         estimated_params; lambda, 1, 0.01, 10; end;
         discretionary_policy(instruments=(x), planner_discount=0.99);",
    );
    let share = (SAMPLE.iter().map(|y| y * y).sum::<f64>() / 8.0).sqrt() / 4.0;
    let expected = 0.25 * share / (1.0 - share);
    assert_near(
        &desk.json(ESTIMATE)["parameters"]["lambda"]["mode"],
        expected,
        1e-5,
    );
}

#[test]
fn what_cannot_be_estimated_is_refused_with_its_cause() {
    let plain = desk(MEAN);
    for (flags, part) in [
        ("--draws 2", "draws"),
        ("--draws 4000000000", "limit"),
        ("--presample 8", "presample"),
        ("--agents-observe z", "z"),
        ("--sampler smc --warmup 5", "--warmup"),
        ("--chain 1", "--checkpoint"),
        ("--out y.csv", "y.csv"),
    ] {
        plain.refuses(&format!("{ESTIMATE} {flags}"), &[part]);
    }
    plain.refuses("estimate examples/growth.toml --data y.csv", &[".mod"]);
    for (old, new, part) in [
        (
            "estimated_params; mu, normal_pdf, 1, 0.5; end;",
            "",
            "estimated_params",
        ),
        ("varobs y;", "", "varobs"),
        ("y = mu + e", "y = mu + 2*y(-1) + e", "stable"),
        ("normal_pdf", "beta_pdf", "mu"),
    ] {
        desk(&MEAN.replace(old, new)).refuses(ESTIMATE, &[part]);
    }
}

#[test]
fn a_prior_with_a_pole_is_named_and_more_starts_are_not_advised() {
    let desk = Desk::with(
        "var y; varexo e; parameters rho; rho = 0.3;
        model(linear); y = rho*y(-1) + e; end; shocks; var e = 1; end; varobs y;
        estimated_params; rho, 0.3, beta_pdf, 0.5, 0.45; end;",
    );
    crate::compare::simulate(&desk, "model.mod", &["y"]);
    let found = desk.json("estimate model.mod --data sample.csv --nobs 60");
    let warnings = found["warnings"].to_string();
    assert!(
        warnings.contains("rho is infinite at a bound"),
        "{warnings}"
    );
    for false_lead in ["--starts", "the highest is shown"] {
        assert!(!warnings.contains(false_lead), "{warnings}");
    }
}
