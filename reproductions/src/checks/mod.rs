//! Tests that the repository agrees with the catalogue.

mod catalogue;
mod freshness;
mod index;
mod release;
mod samples;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(relative)
}

/// A text file of the checkout, with Unix line ends.
fn read(relative: &str) -> String {
    fs::read_to_string(path(relative))
        .unwrap_or_else(|error| panic!("cannot read {relative}: {error}"))
        .replace("\r\n", "\n")
}

/// The visible entries of a folder of the checkout; none if it is absent.
fn entries(relative: &str) -> BTreeSet<String> {
    (fs::read_dir(path(relative)).into_iter().flatten())
        .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
        .filter(|name| !name.starts_with('.'))
        .collect()
}
