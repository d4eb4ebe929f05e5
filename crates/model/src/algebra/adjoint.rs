//! The way back through a program's instructions, from its outputs to its inputs.

use super::{Assembler, Graph, Id, Node, Routine};

/// The registers of a result, of one of its operands, and of the derivative between them.
struct Link {
    result: u32,
    operand: u32,
    slope: u32,
}

/// The derivatives of some nodes that an [`Assembler`] has computed.
pub struct Adjoint {
    /// It fills the slopes' registers, once the nodes have their values.
    pub slopes: Routine,
    /// In the order of their results.
    links: Vec<Link>,
}

impl Adjoint {
    pub fn new(assembler: &mut Assembler, graph: &mut Graph, roots: &[Id]) -> Self {
        let mut found: Vec<[Id; 3]> = Vec::new();
        for id in graph.reach(roots) {
            match graph.node(id) {
                Node::Unary(function, x) => found.push([id, x, graph.slope(function, x, id)]),
                Node::Binary(operator, a, b) => {
                    for (operand, first) in [(a, true), (b, false)] {
                        if graph.value(operand).is_none() {
                            found.push([id, operand, graph.partial(operator, [a, b, id], first)]);
                        }
                    }
                }
                Node::Constant(_) | Node::Leaf(_) => {}
            }
        }
        let slopes = assembler.compute(graph, &Vec::from_iter(found.iter().map(|ids| ids[2])));
        let places = assembler.places(found.as_flattened());
        let link = |places: &[usize; 3]| {
            let [result, operand, slope] = places.map(|place| place as u32);
            Link {
                result,
                operand,
                slope,
            }
        };
        let mut links: Vec<Link> = places.as_chunks().0.iter().map(link).collect();
        links.sort_by_key(|link| link.result);
        Self { slopes, links }
    }

    /// Passes the weights of the results in these registers on to what they were computed from.
    pub fn sweep(&self, results: std::ops::Range<usize>, registers: &[f64], weights: &mut [f64]) {
        let place = |end: usize| (self.links).partition_point(|link| (link.result as usize) < end);
        for link in self.links[place(results.start)..place(results.end)]
            .iter()
            .rev()
        {
            weights[link.operand as usize] +=
                weights[link.result as usize] * registers[link.slope as usize];
        }
    }
}
