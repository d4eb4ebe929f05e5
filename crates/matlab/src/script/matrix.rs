//! Real matrices, and the count of the work that a script does on them.

use super::Result;
use crate::limits;

pub(super) const NOT_LOGICAL: &str = "NaN is neither true nor false";

#[derive(Clone, Default)]
pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Column by column.
    pub data: Vec<f64>,
    /// As a subscript, a logical matrix is a mask.
    pub logical: bool,
}

/// Every operation pays for its elements before it runs, which bounds both time and memory.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn work(&mut self, elements: usize) -> Result<()> {
        self.0 = self.0.saturating_add(elements);
        match self.0 > limits::WORK {
            true => Err(format!(
                "the file computes more than {} numbers",
                limits::WORK
            )),
            false => Ok(()),
        }
    }

    /// Pays for a matrix of this shape.
    pub fn spend(&mut self, rows: usize, columns: usize) -> Result<()> {
        self.work(check_shape(rows, columns)?)
    }
}

/// What a shape costs. An empty matrix pays for its one long side.
pub(super) fn check_shape(rows: usize, columns: usize) -> Result<usize> {
    match rows.max(1).saturating_mul(columns.max(1)) {
        elements @ ..=limits::ELEMENTS => Ok(elements),
        _ => Err(format!(
            "a matrix has more than {} elements",
            limits::ELEMENTS
        )),
    }
}

impl Matrix {
    pub fn scalar(value: f64) -> Self {
        Self::row(vec![value])
    }

    pub fn row(data: Vec<f64>) -> Self {
        Self {
            rows: 1,
            columns: data.len(),
            data,
            logical: false,
        }
    }

    pub fn from_fn(
        (rows, columns): (usize, usize),
        budget: &mut Budget,
        mut element: impl FnMut(usize, usize) -> f64,
    ) -> Result<Self> {
        budget.spend(rows, columns)?;
        let mut data = Vec::with_capacity(rows * columns);
        for column in 0..columns {
            data.extend((0..rows).map(|row| element(row, column)));
        }
        Ok(Self {
            rows,
            columns,
            data,
            logical: false,
        })
    }

    pub fn with_logical(self, logical: bool) -> Self {
        Self { logical, ..self }
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The shape, for messages.
    pub fn size(&self) -> String {
        format!("{}×{}", self.rows, self.columns)
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.data[column * self.rows + row]
    }

    pub fn has_nan(&self) -> bool {
        self.data.iter().any(|x| x.is_nan())
    }

    pub fn as_scalar(&self) -> Result<f64> {
        match self.data[..] {
            [value] => Ok(value),
            _ => Err(format!("expected one number, found {}", self.size())),
        }
    }

    pub fn transposed(&self, budget: &mut Budget) -> Result<Self> {
        let result = Self::from_fn((self.columns, self.rows), budget, |i, j| self.at(j, i))?;
        Ok(result.with_logical(self.logical))
    }

    pub fn map(&self, budget: &mut Budget, function: impl Fn(f64) -> f64) -> Result<Self> {
        Self::from_fn(self.shape(), budget, |i, j| function(self.at(i, j)))
    }

    /// Combines two matrices by element. A single row or column is repeated to fit the other.
    pub fn zip(
        &self,
        other: &Self,
        budget: &mut Budget,
        mut function: impl FnMut(f64, f64) -> f64,
    ) -> Result<Self> {
        let fit = |a, b| match (a, b) {
            (1, length) | (length, 1) => Ok(length),
            _ if a == b => Ok(a),
            _ => Err(format!(
                "the sizes {} and {} do not agree",
                self.size(),
                other.size()
            )),
        };
        let shape = (
            fit(self.rows, other.rows)?,
            fit(self.columns, other.columns)?,
        );
        let at = |side: &Self, i, j| side.at(i % side.rows, j % side.columns);
        Self::from_fn(shape, budget, |i, j| {
            function(at(self, i, j), at(other, i, j))
        })
    }

    /// Joins `other` on the right, if it is as high. An empty matrix joins any.
    pub fn append(&mut self, other: &Self, budget: &mut Budget) -> Result<bool> {
        if self.data.is_empty() && other.shape() != (0, 0) && self.rows != other.rows {
            (self.rows, self.columns) = (other.rows, 0);
        }
        if self.rows != other.rows {
            return Ok(other.data.is_empty());
        }
        check_shape(self.rows, self.columns + other.columns)?;
        budget.work(other.data.len())?;
        self.logical = other.logical && (self.logical || self.data.is_empty());
        self.columns += other.columns;
        self.data.extend_from_slice(&other.data);
        Ok(true)
    }

    /// `start:step:stop`
    pub fn range(start: f64, step: f64, stop: f64, budget: &mut Budget) -> Result<Self> {
        if [start, step, stop].iter().any(|x| !x.is_finite()) {
            return Err("a range needs finite numbers".into());
        }
        // An end that rounding alone has missed is included.
        let slack = 2.0 * f64::EPSILON * start.abs().max(stop.abs()) / step.abs();
        let count = match step {
            0.0 => 0,
            _ => ((stop - start) / step + slack + 1.0) as usize,
        };
        Self::from_fn((1, count), budget, |_, j| match start + j as f64 * step {
            value if (value - stop) * step > 0.0 => stop,
            value => value,
        })
    }

    pub fn operate(&self, operator: &str, other: &Self, budget: &mut Budget) -> Result<Self> {
        let (left, right) = (self.shape() == (1, 1), other.shape() == (1, 1));
        if matches!(operator, "&" | "|") {
            budget.work(self.data.len() + other.data.len())?;
        }
        let mut test = |test: fn(f64, f64) -> bool| {
            let result = self.zip(other, budget, |a, b| f64::from(test(a, b)))?;
            Ok(result.with_logical(true))
        };
        match operator {
            "==" => test(|a, b| a == b),
            "~=" | "!=" => test(|a, b| a != b),
            "<" => test(|a, b| a < b),
            "<=" => test(|a, b| a <= b),
            ">" => test(|a, b| a > b),
            ">=" => test(|a, b| a >= b),
            "&" | "|" if self.has_nan() || other.has_nan() => Err(NOT_LOGICAL.into()),
            "&" => test(|a, b| a != 0.0 && b != 0.0),
            "|" => test(|a, b| a != 0.0 || b != 0.0),
            "+" => self.zip(other, budget, |a, b| a + b),
            "-" => self.zip(other, budget, |a, b| a - b),
            "*" if !left && !right => self.product(other, budget),
            "*" | ".*" => self.zip(other, budget, |a, b| a * b),
            "/" if !right => {
                Err("`/` by a matrix is not read; write ./ to divide by element".into())
            }
            "/" | "./" => self.zip(other, budget, |a, b| a / b),
            "^" if !(left && right) => {
                Err("`^` of a matrix is not read; write .^ for the power of each element".into())
            }
            _ => self.power(other, budget),
        }
    }

    fn power(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut complex = false;
        let result = self.zip(other, budget, |base, exponent| {
            complex |= base < 0.0 && exponent.fract().abs() > 0.0;
            base.powf(exponent)
        })?;
        match complex {
            true => Err("a fractional power of a negative number is complex".into()),
            false => Ok(result),
        }
    }

    fn product(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        if self.columns != other.rows {
            let (left, right) = (self.size(), other.size());
            return Err(format!(
                "the sizes {left} and {right} do not agree in a matrix product"
            ));
        }
        budget.work(self.data.len().saturating_mul(other.columns))?;
        Self::from_fn((self.rows, other.columns), budget, |i, j| {
            (0..self.columns)
                .map(|k| self.at(i, k) * other.at(k, j))
                .sum()
        })
    }
}
