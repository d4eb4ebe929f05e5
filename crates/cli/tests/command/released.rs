//! Every command gives the numbers of commit 593f8f7, which `scripts/record_released.py` recorded.
//! `records/examples` has those of its examples that have changed since.

use serde_json::Value;

use crate::{Desk, checkout};

/// Relative to the recorded number, or to one if that is larger.
const TOLERANCE: f64 = 1e-8;

/// Lists where `now` departs from `then`. It may have further keys and warnings.
fn compare(path: &str, then: &Value, now: &Value, mismatches: &mut Vec<String>) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (key, then) in then {
                let path = format!("{path}.{key}");
                match now.get(key) {
                    Some(now) => compare(&path, then, now, mismatches),
                    None => mismatches.push(format!("{path} is missing")),
                }
            }
        }
        (Value::Array(then), Value::Array(now)) if path.ends_with(".warnings") => {
            let lost = then.iter().filter(|warning| !now.contains(warning));
            mismatches.extend(lost.map(|warning| format!("{path} lacks {warning}")));
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            for (i, (then, now)) in then.iter().zip(now).enumerate() {
                compare(&format!("{path}[{i}]"), then, now, mismatches);
            }
        }
        _ => {
            let agree = match then.as_f64().zip(now.as_f64()) {
                Some((then, now)) => (now - then).abs() <= TOLERANCE * then.abs().max(1.0),
                None => then == now,
            };
            if !agree {
                mismatches.push(format!("{path} was {then}, and is {now}"));
            }
        }
    }
}

/// Runs the recorded lines of these commands.
fn check(commands: &[&str]) {
    let mut records = (include_str!("records/released.jsonl").lines())
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let desk = Desk::new();
    for (name, text) in records.next().unwrap()["files"].as_object().unwrap() {
        desk.write(name, text.as_str().unwrap());
    }
    let examples = checkout().join("crates/cli/tests/command/records/examples");
    for entry in std::fs::read_dir(examples).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), desk.path("examples").join(entry.file_name())).unwrap();
    }
    let (mut mismatches, mut unseen) = (Vec::new(), commands.to_vec());
    for record in records {
        let line = record["line"].as_str().unwrap();
        let command = line.split(' ').next().unwrap();
        if !commands.contains(&command) {
            continue;
        }
        unseen.retain(|other| *other != command);
        let (output, path) = (desk.run(&format!("{line} --json")), format!("{line}: "));
        match serde_json::from_slice(&output.stdout) {
            Ok(now) => compare(&path, &record["result"], &now, &mut mismatches),
            Err(_) => mismatches.push(path + &String::from_utf8_lossy(&output.stderr)),
        }
    }
    assert!(unseen.is_empty(), "nothing is recorded for {unseen:?}");
    assert!(
        mismatches.is_empty(),
        "{}\n{} mismatch(es)",
        mismatches.join("\n"),
        mismatches.len()
    );
}

#[test]
fn solutions_are_as_released() {
    check(&["solve", "irf", "moments", "simulate", "reveal"]);
}

#[test]
fn inferences_from_data_are_as_released() {
    check(&["filter", "smooth", "forecast", "likelihood"]);
}

#[test]
fn estimations_start_as_released() {
    check(&["estimate", "compare"]);
}

#[test]
fn runs_are_as_released() {
    check(&["run"]);
}

#[test]
fn the_comparison_finds_each_kind_of_change() {
    let then = serde_json::json!({"a": [1.0, 1e3], "b": null, "c": 1, "d": [1], "e": 0.5});
    let now =
        serde_json::json!({"a": [1.00000002, 1000.000002], "b": 0, "d": [], "e": null, "f": 1});
    let mut mismatches = Vec::new();
    compare("", &then, &now, &mut mismatches);
    let paths: Vec<_> = mismatches
        .iter()
        .flat_map(|m| m.split(' ').next())
        .collect();
    assert_eq!(paths, [".a[0]", ".b", ".c", ".d", ".e"]);
}
