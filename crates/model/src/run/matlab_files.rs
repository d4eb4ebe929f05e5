//! MATLAB files beside the model, which are read only to see whether they may change it.
//!
//! A file is cleared only if each statement that could reach the parameters is of a known kind.

use std::io::Read;
use std::path::Path;

use super::matlab::{HARMLESS, without_strings};
use super::workspace::{call, items};
use crate::compile::{Kind, Symbols};
use crate::fault::list;
use crate::syntax::{Action, Native, matlab_statements};
use crate::words::{first_word, has, words};

/// Functions through which MATLAB code reaches the model's values.
const SETTERS: &str = "set_param_value set_shock_stderr_value set_parameters set_all_parameters \
    assignin evalin";

/// Functions that run other code.
const RUNNERS: &str = "evalc run source";

/// The statements of a function beside the model.
pub struct Function<'a> {
    model: &'a Path,
    name: String,
    header: String,
    parts: Vec<Native>,
}

/// What a file beside the model is.
pub enum Beside<'a> {
    Absent,
    Function(Function<'a>),
    /// A script, or a file that cannot be read.
    Other,
}

impl<'a> Beside<'a> {
    pub fn read(model: Option<&'a Path>, name: &str) -> Self {
        const LONGEST: u64 = 1 << 20;
        let path = model.map(|model| model.with_file_name(format!("{name}.m")));
        let Some((model, path)) = model.zip(path.filter(|path| path.is_file())) else {
            return Self::Absent;
        };
        let mut bytes = Vec::new();
        let read =
            std::fs::File::open(path).and_then(|file| file.take(LONGEST).read_to_end(&mut bytes));
        let parts = (read.is_ok_and(|length| length < LONGEST as usize))
            .then(|| matlab_statements(&String::from_utf8_lossy(&bytes)).ok());
        match parts.flatten() {
            Some(parts)
                if parts
                    .first()
                    .is_some_and(|part| first_word(&part.text) == "function") =>
            {
                Self::Function(Function {
                    model,
                    name: name.to_owned(),
                    header: parts[0].text["function".len()..].to_owned(),
                    parts,
                })
            }
            _ => Self::Other,
        }
    }

    /// Whether calling it may change the model or the options.
    pub fn meddles(&self) -> bool {
        let Self::Function(function) = self else {
            return matches!(self, Self::Other);
        };
        let is_global = |name: &str| {
            let mut lines = function.parts.iter().map(|part| words(&part.text));
            lines.any(|mut line| line.next() == Some("global") && line.any(|word| word == name))
        };
        let shares_model = is_global("M_");
        function.parts.iter().any(|part| {
            let sets =
                |structure: &str| targets(part).any(|target| first_word(target) == structure);
            let is_unknown_code = evaluated(part).is_some_and(|code| !is_read_out(&code, "M_"))
                || words(&without_strings(&part.text)).any(|word| has(RUNNERS, word));
            sets("M_")
                || (sets("options_") && is_global("options_"))
                || (shares_model && is_unknown_code)
                || words(&part.text).any(|word| has(SETTERS, word))
        })
    }
}

/// What a statement assigns, up to the first field.
fn targets(part: &Native) -> impl Iterator<Item = &str> {
    let (one, several) = match &part.action {
        _ if first_word(&part.text) == "function" => (None, &[][..]),
        Action::Scalar(name, _) => (Some(name.text.as_str()), &[][..]),
        Action::Assign(targets) | Action::Open(targets) | Action::Branch(targets) => {
            (None, &targets[..])
        }
        _ => (None, &[][..]),
    };
    one.into_iter().chain(several.iter().map(String::as_str))
}

/// The code that a statement hands to `eval`, without blanks, and with `?` for what is computed.
fn evaluated(part: &Native) -> Option<String> {
    words(&without_strings(&part.text)).find(|&word| word == "eval")?;
    let argument = part
        .text
        .split_once("eval")
        .map_or("", |sides| sides.1)
        .trim();
    let inside = (argument
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')')))
    .unwrap_or("?")
    .trim();
    let pieces = match inside
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    {
        Some(pieces) => items(pieces, ", \t"),
        None => vec![inside],
    };
    let literal = |piece: &str| match piece
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''))
    {
        Some(text) => text.split_whitespace().collect(),
        None => "?".to_owned(),
    };
    Some(
        String::from_iter(pieces.into_iter().map(literal))
            .trim_end_matches(';')
            .to_owned(),
    )
}

/// The one element of `array` that `code` is, as `?` or a counter's name.
fn is_element(code: &str, array: &str) -> bool {
    call(code).is_some_and(|(name, place)| {
        name == array
            && matches!(place[..], [one] | [one, "1"] if one == "?" || first_word(one) == one)
    })
}

/// `NAME = M_.params(i)`.
fn is_read_out(code: &str, model: &str) -> bool {
    (code.strip_prefix("?=")).is_some_and(|value| is_element(value, &format!("{model}.params")))
}

impl Function<'_> {
    /// How a steady-state file may set parameters, to follow "which".
    ///
    /// Such a file usually copies them into variables, and in the end copies those back.
    pub fn calibrates(&self, symbols: &Symbols) -> Option<String> {
        let (outputs, signature) = self.header.split_once('=').unwrap_or(("", &self.header));
        let (outputs, inputs) = (
            Vec::from_iter(words(outputs)),
            Vec::from_iter(words(signature).skip(1)),
        );
        let (levels, model) = (
            outputs.first().unwrap_or(&"ys"),
            *inputs.get(2).unwrap_or(&"M_"),
        );
        let own = format!("{model}.params");
        // Dynare 4.5 and earlier took them from the global structure alone.
        let returned = if outputs.len() == 3 { outputs[1] } else { &own };
        let is_parameters = |name: &str| [returned, &own, "M_.params", model, "M_"].contains(&name);
        let is_slot = |code: &str| [returned, &own].iter().any(|array| is_element(code, array));

        let (mut assigned, mut copies_back, mut loads) = (Vec::new(), false, false);
        for part in &self.parts[1..] {
            let code: String = part.text.split_whitespace().collect();
            let (left, right) = code.split_once('=').unwrap_or((&code, ""));
            let bare = without_strings(&part.text);
            let is_script = matches!(&part.action, Action::Call(word)
                if code.trim_end_matches("()") == word && !has(HARMLESS, word) && !self.assigns(word));
            let meddles =
                |word: &str| word != self.name && Beside::read(Some(self.model), word).meddles();
            if is_script || words(&bare).any(|word| has(RUNNERS, word) || meddles(word)) {
                return Some(format!(
                    "runs `{}`, and that may set parameters",
                    crate::words::excerpt(&part.text)
                ));
            }
            loads |= words(&bare).any(|word| word == "load");
            let is_known = match evaluated(part) {
                _ if words(&part.text).any(|word| has(SETTERS, word)) => false,
                // What was assigned so far only kept MATLAB from taking a parameter for a function.
                Some(text) if code.starts_with("eval(") && is_read_out(&text, model) => {
                    assigned.clear();
                    true
                }
                Some(text) if code.starts_with("eval(") => {
                    let (target, value) = text.split_once('=').unwrap_or_default();
                    copies_back |= is_slot(target);
                    (is_slot(target) && value == "?")
                        || first_word(target) == *levels
                        || (target == "?" && first_word(value) == *levels)
                }
                Some(text) if targets(part).any(is_parameters) => {
                    copies_back = true;
                    text == "?" && is_slot(left) && right.starts_with("eval(")
                }
                _ if targets(part).any(is_parameters) => {
                    left == returned
                        && (right == own
                            || call(right).is_some_and(|call| has("NaN nan zeros", call.0)))
                }
                _ => true,
            };
            if !is_known {
                return Some("may set parameters".to_owned());
            }
            for name in targets(part) {
                if let Some((Kind::Parameter, i)) = symbols.get(name)
                    && right != format!("{own}({})", i + 1)
                    && right != format!("get_param_by_name('{name}')")
                    && !assigned.contains(&name)
                {
                    assigned.push(name);
                }
            }
        }
        match (copies_back, &assigned[..]) {
            (true, [_, ..]) => Some(format!("sets {}", list(assigned))),
            (true, []) if loads => Some("may set parameters".to_owned()),
            _ => None,
        }
    }

    /// A word alone on its line shows a variable if the file assigns that, and else runs a script.
    fn assigns(&self, word: &str) -> bool {
        self.parts
            .iter()
            .flat_map(targets)
            .any(|target| target == word)
    }
}
