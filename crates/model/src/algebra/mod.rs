//! Expressions as a shared graph, their exact derivatives, and tapes that evaluate them.
//!
//! A node comes after its operands, so every pass is a loop and none recurses.

mod adjoint;
mod derivative;
mod function;
mod graph;
mod routine;
mod tape;

pub use adjoint::Adjoint;
pub use function::{Binary, Unary, net};
pub use graph::{Graph, Id, Leaf, Node, Series};
pub use routine::{Assembler, Routine};
pub use tape::{Point, Replay, Tape};
