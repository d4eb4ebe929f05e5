//! A file's `steady`, `check` and `resid` commands.

use infoset::LinearModel;
use infoset_model::Model;

use crate::Result;
use crate::commands::rules;
use crate::report::{Grid, Report, by_name};
use crate::solve::{Solved, names};

pub fn steady(model: &Model, solve: impl Fn() -> Result<Solved>) -> Result<Report> {
    // A planner's steady state is part of the solution.
    let has_planner = model
        .linearize()
        .is_ok_and(|system| system.planner.is_some());
    let values = if has_planner {
        solve()?.steady_state
    } else {
        model.steady_state()?
    };
    let names = names(model.variables());
    let mut report = Report::new("steady");
    rules::add_steady_state(&mut report, &names, values.as_slice());
    Ok(report)
}

pub fn check(model: &Model) -> Result<Report> {
    let (system, mut report) = (model.linearize()?, Report::new("check"));
    if system.planner.is_some() {
        report.say("The roots are checked when the planner's problem is solved.");
    } else {
        rules::add_roots(
            &mut report,
            &LinearModel::new(
                system.lag,
                system.current + system.expected,
                system.lead,
                system.shock,
            )?
            .determinacy()?,
        );
    }
    Ok(report)
}

pub fn residuals(model: &Model) -> Result<Report> {
    let (labels, values): (Vec<String>, Vec<f64>) = model.residuals()?.into_iter().unzip();
    let mut report = Report::new("resid");
    report.set("residuals", by_name(&labels, values.clone()));
    report.table(
        "residuals",
        Grid::new("Residuals of the static equations", "equation", &labels)
            .column("residual", "", values),
    );
    Ok(report)
}
