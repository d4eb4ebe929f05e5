//! From names to positions.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use infoset_model::Symbol;

use crate::{Error, ErrorKind, Result};

/// A list of names or labels that many results share.
pub(crate) type Names = Arc<[String]>;

pub(crate) fn names(symbols: &[Symbol]) -> Vec<String> {
    symbols.iter().map(|symbol| symbol.name.clone()).collect()
}

/// The labels of `count` periods numbered from `first`.
pub(crate) fn numbered(first: usize, count: usize) -> Names {
    (first..first + count).map(|t| t.to_string()).collect()
}

/// The position of each wanted name. `source` says where the names came from.
pub(crate) fn positions(
    wanted: &[String],
    known: &[String],
    kind: &str,
    source: &str,
) -> Result<Vec<usize>> {
    const LISTED: usize = 30;
    let places: HashMap<&String, usize> = known
        .iter()
        .enumerate()
        .rev()
        .map(|(i, name)| (name, i))
        .collect();
    let mut seen = HashSet::new();
    let position = |name: &String| {
        if !seen.insert(name.clone()) {
            return Err(format!("{source} names {name} twice"));
        }
        places.get(name).copied().ok_or_else(|| {
            let advice = match infoset_model::nearest(name, known.iter().map(String::as_str)) {
                Some(near) => format!("; did you mean {near}?"),
                None if known.len() <= LISTED => format!("; the model has {}", known.join(", ")),
                None => String::new(),
            };
            format!("{source} names {name:?}, which is not a {kind} of the model{advice}")
        })
    };
    let found: std::result::Result<_, String> = wanted.iter().map(position).collect();
    found.map_err(|message| Error::new(ErrorKind::Request, message))
}

/// The positions and names of the wanted variables or shocks; all if none is named.
pub(crate) fn select(
    wanted: &[String],
    known: &[String],
    kind: &str,
) -> Result<(Vec<usize>, Names)> {
    let wanted = if wanted.is_empty() { known } else { wanted };
    let source = format!("the list of {kind}s");
    Ok((positions(wanted, known, kind, &source)?, wanted.into()))
}
