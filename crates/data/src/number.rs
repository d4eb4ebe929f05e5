//! From cells to numbers, settling what points and commas mean.

use crate::cell::{Cell, Kind};
use crate::error::{Located, Problem};
use crate::grid::{Row, Separator};

const MISSING: [&str; 20] = [
    ".", "..", "...", "-", "--", "–", "—", ":", "NA", "N/A", "N.A.", "#N/A", "#NA", "#NV", "<NA>",
    "NaN", "-NaN", "null", "none", "missing",
];
const MINUS: [char; 4] = ['-', '−', '–', '‐'];
/// Marks that group thousands in any country.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

pub(crate) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// Whether text is meant as a number, even one that will be refused, such as `5%` or `#DIV/0!`.
pub(crate) fn resembles(text: &str) -> bool {
    let bare = text.trim_matches(['%', '$', '€', '£', '(', ')', ' ']);
    let failed_formula = text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(' ');
    failed_formula || is_number(bare) || has_dash_for_minus(text)
}

fn is_number(text: &str) -> bool {
    parse(text, '.').or_else(|| parse(text, ',')).is_some()
}

/// Whether a dash, or what a wrong encoding makes of one, keeps text from being a number.
fn has_dash_for_minus(text: &str) -> bool {
    const DASHES: [&str; 13] = [
        "â€“", "â€”", "âˆ’", "‚Äì", "Ð", "‐", "‑", "‒", "–", "—", "―", "−", "－",
    ];
    let mended = |dash: &str| text.replace(&format!("{dash} "), "-").replace(dash, "-");
    !text.is_ascii() && (DASHES.iter()).any(|dash| text.contains(dash) && is_number(&mended(dash)))
}

/// Which decimal marks make a number of a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    /// The file stores a number, which no convention on decimals affects.
    Stored,
    /// Both, with one result, as in `12`.
    Either,
    /// Only the point, as in `1.5`. Commas group thousands in `1,234.5`.
    Point {
        grouped: bool,
    },
    /// Only the comma.
    Comma {
        grouped: bool,
    },
    /// Both, with two results, as in `1.234` and `1,234`. The cell's value takes the mark as decimal.
    Ambiguous {
        comma: bool,
    },
    Unreadable,
}

/// What [`formatted`] gives for digits with at most a minus, one mark and an exponent, in one pass.
#[inline]
pub(crate) fn plain(text: &str) -> Option<(f64, Notation)> {
    /// Integers of this many digits are exact, so one division by these rounds correctly.
    const EXACT_DIGITS: usize = 15;
    const POWERS: [f64; EXACT_DIGITS] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    ];
    const LONGEST: usize = 40;

    let negative = text.starts_with('-');
    let unsigned = &text.as_bytes()[usize::from(negative)..];
    let mut digits = 0_u64;
    let mut take_digits = |bytes: &[u8]| {
        let mut count = 0;
        while let Some(digit @ b'0'..=b'9') = bytes.get(count) {
            digits = digits.wrapping_mul(10).wrapping_add((digit - b'0').into());
            count += 1;
        }
        count
    };
    let whole = take_digits(unsigned);
    if whole == 0 || text.len() > LONGEST {
        return None;
    }
    let (mark, decimals, exponent) = match &unsigned[whole..] {
        [mark @ (b'.' | b','), rest @ ..] => {
            let decimals = take_digits(rest);
            (Some(*mark), decimals, &rest[decimals..])
        }
        rest => (None, 0, rest),
    };
    let comma = mark == Some(b',');
    let value = match exponent {
        [] if whole + decimals <= EXACT_DIGITS => {
            let sign = if negative { -1.0 } else { 1.0 };
            sign * (digits as f64 / POWERS[decimals])
        }
        [] | [b'e' | b'E', ..] if comma => text.replacen(',', ".", 1).parse().ok()?,
        [] | [b'e' | b'E', ..] => text.parse().ok()?,
        _ => return None,
    };
    let may_group = decimals == 3 && whole <= 3 && unsigned[0] != b'0' && exponent.is_empty();
    let notation = match mark {
        None => Notation::Either,
        _ if may_group => Notation::Ambiguous { comma },
        _ if comma => Notation::Comma { grouped: false },
        _ => Notation::Point { grouped: false },
    };
    value.is_finite().then_some((value, notation))
}

/// A finite number in any accepted form.
pub(crate) fn formatted(text: &str) -> Option<(f64, Notation)> {
    let (has_point, has_comma) = (text.contains('.'), text.contains(','));
    Some(match (parse(text, '.'), parse(text, ',')) {
        (Some(point), Some(comma)) if point == comma => (point, Notation::Either),
        (Some(point), Some(_)) if has_point => (point, Notation::Ambiguous { comma: false }),
        (Some(_), Some(comma)) => (comma, Notation::Ambiguous { comma: true }),
        (Some(point), None) => (point, Notation::Point { grouped: has_comma }),
        (None, Some(comma)) => (comma, Notation::Comma { grouped: has_point }),
        (None, None) => return None,
    })
}

/// A finite number with the given decimal mark. The other mark may group thousands.
fn parse(text: &str, decimal: char) -> Option<f64> {
    let (sign, text) = match text.strip_prefix(MINUS) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let other = if decimal == '.' { ',' } else { '.' };
    let (whole, rest) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    if rest.contains(other) {
        return None;
    }
    let mut plain = whole.to_owned();
    if let Some(mark) = whole.chars().find(|c| *c == other || GROUPING.contains(c)) {
        let (first, groups) = whole.split_once(mark)?;
        let grouped = first.len() <= 3
            && !first.starts_with('0')
            && groups.split(mark).all(|group| group.len() == 3);
        if !grouped || rest.contains(['e', 'E']) {
            return None;
        }
        plain.retain(|c| c != mark);
    }
    plain.extend(rest.chars().map(|c| match c {
        ',' => '.',
        '−' => '-',
        _ => c,
    }));
    let value: f64 = plain.parse().ok()?;
    value.is_finite().then_some(sign * value)
}

/// What the cells that can be read in only one way say about the decimal mark.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    points: usize,
    commas: usize,
    /// Some cell, such as `1,234.5`, certainly groups thousands.
    grouped: bool,
}

impl Evidence {
    fn add(&mut self, notation: Notation) {
        let (count, grouped) = match notation {
            Notation::Point { grouped } => (&mut self.points, grouped),
            Notation::Comma { grouped } => (&mut self.commas, grouped),
            _ => return,
        };
        *count += 1;
        self.grouped |= grouped;
    }

    fn and(self, other: Self) -> Self {
        Self {
            points: self.points + other.points,
            commas: self.commas + other.commas,
            grouped: self.grouped || other.grouped,
        }
    }

    fn mark(self) -> Option<char> {
        match (self.points, self.commas) {
            (1.., 0) => Some('.'),
            (0, 1..) => Some(','),
            _ => None,
        }
    }
}

/// What the marks in one column mean.
#[derive(Clone, Copy)]
struct Convention {
    /// The decimal mark of most cells.
    usual: char,
    /// The decimal mark with which to read `1.234`, if that is settled.
    for_point: Option<char>,
    /// The same for `1,234`.
    for_comma: Option<char>,
}

impl Convention {
    /// `file` covers every series.
    fn new(own: Evidence, file: Evidence, separator: Option<Separator>) -> Self {
        let mark = own.mark().or(file.mark());
        // To read a mark as grouping multiplies the number by a thousand, which takes more evidence.
        Self {
            usual: if own.commas > own.points { ',' } else { '.' },
            for_point: match mark {
                None if file.commas == 0 && separator != Some(Separator::Mark(';')) => Some('.'),
                Some(',') => file.grouped.then_some(','),
                _ => mark,
            },
            for_comma: match mark {
                Some('.') => (own.grouped || own.points == 0).then_some('.'),
                _ => mark,
            },
        }
    }

    fn read(self, cell: &Cell) -> Option<f64> {
        match cell.notation {
            Notation::Stored | Notation::Either => Some(cell.value),
            Notation::Point { .. } => (self.usual == '.').then_some(cell.value),
            Notation::Comma { .. } => (self.usual == ',').then_some(cell.value),
            Notation::Ambiguous { comma } => {
                let decimal = if comma {
                    self.for_comma
                } else {
                    self.for_point
                }?;
                if comma == (decimal == ',') {
                    Some(cell.value)
                } else {
                    parse(&cell.text(), decimal)
                }
            }
            Notation::Unreadable => {
                matches!(cell.kind, Kind::Empty | Kind::Missing).then_some(f64::NAN)
            }
        }
    }
}

/// Why [`Convention::read`] gave nothing.
#[cold]
fn refusal(cell: &Cell, name: &str) -> Problem {
    let (notation, column, cell) = (cell.notation, name.to_owned(), cell.text().into_owned());
    match notation {
        Notation::Ambiguous { .. } => Problem::AmbiguousNumber { column, cell },
        Notation::Point { .. } | Notation::Comma { .. } => Problem::MixedDecimals { column, cell },
        _ if has_dash_for_minus(&cell) => Problem::Dash { column, cell },
        _ => Problem::NotANumber { column, cell },
    }
}

/// For each of the columns `series`, its numbers with NaN where they are missing, or its first bad cell.
pub(crate) fn columns(
    body: &[Row],
    series: &[usize],
    names: &[String],
    separator: Option<Separator>,
) -> Vec<Result<Vec<f64>, Located>> {
    // Both passes go along the rows, as the cells lie in memory.
    let mut evidence = vec![Evidence::default(); series.len()];
    for row in body {
        for (own, &column) in evidence.iter_mut().zip(series) {
            own.add(row.cell(column).notation);
        }
    }
    let file = (evidence.iter().copied()).fold(Evidence::default(), Evidence::and);
    let conventions: Vec<_> = (evidence.into_iter())
        .map(|own| Convention::new(own, file, separator))
        .collect();

    let mut columns: Vec<_> = (series.iter())
        .map(|_| Ok(Vec::with_capacity(body.len())))
        .collect();
    for row in body {
        for ((result, convention), &column) in columns.iter_mut().zip(&conventions).zip(series) {
            let Ok(values) = result else { continue };
            let cell = row.cell(column);
            match convention.read(cell) {
                Some(value) => values.push(value),
                None => *result = Err(refusal(cell, &names[column]).at(row.line)),
            }
        }
    }
    columns
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn the_quick_path_agrees_with_the_general_one_to_the_bit() {
        const ALPHABET: &[u8] = b"00011223344556677889990123456789..,,-+eE ";
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let bits = |(value, notation): (f64, Notation)| (value.to_bits(), notation);
        let mut quick = 0;
        for _ in 0..200_000 {
            let text: String = (0..random.random_range(1..22))
                .map(|_| ALPHABET[random.random_range(0..ALPHABET.len())] as char)
                .collect();
            if let Some(number) = plain(&text) {
                quick += 1;
                assert_eq!(Some(bits(number)), formatted(&text).map(bits), "{text}");
            }
        }
        assert!(quick > 30_000, "{quick}");
    }
}
