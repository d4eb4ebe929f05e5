//! Cerdá (1988), *Generalization of the Kalman filter for a kind of rational expectations models*.

mod example;
pub mod recursion;
