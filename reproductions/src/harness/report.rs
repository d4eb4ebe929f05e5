//! What one run found.

use std::collections::HashSet;

use infoset_plot::Figure;

use super::{Claim, Error, Result, Table};

/// The claims, figures, tables and notes of one run.
///
/// Figures and tables share one set of names, made of lower-case letters, digits, `-` and `_`.
#[derive(Debug, Default)]
pub struct Report {
    pub(crate) claims: Vec<Claim>,
    pub(crate) figures: Vec<(String, Figure)>,
    pub(crate) tables: Vec<(String, Table)>,
    pub(crate) notes: Vec<String>,
}

impl Report {
    /// Adds a claim. A report needs at least one, and their names must differ.
    pub fn claim(&mut self, claim: Claim) {
        self.claims.push(claim);
    }

    /// Adds a figure, saved as `name.svg`, `name.pdf` and `name.csv`.
    pub fn figure(&mut self, name: impl Into<String>, figure: Figure) {
        self.figures.push((name.into(), figure));
    }

    /// Adds a table, saved as `name.csv`.
    pub fn table(&mut self, name: impl Into<String>, table: Table) {
        self.tables.push((name.into(), table));
    }

    /// Adds a remark for the reader.
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub(crate) fn holds(&self) -> bool {
        self.claims.iter().all(Claim::holds)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let bug = |message| Err(Error::Bug(message));
        if self.claims.is_empty() {
            return bug("it makes no claim".to_owned());
        }
        let mut claims = HashSet::new();
        if let Some(claim) = self.claims.iter().find(|claim| !claims.insert(&claim.name)) {
            return bug(format!("two claims are named {:?}", claim.name));
        }
        let mut files = HashSet::new();
        let figures = self.figures.iter().map(|(name, _)| name);
        for name in figures.chain(self.tables.iter().map(|(name, _)| name)) {
            let portable = |c| matches!(c, 'a'..='z' | '0'..='9' | '-' | '_');
            if name.is_empty() || !name.chars().all(portable) {
                return bug(format!(
                    "the file name {name:?} must use only a-z, 0-9, - and _"
                ));
            }
            if !files.insert(name) {
                return bug(format!("two figures or tables are named {name:?}"));
            }
        }
        for (name, table) in &self.tables {
            if table.rows.iter().any(|row| row.len() != table.header.len()) {
                return bug(format!("a row of table {name:?} does not match its header"));
            }
        }
        Ok(())
    }
}
