//! Numbers as text, quickly: a large table has millions of them.

use std::io::Write;
use std::sync::LazyLock;

/// The largest power of ten that the quick route scales by.
const MOST_POWER: i32 = 300;

static POWERS_OF_TEN: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (-MOST_POWER..=MOST_POWER)
        .map(|power| 10_f64.powi(power))
        .collect()
});

/// The nearest integer, unless the rounding errors of scaling could have changed which that is.
fn nearest(scaled: f64) -> Option<u64> {
    let whole = scaled as u64;
    let fraction = scaled - whole as f64;
    ((fraction - 0.5).abs() > 1e-3).then_some(whole + u64::from(fraction > 0.5))
}

/// Appends an integer, with a point before its last `decimals` digits if that is not zero.
fn push_digits(text: &mut Vec<u8>, is_negative: bool, mut integer: u64, decimals: usize) {
    let (mut digits, mut start) = ([0; 24], 24);
    let mut put = |byte| {
        start -= 1;
        digits[start] = byte;
    };
    for place in 0.. {
        if place == decimals && place > 0 {
            put(b'.');
        }
        put(b'0' + (integer % 10) as u8);
        integer /= 10;
        if integer == 0 && place >= decimals {
            break;
        }
    }
    if is_negative {
        put(b'-');
    }
    text.extend_from_slice(&digits[start..]);
}

/// Four significant digits as an integer, and the power of ten of the first.
fn four_digits(size: f64) -> Option<(u64, i32)> {
    let scaled = |power: i32| Some(size * POWERS_OF_TEN.get((MOST_POWER + 3 - power) as usize)?);
    // The binary exponent times log₁₀2 gives the power, or one less.
    let mut power = (((size.to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
    power += i32::from(scaled(power)? >= 1e4);
    match nearest(scaled(power)?)? {
        10_000 => Some((1000, power + 1)),
        digits => Some((digits, power)),
    }
}

/// Appends four decimals, or four digits where those would say too little or too much.
pub fn push_number(text: &mut Vec<u8>, value: f64) {
    // Writing to memory cannot fail.
    match value.abs() {
        size if size.is_nan() => text.extend_from_slice(b"n/a"),
        f64::INFINITY => text.extend_from_slice(if value > 0.0 { b"inf" } else { b"-inf" }),
        0.0 => text.push(b'0'),
        size @ 1e-3..1e7 => match nearest(size * 1e4) {
            Some(digits) => push_digits(text, value < 0.0, digits, 4),
            None => drop(write!(text, "{value:.4}")),
        },
        size => match four_digits(size) {
            Some((digits, power)) => {
                push_digits(text, value < 0.0, digits, 3);
                text.push(b'e');
                push_digits(text, power < 0, power.unsigned_abs().into(), 0);
            }
            None => drop(write!(text, "{value:.3e}")),
        },
    }
}

/// What [`push_number`] appends.
pub fn number(value: f64) -> String {
    let mut text = Vec::new();
    push_number(&mut text, value);
    String::from_utf8_lossy(&text).into_owned()
}

/// Appends the shortest digits that give the number back, laid out as by `{:?}`.
pub fn push_exact(text: &mut Vec<u8>, value: f64) {
    match value.abs() {
        // Elsewhere zmij and the standard library differ on when and how to write an exponent.
        0.0..1e-5 | 1e-4..1e15 => {
            text.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
        }
        _ => drop(write!(text, "{value:?}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ties, the neighbours of each power of ten, and numbers of every size.
    fn awkward() -> impl Iterator<Item = f64> {
        let edges = (-323..=308).flat_map(|power| {
            ["1", "9.9995", "9.99949", "1.0005", "2.5"]
                .map(|digits| format!("{digits}e{power}").parse().unwrap())
        });
        let ties = (1..4000).flat_map(|i| {
            [
                f64::from(i) / 32.0,
                f64::from(i) * 5e-5,
                f64::from(i) * 5e3 + 1e7,
            ]
        });
        let mixed = (1..100_000_u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let spread =
            mixed.flat_map(|bits| [f64::from_bits(bits), (bits as f64 / 4e17 - 25.0).exp()]);
        (edges.chain(ties).chain(spread))
            .flat_map(|x: f64| [x, -x.next_up(), x.next_down()])
            .filter(|x| x.is_finite() && *x != 0.0)
    }

    #[test]
    fn rounded_numbers_are_those_of_the_standard_library() {
        for value in awkward() {
            let expected = match value.abs() {
                1e-3..1e7 => format!("{value:.4}"),
                _ => format!("{value:.3e}"),
            };
            assert_eq!(number(value), expected, "{value:?}");
        }
        let special = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0];
        assert_eq!(special.map(number), ["n/a", "inf", "-inf", "0"]);
    }

    #[test]
    fn exact_numbers_read_back_and_keep_their_layout() {
        // Where two last digits are equally near, either may be written.
        let layout = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "0");
        for value in awkward().chain([0.0, -0.0, f64::INFINITY]) {
            let mut text = Vec::new();
            push_exact(&mut text, value);
            let text = String::from_utf8(text).unwrap();
            assert_eq!(text.parse::<f64>().unwrap().to_bits(), value.to_bits());
            assert_eq!(layout(&text), layout(&format!("{value:?}")), "{text}");
        }
    }
}
