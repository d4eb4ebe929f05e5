//! What agents observe and choose, in files and flags. The values are those of a projection on moving
//! averages in NumPy, and of Dynare.

use serde_json::{Value, json};

use crate::{Desk, assert_near, assert_starts, numbers};

const LATE: &str = "// infoset: agent firms observes y(-1), d + noise(s)
var d y p; varexo u v; parameters s; s = 0.7;
model(linear);
  d = 0.8*d(-1) + u;
  y = d - 0.6*p + 0.3*y(-1) + v;
  [name='prices', agent='firms', chooses='p'] p = 0.7*p(+1) + 0.4*y;
end;
shocks; var u = 1; var v = 0.25; end;
varobs y p;
estimated_params; s, 0.5, 0.01, 5; end;";

/// The growth model, with the return in the Euler equation or with its definition there.
fn growth(expected_return: &str) -> Desk {
    Desk::with(&format!(
        "var k a c r; varexo e g; parameters l1 l2 l3;
        l1 = 1.015/1.005; l2 = 0.667*0.04/(0.333*1.005); l3 = 0.667*0.04/1.015;
        model(linear);
          k = l1*k(-1) + l2*a + (1 - l1 - l2)*c + g;
          a = 0.95*a(-1) + e;
          r = l3*(a - k(-1));
          [name='Euler'] c = c(+1) - {expected_return};
        end;
        shocks; var e = 1; end;"
    ))
}

fn warns(result: &Value, part: &str) -> bool {
    (result["warnings"].as_array().unwrap().iter())
        .any(|warning| warning.as_str().unwrap().contains(part))
}

#[test]
fn late_and_noisy_news_has_the_reference_responses() {
    let desk = Desk::with(LATE);
    let plain = LATE
        .split_once('\n')
        .unwrap()
        .1
        .replace(", agent='firms', chooses='p'", "");
    desk.write("plain.mod", plain);
    for line in [
        "model.mod",
        "plain.mod --agent 'f observes d + noise(max(s, 0.1)), y(-1) chooses p in prices'",
        "plain.mod --agents-observe 'y(-1), d + noise(min(s, 1))' --agent 'f chooses p in 3'",
    ] {
        let result = desk.json(&format!("irf {line}"));
        assert_starts(&result["irf"]["u"]["y"], &[0.7276139, 0.6668156, 0.5442630]);
        assert_starts(&result["irf"]["v"]["y"], &[0.5, 0.0884563, 0.0176619]);
        assert_starts(
            &result["irf"]["noise_d"]["y"],
            &[-0.1906703, -0.0645316, -0.0171592],
        );
        assert_eq!(result["warnings"], json!([]));
        assert_eq!(result["version"], env!("CARGO_PKG_VERSION"));
    }
}

#[test]
fn the_size_of_a_noise_is_estimated() {
    let desk = Desk::with(LATE);
    let drawn = &desk.json("simulate model.mod --periods 1500")["simulation"];
    let rows = numbers(&drawn["y"]).into_iter().zip(numbers(&drawn["p"]));
    desk.write(
        "d.csv",
        rows.fold("y,p\n".to_owned(), |text, (y, p)| {
            format!("{text}{y},{p}\n")
        }),
    );
    let fit = desk.json("estimate model.mod --data d.csv --starts 1");
    let size = &fit["parameters"]["s"]["mode"];
    assert_near(size, 0.7, 0.08);
    assert!(!warns(&fit, "say nothing"));
    // The compiled likelihood of `estimate` is that of the solved economy.
    let at = desk.json(&format!("likelihood model.mod --data d.csv --set s={size}"));
    assert_near(
        &fit["mode"]["log_likelihood"],
        at["log_likelihood"].as_f64().unwrap(),
        1e-7,
    );
}

#[test]
fn a_declared_choice_restores_the_economy_that_substitution_changed() {
    let desk = growth("l3*(a(+1) - k)");
    let undeclared = desk.json("moments model.mod --agents-observe r");
    assert_near(&undeclared["variance"]["c"], 10.152, 5e-4);
    assert!(warns(&undeclared, "equation Euler uses true values"));
    for command in ["solve", "reveal"] {
        let listed = desk.json(&format!("{command} model.mod --agents-observe r"));
        assert_eq!(listed["uses_unseen"], json!({"Euler": ["k", "c"]}));
    }
    let declared = desk.json("moments model.mod --agent 'h observes r chooses c in Euler'");
    assert_near(&declared["variance"]["c"], 10.5233703, 1e-7);
    assert_near(&declared["variance"]["k"], 36.7241579, 1e-7);
    assert_eq!(declared["warnings"], json!([]));
}

#[test]
fn the_second_equilibrium_is_named_and_offered() {
    let desk = growth("r(+1)");
    let both = desk.json("reveal model.mod --agents-observe r,c");
    assert!(both["revealing_equilibrium"] == true && warns(&both, "--equilibrium revealing"));
    assert_eq!(
        desk.json("reveal model.mod --agents-observe r")["revealing_equilibrium"],
        false
    );
    let variance =
        |flags: &str| desk.json(&format!("moments model.mod {flags}"))["variance"]["k"].clone();
    assert_near(&variance("--agents-observe r,c"), 36.7241579, 1e-7);
    let informed = variance("--full-information").as_f64().unwrap();
    assert_near(
        &variance("--agents-observe r,c --equilibrium revealing"),
        informed,
        1e-8,
    );
    desk.refuses(
        "moments model.mod --agents-observe r --equilibrium revealing",
        &["not an equilibrium"],
    );
}

#[test]
fn a_switched_off_shock_that_makes_the_state_known_is_named() {
    let desk = growth("r(+1)");
    let named = |set: &str| {
        desk.json(&format!("reveal model.mod --agents-observe {set}"))["switched_off"].clone()
    };
    assert_eq!(named("k"), json!(["g"]));
    assert_eq!(named("k,a"), json!([]));
}

#[test]
fn past_beliefs_are_shown_only_where_they_are_states() {
    let desk = growth("r(+1)");
    let past = |set: &str| {
        desk.json(&format!("solve model.mod --agents-observe {set}"))["on_past_estimates"].clone()
    };
    assert!(past("r")["k(-1)"]["k(-1)"].is_number() && past("k,a").is_null());
}

#[test]
fn the_advice_on_a_guessed_choice_works() {
    let desk = Desk::with(
        "var a x z; varexo e w;
        model(linear); a = 0.5*a(-1) + e; z = a + w; x(+1) = 0.5*x(+2) + a(+1) + 3*EXPECTATION(0)(x); end;
        shocks; var e = 1; var w = 1; end;",
    );
    let guessed = desk.json("irf model.mod --agents-observe z");
    let warning = guessed["warnings"][0].as_str().unwrap();
    let flag = &warning[warning.find("--agent").unwrap()..];
    let declared = desk.json(&format!("irf model.mod --agents-observe z {flag}"));
    assert_eq!(declared["warnings"], json!([]));
    assert_starts(
        &declared["irf"]["w"]["x"],
        &numbers(&guessed["irf"]["w"]["x"]),
    );
}

#[test]
fn a_price_level_that_feeds_back_on_nothing_does_not_stop_a_planner() {
    let desk = Desk::with(
        "// infoset: agents_observe pi, ybar + noise(1)
        var pi y gap ybar nu p; varexo eta e;
        model(linear);
          pi = 0.99*pi(+1) + 0.05*gap + nu; gap = y - ybar; pi = p - p(-1);
          ybar = 0.9*ybar(-1) + eta; nu = 0.35*nu(-1) + e;
        end;
        shocks; var eta = 0.25; var e = 1; end;
        planner_objective pi^2 + 0.25*gap^2;
        discretionary_policy(instruments=(y), planner_discount=0.99);",
    );
    let variances = &desk.json("moments model.mod")["variance"];
    assert_near(&variances["pi"], 2.5866685, 1e-7);
    assert_near(&variances["gap"], 0.4499663, 1e-7);
    desk.text("solve model.mod --agents-observe nu(-1),ybar(-1)");
}

#[test]
fn a_nonlinear_signal_is_linearised() {
    // Around x = 2, log x + noise(0.5) is as good as x + noise(1), which halves a unit surprise.
    let desk = Desk::with(
        "var x g; varexo e; model; x = 2*exp(e/2); [chooses='g'] g = x; end; initval; x = 2; end; shocks; var e = 1; end;",
    );
    let result = desk.json("irf model.mod --agents-observe 'log(x) + noise(0.5)'");
    assert_starts(&result["irf"]["e"]["g"], &[0.5, 0.0]);
    assert_starts(
        &desk.json("irf model.mod --agents-observe nothing")["irf"]["e"]["g"],
        &[0.0],
    );
    assert_starts(
        &desk.json("irf model.mod --agents-observe e")["irf"]["e"]["g"],
        &[1.0],
    );
}

#[test]
fn bad_declarations_are_refused_at_their_place() {
    let desk = Desk::with(LATE);
    for (flag, parts) in [
        (
            "firms observes dd",
            &["--agent:1:16", "did you mean `d`"][..],
        ),
        ("firms observes y(+1)", &["--agent:1:16", "lead"]),
        (
            "firms observes y + noise(d)",
            &["--agent:1:20", "parameters"],
        ),
        (
            "firms chooses p in price",
            &["--agent:1:20", "did you mean `prices`"],
        ),
        ("firms chooses p in 4", &["no equation 4"]),
        ("firms chooses p in 3, p in 2", &["chosen twice"]),
        (
            "firms chooses d in prices",
            &["model.mod:6:", "cannot determine the choice of `d`"],
        ),
        ("banks observes y", &["`banks` chooses nothing"]),
        ("firm chooses y in 2", &["did you mean `firms`"]),
    ] {
        desk.refuses(&format!("solve model.mod --agent '{flag}'"), parts);
    }
    desk.write("model.mod", LATE.replace("chooses='p'", "chooses='pp'"));
    desk.refuses("solve model.mod", &["model.mod:6:", "did you mean `p`"]);
    desk.refuses(
        "solve examples/growth.toml --agent 'a observes r'",
        &["file of matrices"],
    );
}

#[test]
fn an_explosive_rule_on_past_beliefs_is_pointed_out() {
    // NumPy finds a root of 22.108 in the matrix that `solve` prints.
    let desk = Desk::new();
    for command in ["solve", "irf", "moments"] {
        let of = |line: &str| desk.json(&format!("{command} examples/{line}"));
        let explosive = of("smets_wouters.mod --agents-observe rr,m --variables y");
        assert!(warns(&explosive, "modulus 22.108"));
        assert!(!warns(&of("late_news.mod"), "past estimates"));
    }
}

#[test]
fn a_negative_noise_and_nothing_beside_something_are_refused() {
    let desk = Desk::with(crate::SIGNAL);
    let line = |items: &str| format!("solve model.mod --agents-observe '{items}'");
    desk.refuses(&line("x + noise(-1)"), &["`noise(-1)` is negative"]);
    desk.refuses(
        &line("nothing, x"),
        &["`nothing` cannot be observed beside"],
    );
    desk.text(&line("nothing"));
}
