//! Where two outputs differ by more than rounding on another processor would explain.
//!
//! `docs/citing.md` states the rule.

use std::collections::HashMap;

use serde_json::Value;

const RELATIVE: f64 = 1e-6;
/// A number below this share of the largest in its series may be what is left of a cancellation.
const SERIES_SHARE: f64 = 1e-3;

/// The floor lets a series that is nothing but rounding error pass.
fn slack(scale: f64) -> f64 {
    (RELATIVE * scale).max(1e-9)
}

pub fn difference(place: &str, stored: impl ToString, fresh: impl ToString) -> String {
    let [stored, fresh] = [stored.to_string(), fresh.to_string()];
    format!("{place}: stored {stored}, recomputed {fresh}")
}

/// Compares two `claims.json`: the numbers of each claim to rounding, and all else exactly.
pub fn claims(stored: &str, fresh: &str) -> Vec<String> {
    let (stored, fresh) = match [stored, fresh].map(serde_json::from_str::<Value>) {
        [Ok(stored), Ok(fresh)] => (stored, fresh),
        [Err(error), _] | [_, Err(error)] => return vec![format!("is not JSON: {error}")],
    };
    let mut found: Vec<String> = keys(&stored, &fresh)
        .filter(|&key| key != "claims" && stored[key] != fresh[key])
        .map(|key| difference(key, &stored[key], &fresh[key]))
        .collect();
    let [mut unmatched, fresh] =
        [&stored, &fresh].map(|file| file["claims"].as_array().cloned().unwrap_or_default());
    for new in &fresh {
        let place = format!("claim {}", new["name"]);
        let Some(at) = unmatched.iter().position(|old| old["name"] == new["name"]) else {
            found.push(format!("{place} is missing"));
            continue;
        };
        let old = unmatched.remove(at);
        let same = |key: &str| match (old[key].as_f64(), new[key].as_f64()) {
            (Some(a), Some(b)) => (a - b).abs() <= allowance(new, key),
            _ => old[key] == new[key],
        };
        found.extend(
            keys(&old, new)
                .filter(|key| !same(key))
                .map(|key| difference(&format!("{place}, {key}"), &old[key], &new[key])),
        );
    }
    let extra = unmatched.iter().map(|old| &old["name"]);
    found.extend(extra.map(|name| format!("claim {name} is stored, but not recomputed")));
    found
}

/// The keys of either object.
fn keys<'a>(stored: &'a Value, fresh: &'a Value) -> impl Iterator<Item = &'a str> {
    let of = |value: &'a Value| value.as_object().into_iter().flat_map(|map| map.keys());
    let only_stored = of(stored).filter(|key| fresh.get(key).is_none());
    of(fresh).chain(only_stored).map(String::as_str)
}

/// How far one number of a claim may move. A wide tolerance, as of a simulation, is no excuse.
pub fn allowance(claim: &Value, key: &str) -> f64 {
    let size = |key: &str| claim[key].as_f64().map_or(0.0, f64::abs);
    let scale = size("expected").max(size("computed"));
    match (key, claim.get("relation")) {
        ("tolerance", _) => RELATIVE * size("tolerance"),
        (_, Some(_)) => slack(scale),
        (_, None) if claim["rough"] == true => size("tolerance"),
        (_, None) => size("tolerance").min(slack(scale.max(1.0))),
    }
}

/// Compares two SVG or PDF files by their titles and versions, and by whether they are whole. Their
/// numbers are in the CSV file of the same name.
pub fn drawing(stored: &str, fresh: &str) -> Vec<String> {
    const MARKS: [&str; 6] = [
        "<title>",
        "<metadata>",
        "</svg>",
        "/Title",
        "/version",
        "%%EOF",
    ];
    let differing = |mark: &str| {
        let [old, new] = [stored, fresh].map(|text| {
            text.lines()
                .map(str::trim)
                .find(|line| line.starts_with(mark))
        });
        (old != new).then(|| {
            difference(
                "the drawing",
                old.unwrap_or("nothing"),
                new.unwrap_or("nothing"),
            )
        })
    };
    Vec::from_iter(MARKS.into_iter().find_map(differing))
}

/// Compares two CSV files: text exactly, and numbers to rounding, given their series.
/// A series is one column of the rows that have the same labels.
pub fn csv(stored: &str, fresh: &str) -> Vec<String> {
    let (stored, fresh) = (cells(stored), cells(fresh));
    if stored.len() != fresh.len() {
        return vec![difference("number of lines", stored.len(), fresh.len())];
    }
    let mut scales = HashMap::new();
    for row in &fresh {
        for (column, cell) in row.iter().enumerate() {
            let scale = scales.entry((labels(row), column)).or_insert(0.0_f64);
            *scale = scale.max(finite(cell).map_or(0.0, f64::abs));
        }
    }
    let mut found = Vec::new();
    for (line, (old_row, new_row)) in (1..).zip(stored.iter().zip(&fresh)) {
        if old_row.len() != new_row.len() {
            let place = format!("line {line}");
            found.push(difference(&place, old_row.join(","), new_row.join(",")));
            continue;
        }
        for (column, (old, new)) in old_row.iter().zip(new_row).enumerate() {
            let same = match (finite(old), finite(new)) {
                (Some(a), Some(b)) => {
                    let floor = SERIES_SHARE * scales[&(labels(new_row), column)];
                    (a - b).abs() <= slack(b.abs().max(floor))
                }
                _ => old == new,
            };
            if !same {
                let heading = fresh[0].get(column).unwrap_or(&"");
                let [old, new] = [old, new].map(|&cell| match cell {
                    "" => "nothing",
                    cell => cell,
                });
                let place = format!("line {line}, column {heading}");
                found.push(difference(&place, old, new));
            }
        }
    }
    found
}

fn finite(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|value: &f64| value.is_finite())
}

fn labels<'a>(row: &[&'a str]) -> Vec<&'a str> {
    row.iter()
        .copied()
        .filter(|cell| finite(cell).is_none())
        .collect()
}

fn cells(text: &str) -> Vec<Vec<&str>> {
    let mut quoted = false;
    let mut is_separator = |c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    };
    text.lines()
        .map(|line| line.split(&mut is_separator).collect())
        .collect()
}

#[test]
fn claims_may_move_only_by_rounding() {
    let file = r#"{"seed": 1, "claims": [
        {"name": "a", "expected": 0.5, "computed": 0.25, "tolerance": 0.3, "holds": true},
        {"name": "gap", "expected": 0.0, "computed": 2e-15, "tolerance": 1e-9},
        {"name": "r", "expected": 0.0, "computed": 0.125, "tolerance": 0.75, "rough": true},
        {"name": "b", "expected": 0.0, "computed": 7.0, "tolerance": 0.0, "relation": "above"}]}"#;
    let passes = |from, to| claims(&file.replace(from, to), file).is_empty();
    assert!(passes("0.25", "0.2500005") && passes("7.0", "7.000001") && passes("2e-15", "8e-10"));
    assert!(passes("0.125", "0.6"));
    for (from, to) in [
        ("0.125", "0.9"),
        ("0.25", "0.25001"),
        ("0.25", "null"),
        ("0.5", "0.50001"),
        ("2e-15", "2e-9"),
        ("7.0", "7.0001"),
        ("0.3", "0.31"),
        ("true", "false"),
        ("\"a\"", "\"c\""),
        ("above", "below"),
        ("\"seed\": 1", "\"seed\": 2"),
        ("\"seed\": 1", "\"seed\": 1, \"more\": 1"),
        ("]}", ", {}]}"),
        ("]}", ", 3]}"),
        ("]}", ""),
        (file, "[]"),
    ] {
        assert!(!passes(from, to), "{from} to {to} went unnoticed");
    }
}

#[test]
fn numbers_may_move_only_relative_to_their_series() {
    let file = "series,x,y\n\"big, 1\",0,1000\n\"big, 1\",1,0.5\nsmall,0,0.002\nerror,0,3e-16\n";
    let passes = |from, to| csv(&file.replace(from, to), file).is_empty();
    assert!(passes("0.5", "0.5000008") && passes("3e-16", "-8e-13") && passes("\n", "\r\n"));
    for (from, to) in [
        ("0.5", "0.50001"),
        ("0.002", "0.0020001"),
        ("0.002", "NaN"),
        ("0.002", "0.002,1"),
        ("3e-16", "1e-8"),
        ("small", "tiny"),
        ("error,0,3e-16\n", ""),
    ] {
        assert!(!passes(from, to), "{from} to {to} went unnoticed");
    }
}
