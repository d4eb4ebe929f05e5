//! The `[parameters]` table.

use toml::de::DeValue;

use super::arithmetic::Values;
use super::document::{Document, keys};
use crate::error::{Error, ErrorKind};

/// Evaluates the parameters from the top down, so that each may use those above it.
pub(super) fn read(
    document: &Document,
    overrides: &[(String, f64)],
) -> Result<Vec<(String, f64)>, Error> {
    let mut entries = match document
        .get("parameters")
        .map(|item| (item, item.get_ref()))
    {
        None => Vec::new(),
        Some((_, DeValue::Table(table))) => table.iter().collect(),
        Some((item, _)) => return Err(document.expected("a table headed `[parameters]`", item)),
    };
    entries.sort_by_key(|(key, _)| key.span().start);

    let names = || entries.iter().map(|(key, _)| key.get_ref().as_ref());
    for (name, value) in overrides {
        if !names().any(|known| known == name) {
            let message =
                format!("cannot set `{name}`: the file's `[parameters]` table has no such name");
            return Err(Error::new(ErrorKind::Name, message).suggesting(name, names()));
        }
        if !value.is_finite() {
            return Err(Error::new(
                ErrorKind::Value,
                format!("cannot set `{name}` to {value}"),
            ));
        }
    }

    let (mut values, mut in_order) = (Values::new(), Vec::new());
    for (key, item) in &entries {
        let name: &str = key.get_ref();
        document.check_name(name, key)?;
        // Taken for a parameter, a misplaced `B_zz = 0.9` would leave that matrix at zero.
        if keys().any(|known| known == name) {
            return Err(document
                .at(
                    key,
                    ErrorKind::Name,
                    format!("`{name}` cannot be a parameter"),
                )
                .with_help(
                    "all that follows `[parameters]` belongs to that table: move this above it",
                ));
        }
        let value = match overrides.iter().rfind(|(other, _)| other == name) {
            Some(&(_, value)) => value,
            None => document.number(item, &values)?,
        };
        values.insert(name.to_owned(), value);
        in_order.push((name.to_owned(), value));
    }
    Ok(in_order)
}
