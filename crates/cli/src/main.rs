//! The `infoset` command: arguments in, tables and files out. `infoset_analysis` does the work.

mod args;
mod commands;
mod failure;
mod progress;
mod report;
mod warnings;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use failure::{Failure, Result};
use warnings::warn;

fn main() -> ExitCode {
    match commands::carry_out(args::Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            inform(&format!("error: {failure}"));
            ExitCode::FAILURE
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
