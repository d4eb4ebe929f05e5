//! One module for each command, which lays out its results.

pub mod compare;
pub mod estimate;
pub mod forecast;
pub mod identify;
pub mod irf;
pub mod likelihood;
pub mod moments;
pub mod reveal;
pub mod rules;
pub mod search;
pub mod simulate;
pub mod states;
pub mod step;
