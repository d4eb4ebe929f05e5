//! `infoset solve`, and the steady state and roots that `run` prints on their own.

use infoset_analysis::{
    Determinacy, Information, Labelled, LawOfMotion, Loss, PlannerLoss, Rules, UsesUnseen, Verdict,
};
use serde_json::{Value, json};

use crate::json::{by_name, by_row, of_column};
use crate::{Grid, Json, Report};

pub fn report<'a>(information: &Information, rules: &'a Rules) -> Report<'a> {
    let mut report = Report::about("solve", information);
    add_steady_state(&mut report, &rules.steady_state);
    if let Some(determinacy) = &rules.determinacy {
        add_roots(&mut report, determinacy);
    }
    add_rules(&mut report, rules);
    report
}

pub fn add_steady_state<'a>(report: &mut Report<'a>, steady_state: &'a Labelled) {
    report.set("steady_state", of_column(steady_state, 0));
    report.table("steady-state", || Grid::of("Steady state", steady_state));
}

pub fn add_roots<'a>(report: &mut Report<'a>, determinacy: &'a Determinacy) {
    let roots = || determinacy.roots.iter();
    let verdict = match determinacy.verdict {
        Verdict::Unique => "unique",
        Verdict::Indeterminate => "indeterminate",
        Verdict::NoStableSolution => "no stable solution",
    };
    report.set("determinacy", json!(verdict));
    let described =
        roots().map(|root| json!({"modulus": root.norm(), "real": root.re, "imaginary": root.im}));
    report.set("roots", Value::from_iter(described));
    report.table("roots", move || {
        Grid::new(
            "Roots",
            "root",
            Vec::from_iter((1..=roots().len()).map(|i| i.to_string())),
        )
        .column(
            "modulus",
            "",
            Vec::from_iter(roots().map(|root| root.norm())),
        )
        .column("real", "", Vec::from_iter(roots().map(|root| root.re)))
        .column("imaginary", "", Vec::from_iter(roots().map(|root| root.im)))
    });
    report.say(format!(
        "Solution: {verdict}, with {} explosive root(s) for {} forward-looking variable(s).",
        determinacy.explosive_roots, determinacy.forward_looking
    ));
}

pub fn add_rules<'a>(report: &mut Report<'a>, rules: &'a Rules) {
    let mut add = |key: &str, title: &'static str, rule: &'a Labelled| {
        report.set(key, by_row(rule));
        report.table(&key.replace('_', "-"), move || {
            Grid::transposed(title, "state", rule)
        });
    };
    add(
        "decision_rule",
        "Decision rule under full information, in deviations from the steady state",
        &rules.decision_rule,
    );
    if let Some(partial) = &rules.partial {
        add(
            "on_states",
            "Response to the true state at given estimates (G¹); shocks in standard deviations",
            &partial.on_states,
        );
        add(
            "on_estimates",
            "Response to the agents' estimate of the state (G²)",
            &partial.on_estimates,
        );
        report.set("gain", by_row(&partial.gain));
        report.table("gain", || {
            let title = "Revision of each estimate for a surprise in what agents observe (β)";
            Grid::of(title, &partial.gain)
        });
        if let Some(past) = &partial.on_past_estimates {
            report.say("Agents do not know the state, so their past estimates are states too: ξ̂ = Φ ξ̂(-1) + β × what they observe.");
            report.set("on_past_estimates", by_row(past));
            report.table("on-past-estimates", || {
                Grid::of(
                    "Weight of each estimate (rows) on last period's estimates (Φ)",
                    past,
                )
            });
        }
        report.set("choices", json!(partial.choices));
        if !partial.choices.is_empty() {
            let choices = partial.choices.join(", ");
            report.say(format!("Chosen from the agents' estimates: {choices}."));
        }
    }
    if let Some(law) = &rules.law_of_motion {
        add_law_of_motion(report, law);
    }
    add_unseen(report, &rules.uses_unseen, &rules.switched_off);
    if let Some(loss) = &rules.loss {
        add_loss(report, loss);
    }
}

fn add_law_of_motion<'a>(report: &mut Report<'a>, law: &'a LawOfMotion) {
    report.say(format!(
        "The variables are H x, where x = F x(-1) + B × the shocks in standard deviations. The {} states carry the lags and the agents' beliefs; --json or --out gives F, B and H.",
        law.transition.rows().len()
    ));
    for (key, table) in [
        ("transition", &law.transition),
        ("shock_loading", &law.shock_loading),
        ("observation", &law.observation),
    ] {
        report.set("law_of_motion", Json::single(key, by_row(table)));
        report.file(&key.replace('_', "-"), move || Grid::of("", table));
    }
    report.set("idiosyncratic", json!(law.idiosyncratic));
    if !law.idiosyncratic.is_empty() {
        report.say(format!(
            "These belong to one member of the continuum: {}.",
            law.idiosyncratic.join(", ")
        ));
    }
}

pub fn add_unseen(report: &mut Report, unseen: &[UsesUnseen], switched_off: &[String]) {
    let terms = unseen.iter().map(|one| json!(one.terms));
    report.set(
        "uses_unseen",
        by_name(unseen.iter().map(|one| &one.equation), terms),
    );
    report.set("switched_off", json!(switched_off));
    if !unseen.is_empty() {
        let line =
            |one: &UsesUnseen| format!("\n  equation {}: {}", one.equation, one.terms.join(", "));
        let lines: String = unseen.iter().map(line).collect();
        report.say(format!(
            "These forward-looking equations use true values that agents cannot see:{lines}"
        ));
    }
    if !switched_off.is_empty() {
        let shocks = switched_off.join(", ");
        report.say(format!(
            "The state is known only while these shocks have no variance: {shocks}."
        ));
    }
}

fn add_loss(report: &mut Report, loss: &PlannerLoss) {
    let parts = |loss: Loss| [loss.total, loss.full_information, loss.filtering];
    let (period_zero, timeless) = (
        loss.period_zero.map_or([f64::NAN; 3], parts),
        loss.timeless.map_or([f64::NAN; 3], parts),
    );
    let labels = ["total", "full_information", "filtering"].map(String::from);
    report.set(
        "loss",
        json!({"period_zero": by_name(&labels, period_zero), "timeless": by_name(&labels, timeless)}),
    );
    report.table("loss", move || {
        let title = "The planner's expected loss per period from fluctuations";
        Grid::new(title, "part", labels.to_vec())
            .column("discounted, from period 0", "", period_zero.to_vec())
            .column("long-run mean", "", timeless.to_vec())
    });
}
