//! Deciding which columns hold the periods. One that looks as if it does is taken, and checked later.

use super::{
    DATE_NAMES, Dating, YEAR_NAMES, counts, first_filled, is_date_name, is_index_name, is_one_of,
    is_part, most_rows, mostly, mostly_dates,
};
use crate::cell::{Cell, Kind};
use crate::grid::Row;
use crate::numbering;

impl Dating {
    /// Decides from the names and from rows that certainly hold data.
    pub fn find(names: &[String], rows: &[Row]) -> Self {
        let columns = || 0..names.len();
        let named =
            |known: &'static [&str]| columns().filter(move |&c| is_one_of(&names[c], known));
        let written = |&c: &usize| mostly_dates(rows, c);
        // Row numbers reach the years too, but do not start there.
        let dated = |&c: &usize| {
            mostly(rows, c, Cell::may_be_date)
                && !rows
                    .iter()
                    .any(|row| row.cell(c).integer().is_some_and(|n| n < 1000))
        };
        let counter = |&c: &usize| {
            mostly(rows, c, |cell| cell.integer().is_some())
                && rows
                    .iter()
                    .any(|row| row.cell(c).integer().is_some_and(|n| n < 1000))
        };
        let varies = |&c: &usize| {
            rows.iter()
                .any(|row| row.cell(c).text() != rows[0].cell(c).text())
        };
        let regular = |&c: &usize| Self::Dates(c).timeline(rows).is_ok();
        // Dates with a gap are still dates, and must be refused.
        let nearly_regular = |c: &usize| regular(c) || moves_like_dates(rows, *c);

        if let Some(column) = named(&DATE_NAMES).find(written) {
            return Self::Dates(column);
        }
        if let Some(split) = Self::split(names, rows) {
            return split;
        }
        let first = first_filled(names.len(), rows);
        let unnamed = || columns().filter(|&c| is_index_name(&names[c]));
        let dates = (named(&DATE_NAMES).find(dated))
            .or_else(|| columns().filter(written).find(regular))
            .or_else(|| named(&YEAR_NAMES).filter(dated).find(regular))
            .or_else(|| columns().filter(written).find(varies))
            .or_else(|| named(&YEAR_NAMES).find(dated))
            .or_else(|| first.filter(|&c| is_index_name(&names[c])).filter(dated))
            .or_else(|| named(&["t"]).filter(dated).find(nearly_regular))
            // Years under a name in another language.
            .or_else(|| {
                first.filter(|c| names.len() > 1 && rows.len() > 3 && dated(c) && nearly_regular(c))
            });
        if let Some(column) = dates {
            return Self::Dates(column);
        }
        if let Some(column) = columns().filter(|&c| is_date_name(&names[c])).find(counter) {
            return Self::Counter(column);
        }
        // Labels that are not dates may still number the periods. If not, a year gives them away.
        let labelled = |&c: &usize| mostly(rows, c, |cell| cell.kind == Kind::Text) && varies(&c);
        for column in (named(&DATE_NAMES).chain(named(&YEAR_NAMES)).chain(first)).filter(labelled) {
            let (name, years) = (&names[column], mostly(rows, column, has_year));
            let seasons = rows.len() > 4 && rows.iter().all(|row| is_part(row.cell(column), 'M'));
            let expected = years || is_date_name(name) || is_index_name(name);
            if expected && !seasons && numbering::fits(rows, column) {
                return Self::Numbered(column);
            }
            if years || is_date_name(name) {
                return Self::Dates(column);
            }
        }
        // A column that is called the date must be understood, or its gaps would pass unseen.
        let demanding = &[
            "date",
            "dates",
            "observation_date",
            "quarter",
            "month",
            "period",
            "year",
        ];
        if let Some(column) = named(demanding).next() {
            return Self::Dates(column);
        }
        if let Some(column) = unnamed().find(counter) {
            return Self::Index(column);
        }
        // A spreadsheet's serial days, say.
        let evenly_spaced = |&c: &usize| {
            (is_index_name(&names[c]) || is_date_name(&names[c]))
                && mostly(rows, c, |cell| cell.kind == Kind::Number)
                && numbering::fits(rows, c)
        };
        first
            .filter(evenly_spaced)
            .map_or(Self::Undated, Self::Numbered)
    }

    /// A column of years and one of their parts, by their names or else as the first two.
    fn split(names: &[String], rows: &[Row]) -> Option<Self> {
        let named = |known| (0..names.len()).filter(move |&c| is_one_of(&names[c], known));
        let parts: [(&[&str], char); 4] = [
            (&["month"], 'M'),
            (&["quarter", "qtr", "period"], 'Q'),
            (&["period", "m"], 'M'),
            (&["q"], 'Q'),
        ];
        let mut splits = Vec::new();
        if let Some(year) = named(&YEAR_NAMES[..]).next()
            && (!counts(rows, year) || rows.len() <= 2)
        {
            for (known, letter) in parts {
                splits.extend(named(known).map(|part| Self::Split { year, part, letter }));
            }
        }
        let year = (0..names.len()).find(|&c| !rows[0].cell(c).is_empty())?;
        if rows.len() > 4 && names.len() > year + 2 && divides_years(rows, year) {
            let (part, monthly) = (year + 1, |row: &Row| row.cell(year + 1).value > 4.0);
            let letter = if rows.iter().any(monthly) { 'M' } else { 'Q' };
            splits.push(Self::Split { year, part, letter });
        }
        splits.retain(|split| most_rows(rows, |row| split.dates(row)));
        let unbroken = splits.iter().find(|split| split.timeline(rows).is_ok());
        unbroken.or(splits.first()).copied()
    }
}

fn has_year(cell: &Cell) -> bool {
    let is_year = |digits: &str| digits.len() == 4 && ("1500".."2200").contains(&digits);
    cell.text()
        .split(|c: char| !c.is_ascii_digit())
        .any(is_year)
}

/// Whether most changes in a column are those of `1984`, `1984.25`, `1984.1`, `1984.01`, `1984.083` or `19840101`.
fn moves_like_dates(rows: &[Row], column: usize) -> bool {
    let steps = (rows.windows(2))
        .map(|pair| (pair[1].cell(column).value - pair[0].cell(column).value).abs())
        .filter(|&step| step > 0.0);
    let periods = [
        (10_000.0, 0.5),
        (300.0, 1.5),
        (100.0, 3.5),
        (1.0, 1e-6),
        (0.25, 1e-6),
        (0.1, 1e-6),
        (0.01, 1e-6),
        (1.0 / 12.0, 0.007),
    ];
    periods.into_iter().any(|(period, slack)| {
        let regular = steps.clone().filter(|step| (step - period).abs() < slack);
        2 * regular.count() > steps.clone().count()
    })
}

/// Whether a column holds years that mostly stay while the next column moves on.
fn divides_years(rows: &[Row], year: usize) -> bool {
    let is_year = |cell: &Cell| cell.integer().is_some_and(|n| (1000..3000).contains(&n));
    let next_part = |pair: &&[Row]| {
        let [above, own] = [0, 1].map(|at| pair[at].cell(year));
        let [before, part] = [0, 1].map(|at| pair[at].cell(year + 1));
        let moves = match part.kind {
            Kind::Number => (part.value - before.value).abs() == 1.0,
            _ => part.text() != before.text(),
        };
        moves && (own.is_empty() || own.value == above.value)
    };
    is_year(rows[0].cell(year)) && 2 * rows.windows(2).filter(next_part).count() > rows.len()
}
