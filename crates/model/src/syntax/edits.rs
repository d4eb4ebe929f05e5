//! `model_replace`, `model_remove` and `var_remove`, which are applied to the earlier statements as
//! they are read. The tree is then that of a file without them.

use std::collections::HashSet;

use super::cursor::Cursor;
use super::{Body, Declared, Equation, ModelItem, Name, Statement};
use crate::fault::{Fault, Result};

/// The tags, with their values, that an equation must all have.
struct Selector {
    at: usize,
    tags: Vec<(String, String)>,
}

impl Selector {
    fn matches(&self, equation: &Equation) -> bool {
        (self.tags.iter())
            .all(|(tag, value)| equation.tag(tag).is_some_and(|own| own.text == *value))
    }
}

impl Cursor<'_> {
    /// Reads one of the three statements, and applies it.
    pub fn edit(&mut self, statements: &mut Vec<Statement>) -> Result<()> {
        let mut head = self.name()?;
        head.text.make_ascii_lowercase();
        if head.text == "var_remove" {
            for name in self.names()? {
                if used(statements).contains(name.text.as_str()) {
                    let message = format!("`{name}` cannot be removed, since an equation has it");
                    return Err(Fault::name(name.at, message));
                }
                undeclare(statements, &name)?;
                forget_values(statements, &name);
            }
            return Ok(());
        }
        let selectors = self.selectors()?;
        self.expect(";")?;
        let removed = remove_equations(statements, &selectors)?;
        if head.text == "model_remove" {
            return removed.iter().try_for_each(|old| release(statements, old));
        }
        let body = self.block(&head)?;
        statements.push(statement("model", head.at, body));
        Ok(())
    }

    /// `('name', tag='value', [tag='value', tag='value'])`.
    fn selectors(&mut self) -> Result<Vec<Selector>> {
        self.expect("(")?;
        let mut selectors = Vec::new();
        loop {
            let (at, several) = (self.start(), self.eat("["));
            let mut tags = vec![self.tag()?];
            while several && self.eat(",") {
                tags.push(self.tag()?);
            }
            if several {
                self.expect("]")?;
            }
            selectors.push(Selector { at, tags });
            if !self.eat(",") {
                self.expect(")")?;
                return Ok(selectors);
            }
        }
    }

    fn tag(&mut self) -> Result<(String, String)> {
        let mut tag = "name".to_owned();
        if self.peek() != Some('\'') {
            tag = self.name()?.text;
            self.expect("=")?;
        }
        match self.peek() {
            Some('\'') => Ok((tag, self.quoted('\'')?.to_owned())),
            _ => Err(self.expected("the value of a tag, in quotes")),
        }
    }
}

fn statement(keyword: &str, at: usize, body: Body) -> Statement {
    let text = keyword.to_owned();
    Statement {
        head: Name { text, at },
        options: Vec::new(),
        body,
    }
}

fn remove_equations(statements: &mut [Statement], selectors: &[Selector]) -> Result<Vec<Equation>> {
    let is_selected = |item: &mut ModelItem| match item {
        ModelItem::Equation(equation) => selectors.iter().any(|one| one.matches(equation)),
        ModelItem::Local(..) => false,
    };
    let mut removed = Vec::new();
    for statement in statements {
        if let Body::Model(items) = &mut statement.body {
            for item in items.extract_if(.., is_selected) {
                if let ModelItem::Equation(equation) = item {
                    removed.push(equation);
                }
            }
        }
    }
    match (selectors.iter()).find(|one| !removed.iter().any(|old| one.matches(old))) {
        Some(idle) => Err(Fault::name(idle.at, "no earlier equation has this tag")),
        None => Ok(removed),
    }
}

/// The names in the equations.
fn used(statements: &[Statement]) -> HashSet<&str> {
    let mut names = HashSet::new();
    for statement in statements {
        let Body::Model(items) = &statement.body else {
            continue;
        };
        for item in items {
            let (left, right) = match item {
                ModelItem::Local(_, value) => (value, None),
                ModelItem::Equation(equation) => (&equation.left, equation.right.as_ref()),
            };
            for side in right.into_iter().chain([left]) {
                side.each_name(&mut |name| {
                    names.insert(name.text.as_str());
                });
            }
        }
    }
    names
}

/// The variable that a removed equation determined becomes exogenous, or goes if nothing has it.
fn release(statements: &mut Vec<Statement>, equation: &Equation) -> Result<()> {
    let is_variable = |name: &Name| {
        statements.iter().any(|statement| {
            matches!(&statement.body, Body::Declaration(entries)
                if statement.head.text == "var"
                    && entries.iter().any(|entry| entry.name.text == name.text))
        })
    };
    let mut on_left: Vec<&Name> = Vec::new();
    equation.left.each_name(&mut |name| {
        if is_variable(name) && on_left.iter().all(|other| other.text != name.text) {
            on_left.push(name);
        }
    });
    let name = match (equation.tag("endogenous"), &on_left[..]) {
        (Some(name), _) if is_variable(&name) => name,
        (Some(name), _) => {
            let message = format!("`{name}` is not declared as a variable");
            return Err(Fault::name(name.at, message));
        }
        (None, &[only]) => only.clone(),
        _ => {
            let message = "`model_remove` cannot tell which variable this equation determines";
            return Err(Fault::value(equation.at, message)
                .help("tag it `endogenous='NAME'`, or leave one variable on its left"));
        }
    };
    let (place, entry) = undeclare(statements, &name)?;
    if used(statements).contains(name.text.as_str()) {
        let at = entry.name.at;
        let declaration = statement("varexo", at, Body::Declaration(vec![entry]));
        statements.insert(place + 1, declaration);
    } else {
        forget_values(statements, &name);
    }
    Ok(())
}

/// Takes a name out of its declarations, and gives the first with the place of its statement.
fn undeclare(statements: &mut [Statement], name: &Name) -> Result<(usize, Declared)> {
    let mut first = None;
    for (place, statement) in statements.iter_mut().enumerate() {
        if let Body::Declaration(entries) = &mut statement.body {
            for entry in entries.extract_if(.., |entry| entry.name.text == name.text) {
                first.get_or_insert((place, entry));
            }
        }
    }
    first.ok_or_else(|| Fault::name(name.at, format!("`{name}` is not declared")))
}

/// Drops the calibration and the starting values of a name that is gone.
fn forget_values(statements: &mut Vec<Statement>, name: &Name) {
    statements.retain_mut(|statement| match &mut statement.body {
        Body::Assignment(_) => statement.head.text != name.text,
        Body::Assignments(entries) if statement.head.text != "steady_state_model" => {
            entries.retain(|entry| entry.targets[0].text != name.text);
            true
        }
        _ => true,
    });
}
