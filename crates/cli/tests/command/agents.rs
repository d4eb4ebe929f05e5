//! Agents who know different things. The values are those of a projection on moving averages in NumPy.

use serde_json::{Value, json};

use crate::{Desk, assert_near, assert_starts, numbers};

const MARKET: &str = "// infoset: agent trader observes p, s
// infoset: idiosyncratic eta
var theta s bid p; varexo u eps eta;
model(linear);
  theta = 0.9*theta(-1) + u;
  s = theta + eta;
  [agent='trader', chooses='bid'] bid = 0.95*p(+1);
  [average] p = bid - theta - eps;
end;
shocks; var u; stderr 0.05; var eps; stderr 1; var eta; stderr 0.1; end;";

const BANK: &str = "// infoset: agent bank observes pi, ybar + noise(1)
var pi y gap ybar nu; varexo eta e;
model(linear);
  pi = 0.99*pi(+1) + 0.05*gap + nu; gap = y - ybar;
  ybar = 0.9*ybar(-1) + eta; nu = 0.35*nu(-1) + e;
  [chooses='y'] 0.05*pi + 0.25*gap = 0;
end;
shocks; var eta = 0.25; var e = 1; end;";

/// A beauty contest about white noise, so that each member's estimate is half its signal.
const CONTEST: &str = "// infoset: agent firm observes x + private_noise(s)
var x own a; varexo u; parameters s; s = 1;
model(linear); x = u; [chooses='own'] own = (x + a)/2; [average] a = own; end;
shocks; var u = 1; end;
varobs a;
estimated_params; s, 1, gamma_pdf, 1, 0.5; end;
";

fn with_data(model: &str, column: &str, periods: usize) -> (Desk, Vec<f64>) {
    let desk = Desk::with(model);
    let drawn = numbers(
        &desk.json(&format!("simulate model.mod --periods {periods}"))["simulation"][column],
    );
    desk.write(
        "d.csv",
        drawn
            .iter()
            .fold(format!("{column}\n"), |text, x| format!("{text}{x}\n")),
    );
    (desk, drawn)
}

#[test]
fn the_asset_market_has_the_reference_responses_and_states_its_error() {
    let desk = Desk::with(MARKET);
    let result = desk.json("irf model.mod");
    assert_starts(
        &result["irf"]["u"]["p"],
        &[-0.1122732, -0.1478433, -0.1674930, -0.1755994],
    );
    assert_starts(
        &result["irf"]["eps"]["p"],
        &[-1.0901373, -0.0610355, -0.0407244],
    );
    assert_starts(&result["irf"]["eta"]["p"], &[0.0, 0.0]);
    let reached = |result: &Value, key: &str| result["approximation"][key].as_f64().unwrap();
    let rough = desk.json("solve model.mod --tolerance 0.1");
    assert!(
        reached(&result, "error") < 1e-6 && reached(&rough, "order") < reached(&result, "order")
    );
    desk.refuses(
        "irf model.mod --tolerance 1e-18",
        &["did not converge", "least error"],
    );
    desk.refuses(
        "irf model.mod --equilibrium revealing",
        &["not an equilibrium"],
    );
    let informed =
        desk.json("irf model.mod --agent 'trader observes p, s, theta' --equilibrium revealing");
    assert_starts(&informed["irf"]["u"]["p"], &[-0.05 / (1.0 - 0.95 * 0.9)]);
    assert_eq!(
        result["agents"]["trader"]["errors"]["irf"]["u"]["bid"][3],
        0.0
    );
    desk.refuses("irf model.mod --tolerance 0", &["between 0 and 1"]);
}

#[test]
fn a_bank_beside_an_informed_public_is_solved_exactly() {
    let desk = Desk::with(BANK);
    let moments = desk.json("moments model.mod");
    assert!(moments["approximation"].is_null());
    assert_near(&moments["variance"]["pi"], 2.5839188, 1e-7);
    assert_near(&moments["variance"]["gap"], 0.4494517, 1e-7);
    let bank = &desk.json("reveal model.mod")["agents"]["bank"];
    assert_near(&bank["error_variance"]["ybar"], 0.3460950, 1e-7);
    assert_eq!(
        (&bank["verdict"], &bank["best_additional_observable"]),
        (&json!("never"), &json!("ybar"))
    );
    // An estimate and its error are orthogonal.
    let estimate = &moments["agents"]["bank"]["estimates"]["variance"]["ybar"];
    assert_near(estimate, 0.25 / 0.19 - 0.3460950, 1e-7);
    let steps = desk.json("run model.mod --out all");
    assert_eq!(steps["steps"][0]["agents"]["bank"]["verdict"], "never");
}

#[test]
fn the_hierarchy_and_the_dispersion_have_their_closed_forms() {
    // Order k is x/2ᵏ, and each member acts on a third of its signal.
    let desk = Desk::with(CONTEST);
    let firm = &desk.json("irf model.mod --orders 3 --out figures")["agents"]["firm"];
    for (order, expected) in [0.5, 0.25, 0.125].into_iter().enumerate() {
        assert_starts(
            &firm["average_expectations"]["u"][order]["x"],
            &[expected, 0.0],
        );
    }
    assert_starts(&firm["errors"]["irf"]["private_noise_x"]["x"], &[-0.5, 0.0]);
    assert!(
        desk.read("figures/expectations-firm-u.svg")
            .contains("order 3")
    );
    let moments = desk.json("moments model.mod");
    assert_near(&moments["dispersion"]["own"], 1.0 / 9.0, 1e-9);
    assert_near(&moments["variance"]["own"], 2.0 / 9.0, 1e-9);
    assert_near(&moments["variance"]["a"], 1.0 / 9.0, 1e-9);
}

#[test]
fn the_commands_on_data_have_their_closed_forms() {
    let (desk, data) = with_data(CONTEST, "a", 300);
    let expected = data
        .iter()
        .map(|a| -0.5 * ((std::f64::consts::TAU / 9.0).ln() + 9.0 * a * a));
    assert_near(
        &desk.json("likelihood model.mod --data d.csv")["log_likelihood"],
        expected.sum(),
        1e-6,
    );
    for (command, key) in [("filter", "filtered"), ("smooth", "smoothed")] {
        let result = desk.json(&format!("{command} model.mod --data d.csv"));
        assert_starts(&result[key]["x"], &[3.0 * data[0], 3.0 * data[1]]);
        assert_starts(
            &result["agents"]["firm"]["estimates"][key]["x"],
            &[1.5 * data[0]],
        );
    }
    assert_starts(
        &desk.json("forecast model.mod --data d.csv")["standard_deviation"]["a"],
        &[1.0 / 3.0],
    );
    // The average is x/(1 + 2s²).
    let deviation = (data.iter().map(|a| a * a).sum::<f64>() / 300.0).sqrt();
    let fit = desk.json("estimate model.mod --data d.csv --maximum-likelihood --starts 1");
    assert_near(
        &fit["parameters"]["s"]["mode"],
        ((1.0 / deviation - 1.0) / 2.0).sqrt(),
        1e-4,
    );
}

#[test]
fn declarations_of_one_agent_are_compared_as_alternatives() {
    let (desk, _) = with_data(
        &CONTEST.replace("gamma_pdf, 1, 0.5", "gamma_pdf, 1, 0.1"),
        "a",
        200,
    );
    let odds = desk.json(
        "compare model.mod --data d.csv --draws 400 --warmup 300 --chains 2 --starts 1 --checkpoint saved --full-information \
         --agent 'firm observes x + noise(s)' --agent 'firm observes x + private_noise(s)'",
    );
    assert_eq!(odds["best"]["index"], 1);
    assert_eq!(
        odds["information_sets"][1]["agents"]["firm"]["chooses"],
        json!(["own"])
    );
    assert_eq!(std::fs::read_dir(desk.path("saved")).unwrap().count(), 3);
}

#[test]
fn what_a_continuum_cannot_mean_is_refused() {
    let (desk, _) = with_data(&CONTEST.replace("varobs a", "varobs own"), "own", 20);
    for command in ["likelihood", "estimate"] {
        desk.refuses(
            &format!("{command} model.mod --data d.csv"),
            &["`own` is in `varobs`", "[average]"],
        );
    }
    desk.write(
        "model.mod",
        MARKET.replace("0.1; end;", "0.1; corr u, eta = 0.5; end;"),
    );
    desk.refuses(
        "irf model.mod",
        &["eta cannot be correlated with the aggregate shock u"],
    );
}

#[test]
fn a_declaration_that_may_not_mean_what_was_meant_is_pointed_out() {
    let desk = Desk::with(&CONTEST.replace("[average]", "[averge]"));
    let warnings = desk.json("solve model.mod")["warnings"].to_string();
    assert!(warnings.contains("did you mean `average`") && warnings.contains("never cancel"));
    let bank =
        "solve examples/new_keynesian.mod --agent 'bank observes pi, e_R chooses R in policy rule'";
    assert!(
        desk.json(bank)["warnings"]
            .to_string()
            .contains("`bank` is the only agent")
    );
    desk.refuses(
        "solve examples/potential_output.mod --agent 'firms observes nu chooses pi in 1'",
        &["a planner needs one information set"],
    );
}
