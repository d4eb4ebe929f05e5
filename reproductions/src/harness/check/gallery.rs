//! Whether the gallery shows the numbers of a fresh run.

use serde_json::Value;

use super::comparison::{allowance, difference};
use crate::harness::Outcome;
use crate::harness::output::gallery::{CLAIMS_HEADER, passage};

/// Where the result's part of the page differs by more than rounding, and the last digit shown.
pub fn differences(page: &str, outcome: &Outcome) -> Vec<String> {
    let fresh = passage(outcome);
    let heading = fresh.lines().next().unwrap_or_default();
    let mut stored = (1..)
        .zip(page.lines())
        .skip_while(|(_, line)| *line != heading)
        .peekable();
    if stored.peek().is_none() {
        return vec![format!("has no part for {}", outcome.reproduction.id)];
    }
    let file: Value = serde_json::from_str(&outcome.claims_json()).unwrap_or_default();
    let header = fresh
        .lines()
        .position(|line| line.starts_with(&format!("| {} |", CLAIMS_HEADER.join(" | "))));
    for (k, new) in fresh.lines().enumerate() {
        let Some((line, old)) = stored.next() else {
            return vec![format!("ends within {}", outcome.reproduction.id)];
        };
        let row = header.and_then(|header| k.checked_sub(header + 2));
        let claim = row.and_then(|row| file["claims"].get(row));
        if !agree(
            old,
            new,
            claim.map_or(0.0, |claim| allowance(claim, "computed")),
        ) {
            // Later lines may only have moved.
            return vec![difference(&format!("line {line}"), old, new)];
        }
    }
    Vec::new()
}

fn agree(old: &str, new: &str, allowance: f64) -> bool {
    let [old, new] = [old, new].map(|line| Vec::from_iter(line.split(' ')));
    let is_close = |old: &str, new: &str| {
        let ((a, _), (b, digit)) = number(old).zip(number(new))?;
        Some((a - b).abs() <= 1.01 * digit + allowance.max(1e-9))
    };
    let is_same = |(old, new): (&&str, &&str)| old == new || is_close(old, new) == Some(true);
    old.len() == new.len() && old.iter().zip(&new).all(is_same)
}

/// A word's value, and that of a one in its last decimal place. Whole numbers have none.
fn number(word: &str) -> Option<(f64, f64)> {
    let word = word
        .trim_matches(['(', ')', ',', '.', ';', '%'])
        .replace('−', "-");
    let value = word.parse().ok()?;
    let (digits, power) = word.split_once('e').unwrap_or((&word, "0"));
    let digit = match digits.split_once('.') {
        Some((_, decimals)) => 10_f64.powi(
            power
                .parse::<i32>()
                .ok()?
                .saturating_sub(decimals.len() as i32),
        ),
        None => 0.0,
    };
    Some((value, digit))
}

#[test]
fn only_rounding_may_differ() {
    assert!(agree("| 0.1235 | 3e-15 |", "| 0.1234 | 6.1e-15 |", 0.0));
    assert!(agree("about 2.5e-3.", "about 2.4e-3.", 0.0));
    assert!(!agree("| 0.1236 |", "| 0.1234 |", 0.0));
    assert!(agree("| 0.1236 |", "| 0.1234 |", 1e-3));
    assert!(!agree("Figure 3", "Figure 2", 0.0));
    assert!(!agree("| holds |", "| FAILS |", 1.0));
    assert!(!agree("| 1 |", "| 1 | 2 |", 1.0));
}
