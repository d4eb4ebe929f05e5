//! Solutions under different information sets. Reference values were computed with NumPy.

use serde_json::{Value, json};

use crate::{Desk, SIGNAL, assert_near, numbers};

#[test]
fn the_growth_model_has_the_reference_values_as_equations_and_as_matrices() {
    let desk = Desk::new();
    for model in ["examples/growth.mod", "examples/growth.toml"] {
        for (flag, verdict, root, variances) in [
            (
                "--full-information",
                "instant",
                None,
                [5.377_040_33, 9.053_012_84],
            ),
            (
                "--agents-observe y",
                "asymptotic",
                Some(0.970_149_25),
                [5.377_040_33, 9.053_012_84],
            ),
            (
                "",
                "never",
                Some(1.089_671_76),
                [10.523_370_3, 36.724_157_9],
            ),
        ] {
            let (moments, reveal) = (
                desk.json(&format!("moments {model} {flag}")),
                desk.json(&format!("reveal {model} {flag}")),
            );
            assert_near(&moments["variance"]["c"], variances[0], 1e-6);
            assert_near(&moments["variance"]["k"], variances[1], 1e-6);
            assert_eq!(reveal["verdict"], verdict);
            root.inspect(|&root| assert_near(&reveal["root"], root, 1e-7));
        }
    }
}

#[test]
fn reveal_names_what_stays_hidden_and_what_would_help() {
    let reveal = Desk::new().json("reveal examples/growth.toml");
    assert_near(
        &reveal["half_life"],
        0.5_f64.ln() / 0.917_707_55_f64.ln(),
        1e-5,
    );
    assert_near(&reveal["error_variance"]["k"], 9.605_424_32, 1e-7);
    let hidden = reveal["hidden"].as_array().unwrap();
    assert!(hidden.contains(&json!("k")) && !hidden.contains(&json!("c")));
    assert_eq!(
        reveal["additional_observables"][reveal["best_additional_observable"].as_str().unwrap()]["verdict"],
        "instant"
    );
    assert_near(
        &reveal["additional_observables"]["c"]["remaining_error"],
        1.0,
        1e-9,
    );
}

#[test]
fn news_and_noise_has_the_reference_responses_and_shares() {
    let desk = Desk::new();
    let (irf, moments) = (
        desk.json("irf examples/news_and_noise.mod --periods 3"),
        desk.json("moments examples/news_and_noise.mod --horizons 12"),
    );
    let shocks = irf["irf"].as_object().unwrap();
    for ((shock, responses), (impact, share)) in shocks.iter().zip([
        (0.073_285_4, 0.832_161_0),
        (0.279_725_4, 0.045_647_0),
        (0.499_464_3, 0.122_192_0),
    ]) {
        assert_eq!(numbers(&responses["c"]).len(), 3);
        assert_near(&responses["c"][0], impact, 1e-7);
        assert_near(
            &moments["conditional_variance_decomposition"]["12"]["c"][shock],
            share,
            1e-7,
        );
    }
    assert_eq!(
        (&moments["mean"]["c"], &moments["variance"]["c"]),
        (&Value::Null, &Value::Null)
    );
    assert_near(&moments["variance"]["da"], 0.67 * 0.67, 1e-10);
}

#[test]
fn the_flag_beats_the_comment_which_beats_varobs() {
    let seen = |text: &str, flag: &str| {
        Desk::with(&format!("{SIGNAL}{text}")).json(&format!("solve model.mod {flag}"))["agents_observe"].clone()
    };
    let partial = "varobs s; stoch_simul(partial_information);";
    let comment = format!("// infoset: agents_observe x\n{partial}");
    assert_eq!(seen("varobs s; stoch_simul;", ""), Value::Null);
    assert_eq!(seen(partial, ""), json!(["s"]));
    assert_eq!(seen(&comment, ""), json!(["x"]));
    assert_eq!(seen(&comment, "--agents-observe s,x"), json!(["s", "x"]));
    assert_eq!(seen(&comment, "--full-information"), Value::Null);
}

#[test]
fn estimates_stand_beside_true_values_and_the_benchmark() {
    let irf = Desk::with(SIGNAL).json("irf model.mod --agents-observe s --set rho=0 --periods 2");
    assert_near(&irf["irf"]["e"]["x"][0], 2.0, 1e-12);
    assert_near(
        &irf["estimates"]["irf"]["e"]["x"][0],
        2.0 * 4.0 / 5.0,
        1e-12,
    );
    assert_near(&irf["estimates"]["irf"]["w"]["x"][0], 4.0 / 5.0, 1e-12);
    assert_near(&irf["full_information"]["irf"]["w"]["x"][0], 0.0, 1e-12);
}

#[test]
fn correlated_shocks_are_orthogonalised_in_their_declared_order() {
    let desk = Desk::with(&format!("{SIGNAL}shocks; corr e, w = 0.6; end;"));
    for flag in ["", "--agents-observe s"] {
        let irf = desk.json(&format!("irf model.mod {flag}"));
        assert_near(&irf["irf"]["e"]["s"][0], 2.6, 1e-12);
        assert_near(&irf["irf"]["w"]["s"][0], 0.8, 1e-12);
    }
    assert_near(
        &desk.json("solve model.mod")["decision_rule"]["s"]["e"],
        1.0,
        1e-12,
    );
}

#[test]
fn a_simulation_is_seeded_and_obeys_the_equations() {
    let desk = Desk::with(SIGNAL);
    let line = "simulate model.mod --periods 20 --agents-observe s --seed";
    let run = desk.json(&format!("{line} 5"));
    assert_eq!(run, desk.json(&format!("{line} 5")));
    assert_ne!(
        run["simulation"],
        desk.json(&format!("{line} 6"))["simulation"]
    );
    let (x, e) = (
        numbers(&run["simulation"]["x"]),
        numbers(&run["shocks"]["e"]),
    );
    assert!((1..20).all(|t| (x[t] - 0.6 - 0.8 * x[t - 1] - e[t]).abs() < 1e-12));
    assert_near(
        &run["full_information"]["simulation"]["x"][19],
        x[19],
        1e-12,
    );
}

#[test]
fn a_generated_model_with_400_variables_has_its_closed_form() {
    // 200 sectors, each with an AR(1) and its present value.
    let desk = Desk::with(
        "@#for i in 1:200\nvar z@{i} p@{i};\n@#endfor\nvarexo e;\nmodel(linear);\n@#for i in 1:200\n\
         z@{i} = @{i}/250*z@{i}(-1) + e;\np@{i} = 0.9*p@{i}(+1) + z@{i};\n@#endfor\nend;\nshocks; var e = 1; end;\n",
    );
    assert_near(
        &desk.json("irf model.mod --periods 2 --variables p200")["irf"]["e"]["p200"][1],
        0.8 / (1.0 - 0.9 * 0.8),
        1e-10,
    );
}

/// The textbook New Keynesian model, with a price level and money.
const PRICE_LEVEL: &str = "
var pi x y yn rn i a nu p m dy n;
varexo ea enu;
model(linear);
pi=0.99*pi(+1)+0.1275*x;
x=x(+1)-(i-pi(+1)-rn);
i=1.5*pi+0.125*x+nu;
rn=a(+1)-a;
yn=a;
y=x+yn;
a=0.9*a(-1)+ea;
nu=0.5*nu(-1)+enu;
p=p(-1)+pi;
m=p+y-4*i;
dy=y-y(-1);
n=(y-a)/0.67;
end;
shocks;
var ea; stderr 1;
var enu; stderr 0.25;
end;
varobs dy p;
";

#[test]
fn a_price_level_gives_no_trend_to_other_variables() {
    let desk = Desk::with(PRICE_LEVEL);
    // By undetermined coefficients.
    let slope = |rho: f64| 0.1275 / ((1.0 - 0.99 * rho) * (1.125 - rho) + 0.1275 * (1.5 - rho));
    let expected = (0.1 * slope(0.9)).powi(2) / 0.19 + (0.25 * slope(0.5)).powi(2) / 0.75;
    for flag in ["--full-information", "--agents-observe pi,m"] {
        let moments = desk.json(&format!("moments model.mod {flag}"));
        assert_near(&moments["variance"]["pi"], expected, 1e-9);
        assert!(moments["variance"]["p"].is_null());
    }
}

#[test]
fn a_hidden_price_level_beside_an_observed_growth_rate_is_never_learnt() {
    let text = Desk::with(PRICE_LEVEL).text("reveal model.mod --agents-observe dy");
    assert!(text.contains("Verdict: never") && text.contains("random walk"));
}

#[test]
fn a_planner_who_sees_every_variable_knows_them_at_once() {
    let line = "reveal examples/potential_output.mod --agents-observe pi,y,gap,ybar,nu,ytilde";
    assert_eq!(Desk::new().json(line)["verdict"], "instant");
}
