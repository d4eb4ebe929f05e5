//! Binary operators, ranges and indexing.

use std::cmp::Ordering;

use super::limits::{Budget, VALUE_SIZE};
use super::value::{List, Value};
use super::{Fault, Outcome};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    In,
    Union,
    Intersection,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
}

impl Operator {
    pub(super) fn sign(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::Greater => ">",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::In => "in",
            Self::Union => "|",
            Self::Intersection => "&",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Divide => "/",
            Self::Power => "^",
        }
    }

    pub(super) fn apply(self, left: &Value, right: &Value, budget: &mut Budget) -> Outcome<Value> {
        use Value::{Array, Boolean, Real, Text, Tuple};
        budget.spend(left.size() + right.size())?;
        let ordered = |order: Option<Ordering>| {
            Boolean(order.is_some_and(match self {
                Self::Less => Ordering::is_lt,
                Self::Greater => Ordering::is_gt,
                Self::AtMost => Ordering::is_le,
                _ => Ordering::is_ge,
            }))
        };
        let compares = matches!(
            self,
            Self::Less | Self::Greater | Self::AtMost | Self::AtLeast
        );
        Ok(match (self, left, right) {
            (Self::Or, ..) => Boolean(left.truth()? || right.truth()?),
            (Self::And, ..) => Boolean(left.truth()? && right.truth()?),
            (Self::Equal, ..) => Boolean(left == right),
            (Self::Unequal, ..) => Boolean(left != right),
            (_, Real(a), Real(b)) if compares => ordered(a.partial_cmp(b)),
            (_, Text(a), Text(b)) if compares => ordered(a.partial_cmp(b)),
            (Self::In, _, Array(list) | Tuple(list)) => Boolean(list.items.contains(left)),
            (Self::Plus, Real(a), Real(b)) => Real(a + b),
            (Self::Minus, Real(a), Real(b)) => Real(a - b),
            (Self::Times, Real(a), Real(b)) => Real(a * b),
            (Self::Divide, Real(a), Real(b)) => Real(a / b),
            (Self::Power, Real(a), Real(b)) => Real(a.powf(*b)),
            (Self::Plus, Text(a), Text(b)) => Value::text(format!("{a}{b}"))?,
            (Self::Plus, Array(a), Array(b)) => Value::array([&a.items[..], &b.items].concat())?,
            (Self::Minus, Array(a), Array(b)) => select(a, b, false, budget)?,
            // Dynare keeps the order and the repeats of the right operand.
            (Self::Intersection, Array(a), Array(b)) => select(b, a, true, budget)?,
            (Self::Union, Array(a), Array(b)) => union(a, b, budget)?,
            (Self::Times, Array(a), Array(b)) => product(a, b, budget)?,
            (Self::Power, Array(_), Real(power)) => {
                let mut result = left.clone();
                for _ in 1..counting_number(*power, "the power of an array")? {
                    result = Self::Times.apply(&result, left, budget)?;
                }
                result
            }
            _ => {
                let (sign, left, right) = (self.sign(), left.kind(), right.kind());
                return Err(Fault::new(format!(
                    "`{sign}` does not apply to {left} and {right}"
                )));
            }
        })
    }
}

fn contains(items: &[Value], item: &Value, budget: &mut Budget) -> Outcome<bool> {
    budget.spend(items.len().saturating_mul(1 + item.size() / 16))?;
    Ok(items.contains(item))
}

/// The elements of `from` that are, or are not, in `other`.
fn select(from: &List, other: &List, inside: bool, budget: &mut Budget) -> Outcome<Value> {
    let mut items = Vec::new();
    for item in &from.items {
        if contains(&other.items, item, budget)? == inside {
            items.push(item.clone());
        }
    }
    Value::array(items)
}

fn union(left: &List, right: &List, budget: &mut Budget) -> Outcome<Value> {
    let mut items = left.items.clone();
    for item in &right.items {
        if !contains(&items, item, budget)? {
            items.push(item.clone());
        }
    }
    Value::array(items)
}

/// The Cartesian product, in which tuples are joined and not nested.
fn product(left: &List, right: &List, budget: &mut Budget) -> Outcome<Value> {
    fn parts(value: &Value) -> &[Value] {
        match value {
            Value::Tuple(list) => &list.items,
            _ => std::slice::from_ref(value),
        }
    }
    VALUE_SIZE.check(left.items.len().saturating_mul(right.items.len()))?;
    let mut items = Vec::new();
    for a in &left.items {
        for b in &right.items {
            budget.spend(4 + a.size() + b.size())?;
            items.push(Value::tuple([parts(a), parts(b)].concat())?);
        }
    }
    Value::array(items)
}

/// `start:step:end`. The steps are added one by one, which rounds as Dynare does.
pub(super) fn range(start: f64, step: f64, end: f64, budget: &mut Budget) -> Outcome<Value> {
    let mut items = Vec::new();
    let mut next = start;
    while (step > 0.0 && next <= end) || (step < 0.0 && next >= end) {
        items.push(Value::Real(next));
        VALUE_SIZE.check(items.len())?;
        next += step;
    }
    budget.spend(items.len())?;
    Value::array(items)
}

/// `value[indices]`, where each index is a number or an array of numbers.
pub(super) fn index(value: &Value, indices: &[Value], budget: &mut Budget) -> Outcome<Value> {
    if indices.is_empty() {
        return Ok(value.clone());
    }
    let mut positions = Vec::new();
    for index in indices {
        budget.spend(index.size())?;
        for position in index
            .list()
            .map_or(std::slice::from_ref(index), |list| &list.items)
        {
            positions.push(counting_number(position.real()?, "an index")?);
        }
    }
    match value {
        Value::Text(text) => {
            budget.spend(text.len())?;
            let characters: Vec<_> = text.chars().collect();
            Value::text(pick(&characters, &positions)?.into_iter().collect())
        }
        Value::Array(list) => match &pick(&list.items, &positions)?[..] {
            [only] => Ok(only.clone()),
            items => Value::array(items.to_vec()),
        },
        _ => Err(value.is_not("an array or a string")),
    }
}

fn pick<T: Clone>(items: &[T], positions: &[usize]) -> Outcome<Vec<T>> {
    let item = |&position: &usize| {
        items.get(position - 1).cloned().ok_or_else(|| {
            Fault::new(format!(
                "index {position} is past the length, {}",
                items.len()
            ))
        })
    };
    positions.iter().map(item).collect()
}

fn counting_number(value: f64, role: &str) -> Outcome<usize> {
    if value >= 1.0 && value.fract() == 0.0 {
        return Ok(value as usize);
    }
    let found = Value::Real(value);
    Err(Fault::new(format!(
        "{role} must be a whole number from 1, not {found}"
    )))
}
