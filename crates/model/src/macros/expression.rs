//! The grammar of macro expressions.

use super::lexer::{Lexer, Token};
use super::limits::BRACKET_DEPTH;
use super::operators::Operator;
use super::value::{Type, Value};
use super::{Fault, Outcome};
use crate::source::Origin;

pub(super) struct Expression {
    pub(super) origin: Origin,
    pub(super) form: Form,
}

pub(super) enum Form {
    Constant(Value),
    Variable(String),
    Defined(String),
    /// The test of `@#ifdef`, which unlike `defined` does not count functions.
    IsVariable(String),
    Call(String, Vec<Expression>),
    Index(Box<Expression>, Vec<Expression>),
    Array(Vec<Expression>),
    Tuple(Vec<Expression>),
    /// Without an expression to map, it keeps the elements themselves.
    Comprehension(Option<Box<Expression>>, Box<Iteration>),
    Negative(Box<Expression>),
    Not(Box<Expression>),
    Cast(Type, Box<Expression>),
    /// Operations applied from left to right. A long sum is flat, so it needs no deep recursion.
    Chain(Box<Expression>, Vec<Link>),
}

pub(super) enum Link {
    Operation(Origin, Operator, Expression),
    /// `: end` or `: step : end`.
    Range(Option<Expression>, Expression),
}

/// `names in array when condition`, of a loop or a comprehension.
pub(super) struct Iteration {
    pub(super) names: Vec<String>,
    pub(super) array: Expression,
    pub(super) condition: Option<Expression>,
}

impl Expression {
    /// Whether it is `[a:b]`, which meant `a:b` in early versions of Dynare.
    pub(super) fn is_bracketed_range(&self) -> bool {
        let Form::Array(items) = &self.form else {
            return false;
        };
        matches!(&items[..], [Self { form: Form::Chain(_, links), .. }]
            if matches!(links.last(), Some(Link::Range(..))))
    }
}

const RANGE: u8 = 6;
const PREFIX: u8 = 11;
const OPERATORS: [(Operator, u8); 16] = [
    (Operator::Or, 1),
    (Operator::And, 2),
    (Operator::Equal, 3),
    (Operator::Unequal, 3),
    (Operator::Less, 4),
    (Operator::Greater, 4),
    (Operator::AtMost, 4),
    (Operator::AtLeast, 4),
    (Operator::In, 5),
    (Operator::Union, 7),
    (Operator::Intersection, 8),
    (Operator::Plus, 9),
    (Operator::Minus, 9),
    (Operator::Times, 10),
    (Operator::Divide, 10),
    (Operator::Power, 12),
];

impl Lexer<'_> {
    pub(super) fn expression(&mut self) -> Outcome<Expression> {
        self.tighter_than(0, 0)
    }

    /// Reads an expression whose operators all have a precedence above `floor`.
    fn tighter_than(&mut self, floor: u8, depth: usize) -> Outcome<Expression> {
        let (origin, depth) = (self.origin, depth + 1);
        BRACKET_DEPTH
            .check(depth)
            .map_err(|fault| fault.at(origin))?;
        let first = Expression {
            origin,
            form: self.operand(depth)?,
        };
        let mut links = Vec::new();
        while let Some(link) = self.link(floor, depth)? {
            links.push(link);
        }
        if links.is_empty() {
            return Ok(first);
        }
        Ok(Expression {
            origin,
            form: Form::Chain(Box::new(first), links),
        })
    }

    fn link(&mut self, floor: u8, depth: usize) -> Outcome<Option<Link>> {
        if RANGE > floor && self.eat(":")? {
            let second = self.tighter_than(RANGE, depth)?;
            return Ok(Some(if self.eat(":")? {
                Link::Range(Some(second), self.tighter_than(RANGE, depth)?)
            } else {
                Link::Range(None, second)
            }));
        }
        let next = |&(operator, level): &(Operator, u8)| level > floor && self.is(operator.sign());
        let Some((operator, level)) = OPERATORS.into_iter().find(next) else {
            return Ok(None);
        };
        let origin = self.origin;
        self.advance()?;
        let right = self.tighter_than(level, depth)?;
        if operator == Operator::Power && self.is("^") {
            let fault = Fault::new("`a^b^c` is ambiguous").at(self.origin);
            return Err(fault.with_help("write `(a^b)^c` or `a^(b^c)`"));
        }
        Ok(Some(Link::Operation(origin, operator, right)))
    }

    fn operand(&mut self, depth: usize) -> Outcome<Form> {
        let constant = match self.token {
            Token::Real(value) => Value::Real(value),
            Token::Text(text) => Value::Text(text.into()),
            _ if self.is("true") || self.is("false") => Value::Boolean(self.is("true")),
            _ if self.is("inf") => Value::Real(f64::INFINITY),
            _ if self.is("nan") => Value::Real(f64::NAN),
            Token::Word(_) => return self.named(depth),
            Token::Sign(sign @ ("-" | "+" | "!")) => {
                self.advance()?;
                let inner = self.tighter_than(PREFIX, depth)?;
                return Ok(match sign {
                    "-" => Form::Negative(Box::new(inner)),
                    "!" => Form::Not(Box::new(inner)),
                    _ => inner.form,
                });
            }
            Token::Sign("(") => return self.parenthesised(depth),
            Token::Sign("[") => return self.bracketed(depth),
            _ => return Err(self.expected("a value")),
        };
        self.advance()?;
        Ok(Form::Constant(constant))
    }

    fn named(&mut self, depth: usize) -> Outcome<Form> {
        let origin = self.origin;
        if self.eat("defined")? {
            self.expect("(")?;
            let name = self.name()?;
            self.expect(")")?;
            return Ok(Form::Defined(name));
        }
        let name = self.name()?;
        if self.eat("(")? {
            return Ok(Form::Call(name, self.list(Vec::new(), ")", depth)?));
        }
        let form = Form::Variable(name);
        if self.eat("[")? {
            let indices = self.list(Vec::new(), "]", depth)?;
            return Ok(Form::Index(Box::new(Expression { origin, form }), indices));
        }
        Ok(form)
    }

    /// A cast, a tuple or a group.
    fn parenthesised(&mut self, depth: usize) -> Outcome<Form> {
        self.advance()?;
        let casts = [
            ("bool", Type::Boolean),
            ("real", Type::Real),
            ("string", Type::Text),
            ("tuple", Type::Tuple),
            ("array", Type::Array),
        ];
        if let Some((_, target)) = casts.into_iter().find(|(word, _)| self.is(word)) {
            self.advance()?;
            self.expect(")")?;
            return Ok(Form::Cast(
                target,
                Box::new(self.tighter_than(PREFIX, depth)?),
            ));
        }
        if self.eat(")")? {
            return Ok(Form::Tuple(Vec::new()));
        }
        let first = self.tighter_than(0, depth)?;
        if self.eat(")")? {
            return Ok(first.form);
        }
        Ok(Form::Tuple(self.list(vec![first], ")", depth)?))
    }

    /// An array or a comprehension.
    fn bracketed(&mut self, depth: usize) -> Outcome<Form> {
        self.advance()?;
        if self.eat("]")? {
            return Ok(Form::Array(Vec::new()));
        }
        let start = self.clone();
        let first = self.tighter_than(0, depth)?;
        let (map, iteration) = if self.eat("for")? {
            (Some(Box::new(first)), self.iteration(depth)?)
        } else if self.eat("when")? {
            let (names, array) =
                membership(first).ok_or_else(|| start.expected("`name in array`"))?;
            let condition = Some(self.tighter_than(0, depth)?);
            (
                None,
                Iteration {
                    names,
                    array,
                    condition,
                },
            )
        } else {
            return Ok(Form::Array(self.list(vec![first], "]", depth)?));
        };
        self.expect("]")?;
        Ok(Form::Comprehension(map, Box::new(iteration)))
    }

    /// Reads the rest of a list, of which `items` are already read.
    fn list(
        &mut self,
        mut items: Vec<Expression>,
        close: &str,
        depth: usize,
    ) -> Outcome<Vec<Expression>> {
        loop {
            if !items.is_empty() && !self.is(close) && !self.eat(",")? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            if self.eat(close)? {
                return Ok(items);
            }
            items.push(self.tighter_than(0, depth)?);
        }
    }

    pub(super) fn iteration(&mut self, depth: usize) -> Outcome<Iteration> {
        let names = if self.eat("(")? {
            self.names()?
        } else {
            vec![self.name()?]
        };
        self.expect("in")?;
        let array = self.tighter_than(0, depth)?;
        let condition = self
            .eat("when")?
            .then(|| self.tighter_than(0, depth))
            .transpose()?;
        Ok(Iteration {
            names,
            array,
            condition,
        })
    }

    /// Reads `a, b)`.
    pub(super) fn names(&mut self) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        while !self.eat(")")? {
            if !names.is_empty() {
                self.expect(",")?;
            }
            names.push(self.name()?);
        }
        Ok(names)
    }
}

/// Takes apart `name in array` or `(name, name) in array`.
fn membership(expression: Expression) -> Option<(Vec<String>, Expression)> {
    let Form::Chain(pattern, links) = expression.form else {
        return None;
    };
    let Ok([Link::Operation(_, Operator::In, array)]) = <[Link; 1]>::try_from(links) else {
        return None;
    };
    let parts = match pattern.form {
        Form::Tuple(parts) => parts,
        _ => vec![*pattern],
    };
    let names = parts.into_iter().map(|part| match part.form {
        Form::Variable(name) => Some(name),
        _ => None,
    });
    Some((names.collect::<Option<_>>()?, array))
}
