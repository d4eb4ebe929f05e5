//! Periods that are not in the calendar, but whose gaps and order can be checked all the same.

use crate::cell::{Cell, Kind};
use crate::date;
use crate::error::{Located, Problem};
use crate::grid::Row;

/// How far a step may be from the usual one, as a month's days are from another's.
const SLACK: f64 = 0.2;

/// A label's number, and the rest of it, which all labels share: `t` in `t12`, or `Y` in `12Y`.
fn number(cell: &Cell) -> Option<(f64, String)> {
    if cell.kind == Kind::Number {
        return cell
            .value
            .is_finite()
            .then_some((cell.value, String::new()));
    }
    let text = cell.text();
    if let Some(week) = date::week(&text) {
        return Some((week.into(), "week".to_owned()));
    }
    let digits = text.trim_matches(|c: char| !c.is_ascii_digit());
    Some((
        digits.parse::<u32>().ok()?.into(),
        text.replacen(digits, "#", 1),
    ))
}

pub(crate) fn is_numbered(cell: &Cell) -> bool {
    // A remark such as "Source: BEA, 2024" has a number too.
    number(cell).is_some_and(|(_, rest)| !rest.contains(": ") && rest.split(' ').count() <= 3)
}

/// The distance between consecutive periods: one for labels, and the median for plain numbers.
fn usual_step(numbers: &[(f64, String)]) -> Option<f64> {
    if !numbers.first()?.1.is_empty() {
        return Some(1.0);
    }
    let mut steps: Vec<f64> = (numbers.windows(2))
        .map(|pair| (pair[1].0 - pair[0].0).abs())
        .collect();
    steps.sort_by(f64::total_cmp);
    (steps.get(steps.len().checked_sub(1)? / 2).copied()).filter(|&step| step > 0.0)
}

/// Whether most rows are one period after the row above, or most are one before it.
pub(crate) fn fits(rows: &[Row], column: usize) -> bool {
    let numbers: Vec<_> = (rows.iter().filter_map(|row| number(row.cell(column)))).collect();
    let steps_by = |step: f64| {
        let usual = |pair: &&[(f64, String)]| {
            pair[0].1 == pair[1].1 && ((pair[1].0 - pair[0].0) / step - 1.0).abs() < SLACK
        };
        // Any two plain numbers are evenly spaced.
        let least = usize::from(numbers[0].1.is_empty());
        let count = numbers.windows(2).filter(usual).count();
        count > least && 2 * count >= rows.len() - 1
    };
    usual_step(&numbers).is_some_and(|step| steps_by(step) || steps_by(-step))
}

/// Each row's place in a count of periods.
pub(crate) fn positions(rows: &[Row], column: usize) -> Result<Vec<usize>, Located> {
    let unread = |row: &Row| Problem::NotADate(row.cell(column).text().into_owned()).at(row.line);
    let numbers = (rows
        .iter()
        .map(|row| number(row.cell(column)).ok_or_else(|| unread(row))))
    .collect::<Result<Vec<_>, _>>()?;
    let step = usual_step(&numbers).unwrap_or(1.0);
    let mut positions = vec![2 * rows.len()];
    for (at, pair) in numbers.windows(2).enumerate() {
        // Only the direction of a jump matters, and that it is more than one period.
        let periods = ((pair[1].0 - pair[0].0) / step).clamp(-2.0, 2.0);
        if pair[0].1 != pair[1].1 || (periods - periods.round()).abs() > SLACK {
            return Err(unread(&rows[at + 1]));
        }
        positions.push(positions[at].saturating_add_signed(periods.round() as isize));
    }
    Ok(positions)
}

/// In a series that mostly moves as a count of periods or of their days does, the first row that does not.
pub(crate) fn broken_count<'r, 'a>(rows: &'r [Row<'a>], column: usize) -> Option<&'r Row<'a>> {
    let step = |pair: &[Row]| pair[1].cell(column).value - pair[0].cell(column).value;
    let periods = [1.0..=1.0, 28.0..=31.0, 89.0..=92.0, 365.0..=366.0];
    rows[0].cell(column).integer()?;
    let usual = periods.into_iter().find(|usual| {
        let count = |sign: f64| {
            let steps = rows.windows(2).map(|pair| sign * step(pair));
            steps
                .filter(|step| step.fract() == 0.0 && usual.contains(step))
                .count()
        };
        rows.len() > 4 && 3 * count(1.0).max(count(-1.0)) > 2 * rows.len()
    })?;
    let odd = rows.windows(2).find(|pair| !usual.contains(&step(pair)))?;
    Some(&odd[1])
}
