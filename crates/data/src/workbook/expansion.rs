//! Measuring a workbook before it is expanded. In a few bytes, an ods file can repeat a cell a
//! billion times, and an xls file can give every cell the same long text or formula.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::error::Problem;
use crate::limits::{self, Unpacked};

fn repeats(element: &BytesStart, name: &str) -> Result<usize, Problem> {
    let Some(attribute) = element.try_get_attribute(name).map_err(damaged)? else {
        return Ok(1);
    };
    // Any count that is cut here is past every limit.
    match attribute.value.parse::<u64>() {
        Ok(count @ 1..) => Ok(count.min(1 << 30) as usize),
        _ => Err(damaged(format!("{name} is not a count"))),
    }
}

pub(super) fn check_ods(content: impl Read) -> Result<(), Problem> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut text) = (Vec::new(), Unpacked::default());
    // The ends of the current row and cell, the extent of the sheet, and the area of earlier sheets.
    let (mut row, mut column, mut height, mut width, mut total) = (0, 0, 0, 0, 0);
    // How often the current row and cell are repeated.
    let (mut rows, mut copies) = (1, 0_usize);
    let (mut sheets, mut open) = (0, 0_usize);
    loop {
        buffer.clear();
        let element = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) => element,
            Event::End(element) => {
                open = open.saturating_sub(usize::from(element.name().as_ref() == "table:table"));
                continue;
            }
            Event::Eof => return Ok(()),
            other => {
                text.add(copies.saturating_mul(other.len()))?;
                continue;
            }
        };
        let length = match element.name().as_ref() {
            "table:table" => {
                (sheets, open) = (sheets + 1, open + 1);
                limits::SHEETS.check(sheets)?;
                if open == 1 {
                    total += height * width;
                    (row, height, width) = (0, 0, 0);
                }
                0
            }
            "table:table-row" => {
                rows = repeats(&element, "table:number-rows-repeated")?;
                (row, column) = (rows.saturating_add(row), 0);
                0
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns = repeats(&element, "table:number-columns-repeated")?;
                column = columns.saturating_add(column);
                let contents = element.attributes().flatten().filter(|attribute| {
                    let key: &str = attribute.key.as_ref();
                    key.contains("value") || key.contains("formula")
                });
                let longest = contents.map(|attribute| attribute.value.len()).max();
                copies = 0;
                if longest.is_some() {
                    (height, width) = (row, width.max(column));
                    limits::check_shape(height, width)?;
                    limits::CELLS.check(total + height * width)?;
                    copies = rows * columns;
                }
                longest.unwrap_or(0)
            }
            "text:s" => repeats(&element, "text:c")?,
            "text:p" | "text:tab" | "text:line-break" => 1,
            _ => 0,
        };
        text.add(copies.saturating_mul(length))?;
    }
}

/// An xlsx file's shared strings are all held in memory, whether or not a cell uses them.
pub(super) fn check_shared_strings(part: impl Read) -> Result<(), Problem> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(part));
    let (mut buffer, mut count) = (Vec::new(), 0);
    // A fault in the XML is left for the decoder to report.
    xml.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) => {
                count += usize::from(element.local_name().as_ref() == "si");
                limits::CELLS.check(count)?;
            }
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
    }
}

// Types of record in an xls file.
const FORMULA: usize = 0x06;
const END: usize = 0x0A;
const NAME: usize = 0x18;
const PASSWORD: usize = 0x2F;
const CONTINUE: usize = 0x3C;
const SHEET: usize = 0x85;
const NUMBERS: usize = 0xBD;
const STRINGS: usize = 0xFC;
const SHARED_STRING: usize = 0xFD;
const ARRAY_FORMULA: usize = 0x221;
const SHARED_FORMULA: usize = 0x4BC;
const START: usize = 0x809;
/// A number, in two forms; text, in three; and a boolean or error.
const SINGLE_CELLS: [usize; 6] = [0x203, 0x27E, 0x204, 0xD6, 0x207, 0x205];

/// The little-endian integer in these bytes, or zero if they are missing.
fn integer(bytes: &[u8], start: usize, width: usize) -> usize {
    let bytes = bytes.get(start..start + width).unwrap_or_default();
    (bytes.iter().rev()).fold(0, |sum, &byte| sum << 8 | usize::from(byte))
}

/// The type and data of each record in the substream that starts here, and in those within it.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, length) = (integer(stream, 0, 2), integer(stream, 2, 2));
        let data;
        (data, stream) = stream.get(4..)?.split_at_checked(length)?;
        depth += i32::from(kind == START) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

pub(super) fn check_xls(bytes: &[u8]) -> Result<(), Problem> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let mut stream = Vec::new();
    // Without this stream, the decoder has the better message.
    if let Ok(workbook) = (file.open_stream("Workbook")).or_else(|_| file.open_stream("Book")) {
        let most = limits::FILE.most as u64;
        workbook
            .take(most)
            .read_to_end(&mut stream)
            .map_err(damaged)?;
    }
    let (mut sheets, mut strings, mut longest_name, mut previous) = (vec![], vec![], 0, 0);
    for (kind, data) in records(&stream) {
        match kind {
            PASSWORD if integer(data, 0, 2) != 0 => return Ok(()),
            SHEET => {
                sheets.push(integer(data, 0, 4));
                longest_name = longest_name.max(integer(data, 6, 1));
            }
            NAME => longest_name = longest_name.max(integer(data, 3, 1)),
            STRINGS => strings = vec![data.get(8..).unwrap_or_default()],
            CONTINUE if previous == STRINGS => strings.push(data),
            _ => {}
        }
        previous = if kind == CONTINUE { previous } else { kind };
    }
    limits::SHEETS.check(sheets.len())?;
    let lengths = string_lengths(&strings);
    // A formula is written out, with a name in place of as few as five bytes.
    let growth = 1 + longest_name / 5;

    let (mut cells, mut text) = (0, Unpacked::default());
    for start in sheets {
        let (mut sharing, mut longest_shared) = (0_usize, 0);
        for (kind, data) in records(stream.get(start..).unwrap_or_default()) {
            text.add(4 + data.len())?;
            match kind {
                SHARED_STRING => text.add(*lengths.get(integer(data, 6, 4)).unwrap_or(&0))?,
                FORMULA if data.get(22) == Some(&1) => sharing += 1,
                FORMULA => text.add(growth * data.len().saturating_sub(22))?,
                SHARED_FORMULA | ARRAY_FORMULA => longest_shared = longest_shared.max(data.len()),
                _ => {}
            }
            cells += match kind {
                NUMBERS => data.len().saturating_sub(6) / 6,
                _ => usize::from(
                    matches!(kind, SHARED_STRING | FORMULA) || SINGLE_CELLS.contains(&kind),
                ),
            };
            limits::CELLS.check(cells)?;
        }
        text.add(sharing.saturating_mul(growth * longest_shared))?;
    }
    Ok(())
}

/// The length of each shared string. One may run on into the next record, in another encoding.
fn string_lengths(records: &[&[u8]]) -> Vec<usize> {
    let mut records = records.iter().copied();
    let (mut rest, mut lengths): (&[u8], _) = (&[], Vec::new());
    let mut next = || {
        while rest.is_empty() {
            rest = records.next()?;
        }
        let (length, mut flags) = (integer(rest, 0, 2), integer(rest, 2, 1));
        let (runs, phonetic) = (2 * (flags >> 3 & 1), 4 * (flags >> 2 & 1));
        let mut formatting = 4 * integer(rest, 3, runs) + integer(rest, 3 + runs, phonetic);
        rest = rest.get(3 + runs + phonetic..)?;
        let mut left = length;
        while left << (flags & 1) > rest.len() {
            left -= rest.len() >> (flags & 1);
            rest = records.next()?;
            (flags, rest) = (integer(rest, 0, 1), rest.get(1..)?);
        }
        rest = &rest[left << (flags & 1)..];
        while formatting > rest.len() {
            formatting -= rest.len();
            rest = records.next()?;
        }
        rest = &rest[formatting..];
        Some(length)
    };
    lengths.extend(std::iter::from_fn(&mut next));
    lengths
}
