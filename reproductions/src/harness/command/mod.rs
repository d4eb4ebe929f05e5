//! The command lines, and what they share: the changes, the folder, printing and the exit status.

pub(crate) mod all;
pub(crate) mod one;
mod progress;
mod verify;

use std::env;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, value_parser};

use super::inputs::DEFAULT_SEED;
use super::{Changes, Error, Reproduction, Result};

/// The whole of a result's binary. Exits with 1 if a claim fails, and with 2 on an error.
pub fn main(reproduction: &Reproduction) -> ExitCode {
    finish(one::run(
        reproduction,
        &one::command(reproduction).get_matches(),
    ))
}

/// The whole of `reproduce-all`. Exits with 1 if any result fails, and with 2 on any other error.
/// `commit` is [`commit!()`](crate::commit).
pub fn main_all(catalogue: &[Reproduction], commit: Option<&str>) -> ExitCode {
    finish(all::run(catalogue, commit, &all::command().get_matches()))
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

/// `--set`, `--seed` and `--data`.
fn change_arguments() -> [Arg; 3] {
    let set = Arg::new("set")
        .long("set")
        .value_name("name=value")
        .action(ArgAction::Append)
        .help("Change a parameter; may be repeated");
    let seed = Arg::new("seed")
        .long("seed")
        .value_name("N")
        .value_parser(value_parser!(u64))
        .allow_negative_numbers(true)
        .help(format!("Seed for random draws [default: {DEFAULT_SEED}]"));
    let data = Arg::new("data")
        .long("data")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Use this file in place of the bundled data");
    [set, seed, data]
}

pub(crate) fn changes(arguments: &ArgMatches) -> Result<Changes> {
    let mut changes = Changes {
        assignments: Vec::new(),
        seed: arguments.get_one("seed").copied(),
        data: arguments.get_one("data").cloned(),
    };
    for assignment in arguments.get_many::<String>("set").unwrap_or_default() {
        let (name, value) =
            (assignment.split_once('=')).ok_or_else(|| Error::Assignment(assignment.clone()))?;
        changes = changes.set(name, value);
    }
    Ok(changes)
}

/// The folder that `flag` gives. By default experiments have one that git ignores, so that they
/// cannot replace the committed figures.
pub(crate) fn folder(arguments: &ArgMatches, flag: &str, changes: &Changes) -> PathBuf {
    let default = if changes.is_empty() {
        "figures"
    } else {
        "runs"
    };
    (arguments.get_one(flag).cloned()).unwrap_or_else(|| checkout().join(default))
}
