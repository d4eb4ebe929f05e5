//! From delimited text to cells, with the line of each row.

use memchr::{memchr, memchr2, memchr3, memchr3_iter};

use crate::cell::Cell;
use crate::error::{Located, Problem};
use crate::grid::{Grid, Row, Separator};
use crate::limits;
use crate::range::Range;

/// In order of preference, where two fit equally well.
const SEPARATORS: [Separator; 7] = [
    Separator::Mark('\t'),
    Separator::Mark(';'),
    Separator::Mark('|'),
    Separator::Mark(','),
    Separator::Spaces(1),
    Separator::Spaces(2),
    Separator::Absent,
];

/// How much of a file decides its separator.
const SAMPLE_RECORDS: usize = 1_000;
const SAMPLE_BYTES: usize = 500_000;

pub(crate) fn read<'a>(text: &'a str, range: &Range) -> Result<Grid<'a>, Located> {
    let separator = declared(text).unwrap_or_else(|| detect(text));
    let (mut rows, mut width) = (Vec::<Row>::new(), 0);
    let (mut empty_above, mut blank_above) = (None, None);
    let records = Records::new(text, separator).take(range.rows.end);
    for (index, (line, record)) in records.enumerate() {
        limits::ROWS
            .check(line)
            .map_err(|problem| problem.at(line))?;
        if index < range.rows.start {
            continue;
        }
        let within = |column: usize| column.min(record.len());
        let fields = &record[within(range.columns.start)..within(range.columns.end)];
        if fields.iter().all(|field| field.inner().trim().is_empty()) {
            // Among several columns, a line without separators is only spacing.
            if record.len() > 1 || separator == Separator::Absent {
                empty_above = empty_above.or(Some(line));
            }
            blank_above = blank_above.or(Some(line));
        } else if !is_rule(fields) {
            width = width.max(fields.len());
            limits::check_shape(rows.len() + 1, width).map_err(|problem| problem.at(line))?;
            let mut row = Row::new(line, empty_above.take(), fields.len());
            fields.iter().for_each(|field| row.push(field.cell()));
            // A single column is still one if a note beside it has brought in a separator.
            let lone = |row: &Row| row.cells().len() == 1 && row.has_value();
            let blank = blank_above.take();
            if lone(&row) || rows.last().is_some_and(lone) {
                row.empty_above = row.empty_above.or(blank);
            }
            rows.push(row);
        }
    }
    if rows.is_empty() {
        return Err(Problem::NoData.into());
    }
    Ok(Grid {
        rows,
        separator: Some(separator),
    })
}

/// The separator on Excel's `sep=` line, which is afterwards passed over like a title.
fn declared(text: &str) -> Option<Separator> {
    let (key, rest) = text.lines().next()?.trim_matches('"').split_at_checked(4)?;
    let mark = rest
        .chars()
        .next()
        .filter(|_| key.eq_ignore_ascii_case("sep="))?;
    Some(if mark == ' ' {
        Separator::Spaces(1)
    } else {
        Separator::Mark(mark)
    })
}

fn detect(text: &str) -> Separator {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let mut best = (Separator::Mark(','), (0, 0.0));
    for separator in SEPARATORS {
        let fit = fit(sample, separator);
        if fit > best.1 {
            best = (separator, fit);
        }
    }
    best.0
}

/// How many rows of values are as long as the row above, then the share of their cells not text.
///
/// The row of names thus decides whether `1,5` is one number or two.
fn fit(sample: &str, separator: Separator) -> (usize, f64) {
    let rows: Vec<Vec<Cell>> = Records::new(sample, separator)
        .take(SAMPLE_RECORDS)
        .filter(|(_, fields)| !is_rule(fields))
        .map(|(_, fields)| {
            fields
                .iter()
                .map(|field| Cell::new(field.inner()))
                .collect::<Vec<_>>()
        })
        .filter(|cells| !cells.iter().all(Cell::is_empty))
        .collect();
    let (mut count, mut clean) = (0, 0.0);
    for (above, row) in rows.iter().zip(rows.iter().skip(1)) {
        let values = row.iter().filter(|cell| cell.is_value()).count();
        let split = match separator {
            Separator::Absent => {
                let name = above.iter().find(|cell| !cell.is_value());
                let parted = name.is_some_and(|name| name.text().contains([',', ';', '\t', '|']));
                // As in `1.5,revised`.
                let remarked = (row[0].text().split_once(',')).is_some_and(|(number, _)| {
                    values == 0 && number.contains('.') && Cell::new(number).value.is_finite()
                });
                if values > 0 && parted || remarked {
                    return (0, 0.0);
                }
                true
            }
            // A cell that ends in another separator was cut in the wrong place.
            _ => row.len() > 1 && !row[0].text().ends_with([',', ';']),
        };
        // R leaves out the name above its row names.
        let short = above.len() + 1 == row.len()
            && separator != Separator::Mark(',')
            && !above
                .iter()
                .any(|cell| cell.is_value() || cell.text().contains([',', ';']));
        if values > 0 && split && (above.len() == row.len() || short) {
            count += 1;
            let empty = row.iter().filter(|cell| cell.is_empty()).count();
            clean += (values + empty) as f64 / row.len() as f64;
        }
    }
    (count, clean)
}

/// Whether a record is decoration: a rule under the names, or a Markdown fence.
fn is_rule(fields: &[Field]) -> bool {
    let texts = || fields.iter().map(|field| field.inner().trim());
    texts().next().is_some_and(|text| text.starts_with("```"))
        || texts().any(|text| text.len() >= 3)
            && texts().all(|text| text.chars().all(|c| "-=_:+|".contains(c)))
}

#[derive(Clone, Copy)]
enum Field<'a> {
    Bare(&'a str),
    /// What lies between quotation marks, with inner marks still doubled.
    Quoted(&'a str),
}

impl<'a> Field<'a> {
    fn inner(self) -> &'a str {
        let (Self::Bare(text) | Self::Quoted(text)) = self;
        text
    }

    fn cell(self) -> Cell<'a> {
        match self {
            Self::Quoted(text) if memchr(b'"', text.as_bytes()).is_some() => {
                Cell::owned(&text.replace("\"\"", "\""))
            }
            _ => Cell::new(self.inner()),
        }
    }
}

/// The fields of each record, with the line on which it starts.
struct Records<'a> {
    rest: &'a str,
    line: usize,
    separator: Separator,
    /// The length of the last record, which the next one probably shares.
    width: usize,
}

impl<'a> Records<'a> {
    fn new(text: &'a str, separator: Separator) -> Self {
        Self {
            rest: text,
            line: 1,
            separator,
            width: 0,
        }
    }

    fn skip_padding(&self, text: &'a str) -> &'a str {
        let pads = |&byte: &u8| {
            matches!(byte, b' ' | b'\t') && self.separator != Separator::Mark(byte.into())
        };
        &text[text.bytes().take_while(pads).count()..]
    }

    fn ends_field(&self, text: &str) -> bool {
        text.is_empty()
            || text.starts_with('\n')
            || match self.separator {
                Separator::Mark(mark) if mark.is_ascii() => text.as_bytes()[0] == mark as u8,
                Separator::Mark(mark) => text.starts_with(mark),
                Separator::Spaces(1) => text.starts_with([' ', '\t']),
                Separator::Spaces(_) => text.starts_with("  ") || text.starts_with('\t'),
                Separator::Absent => false,
            }
    }

    /// The length of the field that starts here, if it is not quoted.
    fn bare_length(&self) -> usize {
        let bytes = self.rest.as_bytes();
        let end = match self.separator {
            Separator::Mark(mark) if mark.is_ascii() => memchr2(mark as u8, b'\n', bytes),
            Separator::Spaces(1) => memchr3(b' ', b'\t', b'\n', bytes),
            Separator::Absent => memchr(b'\n', bytes),
            Separator::Mark(mark) => self.rest.find([mark, '\n']),
            Separator::Spaces(_) => memchr3_iter(b' ', b'\t', b'\n', bytes)
                .find(|&at| self.ends_field(&self.rest[at..])),
        };
        end.unwrap_or(bytes.len())
    }

    /// A well-formed quoted field and what follows it. Other quotation marks are plain text.
    fn quoted(&self) -> Option<(&'a str, &'a str)> {
        let body = self.rest.strip_prefix('"')?;
        let mut end = memchr(b'"', body.as_bytes())?;
        while body[end + 1..].starts_with('"') {
            end += 2 + body[end + 2..].find('"')?;
        }
        let after = &body[end + 1..];
        [after, self.skip_padding(after)]
            .into_iter()
            .find(|after| self.ends_field(after))
            .map(|after| (&body[..end], after))
    }

    fn field(&mut self) -> Field<'a> {
        self.rest = self.skip_padding(self.rest);
        if let Some((inner, rest)) = self.quoted() {
            self.line += inner.bytes().filter(|&byte| byte == b'\n').count();
            self.rest = rest;
            return Field::Quoted(inner);
        }
        let (text, rest) = self.rest.split_at(self.bare_length());
        self.rest = rest;
        Field::Bare(text)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = (usize, Vec<Field<'a>>);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, mut fields) = (self.line, Vec::with_capacity(self.width));
        loop {
            let field = self.field();
            // One field too many is enough to refuse the file.
            if fields.len() <= limits::COLUMNS.most {
                fields.push(field);
            }
            self.rest = self.skip_padding(self.rest);
            if self.rest.is_empty() || self.rest.starts_with('\n') {
                break;
            }
            if let Separator::Mark(mark) = self.separator {
                // A field ends only at a separator or at the end of its line.
                self.rest = &self.rest[mark.len_utf8()..];
            }
        }
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        self.line += 1;
        self.width = fields.len();

        // NumPy and gnuplot write the names as a comment.
        if matches!(self.separator, Separator::Spaces(_))
            && matches!(fields[..], [Field::Bare("#" | "%"), _, ..])
            && !fields
                .iter()
                .any(|field| Cell::new(field.inner()).is_value())
        {
            fields.remove(0);
        }
        Some((line, fields))
    }
}
