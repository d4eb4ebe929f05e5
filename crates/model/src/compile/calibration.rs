//! `steady_state_model`: assignments to variables, parameters and temporaries, as one tape.

use std::collections::HashMap;

use super::{Kind, Scope, Symbols, lower, parameters_in};
use crate::ErrorKind;
use crate::algebra::{Graph, Id, Leaf, Point, Replay, Tape, Unary};
use crate::fault::{Fault, Note, Result, list};
use crate::syntax::{Assignment, Body, Name, Tree};

pub struct Calibration {
    /// The parameters that it reads before it sets them.
    pub needed: Vec<usize>,
    /// The variables that it reads before it sets them.
    pub inputs: Vec<usize>,
    /// Each name assigned, with its kind and index if it is declared.
    targets: Vec<(Name, Option<(Kind, usize)>)>,
    parameters_set: Vec<bool>,
    tape: Tape,
}

/// MATLAB code that gives Dynare the steady state, and is not run.
#[derive(Clone)]
pub struct MatlabSteadyState {
    pub at: usize,
    /// What to call it.
    pub name: String,
    /// How it may change the parameters, to follow "it".
    pub calibrates: Option<String>,
}

pub enum Block {
    Absent,
    Formulas(Calibration),
    Matlab(MatlabSteadyState),
}

struct Assigned<'a> {
    symbols: &'a Symbols,
    values: HashMap<&'a str, Id>,
    /// Variables read before the block sets them.
    early: Vec<Name>,
}

impl Scope for Assigned<'_> {
    fn meaning(&mut self, graph: &mut Graph, name: &Name) -> Option<Result<Id>> {
        if let Some(&value) = self.values.get(name.text.as_str()) {
            return Some(Ok(value));
        }
        let leaf = match self.symbols.get(&name.text) {
            Some((Kind::Parameter, i)) => Leaf::Parameter(i as u32),
            Some((Kind::Shock | Kind::Deterministic, i)) => Leaf::Exogenous(i as u32),
            Some((Kind::Variable, i)) => {
                if self.early.iter().all(|known| known.text != name.text) {
                    self.early.push(name.clone());
                }
                Leaf::Level(i as u32)
            }
            None if name.text == "pi" => return Some(Ok(graph.constant(std::f64::consts::PI))),
            Some((Kind::Trend, _)) | None => return None,
        };
        Some(Ok(graph.leaf(leaf)))
    }

    fn unknown(&self, name: &Name) -> Fault {
        let mut temporaries: Vec<&str> = self.values.keys().copied().collect();
        temporaries.sort_unstable();
        Fault::name(
            name.at,
            format!("`{name}` is neither declared nor assigned earlier in this block"),
        )
        .suggest(&name.text, self.symbols.names().chain(temporaries))
    }
}

impl Calibration {
    /// A `conditional` block is meant to read variables that it has not set: a planner's instruments.
    pub fn read(
        tree: &Tree,
        symbols: &Symbols,
        fixed: &[Option<f64>],
        conditional: bool,
        notes: &mut Vec<Note>,
    ) -> Result<Block> {
        let mut present = false;
        let mut assignments: Vec<&Assignment> = Vec::new();
        for statement in &tree.statements {
            if let (Body::Assignments(entries), "steady_state_model") =
                (&statement.body, statement.head.text.as_str())
            {
                present = true;
                assignments.extend(entries);
            }
        }
        if !present {
            return Ok(Block::Absent);
        }
        let mut graph = Graph::default();
        let mut scope = Assigned {
            symbols,
            values: HashMap::new(),
            early: Vec::new(),
        };
        let (mut targets, mut outputs, mut failure) = (Vec::new(), Vec::new(), None);
        let mut parameters_set = vec![false; symbols.parameters.len()];
        for assignment in assignments {
            let value = match lower(&assignment.value, &mut graph, &mut scope) {
                Err(fault) if fault.kind == ErrorKind::Unsupported => {
                    failure.get_or_insert(fault);
                    graph.constant(f64::NAN)
                }
                Ok(_) if assignment.targets.len() > 1 => {
                    return Err(Fault::syntax(
                        assignment.targets[0].at,
                        "one value is assigned to several names",
                    ));
                }
                other => other?,
            };
            for name in &assignment.targets {
                let declared = symbols.get(&name.text);
                match declared {
                    Some((Kind::Parameter, i)) if fixed[i].is_some() => continue,
                    Some((Kind::Parameter, i)) => parameters_set[i] = true,
                    Some((Kind::Variable, _)) | None => {}
                    Some((kind, _)) => {
                        let message = format!(
                            "`{name}` is {}, which `steady_state_model` cannot set",
                            kind.noun()
                        );
                        return Err(
                            Fault::name(name.at, message).help("give it a value in `initval`")
                        );
                    }
                }
                scope.values.insert(&name.text, value);
                targets.push((name.clone(), declared));
                outputs.push(value);
            }
        }
        if let Some(fault) = failure {
            let set = (symbols.parameters.iter().zip(parameters_set))
                .filter_map(|(symbol, is_set)| is_set.then_some(symbol.name.as_str()));
            let set = Some(list(set)).filter(|names| !names.is_empty());
            return Ok(Block::Matlab(MatlabSteadyState {
                at: fault.at,
                name: "a `steady_state_model` block with MATLAB in it".to_owned(),
                calibrates: set.map(|names| format!("sets {names}")),
            }));
        }
        for &(level, log) in &symbols.logarithms {
            let [name, text] = [level, log].map(|i| &symbols.variables[i].name);
            let given = (scope.values.get(name.as_str()).copied())
                .unwrap_or_else(|| graph.leaf(Leaf::Level(level as u32)));
            let (text, at) = (text.clone(), symbols.declared_at(text));
            targets.push((Name { text, at }, Some((Kind::Variable, log))));
            outputs.push(graph.unary(Unary::Log, given));
        }
        if let Some(first) = scope.early.first().filter(|_| !conditional) {
            let names = list(scope.early.iter().map(|name| name.text.as_str()));
            let message = format!(
                "`steady_state_model` reads {names} before setting it; the value is that of `initval`, or zero"
            );
            notes.push(Note {
                at: first.at,
                message,
            });
        }
        let needed = parameters_in(&mut graph, &outputs);
        let tape = Tape::new(&mut graph, &outputs);
        Ok(Block::Formulas(Self {
            needed,
            inputs: scope
                .early
                .iter()
                .filter_map(|name| Some(symbols.get(&name.text)?.1))
                .collect(),
            targets,
            parameters_set,
            tape,
        }))
    }

    pub fn sets_parameter(&self, index: usize) -> bool {
        self.parameters_set[index]
    }

    pub fn sets_variable(&self, index: usize) -> bool {
        self.targets
            .iter()
            .any(|target| target.1 == Some((Kind::Variable, index)))
    }

    /// Carries out the assignments on expressions.
    pub fn replay(&self, replay: &mut Replay) {
        let values = replay.run(&self.tape);
        for (target, value) in self.targets.iter().zip(values) {
            match target.1 {
                Some((Kind::Parameter, i)) => replay.parameters[i] = value,
                Some((_, i)) => replay.variables[i] = value,
                None => continue,
            }
            replay.guards.push(value);
        }
    }

    /// Carries out the assignments. All are made even if one is not a number, which is the error.
    pub fn apply(
        &self,
        parameters: &mut [f64],
        variables: &mut [f64],
        exogenous: &[f64],
    ) -> Result<()> {
        let values = self.tape.evaluate(Point {
            parameters,
            variables,
            exogenous,
        });
        let mut declared_failed = false;
        for (target, &value) in self.targets.iter().zip(&values) {
            match target.1 {
                Some((Kind::Parameter, i)) => parameters[i] = value,
                Some((_, i)) => variables[i] = value,
                None => continue,
            }
            declared_failed |= !value.is_finite();
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(first) if declared_failed => {
                let name = &self.targets[first].0;
                let what = if values[first].is_nan() {
                    "not a real number"
                } else {
                    "infinite"
                };
                Err(Fault::new(
                    ErrorKind::SteadyState,
                    name.at,
                    format!("in `steady_state_model`, `{name}` is {what}"),
                ))
            }
            _ => Ok(()),
        }
    }
}
