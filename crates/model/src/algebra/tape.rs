//! A straight list of operations that evaluates some expressions at a steady state.

use super::{Binary, Graph, Id, Leaf, Node, Series, Unary};

/// The values that a tape reads. A series has the same value at every date.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub parameters: &'a [f64],
    pub variables: &'a [f64],
    pub exogenous: &'a [f64],
}

enum Operation {
    Constant(f64),
    Parameter(u32),
    Variable(u32),
    Exogenous(u32),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
}

pub struct Tape {
    operations: Vec<Operation>,
    outputs: Vec<usize>,
}

impl Tape {
    /// Expectations and trends must have been substituted out of `outputs`.
    pub fn new(graph: &mut Graph, outputs: &[Id]) -> Self {
        let reached = graph.reach(outputs);
        let place = |id| graph.place(id) as u32;
        let operation = |&id| match graph.node(id) {
            Node::Constant(bits) => Operation::Constant(f64::from_bits(bits)),
            Node::Leaf(Leaf::Parameter(i)) => Operation::Parameter(i),
            Node::Leaf(Leaf::Level(i) | Leaf::Dated(Series::Variable(i), _)) => {
                Operation::Variable(i)
            }
            Node::Leaf(Leaf::Exogenous(i) | Leaf::Dated(Series::Shock(i), _)) => {
                Operation::Exogenous(i)
            }
            Node::Leaf(Leaf::Dated(..)) => Operation::Constant(f64::NAN),
            Node::Unary(function, x) => Operation::Unary(function, place(x)),
            Node::Binary(operator, a, b) => Operation::Binary(operator, place(a), place(b)),
        };
        Self {
            operations: reached.iter().map(operation).collect(),
            outputs: outputs.iter().map(|&id| graph.place(id)).collect(),
        }
    }

    pub fn length(&self) -> usize {
        self.operations.len()
    }

    pub fn evaluate(&self, point: Point) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.operations.len());
        for operation in &self.operations {
            values.push(match *operation {
                Operation::Constant(value) => value,
                Operation::Parameter(i) => point.parameters[i as usize],
                Operation::Variable(i) => point.variables[i as usize],
                Operation::Exogenous(i) => point.exogenous[i as usize],
                Operation::Unary(function, x) => function.apply(values[x as usize]),
                Operation::Binary(operator, a, b) => {
                    operator.apply(values[a as usize], values[b as usize])
                }
            });
        }
        self.outputs.iter().map(|&place| values[place]).collect()
    }
}

/// Runs tapes on expressions in place of numbers, which joins them and folds what is constant.
pub struct Replay {
    pub graph: Graph,
    pub parameters: Vec<Id>,
    pub variables: Vec<Id>,
    exogenous: Vec<Id>,
    /// The results are those of the tapes only where these are finite, since `0*x` is folded to 0.
    pub guards: Vec<Id>,
}

impl Replay {
    pub fn new(parameters: &[f64], variables: &[f64], exogenous: &[f64]) -> Self {
        let mut graph = Graph::default();
        let mut constants = |values: &[f64]| values.iter().map(|&x| graph.constant(x)).collect();
        Self {
            parameters: constants(parameters),
            variables: constants(variables),
            exogenous: constants(exogenous),
            guards: Vec::new(),
            graph,
        }
    }

    pub fn run(&mut self, tape: &Tape) -> Vec<Id> {
        let mut ids: Vec<Id> = Vec::with_capacity(tape.operations.len());
        for operation in &tape.operations {
            ids.push(match *operation {
                Operation::Constant(value) => self.graph.constant(value),
                Operation::Parameter(i) => self.parameters[i as usize],
                Operation::Variable(i) => self.variables[i as usize],
                Operation::Exogenous(i) => self.exogenous[i as usize],
                Operation::Unary(function, x) => self.graph.unary(function, ids[x as usize]),
                Operation::Binary(operator, a, b) => {
                    self.binary(operator, ids[a as usize], ids[b as usize])
                }
            });
        }
        tape.outputs.iter().map(|&place| ids[place]).collect()
    }

    fn binary(&mut self, operator: Binary, a: Id, b: Id) -> Id {
        let graph = &mut self.graph;
        let result = graph.binary(operator, a, b);
        let is_constant = |id| graph.value(id).is_some();
        let is_shut = operator == Binary::Gate && graph.value(a) == Some(0.0);
        if is_constant(result) && !(is_constant(a) && is_constant(b)) && !is_shut {
            self.guards.extend([a, b]);
            if operator == Binary::Divide {
                let one = graph.constant(1.0);
                self.guards.push(graph.binary(operator, one, b));
            }
        }
        result
    }
}
