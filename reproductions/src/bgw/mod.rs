//! Baxter, Graham and Wright (2007), *The endogenous Kalman filter*.

pub mod asymptotic_revelation;
pub mod gain_limit;
mod scalar;
