//! MATLAB's variables, as far as they are known.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Doubt, Interpreter, Known};
use crate::syntax::matlab_expression;
use crate::words::is_word_character;

/// No name of a file or a parameter is longer, nor the code that builds one.
const LONGEST_TEXT: usize = 1000;

#[derive(Clone)]
pub enum Value {
    Number(Known),
    /// The number of rows, and the numbers by columns.
    Array(usize, Arc<[f64]>),
    Text(String),
}

/// The field of a structure goes by its whole name, such as `calibration.beta`.
pub struct Workspace {
    /// Assigning a parameter also leaves a copy here.
    values: BTreeMap<String, Value>,
    /// A line that may have created variables of any name.
    pub doubt: Option<Doubt>,
    /// MATLAB's current folder, unless the model is not a file or `cd` has led elsewhere.
    pub folder: Option<PathBuf>,
    /// The name of each file that a skipped statement would have written, if it is known.
    pub saved: Vec<Option<String>>,
}

impl Workspace {
    pub fn new(model: Option<&Path>) -> Self {
        Self {
            values: BTreeMap::new(),
            doubt: None,
            saved: Vec::new(),
            folder: model.map(|path| path.with_file_name("")),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(name)
    }

    pub fn number(&self, name: &str) -> Option<Known> {
        match self.get(name)? {
            Value::Number(known) => Some(known.clone()),
            _ => None,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    /// The whole names of the fields of a structure.
    pub fn fields(&self, name: &str) -> impl Iterator<Item = &String> {
        let range = self.values.range(format!("{name}.")..format!("{name}/"));
        range.map(|entry| entry.0)
    }

    /// Whether it is a variable, of whatever kind.
    pub fn has(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.fields(name).next().is_some()
    }

    pub fn forget(&mut self, name: &str) {
        for field in Vec::from_iter(self.fields(name).cloned()) {
            self.values.remove(&field);
        }
        self.values.remove(name);
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.forget(name);
        self.values.insert(name.to_owned(), value);
    }

    pub fn set_number(&mut self, name: &str, value: Known) {
        self.set(name, Value::Number(value));
    }

    pub fn doubt_all(&mut self, doubt: &Doubt) {
        (self.values.values_mut()).for_each(|value| *value = Value::Number(Err(doubt.clone())));
        self.doubt = Some(doubt.clone());
    }
}

/// The pieces of `code` between `separators` that are outside brackets and quotes.
pub fn items<'a>(code: &'a str, separators: &str) -> Vec<&'a str> {
    let (mut depth, mut quote) = (0_isize, None);
    let is_separator = |c: char| {
        match (quote, c) {
            (Some(mark), _) if c == mark => quote = None,
            (Some(_), _) => {}
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, _) => return depth == 0 && separators.contains(c),
        }
        false
    };
    let pieces = code.split(is_separator).map(str::trim);
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// `name(a, b)` or `name{a}` as the name, which may have fields, and the arguments.
pub fn call(code: &str) -> Option<(&str, Vec<&str>)> {
    let (name, rest) = code.split_at(code.find(|c| !is_word_character(c) && c != '.')?);
    let inside = rest
        .trim()
        .strip_prefix(['(', '{'])?
        .strip_suffix([')', '}'])?;
    // In `f(a) + g(b)` the first bracket does not match the last.
    (items(rest, "+-*/^<>=&|~:").len() == 1).then(|| (name, items(inside, ",")))
}

fn literal(code: &str) -> Option<String> {
    let mark = code.get(..1).filter(|mark| ["'", "\""].contains(mark))?;
    let inside = code[1..].strip_suffix(mark)?;
    let is_one = !inside.replace(&mark.repeat(2), "").contains(mark);
    is_one.then(|| inside.replace(&mark.repeat(2), mark))
}

impl Interpreter<'_> {
    /// The number that a piece of MATLAB stands for, if that is known.
    pub(super) fn number_of(&mut self, code: &str) -> Option<f64> {
        self.evaluate(&matlab_expression(code)?, 0, true).ok()?.ok()
    }

    /// The same for a place among the parameters, from zero.
    pub(super) fn parameter_of(&mut self, code: &str) -> Option<usize> {
        if let Some((function, arguments)) = call(code) {
            match (function, &arguments[..]) {
                ("find", [inner]) if inner.starts_with("strcmp") => {
                    return self.parameter_of(inner);
                }
                ("strcmp", [name, "M_.param_names"] | ["M_.param_names", name])
                | ("strmatch", [name, "M_.param_names", "'exact'"]) => {
                    let name = self.text_of(name)?;
                    return (self.symbols().parameters.iter())
                        .position(|symbol| symbol.name == name);
                }
                _ => {}
            }
        }
        let number = self.number_of(code)?;
        let is_place =
            number.fract() == 0.0 && (1.0..=self.parameters.len() as f64).contains(&number);
        is_place.then(|| number as usize - 1)
    }

    /// The same for text: a literal, a variable, a parameter's name, or such joined together.
    pub(super) fn text_of(&mut self, code: &str) -> Option<String> {
        let code = Some(code.trim()).filter(|code| code.len() <= LONGEST_TEXT)?;
        if let Some(text) = literal(code) {
            return Some(text);
        }
        if let Some(Value::Text(text)) = self.workspace.get(code) {
            return Some(text.clone());
        }
        if ["pwd", "pwd()", "cd"].contains(&code) && !self.workspace.has(code) {
            let folder = self.workspace.folder.as_ref()?.join(".");
            return Some(std::path::absolute(folder).ok()?.to_str()?.to_owned());
        }
        let (function, arguments) = match code.strip_prefix('[') {
            Some(inside) => ("horzcat", items(inside.strip_suffix(']')?, ", \t")),
            None => call(code)?,
        };
        let mut joined = |separator: &str| {
            let parts = arguments.iter().map(|part| self.text_of(part));
            let whole = parts.collect::<Option<Vec<_>>>()?.join(separator);
            (whole.len() <= LONGEST_TEXT).then_some(whole)
        };
        match (function, &arguments[..]) {
            ("horzcat" | "strcat", _) => joined(""),
            ("fullfile", _) => joined("/"),
            ("char" | "deblank" | "strtrim", [_]) => Some(joined("")?.trim().to_owned()),
            ("sprintf", [format, values @ ..]) => {
                let (format, mut values) = (self.text_of(format)?, values.iter());
                let mut pieces = format.split('%');
                let mut text = pieces.next()?.to_owned();
                for piece in pieces {
                    text += &match piece.get(..1)? {
                        "s" => self.text_of(values.next()?)?,
                        "d" | "i" | "u" => self.text_of(&format!("int2str({})", values.next()?))?,
                        _ => return None,
                    };
                    text += &piece[1..];
                }
                (values.len() == 0 && !format.contains('\\') && text.len() <= LONGEST_TEXT)
                    .then_some(text)
            }
            ("int2str" | "num2str", [number]) => {
                let whole = self.number_of(number).filter(|x| x.fract() == 0.0);
                whole.map(|x| x.to_string())
            }
            ("M_.param_names", [place] | [place, ":" | "1"]) => {
                let place = self.parameter_of(place)?;
                Some(self.symbols().parameters[place].name.clone())
            }
            _ => None,
        }
    }
}
