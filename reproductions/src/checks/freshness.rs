//! The committed figures are what the code produces now.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rayon::prelude::*;

use super::{entries, path, read};
use crate::CATALOGUE;
use crate::harness::{Changes, Outcome, Reproduction, check, files};

const ADVICE: &str =
    "figures/ is stale: run `cargo reproduce-all`, and remove files it no longer writes";

/// Every result at its defaults, computed once for all the tests.
static RUNS: LazyLock<Vec<Outcome>> = LazyLock::new(|| {
    let run = |result: &Reproduction| {
        (result.reproduce(&Changes::default()))
            .unwrap_or_else(|error| panic!("{}: {error}", result.id))
    };
    CATALOGUE.par_iter().map(run).collect()
});

#[test]
fn every_claim_holds() {
    for run in RUNS.iter() {
        for claim in &run.report.claims {
            assert!(claim.holds(), "{}: {claim:?}", run.reproduction.id);
        }
    }
}

#[test]
fn every_erratum_has_a_heading() {
    let claims = RUNS.iter().flat_map(|run| &run.report.claims);
    for key in claims.filter_map(|claim| claim.erratum) {
        let errata = read("docs/errata.md");
        let mut headings = errata.lines().filter(|line| line.starts_with('#'));
        assert!(
            headings.any(|line| anchor(line) == key),
            "no heading has the anchor #{key}"
        );
    }
}

/// The link target that Markdown viewers give a heading.
fn anchor(heading: &str) -> String {
    let mut anchor = heading
        .trim_start_matches('#')
        .trim()
        .to_lowercase()
        .replace(' ', "-");
    anchor.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
    anchor
}

#[test]
fn the_gallery_and_the_folders_are_those_of_the_catalogue() {
    let mut folders = entries("figures");
    folders.remove("README.md");
    let ids: BTreeSet<_> = CATALOGUE
        .iter()
        .map(|result| result.id.to_owned())
        .collect();
    assert_eq!(folders, ids, "{ADVICE}");
    for id in ids {
        assert!(
            read("figures/README.md").contains(&format!("### `{id}`")),
            "{id}: {ADVICE}"
        );
    }
}

#[test]
fn committed_claims_and_numbers_match_a_fresh_run() {
    let mut stale = Vec::new();
    for run in RUNS.iter() {
        let folder = format!("figures/{}", run.reproduction.id);
        let fresh = files::render(run).unwrap();
        let names: BTreeSet<_> = fresh.into_iter().map(|(name, _)| name).collect();
        assert_eq!(entries(&folder), names, "{folder}: {ADVICE}");
        stale.extend(check::differences(run, &path("figures")).unwrap());
        stale.extend(check::gallery_differences(run, &path("figures")));
    }
    assert!(stale.is_empty(), "{ADVICE}\n{}", stale.join("\n"));
}
