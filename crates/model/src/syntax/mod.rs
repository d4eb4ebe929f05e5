//! Text to syntax tree, and back.

mod blocks;
mod cursor;
mod directive;
mod edits;
mod expression;
mod keywords;
mod matlab;
mod print;
mod statement;
mod tree;

pub use directive::{AgentClauses, default_agent, named_agent};
pub use matlab::{matlab_expression, matlab_statements};
pub use statement::parse;
pub use tree::*;
