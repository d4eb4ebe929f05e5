//! What follows `// infoset:`, and the flags that say the same.

use super::cursor::Cursor;
use super::{Expr, Name};
use crate::fault::{Fault, Result};
use crate::words::words;

/// `NAME observes ITEM, ... chooses x in EQUATION, ...`, or the items of the default agent.
pub struct AgentClauses {
    /// Empty for the default agent.
    pub name: Name,
    /// Each item, with its place.
    pub observes: Option<Vec<(usize, Expr)>>,
    /// Each variable and its equation.
    pub chooses: Option<Vec<(Name, Name)>>,
}

/// The items that fill `text` from `from` on.
pub fn default_agent(text: &str, from: usize) -> Result<AgentClauses> {
    let rest = &text[from..];
    // Plain names may be separated by any punctuation.
    let is_plain = !rest.contains(['+', '-', '*', '/', '^'])
        && !rest.contains("noise(")
        && words(rest).all(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    let named = |word: &str| {
        let at = word.as_ptr().addr() - text.as_ptr().addr();
        (
            at,
            Expr::Name(Name {
                text: word.to_owned(),
                at,
            }),
        )
    };
    let observes: Vec<_> = if is_plain {
        words(rest).map(named).collect()
    } else {
        Cursor::new(text, from).items(false)?
    };
    if observes.is_empty() {
        return Err(
            Fault::syntax(from, "`agents_observe` needs the names of some variables")
                .help("write `nothing` if agents see none"),
        );
    }
    let name = Name {
        text: String::new(),
        at: from,
    };
    Ok(AgentClauses {
        name,
        observes: Some(observes),
        chooses: None,
    })
}

/// The declaration that fills `text` from `from` on.
pub fn named_agent(text: &str, from: usize) -> Result<AgentClauses> {
    let mut cursor = Cursor::new(text, from);
    let usage =
        "write `NAME observes ITEM, ... chooses x in EQUATION, ...`; either clause may be left out";
    let name = cursor.name().map_err(|fault| fault.help(usage))?;
    if name.is("observes") || name.is("chooses") {
        return Err(Fault::syntax(name.at, "the agent needs a name").help(usage));
    }
    let observes = cursor
        .eat_keyword("observes")
        .then(|| cursor.items(true))
        .transpose()?;
    let chooses = cursor
        .eat_keyword("chooses")
        .then(|| cursor.choices())
        .transpose()?;
    if cursor.peek().is_some() || observes.is_none() && chooses.is_none() {
        return Err(cursor.expected("`observes` or `chooses`").help(usage));
    }
    Ok(AgentClauses {
        name,
        observes,
        chooses,
    })
}

impl Cursor<'_> {
    /// Expressions up to the end or, with `until_choices`, up to `chooses`.
    fn items(&mut self, until_choices: bool) -> Result<Vec<(usize, Expr)>> {
        let mut items = Vec::new();
        loop {
            let is_last = self.peek().is_none() || until_choices && self.peek_word() == "chooses";
            if is_last && items.is_empty() {
                return Err(self
                    .expected("something to observe")
                    .help("write `nothing` if the agent sees none"));
            } else if is_last {
                return Ok(items);
            }
            items.push((self.start(), self.expression()?));
            let _ = self.eat(",") || self.eat(";");
        }
    }

    /// An equation's name runs up to the next comma, unless it is quoted.
    fn choices(&mut self) -> Result<Vec<(Name, Name)>> {
        let mut choices = Vec::new();
        loop {
            let variable = self.name()?;
            if !self.eat_keyword("in") {
                return Err(self.expected("`in` and an equation's name or number"));
            }
            let (next, at) = (self.peek(), self.at);
            let text = match next {
                Some(mark @ ('\'' | '"')) => self.quoted(mark)?,
                None | Some(',') => return Err(self.expected("an equation's name or number")),
                Some(_) => {
                    let text = self.rest().split(',').next().unwrap_or_default();
                    self.advance(text.len());
                    text.trim_end().trim_end_matches(';')
                }
            };
            choices.push((
                variable,
                Name {
                    text: text.to_owned(),
                    at,
                },
            ));
            if !self.eat(",") {
                return Ok(choices);
            }
        }
    }
}
