//! Text to syntax tree, and back.

mod blocks;
mod cursor;
mod expression;
mod keywords;
mod matlab;
mod print;
mod statement;
mod tree;

pub use statement::parse;
pub use tree::*;
