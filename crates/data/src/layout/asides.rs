//! Rows below the names that are not observations.

use super::core::Core;
use super::labels::{is_description, is_extreme, is_prose, is_summary, is_wording};
use super::statistics;
use crate::cell::{Cell, Kind};
use crate::dating::Dating;
use crate::error::{Located, Problem};
use crate::grid::Row;
use crate::notes::{Note, quoted};

pub(super) fn remove(
    body: &mut Vec<Row>,
    core: &Core,
    dating: Dating,
    headers: &[&Row],
    notes: &mut Vec<Note>,
) {
    let mut end = footer(body, core, dating);
    let series = core.columns.iter().filter(|&&column| !dating.uses(column));
    let unlabelled = statistics::find(&body[..end], &series.copied().collect::<Vec<_>>())
        .filter(|found| !body[found.start..end].iter().any(|row| dating.dates(row)));
    if let Some(found) = unlabelled {
        let (row, above) = (&body[found.start], &body[found.start - 1]);
        let set_apart = dating != Dating::Undated
            || row.empty_above.is_some()
            || row.has(Kind::Text) && !above.has(Kind::Text);
        let verdict = if found.to_the_end && (set_apart || found.is_certain()) {
            end = found.start;
            "so it is taken for a summary"
        } else {
            "but is read as an observation; delete it if it is a summary"
        };
        let text = format!(
            "the row equals the {} of those above, {verdict}",
            found.name
        );
        notes.push(Note::new(Some(row.line), text));
    }
    let footer = body.split_off(end);

    // Where there are dates, dropping a period by mistake would leave a gap and be noticed.
    if dating != Dating::Undated {
        let first = (body.iter().find(|row| dating.dates(row))).map_or(0, |row| row.line);
        let repeats = |row: &Row, header: &Row| {
            (row.cells().iter().map(Cell::text)).eq(header.cells().iter().map(Cell::text))
        };
        let is_aside = |row: &mut Row| {
            !dating.dates(row)
                && (!row.has_value() && !core.is_header(row)
                    || row.filled().next().is_some_and(is_description)
                    || row.line < first && has_wording(row, dating)
                    || headers.iter().any(|header| repeats(row, header)))
        };
        let asides: Vec<Row> = body.extract_if(.., is_aside).collect();
        notes.extend(Note::passed_over(&asides, "without a date"));
    }
    notes.extend(Note::passed_over(&footer, "under the data"));
}

/// The cells of a row that should say its period.
fn period<'r, 'a>(row: &'r Row<'a>, dating: Dating) -> impl Iterator<Item = &'r Cell<'a>> {
    let cells = row.cells().iter().enumerate();
    cells.filter_map(move |(column, cell)| dating.uses(column).then_some(cell))
}

fn has_wording(row: &Row, dating: Dating) -> bool {
    period(row, dating).any(is_wording)
}

/// Where the summaries and remarks under the data start.
fn footer(body: &[Row], core: &Core, dating: Dating) -> usize {
    let is_remark = |row: &Row| {
        let label = (row.filled().next()).map_or(String::new(), |cell| cell.text().to_lowercase());
        let labelled = label.starts_with(char::is_alphabetic) && label.contains(':');
        let marked = ["# ", "*", "//", "©", "source", "note"]
            .iter()
            .any(|mark| label.starts_with(mark));
        // A text column may hold anything, but then the row has its values too.
        (labelled || marked) && !core.holds_data(row)
    };
    // A column that says "mean" from the first row on describes the observations.
    let summary_column = |row: &Row| {
        let labels =
            |&column: &usize| is_summary(row.cell(column)) && !is_summary(body[0].cell(column));
        row.has(Kind::Text)
            .then(|| (0..row.cells().len()).find(labels))?
    };
    let last_dated = body.iter().rposition(|row| dating.dates(row));
    let is_note = |row: &Row| match dating {
        Dating::Undated => {
            !row.has_value()
                && row.has(Kind::Text)
                && (row.filled().any(is_prose)
                    || row.empty_above.is_some()
                    || core.columns.len() > 1 && row.filled().count() == 1)
        }
        _ => {
            !row.has_value()
                || is_prose(row.cell(core.anchor))
                || last_dated.is_some() && has_wording(row, dating)
        }
    };

    const MOST_ROWS: usize = 200;
    let start = last_dated.map_or(body.len().saturating_sub(MOST_ROWS), |at| at + 1);
    // Under one summary, any label in its column, such as "AR(1)", marks another.
    let (mut end, mut labels) = (start, None);
    for (at, row) in body.iter().enumerate().skip(start) {
        let follows = |&column: &usize| match row.cell(column) {
            cell if dating.uses(column) => !cell.is_empty(),
            cell => cell.kind == Kind::Text && body[0].cell(column).kind != Kind::Text,
        };
        // To the right of the values, "max" may only remark on an observation.
        let remarks = |&column: &usize| {
            dating == Dating::Undated
                && column > core.anchor
                && is_extreme(row.cell(column))
                && statistics::statistic(row, &body[..end], &core.columns).is_none()
        };
        let own = summary_column(row).filter(|column| !remarks(column));
        let own = own.or(labels.filter(follows));
        if own.is_none() && !is_remark(row) && !is_note(row) {
            (end, labels) = (at + 1, None);
        }
        labels = own.or(labels);
    }
    end
}

/// Without dates, a row with text where most have none may not be an observation.
pub(super) fn check_labels(
    body: &[Row],
    core: &Core,
    names: &[String],
) -> Result<Option<Note>, Located> {
    let texts = || {
        let rows = body.iter().filter(|row| row.has(Kind::Text));
        rows.flat_map(|row| {
            let cells = row.cells().iter().enumerate();
            let texts = cells.filter(|(_, cell)| cell.kind == Kind::Text);
            texts.map(|(column, cell)| (row.line, column, cell))
        })
    };
    let mut counts = vec![0; names.len()];
    texts().for_each(|(_, column, _)| counts[column] += 1);
    let unusual = || texts().filter(|&(_, column, _)| 2 * counts[column] < body.len());
    for (line, column, cell) in unusual() {
        if column <= core.anchor && (is_summary(cell) || is_description(cell)) {
            return Err(Problem::Summary(cell.text().into_owned()).at(line));
        }
    }
    // Cells outside the named columns have a note of their own.
    let mut named = unusual()
        .filter(|&(_, column, _)| !names[column].is_empty())
        .peekable();
    Ok(named.peek().copied().map(|(line, ..)| {
        let labels = quoted(named.map(|(.., cell)| cell.text()));
        Note::new(
            Some(line),
            format!("the row(s) with the text {labels} are read as observations"),
        )
    }))
}
