//! `infoset irf`.

use infoset_analysis::{Information, Responses, View};

use crate::report::json::by_column;
use crate::report::{Grid, Json, Report, headed, panels};

pub fn report<'a>(information: &Information, responses: &'a Responses) -> Report<'a> {
    let mut report = Report::about("irf", information);
    report.set("irf", Json::Object(Vec::new()));
    if !information.is_full() {
        // A model without shocks has these keys too.
        for view in [View::Estimates, View::FullInformation] {
            report.set_for(view, "irf", Json::Object(Vec::new()));
        }
    }
    let size = match responses.is_relative {
        true => "a shock of 100",
        false => "one standard deviation",
    };
    for one in &responses.shocks {
        let name = &one.shock;
        for (view, paths) in one.paths.iter() {
            report.set_for(view, "irf", Json::single(name, by_column(paths)));
        }
        if !one.is_active {
            continue;
        }
        let (title, file) = (
            format!("Responses to {size} in {name}"),
            format!("irf-{name}"),
        );
        report.figure(&file, &title, move || {
            let axes = [&format!("periods after {name}"), "deviation"];
            panels::lines(
                axes,
                &panels::numbered(0, &one.paths.actual),
                &headed(&one.paths),
            )
        });
        report.table(&file, move || {
            Grid::side_by_side(&title, &headed(&one.paths))
        });
    }
    if !responses.shocks.iter().any(|one| one.is_active) {
        report.say("These shocks have no variance, so every response is zero.");
    }
    report
}
