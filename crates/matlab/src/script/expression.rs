//! Expressions, which are evaluated as they are read.

use std::collections::HashMap;
use std::rc::Rc;

use super::index::{self, Subscript};
use super::matrix::NOT_LOGICAL;
use super::{Budget, Matrix, Result, Source, functions};
use crate::limits;

/// Binary operators from the loosest. Ranges lie between comparisons and sums.
const LEVELS: [&[&str]; 6] = [
    &["|"],
    &["&"],
    &["==", "~=", "!=", "<=", ">=", "<", ">"],
    &[":"],
    &["+", "-"],
    &["*", "/", ".*", "./"],
];
/// What a string costs beyond its bytes, in numbers.
const STRING: usize = 20;

#[derive(Clone)]
pub(super) enum Operand {
    Matrix(Rc<Matrix>),
    Text(String),
    /// A cell array of strings.
    Texts(Vec<String>),
}

impl From<Matrix> for Operand {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Rc::new(matrix))
    }
}

impl Operand {
    pub fn matrix(&self) -> Result<&Rc<Matrix>> {
        match self {
            Self::Matrix(matrix) => Ok(matrix),
            _ => Err("expected numbers, found text".into()),
        }
    }

    /// What a copy costs. Copies of a matrix share it.
    fn weight(&self) -> usize {
        match self {
            Self::Matrix(_) => 0,
            Self::Text(text) => STRING + text.len(),
            Self::Texts(texts) => texts.iter().map(|text| STRING + text.len()).sum(),
        }
    }
}

pub(super) struct Evaluator<'a> {
    pub source: Source<'a>,
    pub variables: HashMap<&'a str, Operand>,
    pub budget: Budget,
    /// Whether a space may end an element here.
    in_brackets: bool,
    /// The value of `end` in the innermost subscript.
    end: Option<usize>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            variables: HashMap::new(),
            budget: Budget::default(),
            in_brackets: false,
            end: None,
            depth: 0,
        }
    }

    pub fn expression(&mut self) -> Result<Operand> {
        self.binary(0)
    }

    fn nested<T>(
        &mut self,
        in_brackets: bool,
        inner: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth == limits::NESTING {
            return Err(format!(
                "an expression has more than {} levels",
                limits::NESTING
            ));
        }
        let outer = (self.depth, self.in_brackets, self.end);
        (self.depth, self.in_brackets) = (self.depth + 1, in_brackets);
        let result = inner(self);
        (self.depth, self.in_brackets, self.end) = outer;
        result
    }

    /// Whether a space in brackets sets off what follows.
    fn set_off(&mut self) -> bool {
        self.source.skip_space();
        self.in_brackets && self.source.spaced
    }

    fn operator(&mut self, level: usize) -> Option<&'a str> {
        // `[1 -2]` has two elements, and `[1 - 2]` has one.
        let set_off = self.set_off();
        match self.source.rest.as_bytes() {
            [b'+' | b'-', next, ..] if set_off && !b" \t".contains(next) => None,
            _ => self.source.eat_any(LEVELS[level]),
        }
    }

    fn binary(&mut self, level: usize) -> Result<Operand> {
        if level == LEVELS.len() {
            return self.signed(Self::powers);
        }
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = self.operator(level) {
            let right = self.binary(level + 1)?;
            let (first, second) = (left.matrix()?, right.matrix()?);
            left = Operand::from(if operator == ":" {
                let (step, stop) = match self.operator(level) {
                    Some(_) => (second.as_scalar()?, self.binary(level + 1)?),
                    None => (1.0, right),
                };
                let (start, stop) = (first.as_scalar()?, stop.matrix()?.as_scalar()?);
                Matrix::range(start, step, stop, &mut self.budget)?
            } else {
                first.operate(operator, second, &mut self.budget)?
            });
        }
        Ok(left)
    }

    fn signed(&mut self, unsigned: fn(&mut Self) -> Result<Operand>) -> Result<Operand> {
        let Some(sign) = self.source.eat_any(&["-", "+", "~", "!"]) else {
            return unsigned(self);
        };
        let operand = self.nested(self.in_brackets, |own| own.signed(unsigned))?;
        let (matrix, budget) = (operand.matrix()?, &mut self.budget);
        Ok(Operand::from(match sign {
            "-" => matrix.map(budget, |x| -x)?,
            "+" => matrix.map(budget, |x| x)?,
            _ if matrix.has_nan() => return Err(NOT_LOGICAL.into()),
            _ => (matrix.map(budget, |x| f64::from(x == 0.0))?).with_logical(true),
        }))
    }

    /// Powers and transposes bind alike, from the left, and more tightly than a sign.
    fn powers(&mut self) -> Result<Operand> {
        let mut left = self.primary()?;
        loop {
            let marks: &[&str] = match self.set_off() {
                true => &["^", ".^"],
                false => &["^", ".^", "'", ".'"],
            };
            left = Operand::from(match self.source.eat_any(marks) {
                None => return Ok(left),
                Some("'" | ".'") => left.matrix()?.transposed(&mut self.budget)?,
                Some(power) => {
                    let right = self.signed(Self::primary)?;
                    (left.matrix()?).operate(power, right.matrix()?, &mut self.budget)?
                }
            });
        }
    }

    fn primary(&mut self) -> Result<Operand> {
        self.budget.work(1)?;
        let operand = if let Some(number) = self.source.number() {
            Matrix::scalar(number).into()
        } else if let Some(name) = self.source.name() {
            self.reference(name)?
        } else if let Some(text) = self.source.text()? {
            Operand::Text(text)
        } else if self.source.eat("(") {
            let inner = self.nested(false, Self::expression)?;
            self.source.expect(")")?;
            inner
        } else if self.source.eat("[") {
            self.nested(true, Self::literal)?.into()
        } else if self.source.eat("{") {
            self.nested(true, Self::strings)?
        } else {
            return Err(self.source.unexpected("a number, a name or a bracket"));
        };
        self.budget.work(operand.weight())?;
        Ok(operand)
    }

    fn reference(&mut self, name: &str) -> Result<Operand> {
        if let ("end", Some(end)) = (name, self.end) {
            return Ok(Matrix::scalar(end as f64).into());
        }
        let called = !self.set_off() && self.source.eat("(");
        let result = match self.variables.get(name).cloned() {
            Some(operand) if !called => return Ok(operand),
            Some(operand) => {
                let matrix = operand.matrix()?;
                let subscripts = self.subscripts(matrix.shape())?;
                index::read(matrix, &subscripts, &mut self.budget)?
            }
            None => {
                let function = functions::find(name).ok_or_else(|| functions::unknown(name))?;
                let arguments = match called {
                    true => self.list(|own, _| own.expression())?,
                    false => Vec::new(),
                };
                (function.call(&arguments, &mut self.budget))
                    .map_err(|cause| format!("in `{name}`, {cause}"))?
            }
        };
        Ok(result.into())
    }

    /// Items between commas, up to the closing parenthesis.
    fn list<T>(&mut self, item: impl Fn(&mut Self, usize) -> Result<T>) -> Result<Vec<T>> {
        const MOST: usize = 3;
        self.nested(false, |own| {
            let mut items = vec![item(own, 0)?];
            while items.len() < MOST && own.source.eat(",") {
                items.push(item(own, items.len())?);
            }
            own.source.expect(")")?;
            Ok(items)
        })
    }

    pub fn subscripts(&mut self, (rows, columns): (usize, usize)) -> Result<Vec<Subscript>> {
        let several = self.source.more_subscripts();
        let subscripts = self.list(|own, position| {
            if own.source.eat(":") {
                return Ok(Subscript::All);
            }
            own.end = Some(match position {
                0 if several => rows,
                0 => rows * columns,
                _ => columns,
            });
            Subscript::new(own.expression()?.matrix()?, &mut own.budget)
        })?;
        match several == (subscripts.len() > 1) {
            true => Ok(subscripts),
            false => Err("a quotation mark among the subscripts is unclear".into()),
        }
    }

    /// The next element of a row in brackets, or `None` at the row's end.
    fn element(&mut self, first: bool) -> Result<Option<Operand>> {
        let parted = first || self.source.eat(",") || self.set_off();
        self.source.skip_space();
        if self.source.rest.starts_with([';', '\n', ']', '}']) {
            return Ok(None);
        }
        if !parted {
            return Err(self
                .source
                .unexpected("a space, a comma or a closing bracket"));
        }
        self.expression().map(Some)
    }

    /// Whether another row follows, rather than the closing bracket.
    fn next_row(&mut self, closing: &str) -> Result<bool> {
        match self.source.eat_any(&[";", "\n"]) {
            Some(_) => Ok(true),
            None => self.source.expect(closing).map(|()| false),
        }
    }

    fn literal(&mut self) -> Result<Matrix> {
        let mut transposed = Matrix::default();
        loop {
            let (mut row, mut first) = (Matrix::default(), true);
            while let Some(element) = self.element(std::mem::take(&mut first))? {
                let element = element.matrix()?;
                if !row.append(element, &mut self.budget)? {
                    let (left, right) = (row.rows, element.rows);
                    return Err(format!("{right} row(s) cannot be put beside {left}"));
                }
            }
            if !transposed.append(&row.transposed(&mut self.budget)?, &mut self.budget)? {
                let (above, own) = (transposed.rows, row.columns);
                return Err(format!(
                    "the row has {own} column(s), but those above have {above}"
                ));
            }
            if !self.next_row("]")? {
                return transposed.transposed(&mut self.budget);
            }
        }
    }

    fn strings(&mut self) -> Result<Operand> {
        let mut texts = Vec::new();
        loop {
            let mut first = true;
            while let Some(element) = self.element(std::mem::take(&mut first))? {
                match element {
                    Operand::Text(text) => texts.push(text),
                    _ => return Err("a cell array may hold only text".into()),
                }
            }
            if !self.next_row("}")? {
                return Ok(Operand::Texts(texts));
            }
        }
    }
}
