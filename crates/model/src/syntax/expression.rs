//! Expressions, with Dynare's precedence: `-a^b` is `-(a^b)`, and `a^-b*c` is `(a^(-b))*c`.

use super::cursor::Cursor;
use super::{Expr, Name};
use crate::algebra::Binary;
use crate::fault::{Fault, Result};
use crate::limits;
use crate::words::first_word;

/// Longer spellings come first. The last four are MATLAB's alone.
const OPERATORS: [(&str, Binary); 15] = [
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
    ("<=", Binary::AtMost),
    (">=", Binary::AtLeast),
    ("<", Binary::Less),
    (">", Binary::Greater),
    ("+", Binary::Add),
    ("-", Binary::Subtract),
    ("*", Binary::Multiply),
    ("/", Binary::Divide),
    ("^", Binary::Power),
    ("~=", Binary::Unequal),
    (".*", Binary::Multiply),
    ("./", Binary::Divide),
    (".^", Binary::Power),
];

/// MATLAB's logical operators, from the loosest.
const LOGICAL: [(&str, Binary); 4] = [
    ("||", Binary::Max),
    ("&&", Binary::Min),
    ("|", Binary::Max),
    ("&", Binary::Min),
];

fn against_zero(operand: Expr, comparison: Binary) -> Expr {
    Expr::Chain(Box::new(operand), vec![(comparison, Expr::Number(0.0))])
}

pub fn spelling(operator: Binary) -> &'static str {
    let entry = OPERATORS.iter().find(|entry| entry.1 == operator);
    entry.map_or("?", |entry| entry.0)
}

pub fn precedence(operator: Binary) -> u8 {
    match operator {
        Binary::Equal | Binary::Unequal => 0,
        Binary::Add | Binary::Subtract => 2,
        Binary::Multiply | Binary::Divide => 3,
        Binary::Power => 4,
        _ => 1,
    }
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.nested(|cursor| cursor.logical(if cursor.matlab { &LOGICAL } else { &[] }))
    }

    /// Operands joined by the first of `marks`, as arithmetic on zeros and ones.
    fn logical(&mut self, marks: &[(&str, Binary)]) -> Result<Expr> {
        let Some((&(mark, operator), tighter)) = marks.split_first() else {
            return self.operators_from(0);
        };
        let (first, mut links) = (self.logical(tighter)?, Vec::new());
        loop {
            self.start();
            let is_doubled = mark.len() == 1 && self.rest().starts_with(&mark.repeat(2));
            if is_doubled || !self.eat(mark) {
                break;
            }
            links.push((
                operator,
                against_zero(self.logical(tighter)?, Binary::Unequal),
            ));
        }
        Ok(match links.is_empty() {
            true => first,
            false => Expr::Chain(Box::new(against_zero(first, Binary::Unequal)), links),
        })
    }

    /// The expression that fills the rest of the text, if one does.
    pub fn whole_expression(&mut self) -> Option<Expr> {
        self.expression().ok().filter(|_| self.peek().is_none())
    }

    fn nested(&mut self, inside: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth > limits::NESTING {
            let message = format!(
                "this expression is nested more than {} deep",
                limits::NESTING
            );
            return Err(Fault::limit(self.at, message));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn peek_operator(&mut self) -> Option<(&'static str, Binary)> {
        self.start();
        let known = &OPERATORS[..if self.matlab { 15 } else { 11 }];
        known
            .iter()
            .find(|entry| self.rest().starts_with(entry.0))
            .copied()
    }

    fn operators_from(&mut self, lowest: u8) -> Result<Expr> {
        let mut left = self.signed(true)?;
        while let Some(level) = self
            .peek_operator()
            .map(|entry| precedence(entry.1))
            .filter(|&level| level >= lowest)
        {
            let mut links = Vec::new();
            while let Some((text, operator)) = self
                .peek_operator()
                .filter(|entry| precedence(entry.1) == level)
            {
                if operator == Binary::Power {
                    return Err(
                        Fault::syntax(self.at, "a power of a power needs parentheses")
                            .help("write `(a^b)^c` or `a^(b^c)`"),
                    );
                }
                self.advance(text.len());
                links.push((operator, self.operators_from(level + 1)?));
            }
            left = Expr::Chain(Box::new(left), links);
        }
        Ok(left)
    }

    /// An operand with its signs and, if `with_power`, one exponent.
    pub fn signed(&mut self, with_power: bool) -> Result<Expr> {
        if self.matlab && (self.eat("~") || self.eat("!")) {
            let operand = self.nested(|cursor| cursor.signed(with_power))?;
            return Ok(against_zero(operand, Binary::Equal));
        }
        let mut negative = false;
        loop {
            if self.eat("-") {
                negative = !negative;
            } else if !self.eat("+") {
                break;
            }
        }
        let mut operand = self.operand()?;
        if with_power && let Some((text, Binary::Power)) = self.peek_operator() {
            self.advance(text.len());
            let exponent = self.signed(false)?;
            operand = Expr::Chain(Box::new(operand), vec![(Binary::Power, exponent)]);
        }
        Ok(if negative {
            Expr::Negate(Box::new(operand))
        } else {
            operand
        })
    }

    fn operand(&mut self) -> Result<Expr> {
        match self.peek() {
            Some('(') => self.parenthesised(),
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some(c) if c.is_ascii_alphabetic() || c == '_' => self.named(),
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    fn parenthesised(&mut self) -> Result<Expr> {
        self.expect("(")?;
        let inside = self.expression()?;
        self.expect(")")?;
        Ok(inside)
    }

    fn number(&mut self) -> Result<Expr> {
        let rest = self.rest();
        let bytes = rest.as_bytes();
        let digits = |from: usize| {
            from + bytes[from..]
                .iter()
                .take_while(|b| b.is_ascii_digit())
                .count()
        };
        let mut length = digits(0);
        if bytes.get(length) == Some(&b'.') && !rest[length..].starts_with("...") {
            length = digits(length + 1);
        }
        if matches!(bytes.get(length), Some(b'e' | b'E' | b'd' | b'D')) {
            let from = length + 1 + usize::from(matches!(bytes.get(length + 1), Some(b'+' | b'-')));
            if digits(from) > from {
                length = digits(from);
            }
        }
        let Ok(value) = rest[..length].replace(['d', 'D'], "e").parse() else {
            return Err(self.expected("a number, a name or `(`"));
        };
        self.advance(length);
        Ok(Expr::Number(value))
    }

    fn named(&mut self) -> Result<Expr> {
        let mut name = self.name()?;
        // The field of a MATLAB structure.
        while let Some(field) = self
            .rest()
            .strip_prefix('.')
            .map(first_word)
            .filter(|field| !field.is_empty())
        {
            name.text.extend([".", field]);
            self.advance(field.len() + 1);
        }
        if !self.eat("(") {
            return Ok(Expr::Name(name));
        }
        if name.is("expectation") {
            let date = self.date()?;
            let of = Box::new(self.parenthesised()?);
            return Ok(Expr::Expectation {
                at: name.at,
                date,
                of,
            });
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            arguments.push(self.argument()?);
            if !self.eat(",") {
                self.expect(")")?;
                break;
            }
        }
        Ok(Expr::Call(name, arguments))
    }

    /// A whole number and the parenthesis that closes it.
    pub fn date(&mut self) -> Result<i32> {
        let at = self.start();
        let date = self.expression()?.integer();
        self.expect(")")?;
        date.ok_or_else(|| Fault::syntax(at, "expected a whole number of periods"))
    }

    fn argument(&mut self) -> Result<Expr> {
        let at = self.start();
        if let Some(mark @ ('\'' | '"')) = self.peek() {
            let text = self.quoted(mark)?.to_owned();
            return Ok(Expr::Text(Name { text, at }));
        }
        if !self.eat("[") {
            return self.expression();
        }
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.nested(|cursor| cursor.signed(false))?);
            self.eat(",");
        }
        Ok(Expr::List(at, items))
    }
}
