//! Finding the names and the data among titles, units and notes.
//!
//! A row that may be an observation is never dropped: it is kept, and refused later if it is bad.

use std::collections::HashSet;
use std::ops::Range;

use crate::cell::{Cell, Kind};
use crate::dating::{self, Dating, is_date_name, is_index_name, is_one_of, mostly, mostly_dates};
use crate::error::{Located, Problem};
use crate::grid::{Grid, Row, Separator};

/// Labels of rows of numbers that describe the series, in FRED-QD and the Federal Reserve's files.
const DESCRIPTIONS: [&str; 5] = ["factors", "transform", "tcode", "multiplier", "unit"];
const SUMMARIES: [&str; 14] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "mean",
    "average",
    "median",
    "min",
    "max",
    "std",
    "sd",
    "stdev",
    "variance",
    "count",
];

pub(crate) struct Layout<'a> {
    /// One per column, and empty where it has none.
    pub names: Vec<String>,
    /// The other rows of a header that has several. Any of them may hold the names that are wanted.
    pub other_names: Vec<Vec<String>>,
    pub dating: Dating,
    /// At least one row.
    pub body: Vec<Row<'a>>,
}

/// Whether a sheet has rows of numbers under a row of names.
pub(crate) fn has_table(rows: &[Row]) -> bool {
    Core::find(rows).is_some_and(|core| {
        let numbers = rows[core.rows.clone()]
            .iter()
            .filter(|row| row.has(Kind::Number));
        numbers.count() > 1 && core.header(rows).is_some()
    })
}

pub(crate) fn find(grid: Grid<'_>) -> Result<Layout<'_>, Located> {
    let Grid {
        mut rows,
        separator,
    } = grid;
    let core = Core::find(&rows).ok_or(Problem::NoData)?;
    let header = core.header(&rows).ok_or_else(|| {
        let row = &rows[core.rows.start];
        let value = row.cells().iter().find(|cell| cell.is_value());
        Problem::NoHeader(value.unwrap_or(row.cell(0)).text().into_owned()).at(row.line)
    })?;
    let mut body = rows.split_off(header.end);
    let mut headers = rows.split_off(header.start);
    if rows.iter().any(|row| core.holds_data(row)) {
        return Err(second_table(&headers[0]));
    }
    // In text, a title may split into cells by chance, but seldom into as many as the names.
    let length = headers[headers.len() - 1].cells().len();
    headers.retain(|row| separator.is_none() || row.cells().len() == length);
    let sure = &body[core.rows.start.saturating_sub(header.end)..core.rows.end - header.end];

    // Names differ from each other and look like identifiers, which units and groups seldom do.
    let rank = |row: &&Row| {
        let words = row
            .filled()
            .filter(|cell| cell.text().starts_with(char::is_alphabetic));
        let words: HashSet<_> = words.map(Cell::text).collect();
        let identifiers = words
            .iter()
            .filter(|word| word.chars().all(|c| c.is_alphanumeric() || c == '_'));
        let series = words.iter().filter(|word| !is_date_name(word)).count();
        (words.len() > series, series, identifiers.count())
    };
    let main = headers.iter().max_by_key(rank).unwrap_or(&headers[0]);
    let shift = usize::from(lacks_index_name(main, sure, separator));
    let width = body
        .iter()
        .chain(&headers)
        .map(|row| row.cells().len())
        .max()
        .unwrap_or(0);
    let names_in = |row: &Row| {
        let mut names = vec![String::new(); shift];
        names.extend(
            row.cells()
                .iter()
                .map(|cell| cell.text().trim_start_matches("# ").to_owned()),
        );
        names.resize(width.max(main.cells().len() + shift), String::new());
        names
    };
    let mut names = names_in(main);
    // In a single column, text below the name is as likely a bad cell as a unit.
    if let Some(row) = headers
        .iter()
        .find(|row| row.line > main.line && width == 1)
    {
        let (column, cell) = (names[0].clone(), row.cell(0).text().into_owned());
        return Err(Problem::NotANumber { column, cell }.at(row.line));
    }
    let titles_split = width == 1 || matches!(separator, Some(Separator::Spaces(_)));
    let other_names: Vec<_> = (headers.iter())
        .filter(|row| row.line > main.line || row.line < main.line && !titles_split)
        .map(names_in)
        .collect();
    for other in &other_names {
        for (name, other) in names
            .iter_mut()
            .zip(other)
            .filter(|(name, _)| name.is_empty())
        {
            name.clone_from(other);
        }
    }

    let dating = Dating::find(&names, sure);
    let usual_length = sure[sure.len() / 2].cells().len();
    drop_notes(&mut body, &core, dating, &headers);
    if body.is_empty() {
        return Err(Problem::NoData.into());
    }
    if let Some(row) = body
        .iter()
        .find(|row| width > 1 && !dating.dates(row) && core.is_header(row))
    {
        return Err(second_table(row));
    }
    let dash = |cell: &Cell| cell.text().chars().all(|c| "-–—".contains(c));
    if dating == Dating::Undated && body[0].filled().all(dash) {
        return Err(Problem::Dashes.at(body[0].line));
    }
    if let Some(separator) = separator {
        let expected = main.cells().len() + shift;
        for row in &body {
            check_length(row, &names, expected, usual_length, separator)?;
        }
    }
    Ok(Layout {
        names,
        other_names,
        dating,
        body,
    })
}

fn second_table(row: &Row) -> Located {
    let text = row.cells().iter().find(|cell| cell.kind == Kind::Text);
    Problem::SecondTable(text.unwrap_or(row.cell(0)).text().into_owned()).at(row.line)
}

/// The longest run of rows with values, which certainly belongs to the data.
struct Core {
    rows: Range<usize>,
    /// The columns that hold values there. There is at least one.
    columns: Vec<usize>,
    /// The column that every observation fills: the dates, or else the first with values.
    anchor: usize,
}

impl Core {
    fn find(rows: &[Row]) -> Option<Self> {
        let observed = |row: &Row| row.has_value() || !row.has(Kind::Text);
        let (mut start, mut best) = (0, (0, 0..0));
        for run in rows.chunk_by(|a, b| observed(a) == observed(b)) {
            let values: usize = run.iter().map(Row::values).sum();
            if values > 0 && values >= best.0 {
                best = (values, start..start + run.len());
            }
            start += run.len();
        }
        let run = &rows[best.1.clone()];
        let width = run.iter().map(|row| row.cells().len()).max()?;
        let mut values = vec![0; width];
        for row in run {
            for (count, cell) in values.iter_mut().zip(row.cells()) {
                *count += usize::from(cell.is_value());
            }
        }
        let most = *values.iter().max()?;
        let columns: Vec<usize> = (0..width)
            .filter(|&column| 2 * values[column] >= most)
            .collect();
        let dates = columns.iter().find(|&&column| mostly_dates(run, column));
        let anchor = *dates.or(columns.first())?;
        Some(Self {
            rows: best.1,
            columns,
            anchor,
        })
    }

    /// The nearest rows of names above the data.
    fn header(&self, rows: &[Row]) -> Option<Range<usize>> {
        const MOST_ROWS: usize = 8;
        let last = (self.rows.clone()).rfind(|&at| self.holds_data(&rows[at]));
        let above = &rows[..last.unwrap_or(self.rows.start)];
        let Some(end) = above
            .iter()
            .rposition(|row| self.is_header(row))
            .map(|at| at + 1)
        else {
            // R puts the name of a single series above its row names.
            let at = self.rows.start.checked_sub(1)?;
            return (self.columns == [0, 1] && rows[at].cells().len() == 1).then_some(at..at + 1);
        };
        let mut start = end - 1;
        // A row of empty cells sets a title apart.
        while start > 0 && end - start < MOST_ROWS && rows[start].empty_above.is_none() {
            if !self.is_header(&rows[start - 1])
                || rows[start - 1].cell(0).text().starts_with("sep=")
            {
                break;
            }
            start -= 1;
        }
        Some(start..end)
    }

    fn is_header(&self, row: &Row) -> bool {
        let named = |column: &&usize| row.cell(**column).kind == Kind::Text;
        let anchor = row.cell(self.anchor);
        if anchor.kind == Kind::Text && is_date_name(&anchor.text()) && row.filled().count() > 1 {
            // Other names may then be numbers, such as maturities.
            return !row.has(Kind::Date);
        }
        // The first column often has no name.
        let series = &self.columns[usize::from(self.columns.len() > 1)..];
        !row.has_value() && 2 * series.iter().filter(named).count() >= series.len()
    }

    fn holds_data(&self, row: &Row) -> bool {
        let values = self
            .columns
            .iter()
            .filter(|&&column| row.cell(column).is_value());
        row.cell(self.anchor).is_value() && 2 * values.count() > self.columns.len()
    }
}

/// Whether the names are one short because R wrote none above its row names.
fn lacks_index_name(header: &Row, rows: &[Row], separator: Option<Separator>) -> bool {
    let length = header.cells().len() + 1;
    let dates = |column| mostly(rows, column, Cell::may_be_date);
    let first = &*header.cell(0).text();
    let full = 2 * rows
        .iter()
        .filter(|row| row.cells().len() == length)
        .count()
        > rows.len();
    if separator.is_none()
        || !full
        || is_index_name(first)
        || rows.iter().all(|row| row.cell(length - 1).is_empty())
    {
        return false;
    }
    // `1 234` may be one number.
    let one_number = |row: &Row| {
        Cell::new(&format!("{} {}", row.cell(0).text(), row.cell(1).text())).kind == Kind::Number
    };
    if length == 2 && separator == Some(Separator::Spaces(1)) && rows.iter().all(one_number) {
        return false;
    }
    if is_date_name(first) {
        dating::counts(rows, 0) && dates(1)
    } else {
        // Between commas, the extra cell may be the second half of a number.
        separator != Some(Separator::Mark(',')) && (dating::counts(rows, 0) || dates(0))
    }
}

fn drop_notes(body: &mut Vec<Row>, core: &Core, dating: Dating, headers: &[Row]) {
    let label = |row: &Row| {
        row.filled()
            .next()
            .map_or(String::new(), |cell| cell.text().to_lowercase())
    };
    let is_remark = |row: &Row| {
        let label = label(row);
        let labelled = label.starts_with(char::is_alphabetic) && label.contains(':');
        let marked = ["# ", "*", "//", "©", "source", "note"]
            .iter()
            .any(|mark| label.starts_with(mark));
        // A text column may hold anything, but then the row has its values too.
        (labelled || marked) && !core.holds_data(row)
    };
    let is_summary = |cell: &Cell| is_one_of(cell.text().trim_end_matches(':'), &SUMMARIES);
    let is_prose = |cell: &Cell| cell.text().split_whitespace().count() > 3;
    let Some(first) = body.first() else { return };
    let labels: Vec<bool> = first.cells().iter().map(is_summary).collect();

    let is_footer = |row: &Row| {
        let summary = (row.cells().iter().enumerate())
            .any(|(column, cell)| is_summary(cell) && labels.get(column) != Some(&true));
        let prose = row.filled().any(is_prose);
        let text_only = !row.has_value() && row.has(Kind::Text);
        let note = match dating {
            Dating::Undated => {
                text_only
                    && (prose
                        || row.empty_above.is_some()
                        || core.columns.len() > 1 && row.filled().count() == 1)
            }
            _ => !row.has_value() || is_prose(row.cell(core.anchor)),
        };
        !dating.dates(row) && (summary || is_remark(row) || note)
    };
    while body.pop_if(|row| is_footer(row)).is_some() {}

    // Where there are dates, dropping a period by mistake would leave a gap and be noticed.
    if dating != Dating::Undated {
        let repeats = |row: &Row, header: &Row| {
            row.cells()
                .iter()
                .map(Cell::text)
                .eq(header.cells().iter().map(Cell::text))
        };
        let is_note = |row: &Row| {
            let description = is_one_of(label(row).trim_end_matches(':'), &DESCRIPTIONS);
            let aside = !row.has_value() && !core.is_header(row);
            aside || description || headers.iter().any(|header| repeats(row, header))
        };
        body.retain(|row| dating.dates(row) || !is_note(row));
    }
}

/// In text, a cell too many or too few moves the others under the wrong names.
fn check_length(
    row: &Row,
    names: &[String],
    expected: usize,
    usual: usize,
    separator: Separator,
) -> Result<(), Located> {
    let found = row.cells().len();
    let needed = names[..expected]
        .iter()
        .rposition(|name| !name.is_empty())
        .map_or(0, |last| last + 1);
    // The names and the data may differ in their trailing separators.
    let trailing =
        found == usual && found >= needed && row.cells().iter().skip(expected).all(Cell::is_empty);
    if found != expected && !trailing {
        return Err(Problem::RowLength { expected, found }.at(row.line));
    }
    // An unquoted decimal comma can push a number into an unnamed last column.
    if separator == Separator::Mark(',') && needed > 0 && needed < found {
        let split = |cell: &Cell| cell.kind == Kind::Number && !cell.text().contains('.');
        let spills = row.cell(needed).kind == Kind::Number;
        let halves = |pair: &[Cell]| split(&pair[0]) && split(&pair[1]);
        if spills && row.cells()[..=needed].windows(2).any(halves) {
            return Err(Problem::UnnamedColumn(needed + 1).at(row.line));
        }
    }
    Ok(())
}
