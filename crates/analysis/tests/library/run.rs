//! A file's own commands.

use std::error::Error;
use std::fs;

use infoset_analysis::{RunOptions, Settings, StepKind, run};

use crate::{SIGNAL, assert_close, data};

#[test]
fn steps_come_in_order_and_later_ones_use_the_estimates() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("signal.mod");
    let commands = "steady; estimation(mh_replic=0); stoch_simul(order=1, irf=2, nomoments) z;";
    fs::write(&path, format!("{SIGNAL}{commands}")).unwrap();
    let (settings, options) = (Settings::default(), RunOptions::default().data(data()));
    let mut steps = Vec::new();
    let outcome = run(&path, &settings, &options, |step| {
        steps.push(step);
        infoset_analysis::Result::Ok(())
    });
    outcome.unwrap();
    let names: Vec<String> = steps.iter().map(|step| step.name()).collect();
    assert_eq!(names, ["1-steady", "2-estimation", "3-stoch_simul"]);
    let rho = steps[1].fit.as_ref().unwrap().values()[0];
    assert!((rho - 0.8).abs() > 0.01 && steps[2].moments.is_none());
    assert_close(
        steps[2].responses.as_ref().unwrap().get("u", "z"),
        &[1.0, rho],
    );

    let mut kinds = Vec::new();
    let outcome = run(&path, &settings, &options, |step| {
        kinds.push(step.kind);
        Err(Box::<dyn Error>::from("enough"))
    });
    assert_eq!(outcome.unwrap_err().to_string(), "enough");
    assert_eq!(kinds, [StepKind::Steady]);
}
