//! The command line of one result.

use clap::{ArgMatches, Command};

use super::{Answer, change_arguments, changes, folder, out_argument};
use crate::harness::output::{shell, terminal};
use crate::harness::release::VERSION;
use crate::harness::{Reproduction, Result};

pub(crate) fn command(reproduction: &Reproduction) -> Command {
    let [set, seed, data] = change_arguments();
    let data = data.hide(reproduction.data.is_none());
    let out = out_argument("Write to DIR/ID/ [default: figures, or runs if anything is changed]");
    Command::new(reproduction.id)
        .version(VERSION)
        .about(terminal::about(reproduction))
        .args([set, seed, data, out])
        .after_help(terminal::inputs(reproduction))
}

pub(crate) fn run(reproduction: &Reproduction, arguments: &ArgMatches) -> Result<Answer> {
    let changes = changes(arguments)?;
    let outcome = reproduction.reproduce(&changes)?;
    let written = outcome.write(&folder(arguments, "out", &changes))?;
    let path = changes.data.as_ref().map(|path| path.display().to_string());
    let flags = shell::flags(&outcome.inputs, path.as_deref());
    Ok(Answer {
        text: format!(
            "{}\n\nWrote {}\nTo cite this run: cargo reproduce-all --cite {}{flags}",
            outcome.text(),
            written.display(),
            reproduction.id,
        ),
        success: outcome.holds(),
    })
}
