//! Matching the name that is asked for with those in a file.

/// The positions of the exact name or, failing that, of the name in other case and spacing.
pub(crate) fn matches(wanted: &str, names: &[String]) -> Vec<usize> {
    let positions = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let named = names.iter().enumerate();
        named
            .filter(|(_, name)| !name.is_empty() && same(name))
            .map(|(at, _)| at)
            .collect()
    };
    let (exact, folded) = (positions(&|name| name == wanted), fold(wanted));
    if exact.is_empty() {
        positions(&|name| fold(name) == folded)
    } else {
        exact
    }
}

/// The name that differs by a slip of the fingers or by a suffix, such as a unit.
pub(crate) fn nearest(wanted: &str, names: &[String]) -> Option<String> {
    let wanted = fold(wanted);
    let length = wanted.chars().count();
    let close = |name: &String| {
        let name = fold(name);
        let distance = strsim::osa_distance(&wanted, &name);
        let extends = length > 1 && name.starts_with(&wanted);
        (extends || distance < length && distance <= length.div_ceil(3)).then_some(distance)
    };
    let best = names
        .iter()
        .filter_map(|name| Some((close(name)?, name)))
        .min_by_key(|pair| pair.0);
    best.map(|(_, name)| name.clone())
}

fn fold(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_lowercase()
}
