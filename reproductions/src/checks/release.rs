//! Every copy of the version, the date and the address is that of the workspace's `Cargo.toml`.

use super::{entries, path, read};
use crate::harness::release::{RELEASE, VERSION};

#[test]
fn the_citation_file_describes_this_release() {
    let file = read("CITATION.cff");
    let value = |key: &str| {
        let line = file.lines().find_map(|line| line.strip_prefix(key))?;
        Some(line.trim().trim_matches('"'))
    };
    assert_eq!(value("version:"), Some(VERSION));
    assert_eq!(value("date-released:"), Some(&*RELEASE.date));
    assert_eq!(value("repository-code:"), RELEASE.repository.as_deref());
    let lengths: Vec<usize> = RELEASE.date.split('-').map(str::len).collect();
    assert_eq!(lengths, [4, 2, 2], "the date is not YYYY-MM-DD");
}

#[test]
fn every_crate_and_path_dependency_has_the_version_of_the_workspace() {
    let crates = entries("crates").into_iter();
    let members: Vec<String> = (crates.map(|name| format!("crates/{name}/Cargo.toml")))
        .chain(["reproductions/Cargo.toml".to_owned()])
        .filter(|manifest| path(manifest).is_file())
        .collect();
    for manifest in &members {
        let inherits = read(manifest).contains("\nversion.workspace = true\n");
        assert!(inherits, "{manifest} has a version of its own");
    }
    let mut pinned = 0;
    for manifest in members.iter().map(String::as_str).chain(["Cargo.toml"]) {
        for line in read(manifest).lines() {
            if line.contains("path =") && line.contains("version =") {
                let current = line.contains(&format!("version = \"{VERSION}\""));
                assert!(current, "{manifest} should ask for {VERSION}: {line}");
                pinned += 1;
            }
        }
    }
    assert!(pinned > 0, "no path dependency was found");
}
