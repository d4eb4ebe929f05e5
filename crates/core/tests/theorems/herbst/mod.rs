//! Herbst's lecture, *Intro to DSGE + State Space Models*.

mod equilibrium;
mod examples;
mod filter;
mod solution;
