//! The panels that several figures share.

use infoset_analysis::Labelled;
use infoset_plot::Panel;

/// No figure shows more variables than this; the tables have them all.
pub const MOST_PANELS: usize = 48;

/// The plot positions of a table's periods, which are numbered from `first`.
pub fn numbered(first: usize, table: &Labelled) -> Vec<f64> {
    (first..first + table.rows().len())
        .map(|t| t as f64)
        .collect()
}

/// One panel for each of the first columns, with a line for each of the headed tables.
pub fn lines(axes: [&str; 2], times: &[f64], paths: &[(String, &Labelled)]) -> Vec<Panel> {
    // Next to the largest number drawn, these are rounding errors.
    let largest = (paths.iter().flat_map(|(_, path)| path.values()))
        .filter(|x| x.is_finite())
        .fold(0.0, |most: f64, x| most.max(x.abs()));
    let cleaned = |&x: &f64| if x.abs() < 1e-13 * largest { 0.0 } else { x };
    let panel = |(j, name): (usize, &String)| {
        (paths.iter()).fold(
            Panel::new(name, axes[0], axes[1]),
            |panel, (label, path)| {
                panel.line(
                    label,
                    times.iter().copied(),
                    path.column_at(j).iter().map(cleaned),
                )
            },
        )
    };
    let names = paths[0].1.columns().iter().enumerate();
    names.take(MOST_PANELS).map(panel).collect()
}
