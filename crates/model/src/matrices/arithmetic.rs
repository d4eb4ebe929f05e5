//! Entries such as `"1 - l1 - l2"`.

use std::collections::BTreeMap;

use crate::algebra::net;
use crate::error::{Error, ErrorKind};

/// The parameters that have a value so far.
pub(super) type Values = BTreeMap<String, f64>;

/// A value, or an error and its offset in the text.
type Outcome = Result<f64, (usize, Error)>;

const MAX_DEPTH: usize = 64;

pub(super) fn evaluate(text: &str, parameters: &Values) -> Outcome {
    let mut reader = Reader {
        text,
        rest: text.trim_start(),
        parameters,
    };
    let value = reader.sum(0)?;
    if reader.rest.is_empty() {
        Ok(value)
    } else {
        reader.expected("`+`, `-`, `*`, `/` or `^`")
    }
}

/// The name with which `text` starts, which may be empty.
pub(super) fn leading_name(text: &str) -> &str {
    if text.starts_with(char::is_numeric) {
        return "";
    }
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    &text[..text.len() - rest.len()]
}

struct Reader<'a> {
    text: &'a str,
    /// What is left, which never starts with a space.
    rest: &'a str,
    parameters: &'a Values,
}

impl Reader<'_> {
    fn skip(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.rest.starts_with(sign);
        if found {
            self.skip(1);
        }
        found
    }

    fn fail(&self, error: Error) -> Outcome {
        Err((self.text.len() - self.rest.len(), error))
    }

    fn expected(&self, what: &str) -> Outcome {
        self.fail(Error::new(ErrorKind::Syntax, format!("expected {what}")))
    }

    fn sum(&mut self, depth: usize) -> Outcome {
        let mut value = self.product(depth)?;
        loop {
            if self.eat('+') {
                value = net(value, self.product(depth)?);
            } else if self.eat('-') {
                value = net(value, -self.product(depth)?);
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Outcome {
        let mut value = self.power(depth)?;
        loop {
            if self.eat('*') {
                value *= self.power(depth)?;
            } else if self.eat('/') {
                value /= self.power(depth)?;
            } else {
                return Ok(value);
            }
        }
    }

    /// A power with its sign: `-a^2` is `-(a^2)`.
    fn power(&mut self, depth: usize) -> Outcome {
        let sign = self.sign();
        let base = self.atom(depth)?;
        if !self.eat('^') {
            return Ok(sign * base);
        }
        let exponent = self.sign() * self.atom(depth)?;
        // MATLAB groups these from the left and Python from the right.
        if self.rest.starts_with('^') {
            return self.expected("brackets: write `(a^b)^c` or `a^(b^c)`");
        }
        Ok(sign * base.powf(exponent))
    }

    fn sign(&mut self) -> f64 {
        let mut sign = 1.0;
        loop {
            if self.eat('-') {
                sign = -sign;
            } else if !self.eat('+') {
                return sign;
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Outcome {
        if depth > MAX_DEPTH {
            let message = format!("brackets are nested past the limit of {MAX_DEPTH}");
            return self.fail(Error::new(ErrorKind::Limit, message));
        }
        if self.eat('(') {
            let value = self.sum(depth + 1)?;
            return if self.eat(')') {
                Ok(value)
            } else {
                self.expected("`)`")
            };
        }
        let name = leading_name(self.rest);
        if name.is_empty() {
            return self.number();
        }
        if let Some(&value) = self.parameters.get(name) {
            self.skip(name.len());
            return Ok(value);
        }
        let called = self.rest[name.len()..].trim_start().starts_with('(');
        let function = match name {
            "sqrt" if called => f64::sqrt,
            "exp" if called => f64::exp,
            "log" if called => f64::ln,
            _ if called => return self.expected("one of the functions `sqrt`, `exp` and `log`"),
            _ => return self.fail(self.unknown(name)),
        };
        self.skip(name.len());
        self.atom(depth).map(function)
    }

    fn unknown(&self, name: &str) -> Error {
        Error::new(ErrorKind::Name, format!("unknown parameter `{name:.40}`"))
            .with_help("define it under `[parameters]`, above any parameter that uses it")
            .suggesting(name, self.parameters.keys().map(String::as_str))
    }

    fn number(&mut self) -> Outcome {
        let mut after = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        if let Some(exponent) = after.strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        let length = self.rest.len() - after.len();
        let Ok(value) = self.rest[..length].parse() else {
            return self.expected("a number, a parameter or `(`");
        };
        self.skip(length);
        Ok(value)
    }
}
