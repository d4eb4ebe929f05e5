//! The command lines, and what they share: the output folder, printing and the exit status.

pub(crate) mod all;
pub(crate) mod one;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, value_parser};

use super::output::files;
use super::{Inputs, Report, Reproduction, Result};

/// The whole of a result's binary. Exits with 1 if a claim fails, and with 2 on an error.
pub fn main(reproduction: &Reproduction) -> ExitCode {
    finish(one::run(
        reproduction,
        &one::command(reproduction).get_matches(),
    ))
}

/// The whole of `reproduce-all`. Exits with 1 if any result fails, and with 2 on any other error.
pub fn main_all(catalogue: &[Reproduction]) -> ExitCode {
    finish(all::run(catalogue, &all::command().get_matches()))
}

/// What a command prints, and whether all went well.
#[derive(Debug)]
pub(crate) struct Answer {
    pub text: String,
    pub success: bool,
}

fn finish(answer: Result<Answer>) -> ExitCode {
    let message = match answer {
        Ok(Answer { text, success }) => match writeln!(io::stdout(), "{text}") {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                format!("cannot print the results: {error}")
            }
            _ => return ExitCode::from(u8::from(!success)),
        },
        Err(error) => error.to_string(),
    };
    tell(&format!("error: {message}"));
    ExitCode::from(2)
}

/// Prints to standard error. Unlike `eprintln!`, it survives a closed pipe.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn out_argument(help: &'static str) -> Arg {
    Arg::new("out")
        .long("out")
        .value_name("DIR")
        .value_parser(value_parser!(PathBuf))
        .help(help)
}

/// The checkout that cargo is running, else the one that built this binary, else the working folder.
fn checkout() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR")
        .filter(|_| env::var("CARGO_PKG_NAME").is_ok_and(|name| name == env!("CARGO_PKG_NAME")))
        .map_or_else(|| env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    package
        .parent()
        .filter(|_| package.is_dir())
        .map(PathBuf::from)
        .unwrap_or_default()
}

/// Runs a result and fills `out/ID/`. Nothing is written until every file has been rendered.
fn produce(reproduction: &Reproduction, inputs: &Inputs, out: &Path) -> Result<Report> {
    let report = reproduction.report(inputs)?;
    let files = files::render(reproduction, inputs, &report)?;
    let folder = out.join(reproduction.id);
    infoset_data::write_all_atomic(files.iter().map(|(name, bytes)| (folder.join(name), bytes)))?;
    Ok(report)
}
