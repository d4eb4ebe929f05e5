//! The text of a script, from which words, numbers and marks are taken in turn.

use super::Result;

#[derive(Clone)]
pub(super) struct Source<'a> {
    pub rest: &'a str,
    pub line: usize,
    /// Whether white space came after the last thing taken, which in brackets parts elements.
    pub spaced: bool,
    /// Whether only white space precedes on this line.
    line_start: bool,
}

fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<'a> Source<'a> {
    pub fn new(rest: &'a str) -> Self {
        Self {
            rest,
            line: 1,
            spaced: false,
            line_start: true,
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.spaced, self.line_start) = (rest, false, taken == "\n");
        self.line += usize::from(self.line_start);
        taken
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    fn skip_line(&mut self) {
        self.take(self.rest_of_line().len());
        self.take(self.rest.len().min(1));
    }

    /// Passes over spaces, comments and continuations, but not the end of a line.
    pub fn skip_space(&mut self) {
        loop {
            let trimmed = self.rest.trim_start_matches([' ', '\t']);
            self.spaced |= trimmed.len() < self.rest.len();
            self.rest = trimmed;
            if trimmed.starts_with("...") {
                self.skip_line();
            } else if trimmed.starts_with(['%', '#']) {
                self.skip_comment();
            } else {
                return;
            }
            self.spaced = true;
        }
    }

    /// A comment that has its lines to itself is as if they were not there, even after `...`.
    fn skip_comment(&mut self) {
        if !self.line_start {
            self.take(self.rest_of_line().len());
            return;
        }
        let mut depth = 0_usize;
        while !self.rest.is_empty() {
            match self.rest_of_line().trim() {
                "%{" | "#{" => depth += 1,
                "%}" | "#}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.skip_line();
            if depth == 0 {
                break;
            }
        }
    }

    pub fn eat_any(&mut self, marks: &[&str]) -> Option<&'a str> {
        self.skip_space();
        let mark = marks.iter().find(|&mark| self.rest.starts_with(mark))?;
        Some(self.take(mark.len()))
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.eat_any(&[mark]).is_some()
    }

    pub fn expect(&mut self, mark: &str) -> Result<()> {
        match self.eat(mark) {
            true => Ok(()),
            false => Err(self.unexpected(&format!("`{mark}`"))),
        }
    }

    pub fn at_statement_end(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty() || self.rest.starts_with([';', ',', '\n'])
    }

    pub fn name(&mut self) -> Option<&'a str> {
        self.skip_space();
        let length = self.rest.find(|c| !in_name(c)).unwrap_or(self.rest.len());
        (self.rest.starts_with(|c: char| c.is_ascii_alphabetic())).then(|| self.take(length))
    }

    pub fn number(&mut self) -> Option<f64> {
        self.skip_space();
        let bytes = self.rest.as_bytes();
        let digits = |at: usize| {
            at + bytes[at..]
                .iter()
                .take_while(|c| c.is_ascii_digit())
                .count()
        };
        let mut end = digits(0);
        // The point in `1./x` belongs to the operator.
        end = match &bytes[end..] {
            [b'.', b'*' | b'/' | b'^' | b'\'', ..] | [b'.', b'.', b'.', ..] => end,
            [b'.', ..] => digits(end + 1),
            _ => end,
        };
        end = match &bytes[end..] {
            _ if end == 0 => return None,
            [b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
            [b'e' | b'E' | b'd' | b'D', b'0'..=b'9', ..] => digits(end + 1),
            _ => end,
        };
        let text = &self.rest[..end];
        let value = (text
            .parse()
            .or_else(|_| text.replace(['d', 'D'], "e").parse()))
        .ok()?;
        self.take(end);
        Some(value)
    }

    /// Text in quotation marks, within which a doubled mark stands for one.
    pub fn text(&mut self) -> Result<Option<String>> {
        let Some(mark) = self.eat_any(&["'", "\""]) else {
            return Ok(None);
        };
        let mut text = String::new();
        loop {
            let end = (self.rest.find(|c| c == '\n' || mark.starts_with(c)))
                .filter(|&end| self.rest[end..].starts_with(mark))
                .ok_or("the text has no closing quotation mark")?;
            text += &self.take(end + 1)[..end];
            if !self.rest.starts_with(mark) {
                return Ok(Some(text));
            }
            text += self.take(1);
        }
    }

    /// Passes over text and brackets, up to one of `marks` or a closing bracket outside them.
    fn skip_to(&mut self, marks: &[char]) -> Result<()> {
        let (mut depth, mut after_operand) = (0_usize, false);
        loop {
            self.skip_space();
            let Some(next) = self.rest.chars().next() else {
                return match depth {
                    0 => Ok(()),
                    _ => Err("a bracket is not closed".into()),
                };
            };
            let closes = matches!(next, ')' | ']' | '}');
            if depth == 0 && (closes || marks.contains(&next)) {
                return Ok(());
            }
            if next == '"' || next == '\'' && (self.spaced || !after_operand) {
                self.text()?;
            } else {
                self.take(next.len_utf8());
            }
            depth = depth + usize::from(matches!(next, '(' | '[' | '{')) - usize::from(closes);
            after_operand = closes || in_name(next) || matches!(next, '\'' | '.');
        }
    }

    pub fn skip_statement(&mut self) -> Result<()> {
        self.skip_to(&[';', ',', '\n'])
    }

    /// Whether a comma follows the subscript that starts here.
    pub fn more_subscripts(&self) -> bool {
        let mut ahead = self.clone();
        ahead.skip_to(&[',']).is_ok() && ahead.eat(",")
    }

    /// Whether subscripts and `=` follow.
    pub fn assigns_part(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat("(") && ahead.skip_to(&[]).is_ok() && ahead.eat(")") && ahead.eat("=")
    }

    pub fn unexpected(&mut self, expected: &str) -> String {
        self.skip_space();
        let found = match self.rest.chars().next() {
            None => "the end of the file".to_owned(),
            Some('\n') => "the end of the line".to_owned(),
            Some(dash @ ('\u{2010}'..='\u{2015}' | '−')) => {
                return format!("`{dash}` is a typographic dash; write a minus as -");
            }
            Some(other) if !other.is_ascii_graphic() => format!("U+{:04X}", u32::from(other)),
            Some(_) => {
                let word = self.rest.chars().take_while(|c| !c.is_whitespace());
                format!("`{}`", word.take(20).collect::<String>())
            }
        };
        format!("expected {expected}, found {found}")
    }
}
