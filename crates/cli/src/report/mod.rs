//! A command's results, and the ways in which they are given out.

mod grid;
mod json;

use std::borrow::Cow;
use std::fs;
use std::path::Path;

use clap::Args;
use infoset_plot::{Figure, Panel};
use serde_json::{Map, Value, json};

pub use grid::{Grid, cell, number};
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
    /// A file name and its contents.
    Attachment(String, String),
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
        let observed = solved.partial.as_ref().map(|partial| &partial.observed[..]);
        Self::observing(command, observed)
    }

    /// The same, for agents who see the named variables or everything.
    pub fn observing(command: &'static str, observed: Option<&[String]>) -> Self {
        let mut report = Self::new(command);
        report.set("agents_observe", json!(observed));
        report.say(format!("Agents observe {}.", seen(observed)));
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

    /// Writes the warnings to standard error, and lists them in the JSON.
    pub fn warn(&mut self, warnings: &[String]) {
        for warning in warnings {
            inform(&format!("warning: {warning}"));
        }
        self.set("warnings", json!(warnings));
    }

    /// A file in a form of its own. `name` has the extension.
    pub fn attach(&mut self, name: &str, contents: String) {
        self.items.push(Item::Attachment(name.to_owned(), contents));
    }

    /// One figure for each page of the first panels.
    pub fn figure(&mut self, name: &str, title: &str, panels: impl Iterator<Item = Panel>) {
        self.long_figure(name, title, panels.take(MOST_PANELS));
    }

    /// One figure for each page, however many there are.
    pub fn long_figure(&mut self, name: &str, title: &str, panels: impl Iterator<Item = Panel>) {
        let panels: Vec<Panel> = panels.collect();
        // Evenly, so that the last page is not one huge panel.
        let pages = panels.len().div_ceil(PANELS_ON_A_PAGE).max(1);
        let each = panels
            .len()
            .div_ceil(pages)
            .next_multiple_of(3)
            .clamp(3, PANELS_ON_A_PAGE);
        for (page, panels) in panels.chunks(each).enumerate() {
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
            Item::Attachment(..) => None,
        });
        shown.collect::<Vec<_>>().join("\n")
    }

    /// Writes the JSON, the tables and the figures. Nothing is replaced until all of them are ready.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let own = |text: String| Cow::Owned(text.into_bytes());
        let mut files = vec![(format!("{}.json", self.command), own(pretty(&self.json())))];
        for item in &self.items {
            match item {
                Item::Table(name, grid, _) => files.push((format!("{name}.csv"), own(grid.csv()))),
                Item::Attachment(name, text) => files.push((name.clone(), text.as_bytes().into())),
                Item::Text(_) => {}
            }
        }
        for (name, figure) in &self.figures {
            files.extend([
                (format!("{name}.svg"), own(figure.to_svg()?)),
                (format!("{name}.pdf"), figure.to_pdf()?.into()),
            ]);
        }
        make_folder(folder)?;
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
    pub fn deliver(&self, common: &Common<impl Args>) -> Result<()> {
        let written = common
            .out
            .as_ref()
            .map(|folder| (folder, self.write(folder)));
        // Results that took long are still shown if their files cannot be written.
        self.print(common.json)?;
        if let Some((folder, outcome)) = written {
            outcome?;
            inform(&format!("files are in {}", folder.display()));
        }
        Ok(())
    }

    pub fn print(&self, as_json: bool) -> Result<()> {
        let text = if as_json {
            pretty(&self.json())
        } else {
            self.text()
        };
        print(text.as_bytes())
    }
}

/// What agents see, in words.
pub fn seen(observed: Option<&[String]>) -> String {
    observed.map_or("everything".to_owned(), |names| names.join(", "))
}

pub fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| {
        Failure::new(format!(
            "cannot make the folder {}: {cause}",
            folder.display()
        ))
    })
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
