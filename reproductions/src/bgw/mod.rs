//! Baxter, Graham and Wright (2007), *The endogenous Kalman filter*.

pub mod adding_up;
pub mod always_respond;
pub mod asymptotic_revelation;
pub mod certainty_equivalence;
pub mod convergence;
pub mod data_vintages;
mod departures;
mod ensemble;
pub mod gain_limit;
mod growth;
pub mod growth_model;
mod noisy_output;
pub mod observable_rules;
pub mod parallel_problem;
pub mod real_time;
mod scalar;
pub mod scalar_example;
pub mod transitory_effects;
