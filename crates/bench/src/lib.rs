//! The inputs that the benchmarks and the comparison with other programs share.
//!
//! Each comes in a few variants, which successive calls take in turn, so that no program can reuse
//! its last answer.

mod case;
mod dispersed;
mod examples;
mod market;
mod matrices;
mod sectors;
mod series;

pub use case::Case;
pub use dispersed::{nominal_spending, smets_wouters_with_private_signals};
pub use examples::{new_keynesian, news_and_noise, smets_wouters};
pub use market::Market;
pub use matrices::{Lyapunov, Riccati};
pub use sectors::sectors;
pub use series::{Series, make_gaps, repeated};

/// The numbers of states at which everything is timed.
pub const SIZES: [usize; 5] = [4, 10, 40, 100, 400];

/// The length of simulated samples.
pub const PERIODS: usize = 200;

/// How many variants each input has.
pub const VARIANTS: usize = 3;

/// A result whose error is only ever printed.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The factor, a little below one, that sets a variant apart.
fn shrinkage(variant: usize) -> f64 {
    1.0 - 0.002 * variant as f64
}

/// Enough observables for a model of this size, and no more than Smets and Wouters have.
fn observables(states: usize) -> usize {
    (1 + states / 4).min(7)
}
