//! From a cell to a number.

const MISSING: [&str; 6] = ["", ".", "NA", "N/A", "#N/A", "NaN"];

/// A finite number, NaN for a missing value, or `None` for anything else.
pub(crate) fn parse(cell: &str) -> Option<f64> {
    if MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) {
        return Some(f64::NAN);
    }
    cell.parse().ok().filter(|value: &f64| value.is_finite())
}
