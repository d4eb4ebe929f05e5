//! The rows that certainly hold data, and the names above them.

use std::ops::Range;

use crate::cell::{Cell, Kind};
use crate::dating::{is_date_name, mostly, mostly_dates};
use crate::grid::Row;

/// The longest run of rows with values, which certainly belongs to the data.
pub(super) struct Core {
    pub rows: Range<usize>,
    /// The columns that hold values there. There is at least one.
    pub columns: Vec<usize>,
    /// The column that every observation fills: the dates, or else the first with values.
    pub anchor: usize,
    /// Whether that column may hold dates, and others lie beside it.
    pub dated: bool,
}

impl Core {
    pub fn find(rows: &[Row]) -> Option<Self> {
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
            dated: columns.len() > 1 && mostly(run, anchor, Cell::may_be_date),
            rows: best.1,
            columns,
            anchor,
        })
    }

    /// The nearest rows of names above the data.
    pub fn header(&self, rows: &[Row]) -> Option<Range<usize>> {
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

    /// Where the rows start that describe the series. Over dates, each may have a label and any values.
    pub fn block_start(&self, rows: &[Row], header: usize) -> usize {
        const MOST_ROWS: usize = 40;
        let joins = |&at: &usize| {
            let row = &rows[at];
            let labelled = row.cell(self.anchor).kind == Kind::Text;
            rows[at + 1].empty_above.is_none() && (labelled || !row.has_value())
        };
        let above = (0..header)
            .rev()
            .take(if self.dated { MOST_ROWS } else { 0 });
        above.take_while(joins).last().unwrap_or(header)
    }

    /// The rows without those at either end, such as a mean, that have text in place of a date.
    pub fn without_labelled_ends<'r, 'a>(&self, rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
        let plain = |row: &Row| !self.dated || row.cell(self.anchor).kind != Kind::Text;
        match (rows.iter().position(plain), rows.iter().rposition(plain)) {
            (Some(first), Some(last)) => &rows[first..=last],
            _ => rows,
        }
    }

    pub fn is_header(&self, row: &Row) -> bool {
        let named = |column: &&usize| row.cell(**column).kind == Kind::Text;
        let anchor = row.cell(self.anchor);
        if anchor.kind == Kind::Text && is_date_name(&anchor.text()) && row.filled().count() > 1 {
            // Other names may then be numbers, such as maturities.
            return !row.has(Kind::Date);
        }
        // The dates, or else the first column, often have no name.
        let series = || {
            let alone = self.columns.len() == 1;
            (self.columns.iter()).filter(move |&&column| alone || column != self.anchor)
        };
        !row.has_value() && 2 * series().filter(named).count() >= series().count()
    }

    pub fn holds_data(&self, row: &Row) -> bool {
        let values = self
            .columns
            .iter()
            .filter(|&&column| row.cell(column).is_value());
        row.cell(self.anchor).is_value() && 2 * values.count() > self.columns.len()
    }
}
