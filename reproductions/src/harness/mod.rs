//! What every result shares: parameters in, a report of claims, tables and figures out.
//!
//! A result fills in a [`Reproduction`]. Run with some [`Changes`], it gives an [`Outcome`], which
//! `output` turns into files and text and `check` compares with stored files. Only `command`, which
//! holds the two command lines [`main`] and [`main_all`], prints or looks for the checkout.

mod changes;
pub(crate) mod check;
mod claim;
mod command;
mod data;
mod error;
mod inputs;
mod outcome;
mod output;
mod parameter;
pub(crate) mod release;
mod report;
mod reproduction;
mod sample;
mod source;
mod table;

#[cfg(test)]
mod tests;

pub use changes::Changes;
pub use claim::{Check, Claim};
pub use command::{main, main_all};
pub use data::Dataset;
pub use error::{Error, Result, require};
pub use inputs::Inputs;
pub use outcome::Outcome;
pub use parameter::Parameter;
pub use report::Report;
pub use reproduction::Reproduction;
pub(crate) use sample::Sample;
pub use source::Source;
pub use table::{Cell, Table};

#[cfg(test)]
pub(crate) use output::files;
