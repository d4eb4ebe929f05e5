//! Carries out the directives.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::directive::{Action, Node, parse};
use super::evaluate::Evaluator;
use super::expression::{Expression, Iteration};
use super::lexer::{Lexer, Token};
use super::limits::{BLOCK_DEPTH, EXPANDED_SIZE, INCLUDE_DEPTH, INCLUDED_SIZE};
use super::value::Value;
use super::{Fault, Outcome};
use crate::error::{Error, ErrorKind, Warning};
use crate::source::{Expanded, Origin, Source, suggest_file};

/// Later messages are dropped: `@#echo` in a loop would bury everything else.
const MAX_WARNINGS: usize = 100;
/// The steps charged for asking the file system about one path.
const SEARCH_COST: usize = 200;

pub(super) fn expand(
    main: Source,
    path: &Path,
    defines: &[(String, String)],
) -> Result<Expanded, Error> {
    let mut expander = Expander {
        output: Expanded::new(main),
        evaluator: Evaluator::default(),
        given: HashMap::new(),
        folders: vec![folder_of(path)],
        open: vec![path.to_owned()],
        parsed: HashMap::new(),
        included_size: 0,
    };
    match expander.main(defines) {
        Ok(()) => Ok(expander.output),
        Err(Fault {
            error,
            origin: Some(origin),
        }) => Err(error.at(expander.output.locate_origin(origin))),
        Err(Fault { error, .. }) => Err(error),
    }
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().unwrap_or(path).to_owned()
}

struct Expander {
    output: Expanded,
    evaluator: Evaluator,
    /// The values given with `-D` that the file has not replaced.
    given: HashMap<String, Value>,
    /// Where included files are sought: the model's folder, then each `@#includepath`.
    folders: Vec<PathBuf>,
    /// The files being run, outermost first.
    open: Vec<PathBuf>,
    parsed: HashMap<PathBuf, Rc<[Node]>>,
    included_size: usize,
}

impl Expander {
    fn main(&mut self, defines: &[(String, String)]) -> Outcome<()> {
        self.first_line_options()
            .map_err(|fault| fault.at(Origin::default()))?;
        for (name, text) in defines {
            let value = self.option(name, text)?;
            self.evaluator.define(name, value.clone())?;
            self.evaluator.unread.insert(name.clone());
            self.given.insert(name.clone(), value);
        }
        let nodes = parse(self.output.source(0).text(), 0)?;
        self.run(&nodes, 0)?;
        for name in std::mem::take(&mut self.evaluator.unread) {
            let message =
                format!("`-D {name}` has no effect: the file never reads that macro variable");
            self.output.warnings.push(Warning {
                message,
                location: None,
            });
        }
        Ok(())
    }

    /// The value of `-D name=text`, which is 1 if there is no text.
    fn option(&mut self, name: &str, text: &str) -> Outcome<Value> {
        let text = if text.trim().is_empty() { "1" } else { text };
        let mut read = || {
            if Lexer::new(name, Origin::default(), false)?.name()? != name {
                return Err(Fault::new(format!("`{name}` is not a name")));
            }
            let mut lexer = Lexer::new(text, Origin::default(), false)?;
            let expression = lexer.expression()?;
            if lexer.token != Token::End {
                return Err(lexer.expected("the end of the value"));
            }
            self.evaluator.value(&expression)
        };
        read().map_err(|Fault { error, .. }| {
            let message = format!("in `-D {name}={text:.80}`: {}", error.message());
            let help =
                "a string needs double quotes that the shell leaves alone: -D 'country=\"US\"'";
            Error::new(error.kind(), message).with_help(help).into()
        })
    }

    /// Applies the `-D` and `-I` of a first line such as `// --+ options: -Dn=2, nolog +--`.
    fn first_line_options(&mut self) -> Outcome<()> {
        let options = (|| {
            let line = self.output.source(0).text().trim_start().lines().next()?;
            let marked = line.strip_prefix("//")?.trim_start().strip_prefix("--+")?;
            let (options, _) = marked
                .trim_start()
                .strip_prefix("options:")?
                .split_once("+--")?;
            Some(options.to_owned())
        })();
        for option in options.unwrap_or_default().split([',', ' ', '\t']) {
            if let Some(definition) = option.strip_prefix("-D") {
                let (name, text) = definition.split_once('=').unwrap_or((definition, ""));
                let value = self.option(name, text)?;
                self.evaluator.define(name, value)?;
            } else if let Some(folder) = option.strip_prefix("-I") {
                self.add_folder(folder)?;
            }
        }
        Ok(())
    }

    fn run(&mut self, nodes: &[Node], depth: usize) -> Outcome<()> {
        BLOCK_DEPTH.check(depth)?;
        for node in nodes {
            self.perform(node, depth + 1)
                .map_err(|fault| fault.at(node.origin))?;
        }
        Ok(())
    }

    fn perform(&mut self, &Node { origin, ref action }: &Node, depth: usize) -> Outcome<()> {
        self.evaluator.budget.spend(4)?;
        match action {
            Action::Copy(length) => self.output.copy(origin, *length),
            Action::Substitute(expression) => {
                self.output
                    .substitute(origin, &self.evaluator.printed(expression)?);
            }
            Action::Define(name, expression) => {
                let value = self.evaluator.value(expression)?;
                self.define(name, value, origin)?;
            }
            Action::DefineFunction(name, function) => {
                self.evaluator.budget.spend(name.len())?;
                self.evaluator
                    .functions
                    .insert(name.clone(), Rc::clone(function));
            }
            Action::If(branches) => {
                for (condition, body) in branches {
                    if self.evaluator.holds(condition)? {
                        return self.run(body, depth);
                    }
                }
            }
            Action::For(iteration, body) => self.repeat(iteration, body, depth)?,
            Action::Include(name) => self.include(name, depth)?,
            Action::IncludePath(folder) => {
                let folder = self.string(folder)?;
                self.add_folder(&folder)?;
            }
            Action::Echo(message) => {
                let message = self.evaluator.printed(message)?;
                self.warn(format!("@#echo: {message}"), origin);
            }
            Action::EchoVariables(names) => self.echo_variables(names, origin)?,
            Action::Error(message) => {
                return Err(Fault::new(format!(
                    "@#error: {}",
                    self.evaluator.printed(message)?
                )));
            }
            Action::Nothing => {}
        }
        EXPANDED_SIZE.check(self.output.text.len())
    }

    /// As in Dynare, the file's definition replaces that of `-D`, which is seldom what the user meant.
    fn define(&mut self, name: &str, value: Value, origin: Origin) -> Outcome<()> {
        let unread = self.evaluator.unread.remove(name);
        if self.given.remove(name).is_some_and(|given| given != value) && unread {
            let message = format!(
                "`-D {name}` has no effect, because this line replaces it; \
                 define the default between `@#ifndef {name}` and `@#endif`"
            );
            let location = Some(self.output.locate_origin(origin));
            self.output.warnings.push(Warning { message, location });
        }
        self.evaluator.define(name, value)
    }

    fn repeat(&mut self, iteration: &Iteration, body: &[Node], depth: usize) -> Outcome<()> {
        if iteration.array.is_bracketed_range() {
            let message = "since Dynare 4.6 a loop over `[a:b]` runs once, on the whole range; \
                           write `a:b` to run over its elements";
            self.warn(message.to_owned(), iteration.array.origin);
        }
        // As in Dynare, `when` is applied to every element before the body first runs.
        for item in self.evaluator.select(None, iteration)? {
            self.evaluator.bind(iteration, &item)?;
            self.run(body, depth)?;
        }
        Ok(())
    }

    fn string(&mut self, expression: &Expression) -> Outcome<Rc<str>> {
        match self.evaluator.value(expression)? {
            Value::Text(text) => Ok(text),
            other => Err(other.is_not("a string").at(expression.origin)),
        }
    }

    fn add_folder(&mut self, name: &str) -> Outcome<()> {
        self.evaluator.budget.spend(SEARCH_COST + name.len())?;
        self.folders.push(self.folders[0].join(portable(name)));
        Ok(())
    }

    fn include(&mut self, name: &Expression, depth: usize) -> Outcome<()> {
        let name = self.string(name)?;
        let path = self.find(&portable(&name))?;
        INCLUDE_DEPTH
            .check(self.open.len())
            .map_err(|fault| fault.with_help(format!("does {} include itself?", path.display())))?;
        let nodes = match self.parsed.get(&path) {
            Some(nodes) => Rc::clone(nodes),
            None => {
                let source = Source::read(&path)?;
                self.included_size += source.text().len();
                INCLUDED_SIZE.check(self.included_size)?;
                let number = self.output.add_source(source);
                let nodes: Rc<[Node]> = parse(self.output.source(number).text(), number)?.into();
                self.parsed.insert(path.clone(), Rc::clone(&nodes));
                nodes
            }
        };
        self.open.push(path);
        self.run(&nodes, depth)?;
        self.open.pop();
        Ok(())
    }

    fn find(&mut self, name: &str) -> Outcome<PathBuf> {
        let beside = self.open.last().map(|file| folder_of(file));
        for folder in self.folders.iter().chain(&beside) {
            let path = folder.join(name);
            self.evaluator
                .budget
                .spend(SEARCH_COST + path.as_os_str().len())?;
            if path.exists() {
                return Ok(path);
            }
        }
        let error = Error::new(
            ErrorKind::Read,
            format!("cannot find the included file \"{name:.200}\""),
        )
        .with_help("it is sought in the model's folder and in those of `@#includepath`");
        Err(suggest_file(error, &self.folders[0].join(name)).into())
    }

    fn echo_variables(&mut self, names: &[String], origin: Origin) -> Outcome<()> {
        let Evaluator {
            globals,
            functions,
            budget,
            ..
        } = &mut self.evaluator;
        let wanted = |name| names.is_empty() || names.contains(name);
        let mut entries = Vec::new();
        for (name, value) in &*globals {
            budget.spend(name.len().saturating_mul(1 + names.len()) + value.printing_cost())?;
            if wanted(name) {
                entries.push(format!("{name} = {value}"));
            }
        }
        for (name, function) in &*functions {
            let entry = format!("{name}({})", function.parameters.join(", "));
            budget.spend(entry.len().saturating_mul(1 + names.len()))?;
            if wanted(name) {
                entries.push(entry);
            }
        }
        self.warn(format!("@#echomacrovars: {}", entries.join("; ")), origin);
        Ok(())
    }

    fn warn(&mut self, message: String, origin: Origin) {
        if self.output.warnings.len() < MAX_WARNINGS {
            let location = Some(self.output.locate_origin(origin));
            self.output.warnings.push(Warning { message, location });
        }
    }
}

/// Files written on Windows separate folders with backslashes.
fn portable(path: &str) -> String {
    path.replace('\\', "/")
}
