//! Data files in MATLAB's language: assignments of matrices, with no control flow and no input.

mod expression;
mod functions;
mod index;
mod matrix;
mod source;

use std::collections::HashMap;
use std::rc::Rc;

use self::expression::{Evaluator, Operand};
use self::matrix::{Budget, Matrix};
use self::source::Source;
use crate::value::{Content, Value};
use crate::{ScriptError, limits};

/// Why a statement was refused.
type Result<T> = std::result::Result<T, String>;

/// Commands that show or store something, and change no variable.
const DISPLAY: [&str; 22] = [
    "axis", "clc", "clf", "close", "disp", "display", "drawnow", "figure", "format", "fprintf",
    "grid", "hold", "legend", "more", "plot", "save", "subplot", "title", "warning", "xlabel",
    "xlim", "ylabel",
];
const KEYWORDS: [&str; 9] = [
    "for", "parfor", "while", "if", "switch", "try", "function", "global", "end",
];
/// What a saved dseries says about its series, in statements that are not otherwise read.
const ANNOTATIONS: [&str; 3] = ["TEX__", "OPS__", "TAGS__"];

/// What a script leaves behind.
#[derive(Debug)]
pub struct Script {
    /// The variables, in the order of their first assignment.
    pub variables: Vec<(String, Value)>,
    /// The line and name of each command that only displays or saves, and was not run.
    pub skipped: Vec<(usize, &'static str)>,
}

impl Script {
    /// Evaluates a script whose lines end with `\n`.
    pub fn run(text: &str) -> std::result::Result<Self, ScriptError> {
        let mut evaluator = Evaluator::new(Source::new(text));
        let (mut order, mut skipped) = (HashMap::new(), Vec::new());
        loop {
            let statement = evaluator.statement().and_then(|statement| {
                if let Statement::Assigned(names) = &statement {
                    for &name in names {
                        let next = order.len();
                        order.entry(name).or_insert(next);
                    }
                }
                match order.len() > limits::VARIABLES {
                    true => Err(format!(
                        "there are more than {} variables",
                        limits::VARIABLES
                    )),
                    false => Ok(statement),
                }
            });
            let line = evaluator.source.line;
            match statement.map_err(|cause| ScriptError { line, cause })? {
                Statement::Skipped(name) if skipped.len() < limits::VARIABLES => {
                    skipped.push((line, name));
                }
                Statement::End => break,
                _ => {}
            }
        }
        let mut variables: Vec<_> = evaluator.variables.into_iter().collect();
        variables.sort_by_key(|(name, _)| order[name]);
        let owned = |(name, operand): (&str, Operand)| (name.to_owned(), operand.into_value());
        Ok(Self {
            variables: variables.into_iter().map(owned).collect(),
            skipped,
        })
    }
}

enum Statement<'a> {
    Assigned(Vec<&'a str>),
    Skipped(&'static str),
    Other,
    End,
}

impl<'a> Evaluator<'a> {
    fn statement(&mut self) -> Result<Statement<'a>> {
        while self.source.eat_any(&[";", ",", "\n"]).is_some() {}
        if self.source.rest.is_empty() {
            return Ok(Statement::End);
        }
        let start = self.source.clone();
        let statement = match self.source.name() {
            Some(name) => self.named(name, start)?,
            None if self.source.eat("[") => self.sizes()?,
            None => return Err(self.source.unexpected("an assignment")),
        };
        match self.source.at_statement_end() {
            true => Ok(statement),
            false => Err(self.source.unexpected("the end of the statement")),
        }
    }

    fn named(&mut self, name: &'a str, start: Source<'a>) -> Result<Statement<'a>> {
        if ANNOTATIONS.contains(&name) {
            self.source.skip_statement()?;
        } else if self.source.eat("=") {
            let operand = self.expression()?;
            self.store(name, operand)?;
            return Ok(Statement::Assigned(vec![name]));
        } else if KEYWORDS.contains(&name) {
            return Err(format!(
                "`{name}` is not read, since a data file may only assign matrices"
            ));
        } else if self.source.assigns_part() {
            self.assign_part(name)?;
            return Ok(Statement::Assigned(vec![name]));
        } else if let Some(command) = DISPLAY.into_iter().find(|&command| command == name) {
            self.source.skip_statement()?;
            return Ok(Statement::Skipped(command));
        } else if matches!(name, "clear" | "clearvars") {
            self.clear();
        } else if name == "return" {
            return Ok(Statement::End);
        } else if self.source.rest.starts_with('.') {
            return Err(format!(
                "`{name}` is given a field, and structs are not read"
            ));
        } else {
            // The value is only shown.
            self.source = start;
            self.expression()?;
        }
        Ok(Statement::Other)
    }

    fn store(&mut self, name: &'a str, operand: Operand) -> Result<()> {
        // No two variables share a matrix, so that each is counted, and can be changed in place.
        let operand = match operand {
            Operand::Matrix(matrix) if Rc::strong_count(&matrix) > 1 => {
                self.budget.spend(matrix.rows, matrix.columns)?;
                Matrix::clone(&matrix).into()
            }
            operand => operand,
        };
        self.variables.insert(name, operand);
        Ok(())
    }

    /// `x(2:end, 1) = ...`
    fn assign_part(&mut self, name: &'a str) -> Result<()> {
        let shape = match self.variables.get(name) {
            Some(operand) => operand.matrix()?.shape(),
            None => (0, 0),
        };
        self.source.expect("(")?;
        let subscripts = self.subscripts(shape)?;
        self.source.expect("=")?;
        self.source.skip_space();
        let literal = self.source.rest.starts_with('[');
        let value = Rc::clone(self.expression()?.matrix()?);
        let target = (self.variables.entry(name)).or_insert_with(|| Matrix::default().into());
        target.matrix()?;
        if let Operand::Matrix(target) = target {
            if Rc::strong_count(target) > 1 {
                self.budget.spend(target.rows, target.columns)?;
            }
            let (target, budget) = (Rc::make_mut(target), &mut self.budget);
            match literal && value.shape() == (0, 0) {
                true => index::delete(target, &subscripts, budget)?,
                false => index::assign(target, &subscripts, &value, budget)?,
            }
        }
        Ok(())
    }

    /// `[rows, columns] = size(x)`, after the bracket.
    fn sizes(&mut self) -> Result<Statement<'a>> {
        let mut target = || {
            let name = self.source.name().or_else(|| self.source.eat_any(&["~"]));
            self.source.eat(",");
            name
        };
        let names = [target(), target()];
        let call = self.source.eat("]") && self.source.eat("=");
        let (true, Some("size"), [Some(rows), Some(columns)]) = (call, self.source.name(), names)
        else {
            return Err("several results are read only from `[rows, columns] = size(x)`".into());
        };
        self.source.expect("(")?;
        let shape = self.expression()?.matrix()?.shape();
        self.source.expect(")")?;
        self.store(rows, Matrix::scalar(shape.0 as f64).into())?;
        self.store(columns, Matrix::scalar(shape.1 as f64).into())?;
        self.variables.remove("~");
        Ok(Statement::Assigned(vec![rows, columns]))
    }

    fn clear(&mut self) {
        let names: Vec<_> = std::iter::from_fn(|| self.source.name()).collect();
        if matches!(names[..], [] | ["all" | "variables"]) {
            self.variables = HashMap::new();
        }
        for name in names {
            self.variables.remove(name);
        }
    }
}

impl Operand {
    fn into_value(self) -> Value {
        let (dimensions, content) = match self {
            Self::Matrix(matrix) => {
                let matrix = Rc::unwrap_or_clone(matrix);
                ([matrix.rows, matrix.columns], Content::Numbers(matrix.data))
            }
            Self::Text(text) => ([1, text.chars().count()], Content::Text(vec![text])),
            Self::Texts(texts) => {
                let cells = texts.into_iter().map(|text| Self::Text(text).into_value());
                ([cells.len(), 1], Content::Cells(cells.collect()))
            }
        };
        Value {
            dimensions: dimensions.into(),
            content,
        }
    }
}
