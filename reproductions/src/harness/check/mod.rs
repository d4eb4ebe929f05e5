//! A fresh run set against the files that an earlier one wrote.

mod comparison;
mod gallery;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::output::files;
use super::output::gallery::MARK;
use super::{Outcome, Result};

/// Every way in which `out/ID/` differs from the outcome, each after the name of its file.
pub(crate) fn differences(outcome: &Outcome, out: &Path) -> Result<Vec<String>> {
    let (folder, rendered) = (out.join(outcome.reproduction.id), files::render(outcome)?);
    let mut all = strays(&folder, |name| rendered.iter().any(|file| file.0 == name));
    for (name, fresh) in rendered {
        let file = folder.join(&name);
        let compare = match name.rsplit('.').next() {
            Some("json") => comparison::claims,
            Some("csv") => comparison::csv,
            _ => comparison::drawing,
        };
        let found = match fs::read(&file) {
            Ok(stored) => compare(
                &String::from_utf8_lossy(&stored),
                &String::from_utf8_lossy(&fresh),
            ),
            Err(error) if error.kind() == ErrorKind::NotFound => vec!["is missing".to_owned()],
            Err(error) => vec![format!("cannot be read: {error}")],
        };
        all.extend((found.iter()).map(|difference| format!("{}: {difference}", file.display())));
    }
    Ok(all)
}

/// The same for the gallery in `out`, if there is one. It shows runs without changes.
pub(crate) fn gallery_differences(outcome: &Outcome, out: &Path) -> Vec<String> {
    let file = out.join("README.md");
    let page = fs::read_to_string(&file).unwrap_or_default();
    let found = page
        .starts_with(MARK)
        .then(|| gallery::differences(&page, outcome));
    let named = |difference| format!("{}: {difference}", file.display());
    found.into_iter().flatten().map(named).collect()
}

/// The tables and drawings in a folder that would pass for a run's, but are not.
fn strays(folder: &Path, is_written: impl Fn(&str) -> bool) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
    let is_result = |name: &str| {
        [".csv", ".svg", ".pdf"]
            .iter()
            .any(|end| name.ends_with(end))
    };
    let mut found: Vec<String> = (names.filter(|name| is_result(name) && !is_written(name)))
        .map(|name| {
            format!(
                "{}: is stored, but not recomputed",
                folder.join(name).display()
            )
        })
        .collect();
    found.sort();
    found
}
