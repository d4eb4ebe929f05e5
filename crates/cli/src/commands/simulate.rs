//! `infoset simulate`.

use infoset::{Prior, Vector};
use serde_json::json;

use super::{check_size, labelled, numbered, panels};
use crate::Result;
use crate::report::{Grid, Report, by_column};
use crate::solve::Solved;

pub fn report(
    solved: &Solved,
    wanted: &[String],
    periods: usize,
    drop: usize,
    seed: u64,
) -> Result<Report> {
    let (rows, names) = solved.select(wanted)?;
    let views = solved.views(&rows)?;
    let (total, first) = (periods.saturating_add(drop), &views[0].model);
    check_size("the simulation", &[total, first.states() + rows.len()])?;
    let shocks = first
        .simulate(&Prior::known(Vector::zeros(first.states()))?, total, seed)?
        .shocks;

    let mut report = Report::about("simulate", solved);
    report.set("seed", json!(seed));
    let mut paths = Vec::new();
    for view in &views {
        let path = view
            .model
            .propagate(&Vector::zeros(view.model.states()), &shocks)?
            .observations
            .rows(drop, periods)
            .into_owned();
        report.set_for(view.kind, "simulation", by_column(&names, &path));
        paths.push((view.kind, path));
    }
    let shocks = shocks.rows(drop, periods) * solved.shock_factor.transpose();
    report.set("shocks", by_column(&solved.shocks, &shocks));
    let ((labels, times), paths) = (numbered(1, periods), labelled(&paths));
    report.table(
        "simulation",
        Grid::new(
            format!("Simulation with seed {seed}, without measurement errors"),
            "period",
            &labels,
        )
        .side_by_side(&names, &paths),
    );
    report.file(
        "simulated-shocks",
        Grid::new("", "period", &labels).matrix(&solved.shocks, &shocks),
    );
    report.figure(
        "simulation",
        "A simulated history",
        panels(&names, ["period", "level"], &times, &paths),
    );
    Ok(report)
}
