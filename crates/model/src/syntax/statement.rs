//! Statements. As in Dynare, a line is MATLAB unless it starts with a keyword or a declared name.

use std::collections::HashSet;

use super::cursor::Cursor;
use super::keywords::{
    COMMANDS, DECLARATIONS, EDITS, OFTEN_MISTYPED, SKIPPED_BLOCKS, SKIPPED_COMMANDS,
};
use super::{Action, Body, Declared, Name, Native, Setting, Statement, Tree, find};
use crate::fault::{Fault, Result};
use crate::words::{has, one_keystroke_apart};

pub fn parse(text: &str) -> Result<Tree> {
    let mut cursor = Cursor::new(text, 0);
    let mut declared = HashSet::new();
    let (mut statements, mut needs_dynare_6) = (Vec::new(), false);
    while cursor.peek().is_some() {
        if cursor.eat(";") {
            continue;
        }
        if has(EDITS, &cursor.peek_word().to_ascii_lowercase()) {
            cursor.edit(&mut statements)?;
            needs_dynare_6 = true;
            continue;
        }
        let statement = cursor.statement(&declared)?;
        needs_dynare_6 |= statement.head.text == "estimated_params_remove";
        if let Body::Declaration(names) = &statement.body {
            needs_dynare_6 |= find(&statement.options, "log").is_some();
            declared.extend(names.iter().map(|entry| entry.name.text.clone()));
        }
        statements.push(statement);
    }
    match cursor.comment_fault() {
        Some(fault) => Err(fault),
        None => Ok(Tree {
            statements,
            needs_dynare_6,
            directives: cursor.directives.into_values().collect(),
        }),
    }
}

impl Cursor<'_> {
    fn statement(&mut self, declared: &HashSet<String>) -> Result<Statement> {
        let word = self.peek_word();
        let at = self.at;
        let keyword = word.to_ascii_lowercase();
        let statement = |text: &str, options, body| Statement {
            head: Name {
                text: text.to_owned(),
                at,
            },
            options,
            body,
        };
        self.advance(word.len());
        let field = self.rest().starts_with(['.', '{']);
        let assigns = !self.eat("==") && self.eat("=");
        if assigns && declared.contains(word) {
            let value = self.expression()?;
            self.expect(";")?;
            return Ok(statement(word, Vec::new(), Body::Assignment(value)));
        }
        if assigns && word == "Sigma_e" {
            return Ok(statement(
                word,
                Vec::new(),
                Body::Triangle(self.triangle()?),
            ));
        }
        if !assigns
            && !field
            && let Some((options, body)) = self.after_keyword(&keyword, at)?
        {
            return Ok(statement(&keyword, options, body));
        }
        self.at = at;
        let parts = self.matlab_line()?;
        if !declared.contains(word) {
            check_not_mistyped(&parts)?;
        }
        let text = self.text[at..self.at].to_owned();
        Ok(statement("", Vec::new(), Body::Matlab(text, parts)))
    }

    /// The rest of a statement, unless `keyword` is none.
    fn after_keyword(&mut self, keyword: &str, at: usize) -> Result<Option<(Vec<Setting>, Body)>> {
        let mut options = Vec::new();
        let body = match keyword {
            "model"
            | "initval"
            | "endval"
            | "histval"
            | "steady_state_model"
            | "shocks"
            | "estimated_params"
            | "estimated_params_init"
            | "estimated_params_bounds"
            | "estimated_params_remove"
            | "observation_trends" => {
                options = self.options()?;
                self.expect(";")?;
                let head = Name {
                    text: keyword.to_owned(),
                    at,
                };
                if ["surprise", "learnt_in"]
                    .iter()
                    .any(|name| find(&options, name).is_some())
                {
                    self.skip_block(&head)?;
                    self.skipped(at)
                } else {
                    self.block(&head)?
                }
            }
            "planner_objective" => {
                let objective = self.expression()?;
                self.expect(";")?;
                Body::Objective(objective)
            }
            "periods" => {
                let periods = self.expression()?;
                self.expect(";")?;
                Body::Periods(periods)
            }
            "verbatim" => {
                self.expect(";")?;
                let parts = self.verbatim(at)?;
                Body::Matlab(self.text[at..self.at].to_owned(), parts)
            }
            _ if has(DECLARATIONS, keyword) => {
                options = self.options()?;
                Body::Declaration(self.declarations()?)
            }
            _ if has(COMMANDS, keyword) => {
                options = self.options()?;
                Body::Command(self.names()?)
            }
            _ if has(SKIPPED_COMMANDS, keyword) || keyword == "model_options" => {
                // Some of its options may last for later commands.
                options = (Cursor::new(self.text, self.at).options()).unwrap_or_default();
                self.balanced(&[';'])?;
                self.expect(";")?;
                self.skipped(at)
            }
            _ if has(SKIPPED_BLOCKS, keyword) => {
                self.skip_block(&Name {
                    text: keyword.to_owned(),
                    at,
                })?;
                self.skipped(at)
            }
            _ => return Ok(None),
        };
        Ok(Some((options, body)))
    }

    fn skipped(&self, from: usize) -> Body {
        Body::Skipped(self.text[from..self.end].to_owned())
    }

    /// A name in a list, where the keyword of another statement betrays a missing `;`.
    fn listed_name(&mut self) -> Result<Name> {
        let word = self.peek_word();
        if has(
            "var varexo varexo_det parameters model varobs stoch_simul initval shocks",
            word,
        ) {
            self.expect(";")?;
        }
        if word.is_empty() {
            return Err(self.expected("a name or `;`"));
        }
        self.name()
    }

    pub fn names(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        while !self.eat(";") {
            names.push(self.listed_name()?);
            self.eat(",");
        }
        Ok(names)
    }

    fn declarations(&mut self) -> Result<Vec<Declared>> {
        let mut declared = Vec::new();
        while !self.eat(";") {
            if self.eat(",") {
                continue;
            }
            let name = self.listed_name()?;
            let tex = match self.peek() {
                Some('$') => Some(self.quoted('$')?.to_owned()),
                _ => None,
            };
            declared.push(Declared {
                name,
                tex,
                attributes: self.options()?,
            });
        }
        Ok(declared)
    }
}

fn check_not_mistyped(parts: &[Native]) -> Result<()> {
    let Some(Native {
        at,
        action: Action::Call(word),
        ..
    }) = parts.first()
    else {
        return Ok(());
    };
    let lower = word.to_ascii_lowercase();
    let mut keywords = OFTEN_MISTYPED.split_ascii_whitespace();
    let near = keywords.find(|keyword| one_keystroke_apart(&lower, keyword));
    match near.or((lower == "vars").then_some("var")) {
        Some(keyword) => Err(Fault::syntax(*at, format!("unknown command `{word}`"))
            .help(format!("did you mean `{keyword}`?"))),
        None => Ok(()),
    }
}
