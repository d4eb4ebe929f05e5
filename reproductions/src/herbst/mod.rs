//! Herbst's lecture, *Intro to DSGE + State Space Models*.

pub mod arma;
pub mod determinacy;
mod inflation;
pub mod log_linearisation;
mod new_keynesian;
pub mod nk_filter;
pub mod nk_forecast;
pub mod nk_likelihood;
pub mod nk_responses;
pub mod time_varying_parameters;
