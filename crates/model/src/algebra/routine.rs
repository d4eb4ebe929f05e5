//! Expressions as instructions on one array of numbers, for evaluation without allocation.

use std::collections::{HashMap, HashSet};

use super::{Binary, Graph, Id, Node, Unary, net};

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy)]
struct Instruction {
    operation: Operation,
    operands: [u32; 2],
    result: u32,
}

pub struct Routine(Vec<Instruction>);

impl Routine {
    pub fn run(&self, registers: &mut [f64]) {
        for instruction in &self.0 {
            let [a, b] = instruction.operands.map(|i| registers[i as usize]);
            registers[instruction.result as usize] = match instruction.operation {
                Operation::Add => net(a, b),
                Operation::Subtract => net(a, -b),
                Operation::Multiply => a * b,
                Operation::Divide => a / b,
                Operation::Negate => -a,
                Operation::Unary(function) => function.apply(a),
                Operation::Binary(operator) => operator.apply(a, b),
            };
        }
    }

    /// The instructions that do not depend on the registers `inputs`, and those that do.
    pub fn split(self, inputs: &[usize]) -> (Self, Self) {
        let mut moving: HashSet<u32> = inputs.iter().map(|&i| i as u32).collect();
        let (dependent, constant) = self.0.into_iter().partition(|instruction| {
            instruction.operands.iter().any(|i| moving.contains(i))
                && moving.insert(instruction.result)
        });
        (Self(constant), Self(dependent))
    }
}

/// Writes routines that are run in the order written. Each uses what the earlier ones computed.
#[derive(Default)]
pub struct Assembler {
    /// The registers before any routine has run.
    pub registers: Vec<f64>,
    places: HashMap<Id, usize>,
}

impl Assembler {
    /// Gives a node the next register. A leaf that is not given one is NaN.
    pub fn allocate(&mut self, id: Id, value: f64) -> usize {
        self.places.insert(id, self.registers.len());
        self.registers.push(value);
        self.registers.len() - 1
    }

    /// The registers of nodes that have been computed.
    pub fn places(&self, ids: &[Id]) -> Vec<usize> {
        ids.iter().map(|id| self.places[id]).collect()
    }

    pub fn compute(&mut self, graph: &mut Graph, roots: &[Id]) -> Routine {
        let mut instructions = Vec::new();
        for id in graph.reach(roots) {
            if self.places.contains_key(&id) {
                continue;
            }
            let result = self.allocate(id, graph.value(id).unwrap_or(f64::NAN)) as u32;
            let (operation, operands) = match graph.node(id) {
                Node::Constant(_) | Node::Leaf(_) => continue,
                Node::Unary(Unary::Negate, x) => (Operation::Negate, [x, x]),
                Node::Unary(function, x) => (Operation::Unary(function), [x, x]),
                Node::Binary(Binary::Add, a, b) => (Operation::Add, [a, b]),
                Node::Binary(Binary::Subtract, a, b) => (Operation::Subtract, [a, b]),
                Node::Binary(Binary::Multiply, a, b) => (Operation::Multiply, [a, b]),
                Node::Binary(Binary::Divide, a, b) => (Operation::Divide, [a, b]),
                Node::Binary(operator, a, b) => (Operation::Binary(operator), [a, b]),
            };
            instructions.push(Instruction {
                operation,
                operands: operands.map(|operand| self.places[&operand] as u32),
                result,
            });
        }
        Routine(instructions)
    }
}
