//! Recognising a file that holds several countries or series, one under another.

use std::collections::{HashMap, HashSet};

use crate::cell::Kind;
use crate::dating::{Dating, is_one_of};
use crate::error::{Located, Problem};
use crate::grid::Row;
use crate::notes::quoted;

const COUNTRY_NAMES: [&str; 12] = [
    "country",
    "country name",
    "country code",
    "country_code",
    "countrycode",
    "location",
    "geo",
    "ref_area",
    "iso",
    "iso2",
    "iso3",
    "iso3c",
];

/// The different cells of a column, in their order.
fn members(rows: &[Row], column: usize) -> Vec<String> {
    let mut seen = HashSet::new();
    let cells = rows.iter().map(|row| row.cell(column).text());
    let new = cells.filter(|text| !text.is_empty() && seen.insert(text.clone()));
    new.map(String::from).collect()
}

fn stacked(names: &[String], rows: &[Row], column: usize) -> Problem {
    let (name, members) = (&names[column], quoted(members(rows, column)));
    Problem::Stacked(format!("column {name:?} has {members}"))
}

/// Without dates, only a column of countries shows that the rows are not one run.
pub(crate) fn check_countries(
    names: &[String],
    rows: &[Row],
    dating: Dating,
) -> Result<(), Located> {
    if !matches!(dating, Dating::Undated | Dating::Index(_)) {
        return Ok(());
    }
    for column in (0..names.len()).filter(|&column| is_one_of(&names[column], &COUNTRY_NAMES)) {
        let members = members(rows, column);
        if members.len() > 1
            && rows[0].cell(column).kind == Kind::Text
            && let Some(row) = rows
                .iter()
                .find(|row| row.cell(column).text() == members[1])
        {
            return Err(stacked(names, rows, column).at(row.line));
        }
    }
    Ok(())
}

/// The cause of a broken run of periods, if it is that many of them come more than once.
pub(crate) fn explain(names: &[String], rows: &[Row], dating: Dating) -> Option<Located> {
    let labels = dating.labels(rows);
    let mut first = HashMap::new();
    let repeats: Vec<(usize, usize)> = (0..rows.len())
        .filter(|&at| dating.dates(&rows[at]))
        .map(|at| (*first.entry(&labels[at].1).or_insert(at), at))
        .filter(|(earlier, at)| earlier != at)
        .collect();
    let [(earlier, at), _, ..] = repeats[..] else {
        return None;
    };
    let tells_apart = |&column: &usize| {
        let (one, other) = (rows[earlier].cell(column), rows[at].cell(column));
        (other.kind == Kind::Text || is_one_of(&names[column], &COUNTRY_NAMES))
            && !one.is_empty()
            && one.text() != other.text()
            && 2 * members(rows, column).len() <= rows.len()
    };
    let problem = match (0..names.len()).find(tells_apart) {
        Some(column) => stacked(names, rows, column),
        None if at > earlier + 1 && 4 * repeats.len() >= rows.len() => {
            Problem::Stacked(format!("the periods start again at {}", labels[at].1))
        }
        None => return None,
    };
    Some(problem.at(rows[at].line))
}
