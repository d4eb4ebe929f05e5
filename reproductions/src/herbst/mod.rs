//! Herbst's lecture, *Intro to DSGE + State Space Models*.

mod new_keynesian;
pub mod nk_likelihood;
