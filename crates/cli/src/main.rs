//! The `infoset` command: a model file and its data, under any information set.

mod args;
mod commands;
mod estimation;
mod failure;
mod report;
mod sample;
mod solve;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use failure::{Failure, Result};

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
fn print(text: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the results: {cause}")))
        }
        _ => Ok(()),
    }
}
