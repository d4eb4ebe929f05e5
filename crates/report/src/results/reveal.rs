//! `infoset reveal`.

use infoset_analysis::{Information, Reveal, Revelation};
use serde_json::{Value, json};

use super::rules::add_unseen;
use crate::json::{by_name, of_column};
use crate::{Grid, Report, number};

/// What tables and JSON call a verdict.
pub fn word(verdict: Revelation) -> &'static str {
    match verdict {
        Revelation::Instant => "instant",
        Revelation::Asymptotic => "asymptotic",
        Revelation::Never => "never",
    }
}

pub fn report<'a>(information: &Information, reveal: &'a Reveal) -> Report<'a> {
    let mut report = Report::about("reveal", information);
    for (key, value) in described(reveal, information.is_full()) {
        report.set(key, value);
    }
    report.set("revealing_equilibrium", json!(reveal.revealing_equilibrium));
    if information.is_full() {
        report.say("Verdict: instant. Use --agents-observe to give them less.");
    } else if reveal.agents.is_empty() {
        report.say(summary(reveal));
        add_tables(&mut report, reveal, None);
    }
    for (name, own) in &reveal.agents {
        for (key, value) in described(own, false) {
            report.set_for_agent(name, key, value);
        }
        report.say(format!("What {name} can infer\n{}", summary(own)));
        add_tables(&mut report, own, Some(name));
    }
    if reveal.revealing_equilibrium == Some(true) {
        report.say(
            "The full-information solution is an equilibrium too: see --equilibrium revealing.",
        );
    }
    add_unseen(&mut report, &reveal.uses_unseen, &reveal.switched_off);
    report
}

/// The keys of one information set.
fn described(reveal: &Reveal, is_full: bool) -> Vec<(&'static str, Value)> {
    let tried = || reveal.candidates.iter();
    let outcomes = tried().map(|one| {
        json!({"verdict": word(one.verdict), "remaining_error": one.remaining_error, "half_life": one.half_life})
    });
    let partial = |value: Value| (!is_full).then_some(value);
    let keys = [
        ("verdict", Some(json!(word(reveal.verdict)))),
        ("root", Some(json!(reveal.deciding_root))),
        ("half_life", Some(json!(reveal.half_life))),
        ("hidden", Some(json!(reveal.hidden.rows()))),
        ("error_variance", partial(of_column(&reveal.errors, 0))),
        (
            "best_additional_observable",
            Some(json!(reveal.most_helpful.first())),
        ),
        (
            "additional_observables",
            partial(by_name(tried().map(|one| &one.variable), outcomes)),
        ),
    ];
    keys.into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .collect()
}

fn add_tables<'a>(report: &mut Report<'a>, reveal: &'a Reveal, agent: Option<&'a str>) {
    let hidden = &reveal.hidden;
    let file = |stem: &str| agent.map_or(stem.to_owned(), |agent| format!("{stem}-{agent}"));
    if !hidden.rows().is_empty() {
        report.table(&file("hidden"), || {
            let deviations: Vec<f64> = hidden.column_at(0).iter().map(|x| x.sqrt()).collect();
            Grid::like("What stays hidden", hidden)
                .column("s.d. of the error", "", deviations)
                .column("share of its variance", "", hidden.column_at(1))
        });
    }
    let tried = || reveal.candidates.iter();
    if !reveal.candidates.is_empty() {
        report.table(&file("additional-observables"), move || {
            let labels = tried().map(|one| format!("{} ({})", one.variable, word(one.verdict)));
            Grid::new(
                format!("If {} saw one more variable", agent.unwrap_or("agents")),
                "variable (verdict)",
                Vec::from_iter(labels),
            )
            .column(
                "error variance left",
                "",
                Vec::from_iter(tried().map(|one| one.remaining_error)),
            )
            .column(
                "half-life",
                "",
                Vec::from_iter(tried().map(|one| one.half_life)),
            )
        });
        report.say(match &reveal.most_helpful[..] {
            [] => "No single further variable would help.".to_owned(),
            best => format!("Observing {} would help most.", best.join(" or ")),
        });
    }
}

fn summary(reveal: &Reveal) -> String {
    let mut lines = vec![match reveal.verdict {
        Revelation::Instant => "Verdict: instant. This period's observations determine every variable.",
        Revelation::Asymptotic => "Verdict: asymptotic. The history of the observations determines every variable, but one period does not.",
        Revelation::Never => "Verdict: never. Errors remain however long the history is.",
    }
    .to_owned()];
    if reveal.verdict != Revelation::Instant {
        lines.push(match reveal.deciding_root {
            Some(root) => format!("The deciding root has modulus {}; revelation needs at most 1.", number(root)),
            None => "No root decides it: some shock has no separate effect on the observations on impact.".to_owned(),
        });
        lines.push(match reveal.half_life {
            0.0 => "An error ends after finitely many periods.".to_owned(),
            _ if reveal.errors.values().iter().any(|x| x.is_infinite()) => {
                "Some errors never fade: they follow a random walk.".to_owned()
            }
            f64::INFINITY => {
                "An error has no half-life: its variance falls only like 1/t.".to_owned()
            }
            periods => format!("The slowest error halves in {periods:.1} periods."),
        });
    }
    lines.join("\n")
}
