//! The flags that repeat a run.

use super::number;
use crate::harness::Inputs;
use crate::harness::inputs::DEFAULT_SEED;

/// A flag for each input that is not the default, each after a space.
///
/// A data file goes by `path`, or failing that by its name.
pub(crate) fn flags(inputs: &Inputs, path: Option<&str>) -> String {
    let mut flags = String::new();
    for &(parameter, value) in &inputs.values {
        if value != parameter.default {
            flags += &format!(" --set {}={}", parameter.name, number::exact(value));
        }
    }
    if inputs.seed() != DEFAULT_SEED {
        flags += &format!(" --seed {}", inputs.seed());
    }
    if let Some(sample) = inputs.own_sample() {
        flags += &format!(" --data {}", quote(path.unwrap_or(&sample.file)));
    }
    flags
}

/// A path as one word of a POSIX shell, which no program takes for a flag.
fn quote(path: &str) -> String {
    if path.starts_with('-') {
        quote(&format!("./{path}"))
    } else if (path.chars()).all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c)) {
        path.to_owned()
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}

#[test]
fn a_path_stays_one_word() {
    assert_eq!(quote("data/us_1.csv"), "data/us_1.csv");
    assert_eq!(quote("-a.csv"), "./-a.csv");
    assert_eq!(quote("Ann's $5.csv"), r"'Ann'\''s $5.csv'");
}
