//! Recognising summaries that have no label, because they equal a statistic of the rows above.

use crate::cell::Cell;
use crate::grid::Row;

/// A chance of coincidence that is worth a note in the last rows. Before other rows, it must be less.
const SUSPECT: f64 = 0.02;
/// One that is too small to be believed.
const CERTAIN: f64 = 1e-6;
const MOST_SUMMARIES: usize = 8;
const FEWEST_OBSERVATIONS: usize = 4;

const NAMES: [&str; 9] = [
    "mean",
    "sum",
    "standard deviation",
    "standard deviation",
    "variance",
    "count",
    "minimum",
    "maximum",
    "median",
];

pub(super) struct Summaries {
    /// The first such row.
    pub start: usize,
    /// The statistic that it equals.
    pub name: &'static str,
    /// Whether every later row is a statistic too.
    pub to_the_end: bool,
    /// Roughly the probability that observations would agree so well.
    chance: f64,
}

impl Summaries {
    pub fn is_certain(&self) -> bool {
        self.chance < CERTAIN
    }
}

pub(super) fn find(rows: &[Row], columns: &[usize]) -> Option<Summaries> {
    let first = rows.len().saturating_sub(MOST_SUMMARIES);
    (first.max(FEWEST_OBSERVATIONS)..rows.len()).find_map(|start| {
        let (above, below) = rows.split_at(start);
        let matches: Vec<_> = (below.iter())
            .map_while(|row| statistic(row, above, columns))
            .collect();
        let found = Summaries {
            start,
            name: matches.first()?.0,
            to_the_end: matches.len() == below.len(),
            chance: matches.iter().map(|(_, chance)| chance).product(),
        };
        // The last observation may be the largest yet, so the first row must be unlikely by itself.
        let suspect = SUSPECT / if found.to_the_end { 1.0 } else { 20.0 };
        (matches[0].1 < 1.0 && found.chance < suspect).then_some(found)
    })
}

/// The statistic that every number in a row equals, and the chance of that.
pub(super) fn statistic(
    row: &Row,
    above: &[Row],
    columns: &[usize],
) -> Option<(&'static str, f64)> {
    let mut candidates: Vec<(usize, f64)> = (0..NAMES.len()).map(|at| (at, 1.0)).collect();
    let mut numbers = (columns.iter())
        .filter(|&&column| row.cell(column).value.is_finite())
        .peekable();
    numbers.peek()?;
    for &column in numbers {
        let values = above.iter().map(|row| row.cell(column).value);
        let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        let statistics = statistics(&mut values)?;
        let [mean, _, deviation, ..] = statistics;
        let value = row.cell(column).value;
        let unit = last_digit(row.cell(column)).max(1e-12 * (value.abs() + deviation));
        candidates.retain(|&(at, _)| (statistics[at] - value).abs() <= 0.75 * unit);
        candidates.first()?;
        // A value that has been observed before is no surprise.
        if !values.contains(&value) {
            let own = (unit / deviation.max((value - mean).abs())).min(1.0);
            candidates.iter_mut().for_each(|(_, chance)| *chance *= own);
        }
    }
    candidates.first().map(|&(at, chance)| (NAMES[at], chance))
}

/// In the order of [`NAMES`].
fn statistics(values: &mut [f64]) -> Option<[f64; NAMES.len()]> {
    let length = Some(values.len()).filter(|&length| length >= FEWEST_OBSERVATIONS)?;
    let (count, sum) = (length as f64, values.iter().sum::<f64>());
    let squares: f64 = values.iter().map(|x| (x - sum / count).powi(2)).sum();
    let variance = squares / (count - 1.0);
    let mut ranked = |rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1;
    Some([
        sum / count,
        sum,
        variance.sqrt(),
        (squares / count).sqrt(),
        variance,
        count,
        ranked(0),
        ranked(length - 1),
        ranked((length - 1) / 2).midpoint(ranked(length / 2)),
    ])
}

/// What one unit in the last written digit is worth.
fn last_digit(cell: &Cell) -> f64 {
    let text = cell.text();
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let decimals = digits
        .rsplit_once(['.', ','])
        .map_or(0, |(_, decimals)| decimals.len());
    10_f64.powf(exponent.parse().unwrap_or(0.0) - decimals as f64)
}
