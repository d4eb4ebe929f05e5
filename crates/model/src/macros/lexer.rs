//! The tokens of a directive or of `@{}`.

use super::{Fault, Outcome};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Real(f64),
    Text(&'a str),
    Word(&'a str),
    Sign(&'static str),
    /// The end of the directive's line, or of the file.
    End,
}

/// Longer signs come before their prefixes.
const SIGNS: [&str; 23] = [
    "==", "!=", "<=", ">=", "&&", "||", "<", ">", "!", "&", "|", "+", "-", "*", "/", "^", ":", ",",
    "=", "(", ")", "[", "]",
];

/// A cursor that holds the next token and has read nothing beyond it.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    /// A directive ends with its line, whereas `@{}` may span lines.
    in_directive: bool,
    pub(super) token: Token<'a>,
    /// Where the token starts.
    pub(super) origin: Origin,
    /// The offset just after it.
    pub(super) end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, origin: Origin, in_directive: bool) -> Outcome<Self> {
        let mut lexer = Self {
            text,
            in_directive,
            token: Token::End,
            origin,
            end: origin.offset,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn advance(&mut self) -> Outcome<()> {
        let rest = self.skip_blanks(&self.text[self.end..]);
        self.origin.offset = self.text.len() - rest.len();
        let (token, length) = first_token(rest).map_err(|fault| fault.at(self.origin))?;
        self.token = token;
        self.end = self.origin.offset + length;
        Ok(())
    }

    fn skip_blanks(&self, mut rest: &'a str) -> &'a str {
        if !self.in_directive {
            return rest.trim_start();
        }
        let to_comment_end = |text: &'a str| {
            let text = text.trim_start_matches([' ', '\t']);
            match text.strip_prefix("//") {
                Some(comment) => comment.trim_start_matches(|c| c != '\n'),
                None => text,
            }
        };
        loop {
            rest = to_comment_end(rest);
            let continued = rest.strip_prefix(r"\\").map(to_comment_end);
            match continued.and_then(|text| text.strip_prefix('\n')) {
                Some(next_line) => rest = next_line,
                None => return rest,
            }
        }
    }

    /// Whether the token is this sign or keyword. Keywords may be in any letter case.
    pub(super) fn is(&self, wanted: &str) -> bool {
        match self.token {
            Token::Sign(sign) => sign == wanted,
            Token::Word(word) => word.eq_ignore_ascii_case(wanted),
            _ => false,
        }
    }

    pub(super) fn eat(&mut self, wanted: &str) -> Outcome<bool> {
        let found = self.is(wanted);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, wanted: &str) -> Outcome<()> {
        if self.eat(wanted)? {
            Ok(())
        } else {
            Err(self.expected(&format!("`{wanted}`")))
        }
    }

    pub(super) fn name(&mut self) -> Outcome<String> {
        let reserved = ["true", "false", "inf", "nan", "for", "in", "when"];
        match self.token {
            Token::Word(word) if !reserved.iter().any(|keyword| self.is(keyword)) => {
                self.advance()?;
                Ok(word.to_owned())
            }
            _ => Err(self.expected("a name")),
        }
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let found = match self.token {
            Token::End => "the end of the line".to_owned(),
            _ => format!("`{:.40}`", &self.text[self.origin.offset..self.end]),
        };
        Fault::new(format!("expected {what} in this macro, found {found}")).at(self.origin)
    }
}

fn first_token(text: &str) -> Outcome<(Token<'_>, usize)> {
    let Some(first) = text.chars().next() else {
        return Ok((Token::End, 0));
    };
    let digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    match first {
        '\n' => Ok((Token::End, 1)),
        '}' => Ok((Token::Sign("}"), 1)),
        '"' => match text[1..].split_once('"') {
            Some((inside, _)) => Ok((Token::Text(inside), inside.len() + 2)),
            None => Err(Fault::new("this string has no closing `\"`")),
        },
        _ if digit_at(0) || (first == '.' && digit_at(1)) => number(text),
        _ if first.is_ascii_alphabetic() || first == '_' => {
            let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            let length = text.len() - rest.len();
            Ok((Token::Word(&text[..length]), length))
        }
        _ if first == '%' || text.starts_with("/*") => Err(Fault::new(
            "a comment in a macro directive must start with `//`",
        )),
        _ => match SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
            Some(sign) => Ok((Token::Sign(sign), sign.len())),
            None => Err(stray(first)),
        },
    }
}

fn number(text: &str) -> Outcome<(Token<'_>, usize)> {
    let digit = |c: char| c.is_ascii_digit();
    let mut rest = text.trim_start_matches(|c| digit(c) || c == '.');
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        rest = unsigned.trim_start_matches(digit);
    }
    let written = &text[..text.len() - rest.len()];
    match written.parse() {
        Ok(value) => Ok((Token::Real(value), written.len())),
        Err(_) => Err(Fault::new(format!("`{written:.40}` is not a number"))),
    }
}

fn stray(character: char) -> Fault {
    let fault = Fault::new(format!("unexpected {character:?} in this macro"));
    fault.with_help(match character {
        ';' => "a directive ends without a semicolon, and `@{` needs a closing `}`",
        '\'' | '‘' | '’' | '“' | '”' => {
            "macro strings take straight double quotes, as in \"US\""
        }
        '@' => "inside a directive or `@{}`, write a macro variable's name without `@{}`",
        '\\' => r"to continue a directive, end its line with `\\`",
        '~' => "the macro language writes `!` and `!=`",
        _ => "macro expressions are made of names, numbers, \"strings\" and operators",
    })
}
