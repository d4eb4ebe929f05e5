//! `infoset solve`, and the steady state and roots that `run` prints on their own.

use infoset::{Determinacy, Loss, Matrix, Verdict};
use serde_json::json;

use crate::Result;
use crate::report::{Grid, Report, by_name, by_row};
use crate::solve::Solved;

pub fn add_steady_state(report: &mut Report, names: &[String], values: &[f64]) {
    report.set("steady_state", by_name(names, values.iter().copied()));
    report.table(
        "steady-state",
        Grid::new("Steady state", "variable", names).column("value", "", values.iter().copied()),
    );
}

pub fn add_roots(report: &mut Report, determinacy: &Determinacy) {
    let roots = &determinacy.roots;
    let verdict = match determinacy.verdict {
        Verdict::Unique => "unique",
        Verdict::Indeterminate => "indeterminate",
        Verdict::NoStableSolution => "no stable solution",
    };
    report.set("determinacy", json!(verdict));
    report.set(
        "roots",
        roots
            .iter()
            .map(|root| json!({"modulus": root.norm(), "real": root.re, "imaginary": root.im}))
            .collect(),
    );
    let grid = Grid::new("Roots", "root", &super::numbered(1, roots.len()).0)
        .column("modulus", "", roots.iter().map(|root| root.norm()))
        .column("real", "", roots.iter().map(|root| root.re))
        .column("imaginary", "", roots.iter().map(|root| root.im));
    report.table("roots", grid);
    report.say(format!(
        "Solution: {verdict}, with {} explosive root(s) for {} forward-looking variable(s).",
        determinacy.explosive_roots, determinacy.forward_looking
    ));
}

pub fn add_rules(report: &mut Report, solved: &Solved, wanted: &[String]) -> Result<()> {
    let (rows, names) = solved.select(wanted)?;
    let table = |report: &mut Report, file: &str, title: &str, rule: &Matrix| {
        let rule = rule.select_rows(&rows);
        report.table(
            file,
            Grid::new(title, "state", &solved.states).matrix(&names, &rule.transpose()),
        );
        by_row(&names, &solved.states, &rule)
    };
    let rule = table(
        report,
        "decision-rule",
        "Decision rule under full information, in deviations from the steady state",
        solved.informed.observation(),
    );
    report.set("decision_rule", rule);
    if let Some(partial) = &solved.partial {
        let equilibrium = &partial.equilibrium;
        let on_states = table(
            report,
            "on-states",
            "Response to the true state at given estimates (G¹); shocks in standard deviations",
            equilibrium.on_states(),
        );
        let on_estimates = table(
            report,
            "on-estimates",
            "Response to the agents' estimate of the state (G²)",
            equilibrium.on_estimates(),
        );
        let gain = equilibrium.filter().gain();
        report.table(
            "gain",
            Grid::new(
                "Revision of each estimate for a surprise in what agents observe (β)",
                "state",
                &solved.states,
            )
            .matrix(&partial.observed, gain),
        );
        report.set("on_states", on_states);
        report.set("on_estimates", on_estimates);
        report.set("gain", by_row(&solved.states, &partial.observed, gain));
        report.set("choices", json!(partial.choices));
        if !partial.choices.is_empty() {
            report.say(format!(
                "Chosen from the agents' estimates: {}.",
                partial.choices.join(", ")
            ));
        }
    }
    if let Some((from_zero, timeless)) = solved.loss {
        let parts = |loss: Option<Loss>| {
            loss.map_or([f64::NAN; 3], |loss| {
                [loss.total, loss.full_information, loss.filtering]
            })
        };
        let labels = ["total", "full_information", "filtering"].map(String::from);
        let grid = Grid::new(
            "The planner's expected loss per period from fluctuations",
            "part",
            &labels,
        )
        .column("discounted, from period 0", "", parts(Some(from_zero)))
        .column("long-run mean", "", parts(timeless));
        report.table("loss", grid);
        let value = json!({"period_zero": by_name(&labels, parts(Some(from_zero))), "timeless": by_name(&labels, parts(timeless))});
        report.set("loss", value);
    }
    Ok(())
}

pub fn report(solved: &Solved, wanted: &[String]) -> Result<Report> {
    let mut report = Report::about("solve", solved);
    let (rows, names) = solved.select(wanted)?;
    add_steady_state(
        &mut report,
        &names,
        solved.steady_state.select_rows(&rows).as_slice(),
    );
    solved
        .determinacy
        .iter()
        .for_each(|determinacy| add_roots(&mut report, determinacy));
    add_rules(&mut report, solved, wanted)?;
    Ok(report)
}
