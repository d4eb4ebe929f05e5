//! Cerdá (1988), *Generalization of the Kalman filter for a kind of rational expectations models*.

pub mod corollary;
mod example;
pub mod non_gaussian;
pub mod recursion;
