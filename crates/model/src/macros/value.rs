//! The values of macro expressions.

use std::fmt;
use std::rc::Rc;

use super::limits::{VALUE_DEPTH, VALUE_SIZE};
use super::{Fault, Outcome};

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Boolean(bool),
    Real(f64),
    Text(Rc<str>),
    Tuple(Rc<List>),
    Array(Rc<List>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Boolean,
    Real,
    Text,
    Tuple,
    Array,
}

/// Elements whose size and depth are within the limits, so that walking them is safe.
#[derive(PartialEq)]
pub(super) struct List {
    size: usize,
    depth: usize,
    pub(super) items: Vec<Value>,
}

impl List {
    fn new(items: Vec<Value>) -> Outcome<Rc<Self>> {
        let size = items.iter().map(Value::size).fold(0, usize::saturating_add);
        let inner = items.iter().filter_map(Value::list).map(|list| list.depth);
        let depth = inner.max().unwrap_or(0) + 1;
        VALUE_SIZE.check(size)?;
        VALUE_DEPTH.check(depth)?;
        Ok(Rc::new(Self { size, depth, items }))
    }
}

impl Value {
    pub(super) fn array(items: Vec<Self>) -> Outcome<Self> {
        List::new(items).map(Self::Array)
    }

    pub(super) fn tuple(items: Vec<Self>) -> Outcome<Self> {
        List::new(items).map(Self::Tuple)
    }

    pub(super) fn text(text: String) -> Outcome<Self> {
        VALUE_SIZE.check(text.len())?;
        Ok(Self::Text(text.into()))
    }

    pub(super) fn list(&self) -> Option<&List> {
        match self {
            Self::Tuple(list) | Self::Array(list) => Some(list),
            _ => None,
        }
    }

    /// The number of elements and characters at all levels: the cost of one walk through it.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Boolean(_) | Self::Real(_) => 1,
            Self::Text(text) => 1 + text.len(),
            Self::Tuple(list) | Self::Array(list) => 1 + list.size,
        }
    }

    /// The cost of printing it, which for a number is that of many simpler steps.
    pub(super) fn printing_cost(&self) -> usize {
        match self {
            Self::Text(_) => self.size(),
            _ => 10 * self.size(),
        }
    }

    pub(super) fn kind(&self) -> Type {
        match self {
            Self::Boolean(_) => Type::Boolean,
            Self::Real(_) => Type::Real,
            Self::Text(_) => Type::Text,
            Self::Tuple(_) => Type::Tuple,
            Self::Array(_) => Type::Array,
        }
    }

    pub(super) fn is_not(&self, wanted: &str) -> Fault {
        Fault::new(format!(
            "expected {wanted} in this macro, found {}",
            self.kind()
        ))
    }

    pub(super) fn real(&self) -> Outcome<f64> {
        match self {
            Self::Real(value) => Ok(*value),
            _ => Err(self.is_not("a number")),
        }
    }

    pub(super) fn truth(&self) -> Outcome<bool> {
        match self {
            Self::Boolean(value) => Ok(*value),
            Self::Real(value) => Ok(*value != 0.0),
            _ => Err(self.is_not("a boolean or a number")),
        }
    }

    pub(super) fn cast(&self, target: Type) -> Outcome<Self> {
        let items = || {
            self.list()
                .map_or_else(|| vec![self.clone()], |list| list.items.clone())
        };
        match (target, self) {
            (Type::Text, _) => Self::text(self.to_string()),
            (Type::Tuple, _) => Self::tuple(items()),
            (Type::Array, _) => Self::array(items()),
            (_, Self::Tuple(list) | Self::Array(list)) => match &list.items[..] {
                [only] => only.cast(target),
                _ => Err(Fault::new(format!(
                    "{} must have one element to be cast to {target}",
                    self.kind()
                ))),
            },
            (_, Self::Text(text)) => match (text.to_lowercase().parse(), text.trim_start().parse())
            {
                (Ok(truth), _) if target == Type::Boolean => Ok(Self::Boolean(truth)),
                (_, Ok(number)) => Self::Real(number).cast(target),
                _ => Err(Fault::new(format!(
                    "\"{text:.40}\" cannot be cast to {target}"
                ))),
            },
            (Type::Boolean, _) => self.truth().map(Self::Boolean),
            (Type::Real, Self::Boolean(truth)) => Ok(Self::Real(f64::from(*truth))),
            (Type::Real, Self::Real(_)) => Ok(self.clone()),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Boolean => "a boolean",
            Self::Real => "a number",
            Self::Text => "a string",
            Self::Tuple => "a tuple",
            Self::Array => "an array",
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, list, close) = match self {
            Self::Boolean(truth) => return write!(f, "{truth}"),
            Self::Real(value) => return write_real(f, *value),
            Self::Text(text) => return f.write_str(text),
            Self::Tuple(list) => ("(", list, ")"),
            Self::Array(list) => ("[", list, "]"),
        };
        f.write_str(open)?;
        for (at, item) in list.items.iter().enumerate() {
            write!(f, "{}{item}", if at == 0 { "" } else { ", " })?;
        }
        f.write_str(close)
    }
}

/// Fifteen significant digits, as C's `%.15g`, so that the model gets the number Dynare's would.
fn write_real(f: &mut fmt::Formatter<'_>, value: f64) -> fmt::Result {
    if value.is_nan() {
        return f.write_str("nan");
    }
    if value.is_infinite() || (value.fract() == 0.0 && value.abs() < 1e15) {
        return write!(f, "{value}");
    }
    let scientific = format!("{value:.14e}");
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let exponent: i32 = exponent.parse().map_err(|_| fmt::Error)?;
    if (-4..15).contains(&exponent) {
        let rounded: f64 = scientific.parse().map_err(|_| fmt::Error)?;
        write!(f, "{rounded}")
    } else {
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        write!(f, "{digits}e{exponent:+03}")
    }
}
