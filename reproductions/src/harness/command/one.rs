//! The command line of one result.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::{Answer, checkout, out_argument, produce};
use crate::harness::inputs::DEFAULT_SEED;
use crate::harness::output::terminal;
use crate::harness::{Inputs, Reproduction, Result};

pub(crate) fn command(reproduction: &Reproduction) -> Command {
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
    let out = out_argument("Write to DIR/ID/ [default: figures, or runs with --set or --seed]");
    Command::new(reproduction.id)
        .version(env!("CARGO_PKG_VERSION"))
        .about(terminal::about(reproduction))
        .args([set, seed, out])
        .after_help(terminal::parameters(reproduction))
}

pub(crate) fn run(reproduction: &Reproduction, arguments: &ArgMatches) -> Result<Answer> {
    let assignments: Vec<&str> = arguments
        .get_many("set")
        .unwrap_or_default()
        .map(String::as_str)
        .collect();
    let seed = arguments.get_one("seed").copied();
    let inputs = Inputs::parse(reproduction.parameters, &assignments, seed)?;
    let out = destination(arguments);
    let report = produce(reproduction, &inputs, &out)?;
    Ok(Answer {
        text: format!(
            "{}\n\nWrote {}",
            terminal::report(reproduction, &report),
            out.join(reproduction.id).display()
        ),
        success: report.holds(),
    })
}

/// Experiments go to a folder that git ignores, so that they cannot replace the committed figures.
pub(crate) fn destination(arguments: &ArgMatches) -> PathBuf {
    let experiment = arguments.contains_id("set") || arguments.contains_id("seed");
    let default = || checkout().join(if experiment { "runs" } else { "figures" });
    arguments.get_one("out").cloned().unwrap_or_else(default)
}
