//! `infoset compare`.

use serde_json::{Value, json};

use crate::estimate::{MEAN, SAMPLE, assert_marginal, conjugate, desk, number};
use crate::{Desk, assert_near, numbers};

/// Writes 1000 periods of the model's series to `sample.csv`.
pub fn simulate(desk: &Desk, model: &str, names: &[&str]) {
    let simulated = desk.json(&format!("simulate {model} --periods 1000"));
    let series: Vec<_> = names
        .iter()
        .map(|name| numbers(&simulated["simulation"][name]))
        .collect();
    let row = |t: usize| {
        series
            .iter()
            .map(|one| one[t].to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    let rows: Vec<String> = (0..1000).map(row).collect();
    desk.write(
        "sample.csv",
        format!("{}\n{}\n", names.join(","), rows.join("\n")),
    );
}

/// Agents act on their estimate of `x`, of which they may have either of two signals.
pub const SIGNALS: &str = "
var x s1 s2 c; varexo e w1 w2 u; parameters rho noise; rho = 0.7; noise = 1;
model(linear);
  x = rho*x(-1) + e; s1 = x + noise*w1; s2 = x(-1) + noise*w2;
  c = 0.5*c(+1) + EXPECTATION(0)(x) + u;
end;
shocks; var e = 1; var w1 = 1; var w2 = 1; var u = 0.09; end;
varobs x c;
estimated_params; rho, beta_pdf, 0.5, 0.2; noise, gamma_pdf, 1.5, 0.5; stderr u, gamma_pdf, 0.5, 0.25; end;
";

#[test]
fn on_simulated_data_it_picks_the_set_that_made_them() {
    let desk = Desk::with(SIGNALS);
    let sets = [
        "--agents-observe s1",
        "--agents-observe s2",
        "--agents-observe s1,s2",
        "--full-information",
    ];
    for (index, truth) in sets.iter().enumerate() {
        simulate(&desk, &format!("model.mod {truth}"), &["x", "c"]);
        let all = sets.join(" ");
        let found = desk.json(&format!(
            "compare model.mod --data sample.csv {all} --draws 1000 --chains 2"
        ));
        assert_eq!(found["best"]["index"], index, "{found:#}");
        let best = &found["information_sets"][index];
        assert!(number(&best["posterior_probability"]) > 0.9, "{found:#}");
        let rho = &best["parameters"]["rho"];
        assert_near(&rho["mean"], 0.7, 4.0 * number(&rho["sd"]));
    }
}

/// The figures are those of the quadrature in `information-sets-compared`.
#[test]
fn news_and_noise_on_us_data_has_the_odds_of_quadrature() {
    let claims = std::fs::read_to_string(
        crate::checkout().join("figures/information-sets-compared/claims.json"),
    );
    let claims: Value = serde_json::from_str(&claims.unwrap()).unwrap();
    let exact = ["imperfect-bridge", "full-bridge"].map(|name| {
        let mut all = claims["claims"].as_array().unwrap().iter();
        number(&all.find(|claim| claim["name"] == name).unwrap()["expected"])
    });
    let desk = Desk::new();
    let found = desk.json(
        "compare examples/news_and_noise.mod --data data/us-news-and-noise.csv --prefilter --draws 10000 --out out",
    );
    let sets = &found["information_sets"];
    assert_eq!(
        (&sets[0]["agents_observe"], &sets[1]["agents_observe"]),
        (&json!(["a", "s"]), &Value::Null)
    );
    for (i, exact) in exact.into_iter().enumerate() {
        assert_marginal(&sets[i], exact, 0.03);
    }
    let odds = (exact[0] - exact[1]).exp();
    assert_near(&sets[0]["posterior_probability"], odds / (1.0 + odds), 0.02);
    assert!(desk.read("out/odds.tex").contains("a, s & $-"));
}

#[test]
fn a_set_without_a_likelihood_is_reported_and_a_tie_is_named() {
    let model = MEAN
        .replace("var y;", "var y c;")
        .replace("y = mu + e;", "c = e; y = mu + EXPECTATION(0)(c);");
    let desk = desk(&model);
    let found = desk.json(
        "compare model.mod --data y.csv --agents-observe y --agents-observe c --full-information --draws 2000",
    );
    let sets = &found["information_sets"];
    assert!(
        sets[0]["failure"].is_string() && sets[0]["posterior_probability"].is_null(),
        "{found:#}"
    );
    for i in [1, 2] {
        assert_marginal(&sets[i], conjugate(&SAMPLE)[2], 0.02);
        assert_near(&sets[i]["posterior_probability"], 0.5, 0.01);
    }
    assert!(found["warnings"].to_string().contains("not settled"));
    assert_eq!(found["best"]["settled"], false);
}

#[test]
fn it_needs_two_different_sets_and_priors() {
    let line = "compare model.mod --data y.csv";
    desk(MEAN).refuses(line, &["name another set"]);
    desk(MEAN).refuses(
        &format!("{line} --agents-observe y --agents-observe y"),
        &["twice"],
    );
    desk(&MEAN.replace("normal_pdf, 1, 0.5", "0"))
        .refuses(&format!("{line} --agents-observe y"), &["no priors"]);
}

#[test]
fn densities_of_different_numbers_of_observations_get_no_odds() {
    let line = "compare model.mod --data y.csv --agents-observe s --draws 500";
    // Informed agents know x, and others lose track of it.
    let trending = desk(
        "var x g s y; varexo e n u; parameters rho; rho = 0.5;
         model(linear); g = rho*g(-1) + e; x = x(-1) + g; s = g + n; y = x - EXPECTATION(0)(x) + u; end;
         shocks; var e = 1; var n = 1; var u = 1; end;
         varobs y; estimated_params; rho, beta_pdf, 0.5, 0.2; end;",
    );
    trending.refuses(
        line,
        &["1 unit root(s) if agents observe s, but 0", "--presample"],
    );
    assert!(trending.json(&format!("{line} --presample 1"))["best"].is_object());

    let repeated = Desk::with(
        "var x s f; varexo e n; parameters rho; rho = 0.5;
         model(linear); x = rho*x(-1) + e; s = x + n; f = EXPECTATION(0)(x); end;
         shocks; var e = 1; var n = 1; end;
         varobs x f; estimated_params; rho, beta_pdf, 0.5, 0.2; end;",
    );
    repeated.write("y.csv", "x,f\n1,1\n-2,-2\n0.5,0.5\n");
    repeated.refuses(
        line,
        &["but 3 if they observe everything", "measurement error"],
    );
}
