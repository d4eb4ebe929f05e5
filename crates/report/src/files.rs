//! A report's files.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use infoset_data::{DataFrame, Drafts, FrameFormat, write_frame};
use infoset_plot::{Figure, Panel};

use super::{Item, Report, csv, frames};
use crate::{Failure, Result};

const PANELS_ON_A_PAGE: usize = 12;

pub fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| {
        Failure::new(format!(
            "cannot make the folder {}: {cause}",
            folder.display()
        ))
    })
}

type Contents<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Files that are on disk, but not yet under their names.
struct Files<'a> {
    folder: &'a Path,
    /// The format of the tables, if it is not CSV.
    tables: Option<FrameFormat>,
    drafts: Drafts,
    /// Their names in lower case.
    taken: HashSet<String>,
}

impl Files<'_> {
    fn add(&mut self, name: &str, contents: Contents) -> Result<()> {
        let path = self.folder.join(unique(name, &mut self.taken));
        Ok(self.drafts.write(path, contents)?)
    }

    fn add_bytes(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.add(name, &|output| output.write_all(bytes.as_ref()))
    }

    /// `name` has no extension.
    fn add_table(
        &mut self,
        name: &str,
        csv: Contents,
        frame: impl Fn() -> Result<DataFrame>,
    ) -> Result<()> {
        let (extension, format) = match self.tables {
            None => return self.add(&format!("{name}.csv"), csv),
            Some(format @ FrameFormat::Parquet) => ("parquet", format),
            Some(format) => ("arrow", format),
        };
        let frame = frame()?;
        self.add(&format!("{name}.{extension}"), &|output| {
            write_frame(output, &frame, format).map_err(io::Error::other)
        })
    }
}

impl Report<'_> {
    /// Writes the JSON, the tables and the figures, one at a time. Nothing is replaced until all of
    /// them are on disk.
    pub fn write(
        &self,
        folder: &Path,
        tables: Option<FrameFormat>,
        warnings: &[String],
    ) -> Result<()> {
        make_folder(folder)?;
        let mut files = Files {
            folder,
            tables,
            drafts: Drafts::default(),
            taken: HashSet::new(),
        };
        files.add(&format!("{}.json", self.command), &|output| {
            self.document(warnings).write(output)
        })?;
        for item in &self.items {
            match item {
                Item::Table(name, grid, _) => {
                    let grid = grid();
                    files.add_table(name, &|output| csv::write_grid(output, &grid), || {
                        frames::of_grid(&grid)
                    })?;
                }
                Item::Draws(sampled) => {
                    let frame = || Ok(sampled.to_frame()?);
                    files.add_table("draws", &|output| csv::write_draws(output, sampled), frame)?;
                }
                Item::Attachment(name, text) => files.add_bytes(name, text())?,
                Item::Text(_) => {}
            }
        }
        for (name, title, panels) in &self.figures {
            for (page, figure) in pages(title, panels()).enumerate() {
                let name = match page {
                    0 => name.clone(),
                    _ => format!("{name}-page{}", page + 1),
                };
                files.add_bytes(&format!("{name}.svg"), figure.to_svg()?)?;
                files.add_bytes(&format!("{name}.pdf"), figure.to_pdf()?)?;
            }
        }
        Ok(files.drafts.commit()?)
    }
}

fn pages(title: &str, panels: Vec<Panel>) -> impl Iterator<Item = Figure> {
    // Evenly, so that the last page is not one huge panel.
    let (count, mut panels) = (panels.len(), panels.into_iter());
    let pages = count.div_ceil(PANELS_ON_A_PAGE).max(1);
    let each = (count.div_ceil(pages).next_multiple_of(3)).clamp(3, PANELS_ON_A_PAGE);
    (0..count.div_ceil(each)).map(move |_| {
        panels
            .by_ref()
            .take(each)
            .fold(Figure::new(title), Figure::panel)
    })
}

/// A name that stays inside the folder, and differs from those taken even where the file system
/// ignores letter case.
fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    let mut name = name.replace(|c| !is_safe(c), "_");
    while !taken.insert(name.to_lowercase()) {
        name.insert(name.rfind('.').unwrap_or(name.len()), '_');
    }
    name
}

#[test]
fn file_names_cannot_leave_the_folder_or_collide() {
    let mut taken = HashSet::new();
    assert_eq!(
        ["irf-../e.csv", "irf-E.csv", "irf-e.csv"].map(|name| unique(name, &mut taken)),
        ["irf-.._e.csv", "irf-E.csv", "irf-e_.csv"]
    );
}
