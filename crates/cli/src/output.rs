//! Giving a report out as the flags ask.

use clap::Args;
use infoset_analysis::Model;
use infoset_report::Report;

use crate::args::Common;
use crate::{Result, inform, print, warn, warnings};

pub fn deliver(report: Report, model: &Model, common: &Common<impl Args>) -> Result<()> {
    let report = report.of_model(&model.digest());
    warn(report.warnings());
    let write = |folder| report.write(folder, common.tables.frames(), &warnings::recent());
    let written = (common.out.as_deref()).map(|folder| (folder, write(folder)));
    // Results that took long are still shown if their files cannot be written.
    show(&report, common.json)?;
    if let Some((folder, outcome)) = written {
        outcome?;
        inform(&format!("files are in {}", folder.display()));
    }
    Ok(())
}

pub fn show(report: &Report, as_json: bool) -> Result<()> {
    print(|output| match as_json {
        true => report.document(&warnings::recent()).write(output),
        false => report.write_text(output, 0),
    })
}
