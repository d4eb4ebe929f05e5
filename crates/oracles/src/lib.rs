//! Slow, plain routes to infoset's results, and random models to compare them on.
//!
//! This crate depends on no other infoset crate, so agreement with it is evidence. It favours
//! explicit inverses and brute force, and expects well-formed input.
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.

pub mod agents;
pub mod cerda;
pub mod closed_loop;
pub mod dense;
pub mod ensemble;
pub mod gaussian_sum;
pub mod grid_filter;
pub mod herbst;
pub mod interest_rules;
pub mod kalman;
pub mod long_run;
pub mod minimise;
pub mod mixture;
pub mod news_posterior;
pub mod nominal_spending;
pub mod policy;
pub mod potential_output;
pub mod projection;
pub mod random;
pub mod riccati;
pub mod six_state;
pub mod stacked;
pub mod svensson;
pub mod time_series;

/// A dense real matrix.
pub type Matrix = nalgebra::DMatrix<f64>;
/// A dense real column vector.
pub type Vector = nalgebra::DVector<f64>;
