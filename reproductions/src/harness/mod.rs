//! What every result shares: parameters in, a report of claims, tables and figures out.
//!
//! A result fills in a [`Reproduction`]. `output` turns its [`Report`] into files and text, and
//! `command` holds the two command lines, [`main`] and [`main_all`].

mod claim;
mod command;
mod error;
mod inputs;
mod output;
mod parameter;
mod report;
mod reproduction;
mod source;
mod table;

#[cfg(test)]
mod tests;

pub use claim::{Check, Claim};
pub use command::{main, main_all};
pub use error::{Error, Result, require};
pub use inputs::Inputs;
pub use parameter::Parameter;
pub use report::Report;
pub use reproduction::Reproduction;
pub use source::Source;
pub use table::{Cell, Table};

#[cfg(test)]
pub(crate) use output::{bibtex, files};
