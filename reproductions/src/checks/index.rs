//! The coverage index and the errata page name results and tests that exist.

use std::collections::BTreeSet;

use super::{entries, path, read};
use crate::CATALOGUE;

/// The names between backticks.
fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// Every function under `folder` that is marked as a test.
fn tests_in(folder: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for entry in entries(folder) {
        let relative = format!("{folder}/{entry}");
        if path(&relative).is_dir() {
            names.extend(tests_in(&relative));
        } else if entry.ends_with(".rs") {
            let source = read(&relative);
            let marked = source.split("#[test]").skip(1);
            names.extend(
                marked.filter_map(|rest| {
                    Some(rest.split_once("fn ")?.1.split_once('(')?.0.to_owned())
                }),
            );
        }
    }
    names
}

fn all_tests() -> BTreeSet<String> {
    tests_in("crates")
        .into_iter()
        .chain(tests_in("reproductions"))
        .collect()
}

#[test]
fn the_coverage_index_lists_every_result_and_only_real_results_and_tests() {
    let (page, tests) = (read("docs/coverage.md"), all_tests());
    let mut listed = BTreeSet::new();
    let rows = page
        .lines()
        .filter(|line| line.starts_with("| ") && !line.starts_with("| Result |"));
    for row in rows {
        let row = row.replace("\\|", "");
        let cells: Vec<&str> = row.trim_matches('|').split('|').collect();
        let [_, results, checks] = cells[..] else {
            panic!("a row needs three cells: {row}")
        };
        listed.extend(quoted(results).map(str::to_owned));
        assert!(
            !checks.trim().is_empty(),
            "name a test, or say why there is none: {row}"
        );
        for name in quoted(checks) {
            assert!(tests.contains(name), "there is no test {name}");
        }
    }
    assert_eq!(
        listed,
        CATALOGUE
            .iter()
            .map(|result| result.id.to_owned())
            .collect()
    );
}

#[test]
fn the_coverage_index_has_every_numbered_result_of_the_two_papers() {
    let page = read("docs/coverage.md");
    let numbered = [
        "Assumption 1",
        "Assumption 2",
        "Prop. 1",
        "Prop. 2",
        "Cor. 3",
        "Cor. 4",
        "Cor. 5",
        "Cor. 6",
        "Cor. 7",
        "Definition 8",
        "Prop. 9",
        "Lemma 10",
        "Lemma 11",
        "Theorem 1",
        "Lemma (§5)",
        "Theorem 2",
        "Corollary (§5)",
    ];
    for result in numbered {
        assert!(
            page.contains(&format!("\n| {result}:")),
            "no row for {result}"
        );
    }
}

#[test]
fn every_erratum_names_tests_that_exist() {
    let (page, tests) = (read("docs/errata.md"), all_tests());
    for entry in page.split("\n## ").skip(1) {
        let line = entry.lines().find(|line| line.starts_with("- **Tests:**"));
        let names: Vec<&str> = quoted(line.unwrap_or_default()).collect();
        assert!(!names.is_empty(), "no test is named for {entry}");
        for name in names {
            assert!(tests.contains(name), "there is no test {name}");
        }
    }
}
