//! From a file of any format to a table.

use std::{fs::File, io::Read, path::Path};

use super::Table;
#[cfg(feature = "polars")]
use crate::columnar::{self, Columns};
use crate::dating::{is_index_name, is_one_of};
use crate::error::{Error, Located, Origin, Problem};
use crate::format::Format;
use crate::grid::{Grid, Separator};
use crate::layout::Layout;
use crate::notes::{self, Note};
use crate::range::Range;
use crate::workbook::{self, Sheet};
use crate::{delimited, layout, limits, lookup, matlab, number, stacking, text};

impl Table {
    /// Reads a file of any accepted format. Of a workbook, it reads the one sheet that holds data.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_path(path.as_ref(), None, None)
    }

    /// Reads the named sheet of a workbook. Letter case and spaces in the name may differ.
    pub fn read_sheet(path: impl AsRef<Path>, sheet: &str) -> Result<Self, Error> {
        Self::from_path(path.as_ref(), Some(sheet), None)
    }

    /// Reads only a range of cells such as `B2:D200`, as Dynare's `xls_range` does.
    ///
    /// The range starts with the row of names. Without a sheet's name, it is of the first sheet.
    /// Delimited text is counted as a spreadsheet shows it. Other formats have no cells to count,
    /// and are read whole, with a [note](Self::notes).
    pub fn read_range(
        path: impl AsRef<Path>,
        sheet: Option<&str>,
        range: &str,
    ) -> Result<Self, Error> {
        Self::from_path(path.as_ref(), sheet, Some(range))
    }

    /// Like [`read`](Self::read) for the contents of a file, which errors will call `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes(name, bytes, None, None)
    }

    fn from_path(path: &Path, sheet: Option<&str>, range: Option<&str>) -> Result<Self, Error> {
        Self::from_bytes(&path.display().to_string(), &contents(path)?, sheet, range)
    }

    fn from_bytes(
        file: &str,
        bytes: &[u8],
        sheet: Option<&str>,
        range: Option<&str>,
    ) -> Result<Self, Error> {
        let locate = |problem: Located| problem.within(file, &Origin::Text);
        let refuse = |problem: Problem| locate(problem.into());
        limits::FILE.check(bytes.len()).map_err(refuse)?;
        let cells = range.map_or(Ok(Range::ALL), Range::parse).map_err(refuse)?;
        let mut range_use = "does not apply to this format, and the whole file is read";
        let mut table = match (Format::of(bytes), sheet.map(str::to_owned)) {
            (Format::Workbook, _) => {
                let sheets = workbook::read(bytes, &cells).map_err(refuse)?;
                let sheet = match (sheet, range) {
                    (Some(name), _) => named_sheet(file, sheets, name)?,
                    (None, Some(_)) => {
                        (sheets.into_iter().next()).ok_or(refuse(Problem::NoData))?
                    }
                    (None, None) => data_sheet(sheets).map_err(refuse)?,
                };
                return Self::from_grid(file, Origin::Sheet(sheet.name), sheet.grid);
            }
            (Format::Text, Some(sheet)) => return Err(refuse(Problem::NoSheets(sheet))),
            (format, Some(sheet)) => {
                let format = format.name();
                return Err(refuse(Problem::OneTable { format, sheet }));
            }
            (Format::Text, None) => {
                let text = text::decode(bytes).map_err(refuse)?;
                if matlab::is_script(file, &text) {
                    Self::from_workspace(file, matlab::script(&text).map_err(locate)?)
                } else {
                    range_use = "is applied, although Dynare applies it only to workbooks";
                    let grid = delimited::read(&text, &cells).map_err(locate)?;
                    Self::from_grid(file, Origin::Text, grid)?
                }
            }
            (Format::Mat, None) => Self::from_workspace(file, matlab::mat(bytes).map_err(refuse)?),
            #[cfg(feature = "polars")]
            (format, None) => {
                Self::from_columns(file, &columnar::read(format, bytes).map_err(refuse)?)?
            }
            #[cfg(not(feature = "polars"))]
            (format, None) => return Err(refuse(Problem::WithoutPolars(format.name()))),
        };
        let note = range.map(|range| Note::new(None, format!("the range {range} {range_use}")));
        table.add_notes(note);
        Ok(table)
    }

    fn from_workspace(file: &str, workspace: matlab::Workspace) -> Self {
        let (length, calendar) = (workspace.length, workspace.calendar);
        let mut table = Self::blank(file, &Origin::Matlab, calendar, length);
        for (name, variable) in workspace.variables {
            match variable {
                Ok(values) if values.len() == length => {
                    table.names.push(name);
                    table.columns.push(Ok(values));
                }
                other => table.others.push((name, other.map_err(Located::from))),
            }
        }
        table.add_notes(workspace.notes);
        table
    }

    fn from_grid(file: &str, origin: Origin, grid: Grid) -> Result<Self, Error> {
        let separator = grid.separator;
        layout::find(grid)
            .and_then(|layout| Self::from_layout(file, &origin, layout, separator))
            .map_err(|problem| problem.within(file, &origin))
    }

    #[cfg(feature = "polars")]
    pub(crate) fn from_columns(file: &str, columns: &Columns) -> Result<Self, Error> {
        (columns.layout().map_err(Located::from))
            .and_then(|layout| Self::from_layout(file, &Origin::Columns, layout, None))
            .map_err(|problem| problem.within(file, &Origin::Columns))
    }

    fn from_layout(
        file: &str,
        origin: &Origin,
        layout: Layout,
        separator: Option<Separator>,
    ) -> Result<Self, Located> {
        let Layout {
            names,
            other_names,
            dating,
            mut body,
            mut notes,
        } = layout;
        let series: Vec<usize> = (0..names.len())
            .filter(|&column| !dating.uses(column) && !is_index_name(&names[column]))
            .collect();
        if series.is_empty() {
            return Err(Problem::NoData.into());
        }
        stacking::check_countries(&names, &body, dating)?;
        let timeline = (dating.timeline(&body))
            .map_err(|problem| stacking::explain(&names, &body, dating).unwrap_or(problem))?;
        notes.extend(notes::unread_columns(&names, &body, dating));
        if timeline.newest_first {
            body.reverse();
        }

        let of_series =
            |names: &Vec<String>| series.iter().map(|&column| names[column].clone()).collect();
        let mut table = Self {
            names: of_series(&names),
            other_names: other_names.iter().map(of_series).collect(),
            columns: number::columns(&body, &series, &names, separator),
            ..Self::blank(file, origin, timeline.calendar, body.len())
        };
        table.add_notes(notes);
        Ok(table)
    }

    fn add_notes(&mut self, notes: impl IntoIterator<Item = Note>) {
        let written = |note: Note| note.within(&self.file, &self.origin);
        self.notes.extend(notes.into_iter().map(written));
    }
}

fn named_sheet(file: &str, mut sheets: Vec<Sheet>, name: &str) -> Result<Sheet, Error> {
    let available: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    match lookup::matches(name, &available)[..] {
        [index] => Ok(sheets.swap_remove(index)),
        _ => Err(Error::UnknownSheet {
            file: file.to_owned(),
            name: name.to_owned(),
            near: lookup::nearest(name, &available),
            available,
        }),
    }
}

/// The bytes of a file, stopping just past the limit.
fn contents(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            let most = limits::FILE.most as u64 + 1;
            bytes.reserve(file.metadata().map_or(0, |entry| entry.len().min(most)) as usize);
            file.take(most).read_to_end(&mut bytes)
        })
        .map_err(|cause| Error::Read {
            path: path.into(),
            cause,
        })?;
    Ok(bytes)
}

/// The sheet with a table or, if none has one, the fullest, whose error will say what is amiss.
fn data_sheet(sheets: Vec<Sheet>) -> Result<Sheet, Problem> {
    const NOTES: [&str; 6] = [
        "readme", "read me", "notes", "metadata", "about", "contents",
    ];
    let rank = |sheet: &Sheet| {
        let table = layout::has_table(&sheet.grid.rows);
        let aside = sheet.hidden || is_one_of(&sheet.name, &NOTES);
        (table, !aside && !sheet.grid.rows.is_empty())
    };
    let ranks: Vec<_> = sheets.iter().map(rank).collect();
    let best = *ranks.iter().max().ok_or(Problem::NoData)?;
    let sheets: Vec<Sheet> = (sheets.into_iter().zip(ranks))
        .filter_map(|(sheet, rank)| (rank == best).then_some(sheet))
        .collect();
    if best.0 && sheets.len() > 1 {
        return Err(Problem::SeveralSheets(
            sheets.into_iter().map(|sheet| sheet.name).collect(),
        ));
    }
    (sheets.into_iter().max_by_key(|sheet| sheet.grid.rows.len())).ok_or(Problem::NoData)
}
