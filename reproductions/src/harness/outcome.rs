//! A finished run, and all that a caller can take from it.

use std::path::{Path, PathBuf};

use infoset_plot::Figure;

use super::output::{bibtex, files, terminal};
use super::{Inputs, Report, Reproduction, Result, Table};

/// What [`Reproduction::reproduce`] found.
#[derive(Debug)]
pub struct Outcome {
    pub(crate) reproduction: Reproduction,
    pub(crate) inputs: Inputs,
    pub(crate) report: Report,
}

impl Outcome {
    /// Whether every claim holds.
    pub fn holds(&self) -> bool {
        self.report.holds()
    }

    /// The text of `claims.json`.
    pub fn claims_json(&self) -> String {
        files::claims_json(self)
    }

    /// The tables, each after the name of its file.
    pub fn tables(&self) -> &[(String, Table)] {
        &self.report.tables
    }

    /// The figures, each after the name of its files.
    pub fn figures(&self) -> &[(String, Figure)] {
        &self.report.figures
    }

    /// Remarks for the reader.
    pub fn notes(&self) -> &[String] {
        &self.report.notes
    }

    /// The small tables, claims and notes, as the command prints them.
    pub fn text(&self) -> String {
        terminal::report(self)
    }

    /// BibTeX for this run and for its paper. `commit` is [`commit!()`](crate::commit).
    pub fn bibtex(&self, commit: Option<&str>) -> String {
        bibtex::render(&self.reproduction, &self.inputs, commit)
    }

    /// Fills `out/ID/`, and returns that folder. Nothing is written until every file is rendered.
    pub fn write(&self, out: &Path) -> Result<PathBuf> {
        let (files, folder) = (files::render(self)?, out.join(self.reproduction.id));
        let placed = files.iter().map(|(name, bytes)| (folder.join(name), bytes));
        infoset_data::write_all_atomic(placed)?;
        Ok(folder)
    }
}
