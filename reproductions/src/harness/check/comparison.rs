//! Whether two outputs differ by more than rounding on another processor would explain.

use std::collections::HashMap;

use serde_json::Value;

/// The first difference, in words.
type Verdict = Result<(), String>;

/// The floor lets a series that is nothing but rounding error pass.
fn slack(scale: f64) -> f64 {
    (1e-6 * scale).max(1e-9)
}

/// Compares two `claims.json`: each claim's numbers by its tolerance, and all else exactly.
pub fn claims(committed: &str, fresh: &str) -> Verdict {
    let parse = |text| serde_json::from_str::<Value>(text).map_err(|error| error.to_string());
    let (mut committed, mut fresh) = (parse(committed)?, parse(fresh)?);
    let take = |file: &mut Value| {
        file["claims"]
            .take()
            .as_array()
            .cloned()
            .unwrap_or_default()
    };
    let (old_claims, new_claims) = (take(&mut committed), take(&mut fresh));
    if committed != fresh {
        return Err(format!("{committed} became {fresh}"));
    }
    if old_claims.len() != new_claims.len() {
        return Err("the number of claims changed".to_owned());
    }
    for (old, new) in old_claims.iter().zip(&new_claims) {
        let number = |claim: &Value, key| claim[key].as_f64().unwrap_or(f64::NAN);
        let tolerance = number(new, "tolerance");
        let allowed = match new.get("relation") {
            Some(_) => slack(
                number(new, "expected")
                    .abs()
                    .max(number(new, "computed").abs()),
            ),
            None => tolerance,
        };
        let mut adjusted = old.clone();
        for (key, allowed) in [
            ("expected", allowed),
            ("computed", allowed),
            ("tolerance", 1e-6 * tolerance),
        ] {
            if (number(old, key) - number(new, key)).abs() <= allowed {
                adjusted[key] = new[key].clone();
            }
        }
        if adjusted != *new {
            return Err(format!("{old} became {new}"));
        }
    }
    Ok(())
}

/// Compares two CSV files: text exactly, and each number relative to the largest in its series.
/// A series is one column of the rows that have the same labels.
pub fn csv(committed: &str, fresh: &str) -> Verdict {
    let (committed, fresh) = (cells(committed), cells(fresh));
    if !committed
        .iter()
        .map(Vec::len)
        .eq(fresh.iter().map(Vec::len))
    {
        return Err("the number of rows or columns changed".to_owned());
    }
    let mut scales = HashMap::new();
    for row in &fresh {
        for (column, cell) in row.iter().enumerate() {
            let scale = scales.entry((labels(row), column)).or_insert(0.0_f64);
            *scale = scale.max(finite(cell).map_or(0.0, f64::abs));
        }
    }
    for (line, (old_row, new_row)) in (1..).zip(committed.iter().zip(&fresh)) {
        for (column, (old, new)) in old_row.iter().zip(new_row).enumerate() {
            let same = match (finite(old), finite(new)) {
                (Some(a), Some(b)) => (a - b).abs() <= slack(scales[&(labels(new_row), column)]),
                _ => old == new,
            };
            if !same {
                return Err(format!("line {line}: {old} became {new}"));
            }
        }
    }
    Ok(())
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
fn claims_may_move_only_within_their_tolerance() {
    let file = r#"{"seed": 1, "claims": [
        {"name": "a", "expected": 0.5, "computed": 0.25, "tolerance": 1e-3, "holds": true},
        {"name": "b", "expected": 0.0, "computed": 7.0, "tolerance": 0.0, "relation": "above"}]}"#;
    let passes = |from, to| claims(&file.replace(from, to), file).is_ok();
    assert!(passes("0.25", "0.2505") && passes("7.0", "7.000001"));
    for (from, to) in [
        ("0.25", "0.252"),
        ("0.25", "null"),
        ("0.5", "0.502"),
        ("7.0", "7.0001"),
        ("1e-3", "1.1e-3"),
        ("true", "false"),
        ("\"a\"", "\"c\""),
        ("above", "below"),
        ("\"seed\": 1", "\"seed\": 2"),
        ("]}", ", {}]}"),
    ] {
        assert!(!passes(from, to), "{from} to {to} went unnoticed");
    }
}

#[test]
fn numbers_may_move_only_relative_to_their_series() {
    let file = "series,x,y\n\"big, 1\",0,1000\n\"big, 1\",1,0.5\nsmall,0,0.002\nerror,0,3e-16\n";
    let passes = |from, to| csv(&file.replace(from, to), file).is_ok();
    assert!(passes("0.5", "0.5001") && passes("3e-16", "-8e-13"));
    for (from, to) in [
        ("0.5", "0.51"),
        ("0.002", "0.0020001"),
        ("0.002", "NaN"),
        ("3e-16", "1e-8"),
        ("small", "tiny"),
        ("error,0,3e-16\n", ""),
    ] {
        assert!(!passes(from, to), "{from} to {to} went unnoticed");
    }
}
