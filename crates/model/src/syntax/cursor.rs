//! Reads tokens on demand, because what a character means depends on the statement around it.

use std::collections::BTreeMap;

use super::{Name, Setting};
use crate::fault::{Fault, Result};
use crate::words::{excerpt, first_word};

pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Where the last token ended.
    pub end: usize,
    /// Whether MATLAB's `...`, `.*` and `~=` are read.
    pub matlab: bool,
    pub depth: usize,
    pub directives: BTreeMap<usize, Name>,
    pub unclosed_comment: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            end: at,
            matlab: false,
            depth: 0,
            directives: BTreeMap::new(),
            unclosed_comment: None,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
        self.end = self.at;
    }

    pub fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find('\n').unwrap_or(rest.len())]
    }

    /// Passes one comment, if one starts here. The end of its line stays unread.
    pub fn comment(&mut self) -> bool {
        let rest = self.rest();
        if let Some(inside) = rest.strip_prefix("/*") {
            match inside.find("*/") {
                Some(length) => self.at += length + 4,
                None => {
                    self.unclosed_comment = Some(self.at);
                    self.at = self.text.len();
                }
            }
        } else if rest.starts_with("//") || rest.starts_with('%') {
            let line = self.rest_of_line();
            self.directive(line);
            self.at += line.len();
        } else {
            return false;
        }
        true
    }

    fn directive(&mut self, line: &'a str) {
        let content = line.trim_start_matches(['/', '%']).trim_start();
        let word = first_word(content);
        let after = content[word.len()..].trim_start().strip_prefix(':');
        if let Some(after) = after.filter(|_| word.eq_ignore_ascii_case("infoset")) {
            let after = after.split('%').next().and_then(|s| s.split("//").next());
            let text = after.unwrap_or_default().trim();
            let at = text.as_ptr().addr() - self.text.as_ptr().addr();
            self.directives.insert(
                self.at,
                Name {
                    text: text.to_owned(),
                    at,
                },
            );
        }
    }

    /// Passes blanks and comments, and returns the offset of the next token.
    pub fn start(&mut self) -> usize {
        loop {
            let blank = |c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}');
            self.at = self.text.len() - self.rest().trim_start_matches(blank).len();
            if self.matlab && self.rest().starts_with("...") {
                self.at += self.rest_of_line().len();
            } else if !self.comment() {
                return self.at;
            }
        }
    }

    pub fn peek(&mut self) -> Option<char> {
        self.start();
        self.rest().chars().next()
    }

    pub fn peek_word(&mut self) -> &'a str {
        self.start();
        first_word(self.rest())
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.start();
        let found = self.rest().starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.peek_word().eq_ignore_ascii_case(keyword);
        if found {
            self.advance(keyword.len());
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            return Ok(());
        }
        let mut fault = self.expected(&format!("`{token}`"));
        // A mark that is missing at the end of a line belongs to that line.
        if self.unclosed_comment.is_none()
            && self.text[self.end.min(self.at)..self.at].contains('\n')
        {
            fault.at = self.end;
        }
        Err(fault)
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        let found = match (self.peek(), self.peek_word()) {
            (None, _) => "the end of the file".to_owned(),
            (Some(c), "") if c.is_ascii_graphic() => format!("`{c}`"),
            (Some(c), "") => format!("`{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
            (_, word) => format!("`{}`", excerpt(word)),
        };
        self.comment_fault()
            .unwrap_or_else(|| Fault::syntax(self.at, format!("expected {what}, found {found}")))
    }

    pub fn comment_fault(&self) -> Option<Fault> {
        self.unclosed_comment
            .map(|at| Fault::syntax(at, "this comment has no `*/`"))
    }

    pub fn name(&mut self) -> Result<Name> {
        let word = self.peek_word();
        if word.is_empty() {
            return Err(self.expected("a name"));
        }
        let at = self.at;
        self.advance(word.len());
        Ok(Name {
            text: word.to_owned(),
            at,
        })
    }

    /// What stands between the quote or `$` at the cursor and the next one.
    pub fn quoted(&mut self, mark: char) -> Result<&'a str> {
        let inside = &self.rest()[1..];
        let length = inside.find(mark);
        let length =
            length.ok_or_else(|| Fault::syntax(self.at, format!("this {mark} is never closed")))?;
        self.advance(length + 2);
        Ok(&inside[..length])
    }

    /// The text up to one of `stops` outside brackets and quotes, without comments.
    pub fn balanced(&mut self, stops: &[char]) -> Result<String> {
        let mut text = String::new();
        let mut open = Vec::new();
        self.start();
        loop {
            if self.comment() {
                text.push(' ');
                continue;
            }
            let from = self.at;
            let next = self.rest().chars().next();
            match (next, open.last()) {
                (Some(c), None) if stops.contains(&c) => return Ok(text.trim_end().to_owned()),
                (None, Some(&at)) => return Err(Fault::syntax(at, "this bracket is never closed")),
                (None | Some(';' | ')' | ']' | '}'), None) => {
                    return Err(self.expected(&format!("`{}`", stops[0])));
                }
                (Some(mark @ ('\'' | '"' | '$')), _) => {
                    self.quoted(mark)?;
                }
                (Some(c), _) => {
                    match c {
                        '(' | '[' | '{' => open.push(from),
                        ')' | ']' | '}' => drop(open.pop()),
                        _ => {}
                    }
                    self.advance(c.len_utf8());
                }
            }
            text.push_str(&self.text[from..self.at]);
        }
    }

    /// `(a, b = c)`, if a parenthesis follows.
    pub fn options(&mut self) -> Result<Vec<Setting>> {
        if self.eat("(") {
            self.settings(')')
        } else {
            Ok(Vec::new())
        }
    }

    /// Settings separated by commas, up to and including `close`.
    pub fn settings(&mut self, close: char) -> Result<Vec<Setting>> {
        let closing = close.to_string();
        let mut settings = Vec::new();
        while !self.eat(&closing) {
            let mut setting = Setting {
                name: Name {
                    text: String::new(),
                    at: self.start(),
                },
                text: None,
                expr: None,
            };
            if self.peek().is_some_and(|c| c.is_ascii_digit()) {
                // As in `resid(1)`.
                setting.name.text = self.balanced(&[close, ','])?;
            } else {
                setting.name = self.name()?;
            }
            if self.eat("=") {
                let from = self.start();
                setting.text = Some(self.balanced(&[close, ','])?);
                setting.expr = Cursor::new(&self.text[..self.at], from).whole_expression();
            }
            settings.push(setting);
            if !self.eat(",") {
                self.expect(&closing)?;
                break;
            }
        }
        Ok(settings)
    }
}
