//! Numbers as text.

/// The shortest text that reads back as the same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e10).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Enough digits to compare two numbers by eye. Tiny ones are mostly rounding error, and get fewer.
pub(crate) fn precise(value: f64) -> String {
    rounded(value, if value.abs() < 1e-7 { 2 } else { 10 })
}

/// Enough digits for a table.
pub(crate) fn brief(value: f64) -> String {
    rounded(value, if value.abs() < 1e-7 { 2 } else { 7 })
}

fn rounded(value: f64, digits: usize) -> String {
    exact(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}
