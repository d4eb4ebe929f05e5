//! The `model` blocks as residuals, with locals, predetermined timing and trends substituted out.

use std::collections::{HashMap, HashSet};

use super::lower::{Scope, checked_shift, functions, lower, outside_function};
use super::{Kind, Symbols};
use crate::algebra::{Binary, Graph, Id, Leaf, Series, Unary};
use crate::fault::{Fault, Result, count};
use crate::syntax::{Body, Equation, Expr, ModelItem, Name, Setting, Statement, Tree, find};
use crate::words::words;

#[derive(Clone)]
pub struct Row {
    pub label: String,
    pub at: usize,
    pub residual: Id,
}

#[derive(Default)]
pub struct Equations {
    pub dynamic: Vec<Row>,
    /// The same rows, with each `[dynamic]` one replaced by a `[static]` one.
    pub statics: Vec<Row>,
    /// What each [`Series::Expectation`] is of, dated from the period in which it is formed.
    pub expected: Vec<Id>,
    /// Where each first appears.
    pub expected_at: Vec<usize>,
    /// How many multipliers follow the declared variables. The planner's conditions follow as many rows.
    pub multipliers: usize,
    expected_at_rest: Vec<Id>,
}

/// The names of the `model` block.
pub struct ModelScope<'a> {
    tree: &'a Tree,
    symbols: &'a Symbols,
    meanings: HashMap<&'a str, Id>,
    locals: Vec<&'a str>,
    /// Each trend's growth, and whether the trend is multiplied or added.
    growth: Vec<(Id, Binary)>,
    equations: Equations,
}

impl Equations {
    pub fn new(tree: &Tree, symbols: &Symbols, graph: &mut Graph) -> Result<Self> {
        let mut scope = ModelScope::new(tree, symbols, graph)?;
        let (mut replaced, mut replacements) = (Vec::new(), Vec::new());
        let items = tree
            .statements
            .iter()
            .flat_map(|statement| match &statement.body {
                Body::Model(items) => &items[..],
                _ => &[],
            });
        for item in items {
            match item {
                ModelItem::Local(name, value) => scope.define(name, value, graph)?,
                // The other regime of an occasionally binding constraint.
                ModelItem::Equation(equation) if find(&equation.tags, "bind").is_some() => {}
                ModelItem::Equation(equation) if find(&equation.tags, "static").is_some() => {
                    replacements.push(scope.row(
                        equation,
                        format!("static equation {}", replacements.len() + 1),
                        graph,
                    )?);
                }
                ModelItem::Equation(equation) => {
                    let index = scope.equations.dynamic.len();
                    let row = scope.row(equation, format!("equation {}", index + 1), graph)?;
                    replaced.extend(find(&equation.tags, "dynamic").map(|_| index));
                    scope.equations.dynamic.push(row);
                }
            }
        }
        let mut equations = scope.equations;
        if replaced.len() != replacements.len() {
            let at = replacements
                .first()
                .map_or_else(|| equations.dynamic[replaced[0]].at, |row| row.at);
            let (statics, dynamics) = (
                count(replacements.len(), "`[static]` equation"),
                replaced.len(),
            );
            return Err(Fault::value(
                at,
                format!("the model has {statics} but {dynamics} tagged `[dynamic]`"),
            ));
        }
        for &(level, log) in &symbols.logarithms {
            let name = &symbols.variables[log].name;
            let [level, log] = [level, log].map(|i| graph.leaf(variable(i, 0)));
            let power = graph.unary(Unary::Exp, log);
            equations.dynamic.push(Row {
                label: format!("the definition of `{name}`"),
                at: symbols.declared_at(name),
                residual: graph.binary(Binary::Subtract, level, power),
            });
        }
        equations.statics = equations.dynamic.clone();
        for (index, row) in replaced.into_iter().zip(replacements) {
            equations.statics[index] = row;
        }
        Ok(equations)
    }

    /// `roots` when nothing moves: shocks are at their steady state and variables are undated.
    pub fn at_rest(&self, graph: &mut Graph, roots: &[Id]) -> Vec<Id> {
        graph.substitute(roots, |graph, leaf| match leaf {
            Leaf::Level(i) | Leaf::Dated(Series::Variable(i), _) => {
                Some(graph.leaf(Leaf::Dated(Series::Variable(i), 0)))
            }
            Leaf::Dated(Series::Shock(i), _) => Some(graph.leaf(Leaf::Exogenous(i))),
            Leaf::Dated(Series::Expectation(i), _) => Some(self.expected_at_rest[i as usize]),
            _ => None,
        })
    }
}

impl<'a> ModelScope<'a> {
    pub fn new(tree: &'a Tree, symbols: &'a Symbols, graph: &mut Graph) -> Result<Self> {
        let mut predetermined = HashSet::new();
        for (_, name) in tree.listed("predetermined_variables") {
            predetermined.insert(symbols.index_of(name, Kind::Variable)?);
        }
        let mut meanings = HashMap::new();
        for (name, (kind, index)) in symbols
            .names()
            .filter_map(|name| Some((name, symbols.get(name)?)))
        {
            let i = index as u32;
            let leaf = match kind {
                Kind::Variable => Leaf::Dated(
                    Series::Variable(i),
                    -i32::from(predetermined.contains(&index)),
                ),
                Kind::Shock => Leaf::Dated(Series::Shock(i), 0),
                Kind::Deterministic => Leaf::Exogenous(i),
                Kind::Parameter => Leaf::Parameter(i),
                Kind::Trend => Leaf::Dated(Series::Trend(i), 0),
            };
            meanings.insert(name, graph.leaf(leaf));
        }
        let growth = vec![(graph.constant(1.0), Binary::Multiply); symbols.trends.len()];
        let mut scope = Self {
            tree,
            symbols,
            meanings,
            locals: Vec::new(),
            growth,
            equations: Equations::default(),
        };
        for statement in &tree.statements {
            scope.read_trend(statement, &predetermined, graph)?;
        }
        Ok(scope)
    }

    /// Notes the growth of trends, and makes a deflated name stand for variable times deflator.
    fn read_trend(
        &mut self,
        statement: &'a Statement,
        predetermined: &HashSet<usize>,
        graph: &mut Graph,
    ) -> Result<()> {
        let Body::Declaration(entries) = &statement.body else {
            return Ok(());
        };
        let (operator, value) = match statement
            .options
            .iter()
            .find(|option| !option.name.is("log"))
        {
            Some(Setting {
                name,
                expr: Some(expr),
                ..
            }) => {
                let logs = name.text.to_ascii_lowercase().starts_with("log_");
                (
                    if logs { Binary::Add } else { Binary::Multiply },
                    lower(expr, graph, self)?,
                )
            }
            None if !statement.head.text.ends_with("trend_var") => return Ok(()),
            _ => {
                return Err(Fault::syntax(
                    statement.head.at,
                    "expected an expression for the growth factor or deflator",
                ));
            }
        };
        for name in entries.iter().map(|entry| entry.name.text.as_str()) {
            match self.symbols.get(name) {
                Some((Kind::Trend, i)) => self.growth[i] = (value, operator),
                Some((Kind::Variable, i)) => {
                    let deflator = graph.shift(value, -i32::from(predetermined.contains(&i)));
                    let level = graph.binary(operator, self.meanings[name], deflator);
                    self.meanings.insert(name, level);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// `root` with every trend divided by its present value.
    fn detrend(&self, graph: &mut Graph, root: Id, at: usize) -> Result<Id> {
        if self.growth.is_empty() {
            return Ok(root);
        }
        let mut outcome = Ok(());
        let root = graph.substitute(&[root], |graph, leaf| {
            let Leaf::Dated(Series::Trend(i), date) = leaf else {
                return None;
            };
            let (growth, operator) = self.growth[i as usize];
            let (neutral, inverse) = if operator == Binary::Add {
                (0.0, Binary::Subtract)
            } else {
                (1.0, Binary::Divide)
            };
            let (periods, operator) = if date > 0 {
                (1..=date, operator)
            } else {
                (date + 1..=0, inverse)
            };
            let mut ratio = graph.constant(neutral);
            for period in periods {
                outcome = checked_shift(date, at).and_then(|_| graph.check_size(at));
                outcome.as_ref().ok()?;
                let factor = graph.shift(growth, period);
                ratio = graph.binary(operator, ratio, factor);
            }
            Some(ratio)
        })[0];
        outcome?;
        if has_trend(graph, root) {
            return Err(Fault::unsupported(
                at,
                "the growth factor of a trend in this equation itself has a trend",
            ));
        }
        Ok(root)
    }

    fn define(&mut self, name: &'a Name, value: &Expr, graph: &mut Graph) -> Result<()> {
        if self.meanings.contains_key(name.text.as_str()) {
            let kind = self
                .symbols
                .get(&name.text)
                .map_or("a local", |found| found.0.noun());
            return Err(Fault::name(
                name.at,
                format!("`{name}` is already {kind}, so it cannot be defined with `#`"),
            ));
        }
        let value = lower(value, graph, self)?;
        self.meanings.insert(&name.text, value);
        self.locals.push(&name.text);
        Ok(())
    }

    fn row(&mut self, equation: &Equation, number: String, graph: &mut Graph) -> Result<Row> {
        let mut residual = lower(&equation.left, graph, self)?;
        if let Some(right) = &equation.right {
            let right = lower(right, graph, self)?;
            residual = graph.binary(Binary::Subtract, residual, right);
        }
        graph.check_size(equation.at)?;
        let label = match find(&equation.tags, "name").and_then(Setting::unquoted) {
            Some(name) => format!("{number} ({name})"),
            None => number,
        };
        let residual = self.detrend(graph, residual, equation.at)?;
        Ok(Row {
            label,
            at: equation.at,
            residual: self.with_lags_in_logs(graph, residual),
        })
    }

    /// As in Dynare, the state of a `var(log)` variable is its logarithm.
    fn with_lags_in_logs(&self, graph: &mut Graph, root: Id) -> Id {
        let pairs = &self.symbols.logarithms;
        if pairs.is_empty() {
            return root;
        }
        graph.substitute(&[root], |graph, leaf| {
            let Leaf::Dated(Series::Variable(i), date @ ..0) = leaf else {
                return None;
            };
            let &(_, log) = pairs.iter().find(|pair| pair.0 == i as usize)?;
            let lagged = graph.leaf(variable(log, date));
            Some(graph.unary(Unary::Exp, lagged))
        })[0]
    }
}

fn variable(index: usize, date: i32) -> Leaf {
    Leaf::Dated(Series::Variable(index as u32), date)
}

fn has_trend(graph: &mut Graph, root: Id) -> bool {
    graph
        .leaves(&[root])
        .iter()
        .any(|leaf| matches!(leaf, Leaf::Dated(Series::Trend(_), _)))
}

impl Scope for ModelScope<'_> {
    const DYNAMIC: bool = true;

    fn meaning(&mut self, _: &mut Graph, name: &Name) -> Option<Result<Id>> {
        self.meanings.get(name.text.as_str()).copied().map(Ok)
    }

    fn unknown(&self, name: &Name) -> Fault {
        Fault::name(name.at, format!("`{name}` is not declared"))
            .help("declare it with `var`, `varexo` or `parameters`, or define it with `#` before this equation")
            .suggest(&name.text, self.symbols.names().chain(self.locals.iter().copied()))
    }

    fn call(&mut self, _: &mut Graph, name: &Name, arguments: &[Expr]) -> Result<Id> {
        let external = self.tree.statements.iter().any(|statement| {
            matches!(&statement.body, Body::Skipped(text) if statement.head.text == "external_function" && words(text).any(|word| word == name.text))
        });
        Err(match arguments {
            _ if external => outside_function(name),
            _ if name.is("var_expectation") || name.is("pac_expectation") => {
                Fault::unsupported(name.at, format!("`{name}` is not supported"))
            }
            [date] if date.integer().is_some() => self.unknown(name),
            _ => Fault::name(name.at, format!("unknown function `{name}`"))
                .suggest(&name.text, functions()),
        })
    }

    fn steady_state(&mut self, graph: &mut Graph, at: usize, of: Id) -> Result<Id> {
        let of = self.detrend(graph, of, at)?;
        let resting = self.equations.at_rest(graph, &[of]);
        Ok(graph.substitute(&resting, |graph, leaf| match leaf {
            Leaf::Dated(Series::Variable(i), _) => Some(graph.leaf(Leaf::Level(i))),
            _ => None,
        })[0])
    }

    fn expectation(&mut self, graph: &mut Graph, at: usize, date: i32, of: Id) -> Result<Id> {
        graph.check_size(at)?;
        if has_trend(graph, of) {
            return Err(Fault::unsupported(
                at,
                "the expectation of a variable with a deflator is not supported",
            ));
        }
        if graph.degree(of) == 0 {
            return Ok(of);
        }
        let of = graph.shift(of, -date);
        let equations = &mut self.equations;
        let index = equations
            .expected
            .iter()
            .position(|&known| known == of)
            .unwrap_or_else(|| {
                let resting = equations.at_rest(graph, &[of])[0];
                equations.expected.push(of);
                equations.expected_at.push(at);
                equations.expected_at_rest.push(resting);
                equations.expected.len() - 1
            });
        if index > crate::limits::VARIABLES {
            return Err(Fault::limit(
                at,
                format!(
                    "the model has more than {} expectations",
                    crate::limits::VARIABLES
                ),
            ));
        }
        Ok(graph.leaf(Leaf::Dated(Series::Expectation(index as u32), date)))
    }
}
