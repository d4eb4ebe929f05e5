//! A module for each release. See the crate's documentation before changing anything here.

mod v0_1;
mod v0_2;
