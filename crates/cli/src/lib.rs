//! The `infoset` command: arguments in, tables and files out. `infoset_analysis` does the work.
//!
//! This library exists so that the Python package can install the command too. It may change in any release.

mod args;
mod commands;
mod output;
mod progress;
mod warnings;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};

use clap::Parser;
use infoset_report::{Failure, Result};

use warnings::warn;

/// Carries out a command line, the program's name first, and returns the exit status. It is for one
/// call in a process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match commands::carry_out(args::Cli::parse_from(arguments)) {
        Ok(()) => 0,
        Err(failure) => {
            inform(&format!("error: {failure}"));
            1
        }
    }
}

/// Writes progress or a warning to standard error.
fn inform(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Writes results to standard output. A reader that has gone away is not an error.
fn print(results: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match results(&mut output).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the results: {cause}")))
        }
        _ => Ok(()),
    }
}
