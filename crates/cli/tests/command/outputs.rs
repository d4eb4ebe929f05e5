//! Files, help and completions.

use std::fs;

use crate::{Desk, SIGNAL};

#[test]
fn out_gets_json_csv_and_figures_and_nothing_else() {
    let desk = Desk::with(SIGNAL);
    let printed = desk
        .json("irf model.mod --periods 2 --agents-observe s --shocks e --variables x --out out");
    let mut files: Vec<String> = fs::read_dir(desk.path("out"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    files.sort();
    assert_eq!(files, ["irf-e.csv", "irf-e.pdf", "irf-e.svg", "irf.json"]);
    assert_eq!(
        printed,
        serde_json::from_str::<serde_json::Value>(&desk.read("out/irf.json")).unwrap()
    );
    assert_eq!(printed["format"], 1);
    assert!(
        desk.read("out/irf-e.csv")
            .starts_with("period,x,x (agents' estimate),x (full information)\n0,2.0,")
    );
}

#[test]
fn a_simulation_can_be_read_back_as_data() {
    let desk = Desk::with(&format!("{SIGNAL}varobs x s;"));
    let simulated = desk.json("simulate model.mod --periods 5 --agents-observe s --out out");
    let smoothed = desk.json("smooth model.mod --data out/simulation.csv");
    crate::assert_near(
        &smoothed["shocks"]["w"][4],
        simulated["shocks"]["w"][4].as_f64().unwrap(),
        1e-10,
    );
}

#[test]
fn a_variable_that_moves_only_by_rounding_has_no_correlations() {
    let moments = Desk::with(&SIGNAL.replace("s = x + w", "s = 1e-30*x")).json("moments model.mod");
    assert!(
        moments["correlation"]["s"]["x"].is_null() && moments["autocorrelation"]["s"][0].is_null()
    );
    crate::assert_near(&moments["autocorrelation"]["x"][0], 0.8, 1e-12);
}

#[test]
fn every_example_runs() {
    let desk = Desk::new();
    for entry in fs::read_dir(desk.path("examples")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(
            desk.text(&format!("run examples/{name} --out out/{name}"))
                .contains(" observe")
        );
    }
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    let desk = Desk::new();
    for command in [
        "",
        "run",
        "solve",
        "irf",
        "moments",
        "simulate",
        "reveal",
        "filter",
        "smooth",
        "forecast",
        "likelihood",
    ] {
        assert!(
            desk.text(&format!("{command} --help"))
                .contains(&format!("\n  infoset {command}"))
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            desk.text(&format!("completions {shell}"))
                .contains("agents-observe")
        );
    }
}

#[test]
fn a_random_walk_on_the_side_changes_no_other_variance() {
    let variances = |root: f64| {
        Desk::with(&format!(
            "var y pi r rbar walk; varexo e;
             model(linear);
               y = 0.5*y(-1) + 0.5*y(+1) - 0.2*(r - pi(+1) - rbar) + e;
               pi = 0.5*pi(-1) + 0.49*pi(+1) + 0.1*y;
               r = rbar + 1.5*pi + 0.5*y;
               rbar = 0.9*rbar(-1);
               walk = {root}*walk(-1) + e;
             end;
             shocks; var e = 1; end;"
        ))
        .json("moments model.mod")["variance"]
            .clone()
    };
    let (with, without) = (variances(1.0), variances(0.5));
    assert!(with["walk"].is_null());
    assert_eq!(with["rbar"], 0.0);
    for name in ["y", "pi", "r"] {
        crate::assert_near(&with[name], without[name].as_f64().unwrap(), 1e-10);
    }
}
