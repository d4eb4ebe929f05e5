//! A command's results, and the ways in which they are given out.

mod grid;
mod json;

use std::fs;
use std::path::Path;

use infoset_plot::{Figure, Panel};
use serde_json::{Map, Value, json};

pub use grid::{Grid, number};
pub use json::{by_column, by_name, by_row};

use crate::args::Common;
use crate::solve::{Kind, Solved};
use crate::{Failure, Result, inform, print};

/// The version of the JSON output.
pub const FORMAT: u32 = 1;
const PANELS_ON_A_PAGE: usize = 12;
/// No figure shows more variables than this; the tables have them all.
const MOST_PANELS: usize = 48;

enum Item {
    Text(String),
    /// A file name, and whether the terminal shows it too.
    Table(String, Grid, bool),
}

pub struct Report {
    command: &'static str,
    json: Map<String, Value>,
    items: Vec<Item>,
    figures: Vec<(String, Figure)>,
}

impl Report {
    pub fn new(command: &'static str) -> Self {
        let mut report = Self {
            command,
            json: Map::new(),
            items: Vec::new(),
            figures: Vec::new(),
        };
        report.set("format", json!(FORMAT));
        report.set("command", json!(command));
        report
    }

    /// A report that opens by saying what agents see.
    pub fn about(command: &'static str, solved: &Solved) -> Self {
        let mut report = Self::new(command);
        report.set(
            "agents_observe",
            json!(solved.partial.as_ref().map(|partial| &partial.observed)),
        );
        report.say(match &solved.partial {
            Some(partial) => format!("Agents observe {}.", partial.observed.join(", ")),
            None => "Agents observe everything.".to_owned(),
        });
        report
    }

    pub fn set(&mut self, key: &str, value: Value) {
        self.json.insert(key.to_owned(), value);
    }

    /// Sets a key at the top level for the actual variables, and one level down for the other views.
    pub fn set_for(&mut self, kind: Kind, key: &str, value: Value) {
        match kind.key() {
            Some(view) => self.json.entry(view).or_insert(json!({}))[key] = value,
            None => self.set(key, value),
        }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.items.push(Item::Text(text.into()));
    }

    /// A table for the terminal and for `NAME.csv`.
    pub fn table(&mut self, name: &str, grid: Grid) {
        self.items.push(Item::Table(name.to_owned(), grid, true));
    }

    /// A table for `NAME.csv` alone.
    pub fn file(&mut self, name: &str, grid: Grid) {
        self.items.push(Item::Table(name.to_owned(), grid, false));
    }

    /// One figure for each page of panels.
    pub fn figure(&mut self, name: &str, title: &str, panels: impl Iterator<Item = Panel>) {
        let panels: Vec<Panel> = panels.take(MOST_PANELS).collect();
        for (page, panels) in panels.chunks(PANELS_ON_A_PAGE).enumerate() {
            let name = if page == 0 {
                name.to_owned()
            } else {
                format!("{name}-page{}", page + 1)
            };
            self.figures.push((
                name,
                panels
                    .iter()
                    .cloned()
                    .fold(Figure::new(title), Figure::panel),
            ));
        }
    }

    pub fn without_figures(mut self) -> Self {
        self.figures.clear();
        self
    }

    /// Keeps its tables off the terminal.
    pub fn only_in_files(mut self) -> Self {
        for item in &mut self.items {
            if let Item::Table(_, _, shown) = item {
                *shown = false;
            }
        }
        self
    }

    pub fn json(&self) -> Value {
        Value::Object(self.json.clone())
    }

    pub fn text(&self) -> String {
        let shown = self.items.iter().filter_map(|item| match item {
            Item::Text(text) => Some(format!("{text}\n")),
            Item::Table(_, grid, shown) => shown.then(|| grid.text()),
        });
        shown.collect::<Vec<_>>().join("\n")
    }

    /// Writes the JSON, the tables and the figures. Nothing is replaced until all of them are ready.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let mut files = vec![(
            format!("{}.json", self.command),
            pretty(&self.json()).into_bytes(),
        )];
        for item in &self.items {
            if let Item::Table(name, grid, _) = item {
                files.push((format!("{name}.csv"), grid.csv().into_bytes()));
            }
        }
        for (name, figure) in &self.figures {
            files.extend([
                (format!("{name}.svg"), figure.to_svg()?.into_bytes()),
                (format!("{name}.pdf"), figure.to_pdf()?),
            ]);
        }
        fs::create_dir_all(folder).map_err(|cause| {
            Failure::new(format!(
                "cannot make the folder {}: {cause}",
                folder.display()
            ))
        })?;
        let names = file_names(files.iter().map(|(name, _)| name.as_str()));
        infoset_data::write_all_atomic(
            names
                .iter()
                .zip(&files)
                .map(|(name, (_, bytes))| (folder.join(name), bytes)),
        )?;
        Ok(())
    }

    /// Gives the results out as the flags ask.
    pub fn deliver(&self, common: &Common) -> Result<()> {
        if let Some(folder) = &common.out {
            self.write(folder)?;
            inform(&format!("files are in {}", folder.display()));
        }
        print(
            if common.json {
                pretty(&self.json())
            } else {
                self.text()
            }
            .as_bytes(),
        )
    }
}

pub fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}

/// Names that stay inside the folder, and differ even where the file system ignores letter case.
fn file_names<'a>(wanted: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let unique = |name: &str| {
        let mut name: String = name
            .chars()
            .map(|c| {
                if c.is_alphanumeric() || "-_.".contains(c) {
                    c
                } else {
                    '_'
                }
            })
            .collect();
        while !taken.insert(name.to_lowercase()) {
            name.insert(name.rfind('.').unwrap_or(name.len()), '_');
        }
        name
    };
    wanted.map(unique).collect()
}

#[test]
fn file_names_cannot_leave_the_folder_or_collide() {
    assert_eq!(
        file_names(["irf-../e.csv", "irf-E.csv", "irf-e.csv"].into_iter()),
        ["irf-.._e.csv", "irf-E.csv", "irf-e_.csv"]
    );
}
