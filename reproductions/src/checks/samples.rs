//! Every result that uses data runs on other data, and then says nothing of the bundled ones.

use std::fs;

use rayon::prelude::*;

use super::read;
use crate::CATALOGUE;
use crate::harness::{Changes, Reproduction};

/// What only the bundled data can be set against, or called.
const FOREIGN: [&str; 8] = [
    "US",
    "statsmodels",
    "Dynare",
    "lecture's figure",
    "1966",
    "1968",
    "1983",
    "2002Q4",
];

/// Runs a result on 48 of its bundled quarters, with other dates or none.
fn run_on_a_part(result: &Reproduction, file: &str, dated: bool) {
    let mut text = String::new();
    for (row, line) in read(file)
        .lines()
        .enumerate()
        .filter(|(row, _)| matches!(row, 0 | 25..=72))
    {
        if dated {
            text += &match row {
                0 => "date,".to_owned(),
                _ => format!("{}Q{},", 2050 + row / 4, row % 4 + 1),
            };
        }
        text += &format!("{}\n", line.split_once(',').unwrap().1);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.csv");
    fs::write(&path, text).unwrap();

    let id = result.id;
    let outcome = (result.reproduce(&Changes::default().data(path)))
        .unwrap_or_else(|error| panic!("{id}: {error}"));
    assert!(outcome.holds(), "{}", outcome.text());
    let mut all = [outcome.text(), outcome.claims_json()].concat();
    for (_, figure) in outcome.figures() {
        all += &figure.to_json().unwrap().to_string();
    }
    assert!(
        dated || !all.contains("\"label\":\"year\""),
        "{id} has an axis of years"
    );
    for word in FOREIGN {
        // A year could also be some digits of a number.
        let found = [' ', '"', '\n']
            .iter()
            .any(|before| all.contains(&format!("{before}{word}")));
        assert!(!found, "{id} speaks of {word}");
    }
}

#[test]
fn every_result_with_data_holds_on_another_sample() {
    let with_data = CATALOGUE
        .iter()
        .filter_map(|result| Some((result, result.data?.file)));
    let with_data: Vec<_> = with_data.collect();
    let guide = read("docs/citing.md");
    assert!(!with_data.is_empty());
    for (result, _) in &with_data {
        assert!(
            guide.contains(&format!("`{}`", result.id)),
            "docs/citing.md lacks {}",
            result.id
        );
    }
    with_data.par_iter().for_each(|(result, file)| {
        run_on_a_part(result, file, false);
        // The others that have an axis of time are also the quick ones.
        if result.id.starts_with("herbst") || result.id == "bll-smoothed-shocks" {
            run_on_a_part(result, file, true);
        }
    });
}
