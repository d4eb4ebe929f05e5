//! The usual loop that copies MATLAB variables into the parameters of the same names:
//!
//! ```text
//! for i = 1:length(M_.params)
//!     name = M_.param_names{i};
//!     eval(['M_.params(i) = ' name ';']);       or   set_param_value(name, eval(name));
//! end
//! ```
//!
//! A loop with any other kind of statement is not run at all.

use super::workspace::{Value, call, items};
use super::{Interpreter, Known};
use crate::syntax::{Action, Body, Native, matlab_expression};
use crate::words::{first_word, has};

/// Statements in a loop, far more than the usual one has.
const LONGEST: usize = 20;

impl<'a> Interpreter<'a> {
    /// Runs the loop that the first of `parts` opens, if it is of this kind, and then goes on after it.
    pub(super) fn parameter_loop(&mut self, parts: &'a [Native]) -> Option<()> {
        let header = parts[0].text.strip_prefix("for")?.trim();
        let header = (header
            .strip_prefix('(')
            .and_then(|inside| inside.strip_suffix(')')))
        .unwrap_or(header);
        let (counter, range) = header.split_once('=')?;
        let [first, last] = items(range, ":")[..] else {
            return None;
        };
        let (body, end) = self.body(&parts[1..])?;
        (body.iter().any(|part| part.text.contains("M_.param_names"))).then_some(())?;
        let mut assignments = Vec::new();
        for place in self.parameter_of(first)?..=self.parameter_of(last)? {
            self.workspace
                .set_number(counter.trim(), Ok(place as f64 + 1.0));
            let mut conditions = Vec::new();
            for part in &body {
                match part.action {
                    Action::Open(_) => {
                        conditions.push(self.is_present(part.text.strip_prefix("if")?)?)
                    }
                    Action::Close => drop(conditions.pop()),
                    Action::Branch(_) => return None,
                    _ if conditions.contains(&false) => {}
                    _ => assignments.extend(self.copying(&part.text, part.at, true)?),
                }
            }
        }
        // A value that is read from the parameters would have missed the earlier assignments.
        let reads = |part: &&Native| {
            let right = part
                .text
                .split_once('=')
                .map_or(&part.text[..], |sides| sides.1);
            right.contains("M_.params") || right.contains("get_param_by_name")
        };
        (assignments.is_empty() || !body.iter().any(reads)).then_some(())?;
        for (index, value) in assignments {
            self.unread
                .remove(self.symbols().parameters[index].name.as_str());
            self.set_parameter(index, value);
        }
        self.resume_at = end + 1;
        Some(())
    }

    /// The statements up to the `end` of the loop, and its place.
    fn body(&self, rest_of_line: &'a [Native]) -> Option<(Vec<&'a Native>, usize)> {
        let lines = self
            .remaining
            .clone()
            .map_while(|statement| match &statement.body {
                Body::Matlab(_, parts) => Some(parts),
                _ => None,
            });
        let (mut body, mut depth) = (Vec::new(), 0);
        for part in rest_of_line.iter().chain(lines.flatten()).take(LONGEST) {
            match part.action {
                Action::Close if depth == 0 => return Some((body, part.at)),
                Action::Close => depth -= 1,
                Action::Open(_) => depth += 1,
                _ => {}
            }
            body.push(part);
        }
        None
    }

    /// `isfield(structure, name)` or `exist(name, 'var')`.
    fn is_present(&mut self, condition: &str) -> Option<bool> {
        let name = match call(condition.trim()).filter(|_| self.workspace.doubt.is_none())? {
            ("isfield", arguments) if arguments.len() == 2 => {
                self.workspace.fields(arguments[0]).next()?;
                format!("{}.{}", arguments[0], self.text_of(arguments[1])?)
            }
            ("exist", arguments) if matches!(arguments[..], [_] | [_, "'var'"]) => {
                self.text_of(arguments[0])?
            }
            _ => return None,
        };
        Some(self.workspace.has(&name))
    }

    /// Carries out one statement, but for the assignment to a parameter, which it returns.
    pub(super) fn copying(
        &mut self,
        code: &str,
        at: usize,
        may_eval: bool,
    ) -> Option<Option<(usize, Known)>> {
        let code = code.trim().trim_end_matches(';').trim_end();
        if let [target, value] = items(code, "=")[..] {
            if first_word(target) == target {
                let own = match call(value) {
                    Some(("M_.params", _)) => Value::Number(self.value_of(value, at)?),
                    _ => Value::Text(self.text_of(value)?),
                };
                self.workspace.set(target, own);
                return Some(None);
            }
            let (_, place) = call(target).filter(|call| call.0 == "M_.params")?;
            let ([place] | [place, "1"]) = place[..] else {
                return None;
            };
            return Some(Some((self.parameter_of(place)?, self.value_of(value, at)?)));
        }
        let (function, arguments) = call(code)?;
        match (function, &arguments[..]) {
            ("eval", [text]) if may_eval => {
                let text = self.text_of(text)?;
                self.copying(&text, at, false)
            }
            ("set_param_value", [name, value]) => {
                let (name, value) = (self.text_of(name)?, self.value_of(value, at)?);
                let (kind, index) = self.symbols().get(&name)?;
                (kind == crate::compile::Kind::Parameter).then_some(Some((index, value)))
            }
            _ => has("disp fprintf", function).then_some(None),
        }
    }

    /// A variable or field whose name may be computed. Its absence is a doubt about one parameter.
    fn value_of(&mut self, code: &str, at: usize) -> Option<Known> {
        let spelled = match call(code)
            .as_ref()
            .map(|(name, arguments)| (*name, &arguments[..]))
        {
            Some(("eval", [text])) => self.text_of(text)?,
            Some(("getfield", [structure, field])) => {
                format!("{structure}.{}", self.text_of(field)?)
            }
            Some((structure, [field])) if structure.ends_with('.') => {
                format!("{structure}{}", self.text_of(field)?)
            }
            _ => code.to_owned(),
        };
        let value = self
            .evaluate(&matlab_expression(&spelled)?, at, true)
            .ok()?;
        // The expression's own places are not in the file.
        let relocated = |doubt: super::Doubt| match doubt.at < spelled.len() {
            true => crate::fault::Fault {
                at,
                ..(*doubt).clone()
            }
            .into(),
            false => doubt,
        };
        Some(value.map_err(relocated))
    }
}
