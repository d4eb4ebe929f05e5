//! Expressions in which equal parts are stored once.

use std::collections::HashMap;

use super::{Binary, Unary};
use crate::fault::{Fault, Result};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Something that has a value in each period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Series {
    Variable(u32),
    Shock(u32),
    /// The agents' expectation of an expression, in the period in which they form it.
    Expectation(u32),
    Trend(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    Parameter(u32),
    /// The steady state of a variable.
    Level(u32),
    /// The steady state of a shock or of a deterministic exogenous variable.
    Exogenous(u32),
    /// A series at a lead or lag. Derivatives are taken with respect to these alone.
    Dated(Series, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of a number.
    Constant(u64),
    Leaf(Leaf),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

/// The degree of whatever is neither constant, linear nor quadratic.
const HIGHER: u8 = 3;

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    degrees: Vec<u8>,
    known: HashMap<Node, Id>,
    /// The last traversal that reached each node, and the node's place in it.
    marks: Vec<(u32, u32)>,
    traversal: u32,
    work: usize,
}

impl Graph {
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    /// The degree as a polynomial in the dated series, up to 3 for anything above quadratic.
    pub fn degree(&self, id: Id) -> u8 {
        self.degrees[id.index()]
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Refuses to go on once the graph has cost more than any real model does.
    pub fn check_size(&self, at: usize) -> Result<()> {
        if self.work <= limits::OPERATIONS {
            return Ok(());
        }
        let message = format!(
            "the equations and their derivatives take more than {} operations",
            limits::OPERATIONS
        );
        Err(Fault::limit(at, message))
    }

    fn insert(&mut self, node: Node, degree: u8) -> Id {
        self.work += 1;
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.degrees.push(degree.min(HIGHER));
            self.marks.push((0, 0));
            Id(self.nodes.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.insert(Node::Constant(value.to_bits()), 0)
    }

    pub fn leaf(&mut self, leaf: Leaf) -> Id {
        self.insert(Node::Leaf(leaf), u8::from(matches!(leaf, Leaf::Dated(..))))
    }

    pub fn unary(&mut self, function: Unary, x: Id) -> Id {
        match (function, self.node(x)) {
            (_, Node::Constant(bits)) => self.constant(function.apply(f64::from_bits(bits))),
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) => inner,
            (Unary::Negate, _) => self.insert(Node::Unary(function, x), self.degree(x)),
            _ => self.insert(Node::Unary(function, x), HIGHER * self.degree(x)),
        }
    }

    /// The operation, simplified as Dynare does: `x - x` is 0, and `x/x` is 1.
    pub fn binary(&mut self, operator: Binary, a: Id, b: Id) -> Id {
        use Binary::{Add, Divide, Gate, Multiply, Power, Subtract};
        let (left, right) = (self.degree(a), self.degree(b));
        let degree = match (operator, self.value(a), self.value(b)) {
            (_, Some(x), Some(y)) => return self.constant(operator.apply(x, y)),
            (Add, Some(0.0), _)
            | (Multiply | Gate, Some(1.0), _)
            | (Multiply | Gate, _, Some(0.0)) => return b,
            (Add | Subtract, _, Some(0.0))
            | (Multiply | Gate | Divide | Power, _, Some(1.0))
            | (Multiply | Gate | Divide, Some(0.0), _) => return a,
            (Subtract, Some(0.0), _) | (Multiply, Some(-1.0), _) => {
                return self.unary(Unary::Negate, b);
            }
            (Subtract, ..) if a == b => return self.constant(0.0),
            (Divide, ..) if a == b => return self.constant(1.0),
            (Power, _, Some(0.0)) => return self.constant(1.0),
            (Add | Subtract, ..) => left.max(right),
            (Multiply | Gate, ..) => left + right,
            (Divide, ..) => left + HIGHER * right,
            (Power, _, Some(2.0)) => 2 * left,
            _ => HIGHER * (left + right),
        };
        self.insert(Node::Binary(operator, a, b), degree)
    }

    /// The nodes under `roots`, operands first. [`Self::place`] then finds a node in this list.
    pub fn reach(&mut self, roots: &[Id]) -> Vec<Id> {
        self.reach_from_degree(roots, 0)
    }

    /// The same, without the nodes below a degree.
    pub fn reach_from_degree(&mut self, roots: &[Id], lowest: u8) -> Vec<Id> {
        self.traversal += 1;
        let (mut pending, mut found) = (roots.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            if self.degree(id) < lowest || self.marks[id.index()].0 == self.traversal {
                continue;
            }
            self.marks[id.index()].0 = self.traversal;
            found.push(id);
            match self.node(id) {
                Node::Unary(_, x) => pending.push(x),
                Node::Binary(_, a, b) => pending.extend([a, b]),
                Node::Constant(_) | Node::Leaf(_) => {}
            }
        }
        found.sort_unstable();
        for (place, id) in found.iter().enumerate() {
            self.marks[id.index()].1 = place as u32;
        }
        self.work += found.len();
        found
    }

    pub fn place(&self, id: Id) -> usize {
        self.marks[id.index()].1 as usize
    }

    pub fn leaves(&mut self, roots: &[Id]) -> Vec<Leaf> {
        let reached = self.reach(roots);
        let leaf = |&id| match self.node(id) {
            Node::Leaf(leaf) => Some(leaf),
            _ => None,
        };
        reached.iter().filter_map(leaf).collect()
    }

    /// `roots` with some leaves replaced. `replace` may itself traverse the graph.
    pub fn substitute(
        &mut self,
        roots: &[Id],
        mut replace: impl FnMut(&mut Self, Leaf) -> Option<Id>,
    ) -> Vec<Id> {
        let leaves = self.leaves(roots);
        let replacements: Vec<_> = leaves.into_iter().map(|leaf| replace(self, leaf)).collect();
        if replacements.iter().all(Option::is_none) {
            return roots.to_vec();
        }
        let mut replacements = replacements.into_iter();
        let mut images: Vec<Id> = Vec::new();
        for id in self.reach(roots) {
            let image = match self.node(id) {
                Node::Constant(_) => id,
                Node::Leaf(_) => replacements.next().flatten().unwrap_or(id),
                Node::Unary(function, x) => self.unary(function, images[self.place(x)]),
                Node::Binary(operator, a, b) => {
                    self.binary(operator, images[self.place(a)], images[self.place(b)])
                }
            };
            images.push(image);
        }
        roots.iter().map(|&root| images[self.place(root)]).collect()
    }

    /// `root`, some periods later.
    pub fn shift(&mut self, root: Id, periods: i32) -> Id {
        if periods == 0 {
            return root;
        }
        self.substitute(&[root], |graph, leaf| match leaf {
            Leaf::Dated(series, date) => {
                Some(graph.leaf(Leaf::Dated(series, date.saturating_add(periods))))
            }
            _ => None,
        })[0]
    }

    /// The size that each of `roots` would have if no terms cancelled. Rounding is proportional to it.
    pub fn gross(&mut self, roots: &[Id]) -> Vec<Id> {
        use Binary::{Add, Divide, Multiply, Subtract};
        let one = self.constant(1.0);
        let mut sizes: Vec<Id> = Vec::new();
        for id in self.reach(roots) {
            let of = |operand| sizes[self.place(operand)];
            let size = match self.node(id) {
                Node::Unary(Unary::Negate, x) => of(x),
                Node::Binary(Add | Subtract, a, b) => self.binary(Add, of(a), of(b)),
                Node::Binary(Multiply, a, b) => self.binary(Multiply, of(a), of(b)),
                Node::Binary(Divide, a, b) => {
                    let (above, below) = (of(a), self.unary(Unary::Abs, b));
                    self.binary(Divide, above, below)
                }
                Node::Unary(Unary::Log | Unary::Log10, _) => {
                    let size = self.unary(Unary::Abs, id);
                    self.binary(Add, size, one)
                }
                _ => self.unary(Unary::Abs, id),
            };
            sizes.push(size);
        }
        roots.iter().map(|&root| sizes[self.place(root)]).collect()
    }
}
