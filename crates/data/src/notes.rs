//! Telling the user what was passed over.

use crate::cell::Kind;
use crate::dating::{Dating, first_filled, is_index_name};
use crate::error::{Origin, place};
use crate::grid::Row;
use crate::numbering;

/// A remark and its line, from a stage that does not know the file's name.
pub(crate) struct Note {
    line: Option<usize>,
    text: String,
}

impl Note {
    pub fn new(line: Option<usize>, text: String) -> Self {
        Self { line, text }
    }

    /// Names these rows, if there are any, by their first text, or else their first cell.
    pub fn passed_over<'r, 'a: 'r>(
        rows: impl IntoIterator<Item = &'r Row<'a>>,
        place: &str,
    ) -> Option<Self> {
        let rows: Vec<&Row> = rows.into_iter().collect();
        let label = |row: &&'r Row| {
            let text = row.filled().find(|cell| cell.kind == Kind::Text);
            Some(text.or(row.filled().next())?.text())
        };
        let labels = rows.iter().filter_map(label);
        let text = format!(
            "passed over {} row(s) {place}: {}",
            rows.len(),
            quoted(labels)
        );
        Some(Self::new(Some(rows.first()?.line), text))
    }

    pub fn within(self, file: &str, origin: &Origin) -> String {
        let place = match (origin, self.line) {
            (Origin::Sheet(sheet), line) => place(Some(sheet), line),
            #[cfg(feature = "polars")]
            (Origin::Columns, Some(row)) => format!(", row {row}"),
            (_, line) => place(None, line),
        };
        format!("{file}{place}: {}", self.text)
    }
}

/// The start of the first few texts, each in quotation marks.
pub(crate) fn quoted(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 6;
    const LONGEST: usize = 30;
    let quote = |text: &str| match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}", format!("{}…", &text[..end])),
        None => format!("{text:?}"),
    };
    let mut texts = texts.into_iter();
    let mut shown: Vec<_> = (texts.by_ref().take(SHOWN))
        .map(|text| quote(text.as_ref()))
        .collect();
    shown.extend(texts.next().map(|_| "…".to_owned()));
    shown.join(", ")
}

/// Notes on labels that gave no dates, and on stray cells outside the named columns.
pub(crate) fn unread_columns(names: &[String], body: &[Row], dating: Dating) -> Vec<Note> {
    let unnamed = |&column: &usize| is_index_name(&names[column]) && !dating.uses(column);
    let example = |column: usize| quoted([body[0].cell(column).text()]);
    let first = first_filled(names.len(), body);
    let labels = match (dating, first) {
        (Dating::Numbered(column), _) => Some(format!(
            "periods such as {} are not read as dates; they are checked for gaps and order, and numbered from 1",
            example(column)
        )),
        (Dating::Undated, Some(column))
            if unnamed(&column)
                || body.iter().all(|row| row.cell(column).kind == Kind::Text)
                    && body[0].cell(column).text() != body[body.len() / 2].cell(column).text() =>
        {
            Some(format!(
                "labels such as {} are not read as dates; the rows are taken to be consecutive, oldest first",
                example(column)
            ))
        }
        _ => None,
    };
    let mut notes = Vec::from_iter(labels.map(|text| Note::new(Some(body[0].line), text)));
    if let (Dating::Undated, Some(column), []) = (dating, first, &notes[..])
        && let Some(row) = numbering::broken_count(body, column)
    {
        let text = format!(
            "column {:?} seems to count the periods, but does not move on by one here; the rows are taken to be consecutive, oldest first",
            names[column]
        );
        notes.push(Note::new(Some(row.line), text));
    }

    // A full column without a name holds row numbers or flags.
    let filled = |column: usize| body.iter().filter(move |row| !row.cell(column).is_empty());
    let mut strays: Vec<_> = ((0..names.len()).filter(unnamed))
        .filter(|&column| 2 * filled(column).count() <= body.len())
        .flat_map(|column| filled(column).map(move |row| (row.line, row.cell(column))))
        .collect();
    strays.sort_by_key(|(line, _)| *line);
    if let Some(&(line, _)) = strays.first() {
        let cells = quoted(strays.iter().map(|(_, cell)| cell.text()));
        let text = format!("passed over {cells} beside the data, and kept the row(s)");
        notes.push(Note::new(Some(line), text));
    }
    notes
}
