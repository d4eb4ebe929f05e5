//! Writes a tree as a model file that reads back as the same tree.

use std::fmt::{self, Display, Formatter};

use super::expression::{precedence, spelling};
use super::{
    Assignment, Body, Declared, Estimated, Expr, ModelItem, Name, Setting, Shock, Statement,
    Target, Tree, Trend,
};
use crate::algebra::Binary;

/// Items with a separator between them.
struct Joined<'a, T>(&'a [T], &'a str);

impl<T: Display> Display for Joined<'_, T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, item) in self.0.iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { self.1 })?;
        }
        Ok(())
    }
}

/// Settings in parentheses, or nothing if there are none.
struct Options<'a>(&'a [Setting]);

impl Display for Options<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.0.is_empty() {
            Ok(())
        } else {
            write!(f, "({})", Joined(self.0, ", "))
        }
    }
}

/// An expression, in parentheses if it binds less tightly than the level.
struct Operand<'a>(&'a Expr, u8);

const SIGN: u8 = 3;
const ATOM: u8 = 5;

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let binds = match self.0 {
            Expr::Chain(_, links) => links.first().map_or(0, |link| precedence(link.0)),
            Expr::Negate(_) if self.1 == SIGN + 1 => SIGN + 1,
            Expr::Negate(_) => SIGN,
            _ => ATOM,
        };
        if binds < self.1 {
            write!(f, "({})", self.0)
        } else {
            self.0.fmt(f)
        }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Number(x) if x.is_infinite() => f.write_str("1e999"),
            Self::Number(x) if *x == 0.0 || (1e-5..1e15).contains(x) => write!(f, "{x}"),
            Self::Number(x) => write!(f, "{x:e}"),
            Self::Name(name) => name.fmt(f),
            Self::Text(text) if text.text.contains('\'') => write!(f, "\"{text}\""),
            Self::Text(text) => write!(f, "'{text}'"),
            Self::List(_, items) => write!(f, "[{}]", Joined(&atoms(items), ", ")),
            Self::Call(name, arguments) => write!(f, "{name}({})", Joined(arguments, ", ")),
            Self::Negate(inner) if matches!(**inner, Self::Negate(_)) => write!(f, "-({inner})"),
            Self::Negate(inner) => write!(f, "-{}", Operand(inner, SIGN + 1)),
            Self::Chain(first, links) => {
                let level = links.first().map_or(0, |link| precedence(link.0));
                let space = if level < SIGN { " " } else { "" };
                Operand(first, level + 1).fmt(f)?;
                links.iter().try_for_each(|(operator, operand)| {
                    // An exponent may have a sign without parentheses.
                    let (sign, operand) = match (operator, operand) {
                        (Binary::Power, Self::Negate(inner)) => ("-", &**inner),
                        _ => ("", operand),
                    };
                    write!(
                        f,
                        "{space}{}{space}{sign}{}",
                        spelling(*operator),
                        Operand(operand, level + 1)
                    )
                })
            }
            Self::Expectation { date, of, .. } => write!(f, "EXPECTATION({date})({of})"),
        }
    }
}

fn atoms(items: &[Expr]) -> Vec<Operand<'_>> {
    items.iter().map(|item| Operand(item, ATOM)).collect()
}

impl Display for Setting {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.name.fmt(f)?;
        self.text.iter().try_for_each(|text| write!(f, "={text}"))
    }
}

impl Display for Declared {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.name.fmt(f)?;
        self.tex.iter().try_for_each(|tex| write!(f, " ${tex}$"))?;
        Options(&self.attributes).fmt(f)
    }
}

impl Display for ModelItem {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Local(name, value) => write!(f, "# {name} = {value}"),
            Self::Equation(equation) => {
                if !equation.tags.is_empty() {
                    write!(f, "[{}] ", Joined(&equation.tags, ", "))?;
                }
                equation.left.fmt(f)?;
                equation
                    .right
                    .iter()
                    .try_for_each(|right| write!(f, " = {right}"))
            }
        }
    }
}

impl Display for Assignment {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.targets[..] {
            [only] => only.fmt(f)?,
            several => write!(f, "[{}]", Joined(several, ", "))?,
        }
        self.date
            .iter()
            .try_for_each(|date| write!(f, "({date})"))?;
        write!(f, " = {}", self.value)
    }
}

impl Display for Shock {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Deviation(name, value) => write!(f, "var {name}; stderr {value}"),
            Self::Variance(name, value) => write!(f, "var {name} = {value}"),
            Self::Covariance(a, b, value) => write!(f, "var {a}, {b} = {value}"),
            Self::Correlation(a, b, value) => write!(f, "corr {a}, {b} = {value}"),
            Self::Path(name, periods, values) => {
                write!(f, "var {name}; periods {periods}; values {values}")
            }
        }
    }
}

impl Display for Trend {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} ({})", self.observable, self.slope)
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Parameter(name) => name.fmt(f),
            Self::Deviation(name) => write!(f, "stderr {name}"),
            Self::Correlation(a, b) => write!(f, "corr {a}, {b}"),
        }
    }
}

impl Display for Estimated {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.target.fmt(f)?;
        self.fields.iter().try_for_each(|field| match field {
            Some(value) => write!(f, ", {value}"),
            None => f.write_str(", "),
        })
    }
}

impl Statement {
    fn print_block(&self, entries: &[impl Display], f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{}{};", self.head, Options(&self.options))?;
        entries
            .iter()
            .try_for_each(|entry| writeln!(f, "  {entry};"))?;
        f.write_str("end;")
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (head, options) = (&self.head, Options(&self.options));
        match &self.body {
            Body::Declaration(names) => write!(f, "{head}{options} {};", Joined(names, " ")),
            Body::Command(names) if names.is_empty() => write!(f, "{head}{options};"),
            Body::Command(names) => write!(f, "{head}{options} {};", Joined(names, " ")),
            Body::Assignment(value) => write!(f, "{head} = {value};"),
            Body::Objective(value) | Body::Periods(value) => write!(f, "{head} {value};"),
            Body::Model(entries) => self.print_block(entries, f),
            Body::Assignments(entries) => self.print_block(entries, f),
            Body::Shocks(entries) => self.print_block(entries, f),
            Body::Estimated(entries) => self.print_block(entries, f),
            Body::Trends(entries) => self.print_block(entries, f),
            Body::Triangle(rows) => {
                write!(f, "{head} = [")?;
                rows.iter()
                    .try_for_each(|row| write!(f, "{};", Joined(&atoms(row), ", ")))?;
                f.write_str("];")
            }
            Body::Matlab(text, _) | Body::Skipped(text) => f.write_str(text),
        }
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for directive in &self.directives {
            let kept = |statement: &Statement| match &statement.body {
                Body::Matlab(text, _) | Body::Skipped(text) => {
                    (statement.head.at..statement.head.at + text.len()).contains(&directive.at)
                }
                _ => false,
            };
            if !directive.text.is_empty() && !self.statements.iter().any(kept) {
                writeln!(f, "// infoset: {directive}")?;
            }
        }
        self.statements
            .iter()
            .try_for_each(|statement| writeln!(f, "{statement}"))
    }
}
