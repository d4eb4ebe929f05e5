//! The functions that the macro language provides.

use std::f64::consts::{SQRT_2, TAU};

use super::value::{Type, Value};
use super::{Fault, Outcome};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    /// A function of the standardised value and the standard deviation.
    Normal(fn(f64, f64) -> f64),
    Is(Type),
    Length,
    IsEmpty,
    Sum,
}

use Builtin::{Binary, Is, Normal, Unary};

pub(super) const BUILTINS: &[(&str, Builtin)] = &[
    ("abs", Unary(f64::abs)),
    ("acos", Unary(f64::acos)),
    ("asin", Unary(f64::asin)),
    ("atan", Unary(f64::atan)),
    ("cbrt", Unary(f64::cbrt)),
    ("ceil", Unary(f64::ceil)),
    ("cos", Unary(f64::cos)),
    ("empty", Builtin::IsEmpty),
    ("erf", Unary(libm::erf)),
    ("erfc", Unary(libm::erfc)),
    ("exp", Unary(f64::exp)),
    ("floor", Unary(f64::floor)),
    ("gamma", Unary(libm::tgamma)),
    ("isarray", Is(Type::Array)),
    ("isboolean", Is(Type::Boolean)),
    ("isempty", Builtin::IsEmpty),
    ("isreal", Is(Type::Real)),
    ("isstring", Is(Type::Text)),
    ("istuple", Is(Type::Tuple)),
    ("length", Builtin::Length),
    ("lgamma", Unary(libm::lgamma)),
    ("ln", Unary(f64::ln)),
    ("log", Unary(f64::ln)),
    ("log10", Unary(f64::log10)),
    ("max", Binary(f64::max)),
    ("min", Binary(f64::min)),
    ("mod", Binary(|a, b| a % b)),
    (
        "normcdf",
        Normal(|z, _| 0.5 * (1.0 + libm::erf(z / SQRT_2))),
    ),
    (
        "normpdf",
        Normal(|z, deviation| 1.0 / (deviation * TAU.sqrt() * (z * z / 2.0).exp())),
    ),
    ("round", Unary(f64::round)),
    ("sign", Unary(|x| f64::from(x > 0.0) - f64::from(x < 0.0))),
    ("sin", Unary(f64::sin)),
    ("sqrt", Unary(f64::sqrt)),
    ("sum", Builtin::Sum),
    ("tan", Unary(f64::tan)),
    ("trunc", Unary(f64::trunc)),
];

impl Builtin {
    pub(super) fn named(name: &str) -> Option<Self> {
        let found = BUILTINS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, builtin)| builtin)
    }

    pub(super) fn call(self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        use Value::{Array, Boolean, Real};
        Ok(match (self, arguments) {
            (Unary(f), [x]) => Real(f(x.real()?)),
            (Binary(f), [a, b]) => Real(f(a.real()?, b.real()?)),
            (Normal(f), [x]) => Real(f(x.real()?, 1.0)),
            (Normal(f), [x, mean, deviation]) => {
                let deviation = deviation.real()?;
                Real(f((x.real()? - mean.real()?) / deviation, deviation))
            }
            (Is(kind), [value]) => Boolean(value.kind() == kind),
            (Self::Length, [value]) => Real(length(value)? as f64),
            (Self::IsEmpty, [value]) => Boolean(length(value)? == 0),
            (Self::Sum, [Array(list)]) => Real(
                list.items
                    .iter()
                    .try_fold(0.0, |sum, item| item.real().map(|x| sum + x))?,
            ),
            (Self::Sum, [value]) => return Err(value.is_not("an array")),
            _ => {
                let wanted = match self {
                    Binary(_) => "two arguments",
                    Normal(_) => "one argument or three",
                    _ => "one argument",
                };
                return Err(Fault::new(format!(
                    "`{name}` takes {wanted}, not {}",
                    arguments.len()
                )));
            }
        })
    }
}

fn length(value: &Value) -> Outcome<usize> {
    match value {
        Value::Text(text) => Ok(text.chars().count()),
        Value::Array(list) | Value::Tuple(list) => Ok(list.items.len()),
        _ => Err(value.is_not("an array, a tuple or a string")),
    }
}
