//! What a result says of the version, the model and the data that made it.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::{Desk, SIGNAL};

const PRIOR: &str = "varobs s; estimated_params; rho, 0.8, beta_pdf, 0.6, 0.2; end;\n";
const DATA: &str = "date,s\n1990Q1,8\n1990Q2,3\n1990Q3,\n1990Q4,-2\n1991Q1,1\n";

fn desk(model: &str) -> Desk {
    let desk = Desk::with(model);
    desk.write("data.csv", DATA);
    desk
}

fn digest(model: &str, flags: &str) -> Value {
    desk(model).json(&format!("likelihood model.mod --data data.csv {flags}"))["digest"].clone()
}

#[test]
fn every_command_gives_the_same_version_and_digests() {
    let model = format!("{SIGNAL}{PRIOR}");
    let (desk, expected) = (desk(&model), digest(&model, ""));
    for hash in [&expected["model"], &expected["data"]] {
        assert_eq!(hash.as_str().unwrap().len(), 64);
    }
    for command in [
        "solve", "irf", "moments", "simulate", "reveal", "identify", "run",
    ] {
        let result = desk.json(&format!("{command} model.mod"));
        assert_eq!(result["version"], env!("CARGO_PKG_VERSION"));
        assert_eq!(result["digest"]["model"], expected["model"], "{command}");
        assert!(result["digest"]["data"].is_null());
    }
    for command in [
        "filter",
        "smooth",
        "forecast",
        "identify",
        "estimate --draws 0",
        "compare --agents-observe s --draws 100",
        "compare --search s,x --leaders 0",
    ] {
        let result = desk.json(&format!("{command} model.mod --data data.csv"));
        assert_eq!(result["digest"], expected, "{command}");
    }
}

#[test]
fn whatever_moves_a_result_moves_the_models_digest() {
    let model = format!("{SIGNAL}{PRIOR}");
    let variants = [
        (model.clone(), ""),
        (model.clone(), "--set rho=0.7"),
        (model.replace("x + w", "x - w"), ""),
        (model.replace("stderr 2", "stderr 3"), ""),
        (model.replace("0.6, 0.2", "0.6, 0.1"), ""),
        (model.replace("beta_pdf", "normal_pdf"), ""),
        (model.replace("rho, 0.8", "rho, 0.7"), ""),
        (format!("{model}shocks; var s; stderr 1; end;"), ""),
        (format!("{model}shocks; corr e, w = 0.5; end;"), ""),
        (format!("{model}histval; x(0) = 1; end;"), ""),
        (format!("{model}// infoset: agents_observe s\n"), ""),
        (
            format!("{model}// infoset: agents_observe s + noise(1)\n"),
            "",
        ),
        (
            format!("{model}// infoset: agents_observe s + noise(2)\n"),
            "",
        ),
    ];
    let hashes = variants
        .iter()
        .map(|(model, flags)| digest(model, flags)["model"].to_string());
    assert_eq!(HashSet::<String>::from_iter(hashes).len(), variants.len());

    let respelled = format!("// A remark.\r\n{}", model.replace("; ", ";\r\n   "));
    assert_eq!(digest(&respelled, ""), digest(&model, ""));
}

#[test]
fn the_datas_digest_is_of_the_values_used() {
    let model = format!("{SIGNAL}{PRIOR}");
    let samples = [
        "",
        "--nobs 4",
        "--first-obs 2",
        "--presample 1",
        "--prefilter",
        "--lik-init 2",
    ];
    let hashes = samples.map(|flags| digest(&model, flags)["data"].to_string());
    assert_eq!(HashSet::from(hashes).len(), samples.len());

    let desk = desk(&model);
    desk.write("other.tsv", "x\ts\n0\t8.0\n0\t3\n0\tNA\n0\t-2\n");
    let other = desk.json("likelihood model.mod --data other.tsv");
    assert_eq!(other["digest"], digest(&model, "--nobs 4"));
}

#[test]
fn a_result_says_which_equilibrium_was_asked_for() {
    let desk = desk(SIGNAL);
    let requested = |flags| {
        desk.json(&format!("moments model.mod --agents-observe x {flags}"))["requested"].clone()
    };
    assert_eq!(
        requested(""),
        json!({"equilibrium": null, "tolerance": null})
    );
    assert_eq!(
        requested("--equilibrium minimal --tolerance 1e-4"),
        json!({"equilibrium": "minimal", "tolerance": 1e-4})
    );
}
