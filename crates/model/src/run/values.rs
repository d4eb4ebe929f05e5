//! Expressions outside the model, and the statements that assign them.

use std::sync::Arc;

use super::workspace::Value;
use super::{Doubt, Interpreter, Known};
use crate::ErrorKind;
use crate::algebra::{Binary, Graph, Id, Series};
use crate::compile::{Kind, Scope, lower, outside_function};
use crate::fault::{Fault, Result};
use crate::model::History;
use crate::syntax::{Assignment, Expr, Name};
use crate::words::one_keystroke_apart;

/// Every name is a number, so that lowering folds the expression to a constant.
struct Numbers<'a, 'b> {
    interpreter: &'b mut Interpreter<'a>,
    /// MATLAB lines read the workspace, where Dynare's statements read the model's own values.
    matlab: bool,
    /// The doubt that ended the evaluation, if one did.
    doubt: Option<Doubt>,
}

impl Numbers<'_, '_> {
    fn declared(&self, name: &Name) -> Option<Known> {
        let state = &self.interpreter;
        Some(match state.symbols().get(&name.text)? {
            (Kind::Parameter, i) => match &state.parameters[i] {
                Ok(value) if value.is_nan() => Err(Arc::new(Fault::value(
                    name.at,
                    format!("`{name}` is used before it has a value"),
                ))),
                known => known.clone(),
            },
            (Kind::Variable, i) => state
                .steady_failure
                .clone()
                .map_or_else(|| state.variables[i].clone(), Err),
            (Kind::Shock | Kind::Deterministic, i) => state.exogenous[i].clone(),
            (Kind::Trend, _) => return None,
        })
    }

    fn constant(&mut self, graph: &mut Graph, known: Known) -> Result<Id> {
        known
            .map(|value| graph.constant(value))
            .map_err(|doubt| Fault::clone(self.doubt.insert(doubt)))
    }
}

impl Scope for Numbers<'_, '_> {
    fn meaning(&mut self, graph: &mut Graph, name: &Name) -> Option<Result<Id>> {
        let text = name.text.as_str();
        self.interpreter.unread.remove(text);
        let copy = self.interpreter.workspace.number(text);
        let built_in = match text {
            "pi" => Some(Ok(std::f64::consts::PI)),
            "eps" => Some(Ok(f64::EPSILON)),
            "true" => Some(Ok(1.0)),
            "false" => Some(Ok(0.0)),
            "M_.params" => None,
            "M_.param_nbr" => Some(Ok(self.interpreter.parameters.len() as f64)),
            _ if matches!(self.interpreter.workspace.get(text), Some(Value::Array(..))) => None,
            _ if text.contains('.') => Some(Err(Arc::new(Fault::unsupported(
                name.at,
                format!("only MATLAB knows `{name}`"),
            )))),
            _ => None,
        };
        let known = match self.interpreter.symbols().get(text) {
            Some((Kind::Parameter, _)) if self.matlab => copy.or_else(|| self.declared(name)),
            _ if self.matlab => copy.or(built_in),
            _ => self.declared(name).or(copy).or(built_in),
        };
        known.map(|known| self.constant(graph, known))
    }

    fn unknown(&self, name: &Name) -> Fault {
        let state = &self.interpreter;
        if state.workspace.has(&name.text) || name.text == "M_.params" {
            return Fault::unsupported(name.at, format!("`{name}` is not a single number"));
        }
        if let Some(doubt) = &state.workspace.doubt {
            return doubt.within(&format!("`{name}` is not set in this file"));
        }
        let fault = Fault::name(
            name.at,
            format!("`{name}` is neither declared nor assigned before this line"),
        );
        if self.matlab {
            return fault;
        }
        fault.suggest(
            &name.text,
            state.symbols().names().chain(state.workspace.names()),
        )
    }

    fn call(&mut self, graph: &mut Graph, name: &Name, arguments: &[Expr]) -> Result<Id> {
        if let ("M_.params", [place]) = (name.text.as_str(), arguments) {
            let place = lower(place, graph, self)?;
            let place = graph.value(place).filter(|x| x.fract() == 0.0 && *x >= 1.0);
            let parameters = &self.interpreter.symbols().parameters;
            let symbol = place.and_then(|place| parameters.get(place as usize - 1));
            let known = symbol.and_then(|symbol| {
                self.declared(&Name {
                    text: symbol.name.clone(),
                    at: name.at,
                })
            });
            let fault = || Fault::unsupported(name.at, "`M_.params` has no such element");
            return self.constant(graph, known.ok_or_else(fault)?);
        }
        let workspace = &self.interpreter.workspace;
        if let Some(Value::Array(rows, numbers)) = workspace.get(&name.text).cloned() {
            let mut places = Vec::new();
            for argument in arguments {
                let place = lower(argument, graph, self)?;
                places.push(graph.value(place).filter(|x| x.fract() == 0.0 && *x >= 1.0));
            }
            let place = match places[..] {
                [Some(i)] => Some(i),
                [Some(i), Some(j)] if i <= rows as f64 => Some(i + (j - 1.0) * rows as f64),
                _ => None,
            };
            let number = place.and_then(|place| numbers.get(place as usize - 1));
            let fault = || Fault::unsupported(name.at, format!("`{name}` has no such element"));
            return Ok(graph.constant(*number.ok_or_else(fault)?));
        }
        let text = |argument: &Expr| match argument {
            Expr::Text(text) => Some(text.text.clone()),
            Expr::Name(name) => match workspace.get(&name.text)? {
                Value::Text(text) => Some(text.clone()),
                _ => None,
            },
            _ => None,
        };
        let known = match (name.text.as_str(), arguments) {
            ("get_param_by_name", [Expr::Text(parameter)]) => self.declared(parameter),
            ("strcmpi", [a, b]) => {
                (text(a).zip(text(b))).map(|(a, b)| Ok(f64::from(a.eq_ignore_ascii_case(&b))))
            }
            ("isequal", [a, b]) if text(a).is_none() && text(b).is_none() => {
                let (a, b) = (lower(a, graph, self)?, lower(b, graph, self)?);
                return Ok(graph.binary(Binary::Equal, a, b));
            }
            ("strcmp" | "isequal", [a, b]) => {
                text(a).zip(text(b)).map(|(a, b)| Ok(f64::from(a == b)))
            }
            ("length" | "numel", [Expr::Name(of)])
            | ("size", [Expr::Name(of), Expr::Number(1.0)])
                if of.text == "M_.params" || of.text == "M_.param_names" =>
            {
                Some(Ok(self.interpreter.parameters.len() as f64))
            }
            _ => None,
        };
        self.constant(graph, known.ok_or_else(|| outside_function(name))?)
    }
}

impl<'a> Interpreter<'a> {
    /// The value of an expression at `at`. The outer error is a mistake in the expression itself.
    pub(super) fn evaluate(&mut self, expr: &Expr, at: usize, matlab: bool) -> Result<Known> {
        let mut graph = Graph::default();
        let mut scope = Numbers {
            interpreter: self,
            matlab,
            doubt: None,
        };
        let lowered = lower(expr, &mut graph, &mut scope);
        let value = match (lowered.map(|id| graph.value(id)), scope.doubt) {
            (Ok(Some(value)), _) if !value.is_nan() => Ok(value),
            (Ok(_), _) => Err(Arc::new(Fault::value(at, "this is not a real number"))),
            (Err(_), Some(doubt)) => Err(doubt),
            (Err(fault), None) if matlab || fault.kind == ErrorKind::Unsupported => {
                Err(Arc::new(fault))
            }
            (Err(fault), None) => return Err(fault),
        };
        Ok(self.conditional(at).map_or(value, Err))
    }

    /// The doubt over whatever is set at `at`, if that is inside MATLAB control flow.
    pub(super) fn conditional(&self, at: usize) -> Option<Doubt> {
        self.control.first().map(|_| {
            let fault = Fault::unsupported(
                at,
                "this is inside a MATLAB loop or condition, which is not run",
            );
            Arc::new(fault.help("use the macro processor's `@#if` or `@#for` instead"))
        })
    }

    pub(super) fn set_parameter(&mut self, index: usize, value: Known) {
        if self.fixed[index].is_none() {
            self.parameters[index] = value;
        }
    }

    pub(super) fn assign(&mut self, name: &'a Name, expr: &Expr) -> Result<()> {
        let index = self.symbols().index_of(name, Kind::Parameter).map_err(|fault| {
            fault.help("equations belong between `model;` and `end;`, and starting values in `initval`")
        })?;
        let value = self.evaluate(expr, name.at, false)?;
        self.set_parameter(index, value);
        self.origins.assign(name, expr);
        self.workspace
            .set_number(&name.text, self.parameters[index].clone());
        Ok(())
    }

    fn series(&self, entry: &Assignment) -> Result<(Kind, usize)> {
        match &entry.targets[..] {
            [name] => self
                .symbols()
                .among(name, &[Kind::Variable, Kind::Shock, Kind::Deterministic]),
            several => Err(Fault::syntax(
                several[0].at,
                "only `steady_state_model` assigns several names at once",
            )),
        }
    }

    /// Also `endval`, which replaces the point that Dynare's commands start from.
    pub(super) fn initval(&mut self, entries: &[Assignment]) -> Result<()> {
        self.steady_failure = None;
        for entry in entries {
            let (kind, index) = self.series(entry)?;
            let value = self.evaluate(&entry.value, entry.targets[0].at, false)?;
            if kind == Kind::Variable {
                self.initval[index] = *value.as_ref().unwrap_or(&f64::NAN);
                self.variables[index] = value;
            } else {
                self.origins.assign(&entry.targets[0], &entry.value);
                self.exogenous[index] = value;
            }
        }
        Ok(())
    }

    pub(super) fn histval(&mut self, entries: &[Assignment]) -> Result<()> {
        self.history = Ok(Some(History::new()));
        for entry in entries {
            let (kind, index) = self.series(entry)?;
            let (at, date) = (entry.targets[0].at, entry.date.unwrap_or(0));
            if date > 0 && kind == Kind::Variable {
                return Err(Fault::value(at, "`histval` sets period 0 and earlier ones"));
            }
            let series = if kind == Kind::Variable {
                Series::Variable
            } else {
                Series::Shock
            };
            match (self.evaluate(&entry.value, at, false)?, &mut self.history) {
                (Ok(value), history) if value.is_infinite() => {
                    *history = Err(Fault::value(at, "this value is infinite").into());
                }
                (Ok(value), Ok(Some(history))) => {
                    history.insert((series(index as u32), date), value);
                    let mut pairs = self.program.structure.symbols.logarithms.iter();
                    if let Some(pair) = pairs.find(|pair| kind == Kind::Variable && pair.0 == index)
                    {
                        history.insert((series(pair.1 as u32), date), value.ln());
                    }
                }
                (Err(doubt), history) => *history = Err(doubt),
                _ => {}
            }
        }
        Ok(())
    }

    /// Unused assignments to names that are all but a parameter's: that parameter, the name, its place.
    pub(super) fn near_misses(&self) -> Vec<(usize, &'a str, usize)> {
        const EXAMINED: usize = 100;
        let mut unread: Vec<(usize, &str)> =
            self.unread.iter().map(|(&name, &at)| (at, name)).collect();
        unread.sort_unstable();
        let near = |(at, name): (usize, &'a str)| {
            let close = |known: &str| {
                known.eq_ignore_ascii_case(name)
                    || (name.len() > 2 && one_keystroke_apart(known, name))
            };
            let index = self
                .symbols()
                .parameters
                .iter()
                .position(|symbol| close(&symbol.name))?;
            Some((index, name, at))
        };
        unread.into_iter().take(EXAMINED).filter_map(near).collect()
    }
}
