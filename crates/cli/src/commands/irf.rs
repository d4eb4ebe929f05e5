//! `infoset irf`.

use infoset::Matrix;

use super::{check_size, labelled, numbered, panels};
use crate::Result;
use crate::failure::positions;
use crate::report::{Grid, Report, by_column, by_name};
use crate::solve::Solved;

pub struct Options<'a> {
    pub variables: &'a [String],
    pub shocks: &'a [String],
    pub periods: usize,
    /// Responses to a shock of size 100, as under Dynare's `relative_irf`.
    pub relative: bool,
}

/// The tables go to the terminal only if `shown`.
pub fn report(solved: &Solved, options: &Options, shown: bool) -> Result<Report> {
    let (rows, names) = solved.select(options.variables)?;
    let shock_names = if options.shocks.is_empty() {
        &solved.shocks
    } else {
        options.shocks
    };
    let shocks = positions(shock_names, &solved.shocks, "shock", "the list of shocks")?;
    check_size(
        "the responses",
        &[options.periods, rows.len(), solved.shocks.len()],
    )?;
    let views = solved.views(&rows)?;
    let responses = views
        .iter()
        .map(|view| view.model.impulse_responses(options.periods))
        .collect::<infoset::Result<Vec<_>>>()?;
    let path = |view: usize, shock: usize| {
        let size = if options.relative && solved.is_active(shock) {
            100.0 / solved.shock_factor[(shock, shock)]
        } else {
            1.0
        };
        Matrix::from_fn(options.periods, rows.len(), |t, i| {
            size * responses[view][t][(i, shock)]
        })
    };

    let mut report = Report::about("irf", solved);
    for (index, view) in views.iter().enumerate() {
        report.set_for(
            view.kind,
            "irf",
            by_name(
                shock_names,
                shocks
                    .iter()
                    .map(|&shock| by_column(&names, &path(index, shock))),
            ),
        );
    }
    let (labels, times) = numbered(0, options.periods);
    for (name, &shock) in shock_names
        .iter()
        .zip(&shocks)
        .filter(|(_, shock)| solved.is_active(**shock))
    {
        let paths: Vec<_> = views
            .iter()
            .enumerate()
            .map(|(index, view)| (view.kind, path(index, shock)))
            .collect();
        let size = if options.relative {
            "a shock of 100"
        } else {
            "one standard deviation"
        };
        let (title, file, paths) = (
            format!("Responses to {size} in {name}"),
            format!("irf-{name}"),
            labelled(&paths),
        );
        report.figure(
            &file,
            &title,
            panels(
                &names,
                [&format!("periods after {name}"), "deviation"],
                &times,
                &paths,
            ),
        );
        let grid = Grid::new(title, "period", &labels).side_by_side(&names, &paths);
        if shown {
            report.table(&file, grid)
        } else {
            report.file(&file, grid)
        }
    }
    if !shocks.iter().any(|&shock| solved.is_active(shock)) {
        report.say("These shocks have no variance, so every response is zero.");
    }
    Ok(report)
}
