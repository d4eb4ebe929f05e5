//! A number that `--set` can change.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use super::output::number;
use super::{Error, Result};

/// Keeps a mistyped count from exhausting memory when a result sets no limit of its own.
const DEFAULT_COUNT_LIMIT: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Real,
    Count,
}

/// A number that `--set` can change, with its default and its range.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) default: f64,
    pub(crate) meaning: &'static str,
    lower: Bound<f64>,
    upper: Bound<f64>,
}

impl Parameter {
    /// Any finite number.
    pub const fn real(name: &'static str, default: f64, meaning: &'static str) -> Self {
        Self {
            name,
            kind: Kind::Real,
            default,
            meaning,
            lower: Unbounded,
            upper: Unbounded,
        }
    }

    /// A whole number, from 0 to 100 000 unless other bounds are given.
    pub const fn count(name: &'static str, default: usize, meaning: &'static str) -> Self {
        Self {
            kind: Kind::Count,
            ..Self::real(name, default as f64, meaning)
        }
        .at_least(0.0)
        .at_most(DEFAULT_COUNT_LIMIT)
    }

    /// Requires a value greater than `bound`.
    pub const fn above(self, bound: f64) -> Self {
        Self {
            lower: Excluded(bound),
            ..self
        }
    }

    /// Requires a value of `bound` or more.
    pub const fn at_least(self, bound: f64) -> Self {
        Self {
            lower: Included(bound),
            ..self
        }
    }

    /// Requires a value less than `bound`.
    pub const fn below(self, bound: f64) -> Self {
        Self {
            upper: Excluded(bound),
            ..self
        }
    }

    /// Requires a value of `bound` or less.
    pub const fn at_most(self, bound: f64) -> Self {
        Self {
            upper: Included(bound),
            ..self
        }
    }

    /// The name that `--set` takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value in the committed run.
    pub fn default(&self) -> f64 {
        self.default
    }

    /// What it stands for.
    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// Whether it must be a whole number.
    pub fn is_count(&self) -> bool {
        self.kind == Kind::Count
    }

    pub(crate) fn admits(&self, value: f64) -> bool {
        value.is_finite()
            && (self.kind == Kind::Real || value.fract() == 0.0)
            && (self.lower, self.upper).contains(&value)
    }

    pub(crate) fn parse(&self, text: &str) -> Result<f64> {
        text.parse()
            .ok()
            .filter(|&value| self.admits(value))
            .ok_or_else(|| Error::Value {
                name: self.name,
                value: text.to_owned(),
                allowed: self.allowed(),
            })
    }

    /// The range in words, such as "a number > 0 and ≤ 1".
    pub fn allowed(&self) -> String {
        let limits: Vec<String> = [(self.lower, '>', '≥'), (self.upper, '<', '≤')]
            .into_iter()
            .filter_map(|(bound, strict, weak)| match bound {
                Excluded(limit) => Some(format!("{strict} {}", number::exact(limit))),
                Included(limit) => Some(format!("{weak} {}", number::exact(limit))),
                Unbounded => None,
            })
            .collect();
        match self.kind {
            Kind::Real if limits.is_empty() => "a finite number".to_owned(),
            Kind::Real => format!("a number {}", limits.join(" and ")),
            Kind::Count => format!("a whole number {}", limits.join(" and ")),
        }
    }
}
