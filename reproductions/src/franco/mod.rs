//! Franco's (2020) lecture on the news-and-noise model of Blanchard, L'Huillier and Lorenzoni.

pub mod information_sets;
mod lecture;
pub mod maximum_likelihood;
mod model;
pub mod moment_matching;
pub mod non_recoverability;
pub mod random_walk;
pub mod responses;
pub mod smoothed_shocks;
pub mod svar;
pub mod var_limits;
