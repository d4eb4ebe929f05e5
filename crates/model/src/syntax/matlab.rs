//! Enough of MATLAB to find where a statement ends and what it assigns.

use super::cursor::Cursor;
use super::{Action, Expr, Name, Native};
use crate::fault::{Fault, Result};
use crate::words::{first_word, has, is_word_character, words};

/// A statement whose end has been found.
struct Piece {
    at: usize,
    end: usize,
    text: String,
    /// The `=` of each assignment: its place in `text`, and in the file.
    equals: Vec<(usize, usize)>,
}

impl Piece {
    /// What a loop or condition may assign: whatever stands before an `=`, as far back as a target can start.
    fn inner_targets(&self) -> Vec<String> {
        let mut found = Vec::new();
        let mut from = 0;
        for &(place, _) in &self.equals {
            let left = self.text[from..place].trim_end();
            // After a plain name, nothing earlier belongs to the target.
            let parts = left.rsplit(|c| !is_word_character(c) && c != '.');
            let plain = left.ends_with(is_word_character) && !left.contains(").");
            found.extend(
                parts
                    .take(if plain { 1 } else { usize::MAX })
                    .flat_map(targets),
            );
            from = place;
        }
        // `for (i = 1:n)` has its `=` in brackets.
        if first_word(&self.text).ends_with("for") {
            found.extend(words(&self.text).nth(1).map(str::to_owned));
        }
        found
    }
}

/// The scalar expression that `text` is, if it is one. Its places are offsets into `text`.
pub fn matlab_expression(text: &str) -> Option<Expr> {
    Cursor::new(text, 0).scalar(0, text.len())
}

/// The statements of a whole MATLAB file.
pub fn matlab_statements(text: &str) -> Result<Vec<Native>> {
    let (mut cursor, mut parts) = (Cursor::new(text, 0), Vec::new());
    while cursor.peek().is_some() {
        parts.extend(cursor.matlab_line()?);
    }
    Ok(parts)
}

impl Cursor<'_> {
    /// The statements up to the end of the line, which brackets and `...` put off.
    pub fn matlab_line(&mut self) -> Result<Vec<Native>> {
        let mut parts = Vec::new();
        loop {
            let piece = self.piece()?;
            if !piece.text.trim().is_empty() {
                parts.push(Native {
                    at: piece.at,
                    action: self.action(&piece),
                    value: self.value(&piece),
                    text: piece.text.trim().to_owned(),
                });
            }
            if self.rest().starts_with([';', ',']) {
                self.advance(1);
            } else if self.rest().is_empty() || self.rest().starts_with('\n') {
                return Ok(parts);
            }
        }
    }

    /// The statements of a `verbatim` block, which ends at the first `end;` that starts a line.
    pub fn verbatim(&mut self, at: usize) -> Result<Vec<Native>> {
        let mut parts = Vec::new();
        while self.peek().is_some() {
            let from = self.at;
            if self.eat_keyword("end") && self.eat(";") {
                return Ok(parts);
            }
            self.at = from;
            parts.extend(self.matlab_line()?);
        }
        Err(Fault::syntax(at, "this `verbatim` block has no `end;`"))
    }

    fn piece(&mut self) -> Result<Piece> {
        let blank = |c: char| c != '\n' && c.is_whitespace();
        self.at = self.text.len() - self.rest().trim_start_matches(blank).len();
        let mut piece = Piece {
            at: self.at,
            end: self.at,
            text: String::new(),
            equals: Vec::new(),
        };
        // These need no separator before the next statement.
        let word = first_word(self.rest());
        if has("else try otherwise", word) {
            self.advance(word.len());
            piece.text.push_str(word);
            return Ok(piece);
        }
        let mut open = Vec::new();
        while let Some(c) = self.rest().chars().next() {
            if self.rest().starts_with("...") {
                self.at = self.text.len().min(self.at + self.rest_of_line().len() + 1);
                piece.text.push(' ');
                continue;
            }
            if self.comment() {
                piece.text.push(' ');
                continue;
            }
            let after_value = piece
                .text
                .ends_with(|c| is_word_character(c) || ")]}.'".contains(c));
            let mut length = c.len_utf8();
            match c {
                ';' | ',' | '\n' if open.is_empty() => break,
                '(' | '[' | '{' => open.push(self.at),
                ')' | ']' | '}' => drop(open.pop()),
                '\'' if after_value => {}
                '\'' | '"' => length = string_length(self.rest(), c),
                '=' if self.rest().starts_with("==") => length = 2,
                '=' if open.is_empty() && !piece.text.ends_with(['<', '>', '~', '!']) => {
                    piece.equals.push((piece.text.len(), self.at));
                }
                _ => {}
            }
            piece.text.push_str(&self.rest()[..length]);
            self.advance(length);
        }
        piece.end = self.at;
        match open.first() {
            Some(&at) => Err(Fault::syntax(at, "this bracket is never closed")),
            None => Ok(piece),
        }
    }

    fn scalar(&self, from: usize, to: usize) -> Option<Expr> {
        let mut cursor = Cursor::new(&self.text[..to], from);
        cursor.matlab = true;
        cursor.whole_expression()
    }

    fn value(&self, piece: &Piece) -> Option<Expr> {
        match (first_word(piece.text.trim()), &piece.equals[..]) {
            (word @ ("if" | "elseif"), []) => {
                let start = Cursor::new(self.text, piece.at).start();
                self.scalar((start + word.len()).min(piece.end), piece.end)
            }
            ("if" | "elseif", _) => None,
            (_, &[(place, offset)]) if piece.text[..place].contains('.') => {
                self.scalar(offset + 1, piece.end)
            }
            _ => None,
        }
    }

    fn action(&self, piece: &Piece) -> Action {
        let text = piece.text.trim();
        let word = first_word(text);
        match word {
            "for" | "parfor" | "if" | "while" | "switch" | "try" | "function"
            | "unwind_protect" => return Action::Open(piece.inner_targets()),
            "else" | "elseif" | "case" | "otherwise" | "catch" => {
                return Action::Branch(piece.inner_targets());
            }
            "end" | "endif" | "endfor" | "endwhile" | "endswitch" | "endfunction"
            | "end_try_catch" | "end_unwind_protect" => return Action::Close,
            _ => {}
        }
        if let Some(&(place, offset)) = piece.equals.first() {
            let left = piece.text[..place].trim();
            if left == word
                && !word.is_empty()
                && let Some(value) = self.scalar(offset + 1, piece.end)
            {
                return Action::Scalar(
                    Name {
                        text: word.to_owned(),
                        at: piece.at,
                    },
                    value,
                );
            }
            return Action::Assign(targets(left));
        }
        if word == "set_param_value" {
            if let Some(Expr::Call(_, arguments)) = self.scalar(piece.at, piece.end)
                && let Ok([Expr::Text(name), value]) = <[Expr; 2]>::try_from(arguments)
            {
                return Action::SetParameter(name, Some(value));
            }
            if let [before, name, after, ..] = text.split('\'').collect::<Vec<_>>()[..]
                && before[word.len()..].trim() == "("
                && after.trim_start().starts_with(',')
            {
                return Action::SetParameter(
                    Name {
                        text: name.to_owned(),
                        at: piece.at,
                    },
                    None,
                );
            }
        }
        Action::Call(word.to_owned())
    }
}

/// The length of the string that starts `text`. It ends with its line at the latest.
fn string_length(text: &str, quote: char) -> usize {
    let mut from = 1;
    loop {
        match text[from..].find([quote, '\n']).map(|place| from + place) {
            None => return text.len(),
            Some(place) if text[place..].starts_with('\n') => return place,
            Some(place) if text[place + 1..].starts_with(quote) => from = place + 2,
            Some(place) => return place + 1,
        }
    }
}

fn targets(left: &str) -> Vec<String> {
    let target = |text: &str| {
        let name = first_word(text);
        match text[name.len()..].strip_prefix('.').map(first_word) {
            Some(field) if !field.is_empty() => format!("{name}.{field}"),
            _ => name.to_owned(),
        }
    };
    match left.strip_prefix('[') {
        Some(inside) => inside.split([',', ' ', '\t']).map(target).collect(),
        None => vec![target(left)],
    }
}
