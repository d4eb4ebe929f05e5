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

/// The part of the year. Halves, quarters and months count from one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Whole,
    Half(u32),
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
    let label = without_time(without_flag(&label));
    let (year, part) = match tokens(label)?[..] {
        [Digits(year, 4)]
        | [Digits(year, 4), Word("Y" | "A")]
        | [Digits(year, 4), Word("Y" | "A"), Digits(1, _)]
        | [Digits(year, 4), Word("JJ"), Digits(0, 2)]
        | [Word("YR" | "CY" | "FY"), Digits(year, 4)] => (year, Part::Whole),
        [Digits(year, 4), Word("YR"), Digits(again, 4)] if year == again => (year, Part::Whole),
        [Digits(year, 4), Digits(0 | 13.., 2 | 4)] if fiscal_year(label).is_some() => {
            (year, Part::Whole)
        }
        [Digits(year, 4), Word("S" | "H"), Digits(n, 1 | 2)]
        | [Word("S" | "H"), Digits(n, 1), Digits(year, 4)]
        | [Digits(n, 1), Word("H"), Digits(year, 4)] => (year, Part::Half(n)),
        [
            Digits(year, 4),
            Word("QUARTER" | "K" | "KW"),
            Digits(n, 1 | 2),
        ]
        | [Digits(year, 4), Digits(n, 1), Word("Q")]
        | [Digits(year, 4), Digits(n, 1), Word(_), Word("QUARTER")]
        | [Word("QUARTER"), Digits(n, 1), Digits(year, 4)]
        | [Digits(n, 1), Word(_), Word("QUARTER"), Digits(year, 4)] => (year, Part::Quarter(n)),
        [Word(first), Word(last), Digits(year, 4)] if month(first)? < month(last)? => {
            (year, Part::Month(month(last)?))
        }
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
        [Digits(year, 4), Word("M" | "MM"), Digits(n, 1 | 2)]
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
        Part::Half(n) => (1..=2).contains(&n),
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

/// The year in which `1984/85`, `1984-85` or `1984/1985` starts. `2001-02` may also be a month.
pub(crate) fn fiscal_year(label: &str) -> Option<u32> {
    match tokens(label)?[..] {
        [
            Token::Digits(year @ 1000..3000, 4),
            Token::Digits(next, digits @ (2 | 4)),
        ] => (next == (year + 1) % 10_u32.pow(digits as u32)).then_some(year),
        _ => None,
    }
}

/// The number of an ISO week such as `1984W05`, counted from a fixed Monday.
pub(crate) fn week(label: &str) -> Option<u32> {
    use Token::{Digits, Word};

    // The week that holds the fourth of January is the first.
    let first = |year: u32| {
        let past = year - 1;
        (365 * past + past / 4 - past / 100 + past / 400 + 3) / 7
    };
    match tokens(&label.to_ascii_uppercase())?[..] {
        [
            Digits(year @ 1000..3000, 4),
            Word("W"),
            Digits(week @ 1..=53, _),
        ] => Some(first(year) + week),
        _ => None,
    }
}

/// Drops the mark of a provisional, revised or estimated figure, as in `2020Q4 (p)` and `2020*`.
fn without_flag(label: &str) -> &str {
    let bare = label.trim_end_matches('*');
    let flags = ["(P)", "(R)", "(E)", "[P]", "[R]", "[E]", "P", "R"];
    (flags.iter().filter_map(|flag| bare.strip_suffix(flag)))
        .find(|date| date.trim_end().ends_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(bare)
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
        } else if " \u{a0}-–/.:,_'[]".contains(first) {
            first.len_utf8()
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    Some(tokens)
}

fn named_part(word: &str) -> Option<Part> {
    match (1..)
        .zip(ROMAN)
        .find(|&(_, numeral)| numeral == word.trim_start_matches(['Q', 'T']))
    {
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
