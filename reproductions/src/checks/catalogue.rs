//! The catalogue, the binaries and the citation name the same things.

use std::collections::BTreeSet;

use super::{entries, read};
use crate::CATALOGUE;
use crate::harness::Changes;

#[test]
fn every_result_has_one_thin_binary() {
    let ids: BTreeSet<_> = CATALOGUE
        .iter()
        .map(|result| result.id)
        .chain(["reproduce-all"])
        .collect();
    assert_eq!(ids.len(), CATALOGUE.len() + 1, "an ID is used twice");
    let sources: BTreeSet<_> = ids.iter().map(|id| format!("{id}.rs")).collect();
    assert_eq!(entries("reproductions/src/bin"), sources);

    let manifest = read("reproductions/Cargo.toml");
    assert_eq!(manifest.matches("[[bin]]").count(), ids.len());
    for id in ids {
        let entry = format!("[[bin]]\nname = \"{id}\"\ntest = false\ndoc = false\n");
        assert!(manifest.contains(&entry), "Cargo.toml lacks:\n{entry}");
    }
}

#[test]
fn parameters_have_distinct_names_and_defaults_in_range() {
    for result in CATALOGUE {
        let mut names = BTreeSet::new();
        for parameter in result.parameters {
            let (id, name) = (result.id, parameter.name);
            assert!(names.insert(name), "{id} declares {name} twice");
            assert!(
                parameter.admits(parameter.default),
                "{id}: {name} is out of range"
            );
        }
    }
}

#[test]
fn citations_are_plain_latex() {
    for result in CATALOGUE {
        let text = result.bibtex(&Changes::default(), None).unwrap();
        assert!(
            text.is_ascii() && !text.contains("[U+"),
            "a character has no LaTeX command in:\n{text}"
        );
    }
}
