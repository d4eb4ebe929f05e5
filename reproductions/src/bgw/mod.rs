//! Baxter, Graham and Wright (2007), *The endogenous Kalman filter*.

pub mod asymptotic_revelation;
mod ensemble;
pub mod gain_limit;
mod growth;
pub mod growth_model;
pub mod observable_rules;
pub mod parallel_problem;
pub mod real_time;
mod scalar;
