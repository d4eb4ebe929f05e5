//! A command's results, and the ways in which they are given out.
//!
//! A report borrows the results, and holds only recipes for its tables and figures. Each is made when
//! it is written, if it is.
//!
//! This crate serves the command and the Python package, and may change in any release.

#![allow(missing_docs, reason = "it is not for other programs")]

mod csv;
mod digits;
mod failure;
mod files;
mod frames;
mod grid;
mod json;
mod latex;
mod panels;
pub mod results;
mod text;

use std::io::{self, Write};

use infoset_analysis::{
    Information, Labelled, SampleSummary, Sampled, Selection, View, Views, internal,
};
use infoset_plot::{Figure, Panel};
use serde_json::{Value, json};

use digits::number;
pub use failure::{Failure, Result};
pub use files::make_folder;
pub use grid::{Column, Grid};
pub use json::Json;

type Recipe<'a, T> = Box<dyn Fn() -> T + 'a>;

pub enum Item<'a> {
    Text(String),
    /// A file's name without its extension, and whether the terminal shows it too.
    Table(String, Recipe<'a, Grid<'a>>, bool),
    Draws(&'a Sampled),
    /// A file's name and its contents.
    Attachment(&'static str, Recipe<'a, String>),
}

pub struct Report<'a> {
    command: &'static str,
    json: Json,
    /// The names of agents who know different things.
    agents: Vec<String>,
    items: Vec<Item<'a>>,
    /// Each one's file name and title.
    figures: Vec<(String, String, Recipe<'a, Vec<Panel>>)>,
    warnings: Vec<String>,
    is_dated: bool,
}

impl<'a> Report<'a> {
    pub fn new(command: &'static str) -> Self {
        Self {
            command,
            json: Json::of_command(command),
            agents: Vec::new(),
            items: Vec::new(),
            figures: Vec::new(),
            warnings: Vec::new(),
            is_dated: false,
        }
    }

    /// A report that opens by saying what agents see.
    pub fn about(command: &'static str, information: &Information) -> Self {
        let mut report = Self::new(command);
        report.set("agents_observe", json!(information.observed()));
        report.set("requested", requested(information));
        if !information.is_common() {
            report.describe_agents(information);
            return report;
        }
        let chosen: Vec<&str> = (information.agents().iter())
            .flat_map(|agent| &agent.chooses)
            .map(String::as_str)
            .collect();
        report.say(match &chosen[..] {
            [] => format!("Agents observe {information}."),
            _ => format!(
                "Agents observe {information}. They choose {}.",
                chosen.join(", ")
            ),
        });
        report
    }

    fn describe_agents(&mut self, information: &Information) {
        self.set("agents", Json::Object(Vec::new()));
        let mut lines = Vec::new();
        for agent in information.agents() {
            self.agents.push(agent.name.clone());
            self.set_for_agent(&agent.name, "agents_observe", json!(agent.observes));
            self.set_for_agent(&agent.name, "chooses", json!(agent.chooses));
            lines.push(format!("The agent {agent}.").replace("agent agents ", "default agent "));
        }
        lines.extend(
            lines
                .is_empty()
                .then(|| "Agents observe everything.".to_owned()),
        );
        // Each draw of an estimation has an approximation of its own.
        if self.command != "estimate" {
            let reached = information.approximation();
            self.set(
                "approximation",
                json!(
                    reached.map(|reached| json!({"order": reached.order, "error": reached.error}))
                ),
            );
            lines.push(
                reached.map_or("The solution is exact.".to_owned(), |reached| {
                    format!(
                        "The solution is an approximation of order {}, with an error of {:.1e}.",
                        reached.order, reached.error
                    )
                }),
            );
        }
        self.say(lines.join("\n"));
    }

    /// Sets a key in one agent's object.
    pub fn set_for_agent(&mut self, agent: &str, key: &str, value: impl Into<Json>) {
        self.set("agents", Json::single(agent, Json::single(key, value)));
    }

    pub fn set(&mut self, key: &str, value: impl Into<Json>) {
        self.json.set(key, value);
    }

    /// Sets a key at the top level for the actual variables, and one level down for the other views.
    pub fn set_for(&mut self, view: View, key: &str, value: impl Into<Json>) {
        match view {
            View::Estimates => self.set("estimates", Json::single(key, value)),
            View::FullInformation => self.set("full_information", Json::single(key, value)),
            View::Agent(at) => {
                let name = self.agents[at].clone();
                self.set_for_agent(&name, "estimates", Json::single(key, value));
            }
            _ => self.set(key, value),
        }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.items.push(Item::Text(text.into()));
    }

    /// Gives it the digest of its model.
    pub fn of_model(mut self, digest: &str) -> Self {
        self.set("digest", Json::single("model", json!(digest)));
        self
    }

    fn of_sample(&mut self, sample: &SampleSummary) {
        self.set("digest", Json::single("data", json!(sample.digest)));
        self.is_dated = sample.is_dated;
    }

    /// Whether its periods are labelled by dates.
    pub fn is_dated(&self) -> bool {
        self.is_dated
    }

    fn warn(&mut self, warnings: &[String]) {
        self.warnings.extend_from_slice(warnings);
    }

    /// The doubts about these results. A monitor has not heard of them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Its sentences, tables and other files, in order.
    pub fn items(&self) -> &[Item<'a>] {
        &self.items
    }

    /// The names of its figures.
    pub fn figure_names(&self) -> impl Iterator<Item = &str> {
        self.figures.iter().map(|figure| figure.0.as_str())
    }

    /// All the panels of the figure at this position, on one page, if it has any.
    pub fn whole_figure(&self, position: usize) -> Option<Figure> {
        let (_, title, panels) = self.figures.get(position)?;
        let panels = Some(panels()).filter(|panels| !panels.is_empty())?;
        Some(panels.into_iter().fold(Figure::new(title), Figure::panel))
    }

    /// Says which values enter the likelihood.
    pub fn describe(&mut self, sample: &SampleSummary) {
        self.of_sample(sample);
        self.set("periods", json!(sample.periods.len()));
        self.set("observations", json!(sample.observations));
        self.set("presample", json!(sample.presample));
        let given = match sample.presample {
            0 => String::new(),
            count => format!(", given the {count} period(s) before"),
        };
        self.say(format!(
            "The data have {}: {} values from {} to {}{given}.",
            sample.observables.join(", "),
            sample.observations,
            sample.periods[0],
            sample.periods[sample.periods.len() - 1]
        ));
    }

    /// A table for the terminal and for a file.
    pub fn table(&mut self, name: &str, grid: impl Fn() -> Grid<'a> + 'a) {
        self.items
            .push(Item::Table(name.to_owned(), Box::new(grid), true));
    }

    /// A table for a file alone.
    pub fn file(&mut self, name: &str, grid: impl Fn() -> Grid<'a> + 'a) {
        self.items
            .push(Item::Table(name.to_owned(), Box::new(grid), false));
    }

    /// A file with one row for each draw.
    pub fn draws(&mut self, sampled: &'a Sampled) {
        self.items.push(Item::Draws(sampled));
    }

    /// A file in a form of its own. `name` has the extension.
    pub fn attach(&mut self, name: &'static str, contents: impl Fn() -> String + 'a) {
        self.items.push(Item::Attachment(name, Box::new(contents)));
    }

    /// One figure for each page of the panels.
    pub fn figure(&mut self, name: &str, title: &str, panels: impl Fn() -> Vec<Panel> + 'a) {
        (self.figures).push((name.to_owned(), title.to_owned(), Box::new(panels)));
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

    /// Its JSON, with these warnings.
    pub fn document(&self, warnings: &[String]) -> Json {
        let mut whole = self.json.clone();
        whole.set("warnings", json!(warnings));
        whole
    }

    /// Its sentences and tables from number `first` on, with an empty line before all but number zero.
    pub fn write_text(&self, output: &mut dyn Write, first: usize) -> io::Result<()> {
        let is_shown = |item: &&Item| matches!(item, Item::Text(_) | Item::Table(_, _, true));
        for (i, item) in self.items.iter().filter(is_shown).enumerate().skip(first) {
            if i > 0 {
                writeln!(output)?;
            }
            match item {
                Item::Text(text) => writeln!(output, "{text}")?,
                Item::Table(_, grid, _) => grid().write_text(output)?,
                Item::Draws(_) | Item::Attachment(..) => {}
            }
        }
        Ok(())
    }
}

/// How the equilibrium was to be found. Two results may differ in nothing else.
fn requested(information: &Information) -> Value {
    let (selection, tolerance) = internal::requested(information);
    let equilibrium = match selection {
        Some(Selection::Minimal) => Some("minimal"),
        Some(Selection::Revealing) => Some("revealing"),
        _ => None,
    };
    json!({"equilibrium": equilibrium, "tolerance": tolerance})
}

/// A view's heading. A single view needs none.
fn heading<T>(views: &Views<T>, view: View) -> String {
    match views.iter().count() {
        1 => String::new(),
        _ => label(view, &views.agents),
    }
}

/// What a view is called, among these agents' results.
fn label<T>(view: View, agents: &[(String, T)]) -> String {
    match view {
        View::Agent(at) => format!("estimate by {}", agents[at].0),
        _ => view.to_string(),
    }
}

/// Each view's table, with its heading.
fn headed(views: &Views<Labelled>) -> Vec<(String, &Labelled)> {
    (views
        .iter()
        .map(|(view, table)| (heading(views, view), table)))
    .collect()
}
