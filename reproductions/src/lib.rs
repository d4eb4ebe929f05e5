//! Published results, each recomputed, checked against an oracle and plotted.
//!
//! `docs/architecture.md` describes the outputs, and how to add a result.

pub mod agents;
pub mod bgw;
mod catalogue;
pub mod cerda;
pub mod franco;
pub mod harness;
pub mod herbst;
mod series;
pub mod svensson;

#[cfg(test)]
mod checks;

pub use catalogue::CATALOGUE;
