//! From one label to what it says about a date. What it leaves open, its column may settle.

const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];
const ROMAN: [&str; 4] = ["I", "II", "III", "IV"];

#[derive(Clone, Copy)]
pub(crate) struct Date {
    /// Below 100 if the century is not written.
    pub year: u32,
    pub part: Part,
}

/// The part of the year. Quarters and months count from one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Whole,
    Quarter(u32),
    Month(u32),
    /// A day and a month in either order, as in `01/04/1983`.
    DayAndMonth(u32, u32),
    /// A quarter or a month, as in `1983:1`.
    Numbered(u32),
    /// What follows the point in `1983.25`, `1983.2` or `1983.02`.
    Decimals(f64),
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// The value and its number of digits.
    Digits(u32, usize),
    Word(&'a str),
}

pub(crate) fn parse(label: &str) -> Option<Date> {
    use Token::{Digits, Word};

    if label.len() > 40 || !label.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return None;
    }
    if let Some(date) = decimal_year(label) {
        return Some(date);
    }
    let label = label.to_ascii_uppercase();
    let label = without_time(&label);
    let (year, part) = match tokens(label)?[..] {
        [Digits(year, 4)] => (year, Part::Whole),
        [Digits(packed, 5)] => (packed / 10, Part::Quarter(packed % 10)),
        [Digits(packed, 6)] => (packed / 100, Part::Numbered(packed % 100)),
        [Digits(packed, 8)] => (packed / 10_000, day(packed / 100 % 100, packed % 100)?),
        [
            Digits(year, 2 | 4),
            Word("Q" | "QTR" | "T"),
            Digits(n, 1 | 2),
        ]
        | [Word("Q" | "QTR" | "T"), Digits(n, 1), Digits(year, 2 | 4)]
        | [Digits(n, 1), Word("Q"), Digits(year, 2 | 4)] => (year, Part::Quarter(n)),
        [Digits(year, 4), Word("M"), Digits(n, 1 | 2)]
        | [Word("M"), Digits(n, 1 | 2), Digits(year, 4)] => (year, Part::Month(n)),
        [Digits(year, 4), Digits(n, 2)] if label.contains('-') => (year, Part::Month(n)),
        [Digits(year, 4), Digits(n, 1 | 2)] | [Digits(n, 1 | 2), Digits(year, 4)] => {
            (year, Part::Numbered(n))
        }
        [Digits(year, 4), Word(word)] | [Word(word), Digits(year, 4)] => (year, named_part(word)?),
        [Word(word), Digits(year, 2)] if label.contains('-') => (year, Part::Month(month(word)?)),
        [Digits(year, 4), Digits(m, 1 | 2), Digits(d, 1 | 2)] => (year, day(m, d)?),
        [Digits(d, 1 | 2), Word(word), Digits(year, 2 | 4)]
        | [Word(word), Digits(d, 1 | 2), Digits(year, 2 | 4)]
        | [Digits(year, 4), Word(word), Digits(d, 1 | 2)] => (year, day(month(word)?, d)?),
        [Digits(a, 1 | 2), Digits(b, 1 | 2), Digits(year, 2 | 4)] => {
            day(a, b).or(day(b, a))?;
            (year, Part::DayAndMonth(a, b))
        }
        _ => return None,
    };
    let valid = match part {
        Part::Quarter(n) => (1..=4).contains(&n),
        Part::Month(n) | Part::Numbered(n) => (1..=12).contains(&n),
        _ => true,
    };
    (valid && (year < 100 || (1000..3000).contains(&year))).then_some(Date { year, part })
}

/// The month of a day that exists, at least in a leap year.
pub(crate) fn day(month: u32, day: u32) -> Option<Part> {
    let days = match month {
        2 => 29,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return None,
    };
    (1..=days).contains(&day).then_some(Part::Month(month))
}

fn decimal_year(label: &str) -> Option<Date> {
    let (year, decimals) = label.split_once(['.', ','])?;
    if year.len() != 4 || !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(Date {
        year: year
            .parse()
            .ok()
            .filter(|year| (1000..3000).contains(year))?,
        part: Part::Decimals(format!("0.{decimals}").parse().ok()?),
    })
}

/// Drops a time of day, as in `1983-01-01T00:00:00` and `1/1/1983 0:00`.
fn without_time(label: &str) -> &str {
    let Some((before, _)) = label.split_once(':') else {
        return label;
    };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    match date.strip_suffix([' ', 'T']) {
        Some(date) if date.len() >= 6 => date,
        _ => label,
    }
}

fn tokens(label: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut rest = label;
    while let Some(first) = rest.chars().next() {
        let run = |same: fn(&char) -> bool| rest.find(|c| !same(&c)).unwrap_or(rest.len());
        let length = if first.is_ascii_digit() {
            let length = run(char::is_ascii_digit);
            tokens.push(Token::Digits(rest[..length].parse().ok()?, length));
            length
        } else if first.is_ascii_alphabetic() {
            let length = run(char::is_ascii_alphabetic);
            tokens.push(Token::Word(&rest[..length]));
            length
        } else if " \u{a0}-–/.:,_'".contains(first) {
            first.len_utf8()
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    Some(tokens)
}

fn named_part(word: &str) -> Option<Part> {
    match (1..).zip(ROMAN).find(|&(_, numeral)| numeral == word) {
        Some((quarter, _)) => Some(Part::Quarter(quarter)),
        None => month(word).map(Part::Month),
    }
}

fn month(word: &str) -> Option<u32> {
    (1..)
        .zip(MONTHS)
        .find(|(_, name)| word.len() >= 3 && name.starts_with(word))
        .map(|(month, _)| month)
}
