//! Text to syntax tree, and back.

mod blocks;
mod cursor;
mod directive;
mod expression;
mod keywords;
mod matlab;
mod print;
mod statement;
mod tree;

pub use directive::{AgentClauses, default_agent, named_agent};
pub use statement::parse;
pub use tree::*;
