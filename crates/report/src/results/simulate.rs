//! `infoset simulate`.

use infoset_analysis::{Information, Simulation};
use serde_json::json;

use crate::json::by_column;
use crate::{Grid, Report, headed, panels};

pub fn report<'a>(information: &Information, simulation: &'a Simulation) -> Report<'a> {
    let Simulation {
        seed,
        paths,
        shocks,
        ..
    } = simulation;
    let mut report = Report::about("simulate", information);
    report.set("seed", json!(seed));
    for (view, path) in paths.iter() {
        report.set_for(view, "simulation", by_column(path));
    }
    report.set("shocks", by_column(shocks));
    report.table("simulation", move || {
        let title = format!("Simulation with seed {seed}, without measurement errors");
        Grid::side_by_side(title, &headed(paths))
    });
    report.file("simulated-shocks", || Grid::of("", shocks));
    report.figure("simulation", "A simulated history", || {
        panels::lines(
            ["period", "level"],
            &panels::numbered(1, shocks),
            &headed(paths),
        )
    });
    report
}
