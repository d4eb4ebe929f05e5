//! The commands that read data.

use std::f64::consts::TAU;

use serde_json::{Value, json};

use crate::{Desk, SIGNAL, assert_near, numbers};

const US: &str = "examples/new_keynesian.mod --data data/us-small-nk.csv";

#[test]
fn the_new_keynesian_likelihood_is_that_of_dynare_and_statsmodels() {
    let desk = Desk::new();
    assert_near(
        &desk.json(&format!("likelihood {US}"))["log_likelihood"],
        -292.229_865_29,
        1e-6,
    );
    let errors = "shocks; var ygr; stderr 0.1160; var infl; stderr 0.2942; var int; stderr 0.4476; end;\nvarobs";
    let text = desk.read("examples/new_keynesian.mod");
    desk.write(
        "model.mod",
        text.replacen("\nvarobs", &format!("\n{errors}"), 1),
    );
    assert_near(
        &desk.json("likelihood model.mod --data data/us-small-nk.csv")["log_likelihood"],
        -306.207_347_23,
        1e-6,
    );
}

#[test]
fn a_european_spreadsheet_gives_the_clean_files_result() {
    let desk = Desk::new();
    let text = desk
        .read("data/us-small-nk.csv")
        .replace(',', ";")
        .replace('.', ",")
        .replace('\n', "\r\n")
        .to_uppercase();
    let bytes: Vec<u8> = format!("\u{feff}US data\r\n\r\n{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    desk.write("saved.csv", bytes);
    let mut report = desk.json("smooth examples/new_keynesian.mod --data saved.csv");
    let notes = std::mem::replace(&mut report["warnings"], serde_json::json!([]));
    assert!(notes.to_string().contains("saved.csv"), "{notes}");
    assert_eq!(report, desk.json(&format!("smooth {US}")));
}

/// With ρ = 0, agents who see `s` set `c = 3 + 0.8 (s − 3)`, whose variance is 3.2.
#[test]
fn the_econometrician_can_see_other_variables_than_the_agents() {
    let desk = Desk::with(&format!(
        "{}varobs c;",
        SIGNAL
            .replace("var x s;", "var x s c;")
            .replace("s = x + w;", "s = x + w; c = EXPECTATION(0)(x);")
    ));
    desk.write("c.csv", "c\n4\n1\n");
    let result = desk.json("likelihood model.mod --data c.csv --set rho=0 --agents-observe s");
    let density = |variance: f64| -(TAU * variance).ln() - 2.5 / variance;
    assert_near(&result["log_likelihood"], density(3.2), 1e-12);
    assert_near(
        &result["full_information"]["log_likelihood"],
        density(4.0),
        1e-12,
    );
    let smoothed = desk.json("smooth model.mod --data c.csv --set rho=0 --agents-observe s");
    assert_near(&smoothed["smoothed"]["s"][0], 4.25, 1e-12);
    assert_near(&smoothed["estimates"]["smoothed"]["x"][1], 1.0, 1e-12);
    assert_near(
        &smoothed["standard_deviation"]["x"][1],
        0.8_f64.sqrt(),
        1e-12,
    );
}

#[test]
fn gaps_are_filled_by_the_filter_and_the_smoother_and_forecasts_continue_the_dates() {
    let desk = Desk::with(&format!("{SIGNAL}varobs x;"));
    desk.write("x.csv", "date,x\n2000Q2,5\n2000Q3,NA\n2000Q4,1\n");
    assert_near(
        &desk.json("filter model.mod --data x.csv")["filtered"]["x"][1],
        4.6,
        1e-12,
    );
    let smoothed = desk.json("smooth model.mod --data x.csv");
    assert_near(&smoothed["smoothed"]["x"][1], 3.0, 1e-12);
    assert_near(&smoothed["shocks"]["e"][2], -2.0, 1e-12);
    let forecast = desk.json("forecast model.mod --data x.csv --periods 2 --coverage 0.95");
    assert_eq!(forecast["periods"], json!(["2001Q1", "2001Q2"]));
    assert_near(&forecast["forecast"]["x"][1], 3.0 - 2.0 * 0.64, 1e-12);
    assert_near(
        &forecast["upper"]["x"][0],
        1.4 + 2.0 * 1.959_963_984_540_054,
        1e-9,
    );
    let earlier = desk.json("forecast model.mod --data x.csv --nobs 1 --periods 3");
    assert_eq!(earlier["periods"], json!(["2000Q3", "2000Q4", "2001Q1"]));
    assert_near(
        &desk.json("filter model.mod --data x.csv --first-obs 3 --prefilter")["filtered"]["x"][0],
        1.0,
        1e-12,
    );
}

#[test]
fn the_shock_decomposition_adds_up_to_the_data() {
    let result = Desk::new().json(&format!("smooth {US} --variables infl"));
    let parts: f64 = result["decomposition"]["infl"]
        .as_object()
        .unwrap()
        .values()
        .map(|part| numbers(part)[40])
        .sum();
    assert_near(&result["smoothed"]["infl"][40], 3.16 + parts, 1e-9);
}

#[test]
fn a_trend_that_the_data_do_not_pin_down_is_null_while_its_growth_is_not() {
    let desk = Desk::with(
        "var p dp; varexo e; model(linear); p = p(-1) + e; dp = p - p(-1); end; shocks; var e = 1; end; varobs dp;",
    );
    desk.write("dp.csv", "dp\n1\n2\n");
    let result = desk.json("smooth model.mod --data dp.csv --out out");
    assert_eq!(result["smoothed"]["p"], json!([Value::Null, Value::Null]));
    assert_near(&result["smoothed"]["dp"][1], 2.0, 1e-12);
    assert_near(
        &desk.json("likelihood model.mod --data dp.csv")["log_likelihood"],
        -TAU.ln() - 2.5,
        1e-12,
    );
}

#[test]
fn run_carries_out_each_command_with_the_values_then_in_force() {
    let commands = "varobs x; steady; check; resid; stoch_simul(irf=3, nograph) x; rho = 0.5; stoch_simul(irf=3, nograph);
        calib_smoother(datafile=x); shock_decomposition x; histval; x(0) = 5; end; forecast(periods=2);";
    let desk = Desk::with(&format!("{SIGNAL}{commands}"));
    desk.write("x.csv", "x\n5\n1\n");
    let result = desk.json("run model.mod");
    let steps = result["steps"].as_array().unwrap();
    assert_eq!(steps.len(), 8);
    assert_near(&steps[0]["steady_state"]["x"], 3.0, 1e-10);
    assert_near(&steps[1]["roots"][0]["modulus"], 0.8, 1e-12);
    assert_near(&steps[3]["irf"]["e"]["x"][1], 1.6, 1e-12);
    assert_near(&steps[4]["irf"]["e"]["x"][1], 1.0, 1e-12);
    assert_near(&steps[5]["shocks"]["e"][1], -3.0, 1e-10);
    assert!(steps[6]["decomposition"]["x"]["e"].is_array());
    assert_near(&steps[7]["forecast"]["x"][0], 4.0, 1e-10);
    assert!(
        desk.path("model-results/4-stoch_simul/irf-e.csv").exists()
            && !desk.path("model-results/4-stoch_simul/irf-e.svg").exists()
    );
    assert_near(&desk.json("irf model.mod")["irf"]["e"]["x"][1], 1.6, 1e-12);
}
