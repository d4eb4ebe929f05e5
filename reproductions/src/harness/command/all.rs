//! The command line of the whole catalogue.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};

use super::progress::each;
use super::{Answer, change_arguments, changes, folder, out_argument, verify};
use crate::harness::output::{Ending, gallery, terminal};
use crate::harness::release::VERSION;
use crate::harness::{Changes, Error, Report, Reproduction, Result};

pub(crate) fn command() -> Command {
    let out = out_argument("Write to DIR [default: figures]");
    let list = Arg::new("list")
        .long("list")
        .action(ArgAction::SetTrue)
        .help("Only list the results");
    let cite = Arg::new("cite")
        .long("cite")
        .value_name("ID")
        .help("Only print BibTeX for one result and its paper");
    let check = Arg::new("check")
        .long("check")
        .value_name("ID")
        .num_args(0..)
        .action(ArgAction::Append)
        .help(
            "Write nothing: recompute these results, or all, and compare with the stored numbers",
        );
    let against = Arg::new("against")
        .long("against")
        .value_name("DIR")
        .value_parser(value_parser!(PathBuf))
        .requires("check")
        .conflicts_with_all(["out", "list", "cite"])
        .help("Where --check finds them [default: figures, or runs if anything is changed]");
    let changes = change_arguments().map(|change| {
        (change
            .requires("changed")
            .conflicts_with_all(["out", "list"]))
        .help_heading("With --cite ID or --check ID")
    });
    Command::new("reproduce-all")
        .version(VERSION)
        .about("Regenerate every result and the gallery, and check every claim")
        .args([out, list, cite, check, against])
        .args(changes)
        .group(ArgGroup::new("task").args(["out", "list", "cite", "check"]))
        .group(ArgGroup::new("changed").args(["cite", "check"]))
}

pub(crate) fn run(
    catalogue: &[Reproduction],
    commit: Option<&str>,
    arguments: &ArgMatches,
) -> Result<Answer> {
    let changes = changes(arguments)?;
    let text = if arguments.get_flag("list") {
        terminal::list(catalogue)
    } else if let Some(id) = arguments.get_one::<String>("cite") {
        Reproduction::among(catalogue, id)?.bibtex(&changes, commit)?
    } else if let Some(ids) = arguments.get_many::<String>("check") {
        let stored = folder(arguments, "against", &changes);
        return verify::run(catalogue, &ids.collect::<Vec<_>>(), &changes, &stored);
    } else {
        return regenerate(catalogue, &folder(arguments, "out", &changes));
    };
    Ok(Answer {
        text,
        success: true,
    })
}

fn regenerate(catalogue: &[Reproduction], out: &Path) -> Result<Answer> {
    let page = out.join("README.md");
    check_replaceable(&page)?;
    let produce = |reproduction: &Reproduction| {
        let outcome = reproduction.reproduce(&Changes::default())?;
        outcome.write(out)?;
        Ok(outcome.report)
    };
    let reports = each(catalogue, produce, |report| {
        (!report.holds()).then_some("a claim FAILS")
    });
    let endings: Vec<Ending> = catalogue.iter().zip(reports).collect();
    infoset_data::write_atomic(&page, gallery::render(&endings))?;
    Ok(Answer {
        text: format!(
            "{} Gallery: {}",
            terminal::summary(&endings),
            page.display()
        ),
        success: endings
            .iter()
            .all(|(_, report)| report.as_ref().is_ok_and(Report::holds)),
    })
}

/// `--out .` must not cost anyone their own README.
fn check_replaceable(page: &Path) -> Result<()> {
    match fs::read(page) {
        Ok(bytes) if bytes.starts_with(gallery::MARK.as_bytes()) => Ok(()),
        Ok(_) => Err(Error::ForeignGallery(page.into())),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
        Err(cause) => Err(infoset_data::Error::Write {
            path: page.into(),
            cause,
        }
        .into()),
    }
}
