//! Economies whose agents estimate the state, and act on their estimates.

mod economy;
mod filter;

pub use economy::{Economy, FilterStep};
pub use filter::{EndogenousFilter, Revelation};
