//! The command line of the whole catalogue.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::Instant;

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::{Answer, checkout, out_argument, produce, tell};
use crate::harness::output::{Outcome, bibtex, gallery, terminal};
use crate::harness::{Error, Inputs, Report, Reproduction, Result};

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
    Command::new("reproduce-all")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Regenerate every result and the gallery, and check every claim")
        .args([out, list, cite])
        .group(ArgGroup::new("task").args(["out", "list", "cite"]))
}

pub(crate) fn run(catalogue: &[Reproduction], arguments: &ArgMatches) -> Result<Answer> {
    let text = if arguments.get_flag("list") {
        terminal::list(catalogue)
    } else if let Some(id) = arguments.get_one::<String>("cite") {
        let found = catalogue.iter().find(|result| result.id == id);
        let ids = catalogue.iter().map(|result| result.id);
        bibtex::render(found.ok_or_else(|| Error::unknown("result", id, ids))?)
    } else {
        let out = arguments.get_one("out").cloned();
        return regenerate(
            catalogue,
            &out.unwrap_or_else(|| checkout().join("figures")),
        );
    };
    Ok(Answer {
        text,
        success: true,
    })
}

fn regenerate(catalogue: &[Reproduction], out: &Path) -> Result<Answer> {
    let page = out.join("README.md");
    check_replaceable(&page)?;
    let outcomes = produce_all(catalogue, out);
    infoset_data::write_atomic(&page, gallery::render(&outcomes))?;
    Ok(Answer {
        text: format!(
            "{} Gallery: {}",
            terminal::summary(&outcomes),
            page.display()
        ),
        success: outcomes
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

/// Prints a line as each result ends, above a bar if standard error is a terminal.
fn produce_all<'a>(catalogue: &'a [Reproduction], out: &Path) -> Vec<Outcome<'a>> {
    let bar = ProgressBar::new(catalogue.len() as u64);
    bar.tick();
    let outcomes = catalogue
        .par_iter()
        .with_max_len(1)
        .map(|reproduction| {
            let start = Instant::now();
            let report = produce(
                reproduction,
                &Inputs::defaults(reproduction.parameters),
                out,
            );
            let status = match &report {
                Ok(report) if report.holds() => {
                    format!("done in {:.1} s", start.elapsed().as_secs_f64())
                }
                Ok(_) => "a claim FAILS".to_owned(),
                Err(error) => format!("error: {error}"),
            };
            bar.suspend(|| tell(&format!("{}: {status}", reproduction.id)));
            bar.inc(1);
            (reproduction, report)
        })
        .collect();
    bar.finish_and_clear();
    outcomes
}
