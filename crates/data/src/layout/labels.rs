//! Words that mark a row as being about the series, and not one of their observations.

use crate::cell::{Cell, Kind};
use crate::dating::{is_one_of, is_part};

/// Rows that statistical offices and central banks put with the names.
const DESCRIPTIONS: [&str; 24] = [
    "collection",
    "currency",
    "data type",
    "decimals",
    "factors",
    "frequency",
    "important notes",
    "last update",
    "multiplier",
    "next release",
    "notes",
    "period\\unit",
    "preunit",
    "release date",
    "series type",
    "source",
    "source dataset id",
    "tcode",
    "time format code",
    "transform",
    "type",
    "unit",
    "unit multiplier",
    "units",
];
const STATISTICS: [&str; 27] = [
    "autocorrelation",
    "average",
    "avg",
    "count",
    "dev",
    "deviation",
    "kurtosis",
    "max",
    "maximum",
    "mean",
    "median",
    "min",
    "minimum",
    "nobs",
    "observations",
    "sd",
    "sigma",
    "skewness",
    "std",
    "stddev",
    "stdev",
    "subtotal",
    "sum",
    "total",
    "totals",
    "var",
    "variance",
];
/// Words that may go with a statistic's name.
const QUALIFIERS: [&str; 9] = [
    "full", "grand", "no", "number", "of", "overall", "sample", "st", "standard",
];

pub(super) fn is_description(cell: &Cell) -> bool {
    cell.kind == Kind::Text && is_one_of(cell.text().trim_end_matches(':'), &DESCRIPTIONS)
}

/// `Mean`, `Std. dev.` or `Average 1984-2007`, but not `mean of two sources`.
pub(super) fn is_summary(cell: &Cell) -> bool {
    if cell.kind != Kind::Text {
        return false;
    }
    let text = cell.text().replace("S.D", "sd").replace("s.d", "sd");
    let mut words = (text.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !word.is_empty() && !is_one_of(word, &QUALIFIERS))
        .peekable();
    words.peek().is_some() && words.all(|word| is_one_of(word, &STATISTICS))
}

pub(super) fn is_extreme(cell: &Cell) -> bool {
    is_one_of(&cell.text(), &["min", "max", "minimum", "maximum"])
}

pub(super) fn is_prose(cell: &Cell) -> bool {
    cell.text().split_whitespace().count() > 3
}

/// Whether a cell is text that cannot be a mistyped or shortened date.
pub(super) fn is_wording(cell: &Cell) -> bool {
    cell.kind == Kind::Text
        && cell.text().contains(char::is_alphabetic)
        && !cell.text().contains(|c: char| c.is_ascii_digit())
        && !is_part(cell, 'M')
}
