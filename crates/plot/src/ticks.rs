//! Candidate sets of ticks for a scale.
//!
//! A tick is an integer times a power of ten, and its label is written from those two integers,
//! so no rounding error reaches the page.

use crate::geometry::visible;
use crate::scale::Scale;

const MAX_TICKS: f64 = 24.0;

#[derive(Clone, Debug, Default)]
pub struct Ticks {
    /// Unit positions, rising, with their labels.
    pub major: Vec<(f64, String)>,
    pub minor: Vec<f64>,
}

/// Sets of round ticks, from dense to sparse. With `whole`, fractions are left out if possible.
pub fn candidates(scale: Scale, whole: bool) -> Vec<Ticks> {
    let most = |sets: &[Ticks]| sets.iter().map(|set| set.major.len()).max().unwrap_or(0);
    let mut sets;
    if scale.log {
        sets = decades(scale);
        if most(&sets) < 3 && scale.half_span() < 1.0 {
            let within = one_two_five(scale);
            if within.major.len() >= 3 {
                sets.insert(0, within);
            } else {
                sets = linear(scale, whole);
            }
        }
    } else {
        sets = linear(scale, whole);
    }
    sets.retain(|set| !set.major.is_empty());
    if most(&sets) < 2 && whole {
        candidates(scale, false)
    } else {
        sets
    }
}

fn linear(scale: Scale, whole: bool) -> Vec<Ticks> {
    let untransform = |end: f64| {
        if scale.log {
            10f64.powf(end).min(f64::MAX)
        } else {
            end
        }
    };
    let (low, high) = (untransform(scale.low), untransform(scale.high));
    let order = (high / 2.0 - low / 2.0).max(1e-305).log10().floor() as i32;
    let mut sets = Vec::new();
    for exponent in (order - 1..=order + 1).filter(|&exponent| exponent >= 0 || !whole) {
        for multiple in [1, 2, 5] {
            let step = value(multiple, exponent);
            let (first, last) = ((low / step).floor(), (high / step).ceil());
            if last - first > MAX_TICKS {
                continue;
            }
            let integers: Vec<i64> = (first as i64..=last as i64)
                .map(|k| k * multiple)
                .filter(|&integer| visible(scale.unit(value(integer, exponent))))
                .collect();
            let positions = integers
                .iter()
                .map(|&integer| scale.unit(value(integer, exponent)));
            sets.push(Ticks {
                major: positions.zip(labels(&integers, exponent)).collect(),
                minor: Vec::new(),
            });
        }
    }
    sets
}

fn decades(scale: Scale) -> Vec<Ticks> {
    let exponents = scale.low.floor() as i32..=scale.high.ceil() as i32;
    let position = |exponent: i32| scale.unit_of_transformed(f64::from(exponent));
    let set = |stride: i32| {
        let labelled = exponents
            .clone()
            .filter(|&e| e % stride == 0 && visible(position(e)));
        let minor = if stride == 1 && scale.half_span() <= 3.5 {
            multiples(scale, &[2, 3, 4, 5, 6, 7, 8, 9])
                .map(|tick| tick.0)
                .collect()
        } else if (2..=5).contains(&stride) {
            exponents
                .clone()
                .filter(|e| e % stride != 0)
                .map(position)
                .filter(|&u| visible(u))
                .collect()
        } else {
            Vec::new()
        };
        Ticks {
            major: labelled.map(|e| (position(e), power(e))).collect(),
            minor,
        }
    };
    let strides = [1, 2, 3, 4, 5, 10, 20, 50, 100, 200];
    strides
        .into_iter()
        .filter(|&stride| 2.0 * scale.half_span() <= MAX_TICKS * f64::from(stride))
        .map(set)
        .collect()
}

/// Ticks for a log axis too short to be marked by powers of ten alone.
fn one_two_five(scale: Scale) -> Ticks {
    let label = |(u, integer, exponent)| (u, labels(&[integer], exponent).concat());
    Ticks {
        major: multiples(scale, &[1, 2, 5]).map(label).collect(),
        minor: multiples(scale, &[3, 4, 6, 7, 8, 9])
            .map(|tick| tick.0)
            .collect(),
    }
}

/// The position, integer and exponent of each visible multiple of a power of ten.
fn multiples(scale: Scale, integers: &[i64]) -> impl Iterator<Item = (f64, i64, i32)> {
    let position =
        move |k: i64, e: i32| scale.unit_of_transformed((k as f64).log10() + f64::from(e));
    (scale.low.floor() as i32..=scale.high.ceil() as i32)
        .flat_map(move |e| integers.iter().map(move |&k| (position(k, e), k, e)))
        .filter(|tick| visible(tick.0))
}

fn value(integer: i64, exponent: i32) -> f64 {
    format!("{integer}e{exponent}").parse().unwrap_or(f64::NAN)
}

/// Labels with the same number of decimals and, for very large or small values, the same power.
fn labels(integers: &[i64], exponent: i32) -> Vec<String> {
    let largest = integers
        .iter()
        .map(|integer| integer.unsigned_abs())
        .max()
        .unwrap_or(0);
    let order = largest.checked_ilog10().unwrap_or(0).cast_signed() + exponent;
    let label = |&integer: &i64| match integer {
        0 => "0".to_owned(),
        _ if (-3..6).contains(&order) => decimal(integer, exponent),
        _ => format!("{}×{}", decimal(integer, exponent - order), power(order)),
    };
    integers.iter().map(label).collect()
}

fn decimal(integer: i64, exponent: i32) -> String {
    let sign = if integer < 0 { "−" } else { "" };
    let (digits, places) = (integer.unsigned_abs(), exponent.unsigned_abs() as usize);
    if exponent >= 0 {
        return format!("{sign}{digits}{}", "0".repeat(places));
    }
    let digits = format!("{digits:0width$}", width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{sign}{whole}.{fraction}")
}

fn power(exponent: i32) -> String {
    format!("10^{{{}}}", decimal(exponent.into(), 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offered(low: f64, high: f64, log: bool, whole: bool) -> Vec<String> {
        let join = |set: Ticks| {
            set.major
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        candidates(Scale::new(low, high, log), whole)
            .into_iter()
            .map(join)
            .collect()
    }

    #[test]
    fn labels_are_round() {
        for (low, high, log, expected) in [
            (-0.1, 0.3, false, "−0.1 0 0.1 0.2 0.3"),
            (1983.0, 1996.0, false, "1985 1990 1995"),
            (
                0.0,
                1.5e-15,
                false,
                "0 0.5×10^{−15} 1.0×10^{−15} 1.5×10^{−15}",
            ),
            (-2e9, 2e9, false, "−2×10^{9} 0 2×10^{9}"),
            (5.0, 5.0, false, "4.5 5.0 5.5"),
            (-4.0, 0.0, true, "10^{−4} 10^{−2} 10^{0}"),
            (-0.4, 0.8, true, "0.5 1 2 5"),
            (0.0, 0.1, true, "1.0 1.1 1.2"),
        ] {
            let sets = offered(low, high, log, false);
            assert!(
                sets.iter().any(|set| set == expected),
                "{expected} not in {sets:?}"
            );
        }
    }

    #[test]
    fn whole_numbers_get_whole_ticks() {
        assert_eq!(offered(0.0, 2.0, false, true)[0], "0 1 2");
        assert!(!offered(0.2, 0.4, false, true).is_empty());
    }
}
