//! A fresh run set against the files that an earlier one wrote.

mod comparison;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::output::files;
use super::{Outcome, Result};

/// Every way in which `out/ID/` differs from the outcome, each after the name of its file.
///
/// Drawings need only be there: their numbers are in the CSV file of the same name.
pub(crate) fn differences(outcome: &Outcome, out: &Path) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for (name, fresh) in files::render(outcome)? {
        let file = out.join(outcome.reproduction.id).join(&name);
        let compare = match name.rsplit('.').next() {
            Some("json") => comparison::claims,
            Some("csv") => comparison::csv,
            _ => |_: &str, _: &str| Vec::new(),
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
