//! A file as a tree of text and directives.
//!
//! Like Dynare's, this parser knows nothing of the model's comments. A directive is a line that
//! starts with `@#`, and `@{` counts anywhere.

use std::rc::Rc;

use super::expression::{Expression, Form, Iteration};
use super::lexer::{Lexer, Token};
use super::limits::BLOCK_DEPTH;
use super::value::Value;
use super::{Fault, Outcome};
use crate::source::Origin;

pub(super) struct Node {
    pub(super) origin: Origin,
    pub(super) action: Action,
}

pub(super) enum Action {
    /// Copies so many bytes.
    Copy(usize),
    Substitute(Expression),
    Define(String, Expression),
    DefineFunction(String, Rc<Function>),
    /// Runs the first branch whose condition holds. That of `@#else` is `true`.
    If(Vec<(Expression, Vec<Node>)>),
    For(Box<Iteration>, Vec<Node>),
    Include(Expression),
    IncludePath(Expression),
    Echo(Expression),
    EchoVariables(Vec<String>),
    Error(Expression),
    Nothing,
}

pub(super) struct Function {
    pub(super) parameters: Vec<String>,
    pub(super) body: Expression,
}

const DIRECTIVES: [&str; 15] = [
    "define",
    "if",
    "ifdef",
    "ifndef",
    "elseif",
    "else",
    "endif",
    "for",
    "endfor",
    "include",
    "includepath",
    "echo",
    "echomacrovars",
    "error",
    "line",
];

/// Parses the text of source number `source`.
pub(super) fn parse(text: &str, source: usize) -> Outcome<Vec<Node>> {
    let mut parser = Parser {
        text,
        at: Origin { source, offset: 0 },
    };
    match parser.block(0)? {
        (nodes, None) => Ok(nodes),
        (_, Some(Head { word, origin, .. })) => {
            let opening = if word == "endfor" { "for" } else { "if" };
            Err(Fault::new(format!("this `@#{word}` has no `@#{opening}`")).at(origin))
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: Origin,
}

/// A directive of which only the first word is read.
struct Head<'a> {
    word: &'static str,
    origin: Origin,
    rest: Lexer<'a>,
}

impl<'a> Parser<'a> {
    /// Reads up to the end of the file, or to a directive that ends a block.
    fn block(&mut self, depth: usize) -> Outcome<(Vec<Node>, Option<Head<'a>>)> {
        let mut nodes = Vec::new();
        while self.at.offset < self.text.len() {
            let Some(head) = self.head()? else {
                self.line(&mut nodes)?;
                continue;
            };
            let origin = head.origin;
            BLOCK_DEPTH.check(depth).map_err(|fault| fault.at(origin))?;
            let action = match head.word {
                "elseif" | "else" | "endif" | "endfor" => return Ok((nodes, Some(head))),
                "if" | "ifdef" | "ifndef" => self.conditional(head, depth + 1)?,
                "for" => self.repetition(head, depth + 1)?,
                _ => self.simple(head)?,
            };
            nodes.push(Node { origin, action });
        }
        Ok((nodes, None))
    }

    fn head(&self) -> Outcome<Option<Head<'a>>> {
        let line = self.text[self.at.offset..].trim_start_matches([' ', '\t']);
        if !line.starts_with("@#") {
            return Ok(None);
        }
        let origin = Origin {
            offset: self.text.len() - line.len(),
            ..self.at
        };
        let mut rest = Lexer::new(
            self.text,
            Origin {
                offset: origin.offset + 2,
                ..origin
            },
            true,
        )?;
        let Some(word) = DIRECTIVES.into_iter().find(|word| rest.is(word)) else {
            let fault = rest.expected("a directive such as `define`, `if` or `for`");
            return Err(match rest.token {
                Token::Word(word) => fault.suggesting(word, DIRECTIVES),
                _ => fault,
            });
        };
        rest.advance()?;
        Ok(Some(Head { word, origin, rest }))
    }

    /// Reads a line of text, with its substitutions.
    fn line(&mut self, nodes: &mut Vec<Node>) -> Outcome<()> {
        loop {
            let rest = &self.text[self.at.offset..];
            let stop = rest
                .match_indices(['\n', '@'])
                .find(|&(at, mark)| mark == "\n" || rest[at..].starts_with("@{"));
            let Some((length, "@")) = stop else {
                self.copy(nodes, stop.map_or(rest.len(), |(at, _)| at + 1));
                return Ok(());
            };
            self.copy(nodes, length);
            let origin = self.at;
            let mut lexer = Lexer::new(
                self.text,
                Origin {
                    offset: origin.offset + 2,
                    ..origin
                },
                false,
            )?;
            let action = Action::Substitute(lexer.expression()?);
            if !lexer.is("}") {
                return Err(lexer.expected("`}`"));
            }
            self.at.offset = lexer.end;
            nodes.push(Node { origin, action });
        }
    }

    fn copy(&mut self, nodes: &mut Vec<Node>, length: usize) {
        match nodes.last_mut() {
            Some(Node {
                action: Action::Copy(earlier),
                ..
            }) => *earlier += length,
            _ if length == 0 => {}
            _ => nodes.push(Node {
                origin: self.at,
                action: Action::Copy(length),
            }),
        }
        self.at.offset += length;
    }

    /// Moves past the end of a directive's line.
    fn finish(&mut self, rest: &Lexer) -> Outcome<()> {
        if rest.token != Token::End {
            return Err(rest.expected("the end of the line"));
        }
        self.at.offset = rest.end;
        Ok(())
    }

    fn conditional(&mut self, mut head: Head<'a>, depth: usize) -> Outcome<Action> {
        let opening = head.origin;
        let mut branches = Vec::new();
        loop {
            let origin = head.rest.origin;
            let placed = |form| Expression { origin, form };
            let condition = match head.word {
                "ifdef" => placed(Form::IsVariable(head.rest.name()?)),
                "ifndef" => placed(Form::Not(Box::new(placed(Form::IsVariable(
                    head.rest.name()?,
                ))))),
                "else" => placed(Form::Constant(Value::Boolean(true))),
                _ => head.rest.expression()?,
            };
            self.finish(&head.rest)?;
            let (body, next) = self.block(depth)?;
            branches.push((condition, body));
            match next {
                Some(next) if next.word == "endif" => {
                    self.finish(&next.rest)?;
                    return Ok(Action::If(branches));
                }
                Some(next) if next.word != "endfor" && head.word != "else" => head = next,
                _ => return Err(unclosed("if", opening, next)),
            }
        }
    }

    fn repetition(&mut self, mut head: Head<'a>, depth: usize) -> Outcome<Action> {
        let iteration = Box::new(head.rest.iteration(0)?);
        self.finish(&head.rest)?;
        match self.block(depth)? {
            (body, Some(end)) if end.word == "endfor" => {
                self.finish(&end.rest)?;
                Ok(Action::For(iteration, body))
            }
            (_, next) => Err(unclosed("for", head.origin, next)),
        }
    }

    fn simple(&mut self, Head { word, mut rest, .. }: Head<'a>) -> Outcome<Action> {
        let action = match word {
            "define" => definition(&mut rest)?,
            "include" => Action::Include(rest.expression()?),
            "includepath" => Action::IncludePath(rest.expression()?),
            "echo" => Action::Echo(rest.expression()?),
            "error" => Action::Error(rest.expression()?),
            "echomacrovars" => {
                let saved = rest.eat("(")?;
                if saved {
                    rest.expect("save")?;
                    rest.expect(")")?;
                }
                let mut names = Vec::new();
                while rest.token != Token::End {
                    names.push(rest.name()?);
                    rest.eat(",")?;
                }
                // `save` only stores the values for MATLAB.
                if saved {
                    Action::Nothing
                } else {
                    Action::EchoVariables(names)
                }
            }
            // `@#line "file" 3`, which Dynare leaves in the files that it saves.
            _ => {
                rest.expression()?;
                rest.expression()?;
                Action::Nothing
            }
        };
        self.finish(&rest)?;
        Ok(action)
    }
}

fn definition(rest: &mut Lexer) -> Outcome<Action> {
    let origin = rest.origin;
    let name = rest.name()?;
    if rest.token == Token::End {
        let form = Form::Constant(Value::Real(1.0));
        return Ok(Action::Define(name, Expression { origin, form }));
    }
    let parameters = rest.eat("(")?.then(|| rest.names()).transpose()?;
    rest.expect("=")?;
    let body = rest.expression()?;
    Ok(match parameters {
        Some(parameters) => Action::DefineFunction(name, Rc::new(Function { parameters, body })),
        None => Action::Define(name, body),
    })
}

fn unclosed(block: &str, opening: Origin, found: Option<Head>) -> Fault {
    match found {
        Some(Head { word, origin, .. }) => {
            Fault::new(format!("expected `@#end{block}`, found `@#{word}`")).at(origin)
        }
        None => Fault::new(format!("this `@#{block}` has no `@#end{block}`")).at(opening),
    }
}
