//! From xlsx, xls and ods workbooks to cells. The only module that knows calamine.

mod expansion;

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{
    Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
};
use zip::ZipArchive;

use crate::cell::Cell;
use crate::error::Problem;
use crate::grid::{Grid, Row};
use crate::limits::{self, Unpacked};
use crate::panics;
use crate::range::Range;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub(crate) struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub grid: Grid<'static>,
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// That range of every worksheet, in the workbook's order.
pub(crate) fn read(bytes: &[u8], range: &Range) -> Result<Vec<Sheet>, Problem> {
    // The decoders index into the file's own records, which damage may have cut short.
    panics::catch(|| {
        if bytes.starts_with(ZIP) {
            zipped(bytes, range)
        } else {
            xls(bytes, range)
        }
    })
    .unwrap_or_else(|| Err(damaged("its records are inconsistent")))
}

fn damaged(cause: impl Display) -> Problem {
    Problem::Workbook(cause.to_string())
}

fn zipped(bytes: &[u8], range: &Range) -> Result<Vec<Sheet>, Problem> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The stated sizes may be wrong, so unpack and count. This also verifies the checksums.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let room = (limits::UNPACKED.most - unpacked) as u64;
        if entry.size() > room {
            return Err(limits::UNPACKED.exceeded());
        }
        unpacked += io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)? as usize;
        limits::UNPACKED.check(unpacked)?;
    }
    if let Ok(content) = archive.by_name("content.xml") {
        expansion::check_ods(content)?;
        return dense(Ods::new(Cursor::new(bytes)).map_err(damaged)?, range);
    }
    if archive.by_name("[Content_Types].xml").is_err() || archive.by_name("xl/workbook.bin").is_ok()
    {
        return Err(Problem::Archive);
    }
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        if (entry.name_raw().to_ascii_lowercase()).ends_with(b"sharedstrings.xml") {
            expansion::check_shared_strings(entry)?;
        }
    }
    xlsx(bytes, range)
}

fn xlsx(bytes: &[u8], range: &Range) -> Result<Vec<Sheet>, Problem> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut total) = (worksheets(&workbook)?, 0);
    let mut copied = Unpacked::default();
    for sheet in &mut sheets {
        let mut reader = workbook
            .worksheet_cells_reader(&sheet.name)
            .map_err(damaged)?;
        let mut cells = Vec::new();
        while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let cell = match record.value {
                // Some programs save a formula without its result, which is not a missing value.
                DataRef::Empty if record.formula.is_some() => {
                    Cell::owned("=formula saved without its result")
                }
                DataRef::Empty => continue,
                DataRef::SharedString(text) => {
                    copied.add(text.len())?;
                    Cell::owned(text)
                }
                value => cell(&value.into()),
            };
            limits::CELLS.check(total + cells.len())?;
            cells.push(((record.pos.0 as usize, record.pos.1 as usize), cell));
        }
        sheet.grid.rows = rows(cells, range, &mut total)?;
    }
    Ok(sheets)
}

fn xls(bytes: &[u8], range: &Range) -> Result<Vec<Sheet>, Problem> {
    expansion::check_xls(bytes)?;
    let mut options = XlsOptions::default();
    // Values and formulas are counted apart.
    options.max_cells = 2 * limits::CELLS.most;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(workbook) => dense(workbook, range),
        Err(XlsError::CellLimitExceeded { .. }) => Err(limits::CELLS.exceeded()),
        Err(cause) => Err(damaged(cause)),
    }
}

/// The sheets of a format that calamine holds in memory as rectangles.
fn dense<'a>(
    mut workbook: impl Reader<Cursor<&'a [u8]>, Error: Display>,
    range: &Range,
) -> Result<Vec<Sheet>, Problem> {
    let (mut sheets, mut total) = (worksheets(&workbook)?, 0);
    for sheet in &mut sheets {
        let values = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = values.start().unwrap_or_default();
        let cells = (values.used_cells())
            .map(|(row, column, data)| ((top as usize + row, left as usize + column), cell(data)))
            .collect();
        sheet.grid.rows = rows(cells, range, &mut total)?;
    }
    Ok(sheets)
}

/// The worksheets, as yet without cells.
fn worksheets<'a>(workbook: &impl Reader<Cursor<&'a [u8]>>) -> Result<Vec<Sheet>, Problem> {
    limits::SHEETS.check(workbook.sheets_metadata().len())?;
    Ok((workbook.sheets_metadata().iter())
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .map(|sheet| Sheet {
            name: sheet.name.clone(),
            hidden: sheet.visible != SheetVisible::Visible,
            grid: Grid {
                rows: Vec::new(),
                separator: None,
            },
        })
        .collect())
}

fn cell(data: &Data) -> Cell<'static> {
    /// The serial number of the first day of the year 10000.
    const END_OF_DATES: f64 = 2_958_466.0;
    match data {
        Data::Float(value) => Cell::number(*value),
        Data::Int(value) => Cell::number(*value as f64),
        Data::DateTime(date)
            if date.is_datetime() && (1.0..END_OF_DATES).contains(&date.as_f64()) =>
        {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Cell::owned(&format!("{year}-{month:02}-{day:02}"))
        }
        Data::DateTime(time) => Cell::owned(&format!("{} formatted as a time", time.as_f64())),
        other => Cell::owned(&other.to_string()),
    }
}

/// Arranges the cells in the range by their positions, and adds the area that they span to `total`.
fn rows<'a>(
    mut cells: Vec<((usize, usize), Cell<'a>)>,
    range: &Range,
    total: &mut usize,
) -> Result<Vec<Row<'a>>, Problem> {
    cells.retain(|((row, column), cell)| {
        !cell.is_empty() && range.rows.contains(row) && range.columns.contains(column)
    });
    cells.sort_by_key(|(position, _)| *position);
    let columns = || cells.iter().map(|((_, column), _)| *column);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let height = cells.last().map_or(0, |((row, _), _)| row + 1);
    limits::check_shape(height, right - left + 1)?;
    *total += height * (right - left + 1);
    limits::CELLS.check(*total)?;

    let mut rows: Vec<Row> = Vec::new();
    for ((row, column), cell) in cells {
        let (line, previous) = (row + 1, rows.last().map_or(0, |row| row.line));
        if line != previous {
            let empty_above = (line > previous + 1).then_some(previous + 1);
            rows.push(Row::new(line, empty_above, 0));
        }
        if let Some(row) = rows.last_mut() {
            row.set_last(column - left, cell);
        }
    }
    Ok(rows)
}
