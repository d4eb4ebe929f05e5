//! Franco's (2020) lecture on the news-and-noise model of Blanchard, L'Huillier and Lorenzoni.

mod lecture;
mod model;
pub mod non_recoverability;
pub mod random_walk;
pub mod responses;
pub mod svar;
pub mod var_limits;
