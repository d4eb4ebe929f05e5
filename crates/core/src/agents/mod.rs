//! Economies with several agents, who know different things.
//!
//! Each equation is its full-information version plus a wedge: the agent's error about the terms
//! under the expectation, negated. Given the wedges, the economy is solved exactly ([`system`]).
//! Given the economy, each agent's filter ([`filter`]) implies new wedges ([`residual`]). Errors are
//! stationary even where variables are not, so the wedges can be kept on few states by balanced
//! truncation while [`iteration`] looks for the fixed point.

mod correction;
mod filter;
mod hierarchy;
mod idiosyncratic;
mod iteration;
mod model;
mod processes;
mod renewal;
mod residual;
mod response;
mod search;
mod signals;
mod solution;
mod system;
mod wedges;

pub use model::AgentsModel;
pub use solution::{AgentsSolution, Approximation, SecondStart};
